//! One adaptive experiment that all states and transitions share, so that none is compared with all the others.
//!
//! The experiment is a tree of cells. A node is *sifted* by giving it the input of a cell, and going on to the cell
//! of its output, in as few runs as the states allow. Two nodes that part ways are apart, on observed evidence. So
//! a transition's target is among the states of its own cell, and a new state is a rival only for the transitions
//! on its way. Predictions choose the inputs, so a wrong one can only leave a cell crowded.

use super::basis::{Basis, Evidence, Slot};
use super::separate::{Candidate, Plan};
use crate::system::{Label, Node, Probe, Tree};
use crate::{Error, Input, State};

/// Below this many states it is cheap to plan a run for each transition, with its own odds, so no cell is divided.
const FEW_STATES: usize = 96;
/// A cell is divided when it has this many states. Each of them is then sifted again.
const CROWD: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct CellId(usize);

/// It has no input: its children are told apart by the output of the state itself.
const TOP: CellId = CellId(0);

#[derive(Clone, Copy)]
enum Move {
    Give(Input),
    /// Begin another run from the node, since this one can tell no more. There is only one child.
    Again,
}

/// The label of a child that no output chooses.
const ONLY: Label = Label(0);

struct Cell {
    parent: CellId,
    /// None, until the cell is divided.
    next: Option<Move>,
    children: Vec<(Label, CellId)>,
    /// The states that have ended here. A divided cell has none.
    states: Vec<State>,
    /// The transitions that have ended here, of which some may have been sifted further since.
    slots: Vec<Slot>,
}

impl Cell {
    fn below(parent: CellId) -> Self {
        Cell { parent, next: None, children: Vec::new(), states: Vec::new(), slots: Vec::new() }
    }
}

/// A cell whose move is being chosen, with the states that are expected there.
struct Branch {
    cell: CellId,
    candidates: Vec<Candidate>,
    plan: Plan,
    /// Whether this run has parted any states. Only then may another follow, so that the planning ends.
    has_parted: bool,
}

/// The end of a run that has just sifted a node, from which the run can go on.
pub(super) struct Sifted {
    pub word: Vec<Input>,
    pub end: Node,
}

pub(super) struct Sieve {
    cells: Vec<Cell>,
    /// Where each transition ended when it was last sifted.
    places: Vec<CellId>,
    /// The states that are in no cell for the moment.
    loose: Vec<State>,
    /// The cells that have gained a state, and may be crowded.
    grown: Vec<CellId>,
}

impl Sieve {
    /// The sieve of the start state alone.
    pub fn new() -> Self {
        Sieve { cells: vec![Cell::below(TOP)], places: Vec::new(), loose: vec![State(0)], grown: Vec::new() }
    }

    fn child(&mut self, cell: CellId, label: Label) -> CellId {
        let known = self.cells[cell.0].children.iter().find(|(own, _)| *own == label);
        known.map(|&(_, child)| child).unwrap_or_else(|| {
            let child = CellId(self.cells.len());
            self.cells.push(Cell::below(cell));
            self.cells[cell.0].children.push((label, child));
            child
        })
    }

    /// `cell`, and then those above it, up to but not including the top.
    fn way_up(&self, cell: CellId) -> impl Iterator<Item = CellId> {
        std::iter::successors(Some(cell), |cell| Some(self.cells[cell.0].parent))
            .take_while(|&cell| cell != TOP)
    }

    /// The cell in which `node` ends, and the last run on the way unless the tree had it all.
    fn descend(&mut self, probe: &mut dyn Probe, node: Node) -> Result<(CellId, Option<Sifted>), Error> {
        let mut cell = self.child(TOP, probe.tree().state_label(node).unwrap_or(ONLY));
        let (mut run, mut is_new) = (Sifted { word: Vec::new(), end: node }, false);
        while let Some(next) = self.cells[cell.0].next {
            let Move::Give(input) = next else {
                probe.end_run();
                run.word.clear();
                (run.end, is_new, cell) = (node, false, self.child(cell, ONLY));
                continue;
            };
            is_new |= probe.tree().child(run.end, input).is_none();
            run.end = probe.extend(run.end, input)?;
            run.word.push(input);
            cell = self.child(cell, probe.tree().label(run.end));
        }
        Ok((cell, is_new.then_some(run)))
    }

