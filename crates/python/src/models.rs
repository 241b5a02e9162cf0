//! The jobs on models.

use crate::arguments::{chosen, parsed, time_limit};
use crate::callbacks::{Driver, PythonSystem};
use crate::relay::{Call, Relay, run, run_briefly};
use crate::report::Report;
use crate::stored::Stored;
use pellucid::{
    Equivalence, Failure, LearnedModel, Merging, ModelCheck, ModelOptions, ModelSource, ModelSubject,
    Outcome, Shown, Testing,
};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;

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
    Traces { traces: PathBuf },
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ModelArguments {
    inputs: Option<Vec<String>>,
    kind: Option<String>,
    algorithm: Option<String>,
    equivalence: Option<String>,
    /// The tests, or for `wp` the extra states.
    amount: Option<usize>,
    try_file: Option<PathBuf>,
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
            let relay = Arc::new(Relay::new(call)?);
            let system = PythonSystem::new(driver, relay.clone(), call);
            return relay.run_here(call, |pellucid| pellucid.learn_system(system, &options).map(report));
        }
        Source::Command { command } => ModelSource::Command(command),
        Source::Regex { regex } => ModelSource::Regex(regex),
        Source::File { file } => ModelSource::Dot(file),
        Source::Traces { traces } => ModelSource::Traces(traces),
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
    Command { command: String, extra_states: Option<usize>, reply_timeout: Option<f64> },
    #[pyo3(from_item_all)]
    Traces { traces: PathBuf },
    #[pyo3(from_item_all)]
    Never { never: String },
}

#[pyfunction]
pub fn audit_model(call: &Call<'_>, model: Stored, check: Check) -> PyResult<Report> {
    let check = match check {
        Check::Command { command, extra_states, reply_timeout } => {
            ModelCheck::Command { command, extra_states, reply_timeout: time_limit(reply_timeout) }
        }
        Check::Traces { traces } => ModelCheck::Traces(traces),
        Check::Never { never } => ModelCheck::Never(never),
    };
    run(call, |pellucid| pellucid.audit_model(model.model()?, &check).map(Report::new))
}

#[pyfunction]
pub fn model_tests(call: &Call<'_>, model: Stored, extra_states: Option<usize>) -> PyResult<Report> {
    run(call, |pellucid| pellucid.model_tests(model.model()?, extra_states).map(Report::new))
}
