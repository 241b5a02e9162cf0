//! A program that is started once and answers in lines.

use crate::process::{Process, Silence};
use crate::{MAX_DIGITS, Unknown, integer};
use num_bigint::{BigInt, BigUint};
use pellucid_automata::Budget;
use pellucid_automata::format::excerpt;
use pellucid_oracle::{Definition, OracleError};
use std::collections::HashMap;
use std::io;
use std::time::Duration;

/// How a program failed, and on which query.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProgramError {
    /// The shell did not start.
    #[error("the oracle program could not be started: {0}")]
    Start(#[from] io::Error),
    /// It closed its output.
    #[error("the oracle program ended ({status}) without answering the query n = {query}")]
    Crashed {
        /// The query.
        query: BigUint,
        /// Its exit status.
        status: String,
    },
    /// It said nothing in time.
    #[error(
        "the oracle program stalled: no reply to the query n = {query} within {patience:?}; does it flush each line?"
    )]
    Stalled {
        /// The query.
        query: BigUint,
        /// How long it was given.
        patience: Duration,
    },
    /// It said something else than a value.
    #[error("the oracle program replied `{reply}` to the query n = {query}; expected an integer or `?`")]
    Garbled {
        /// The query.
        query: BigUint,
        /// The start of the reply.
        reply: String,
    },
    /// It gave two values for one index, or more lines than it was asked for.
    #[error(
        "the oracle program contradicts itself on the query n = {query}; it must print one line for each line that it reads"
    )]
    Contradiction {
        /// The query.
        query: BigUint,
    },
}

/// A running program that reads n on a line and prints the value, or `?`, on a line.
#[derive(Debug)]
pub struct Program {
    process: Process,
    known: HashMap<BigUint, Option<BigInt>>,
    first: Option<BigUint>,
}

impl Program {
    /// Starts `command` in the shell. Each reply is awaited for `patience`.
    pub fn start(command: &str, patience: Duration, budget: &Budget) -> Result<Self, ProgramError> {
        let process = Process::start(command, 2 * MAX_DIGITS, patience, budget)?;
        Ok(Program { process, known: HashMap::new(), first: None })
    }

    /// The number of distinct indices asked.
    pub fn asked(&self) -> usize {
        self.known.len()
    }

    /// The value at `n`, or `None` if the program replies `?`.
    pub fn term(&mut self, n: &BigUint) -> Result<Option<BigInt>, OracleError> {
        if let Some(known) = self.known.get(n) {
            return Ok(known.clone());
        }
        let value = self.exchange(n)?;
        self.known.insert(n.clone(), value.clone());
        let first = self.first.get_or_insert_with(|| n.clone()).clone();
        // Repeating the first query now and then exposes replies that are random or out of step.
        if (self.known.len().is_power_of_two() || self.known.len() < 32)
            && self.exchange(&first)? != self.known[&first]
        {
            return Err(ProgramError::Contradiction { query: first }.into());
        }
        Ok(value)
    }

    fn exchange(&mut self, n: &BigUint) -> Result<Option<BigInt>, OracleError> {
        let line = self.process.exchange(n).map_err(|silence| -> OracleError {
            match silence {
                Silence::Stalled => {
                    ProgramError::Stalled { query: n.clone(), patience: self.process.patience }.into()
                }
                Silence::Ended { status } => ProgramError::Crashed { query: n.clone(), status }.into(),
                Silence::Stopped(limit) => limit.into(),
            }
        })?;
        let reply = String::from_utf8_lossy(&line.bytes);
        match reply.trim_start_matches('\u{feff}').trim() {
            "?" => Ok(None),
            text => Ok(Some(
                integer(text)
                    .ok_or_else(|| ProgramError::Garbled { query: n.clone(), reply: excerpt(text) })?,
            )),
        }
    }
}

impl Definition for Program {
    fn value(&mut self, inputs: &[BigUint]) -> Result<BigInt, OracleError> {
        Ok(self.term(&inputs[0])?.ok_or_else(|| Unknown(inputs[0].clone()))?)
    }
}
