//! The subset construction, run forwards and backwards until one of them ends.

mod bits;
mod lists;
mod simulation;

use crate::rows::Rows;
use crate::{ACCEPT, Automaton, Budget, Limit, Nfa, State};
use bits::Bits;
use lists::Lists;
use simulation::Simulation;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The work that the forward construction gets before the backward one joins in.
const HEAD_START: usize = 200_000;

/// Which construction ended first. The automaton is the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// One subset construction.
    Forward,
    /// Brzozowski's route: determinize the reversal, then the reversal of that.
    Backward,
}

impl Nfa {
    /// The minimal automaton of the language, by the textbook subset construction alone.
    pub fn determinized_plainly(self, budget: &Budget) -> Result<Automaton, Limit> {
        let mut subsets = Subsets::new(self);
        subsets.advance(usize::MAX, &AtomicBool::new(false), budget)?;
        subsets.finish(budget)
    }

    /// The minimal automaton of the language.
    ///
    /// Either direction can be exponentially worse than the other, and nothing cheap tells which,
    /// so both advance in growing slices, on two threads where there are two.
    pub fn determinized(&self, budget: &Budget) -> Result<(Automaton, Direction), Limit> {
        let done = AtomicBool::new(false);
        let mut forward = Subsets::pruning_later(self.reduced(budget)?);
        let mut slice = HEAD_START + 8 * forward.nfa.rows.edges.len();
        if forward.advance(slice, &done, budget)? {
            return Ok((forward.finish(budget)?, Direction::Forward));
        }
        let mut backward = Backward::First(Subsets::pruning_later(forward.nfa.reversed().reduced(budget)?));
        loop {
            let (ahead, back) = rayon::join(
                || forward.advance(slice, &done, budget),
                || backward.advance(slice, &done, budget),
            );
            if let Some(automaton) = back? {
                return Ok((automaton, Direction::Backward));
            }
            if ahead? {
                drop(backward);
                return Ok((forward.finish(budget)?, Direction::Forward));
            }
            slice = slice.saturating_add(slice / 2);
        }
    }
}

enum Backward {
    First(Subsets),
    Second(Subsets),
}

impl Backward {
    fn advance(
        &mut self,
        work: usize,
        done: &AtomicBool,
        budget: &Budget,
    ) -> Result<Option<Automaton>, Limit> {
        if let Backward::First(subsets) = self {
            if !subsets.explore(work, done, budget)? {
                return Ok(None);
            }
            *self = Backward::Second(Subsets::new(Nfa::from(&subsets.finish(budget)?).reversed()));
        }
        let (Backward::First(subsets) | Backward::Second(subsets)) = self;
        subsets.advance(work, done, budget)?.then(|| subsets.finish(budget)).transpose()
    }
}

/// The subsets found so far.
enum Found {
    Lists(Box<Lists>),
    Bits(Bits),
}

impl Found {
    fn new(nfa: &Nfa, simulation: Option<Simulation>) -> Self {
        if Bits::suits(nfa) {
            Found::Bits(Bits::new(nfa, simulation))
        } else {
            Found::Lists(Lists::new(nfa, simulation).into())
        }
    }

    fn accepting(&self) -> &[bool] {
        match self {
            Found::Lists(lists) => &lists.accepting,
            Found::Bits(bits) => &bits.accepting,
        }
    }
}

/// A subset construction that can be paused.
struct Subsets {
    nfa: Nfa,
    found: Found,
    rows: Rows,
    /// The work left before the construction starts anew with a simulation, if it is to.
    patience: Option<usize>,
}

impl Subsets {
    fn new(nfa: Nfa) -> Self {
        Subsets { found: Found::new(&nfa, None), nfa, rows: Rows::new(), patience: None }
    }

    /// A simulation can shrink the construction enormously, but costs about states × moves. So it is
    /// computed once the construction has cost as much.
    fn pruning_later(nfa: Nfa) -> Self {
        let patience = (1..=Simulation::MAX_STATES)
            .contains(&nfa.rows.len())
            .then(|| nfa.rows.len() * nfa.rows.edges.len());
        Subsets { patience, ..Subsets::new(nfa) }
    }

    /// [`explore`](Self::explore), and tell the other direction when there is no more to do.
    fn advance(&mut self, work: usize, done: &AtomicBool, budget: &Budget) -> Result<bool, Limit> {
        let complete = self.explore(work, done, budget)?;
        done.fetch_or(complete, Relaxed);
        Ok(complete)
    }

    /// Expands subsets for about `work` units, and says whether all are expanded.
    fn explore(&mut self, mut work: usize, done: &AtomicBool, budget: &Budget) -> Result<bool, Limit> {
        while self.rows.len() < self.found.accepting().len() {
            if work == 0 || done.load(Relaxed) {
                return Ok(false);
            }
            if self.patience == Some(0) {
                let simulation = Simulation::new(&self.nfa, budget)?;
                (self.found, self.rows, self.patience) =
                    (Found::new(&self.nfa, Some(simulation)), Rows::new(), None);
            }
            State::numbered(self.found.accepting().len() + self.nfa.alphabet.size())?;
            let (subset, row) = (self.rows.len(), &mut self.rows.edges);
            let spent = match &mut self.found {
                Found::Lists(lists) => lists.expand(&self.nfa, subset, row),
                Found::Bits(bits) => bits.expand(&self.nfa, subset, row),
            };
            self.rows.end_row();
            budget.spend(1 + spent / 4)?;
            work = work.saturating_sub(spent);
            self.patience = self.patience.map(|left| left.saturating_sub(spent));
        }
        Ok(true)
    }

    /// The minimal automaton, once all subsets are expanded. It frees them first.
    fn finish(&mut self, budget: &Budget) -> Result<Automaton, Limit> {
        let outputs = self.found.accepting().iter().map(|&yes| ACCEPT.filter(|_| yes)).collect();
        self.found = Found::Lists(Lists::new(&self.nfa, None).into());
        let rows = std::mem::replace(&mut self.rows, Rows::new());
        Automaton { alphabet: self.nfa.alphabet.clone(), rows, outputs }.minimized(budget)
    }
}