    /// Sifts the transition whose node is `node`.
    pub fn sift(&mut self, probe: &mut dyn Probe, slot: Slot, node: Node) -> Result<Option<Sifted>, Error> {
        let (cell, run) = self.descend(probe, node)?;
        self.places.resize(self.places.len().max(slot.0 + 1), TOP);
        if std::mem::replace(&mut self.places[slot.0], cell) != cell {
            self.cells[cell.0].slots.push(slot);
        }
        Ok(run)
    }

    /// Whether the cell of the transition has been divided since it was sifted.
    pub fn is_behind(&self, slot: Slot) -> bool {
        self.cells[self.places[slot.0].0].next.is_some()
    }

    /// A transition that has just been sifted is apart from all states but these.
    pub fn states_beside(&self, slot: Slot) -> Vec<State> {
        self.cells[self.places[slot.0].0].states.clone()
    }

    /// Adds the newest state, which was a transition that has just been sifted. Gives the transitions that the
    /// sieve does not show to be apart from it.
    pub fn admit(&mut self, slot: Slot, state: State) -> Vec<Slot> {
        let home = self.places[slot.0];
        self.cells[home.0].states.push(state);
        self.grown.extend((state.index() >= FEW_STATES).then_some(home));
        let here = |cell: CellId| {
            let places = &self.places;
            self.cells[cell.0].slots.iter().copied().filter(move |slot| places[slot.0] == cell)
        };
        self.way_up(home).flat_map(here).collect()
    }

    /// Divides the crowded cells, and puts each state in a cell. It can go on after an error.
    pub fn sort_states(&mut self, basis: &Basis, probe: &mut dyn Probe) -> Result<(), Error> {
        while let Some(cell) = self.grown.pop() {
            if self.cells[cell.0].states.len() >= CROWD {
                self.divide(basis, probe.tree(), cell);
            }
        }
        while let Some(&state) = self.loose.last() {
            let (home, _) = self.descend(probe, basis.nodes[state.index()])?;
            probe.end_run();
            self.cells[home.0].states.push(state);
            self.loose.pop();
        }
        Ok(())
    }

    /// The inputs that the run has had when it comes to `cell`.
    fn word(&self, cell: CellId) -> Vec<Input> {
        let given = |cell: CellId| match self.cells[cell.0].next {
            Some(Move::Give(input)) => Some(input),
            _ => None,
        };
        let mut word = Vec::from_iter(self.way_up(cell).skip(1).map_while(given));
        word.reverse();
        word
    }

    /// Lengthens the experiment below `cell` for as long as it is expected to tell the states there apart.
    fn divide(&mut self, basis: &Basis, tree: &Tree, cell: CellId) {
        let start = |state, evidence| Candidate { state, place: basis.place(state, evidence), weight: 1.0 };
        let word = self.word(cell);
        let moved = |&state: &State| start(state, Evidence::Predicted).after(basis, tree, &word);
        let candidates = self.cells[cell.0].states.iter().filter_map(moved).collect();
        let mut open = vec![Branch { cell, candidates, plan: Plan::default(), has_parted: true }];
        while let Some(Branch { cell, mut candidates, mut plan, has_parted }) = open.pop() {
            if let Some(input) = plan.next_input(basis, tree, &mut candidates) {
                self.cells[cell.0].next = Some(Move::Give(input));
                let mut next = Vec::from_iter(candidates.iter().filter_map(|&candidate| {
                    let (label, place) = basis.predict(tree, candidate.place, input)?;
                    Some((label, Candidate { place, ..candidate }))
                }));
                next.sort_by_key(|&(label, _)| label);
                for alike in next.chunk_by(|a, b| a.0 == b.0) {
                    let parts = alike.len() < next.len();
                    open.push(Branch {
                        cell: self.child(cell, alike[0].0),
                        candidates: alike.iter().map(|&(_, candidate)| candidate).collect(),
                        plan: if parts { Plan::default() } else { std::mem::take(&mut plan) },
                        has_parted: has_parted || parts,
                    });
                }
            } else if has_parted && candidates.len() > 1 {
                // The states are apart, so from their own nodes the tree has a word that parts them.
                self.cells[cell.0].next = Some(Move::Again);
                let candidates = candidates.iter().map(|own| start(own.state, Evidence::Observed)).collect();
                let cell = self.child(cell, ONLY);
                open.push(Branch { cell, candidates, plan: Plan::default(), has_parted: false });
            }
        }
        if self.cells[cell.0].next.is_some() {
            self.loose.append(&mut self.cells[cell.0].states);
        }
    }
}
