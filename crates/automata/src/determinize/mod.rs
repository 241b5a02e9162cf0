//! The subset construction, run forwards and backwards until one of them ends.

mod bits;
mod bitset;
mod images;
mod lists;
mod simulation;

use crate::rows::Rows;
use crate::{ACCEPT, Automaton, Budget, Limit, Nfa, Output};
use bits::Bits;
use images::{Batch, LANES};
use lists::Lists;
use simulation::Simulation;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The work that the forward construction gets before the backward one joins in.
const HEAD_START: usize = 20_000;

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
        let mut subsets = Subsets::new(self, budget)?;
        subsets.advance(usize::MAX, &AtomicBool::new(false), budget)?;
        subsets.finish(budget)
    }

    /// The minimal automaton of the language.
    ///
    /// Either direction can be exponentially worse than the other, and nothing cheap tells which,
    /// so both advance in growing slices, on two threads where there are two.
    pub fn determinized(&self, budget: &Budget) -> Result<(Automaton, Direction), Limit> {
        let done = AtomicBool::new(false);
        let mut forward = Subsets::pruning_later(self.reduced(budget)?, budget)?;
        let mut slice = HEAD_START + 4 * forward.nfa.rows.edges.len();
        if forward.advance(slice, &done, budget)? {
            return Ok((forward.finish(budget)?, Direction::Forward));
        }
        let mirror = forward.nfa.reversed(budget)?.reduced(budget)?;
        let mut backward = Backward::First(Subsets::pruning_later(mirror, budget)?);
        let shared = &budget.for_two_threads();
        loop {
            let (ahead, back) = rayon::join(
                || forward.advance(slice, &done, shared),
                || backward.advance(slice, &done, shared),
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
            let mirror = Nfa::of(&subsets.finish(budget)?, budget)?;
            *self = Backward::Second(Subsets::new(mirror.reversed(budget)?, budget)?);
        }
        let (Backward::First(subsets) | Backward::Second(subsets)) = self;
        subsets.advance(work, done, budget)?.then(|| subsets.finish(budget)).transpose()
    }
}

/// The subsets found so far.
enum Found {
    Lists(Box<Lists>),
    Bits(Box<Bits>),
    /// They were dropped to make room for what comes next.
    Freed,
}

impl Found {
    fn new(nfa: &Nfa, simulation: Option<Simulation>, budget: &Budget) -> Result<Self, Limit> {
        Ok(Found::Lists(Lists::new(nfa, simulation, budget)?.into()))
    }

    fn accepting(&self) -> &[bool] {
        match self {
            Found::Lists(lists) => &lists.accepting,
            Found::Bits(bits) => &bits.found.accepting,
            Found::Freed => &[],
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
    /// By how much the lists have lately cost more than rows of bits would have, while those are in question.
    excess: Option<usize>,
}

impl Subsets {
    fn new(nfa: Nfa, budget: &Budget) -> Result<Self, Limit> {
        Ok(Subsets {
            found: Found::new(&nfa, None, budget)?,
            nfa,
            rows: Rows::new(),
            patience: None,
            excess: Some(0),
        })
    }

    /// A simulation can shrink the construction enormously, but is costly. So it is
    /// computed once the construction has cost as much.
    fn pruning_later(nfa: Nfa, budget: &Budget) -> Result<Self, Limit> {
        let patience = (1..=Simulation::MAX_STATES).contains(&nfa.rows.len()).then(|| Simulation::cost(&nfa));
        Ok(Subsets { patience, ..Subsets::new(nfa, budget)? })
    }

    /// Starts anew with a simulation, or goes on without one if there is no room for it.
    fn start_pruning(&mut self, done: &AtomicBool, budget: &Budget) -> Result<(), Limit> {
        self.patience = None;
        let mut simulation = match Simulation::new(&self.nfa, done, budget) {
            Ok(Some(simulation)) => simulation,
            Ok(None) | Err(Limit::Memory) => return budget.check_stop(),
            Err(limit) => return Err(limit),
        };
        (self.found, self.rows, self.excess) = (Found::Freed, Rows::new(), Some(0));
        simulation.simplify(&mut self.nfa, budget)?;
        self.found = Found::new(&self.nfa, Some(simulation), budget)?;
        Ok(())
    }

    /// Takes note that a list cost `work`. Changes to rows of bits once they would have saved what it
    /// costs to set them up, unless there is no room for them.
    fn weigh_bits(&mut self, work: usize, budget: &Budget) -> Result<(), Limit> {
        let (Found::Lists(lists), Some(excess)) = (&self.found, &mut self.excess) else { return Ok(()) };
        let waiting = (lists.accepting.len() - self.rows.len()).clamp(1, LANES);
        // Bits can take more memory than lists, so they must promise a clear gain.
        *excess = (*excess + work).saturating_sub(3 * Batch::cost(&self.nfa) / 2 / waiting + 1);
        let conversion = lists.accepting.len() * (2 + self.nfa.rows.len() / 128);
        if *excess > 500 + self.nfa.rows.edges.len() + conversion {
            self.excess = None;
            match Bits::new(&self.nfa, lists.subsets(), lists.simulation.as_ref(), budget) {
                Err(Limit::Memory) => budget.check_stop()?,
                bits => self.found = Found::Bits(bits?.into()),
            }
        }
        Ok(())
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
                self.start_pruning(done, budget)?;
            }
            let spent = match &mut self.found {
                Found::Lists(lists) => lists.expand(&self.nfa, &mut self.rows, budget)?,
                Found::Bits(bits) => bits.expand(&mut self.rows, budget)?,
                Found::Freed => break,
            };
            self.weigh_bits(spent, budget)?;
            work = work.saturating_sub(spent);
            self.patience = self.patience.map(|left| left.saturating_sub(spent));
        }
        Ok(true)
    }

    /// The minimal automaton, once all subsets are expanded. It frees them and their source first.
    fn finish(&mut self, budget: &Budget) -> Result<Automaton, Limit> {
        budget.charge_for::<Output>(self.rows.len())?;
        let outputs = self.found.accepting().iter().map(|&yes| ACCEPT.filter(|_| yes)).collect();
        (self.found, self.nfa.rows) = (Found::Freed, Rows::new());
        let rows = std::mem::replace(&mut self.rows, Rows::new());
        Automaton { alphabet: self.nfa.alphabet.clone(), rows: rows.into(), outputs }.into_minimized(budget)
    }
}
