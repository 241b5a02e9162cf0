//! `audit` on a model.

use super::suite::{EXTRA_STATES, guarantee};
use super::{Model, ModelSubject};
use crate::running::Job;
use crate::{Event, Failure, Outcome, Pellucid, System};
use pellucid_core::{Error, counted};
use pellucid_model::{Deviation, Program, RunPattern, Suite, TraceSet, deviations, quoted, spell};
use serde::Serialize;
use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

/// What a model is held to.
///
/// ```
/// use pellucid::{ModelCheck, ModelSource, Pellucid};
///
/// let model = Pellucid::new().learn_model(ModelSource::Regex("ab".into()), &Default::default())?.value.model;
/// let audit = Pellucid::new().audit_model(&model, &ModelCheck::Never("a/true".into()))?;
/// assert!(audit.word.is_none());
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ModelCheck {
    /// A program, which is given the tests of [`model_tests`](Pellucid::model_tests).
    Command {
        /// What the shell runs.
        command: String,
        /// The states that it may have beyond the model's, 1 by default.
        extra_states: Option<usize>,
        /// How long each reply is awaited, ten seconds by default.
        reply_timeout: Option<Duration>,
        /// How many copies run at once, 1 by default.
        jobs: Option<usize>,
    },
    /// A file of recorded runs.
    Traces(PathBuf),
    /// The text of such a file.
    TraceText(String),
    /// A pattern over steps `INPUT/OUTPUT` that no run may match, such as `logout (!login)* read/ok`.
    Never(String),
}

/// The result of [`audit_model`](Pellucid::audit_model).
///
/// ```
/// use pellucid::{ModelCheck, ModelSource, Pellucid};
///
/// let model = Pellucid::new().learn_model(ModelSource::Regex("ab".into()), &Default::default())?.value.model;
/// let audit = Pellucid::new().audit_model(&model, &ModelCheck::Never("*/true".into()))?;
/// assert_eq!(audit.to_string(), "shortest run that matches: a/false b/true\n");
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct ModelAudit {
    /// The inputs of a run on which the model fails, if one was found.
    pub word: Option<Vec<String>>,
    /// The model's outputs on it.
    pub outputs: Vec<String>,
    /// What the program or the trace has in place of the last of those.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observed: Option<String>,
    /// The line of that trace.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// The number of traces, or of tests in the suite.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tests: Option<usize>,
    #[serde(skip)]
    text: String,
}

impl fmt::Display for ModelAudit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.text)
    }
}

impl Pellucid {
    /// Holds a model to a program, to traces or to a pattern. A run on which it fails is a failure beside the result.
    ///
    /// ```
    /// use pellucid::{ModelCheck, ModelSource, Pellucid};
    ///
    /// let model = Pellucid::new().learn_model(ModelSource::Regex("ab".into()), &Default::default())?.value.model;
    /// # let folder = tempfile::tempdir()?;
    /// let traces = folder.path().join("words.txt");
    /// std::fs::write(&traces, "+ a b\n+ b a\n")?;
    /// assert_eq!(Pellucid::new().audit_model(&model, &ModelCheck::Traces(traces))?.line, Some(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn audit_model(
        &self,
        subject: impl Into<ModelSubject>,
        check: &ModelCheck,
    ) -> Result<Outcome<ModelAudit>, Failure> {
        let subject = subject.into();
        self.run(|job| {
            let auditor = Auditor::new(job, &subject)?;
            Ok(job.found(match check {
                ModelCheck::Command { command, extra_states, reply_timeout, jobs } => {
                    let mut program = Program::new(command, auditor.model.inputs().to_vec());
                    (program.kind, program.patience) =
                        (auditor.model.kind(), reply_timeout.unwrap_or(program.patience));
                    program.jobs = jobs.unwrap_or(program.jobs);
                    auditor.test("the program", *extra_states, |suite, progress| {
                        suite.run(&program, job.budget(), progress)
                    })?
                }
                ModelCheck::Traces(path) => {
                    job.charge_for(path)?;
                    auditor.traces(&pellucid_model_files::read_text(path)?, path.display())?
                }
                ModelCheck::TraceText(text) => auditor.traces(text, "the traces")?,
                ModelCheck::Never(pattern) => auditor.never(pattern)?,
            }))
        })
    }

    /// Gives the tests of [`model_tests`](Self::model_tests) to a system in Rust. As in
    /// [`learn_system`](Self::learn_system), that is reset and stepped on the calling thread.
    pub fn audit_system(
        &self,
        subject: impl Into<ModelSubject>,
        mut system: impl System<Symbol = String, Output = String> + Send,
        extra_states: Option<usize>,
    ) -> Result<Outcome<ModelAudit>, Failure> {
        let subject = subject.into();
        self.on_calling_thread().run(|job| {
            let auditor = Auditor::new(job, &subject)?;
            let (kind, budget) = (auditor.model.kind(), job.budget());
            let audit = auditor.test("the system", extra_states, |suite, progress| {
                suite.run_on(&mut system, kind, budget, progress)
            });
            Ok(job.found(audit?))
        })
    }
}

