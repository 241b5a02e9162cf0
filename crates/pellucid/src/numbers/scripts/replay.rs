//! `prove --emit-walnut`.

use super::prover::Prover;
use super::{Answers, Given, ProverOptions, Script};
use crate::numbers::context::Context;
use crate::running::Job;
use crate::{Failure, Outcome, Pellucid};
use pellucid_core::Error;
use pellucid_prover::Session;
use std::path::Path;

impl Pellucid {
    /// Runs a script as [`prove`](Self::prove) does, and makes `home` a Walnut home in which `load replay.txt;` repeats
    /// the proof. If a command fails, the home is written all the same, and says what it lacks.
    ///
    /// ```
    /// let home = tempfile::tempdir()?;
    /// let script = r#"define T "0->01, 1->10"; def same "At t<n => T[i+t]=T[j+t]";"#;
    /// pellucid::Pellucid::new().prove_for_walnut(script, &Default::default(), home.path())?;
    /// let replay = std::fs::read_to_string(home.path().join("Command Files/replay.txt"))?;
    /// assert!(replay.contains(r#"def same "?msd_2 $replay_range1(i,j,n)";"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prove_for_walnut(
        &self,
        script: impl Into<Script>,
        options: &ProverOptions,
        home: &Path,
    ) -> Result<Outcome<Answers>, Failure> {
        let library = self.library.as_deref().and_then(|library| library.canonicalize().ok());
        if library.is_some() && library == home.canonicalize().ok() {
            let message =
                format!("{} is the library, which is only read; give another folder", home.display());
            return Err(Failure::bad_input(message));
        }
        let job = Job::start(self);
        let source = script.into().source(&job)?;
        let mut prover = Prover::start(job, options)?;
        let Prover { job, session, .. } = &mut prover;
        job.install(|| {
            Ok(session.with_dependent_mut(|catalog, session| {
                begin(Context { job, catalog }, session, &options.given)
            })?)
        })?;

        let mut answers = Answers::default();
        let decided = prover.decide(&source, &mut answers);
        let failures =
            answers.results.iter().filter_map(|result| result.as_ref().err()).chain(decided.as_ref().err());
        let errors = Vec::from_iter(failures.map(|failure| failure.error.clone()));
        let written = prover.job.write(&prover.session.borrow_dependent().replay(home, &errors));
        decided.and(written.map_err(Failure::from))?;
        Ok(prover.finish(answers))
    }
}

/// Starts the replay, with the machines that the script is given.
fn begin(context: Context<'_>, session: &mut Session<'_>, given: &[Given]) -> Result<(), Error> {
    session.keep_replay();
    for (name, reading) in context.given(given)? {
        let mut proofs =
            given.iter().filter_map(|own| own.walnut_proof(&name, &reading, context).transpose());
        session.replay_given(&name, &reading, proofs.next().transpose()?.as_ref())?;
    }
    Ok(())
}
