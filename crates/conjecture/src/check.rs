//! Putting a hypothesis to the user's script: first its sentences, and then whether they determine it.

use crate::domain::{Domain, shell};
use crate::script::{Objection, Script};
use crate::verdict::{self, Doubt, Uniqueness, Verdict};
use crate::{Conjecture, Evidence, Problem, Subject, induction};
use pellucid_automata::Machine;
use pellucid_automata::format::json::Provenance;
use pellucid_logic::{Cause, Error, on_one_thread};

/// A conjecture that has passed its tests, and of which every sentence of the script is true.
///
/// Whether another sequence passes the script too may take far longer to decide. So a caller can keep what
/// is known so far before it asks for [`weighed`](Self::weighed).
pub struct Guess<'a> {
    problem: Problem<'a>,
    pub(crate) conjecture: Conjecture,
    /// The script, until it has been weighed.
    pub(crate) script: Option<Script>,
    /// A note on a smaller machine that all but fits. A proof makes it needless.
    pub(crate) slip: Option<String>,
}

impl<'a> Problem<'a> {
    /// Runs the script, if there is one, on a machine that has a value at each point of `domain`.
    /// The conjecture's counts are left for the caller.
    pub(crate) fn judged(
        &self,
        machine: Machine,
        domain: &Domain,
    ) -> Result<Result<Guess<'a>, Objection>, Error> {
        let script = self.check.as_ref().map(|source| Script::run(self, source, &machine)).transpose()?;
        if let Some(objection) = script.as_ref().and_then(Script::objection) {
            return Ok(Err(Objection { subject: script.map(|script| (script, machine)), ..objection }));
        }
        let provenance = Provenance {
            target: format!("{} --base {}", self.subject, self.index.base.name()),
            algorithm: String::new(),
            seed: self.catalog.workshop().settings().seed,
            membership_queries: 0,
            equivalence_queries: 0,
            verified: false,
        };
        let conjecture = Conjecture {
            machine,
            provenance,
            evidence: Evidence::default(),
            reach: None,
            from_index: shell(&domain.first).clone(),
            domain: domain.clone(),
            uniqueness: None,
            letters: Vec::new(),
            assumed: Vec::new(),
            doubt: None,
            sentences: script.as_ref().map(Script::sentences).unwrap_or_default(),
            terms: 0,
            unneeded: None,
            notes: script.as_ref().map(Script::warnings).unwrap_or_default(),
        };
        Ok(Ok(Guess { problem: self.clone(), conjecture, script, slip: None }))
    }
}

impl Guess<'_> {
    /// What is known so far.
    pub fn conjecture(&self) -> &Conjecture {
        &self.conjecture
    }

    /// The conjecture, proved if the script is shown to determine it. A limit that is reached on the way
    /// leaves it conjectured, with [`Doubt::Stopped`].
    pub fn weighed(mut self) -> Conjecture {
        self.weigh();
        self.conjecture.notes.extend(self.slip.filter(|_| !self.conjecture.provenance.verified));
        self.conjecture
    }

    pub(crate) fn weigh(&mut self) {
        let Some(script) = self.script.take() else { return };
        let (problem, conjecture) = (&self.problem, &mut self.conjecture);
        // The messages of errors speak of predicates that the user did not write.
        if let Err(error) = on_one_thread(|| prove(problem, &script, conjecture)) {
            conjecture.doubt = Some(match error.cause {
                Cause::Limit(limit) => Doubt::Stopped(limit),
                _ => Doubt::TooLarge,
            });
        }
    }

    /// Records how the machine was found.
    pub(crate) fn found_by(mut self, algorithm: &str, queries: u64, rounds: u64, evidence: Evidence) -> Self {
        let provenance = &mut self.conjecture.provenance;
        provenance.algorithm = algorithm.into();
        provenance.membership_queries = queries;
        provenance.equivalence_queries = rounds;
        self.conjecture.evidence = evidence;
        self
    }
}

/// Makes `conjecture` proved if `script` determines it, and otherwise gives it the doubt.
fn prove(problem: &Problem<'_>, script: &Script, conjecture: &mut Conjecture) -> Result<(), Error> {
    let (guess, domain) = (&conjecture.machine, &conjecture.domain);
    let first = shell(&domain.first);
    let verdict = if !script.speaks_of_guess() {
        Verdict::Doubted(Doubt::Unrelated)
    } else if problem.arity > 1 || problem.subject == Subject::Relation || problem.has_negative_values() {
        induction::tuples::decide(problem, script, guess, domain)?
    } else {
        induction::decide(problem, script, guess, first)?
    };
    match verdict {
        Verdict::Doubted(doubt) => conjecture.doubt = Some(doubt),
        Verdict::Unique { from } => {
            let letters = script.alphabet(guess);
            let needs_letters = script.passes_with_new_letter(problem.catalog, guess)?;
            conjecture.notes.extend(verdict::caveats(first, &from, needs_letters.then_some(&letters)));
            conjecture.assumed.extend(script.given_in_use().cloned());
            (conjecture.from_index, conjecture.letters) = (from, letters);
            conjecture.uniqueness = Some(Uniqueness::Established);
            conjecture.provenance.verified = true;
            conjecture.evidence = std::mem::take(&mut conjecture.evidence).proved();
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::{Doubt, Notation, Problem, Strength, Subject};
    use pellucid_automata::Limit;
    use pellucid_oracle_external::Table;
    use pellucid_pipeline::{Catalog, Settings, Workshop};
    use pellucid_prover::Source;

    #[test]
    fn a_limit_after_the_sentences_leaves_a_conjecture() {
        let catalog = Catalog::new(Workshop::new(Settings::default()), None).unwrap();
        let mut problem =
            Problem::new(&catalog, Subject::Sequence, Notation::named(&catalog, "2", None).unwrap());
        problem.check = Some(Source::new("check", r#"eval rule "guess[0]=@0 & An guess[n+1]=1-guess[n]";"#));
        let table = Table::new(1, (0..200u32).map(|n| (vec![n.into()], (n % 2).into())));
        assert!(problem.learn_from_table(&table).unwrap().provenance.verified);

        let guess = problem.guess_from_table(&table).unwrap();
        catalog.workshop().budget().stop(Limit::Time);
        let conjecture = guess.weighed();
        assert_eq!((conjecture.provenance.verified, conjecture.evidence.strength), (false, Strength::Strong));
        assert_eq!(
            (conjecture.sentences, conjecture.doubt),
            (vec!["rule".into()], Some(Doubt::Stopped(Limit::Time)))
        );
    }
}
