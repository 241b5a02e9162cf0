//! The successors of one set of states, sorted by symbol.

use crate::{Budget, Limit, Nfa, State, Symbol};

const PAGE_BYTES: usize = 4096;

#[derive(Default)]
pub(super) struct Buckets {
    /// For each symbol, one more than its place in `targets`, or zero while it has none.
    slots: Vec<u32>,
    /// The first is always empty, and stands for the symbols without a move.
    targets: Vec<Vec<State>>,
    /// The symbols that have a move, in order.
    pub used: Vec<Symbol>,
}

impl Buckets {
    pub fn new(nfa: &Nfa, budget: &Budget) -> Result<Self, Limit> {
        // A page of slots takes no memory until a move reads one of its symbols.
        budget.charge((nfa.alphabet.size() * size_of::<u32>()).min(nfa.rows.edges.len() * PAGE_BYTES))?;
        Ok(Buckets { slots: vec![0; nfa.alphabet.size()], targets: vec![Vec::new()], used: Vec::new() })
    }

    /// Takes the successors of `members` in place of what it held, and gives the work that this was.
    pub fn fill(&mut self, nfa: &Nfa, members: &[State], budget: &Budget) -> Result<usize, Limit> {
        for symbol in self.used.drain(..) {
            self.targets[std::mem::take(&mut self.slots[symbol.index()]) as usize].clear();
        }
        let mut visits = 0;
        for &member in members {
            visits += 1 + nfa.rows.row(member).len();
            budget.charge_for::<State>(nfa.rows.row(member).len())?;
            for edge in nfa.rows.row(member) {
                let slot = &mut self.slots[edge.symbol.index()];
                if *slot == 0 {
                    self.used.push(edge.symbol);
                    *slot = self.used.len() as u32;
                    if self.targets.len() == self.used.len() {
                        budget.make_room(&mut self.targets, 1)?;
                        self.targets.push(Vec::new());
                    }
                }
                self.targets[*slot as usize].push(edge.target);
            }
        }
        self.used.sort_unstable();
        Ok(2 + visits / 2 + 2 * self.used.len())
    }

    /// The successors on `symbol`, with repeats. The caller may take some away.
    #[inline]
    pub fn on(&mut self, symbol: Symbol) -> &mut Vec<State> {
        &mut self.targets[self.slots[symbol.index()] as usize]
    }
}
