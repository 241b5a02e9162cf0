//! Learning from a program, which can be asked about any index.

use crate::{Conjecture, Request};
use num_bigint::BigUint;
use pellucid_automata::{Automaton, Symbol};
use pellucid_logic::{Cause, Error};
use pellucid_lstar::Algorithm;
use pellucid_oracle::{Oracle, OracleError, Shape, Tests};
use pellucid_oracle_external::{Program, Terms, Unknown};
use pellucid_pipeline::{Learning, oracle_error};

/// Each hypothesis is tested at every index below the first number, and at seeded ones up to about
/// the second. A user's program often takes time in proportion to its index.
const CONSECUTIVE: u32 = 4096;
const SAMPLED_UP_TO: u32 = 100_000;
/// How many terms are read, in turn, from a program that does not know them all.
const LIST_LENGTHS: [u32; 2] = [10_000, 100_000];
/// This many `?` in a row end such a list.
const LONGEST_GAP: u32 = 1000;
/// How far around a counterexample to the script the oracle is asked.
const NEIGHBOURS: u64 = 4;

type Suspects = Vec<Vec<Symbol>>;

impl Request<'_> {
    /// Learns by queries. If the program answers one of them with `?`, it is read as a list of terms.
    pub fn learn_from_program(&self, program: &mut Program) -> Result<Conjecture, Error> {
        let settings = self.catalog.workshop().settings();
        let learning = Learning {
            name: &format!("the {} in {}", self.noun(), self.index.base.name()),
            main: true,
            algorithm: settings.algorithm.unwrap_or(Algorithm::EagerTtt),
            max_states: self.max_states(),
            watcher: settings.watcher.as_deref(),
            budget: &settings.budget,
        };
        let tests =
            Tests::new(settings.seed, CONSECUTIVE, self.index.base.digits(&SAMPLED_UP_TO.into())?.len());
        let mut unseen = u64::from(CONSECUTIVE);
        let outcome = learning.run(&mut self.oracle(&mut *program)?, Some(tests), |candidate, oracle| {
            let missed = mispredicted(candidate, oracle, &mut unseen)?;
            if missed.is_empty() { self.judge(candidate, oracle) } else { Ok(Err(missed)) }
        });
        match outcome {
            Ok((mut conjecture, learned)) => {
                conjecture.provenance.algorithm = learning.algorithm.to_string();
                conjecture.provenance.membership_queries = learned.statistics.membership_queries;
                conjecture.provenance.equivalence_queries = learned.statistics.equivalence_queries;
                Ok(Conjecture { terms: program.asked(), ..conjecture })
            }
            Err(pellucid_lstar::Error::Oracle(cause)) if cause.is::<Unknown>() => {
                self.learn_from_list(program)
            }
            Err(error) => Err(learning.explain(error)),
        }
    }

    fn learn_from_list(&self, program: &mut Program) -> Result<Conjecture, Error> {
        let (mut terms, mut next, mut gap) = (Vec::new(), 0, 0);
        let mut outcome = Err(Error::undecided("the oracle program answered `?` to every query"));
        for length in LIST_LENGTHS {
            let before = terms.len();
            while next < length && gap < LONGEST_GAP {
                let value = program.term(&next.into()).map_err(oracle_error)?;
                gap = if value.is_some() { 0 } else { gap + 1 };
                terms.extend(value.map(|value| (BigUint::from(next), value)));
                next += 1;
            }
            if terms.len() > before
                && outcome
                    .as_ref()
                    .is_err_and(|error| matches!(error.cause, Cause::Undecided | Cause::Refuted))
            {
                outcome = self.learn_from_terms(&Terms::from_iter(terms.iter().cloned()));
            }
            if outcome.is_ok() {
                break;
            }
        }
        outcome
    }

    fn judge(
        &self,
        candidate: &Automaton,
        oracle: &mut Oracle<'_>,
    ) -> Result<Result<Conjecture, Suspects>, OracleError> {
        if let Some(invalid) = candidate.first_difference(&self.on_valid_words(candidate)?) {
            return Ok(Err(vec![invalid]));
        }
        if let Some(word) = candidate.padding_defect(oracle.order()) {
            return Ok(Err(oracle.order().padded_pair(word)));
        }
        let machine = self.machine(candidate.clone());
        if let Some(objection) = self.well_defined(&machine, &BigUint::ZERO)? {
            let n = &objection.values[0];
            let mut tuples = vec![oracle.completed(vec![n.clone()])?];
            tuples.extend(objection.values[1..].iter().map(|value| vec![n.clone(), value.clone()]));
            return Ok(Err(tuples.iter().map(|tuple| oracle.word(tuple, 0)).collect()));
        }
        match self.judged(machine, &BigUint::ZERO)? {
            Ok(conjecture) => Ok(Ok(conjecture)),
            Err(objection) => match wrong_near(candidate, oracle, &objection.values)? {
                Some(word) => Ok(Err(vec![word])),
                None => Err(objection.unsettled().into()),
            },
        }
    }
}

/// The words on which `candidate` is wrong, among the indices from `unseen` to twice that. A hypothesis
/// that has only memorized its tests fails here, and then the next must predict a further stretch.
fn mispredicted(
    candidate: &Automaton,
    oracle: &mut Oracle<'_>,
    unseen: &mut u64,
) -> Result<Suspects, OracleError> {
    let mut missed = Vec::new();
    for n in *unseen..2 * *unseen {
        missed.extend(wrong_at(candidate, oracle, n.into())?.0);
    }
    if !missed.is_empty() {
        *unseen *= 2;
    }
    Ok(missed)
}

/// The true word at index `n`, if `candidate` is wrong on it; and the numbers on its tracks.
fn wrong_at(
    candidate: &Automaton,
    oracle: &mut Oracle<'_>,
    n: BigUint,
) -> Result<(Option<Vec<Symbol>>, Vec<BigUint>), OracleError> {
    let tuple = oracle.completed(vec![n])?;
    let word = oracle.word(&tuple, 0);
    Ok(((candidate.run(word.iter().copied()) != oracle.output_at(&tuple)?).then_some(word), tuple))
}

/// A word on which `candidate` is wrong, among the indices that an induction which fails at `values`
/// is likely to consult: near each value, their sums, differences and small multiples, and near what
/// the function gives there.
fn wrong_near(
    candidate: &Automaton,
    oracle: &mut Oracle<'_>,
    values: &[BigUint],
) -> Result<Option<Vec<Symbol>>, OracleError> {
    // The square of the largest radix does not fit 32 bits.
    let radix = u64::from(oracle.alphabet().radices()[0]);
    let mut centres = values.to_vec();
    for a in values {
        centres.extend(values.iter().flat_map(|b| [a + b, a.max(b) - a.min(b)]));
        centres.extend(
            [2, 3, 4, 8, radix, radix * radix].into_iter().flat_map(|factor| [a * factor, a / factor]),
        );
    }
    let mut at = 0;
    while let Some(centre) = centres.get(at).cloned() {
        let reach = NEIGHBOURS.max(radix);
        for n in
            (0..=2 * reach).map(|offset| &centre + offset).filter(|n| *n >= reach.into()).map(|n| n - reach)
        {
            let tuple = match wrong_at(candidate, oracle, n) {
                Ok((Some(word), _)) => return Ok(Some(word)),
                Ok((None, tuple)) => tuple,
                Err(cause) if cause.is::<Unknown>() => continue,
                Err(cause) => return Err(cause),
            };
            if oracle.shape() == Shape::Graph && at < values.len() {
                centres.extend(tuple.last().cloned());
            }
        }
        at += 1;
    }
    Ok(None)
}
