//! A session of Walnut's commands.

use crate::arguments::{Text, given, role, time_limit};
use crate::relay::{Call, Relay, run};
use crate::report::exception;
use crate::stored::Stored;
use pellucid::{Failure, ProverOptions, Shown};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::{Mutex, TryLockError};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ProverArguments {
    out_dir: Option<PathBuf>,
    explain: bool,
    plain: bool,
}

impl ProverArguments {
    fn options(self) -> ProverOptions {
        let mut options = ProverOptions::default();
        (options.out_dir, options.explain, options.plain) = (self.out_dir, self.explain, self.plain);
        // Each answer is serialized, which would otherwise find a count's rank outside the limits.
        options.ranks = true;
        options
    }
}

/// Runs one script, whose answers go to `call`.
#[pyfunction]
pub fn prove(
    call: &Call<'_>,
    script: Text,
    machines: Vec<(String, Stored)>,
    arguments: ProverArguments,
    emit_walnut: Option<PathBuf>,
) -> PyResult<()> {
    run(call, |pellucid| {
        let mut options = arguments.options();
        options.given = given(&machines)?;
        match emit_walnut {
            Some(home) => pellucid.prove_for_walnut(script, &options, &home).map(drop),
            None => pellucid.prove(script, &options).map(drop),
        }
    })
}

/// The answers of its commands go to the `call` of each method, as they come.
#[pyclass(frozen, module = "pellucid._native")]
pub struct Prover {
    relay: Relay,
    prover: Mutex<pellucid::Prover>,
}

impl Prover {
    /// Of the settings of `call` only the time limit counts. The others are those that the session began with.
    fn call<T: Send>(
        &self,
        call: &Call<'_>,
        work: impl FnOnce(&mut pellucid::Prover) -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        let prover = &mut *match self.prover.try_lock() {
            Ok(prover) => prover,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            // Threads take turns before they get here, so the running command has called this code.
            Err(TryLockError::WouldBlock) => {
                let busy =
                    Failure::bad_input("the session is running a command, so a callback cannot use it");
                return Err(PyErr::from_value(exception(call.py(), &busy)?));
            }
        };
        prover.set_time_limit(time_limit(call.getattr("timeout")?.extract()?));
        let outcome = self.relay.run(call, |_| work(prover));
        prover.release_threads();
        outcome
    }
}

#[pymethods]
impl Prover {
    #[new]
    fn new(call: &Call<'_>, arguments: ProverArguments) -> PyResult<Self> {
        let (mut relay, options) = (Relay::new(call)?, arguments.options());
        let mut prover = relay.run(call, |pellucid| pellucid.prover(&options))?;
        relay.pellucid.release_threads();
        prover.release_threads();
        Ok(Prover { relay, prover: prover.into() })
    }

    fn run(&self, call: &Call<'_>, script: Text) -> PyResult<()> {
        self.call(call, |prover| prover.run(script).map(drop))
    }

    fn eval(&self, call: &Call<'_>, predicate: &str) -> PyResult<()> {
        self.call(call, |prover| prover.eval(predicate).map(drop))
    }

    fn assign(&self, call: &Call<'_>, name: &str, machine: Stored) -> PyResult<()> {
        self.call(call, |prover| prover.assign(name, &machine.0).map(drop))
    }

    fn named(&self, call: &Call<'_>, name: &str, kind: Option<&str>) -> PyResult<Option<Stored>> {
        self.call(call, |prover| Ok(prover.named(name, role(kind)?)?.value.map(Stored::from)))
    }

    fn relation(&self, call: &Call<'_>, predicate: &str) -> PyResult<Stored> {
        self.call(call, |prover| Ok(Shown::Machine(prover.relation(predicate)?.value).into()))
    }

    fn count(&self, call: &Call<'_>, predicate: &str, indices: Vec<String>) -> PyResult<Stored> {
        let indices = Vec::from_iter(indices.iter().map(String::as_str));
        self.call(call, |prover| Ok(Shown::Linear(prover.count(predicate, &indices)?.value).into()))
    }
}
