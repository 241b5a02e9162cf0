//! The jobs on models.

use crate::arguments::{Text, chosen, parsed, time_limit};
use crate::callbacks::{Driver, drive};
use crate::relay::{Call, run, run_briefly};
use crate::report::Report;
use crate::stored::Stored;
use pellucid::{
    Equivalence, Failure, LearnedModel, Merging, ModelCheck, ModelOptions, ModelSource, ModelSubject,
    Outcome, Shown, Testing,
};
use pyo3::prelude::*;
use std::path::PathBuf;

/// A dictionary with one of these keys.
#[derive(FromPyObject)]
pub enum Source {
    #[pyo3(from_item_all)]
    System { driver: Driver },
    #[pyo3(from_item_all)]
    Command { command: String },
    #[pyo3(from_item_all)]
    Regex { regex: String },
    #[pyo3(from_item_all)]
    File { file: PathBuf },
    #[pyo3(from_item_all)]
    Model { model: Stored },
    #[pyo3(from_item_all)]
    Traces { traces: Text },
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ModelArguments {
    name: Option<String>,
    inputs: Option<Vec<String>>,
    kind: Option<String>,
    algorithm: Option<String>,
    equivalence: Option<String>,
    /// The tests, or for `wp` the extra states.
    amount: Option<usize>,
    try_file: Option<PathBuf>,
    try_words: Vec<Vec<String>>,
    max_queries: Option<u64>,
    max_states: Option<usize>,
    cache: Option<PathBuf>,
    reply_timeout: Option<f64>,
    jobs: Option<usize>,
    trace: bool,
}

impl ModelArguments {
    fn options(self, is_passive: bool) -> Result<ModelOptions, Failure> {
        let (mut options, algorithm, amount) =
            (ModelOptions::default(), self.algorithm.as_deref(), self.amount);
        if is_passive {
            options.merging =
                chosen("algorithm", algorithm, &[("rpni", Merging::Rpni), ("edsm", Merging::Edsm)])?;
        } else {
            options.algorithm = parsed(algorithm)?;
        }
        let oracles = [
            ("exact", Equivalence::Exact),
            ("focused", Equivalence::Tests(Testing::Focused(amount))),
            ("wp", Equivalence::Tests(Testing::Wp(amount))),
            ("random-wp", Equivalence::Tests(Testing::RandomWp(amount))),
            ("random-walk", Equivalence::Tests(Testing::RandomWalk(amount))),
        ];
        options.equivalence = chosen("equivalence", self.equivalence.as_deref(), &oracles)?;
        (options.inputs, options.kind) = (self.inputs, parsed(self.kind.as_deref())?);
        (options.max_queries, options.max_states) = (self.max_queries, self.max_states);
        (options.try_file, options.cache, options.trace) = (self.try_file, self.cache, self.trace);
        (options.reply_timeout, options.jobs) = (time_limit(self.reply_timeout), self.jobs);
        (options.name, options.try_words) = (self.name, self.try_words);
        Ok(options)
    }
}

#[pyfunction]
pub fn learn_model(call: &Call<'_>, source: Source, arguments: ModelArguments) -> PyResult<Report> {
    let options = run_briefly(call.py(), || arguments.options(matches!(source, Source::Traces { .. })))?;
    let report = |learned: Outcome<LearnedModel>| {
        Report::with_machines(learned, |learned| [Shown::Model(learned.model)])
    };
    let source = match source {
        Source::System { driver } => {
            return drive(call, driver, |pellucid, system| {
                pellucid.learn_system(system, &options).map(report)
            });
        }
        Source::Command { command } => ModelSource::Command(command),
        Source::Regex { regex } => ModelSource::Regex(regex),
        Source::File { file } => ModelSource::Dot(file),
        Source::Model { model } => {
            ModelSource::Model(run_briefly(call.py(), || model.model())?.clone().into())
        }
        Source::Traces { traces: Text::File(path) } => ModelSource::Traces(path),
        Source::Traces { traces: Text::Given(text) } => ModelSource::TraceText(text),
    };
    run(call, |pellucid| pellucid.learn_model(source, &options).map(report))
}

#[pyfunction]
pub fn open_model(
    call: &Call<'_>,
    path: PathBuf,
    kind: Option<&str>,
    start: Option<String>,
    complete: Option<&str>,
) -> PyResult<Stored> {
    run(call, |pellucid| {
        let mut subject = ModelSubject::from(path.as_path());
        subject.kind = parsed(kind)?;
        (subject.assumptions.start, subject.assumptions.completion) = (start, parsed(complete)?);
        Ok(Shown::Model(pellucid.open_model(subject, None)?.value).into())
    })
}

#[pyfunction]
pub fn compare_models(
    call: &Call<'_>,
    first: Stored,
    second: Stored,
    inputs: Option<Vec<String>>,
) -> PyResult<Report> {
    run(call, |pellucid| {
        pellucid.compare(first.model()?, second.model()?, inputs.as_deref()).map(Report::new)
    })
}

/// A dictionary with the keys of one of these.
#[derive(FromPyObject)]
pub enum Check {
    #[pyo3(from_item_all)]
    System { driver: Driver, extra_states: Option<usize> },
    #[pyo3(from_item_all)]
    Command { command: String, extra_states: Option<usize>, reply_timeout: Option<f64>, jobs: Option<usize> },
    #[pyo3(from_item_all)]
    Traces { traces: Text },
    #[pyo3(from_item_all)]
    Never { never: String },
}

#[pyfunction]
pub fn audit_model(call: &Call<'_>, model: Stored, check: Check) -> PyResult<Report> {
    let check = match check {
        Check::System { driver, extra_states } => {
            return drive(call, driver, |pellucid, system| {
                pellucid.audit_system(model.model()?, system, extra_states).map(Report::new)
            });
        }
        Check::Command { command, extra_states, reply_timeout, jobs } => {
            ModelCheck::Command { command, extra_states, reply_timeout: time_limit(reply_timeout), jobs }
        }
        Check::Traces { traces: Text::File(path) } => ModelCheck::Traces(path),
        Check::Traces { traces: Text::Given(text) } => ModelCheck::TraceText(text),
        Check::Never { never } => ModelCheck::Never(never),
    };
    run(call, |pellucid| pellucid.audit_model(model.model()?, &check).map(Report::new))
}

#[pyfunction]
pub fn model_tests(
    call: &Call<'_>,
    model: Stored,
    extra_states: Option<usize>,
) -> PyResult<Vec<Vec<String>>> {
    run(call, |pellucid| Ok(pellucid.model_tests(model.model()?, extra_states)?.value.words))
}
