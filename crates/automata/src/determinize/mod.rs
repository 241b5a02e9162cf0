//! From a nondeterministic automaton to the minimal one, by whichever of three methods ends first.

mod bits;
mod bitset;
mod buckets;
mod images;
mod learned;
mod lists;
mod simulation;
mod subsets;

use crate::{Automaton, Budget, Limit, Nfa};
use pellucid_core::{Rival, Share};
use std::sync::Arc;
use subsets::Subsets;

/// The work that the forward construction gets before the others join in, besides a few looks at each move.
const HEAD_START: usize = 20_000;
/// The weight of a method in the race, when it starts and when it is about to end.
const FULL_WEIGHT: u32 = 9;
/// The same for forward subsets. They seldom win a race that their head start has not spared us.
const FORWARD_WEIGHT: u32 = 3;

/// Subsets of fewer states than this are cheap, so learning waits for so much work on each move.
const FEW_STATES: usize = 1_000;
const HANDICAP_PER_MOVE: usize = 20;

/// The weight of a search that has `expanded` so many of the things that it has `found`. While it finds several
/// for each, it is far from its end, and another method has the better chance.
fn promise(full_weight: u32, expanded: usize, found: usize) -> u32 {
    let done = expanded as f64 / found.max(1) as f64;
    1 + (f64::from(full_weight - 1) * done.powi(3)) as u32
}

/// Which construction ended first. The automaton is the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// One that reads words forwards.
    Forward,
    /// Brzozowski's route: determinize the reversal, then the reversal of that.
    Backward,
}

/// The method that ended first.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    Subsets(Direction),
    Learning,
}

impl Method {
    pub fn name(self) -> &'static str {
        match self {
            Method::Subsets(Direction::Forward) => "forward subsets",
            Method::Subsets(Direction::Backward) => "reversed subsets",
            Method::Learning => "learned, proved by both inclusions",
        }
    }
}

impl Nfa {
    /// The minimal automaton of the language, by the textbook subset construction alone.
    pub fn determinized_plainly(self, budget: &Budget) -> Result<Automaton, Limit> {
        Subsets::new(self.into(), budget)?.finish(budget)?.into_minimized(budget)
    }

    /// The minimal automaton of the language.
    ///
    /// Each method can be exponentially worse than another, and nothing cheap tells which, so they race.
    pub fn determinized(&self, budget: &Budget) -> Result<(Automaton, Direction), Limit> {
        self.determinized_and_how(budget).map(|(automaton, method)| match method {
            Method::Subsets(direction) => (automaton, direction),
            Method::Learning => (automaton, Direction::Forward),
        })
    }

    #[doc(hidden)]
    pub fn determinized_and_how(&self, budget: &Budget) -> Result<(Automaton, Method), Limit> {
        let nfa = Arc::new(self.reduced(budget)?);
        let mut forward = Subsets::pruning_later(nfa.clone(), budget)?;
        let is_short = forward.explore(HEAD_START + 4 * nfa.rows.edges.len(), budget)?;
        let (automaton, method) = if is_short {
            (forward.finish(budget)?, Method::Subsets(Direction::Forward))
        } else {
            nfa.against(forward, budget)?
        };
        drop(nfa);
        Ok((automaton.into_minimized(budget)?, method))
    }

    /// Races the other methods against `forward`. One that runs out of memory leaves it to the rest.
    fn against(&self, forward: Subsets, budget: &Budget) -> Result<(Automaton, Method), Limit> {
        let outcome = |method: Method, result: Result<Automaton, Limit>| match result {
            Err(Limit::Memory) => budget.check_stop().map(|()| None),
            result => result.map(|automaton| Some((automaton, method))),
        };
        let forward = |budget: &Budget| {
            outcome(Method::Subsets(Direction::Forward), forward.compete(FORWARD_WEIGHT, budget))
        };
        let learning: Rival<'_, _, _> =
            Box::new(|budget| outcome(Method::Learning, learned::learn(self, budget)));
        let backward: Rival<'_, _, _> =
            Box::new(|budget| outcome(Method::Subsets(Direction::Backward), self.backwards(budget)));
        let handicap =
            if self.rows.len() < FEW_STATES { HANDICAP_PER_MOVE * self.rows.edges.len() } else { 0 };
        let rivals = vec![
            (Share { handicap, ..Share::of(FULL_WEIGHT) }, learning),
            (Share::of(FULL_WEIGHT), backward),
        ];
        budget
            .race(rayon::current_num_threads, (Share::of(FORWARD_WEIGHT), forward), rivals)?
            .ok_or(Limit::Memory)
    }

    fn backwards(&self, budget: &Budget) -> Result<Automaton, Limit> {
        let mirror = self.reversed(budget)?.reduced(budget)?;
        let mirror = Subsets::pruning_later(mirror.into(), budget)?
            .compete(FULL_WEIGHT, budget)?
            .into_minimized(budget)?;
        Subsets::new(Nfa::of(&mirror, budget)?.reversed(budget)?.into(), budget)?.compete(FULL_WEIGHT, budget)
    }
}
