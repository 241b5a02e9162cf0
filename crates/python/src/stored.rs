//! A machine, a linear representation or a model that Python holds.

use crate::arguments::{ROLES, role};
use crate::relay::{Call, run, run_briefly};
use crate::report::exact;
use pellucid::{BigInt, BigUint, Failure, Finding, Linear, Machine, Model, Rational, Role, Shown, Subject};
use pyo3::prelude::*;
use std::sync::Arc;

/// A value at an index of more bits is found without the interpreter's lock.
const QUICK_BITS: u64 = 4096;

type Rows = Vec<Vec<Rational>>;
type Matrices = (Vec<Rational>, Vec<(Vec<u32>, Rows)>, Vec<Rational>);

#[derive(Clone)]
#[pyclass(frozen, from_py_object, module = "pellucid._native")]
pub struct Stored(pub Arc<Shown>);

impl From<Shown> for Stored {
    fn from(shown: Shown) -> Self {
        Stored(Arc::new(shown))
    }
}

fn name_of(role: Role) -> Option<&'static str> {
    ROLES.iter().find(|(_, own)| *own == role).map(|(name, _)| *name)
}

fn at<T: Send>(
    py: Python<'_>,
    indices: &[BigUint],
    value: impl FnOnce() -> Result<T, Failure> + Send,
) -> PyResult<T> {
    let is_quick = indices.iter().all(|index| index.bits() <= QUICK_BITS);
    run_briefly(py, || if is_quick { value() } else { py.detach(value) })
}

impl Stored {
    fn is_not(&self, wanted: &str) -> Failure {
        Failure::bad_input(format!("{} is not {wanted}", self.0.name()))
    }

    pub fn subject(&self) -> Result<Subject, Failure> {
        match &*self.0 {
            Shown::Machine(machine) => Ok(machine.into()),
            Shown::Linear(linear) => Ok(linear.into()),
            _ => Err(self.is_not("a machine over numbers")),
        }
    }

    fn machine(&self) -> Result<&Machine, Failure> {
        if let Shown::Machine(machine) = &*self.0 { Ok(machine) } else { Err(self.is_not("an automaton")) }
    }

    fn linear(&self) -> Result<&Linear, Failure> {
        if let Shown::Linear(linear) = &*self.0 {
            Ok(linear)
        } else {
            Err(self.is_not("a linear representation"))
        }
    }

    pub fn model(&self) -> Result<&Model, Failure> {
        if let Shown::Model(model) = &*self.0 { Ok(model) } else { Err(self.is_not("a model")) }
    }
}

#[pymethods]
impl Stored {
    #[staticmethod]
    fn restore(call: &Call<'_>, snapshot: &str) -> PyResult<Self> {
        run(call, |pellucid| Ok(pellucid.restore(snapshot)?.value.into()))
    }

    #[staticmethod]
    fn read_model(py: Python<'_>, name: &str, json: &str) -> PyResult<Self> {
        run_briefly(py, || Ok(Shown::Model(Model::from_json(name, json)?).into()))
    }

    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    /// A machine's role if that is known, `regular`, or `model`.
    #[getter]
    fn kind(&self) -> Option<&'static str> {
        match &*self.0 {
            Shown::Machine(machine) => name_of(machine.role()?),
            Shown::Linear(_) => Some("regular"),
            _ => Some("model"),
        }
    }

    /// The states or the rank, and what each track reads.
    fn shape(&self, py: Python<'_>) -> PyResult<(usize, Vec<String>)> {
        run_briefly(py, || match self.linear() {
            Ok(linear) => Ok((linear.rank(), linear.tracks())),
            Err(_) => self.machine().map(|machine| (machine.states(), machine.tracks())),
        })
    }

    fn table(&self, py: Python<'_>) -> PyResult<String> {
        run_briefly(py, || Ok(py.detach(|| self.0.to_string())))
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        run_briefly(py, || Ok(py.detach(|| self.0.to_json().to_string())))
    }

    fn text(&self, py: Python<'_>, extension: &str) -> PyResult<String> {
        run_briefly(py, || py.detach(|| self.0.to_text(extension)))
    }

    fn snapshot(&self, py: Python<'_>) -> PyResult<String> {
        run_briefly(py, || py.detach(|| self.0.snapshot()))
    }

    fn save_model(&self, py: Python<'_>, path: std::path::PathBuf) -> PyResult<()> {
        run_briefly(py, || py.detach(|| self.model()?.save(&path)))
    }

    fn with_kind(&self, py: Python<'_>, kind: &str) -> PyResult<Self> {
        run_briefly(py, || {
            let machine = role(Some(kind))?.into_iter().fold(self.machine()?.clone(), Machine::with_role);
            Ok(Shown::Machine(machine).into())
        })
    }

    fn evaluator(&self, call: &Call<'_>) -> PyResult<Evaluator> {
        run(call, |pellucid| Ok(Evaluator(pellucid.evaluator(self.machine()?)?.value)))
    }

    fn term<'py>(&self, py: Python<'py>, indices: Vec<BigUint>) -> PyResult<Bound<'py, PyAny>> {
        exact(py, at(py, &indices, || self.linear()?.at(&indices))?)
    }

    fn run(&self, py: Python<'_>, word: Vec<String>) -> PyResult<Vec<String>> {
        run_briefly(py, || self.model()?.run(&word))
    }

    fn matrices(&self, py: Python<'_>) -> PyResult<Matrices> {
        let matrices = run_briefly(py, || Ok(self.linear()?.matrices()))?;
        Ok((matrices.initial, matrices.moves, matrices.terminal))
    }
}

#[pyclass(frozen, module = "pellucid._native")]
pub struct Evaluator(pellucid::Evaluator);

#[pymethods]
impl Evaluator {
    #[getter]
    fn kind(&self) -> Option<&'static str> {
        name_of(self.0.role())
    }

    fn at(&self, py: Python<'_>, indices: Vec<BigUint>) -> PyResult<Option<BigInt>> {
        at(py, &indices, || self.0.at(&indices))
    }
}
