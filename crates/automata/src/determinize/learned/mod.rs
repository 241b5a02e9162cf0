//! Determinization by learning, for a small answer behind a huge subset construction.
//!
//! Subsets that accept the same of some suffixes are taken to be one state, as in L*. That gives a hypothesis,
//! and two checks show it to be right: `covers` that it accepts nothing more than the automaton, and `missed`
//! that it accepts nothing less. The result rests on those two alone. Where one fails it names suffixes that
//! are new, and there are only finitely many sets of states that accept a suffix, so the rounds end.

mod covers;
mod hypothesis;
mod missed;
mod suffixes;

use crate::{Automaton, Budget, Limit, Nfa};
use hypothesis::Table;
use suffixes::{Suffix, Suffixes};

/// A round asks for at least this many failures, and for more as the suffixes grow, so that rounds are few.
const FEWEST_FAILURES: usize = 32;

/// An automaton of the language of `nfa`.
pub(super) fn learn(nfa: &Nfa, budget: &Budget) -> Result<Automaton, Limit> {
    let (mut suffixes, mut table) = (Suffixes::new(nfa, budget)?, Table::new(nfa, budget)?);
    loop {
        let signatures = suffixes.signatures(budget)?;
        let hypothesis = table.hypothesis(nfa, signatures, budget)?;
        let wanted = FEWEST_FAILURES.max(signatures.count / 3);
        let uncovered = covers::failures(nfa, &hypothesis, signatures, wanted, budget)?;
        let missed = if uncovered.len() < wanted {
            missed::words(nfa, &hypothesis.automaton, 4 * wanted, budget)?
        } else {
            Vec::new()
        };
        if uncovered.is_empty() && missed.is_empty() {
            return Ok(hypothesis.automaton);
        }
        let enough = suffixes.len() + 2 * wanted;
        for (symbol, rest) in uncovered {
            suffixes.add(symbol, rest, budget)?;
        }
        for word in missed {
            word.iter().rev().try_fold(Suffix::EMPTY, |rest, &symbol| suffixes.add(symbol, rest, budget))?;
            if suffixes.len() >= enough {
                break;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rows::Rows;
    use crate::{Alphabet, Budget, Edge, Nfa, State, Symbol};
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    fn random(rng: &mut ChaCha8Rng) -> Nfa {
        let (states, symbols) = (rng.random_range(1..14), rng.random_range(1..5));
        let mut rows = Rows::new();
        for _ in 0..states {
            let moves = rng.random_range(0..3 * symbols);
            let mut edge = |_| Edge {
                symbol: Symbol(rng.random_range(0..symbols)),
                target: State(rng.random_range(0..states)),
            };
            rows.push_row((0..moves).map(&mut edge));
        }
        Nfa {
            alphabet: Alphabet::new(vec![symbols]).unwrap(),
            rows,
            starts: (0..states).filter(|_| rng.random_bool(0.25)).map(State).collect(),
            accepting: (0..states).map(|_| rng.random_bool(0.25)).collect(),
        }
    }

    #[test]
    fn it_agrees_with_the_subset_construction() {
        let (budget, mut largest) = (Budget::default(), 0);
        for seed in 0..2_000 {
            let nfa = random(&mut ChaCha8Rng::seed_from_u64(seed));
            let learned = super::learn(&nfa, &budget).unwrap().minimized(&budget).unwrap();
            largest = largest.max(learned.state_count());
            assert_eq!(learned, nfa.determinized_plainly(&budget).unwrap(), "seed {seed}");
        }
        assert!(largest > 200, "the largest answer had {largest} states");
    }
}
