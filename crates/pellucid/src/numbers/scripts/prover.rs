//! A session, and `prove`.

use super::answer::Stopped;
use super::lines::Lines;
use super::{Answer, Answers, Given, Script};
use crate::numbers::context::Context;
use crate::numbers::definitions::script::definer;
use crate::running::Job;
use crate::{Event, Failure, Outcome, Pellucid, Subject};
use pellucid_core::{Cause, Error, Limit, counted};
use pellucid_logic::Engine;
use pellucid_pipeline::Catalog;
use pellucid_prover::{self as prover, Flow, Report, Session, Source, complete_length};
use std::io::Read;
use std::path::PathBuf;
use std::time::Duration;

/// The options of a [`Prover`].
///
/// ```
/// let mut options = pellucid::ProverOptions::default();
/// options.explain = true;
/// assert!(pellucid::Pellucid::new().prover(&options)?.eval("Ax Ey y>x")?.explanation.is_some());
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ProverOptions {
    /// The machines that the commands may name, besides those of the library.
    pub given: Vec<Given>,
    /// Names for the files of linear representations, for `equal` and `semigroup`.
    pub regular: Vec<(String, PathBuf)>,
    /// The folder into which each result is written, as Walnut writes it.
    pub out_dir: Option<PathBuf>,
    /// Whether each answer has the route, states and time of its subformulas, and so does a
    /// [failure](Failure::explanation) at a limit.
    pub explain: bool,
    /// Whether each count waits for its minimal rank, under the limits. Otherwise a rank that is not quick to find
    /// is left out of the text, and is found, outside the limits, if the answer is serialized.
    pub ranks: bool,
    /// Whether every fast route is turned off.
    pub plain: bool,
    /// Whether the commands after an error still run.
    pub keep_going: bool,
}

self_cell::self_cell!(
    pub(super) struct OwnedSession {
        owner: Catalog,
        #[covariant]
        dependent: Session,
    }
);

/// A session, which keeps its definitions from one script to the next. It owns its state, so it can be stored and
/// moved to another thread. The limits apply to each call by itself, and an error leaves it usable.
///
/// ```
/// let mut prover = pellucid::Pellucid::new().prover(&Default::default())?;
/// prover.run(r#"def even "Ek n=2*k";"#)?;
/// let elsewhere = std::thread::spawn(move || prover.eval("An $even(n) ^ $even(n+1)"));
/// assert_eq!(elsewhere.join().unwrap()?.truth, Some(true));
/// # Ok::<(), pellucid::Failure>(())
/// ```
pub struct Prover {
    pub(super) job: Job,
    pub(super) session: OwnedSession,
    explain: bool,
    keep_going: bool,
    /// The causes of the failures that it has gone past.
    failures: Vec<Cause>,
}

impl Pellucid {
    /// Starts a session.
    pub fn prover(&self, options: &ProverOptions) -> Result<Prover, Failure> {
        let prover = Prover::start(Job::start(self), options)?;
        prover.job.watchdog.set_running(false);
        Ok(prover)
    }

    /// Runs one script. A FALSE is an answer, not a failure.
    ///
    /// ```
    /// let answers = pellucid::Pellucid::new().prove(r#"eval half "An Ek n=2*k";"#, &Default::default())?;
    /// assert_eq!(answers.to_string(), "half: FALSE\n  counterexample: n = 1\n");
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn prove(
        &self,
        script: impl Into<Script>,
        options: &ProverOptions,
    ) -> Result<Outcome<Answers>, Failure> {
        let job = Job::start(self);
        let source = script.into().source(&job)?;
        let mut prover = Prover::start(job, options)?;
        let mut answers = Answers::default();
        prover.decide(&source, &mut answers)?;
        Ok(prover.finish(answers))
    }

    /// Runs commands as they arrive on `input`. Cancelling stops only the one that is running. Once `is_heard` says
    /// no, more input is not waited for, since it may never end.
    ///
    /// ```
    /// let input = "eval a \"Ax x=x\";\nquit;\neval b \"Ex x=x\";\n".as_bytes();
    /// assert_eq!(pellucid::Pellucid::new().prove_stream(input, &Default::default(), &|| true)?.results.len(), 1);
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn prove_stream(
        &self,
        input: impl Read,
        options: &ProverOptions,
        is_heard: &dyn Fn() -> bool,
    ) -> Result<Outcome<Answers>, Failure> {
        let mut prover = Prover::start(Job::start(self), options)?;
        let (mut lines, mut answers) = (Lines::new(input)?, Answers::default());
        loop {
            let line = lines.read()?;
            let is_open = |line: &String| {
                !line.contains([';', ':']) || complete_length(&lines.entry) < lines.entry.len()
            };
            if line.as_ref().is_some_and(is_open) {
                continue;
            }
            // An interruption that came while nothing ran has nothing to stop.
            if prover.job.budget().spend(0) == Err(Limit::Interrupted) {
                prover.job.budget().resume();
            }
            // Any other error ends the input as it ends a script, since later commands might use a stale definition.
            match prover.decide(&lines.take(), &mut answers) {
                Err(failure) if failure.cause() == Cause::Limit(Limit::Interrupted) => {
                    prover.job.note(&failure.to_string());
                    answers.explanation.extend(failure.explanation);
                }
                outcome => outcome?,
            }
            if line.is_none() || answers.has_quit || (lines.is_drained() && !is_heard()) {
                return Ok(prover.finish(answers));
            }
        }
    }
}

