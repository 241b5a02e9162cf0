//! The flat array of moves under both kinds of automaton.

use crate::{Budget, Limit, State, Symbol};

/// A move out of some state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    /// The symbol read.
    pub symbol: Symbol,
    /// The state reached.
    pub target: State,
}

/// Row `q` is `edges[offsets[q]..offsets[q + 1]]`, sorted and without repeats.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rows {
    offsets: Vec<usize>,
    pub edges: Vec<Edge>,
}

impl Rows {
    pub fn new() -> Self {
        Self { offsets: vec![0], edges: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + use<> {
        (0..self.len() as u32).map(State)
    }

    #[inline]
    pub fn row(&self, state: State) -> &[Edge] {
        &self.edges[self.offsets[state.index()]..self.offsets[state.index() + 1]]
    }

    /// The size of the tables.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.offsets[..]) + size_of_val(&self.edges[..])
    }

    /// Charges for one more row, of at most this many edges.
    #[inline]
    pub fn make_room(&mut self, edges: usize, budget: &Budget) -> Result<(), Limit> {
        budget.make_room(&mut self.offsets, 1)?;
        budget.make_room(&mut self.edges, edges)
    }

    /// Makes a row of the edges pushed since the last row.
    pub fn end_row(&mut self) {
        let start = self.offsets[self.len()];
        if !self.edges[start..].is_sorted_by(|a, b| a < b) {
            self.edges[start..].sort_unstable();
            let mut kept = start + 1;
            for at in start + 1..self.edges.len() {
                if self.edges[at] != self.edges[kept - 1] {
                    self.edges[kept] = self.edges[at];
                    kept += 1;
                }
            }
            self.edges.truncate(kept);
        }
        self.offsets.push(self.edges.len());
    }

    pub fn push_row(&mut self, edges: impl IntoIterator<Item = Edge>) {
        self.edges.extend(edges);
        self.end_row();
    }

    /// Every edge turned round. Unlike other rows these are in order of target, not of symbol.
    pub fn transposed(&self, budget: &Budget) -> Result<Rows, Limit> {
        budget.charge(self.bytes())?;
        let mut offsets = vec![0; self.len() + 2];
        for edge in &self.edges {
            offsets[edge.target.index() + 2] += 1;
        }
        for at in 1..offsets.len() {
            offsets[at] += offsets[at - 1];
        }
        let mut edges = vec![Edge { symbol: Symbol::ZERO, target: State::START }; self.edges.len()];
        for source in self.states() {
            for edge in self.row(source) {
                let next = &mut offsets[edge.target.index() + 1];
                edges[*next] = Edge { symbol: edge.symbol, target: source };
                *next += 1;
            }
        }
        offsets.pop();
        Ok(Rows { offsets, edges })
    }

    /// Every edge turned round, in rows that are sorted as usual.
    pub fn reversed(&self, budget: &Budget) -> Result<Rows, Limit> {
        let mut turned = self.transposed(budget)?;
        for bounds in turned.offsets.windows(2) {
            turned.edges[bounds[0]..bounds[1]].sort_unstable();
        }
        Ok(turned)
    }

    /// Marks every state that a marked state reaches along the edges that `follow` admits.
    pub fn spread(&self, marked: &mut [bool], follow: impl Fn(&Edge) -> bool) {
        let mut stack: Vec<State> = self.states().filter(|state| marked[state.index()]).collect();
        while let Some(state) = stack.pop() {
            for edge in self.row(state) {
                if !marked[edge.target.index()] && follow(edge) {
                    marked[edge.target.index()] = true;
                    stack.push(edge.target);
                }
            }
        }
    }
}
