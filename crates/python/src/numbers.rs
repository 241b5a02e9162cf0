//! The jobs on numbers.

use crate::arguments::{LearnerArguments, OracleArguments, SubjectArguments, Text, given, order, role};
use crate::relay::{Call, Relay, run};
use crate::report::{Report, exact, exception};
use crate::stored::Stored;
use pellucid::{
    AuditOptions, BigUint, DefineOptions, Defined, GuessOptions, Pellucid, RegularOptions, Role, ShowOptions,
    Shown, TermsOptions,
};
use pyo3::prelude::*;
use std::path::PathBuf;

#[pyfunction]
pub fn define(
    call: &Call<'_>,
    text: Text,
    base: Option<String>,
    digit_order: Option<&str>,
    learner: LearnerArguments,
) -> PyResult<Report> {
    let all =
        |defined: Defined| Vec::from_iter(defined.names().filter_map(|name| defined.named(name)).cloned());
    run(call, |pellucid| {
        let mut options = DefineOptions::default();
        (options.base, options.order, options.learner) = (base, order(digit_order)?, learner.options()?);
        Ok(Report::with_machines(pellucid.define(text, &options)?, all))
    })
}

#[pyfunction]
pub fn learn(call: &Call<'_>, subject: SubjectArguments, learner: LearnerArguments) -> PyResult<Report> {
    run(call, |pellucid| {
        let learned = pellucid.learn(subject.subject()?, &learner.options()?)?;
        Ok(Report::with_machines(learned, |learned| [Shown::Machine(learned.machine)]))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct GuessArguments {
    kind: String,
    base: Option<String>,
    order: Option<String>,
    value_base: Option<String>,
    check: Option<Text>,
    given: Vec<(String, Stored)>,
}

#[pyfunction]
pub fn guess(
    call: &Call<'_>,
    oracle: OracleArguments,
    arguments: GuessArguments,
    learner: LearnerArguments,
) -> PyResult<Report> {
    let relay = Relay::new(call)?;
    let oracle = oracle.oracle(&relay);
    relay.run(call, |pellucid| {
        let mut options = GuessOptions::default();
        (options.base, options.order) = (arguments.base, order(arguments.order.as_deref())?);
        (options.value_base, options.check) = (arguments.value_base, arguments.check.map(Into::into));
        (options.given, options.learner) = (given(&arguments.given)?, learner.options()?);
        let learn = match role(Some(&arguments.kind))? {
            Some(Role::Function) => Pellucid::learn_function,
            Some(Role::Relation) => Pellucid::learn_relation,
            _ => Pellucid::learn_sequence,
        };
        Ok(Report::with_machines(learn(pellucid, oracle, &options)?, |guess| [Shown::Machine(guess.machine)]))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct RegularArguments {
    base: Option<String>,
    order: Option<String>,
    count: Option<String>,
    count_by: Vec<String>,
    given: Vec<(String, Stored)>,
    max_rank: Option<usize>,
}

#[pyfunction]
pub fn learn_regular(
    call: &Call<'_>,
    oracle: OracleArguments,
    arguments: RegularArguments,
) -> PyResult<Report> {
    let relay = Relay::new(call)?;
    let oracle = oracle.oracle(&relay);
    relay.run(call, |pellucid| {
        let mut options = RegularOptions::default();
        (options.base, options.order) = (arguments.base, order(arguments.order.as_deref())?);
        (options.count, options.count_by) = (arguments.count, arguments.count_by);
        (options.given, options.max_rank) = (given(&arguments.given)?, arguments.max_rank);
        Ok(Report::with_machines(pellucid.learn_regular(oracle, &options)?, |regular| {
            [Shown::Linear(regular.linear)]
        }))
    })
}

#[pyfunction]
pub fn show(
    call: &Call<'_>,
    subject: SubjectArguments,
    kind: Option<&str>,
    out: Option<PathBuf>,
) -> PyResult<Stored> {
    run(call, |pellucid| {
        let mut options = ShowOptions::default();
        (options.role, options.out) = (role(kind)?, out);
        Ok(pellucid.show(subject.subject()?, &options)?.value.into())
    })
}

type Row<'py> = Vec<Bound<'py, PyAny>>;

/// The rows, whether each ends in a value, and the failure that cut them short.
#[pyfunction]
pub fn terms<'py>(
    call: &Call<'py>,
    subject: SubjectArguments,
    kind: Option<&str>,
    start: BigUint,
    count: u64,
) -> PyResult<(Vec<Row<'py>>, bool, Option<Bound<'py, PyAny>>)> {
    let outcome = run(call, |pellucid| {
        let mut options = TermsOptions::default();
        (options.role, options.from, options.count) = (role(kind)?, start, count);
        pellucid.terms(subject.subject()?, &options)
    })?;
    let py = call.py();
    let failure = outcome.failure.map(|failure| exception(py, &failure)).transpose()?;
    let rows =
        outcome.value.terms.into_iter().map(|row| row.into_iter().map(|entry| exact(py, entry)).collect());
    Ok((rows.collect::<PyResult<_>>()?, outcome.value.has_values, failure))
}

#[pyfunction]
pub fn verify(call: &Call<'_>, subject: SubjectArguments, emit_walnut: Option<PathBuf>) -> PyResult<Report> {
    run(call, |pellucid| pellucid.verify(subject.subject()?, emit_walnut.as_deref()).map(Report::new))
}

#[pyfunction]
pub fn audit(
    call: &Call<'_>,
    subject: SubjectArguments,
    up_to: Option<u64>,
    samples: Option<usize>,
) -> PyResult<Report> {
    let mut options = AuditOptions::default();
    (options.up_to, options.samples) = (up_to, samples.unwrap_or(options.samples));
    run(call, |pellucid| pellucid.audit(subject.subject()?, &options).map(Report::new))
}

#[pyfunction]
pub fn audit_terms(
    call: &Call<'_>,
    subject: SubjectArguments,
    oracle: OracleArguments,
    kind: Option<&str>,
) -> PyResult<Report> {
    let relay = Relay::new(call)?;
    let oracle = oracle.oracle(&relay);
    relay.run(call, |pellucid| pellucid.audit_terms(subject.subject()?, oracle, role(kind)?).map(Report::new))
}

#[pyfunction]
pub fn compare_machines(
    call: &Call<'_>,
    first: SubjectArguments,
    second: SubjectArguments,
) -> PyResult<Report> {
    run(call, |pellucid| pellucid.compare_machines(first.subject()?, second.subject()?).map(Report::new))
}

#[pyfunction]
pub fn exponent(call: &Call<'_>, subject: SubjectArguments, direct: bool) -> PyResult<Report> {
    run(call, |pellucid| pellucid.exponent(subject.subject()?, direct).map(Report::new))
}

#[pyfunction]
pub fn search(call: &Call<'_>, letters: usize, below: (u64, u64), max_length: usize) -> PyResult<Report> {
    run(call, |pellucid| pellucid.search(letters, below, max_length).map(Report::new))
}

#[pyfunction]
pub fn threshold(call: &Call<'_>, letters: usize, report: Option<PathBuf>) -> PyResult<Report> {
    run(call, |pellucid| pellucid.threshold(letters, report.as_deref()).map(Report::new))
}

#[pyfunction]
pub fn reproduce(call: &Call<'_>, extended: bool, report: Option<PathBuf>) -> PyResult<Report> {
    run(call, |pellucid| pellucid.reproduce(extended, report.as_deref()).map(Report::new))
}