impl Prover {
    pub(super) fn start(job: Job, options: &ProverOptions) -> Result<Self, Failure> {
        let session = job.install(|| {
            let session =
                OwnedSession::try_new(job.catalog(job.workshop_settings(false), None)?, |catalog| {
                    let session =
                        Session::new(catalog).with_definer(definer()).writing_to(options.out_dir.clone());
                    let session = if options.plain { session.with_engine(Engine::plain()) } else { session };
                    let session = if options.ranks { session } else { session.deferring_ranks() };
                    let mut session = if options.explain { session } else { session.without_explanations() };
                    define(Context { job: &job, catalog }, &mut session, &options.given, &options.regular)
                        .map(|()| session)
                });
            Ok(session?)
        })?;
        job.found(Answers::default());
        Ok(Prover {
            job,
            session,
            explain: options.explain,
            keep_going: options.keep_going,
            failures: Vec::new(),
        })
    }

    /// Runs `work` with the clock started anew.
    fn timed<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<Outcome<T>, Failure> {
        self.job.watchdog.set_running(true);
        let outcome = work(self);
        self.job.watchdog.set_running(false);
        let remarks = self.finish(());
        outcome.map(|value| remarks.with(value))
    }

    /// Runs `work` on the session, as one call under the limits.
    pub(super) fn in_session<T: Send>(
        &mut self,
        work: impl FnOnce(Context<'_>, &mut Session<'_>) -> Result<T, Error> + Send,
    ) -> Result<Outcome<T>, Failure> {
        self.timed(|Prover { job, session, .. }| {
            job.install(|| {
                Ok(session.with_dependent_mut(|catalog, session| work(Context { job, catalog }, session))?)
            })
        })
    }

    /// Sets the time limit of each call from here on.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.job.watchdog.watch.time_limit = limit;
    }

    /// Lets go of its threads until the next call. It can then be used on both sides of a `fork`.
    pub fn release_threads(&mut self) {
        self.job.settings.release_threads();
    }

    /// Gives a machine a name.
    pub fn define(&mut self, given: Given) -> Result<Outcome<()>, Failure> {
        self.in_session(|context, session| define(context, session, &[given], &[]))
    }

    /// Runs a script.
    pub fn run(&mut self, script: impl Into<Script>) -> Result<Outcome<Answers>, Failure> {
        let (script, mut answers) = (script.into(), Answers::default());
        self.timed(|prover| prover.decide(&script.source(&prover.job)?, &mut answers).map(|()| answers))
    }

    /// Decides a sentence, or lists the first tuples of a predicate.
    pub fn eval(&mut self, predicate: &str) -> Result<Answer, Failure> {
        if predicate.contains('"') {
            return Err(Failure::bad_input("a predicate has no quotes"));
        }
        let last = self.run(format!("eval \"{predicate}\";").as_str())?.value.results.pop();
        last.unwrap_or_else(|| Err(Failure::bad_input("there is no predicate")))
    }

    pub(super) fn decide(&mut self, source: &Source, answers: &mut Answers) -> Result<(), Failure> {
        let Prover { job, session, explain, keep_going, failures } = self;
        let (job, results) = (&*job, &mut answers.results);
        let answered = |report: &Report| {
            let answer = Answer::new(report, *explain);
            answer.warnings.iter().for_each(|warning| job.tell(Event::Warning(warning)));
            job.tell(Event::Answered(&answer));
            job.status(&format!("deciding the command after {}", answer.name));
            Ok(answer)
        };
        let failed = |session: &Session<'_>, error: Error| {
            let explanation = session.take_stopped_explanation();
            if !explanation.is_empty() {
                job.found(Stopped { explanation: &explanation });
            }
            Failure { explanation, ..error.into() }
        };
        let mut run = |session: &mut Session<'_>| {
            if !*keep_going {
                let flow = session.run(source, &mut |report| {
                    results.push(answered(&report));
                    Ok(())
                });
                return flow.map_err(|error| failed(session, error));
            }
            Ok(session.run_past_errors(source, &mut |session, event| {
                match event {
                    prover::Event::Done { report, .. } => results.push(answered(report)),
                    prover::Event::Failed(error) => {
                        let failure = failed(session, error.clone());
                        job.tell(Event::Failed(&failure));
                        failures.push(error.cause);
                        results.push(Err(failure));
                        // The time is for all commands together, while the memory of one is free again for the next.
                        if error.cause == Cause::Limit(Limit::Time) {
                            return Flow::Quit;
                        }
                        job.budget().resume();
                    }
                    _ => {}
                }
                Flow::Continue
            }))
        };
        job.status("deciding");
        answers.has_quit =
            job.install(|| session.with_dependent_mut(|_, session| run(session)))? == Flow::Quit;
        Ok(())
    }

    /// `value`, with the first of the failures that were passed.
    pub(super) fn finish<T>(&mut self, value: T) -> Outcome<T> {
        let failures = std::mem::take(&mut self.failures);
        if let Some(&cause) = failures.first() {
            let message = format!("{} failed", counted(failures.len(), "command", "commands"));
            self.job.fall_short(Error { cause, message, span: None });
        }
        self.job.outcome(value)
    }
}

fn define(
    context: Context<'_>,
    session: &mut Session<'_>,
    given: &[Given],
    regular: &[(String, PathBuf)],
) -> Result<(), Error> {
    for (name, reading) in context.given(given)? {
        if given.iter().any(|each| each.assigns(&name)) {
            session.assign(&name, reading);
        } else {
            session.define_reading(&name, reading);
        }
    }
    for (name, path) in regular {
        let (subject, other) =
            (Subject::from(&**path), "this is not the .json file of a linear representation");
        let linear =
            context.linear(&subject).and_then(|linear| linear.ok_or_else(|| Error::bad_input(other)));
        let linear = linear.map_err(|error| error.within(format!("--regular {name}={subject}")))?;
        context.note_extent(&subject, &linear.record);
        session.define_partial_count(
            name,
            linear.representation.into(),
            linear.record.claim.unwrap_or_default(),
        );
    }
    Ok(())
}
