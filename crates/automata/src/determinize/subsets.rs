//! The subset construction, which changes its tables and starts to prune when that pays.

use super::bits::Bits;
use super::images::{Batch, LANES};
use super::lists::Lists;
use super::promise;
use super::simulation::Simulation;
use crate::rows::Rows;
use crate::{ACCEPT, Automaton, Budget, Limit, Nfa, Output, State};
use std::sync::Arc;

/// The work between two looks at the progress.
const SLICE: usize = 50_000;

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
pub(super) struct Subsets {
    nfa: Arc<Nfa>,
    found: Found,
    rows: Rows,
    /// The work left before the construction starts anew with a simulation, if it is to.
    patience: Option<usize>,
    /// By how much the lists have lately cost more than rows of bits would have, while those are in question.
    excess: Option<usize>,
}

impl Subsets {
    pub fn new(nfa: Arc<Nfa>, budget: &Budget) -> Result<Self, Limit> {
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
    pub fn pruning_later(nfa: Arc<Nfa>, budget: &Budget) -> Result<Self, Limit> {
        let patience = (1..=Simulation::MAX_STATES).contains(&nfa.rows.len()).then(|| Simulation::cost(&nfa));
        Ok(Subsets { patience, ..Subsets::new(nfa, budget)? })
    }

    /// Starts anew with a simulation, or goes on without one if there is no room for it.
    fn start_pruning(&mut self, budget: &Budget) -> Result<(), Limit> {
        self.patience = None;
        let mut simulation = match Simulation::new(&self.nfa, budget) {
            Ok(simulation) => simulation,
            Err(Limit::Memory) => return budget.check_stop(),
            Err(limit) => return Err(limit),
        };
        (self.found, self.rows, self.excess) = (Found::Freed, Rows::new(), Some(0));
        self.nfa = simulation.simplified(&self.nfa, budget)?.into();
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

    /// Expands subsets for about `work` units, and says whether all are expanded.
    pub fn explore(&mut self, mut work: usize, budget: &Budget) -> Result<bool, Limit> {
        while self.rows.len() < self.found.accepting().len() {
            if work == 0 {
                return Ok(false);
            }
            if self.patience == Some(0) {
                self.start_pruning(budget)?;
            }
            let spent = match &mut self.found {
                Found::Lists(lists) => {
                    lists.expand(State(self.rows.len() as u32), &self.nfa, &mut self.rows, budget)?
                }
                Found::Bits(bits) => bits.expand(&mut self.rows, budget)?,
                Found::Freed => break,
            };
            self.weigh_bits(spent, budget)?;
            work = work.saturating_sub(spent);
            self.patience = self.patience.map(|left| left.saturating_sub(spent));
        }
        Ok(true)
    }

    /// [`finish`](Self::finish) as a contestant, whose share follows its progress.
    pub fn compete(mut self, full_weight: u32, budget: &Budget) -> Result<Automaton, Limit> {
        while !self.explore(SLICE, budget)? {
            budget.reweigh(promise(full_weight, self.rows.len(), self.found.accepting().len()));
        }
        self.finish(budget)
    }

    /// The automaton of all the subsets, in breadth-first order. It is not minimized.
    pub fn finish(mut self, budget: &Budget) -> Result<Automaton, Limit> {
        self.explore(usize::MAX, budget)?;
        budget.charge_for::<Output>(self.rows.len())?;
        let outputs = self.found.accepting().iter().map(|&yes| ACCEPT.filter(|_| yes)).collect();
        Ok(Automaton { alphabet: self.nfa.alphabet.clone(), rows: self.rows.into(), outputs })
    }
}