struct Auditor<'a> {
    job: &'a Job,
    model: Model,
    name: String,
}

impl<'a> Auditor<'a> {
    fn new(job: &'a Job, subject: &ModelSubject) -> Result<Self, Error> {
        Ok(Auditor { job, model: subject.open_model(job)?, name: subject.to_string() })
    }

    /// `run` gives a suite to `rival`, and tells how many tests have passed.
    fn test(
        &self,
        rival: &str,
        extra_states: Option<usize>,
        run: impl FnOnce(&Suite, &mut dyn FnMut(usize)) -> Result<(Option<Deviation>, Vec<String>), Error>,
    ) -> Result<ModelAudit, Error> {
        let suite = Suite::new(&self.model.machine, extra_states.unwrap_or(EXTRA_STATES))?;
        let tests = counted(suite.count(), "test", "tests");
        let mut progress = |passed: usize| self.job.status(&format!("passed {passed} of {tests}"));
        let (deviation, notes) = run(&suite, &mut progress)?;
        notes.iter().for_each(|note| self.job.note(note));
        let audit = match deviation {
            Some(deviation) => self.deviating(deviation, rival)?,
            None => passed(format!("{rival} passed {tests}, so it is {}", guarantee(&suite))),
        };
        Ok(ModelAudit { tests: Some(suite.count()), ..audit })
    }

    fn traces(&self, text: &str, source: impl fmt::Display) -> Result<ModelAudit, Error> {
        let traces =
            TraceSet::parse(text, Some(self.model.kind()), Some(self.model.inputs())).map_err(|error| {
                error.within(format!("{source}, read with the --kind and --inputs of {}", self.name))
            })?;
        let (wrong, all) =
            (deviations(&self.model.machine, &traces)?, counted(traces.count(), "trace", "traces"));
        let others = format!("{} of {all}", wrong.len());
        let audit = match wrong.into_iter().min_by_key(|deviation| deviation.word.len()) {
            Some(deviation) => self.deviating(deviation, &others)?,
            None => passed(format!("{} agrees with {all}", self.name)),
        };
        Ok(ModelAudit { tests: Some(traces.count()), ..audit })
    }

    fn deviating(&self, deviation: Deviation, rival: &str) -> Result<ModelAudit, Error> {
        let Deviation { word, observed, predicted, line, .. } = deviation;
        self.job.fall_short(Error::refuted(format!("{} disagrees with {rival}", self.name)));
        let source = line.map_or(rival.into(), |line| format!("line {line}"));
        let text = format!(
            "after {} the model says {}, and {source} says {}",
            spell(&word),
            quoted(&predicted),
            quoted(&observed)
        );
        let outputs = self.model.answers(&word)?;
        Ok(ModelAudit { word: Some(word), outputs, observed: Some(observed), line, tests: None, text })
    }

    fn never(&self, text: &str) -> Result<ModelAudit, Error> {
        let pattern =
            RunPattern::parse(text, &self.model.machine).map_err(|error| error.within("--never"))?;
        pattern.warnings().iter().for_each(|warning| self.job.tell(Event::Warning(warning)));
        let Some(word) = pattern.shortest_run(self.job.budget())? else {
            return Ok(passed(format!("no run of {} matches {text}", self.name)));
        };
        if word.is_empty() {
            return Err(Error::bad_input("--never: the pattern needs no step, so every run matches it"));
        }
        self.job.fall_short(Error::refuted(format!("a run of {} matches {text}", self.name)));
        let outputs = self.model.answers(&word)?;
        let steps =
            word.iter().zip(&outputs).map(|(input, output)| format!("{}/{}", quoted(input), quoted(output)));
        let text = format!("shortest run that matches: {}", Vec::from_iter(steps).join(" "));
        Ok(ModelAudit { word: Some(word), outputs, text, ..ModelAudit::default() })
    }
}

fn passed(text: String) -> ModelAudit {
    ModelAudit { text, ..ModelAudit::default() }
}
