//! State merging: folding a prefix tree into a small machine that agrees with all of it.

use crate::{Input, State};

/// An output, by its number. `None` where the sample says nothing.
pub(crate) type Label = Option<u32>;

const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Node {
    label: Label,
    first_edge: u32,
}

#[derive(Clone, Copy)]
struct Edge {
    input: Input,
    target: u32,
    next: u32,
}

/// A prefix tree, some of whose nodes are merged. Node 0 is the start.
pub(crate) struct Folding {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// The nodes that the merge under way has changed, as they were.
    undo: Vec<(u32, Node)>,
}

/// A partial machine: each state's label and moves.
pub(crate) type Folded = Vec<(Label, Vec<(Input, State)>)>;

impl Folding {
    /// The tree whose node i has the i-th label and children.
    pub fn new<C: Iterator<Item = (Input, usize)>>(tree: impl Iterator<Item = (Label, C)>) -> Self {
        let mut folding = Folding { nodes: Vec::new(), edges: Vec::new(), undo: Vec::new() };
        for (label, children) in tree {
            folding.nodes.push(Node { label, first_edge: END });
            let node = folding.nodes.len() as u32 - 1;
            children.for_each(|(input, child)| folding.link(node, input, child as u32));
        }
        folding
    }

    fn link(&mut self, node: u32, input: Input, target: u32) {
        let next = std::mem::replace(&mut self.nodes[node as usize].first_edge, self.edges.len() as u32);
        self.edges.push(Edge { input, target, next });
    }

    fn edges_of(&self, node: u32) -> impl Iterator<Item = usize> + '_ {
        let real = |edge: u32| (edge != END).then_some(edge as usize);
        std::iter::successors(real(self.nodes[node as usize].first_edge), move |&at| {
            real(self.edges[at].next)
        })
    }

    fn edge_on(&self, node: u32, input: Input) -> Option<usize> {
        self.edges_of(node).find(|&at| self.edges[at].input == input)
    }

    /// Turns `edge` to `state` and folds the tree behind it in, unless two labels clash.
    fn merge(&mut self, edge: usize, state: u32) -> bool {
        let (subtree, edge_count) =
            (std::mem::replace(&mut self.edges[edge].target, state), self.edges.len());
        self.undo.clear();
        let mut pairs = vec![(state, subtree)];
        while let Some((kept, gone)) = pairs.pop() {
            let (own, other) = (self.nodes[kept as usize], self.nodes[gone as usize]);
            if own.label.zip(other.label).is_some_and(|(own, other)| own != other) {
                for (node, before) in self.undo.drain(..).rev() {
                    self.nodes[node as usize] = before;
                }
                self.edges.truncate(edge_count);
                self.edges[edge].target = subtree;
                return false;
            }
            self.undo.push((kept, own));
            self.nodes[kept as usize].label = own.label.or(other.label);
            let mut at = other.first_edge;
            while let Some(&Edge { input, target, next }) = self.edges.get(at as usize) {
                match self.edge_on(kept, input) {
                    Some(same) => pairs.push((self.edges[same].target, target)),
                    None => self.link(kept, input, target),
                }
                at = next;
            }
        }
        true
    }

    /// Oncina and García's RPNI: each node, shortest first, joins the first state that it can. `None` past
    /// `max_states`.
    pub fn rpni(mut self, max_states: usize) -> Option<Folded> {
        let mut states = vec![0];
        let mut numbers = vec![None; self.nodes.len()];
        numbers[0] = Some(State(0));
        loop {
            let leaves_states = |&at: &usize| numbers[self.edges[at].target as usize].is_none();
            let first_of = |&state: &u32| {
                self.edges_of(state).filter(leaves_states).min_by_key(|&at| self.edges[at].input)
            };
            let Some(edge) = states.iter().find_map(first_of) else { break };
            if !states.iter().any(|&state| self.merge(edge, state)) {
                let node = self.edges[edge].target;
                numbers[node as usize] = Some(State(states.len() as u32));
                states.push(node);
            }
            if states.len() > max_states {
                return None;
            }
        }
        let row = |&state: &u32| {
            let moves = self.edges_of(state).map(|at| self.edges[at]);
            let moves = moves.filter_map(|edge| Some((edge.input, numbers[edge.target as usize]?)));
            (self.nodes[state as usize].label, moves.collect())
        };
        Some(states.iter().map(row).collect())
    }
}
