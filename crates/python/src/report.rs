//! Results and failures, as Python gets them.

use crate::stored::Stored;
use pellucid::{Cause, Failure, Hint, Limit, Outcome, Rational, Shown};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde::Serialize;
use std::any::Any;
use std::fmt::Display;

const ERRORS: &str = "pellucid._errors";

/// The outcome of a job.
#[pyclass(frozen, module = "pellucid._native")]
pub struct Report {
    /// What the command prints.
    #[pyo3(get)]
    text: String,
    /// What it prints with `--json`.
    #[pyo3(get)]
    json: String,
    /// The machines that the job made.
    #[pyo3(get)]
    machines: Vec<Stored>,
    failure: Option<Failure>,
}

impl Report {
    pub fn new<T: Display + Serialize>(outcome: Outcome<T>) -> Self {
        Report::with_machines(outcome, |_| [])
    }

    pub fn with_machines<T: Display + Serialize, M: IntoIterator<Item = Shown>>(
        outcome: Outcome<T>,
        machines: impl FnOnce(T) -> M,
    ) -> Self {
        let (text, json) = (outcome.to_string(), serde_json::to_string(&outcome).unwrap_or_default());
        let machines = machines(outcome.value).into_iter().map(Stored::from).collect();
        Report { text, json, machines, failure: outcome.failure }
    }
}

#[pymethods]
impl Report {
    /// Why the result is less than was asked for, as an exception that has not been raised.
    fn failure<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.failure.as_ref().map(|failure| exception(py, failure)).transpose()
    }
}

pub fn exception<'py>(py: Python<'py>, failure: &Failure) -> PyResult<Bound<'py, PyAny>> {
    let (class, limit) = match failure.cause() {
        Cause::BadInput => ("BadInput", None),
        Cause::Refuted => ("Refuted", None),
        Cause::Limit(Limit::Time) => ("Undecided", Some("timeout")),
        Cause::Limit(Limit::Memory) => ("Undecided", Some("max_memory")),
        Cause::Undecided | Cause::Limit(_) => ("Undecided", None),
    };
    let hints = failure.hints().iter().filter_map(|hint| match hint {
        Hint::CheckTerms => Some("check_terms"),
        Hint::LearnFunction => Some("learn_function"),
        Hint::LearnRegular { .. } => Some("learn_regular"),
        _ => None,
    });
    let (errors, rows) = (py.import(ERRORS)?, failure.explanation().iter().map(|row| format!("\n  {row}")));
    let message = failure.to_string() + &String::from_iter(rows);
    errors.call_method1("from_library", (errors.getattr(class)?, message, limit, Vec::from_iter(hints)))
}

pub fn internal_error(py: Python<'_>, panic: &(dyn Any + Send)) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    let message = format!("a bug in Pellucid: {}", text.unwrap_or("a panic"));
    let error = py.import(ERRORS).and_then(|errors| errors.call_method1("InternalError", (message,)));
    error.map_or_else(|other| other, PyErr::from_value)
}

/// An `int`, or else a `Fraction`.
pub fn exact(py: Python<'_>, value: Rational) -> PyResult<Bound<'_, PyAny>> {
    if value.is_integer() { value.to_integer().into_bound_py_any(py) } else { value.into_bound_py_any(py) }
}

/// Reads a number that JSON gives as text. Python's own `int` refuses one of over 4,300 digits.
#[pyfunction]
pub fn number<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    exact(py, text.parse().map_err(|_| PyValueError::new_err(format!("{text} is not a number")))?)
}
