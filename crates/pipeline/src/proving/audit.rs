//! Comparing a machine with its oracle. An audit can refute a machine; it never proves one.

use crate::{Error, oracle_error};
use num_bigint::BigUint;
use pellucid_automata::{Automaton, Order, Output, State, Symbol};
use pellucid_oracle::{Oracle, OracleError, Sampler, Shape};

/// The lengths of the samples, in digits.
const SAMPLE_DIGITS: std::ops::RangeInclusive<usize> = 100..=400;

/// An input on which a machine is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// One number for each track.
    pub numbers: Vec<BigUint>,
    /// The word that was read, with its padding.
    pub word: Vec<Symbol>,
    /// The oracle's output.
    pub expected: Output,
    /// The machine's output.
    pub found: Output,
}

/// The result of an audit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Audit {
    /// How many inputs were compared exhaustively.
    pub exhaustive: u64,
    /// How many sampled tuples were compared.
    pub sampled: u64,
    /// The smallest mismatch found: the one whose largest input is least.
    pub mismatch: Option<Mismatch>,
}

/// Compares `automaton` with `oracle` on all inputs up to `up_to`, and then on `samples` seeded ones
/// of hundreds of digits. For a relation, every value of the last track that it accepts is judged.
pub fn audit(
    automaton: &Automaton,
    oracle: &mut Oracle<'_>,
    up_to: u64,
    samples: usize,
    seed: u64,
) -> Result<Audit, Error> {
    if automaton.alphabet() != oracle.alphabet() {
        return Err(Error::bad_input("the machine does not read the digits of the target's base"));
    }
    let mut auditor =
        Auditor { automaton, oracle, audit: Audit { exhaustive: 0, sampled: 0, mismatch: None } };
    auditor.run(up_to, samples, seed).map_err(oracle_error)?;
    Ok(auditor.audit)
}

struct Auditor<'a, 'o> {
    automaton: &'a Automaton,
    oracle: &'a mut Oracle<'o>,
    audit: Audit,
}

impl Auditor<'_, '_> {
    fn run(&mut self, up_to: u64, samples: usize, seed: u64) -> Result<(), OracleError> {
        for largest in 0..=up_to {
            let pairs = (0..largest).map(|x| vec![x, largest]).chain((0..=largest).map(|y| vec![largest, y]));
            let inputs: Vec<Vec<u64>> =
                if self.oracle.inputs() == 1 { vec![vec![largest]] } else { pairs.collect() };
            for input in inputs {
                self.audit.exhaustive += 1;
                self.exhaust(input.into_iter().map(BigUint::from).collect())?;
            }
            if self.audit.mismatch.is_some() {
                return Ok(());
            }
        }
        // Lengths rise to the full range first, so that a mismatch is as small as can be found.
        let mut sampler = Sampler::new(seed);
        let rising = (0..samples).map(|at| 1 + at * SAMPLE_DIGITS.start() / samples);
        for length in rising.chain(SAMPLE_DIGITS.cycle().step_by(7).take(samples)) {
            for tuple in sampler.tuples(self.oracle, length)? {
                self.audit.sampled += 1;
                self.compare(tuple, length % 3)?;
            }
        }
        Ok(())
    }

    fn compare(&mut self, numbers: Vec<BigUint>, padding: usize) -> Result<(), OracleError> {
        let word = self.oracle.word(&numbers, padding);
        let (expected, found) = (self.oracle.output_at(&numbers)?, self.automaton.run(word.iter().copied()));
        let inputs = self.oracle.inputs();
        let size = |numbers: &[BigUint]| (numbers[..inputs].iter().max().cloned(), numbers.to_vec());
        if expected != found
            && self.audit.mismatch.as_ref().is_none_or(|known| size(&numbers) < size(&known.numbers))
        {
            self.audit.mismatch = Some(Mismatch { numbers, word, expected, found });
        }
        Ok(())
    }

    fn exhaust(&mut self, inputs: Vec<BigUint>) -> Result<(), OracleError> {
        let tuple = self.oracle.completed(inputs)?;
        for padding in 0..3 {
            self.compare(tuple.clone(), padding)?;
            if self.oracle.shape() == Shape::Graph {
                let word = self.oracle.word(&tuple, padding);
                let last = self.automaton.alphabet().tracks().next_back();
                for value in self
                    .accepted_like(&word)
                    .iter()
                    .filter_map(|other| self.oracle.number(other, last?))
                    .collect::<Vec<_>>()
                {
                    let numbers = [&tuple[..tuple.len() - 1], &[value]].concat();
                    let padding = word.len() - self.oracle.word(&numbers, 0).len();
                    self.compare(numbers, padding)?;
                }
            }
        }
        Ok(())
    }

    /// The accepted words that differ from `word` on the last track only. Of those that reach one
    /// state it keeps the two smallest, since at most one of them can be right.
    fn accepted_like(&self, word: &[Symbol]) -> Vec<Vec<Symbol>> {
        let radix = self.automaton.alphabet().radices().last().copied().unwrap_or(1);
        let mut runs: Vec<(State, Vec<Symbol>)> = vec![(State::START, Vec::new())];
        for symbol in word {
            let first = symbol.0 - symbol.0 % radix;
            let mut longer = Vec::new();
            for (state, read) in &runs {
                let moves = (first..first + radix)
                    .filter_map(|other| Some((self.automaton.step(*state, Symbol(other))?, Symbol(other))));
                longer.extend(moves.map(|(next, other)| (next, [&read[..], &[other]].concat())));
            }
            let lsd = self.oracle.order() == Order::Lsd;
            longer.sort_by(|a, b| {
                a.0.cmp(&b.0)
                    .then_with(|| if lsd { a.1.iter().rev().cmp(b.1.iter().rev()) } else { a.1.cmp(&b.1) })
            });
            runs = longer.chunk_by(|a, b| a.0 == b.0).flat_map(|same| same.iter().take(2)).cloned().collect();
        }
        runs.into_iter()
            .filter(|(state, read)| self.automaton.output(*state).is_some() && read != word)
            .map(|(_, read)| read)
            .collect()
    }
}
