//! Learning from a finite list of terms.

use crate::{Conjecture, Request};
use num_bigint::BigUint;
use pellucid_automata::{ACCEPT, Automaton, Machine, Output, State, Symbol, Track};
use pellucid_logic::Error;
use pellucid_lstar::{Input, Sample};
use pellucid_oracle::{Oracle, OracleError, Shape, to_automaton};
use pellucid_oracle_external::Terms;
use pellucid_pipeline::{growth_table, oracle_error};

/// Unless a script proves the machine, it must predict one term in this many without having seen it.
/// Any finite list fits some automaton, so a machine that needs every term is no evidence.
const HELD_OUT: usize = 5;
/// How many padding zeros the longest word of a sample gets.
const PADDING: usize = 2;

impl Request<'_> {
    /// Learns from ever longer starts of `terms`, until the machine predicts all the rest.
    pub fn learn_from_terms(&self, terms: &Terms) -> Result<Conjecture, Error> {
        let (total, mut oracle) = (terms.all().len(), self.oracle(terms)?);
        let first = &terms.all().first().ok_or_else(|| Error::bad_input("there are no terms"))?.0;
        let tuples = terms
            .all()
            .iter()
            .map(|(n, _)| oracle.completed(vec![n.clone()]))
            .collect::<Result<Vec<_>, _>>()
            .map_err(oracle_error)?;
        let convincing = total - total.div_ceil(HELD_OUT);
        let most = if self.check.is_some() { total } else { convincing };
        let (mut used, mut growth, mut wrong_at) = (most.min(2), Vec::new(), None);
        let mut unproved = None;
        while used > 0 {
            let Some((rows, automaton)) =
                self.infer(&mut oracle, terms, &tuples[..used]).map_err(oracle_error)?
            else {
                growth.push((used as u64, self.max_states() + 1));
                break;
            };
            growth.push((used as u64, rows));
            let mismatch = first_mismatch(&automaton, &mut oracle, &tuples).map_err(oracle_error)?;
            wrong_at = mismatch.map(|at| &tuples[at][0]);
            if mismatch.is_none() && self.well_defined(&self.machine(automaton.clone()), first)?.is_none() {
                let machine = self.continued_below(automaton, first)?;
                let states = machine.live_states();
                match self.judged(machine, first)? {
                    Ok(mut conjecture) if used <= convincing || conjecture.provenance.verified => {
                        let provenance = &mut conjecture.provenance;
                        (
                            provenance.algorithm,
                            provenance.membership_queries,
                            provenance.equivalence_queries,
                        ) = ("hankel-rows".into(), used as u64, growth.len() as u64);
                        conjecture.notes.extend((*first > BigUint::ZERO).then(|| {
                            format!("the terms start at index {first}; nothing is claimed below it")
                        }));
                        return Ok(Conjecture { terms: total, unneeded: Some(total - used), ..conjecture });
                    }
                    Err(objection) if used <= convincing => return Err(objection.unsettled()),
                    Ok(Conjecture { doubt, .. }) => unproved = doubt.map(|doubt| (states, doubt.to_string())),
                    Err(objection) => unproved = Some((states, objection.message)),
                }
            }
            // A script must not cost a conjecture, so the last start that holds enough out is not passed over.
            let stop = if used < convincing { convincing } else { most };
            used = if used == most { 0 } else { (used + used / 4).max(mismatch.unwrap_or(0)).max(used) + 1 }
                .min(stop);
        }
        let reason = match (wrong_at, &growth[..]) {
            (Some(index), [.., (_, before), (_, last)]) if before == last => {
                format!("one of {last} states fits the earlier terms, but not the one at index {index}")
            }
            _ => format!(
                "the distinct Hankel rows keep growing, so the {} is not automatic there, or needs more terms",
                self.noun()
            ),
        };
        let (base, limit, table) =
            (self.index.base.name(), self.max_states(), growth_table("terms", &growth));
        let unproved = unproved.map_or(String::new(), |(states, why)| {
            format!("\none of {states} states fits all the terms, but needs the last fifth and is not proved: {why}")
        });
        Err(Error::undecided(format!(
            "no automaton in {base} of at most {limit} states (--max-states) was found that predicts the last fifth of the {total} terms: {reason}{unproved}\n{table}"
        )))
    }

    /// The machine has no output below index `first`, and spends states on knowing that. If it gives the
    /// same from `first` on when started in another of its states, the smallest such machine is taken.
    fn continued_below(&self, automaton: Automaton, first: &BigUint) -> Result<Machine, Error> {
        let (alphabet, budget) = (automaton.alphabet(), self.catalog.workshop().budget());
        let mut best = self.machine(automaton.clone());
        for start in automaton.states().skip(1).take_while(|_| *first > BigUint::ZERO) {
            let step = |&state: &State, symbol| automaton.step(state, symbol);
            let restarted =
                Automaton::explore(alphabet.clone(), start, step, |&state| automaton.output(state), budget)?;
            let departs =
                |outputs: &[Output]| ACCEPT.filter(|_| outputs[0].is_some() && outputs[0] != outputs[1]);
            if restarted.state_count() <= best.automaton.state_count()
                && restarted.padding_defect(self.index.base.order()).is_none()
                && Automaton::combined(alphabet, &[&automaton, &restarted], departs, budget)?.is_empty()
            {
                let smaller = self.machine(self.on_valid_words(&restarted)?);
                if self.well_defined(&smaller, first)?.is_none() {
                    best = smaller;
                }
            }
        }
        Ok(best)
    }

    /// The number of distinct rows that `tuples` show, and their machine; `None` past the state limit.
    fn infer(
        &self,
        oracle: &mut Oracle<'_>,
        terms: &Terms,
        tuples: &[Vec<BigUint>],
    ) -> Result<Option<(usize, Automaton)>, OracleError> {
        let (order, alphabet, budget) =
            (oracle.order(), oracle.alphabet().clone(), self.catalog.workshop().budget());
        let words: Vec<Vec<Symbol>> = tuples.iter().map(|tuple| oracle.word(tuple, 0)).collect();
        let longest = words.iter().map(Vec::len).max().unwrap_or(0) + PADDING;
        let mut sample = Sample::new(None);
        for (tuple, word) in tuples.iter().zip(&words) {
            let output = oracle.output_at(tuple)?;
            for length in word.len()..=longest {
                budget.spend(length)?;
                sample.insert(
                    order.pad(word, length, Symbol::ZERO).into_iter().map(|symbol| Input(symbol.0)),
                    output,
                );
            }
        }
        // A word that is not listed is known to be dead if it is invalid, or if it gives a listed index
        // another value. So is one below the first index, where the sequence is taken to be undefined.
        let is_dead = |word: &[Input]| {
            budget.spend(word.len())?;
            let word: Vec<Symbol> = word.iter().map(|input| Symbol(input.0)).collect();
            let Some(n) = oracle.number(&word, Track(0)) else { return Ok(true) };
            if n < terms.all()[0].0 {
                return Ok(true);
            }
            let listed = terms.position(&n).is_some_and(|at| at < tuples.len());
            Ok(oracle.shape() == Shape::Graph && (listed || oracle.number(&word, Track(1)).is_none()))
        };
        let hypothesis =
            match sample.infer_from_rows(alphabet.symbols().collect(), self.max_states(), is_dead) {
                Err(pellucid_lstar::Error::Oracle(cause)) => return Err(cause),
                Err(_) => return Ok(None),
                Ok(hypothesis) => hypothesis,
            };
        let automaton = self.on_valid_words(&to_automaton(&hypothesis, &alphabet, budget)?)?;
        Ok(Some((
            hypothesis.state_count() - 1,
            automaton.read_unpadded(order, automaton.output(State::START), budget)?,
        )))
    }
}

fn first_mismatch(
    automaton: &Automaton,
    oracle: &mut Oracle<'_>,
    tuples: &[Vec<BigUint>],
) -> Result<Option<usize>, OracleError> {
    for (at, tuple) in tuples.iter().enumerate() {
        if automaton.run(oracle.word(tuple, 0)) != oracle.output_at(tuple)? {
            return Ok(Some(at));
        }
    }
    Ok(None)
}
