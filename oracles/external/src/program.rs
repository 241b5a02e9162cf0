//! A program that is started once and answers in lines.

use num_bigint::{BigInt, BigUint};
use pellucid_core::Budget;
use pellucid_core::text::excerpt;
use pellucid_data::{MAX_DIGITS, Point, Unknown, integer};
use pellucid_dialogue::{Process, Silence};
use pellucid_oracle::{Definition, OracleError};
use std::collections::HashMap;
use std::panic::AssertUnwindSafe;
use std::time::Duration;
use std::{fmt, io};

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
    /// It failed in one of those ways on a query of several indices.
    #[error("the oracle program failed on the query `{query}`: it {failure}")]
    OnTuple {
        /// The query.
        query: String,
        /// What it did.
        failure: String,
    },
}

impl ProgramError {
    /// The error as it is told of `point`, whose first index is the query that it names.
    fn at(self, point: &[BigUint]) -> Self {
        let failure = match self {
            _ if point.len() == 1 => return self,
            ProgramError::Crashed { status, .. } => format!("ended ({status})"),
            ProgramError::Stalled { patience, .. } => {
                format!("gave no reply within {patience:?}; does it flush each line?")
            }
            ProgramError::Garbled { reply, .. } => format!("replied `{reply}`; expected an integer or `?`"),
            ProgramError::Contradiction { .. } => {
                "contradicts itself; it must print one line for each line that it reads".into()
            }
            other => return other,
        };
        ProgramError::OnTuple { query: line_of(point), failure }
    }
}

fn line_of(point: &[BigUint]) -> String {
    Vec::from_iter(point.iter().map(BigUint::to_string)).join(" ")
}

type Function = dyn FnMut(&[BigUint]) -> Result<Option<BigInt>, OracleError> + Send;

/// What gives the answers.
enum Source {
    Command { command: String, process: Process, patience: Duration },
    // Nothing here relies on the state of the function, so its panic breaks no invariant of ours.
    Function(AssertUnwindSafe<Box<Function>>),
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Source::Command { command, .. } => command.fmt(f),
            Source::Function(_) => f.write_str("a function"),
        }
    }
}

/// A running program that reads n, or several indices, on a line and prints the value, or `?`, on a line.
#[derive(Debug)]
pub struct Program {
    source: Source,
    budget: Budget,
    known: HashMap<Point, Option<BigInt>>,
    first: Option<Point>,
}

impl Program {
    /// Starts `command` in the shell. Each reply is awaited for `patience`.
    pub fn start(command: &str, patience: Duration, budget: &Budget) -> Result<Self, ProgramError> {
        let process = Process::start(command, 2 * MAX_DIGITS, budget)?;
        Ok(Program::new(Source::Command { command: command.into(), process, patience }, budget))
    }

    /// Asks `function` in place of a program; `None` is its `?`. The budget is looked at between calls, and a
    /// call is never cut short.
    pub fn from_function(
        function: impl FnMut(&[BigUint]) -> Result<Option<BigInt>, OracleError> + Send + 'static,
        budget: &Budget,
    ) -> Program {
        Program::new(Source::Function(AssertUnwindSafe(Box::new(function))), budget)
    }

    fn new(source: Source, budget: &Budget) -> Self {
        Program { source, budget: budget.clone(), known: HashMap::new(), first: None }
    }

    /// Ends the program and starts it again, after a failure. Its replies so far are kept.
    pub fn restart(&mut self) -> Result<(), ProgramError> {
        if let Source::Command { command, process, .. } = &mut self.source {
            *process = Process::start(command, 2 * MAX_DIGITS, &self.budget)?;
        }
        Ok(())
    }

    /// The number of distinct indices asked.
    pub fn asked(&self) -> usize {
        self.known.len()
    }

    /// The reply at `point`, if it has been asked.
    pub fn recalled(&self, point: &[BigUint]) -> Option<&Option<BigInt>> {
        self.known.get(point)
    }

    /// The value at `n`, or `None` if the program replies `?`.
    pub fn term(&mut self, n: &BigUint) -> Result<Option<BigInt>, OracleError> {
        self.term_at(std::slice::from_ref(n))
    }

    /// The value at `point`, or `None` if the program replies `?`.
    pub fn term_at(&mut self, point: &[BigUint]) -> Result<Option<BigInt>, OracleError> {
        self.term_within(point, Duration::MAX)
    }

    /// [`term_at`](Self::term_at), with a reply awaited for no longer than `patience`.
    pub fn term_within(
        &mut self,
        point: &[BigUint],
        patience: Duration,
    ) -> Result<Option<BigInt>, OracleError> {
        if let Some(known) = self.known.get(point) {
            return Ok(known.clone());
        }
        let value = self.exchange(point, patience)?;
        self.budget.charge_for_entry::<(Point, Option<BigInt>)>(self.known.len(), self.known.capacity())?;
        self.known.insert(point.to_vec(), value.clone());
        let first = self.first.get_or_insert_with(|| point.to_vec()).clone();
        // Repeating the first query now and then exposes replies that are random or out of step.
        if (self.known.len().is_power_of_two() || self.known.len() < 32)
            && self.exchange(&first, patience)? != self.known[&first]
        {
            return Err(self.contradiction(&first));
        }
        Ok(value)
    }

    fn contradiction(&self, point: &[BigUint]) -> OracleError {
        if let Source::Function(_) = self.source {
            let advice = "its value must depend only on its arguments";
            return format!("the oracle contradicts itself on the query `{}`; {advice}", line_of(point))
                .into();
        }
        let query = point.first().cloned().unwrap_or_default();
        ProgramError::Contradiction { query }.at(point).into()
    }

    fn exchange(&mut self, point: &[BigUint], patience: Duration) -> Result<Option<BigInt>, OracleError> {
        let (process, patience) = match &mut self.source {
            Source::Command { process, patience: usual, .. } => (process, patience.min(*usual)),
            Source::Function(function) => {
                self.budget.spend(1)?;
                return function.0(point);
            }
        };
        let query = || point.first().cloned().unwrap_or_default();
        let failure = match process.exchange(&line_of(point), patience) {
            Ok(line) => match String::from_utf8_lossy(&line.bytes).trim_start_matches('\u{feff}').trim() {
                "?" => return Ok(None),
                "True" | "true" | "TRUE" => return Ok(Some(1.into())),
                "False" | "false" | "FALSE" => return Ok(Some(0.into())),
                text => match integer(text) {
                    Some(value) => return Ok(Some(value)),
                    None => ProgramError::Garbled { query: query(), reply: excerpt(text) },
                },
            },
            Err(Silence::Stalled) => ProgramError::Stalled { query: query(), patience },
            Err(Silence::Ended { status }) => ProgramError::Crashed { query: query(), status },
            Err(Silence::Stopped(limit)) => return Err(limit.into()),
        };
        Err(failure.at(point).into())
    }
}

impl Definition for Program {
    fn value(&mut self, inputs: &[BigUint]) -> Result<BigInt, OracleError> {
        Ok(self.term(&inputs[0])?.ok_or_else(|| Unknown(inputs[0].clone()))?)
    }
}
