//! State merging in the red–blue framework: red nodes are states, and their other children are blue.

use super::folding::{EdgeId, Folding, NodeId};
use crate::system::Label;
use crate::{Input, State};

/// The order in which merges are tried. Each ends in a machine that agrees with all the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Merging {
    /// Oncina and García's RPNI: each node, shortest first, joins the first state that it can.
    Rpni,
    /// Lang, Pearlmutter and Price's evidence-driven merging: the merge in which most outputs agree goes first.
    Edsm,
}

/// EDSM weighs the merges of this many blue nodes at a time.
const WINDOW: usize = 64;
/// Past this many pairs of a blue and a red node the window narrows, since the cost of a whole run is cubic.
const MAX_PAIRS: usize = 2048;

/// A state of a partial machine.
pub(super) struct Row {
    pub label: Option<Label>,
    pub moves: Vec<(Input, Option<Label>, State)>,
}

struct Merger {
    folding: Folding,
    red: Vec<NodeId>,
    numbers: Vec<Option<State>>,
}

impl Merging {
    /// The states of the folded tree, or `None` past `max_states`.
    pub(super) fn fold(self, folding: Folding, max_states: usize) -> Option<Vec<Row>> {
        let mut merger = Merger { numbers: vec![None; folding.node_count()], folding, red: Vec::new() };
        merger.promote(Folding::ROOT);
        while merger.red.len() <= max_states {
            let window =
                if self == Merging::Rpni { 1 } else { (MAX_PAIRS / merger.red.len()).clamp(1, WINDOW) };
            let blue = merger.blue(window);
            match (self, blue.first()) {
                (_, None) => return Some(merger.rows()),
                (Merging::Rpni, Some(&edge)) => merger.first_merge(edge),
                (Merging::Edsm, Some(_)) => merger.best_merge(&blue),
            }
        }
        None
    }

    /// The smallest machine that any order finds.
    pub(super) fn smallest(folding: &Folding, max_states: usize) -> Option<Vec<Row>> {
        let by_order = Merging::Rpni.fold(folding.clone(), max_states);
        let fewest = by_order.as_ref().map_or(max_states, Vec::len);
        Merging::Edsm.fold(folding.clone(), fewest).or(by_order)
    }
}

impl Merger {
    fn promote(&mut self, node: NodeId) {
        self.numbers[node.0] = Some(State(self.red.len() as u32));
        self.red.push(node);
    }

    /// The edges into the first `most` blue nodes, by state and then by input.
    fn blue(&self, most: usize) -> Vec<EdgeId> {
        let of_state = |&state: &NodeId| {
            let edges = self.folding.edges_of(state);
            let mut blue: Vec<_> =
                edges.filter(|&edge| self.numbers[self.folding.edge(edge).target.0].is_none()).collect();
            blue.sort_by_key(|&edge| self.folding.edge(edge).input);
            blue
        };
        self.red.iter().flat_map(of_state).take(most).collect()
    }

    fn first_merge(&mut self, edge: EdgeId) {
        if !self.red.iter().any(|&state| self.folding.merge(edge, state).is_some()) {
            self.promote(self.folding.edge(edge).target);
        }
    }

    /// Promotes a node that can join no state, if there is one, since the others may then join it.
    fn best_merge(&mut self, blue: &[EdgeId]) {
        let mut best: Option<(u64, EdgeId, NodeId)> = None;
        for &edge in blue {
            let mut can_merge = false;
            for &state in &self.red {
                let Some(evidence) = self.folding.merge(edge, state) else { continue };
                self.folding.undo();
                can_merge = true;
                if best.is_none_or(|(most, ..)| evidence > most) {
                    best = Some((evidence, edge, state));
                }
            }
            if !can_merge {
                return self.promote(self.folding.edge(edge).target);
            }
        }
        best.inspect(|&(_, edge, state)| _ = self.folding.merge(edge, state));
    }

    fn rows(&self) -> Vec<Row> {
        let row = |&state: &NodeId| {
            let edges = self.folding.edges_of(state).map(|edge| self.folding.edge(edge));
            let moves = edges.filter_map(|edge| Some((edge.input, edge.label, self.numbers[edge.target.0]?)));
            Row { label: self.folding.label(state), moves: moves.collect() }
        };
        self.red.iter().map(row).collect()
    }
}
