//! `pellucid._native`: the jobs of the crate `pellucid`, for the Python package in `python/`.
//!
//! That package checks the arguments and dresses the results. Here a job gets its threads (`relay`), and its arguments
//! are put into the library's types. `python/pellucid/_native.pyi` has the signatures.

mod arguments;
mod callbacks;
mod models;
mod numbers;
mod relay;
mod report;
mod session;
mod stored;

use pyo3::prelude::*;
use std::alloc::System;
use std::ffi::OsString;

/// Counts the bytes that this module holds, for the memory limit. It serves this module alone, and passes each request
/// on to the system's allocator, so the interpreter and other modules notice nothing.
#[global_allocator]
static OWN_MEMORY: cap::Cap<System> = cap::Cap::new(System, usize::MAX);

/// The status with which a Rust program ends after a panic.
const PANICKED: u8 = 101;

#[pyfunction]
fn run_command(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| std::panic::catch_unwind(|| pellucid_cli::run(&words)).unwrap_or(PANICKED))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        models::{audit_model, compare_models, learn_model, model_tests, open_model},
        numbers::{
            audit, audit_terms, compare_machines, define, exponent, guess, learn, learn_regular, reproduce,
            search, show, terms, threshold, verify,
        },
        relay::panic_in_job,
        report::{Report, number},
        run_command,
        session::{Prover, prove},
        stored::{Evaluator, Stored},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
