//! The user's Python code, as an oracle and as a system.

use crate::relay::{Call, Message, POLL, Relay, awaited_awake};
use hashbrown::HashMap;
use pellucid::{BigInt, Failure, Limit, Oracle, OracleError, Pellucid, System};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString, PyTuple};
use std::sync::{Arc, mpsc};
use std::time::Instant;

/// What a `pellucid._oracles.Function` answers.
#[derive(FromPyObject)]
enum Reply {
    Term(Option<BigInt>),
    /// What it did at an index that it cannot reach.
    OutOfReach(String),
}

/// The oracle that has the caller's thread call `function`.
pub fn oracle(function: Py<PyAny>, relay: &Relay) -> Oracle {
    let (function, sender) = (Arc::new(function), relay.sender.clone());
    Oracle::try_function(move |indices| {
        let (function, point, (reply_to, reply)) =
            (function.clone(), indices.to_vec(), mpsc::sync_channel(1));
        let _ = sender.send(Message::Task(Box::new(move |py| {
            let _ = reply_to.send(function.call1(py, PyTuple::new(py, point)?)?.extract(py)?);
            Ok(())
        })));
        match awaited_awake(&reply).map_or_else(|| reply.recv(), Ok) {
            Ok(Reply::Term(term)) => Ok(term),
            Ok(Reply::OutOfReach(what)) => Err(Oracle::out_of_reach(indices, &what)),
            // The relay has the exception.
            Err(_) => Err(Limit::Interrupted.into()),
        }
    })
}

/// The parts of a `pellucid._systems.Driver`.
#[derive(FromPyObject)]
pub struct Driver {
    /// Resets the system, and gives the name of any output.
    reset: Py<PyAny>,
    /// The user's own method, which is called with nothing in between.
    step: Py<PyAny>,
    /// The object that each input's name stands for.
    #[pyo3(from_py_with = by_name)]
    inputs: HashMap<String, Py<PyAny>>,
    /// The name of each output that has been seen and can be a key.
    output_names: Py<PyDict>,
    /// Gives the name of any other, and is told the input that led to it.
    name_output: Py<PyAny>,
    /// Takes each input, and then the name of its output.
    log: Py<PyList>,
}

fn by_name(objects: &Bound<'_, PyAny>) -> PyResult<HashMap<String, Py<PyAny>>> {
    objects.cast::<PyDict>()?.iter().map(|(name, object)| Ok((name.extract()?, object.unbind()))).collect()
}

/// A Python system, for a learner on the caller's thread.
pub struct PythonSystem {
    driver: Driver,
    relay: Arc<Relay>,
    call: Py<PyAny>,
    attended: Instant,
}

/// Runs one job on the system of `driver`. The job must stay on this thread.
pub fn drive<T>(
    call: &Call<'_>,
    driver: Driver,
    job: impl FnOnce(&Pellucid, PythonSystem) -> Result<T, Failure>,
) -> PyResult<T> {
    let relay = Arc::new(Relay::new(call)?);
    let system =
        PythonSystem { driver, relay: relay.clone(), call: call.clone().unbind(), attended: Instant::now() };
    relay.run_here(call, |pellucid| job(pellucid, system))
}

impl PythonSystem {
    /// Runs Python code. Its exception goes to the relay, and the learner is told only that it cannot go on.
    fn ask<T>(&self, code: impl FnOnce(Python<'_>) -> PyResult<T>) -> Result<T, OracleError> {
        Python::attach(code).map_err(|error| {
            self.relay.stop_on(Err(error));
            "the system raised an exception".into()
        })
    }
}

impl System for PythonSystem {
    type Symbol = String;
    type Output = String;

    fn reset(&mut self) -> Result<Option<String>, OracleError> {
        if self.attended.elapsed() >= POLL {
            Python::attach(|py| self.relay.attend(self.call.bind(py)));
            self.attended = Instant::now();
        }
        self.ask(|py| self.driver.reset.call0(py)?.extract(py))
    }

    fn step(&mut self, name: &String) -> Result<String, OracleError> {
        let Driver { step, inputs, output_names, name_output, log, .. } = &self.driver;
        let input = inputs.get(name).ok_or("the learner gave an input that is not the system's")?;
        self.ask(|py| {
            let output = step.bind(py).call1((input,))?;
            let known = output_names.bind(py).get_item(&output).ok().flatten();
            let name = known.map_or_else(|| name_output.bind(py).call1((output, input)), Ok)?;
            log.bind(py).append(input)?;
            log.bind(py).append(&name)?;
            Ok(name.cast::<PyString>()?.to_str()?.into())
        })
    }
}
