//! Learning as a route of the decision procedure.
//!
//! The automaton of a quantifier over a range is learned by TTT, with the engine's induction on the
//! length of the range as an exact equivalence oracle. The idea is from Khodier, Schaeffer and
//! Shallit, *Self-Verifying Predicates in Büchi Arithmetic*, arXiv:2507.19717.
//!
//! Nothing here is trusted. Membership queries may be answered by fingerprints, since a wrong answer
//! can only make the induction fail, and the engine then projects as usual.

mod membership;
mod positions;
mod word;

use membership::RangeOracle;
use pellucid_automata::{Budget, Limit, Symbol};
use pellucid_logic::{Engine, RangeCheck, RangeGuesser, RangeProblem};
use pellucid_lstar::{Algorithm, EquivalenceOracle, Error, Learner, OracleError};
use pellucid_oracle::{Hypothesis, to_automaton};

/// The engine with every fast route.
pub fn engine() -> Engine {
    Engine::with_guesser(Learning)
}

struct Learning;

impl RangeGuesser for Learning {
    fn guess(&self, problem: &RangeProblem<'_>, check: RangeCheck<'_>, budget: &Budget) -> Result<(), Limit> {
        let mut oracle = match RangeOracle::new(problem, budget) {
            // Projection may well fit where the learner's tables do not.
            Err(Limit::Memory) => return budget.spend(0),
            oracle => oracle?,
        };
        let learner = Learner::new(oracle.alphabet.symbols())
            .algorithm(Algorithm::EagerTtt)
            .max_states(usize::MAX)
            .uncached();
        match learner.learn(&mut oracle, &mut Induction(check)) {
            Err(Error::Oracle(cause)) => cause.downcast::<Limit>().map_or(Ok(()), |limit| Err(*limit)),
            _ => Ok(()),
        }
    }
}

struct Induction<'a>(RangeCheck<'a>);

impl<'a> EquivalenceOracle<Symbol, RangeOracle<'a>> for Induction<'_> {
    fn counterexamples(
        &mut self,
        hypothesis: &Hypothesis,
        oracle: &mut RangeOracle<'a>,
    ) -> Result<Vec<Vec<Symbol>>, OracleError> {
        Ok((self.0)(&to_automaton(hypothesis, &oracle.alphabet, oracle.budget)?)?)
    }

    fn is_exact(&self) -> bool {
        true
    }
}
