//! What a hypothesis must pass besides the oracle: our own checks, and the user's script.

use crate::induction::{self, Finding};
use crate::script::{Replay, Script};
use crate::verdict::{self, Doubt, Uniqueness, Verdict};
use crate::{Conjecture, GUESS, Request, impostor};
use num_bigint::BigUint;
use pellucid_automata::Machine;
use pellucid_automata::format::json::Provenance;
use pellucid_logic::{Definitions, Engine, Error};

/// The stack of the thread that weighs a script. Passes over a predicate recurse.
const STACK_BYTES: usize = 128 << 20;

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

    /// Runs the script, if there is one, on a machine that has a value at each index from `first` on.
    /// The conjecture's counts are left for the caller.
    pub(crate) fn judged(
        &self,
        machine: Machine,
        first: &BigUint,
    ) -> Result<Result<Conjecture, Objection>, Error> {
        let (mut sentences, mut notes) = (Vec::new(), Vec::new());
        let (mut from_index, mut doubt) = (first.clone(), None);
        let (mut uniqueness, mut letters) = (None, Vec::new());
        if let Some(source) = &self.check {
            let script = Script::run(self.catalog, source, &machine)?;
            if let Some(objection) = script.objection() {
                return Ok(Err(objection));
            }
            (sentences, notes) = (script.sentences(), script.warnings());
            match on_one_thread(|| self.weigh(&script, &machine, first))? {
                Verdict::Pinned { from, uniqueness: shown } => {
                    letters = script.alphabet(&machine);
                    let needs_letters = !letters.is_empty()
                        && on_one_thread(|| {
                            Replay::new(self.catalog, &script, &machine)?.passes_with_new_letter(&machine)
                        })?;
                    notes.extend(verdict::caveats(first, &from, needs_letters.then_some(&letters)));
                    (from_index, uniqueness) = (from, Some(shown));
                }
                Verdict::Doubted(reason) => doubt = Some(reason),
            }
        }
        let verified = self.check.is_some() && doubt.is_none();
        let provenance = Provenance {
            target: format!("{} --base {}", self.noun(), self.index.base.name()),
            algorithm: String::new(),
            seed: self.catalog.workshop().settings().seed,
            membership_queries: 0,
            equivalence_queries: 0,
            verified,
        };
        Ok(Ok(Conjecture {
            machine,
            provenance,
            from_index,
            uniqueness,
            letters,
            doubt,
            sentences,
            terms: 0,
            unneeded: None,
            notes,
        }))
    }

    /// Whether `script`, which `guess` passes, determines it.
    fn weigh(&self, script: &Script, guess: &Machine, first: &BigUint) -> Result<Verdict, Error> {
        if !script.speaks_of_guess() {
            return Ok(Verdict::Doubted(Doubt::Unrelated));
        }
        match induction::decide(self, script, guess, first)? {
            Finding::Unique(from) => Ok(Verdict::Pinned { from, uniqueness: Uniqueness::Established }),
            Finding::Open(doubt) => Ok(Verdict::Doubted(doubt)),
            Finding::Unsettled(indices) => impostor::search(self, script, guess, first, &indices),
        }
    }
}

/// Two threads race to determinize, and the loser's work depends on the clock. What is decided within
/// allowances of work therefore runs on one thread, however many the caller has.
fn on_one_thread<T: Send>(job: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_BYTES).build();
    pool.map_err(|error| Error::undecided(format!("no thread could be started: {error}")))?.install(job)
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
