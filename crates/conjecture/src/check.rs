//! What a hypothesis must pass besides the oracle: our own checks, and the user's script.

use crate::{Conjecture, Request};
use num_bigint::BigUint;
use pellucid_automata::Machine;
use pellucid_automata::format::json::Provenance;
use pellucid_logic::{Definitions, Engine, Error};
use pellucid_prover::{Outcome, Session};
use std::sync::Arc;

/// The name of the hypothesis in the script.
const GUESS: &str = "guess";

/// A sentence that is false, and the values that show it.
pub(crate) struct Objection {
    pub message: String,
    pub values: Vec<BigUint>,
}

impl Request<'_> {
    /// Checks that there is exactly one value at each index from `first` on.
    pub(crate) fn well_defined(
        &self,
        machine: &Machine,
        first: &BigUint,
    ) -> Result<Option<Objection>, Error> {
        let mut names = Definitions::default();
        self.tracks().for_each(|numbers| names.add_base(numbers.base.clone(), None));
        names.define(GUESS, machine.clone());
        let from = format!("(?{} n>={first})", self.index.base.name());
        let sentences = match &self.value {
            None => vec![("has no value", format!("An {from} => guess[n]=guess[n]"))],
            Some(value) => vec![
                ("has no value", format!("An {from} => Ex $guess(n,x)")),
                (
                    "has two values",
                    format!("An,x,y ($guess(n,x) & $guess(n,y)) => (?{} x=y)", value.base.name()),
                ),
            ],
        };
        for (defect, sentence) in sentences {
            let result = Engine::new().evaluate(&sentence, &names, self.catalog.workshop().budget());
            if let Some(witness) =
                result.map_err(|error| error.within("checking that the hypothesis is a function"))?.witness
            {
                let message = format!("the hypothesis {defect} at {}", witness.bindings[0]);
                return Ok(Some(Objection {
                    message,
                    values: witness.bindings.into_iter().filter_map(|binding| binding.value).collect(),
                }));
            }
        }
        Ok(None)
    }

    /// Runs the script, if there is one. The conjecture's counts are left for the caller.
    pub(crate) fn judged(&self, machine: Machine) -> Result<Result<Conjecture, Objection>, Error> {
        let (mut sentences, mut notes, mut verified) = (Vec::new(), Vec::new(), false);
        if let Some(script) = &self.check {
            let mut session = Session::new(self.catalog);
            session.define(GUESS, Arc::new(machine.clone()));
            session.protect(GUESS);
            let mut about_guess = vec![GUESS.to_owned()];
            for report in session.collect(script)? {
                let relevant = report.uses.iter().any(|name| about_guess.contains(name));
                if report.machine.is_some() {
                    about_guess.retain(|name| *name != report.name);
                    about_guess.extend(relevant.then(|| report.name.clone()));
                }
                match &report.outcome {
                    Outcome::Sentence { truth: false, witness } => {
                        let values = witness
                            .iter()
                            .flat_map(|witness| &witness.bindings)
                            .filter_map(|binding| binding.value.clone())
                            .collect();
                        return Ok(Err(Objection { message: report.to_string(), values }));
                    }
                    Outcome::Sentence { .. } => {
                        sentences.push(report.name);
                        verified |= relevant;
                    }
                    _ => {}
                }
                notes.extend(report.warnings);
            }
            if !verified {
                notes.push("the script proves nothing: it has no sentence that rests on `guess`".into());
            }
        }
        let provenance = Provenance {
            target: format!("{} --base {}", self.noun(), self.index.base.name()),
            algorithm: String::new(),
            seed: self.catalog.workshop().settings().seed,
            membership_queries: 0,
            equivalence_queries: 0,
            verified,
        };
        Ok(Ok(Conjecture { machine, provenance, sentences, terms: 0, unneeded: None, notes }))
    }
}

impl Objection {
    /// The error for an objection that the oracle cannot turn into a counterexample.
    pub fn unsettled(&self) -> Error {
        Error::refuted(format!(
            "the check fails, and the oracle shows no index at which the hypothesis is wrong\n{}",
            self.message
        ))
    }
}
