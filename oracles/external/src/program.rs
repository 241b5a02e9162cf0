//! A program that is started once and answers in lines.

use crate::{MAX_DIGITS, Unknown, integer};
use num_bigint::{BigInt, BigUint};
use pellucid_automata::Budget;
use pellucid_automata::format::excerpt;
use pellucid_oracle::{Definition, OracleError};
use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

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
    child: Child,
    queries: Option<Sender<String>>,
    replies: Receiver<String>,
    known: HashMap<BigUint, Option<BigInt>>,
    first: Option<BigUint>,
    patience: Duration,
    budget: Budget,
}

impl Program {
    /// Starts `command` in the shell. Each reply is awaited for `patience`.
    pub fn start(command: &str, patience: Duration, budget: &Budget) -> Result<Self, ProgramError> {
        let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
        let mut child = Command::new(shell)
            .args([flag, command])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let (Some(mut input), Some(output), Some(mut errors)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            return Err(io::Error::other("its pipes are missing").into());
        };
        // Each pipe has a thread, so a program that neither reads nor writes cannot block us. Its
        // errors are relayed, so that one which outlives us does not hold our own error stream open.
        let (queries, to_send) = mpsc::channel::<String>();
        thread::spawn(move || to_send.iter().try_for_each(|line| input.write_all(line.as_bytes())));
        thread::spawn(move || io::copy(&mut errors, &mut io::stderr()));
        let (received, replies) = mpsc::sync_channel(1);
        thread::spawn(move || {
            let (mut output, mut line) = (BufReader::new(output), Vec::new());
            while (&mut output)
                .take(2 * MAX_DIGITS as u64)
                .read_until(b'\n', &mut line)
                .is_ok_and(|length| length > 0)
                && received.send(String::from_utf8_lossy(&line).into_owned()).is_ok()
            {
                line.clear();
            }
        });
        let (queries, budget) = (Some(queries), budget.clone());
        Ok(Program { child, queries, replies, known: HashMap::new(), first: None, patience, budget })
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
        // If the program no longer reads, the missing reply says so.
        let _ = self.queries.as_ref().map(|queries| queries.send(format!("{n}\n")));
        let asked = Instant::now();
        let reply = loop {
            self.budget.spend(1)?;
            match self.replies.recv_timeout(Duration::from_millis(20)) {
                Ok(reply) => break reply,
                Err(RecvTimeoutError::Timeout) if asked.elapsed() < self.patience => {}
                Err(RecvTimeoutError::Timeout) => {
                    return Err(ProgramError::Stalled { query: n.clone(), patience: self.patience }.into());
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(ProgramError::Crashed { query: n.clone(), status: self.end() }.into());
                }
            }
        };
        match reply.trim_start_matches('\u{feff}').trim() {
            "?" => Ok(None),
            text => Ok(Some(
                integer(text)
                    .ok_or_else(|| ProgramError::Garbled { query: n.clone(), reply: excerpt(text) })?,
            )),
        }
    }

    /// Closes the program's input, gives it a moment to exit, kills it otherwise, and says which.
    fn end(&mut self) -> String {
        self.queries = None;
        for _ in 0..50 {
            thread::sleep(Duration::from_millis(4));
            if let Ok(Some(status)) = self.child.try_wait() {
                return status.to_string();
            }
        }
        let _ = self.child.kill().and_then(|()| self.child.wait());
        "it closed its output".into()
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.end();
    }
}

impl Definition for Program {
    fn value(&mut self, inputs: &[BigUint]) -> Result<BigInt, OracleError> {
        Ok(self.term(&inputs[0])?.ok_or_else(|| Unknown(inputs[0].clone()))?)
    }
}
