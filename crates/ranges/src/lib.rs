//! Learning as a route of the decision procedure.
//!
//! The automaton of a quantifier over a range is learned from queries, with the engine's induction on
//! the length of the range as an exact equivalence oracle. The idea is from Khodier, Schaeffer and
//! Shallit, *Self-Verifying Predicates in Büchi Arithmetic*, arXiv:2507.19717.
//!
//! `learner` keeps the hypothesis, and `probes` tests it cheaply between two inductions.
//! A membership query goes from words to numbers in `queries`, and is answered in `membership`: by the
//! first few letters or by fingerprints (`lines`) where ψ allows it, and otherwise by `blocks`. None
//! of these walks the whole range.
//!
//! Nothing here is trusted. Answers may rest on hashes, since a wrong answer can only make the
//! induction fail, and the engine then projects as usual.

mod blocks;
mod learner;
mod lines;
mod membership;
mod meter;
mod positions;
mod print;
mod probes;
mod queries;
#[cfg(test)]
mod tests;
mod word;

use learner::Learner;
use meter::Stop;
use pellucid_automata::{Budget, Limit};
use pellucid_logic::{Engine, RangeCheck, RangeGuesser, RangeProblem};
use positions::Positions;
use probes::Probes;
use queries::Queries;

/// The engine with every fast route.
pub fn engine() -> Engine {
    Engine::with_guesser(Learning)
}

struct Learning;

impl RangeGuesser for Learning {
    fn guess(&self, problem: &RangeProblem<'_>, check: RangeCheck<'_>, budget: &Budget) -> Result<(), Limit> {
        match learn(problem, check, budget) {
            // Projection may well fit where the learner's tables do not.
            Ok(()) | Err(Stop::GaveUp | Stop::Limit(Limit::Memory)) => budget.spend(0),
            Err(Stop::Limit(limit)) => Err(limit),
        }
    }
}

fn learn(problem: &RangeProblem<'_>, check: RangeCheck<'_>, budget: &Budget) -> Result<(), Stop> {
    let positions = Positions::new(problem.base.valid_msd().try_clone(budget)?, budget)?;
    let mut learner = Learner::new(Queries::new(problem, &positions, budget)?, budget)?;
    let mut probes = Probes::new(problem.steps);
    loop {
        let suspects = check(&learner.hypothesis()?)?;
        if suspects.is_empty() {
            return Ok(());
        }
        learner.refine(&suspects)?;
        probes.run(&mut learner)?;
    }
}
