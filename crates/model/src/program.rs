//! A program as the system: an input on a line, its output on a line, and an empty line to reset.

use crate::symbols::truth;
use crate::{Error, spell};
use pellucid_core::Budget;
use pellucid_core::text::excerpt;
use pellucid_dialogue::{Dialogue, DialogueError};
use pellucid_lstar::{Kind, OracleError, System};
use std::fmt::{self, Display};
use std::time::Duration;

/// A program that reads one input on a line and prints its output on a line. An empty line resets it, and is
/// answered with the start state's output, or with an empty line by a Mealy machine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Program {
    /// What the shell runs.
    pub command: String,
    /// The alphabet.
    pub inputs: Vec<String>,
    /// The kind of machine that it is.
    pub kind: Kind,
    /// How long each reply is awaited.
    pub patience: Duration,
    /// How many copies run at once, from 1 to 256. Each finds its number, from 0, in `PELLUCID_JOB`.
    pub jobs: usize,
}

impl Program {
    /// A Mealy machine that has ten seconds for each reply.
    pub fn new(command: impl Into<String>, inputs: Vec<String>) -> Self {
        Program {
            command: command.into(),
            inputs,
            kind: Kind::Mealy,
            patience: Duration::from_secs(10),
            jobs: 1,
        }
    }
}

/// A failure which shows that recent replies may have belonged to other inputs than they were taken for.
#[derive(Debug)]
pub(crate) struct OutOfStep(pub Error);

impl Display for OutOfStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for OutOfStep {}

/// The end or the silence of a program that has worked before. The next reset starts it again.
#[derive(Debug)]
pub(crate) struct Died(Error);

impl Display for Died {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Died {}

/// One copy of a [`Program`]. It is started by the first question, so not at all if a cache has every answer.
pub(crate) struct Running<'a> {
    program: &'a Program,
    pub number: usize,
    budget: &'a Budget,
    dialogue: Option<Dialogue>,
    has_replied: bool,
    /// The inputs since the last reset that was answered.
    word: Vec<String>,
    is_resetting: bool,
    /// How it went to send a reset whose reply has not been read.
    sent_reset: Option<Result<(), OracleError>>,
}

impl<'a> Running<'a> {
    pub fn new(program: &'a Program, number: usize, budget: &'a Budget) -> Self {
        Running {
            program,
            number,
            budget,
            dialogue: None,
            has_replied: false,
            word: Vec::new(),
            is_resetting: false,
            sent_reset: None,
        }
    }

    /// Sends the next reset now, so that the program works on it while it is not needed.
    pub fn reset_ahead(&mut self) {
        if self.sent_reset.is_none() {
            self.is_resetting = true;
            self.sent_reset = Some(self.send(""));
        }
    }

    fn failure(&self, what: impl Display) -> Error {
        let place = match (self.is_resetting, &self.word[..]) {
            (true, []) => "on the empty line that resets it".into(),
            (true, word) => format!("on the reset after the word {}", spell(word)),
            (false, word) => format!("on the word {}", spell(word)),
        };
        Error::bad_input(format!("{place}, the program {what}"))
    }

    fn send(&mut self, line: &str) -> Result<(), OracleError> {
        let Program { command, patience, .. } = self.program;
        let dialogue = match &mut self.dialogue {
            Some(dialogue) => dialogue,
            none => none.insert(
                Dialogue::start_with(
                    command,
                    &[("PELLUCID_JOB", &self.number.to_string())],
                    *patience,
                    self.budget,
                )
                .map_err(|error| format!("the program could not be started: {error}"))?,
            ),
        };
        dialogue.send(line).map_err(|error| self.explain(error))
    }

    fn receive(&mut self) -> Result<String, OracleError> {
        let reply = self.dialogue.as_mut().expect("a line has been sent").receive();
        self.has_replied |= reply.is_ok();
        reply.map_err(|error| self.explain(error))
    }

    fn explain(&mut self, error: DialogueError) -> OracleError {
        match error {
            DialogueError::Stopped(limit) => limit.into(),
            DialogueError::ExtraLine(_) => OutOfStep(self.failure(error)).into(),
            DialogueError::Crashed(_) | DialogueError::Stalled(_) if self.has_replied => {
                let death = Died(self.failure(error));
                (self.dialogue, self.word) = (None, Vec::new());
                death.into()
            }
            _ => self.failure(error).into(),
        }
    }

    fn output(&self, reply: String) -> Result<String, Error> {
        if self.program.kind != Kind::Dfa {
            return Ok(reply);
        }
        truth(&reply).map(String::from).ok_or_else(|| {
            self.failure(format!(
                "replied `{}`; a DFA says true or false, 1 or 0, yes or no",
                excerpt(&reply)
            ))
        })
    }
}

impl System for Running<'_> {
    type Symbol = String;
    type Output = String;

    fn reset(&mut self) -> Result<Option<String>, OracleError> {
        self.reset_ahead();
        self.sent_reset.take().transpose()?;
        let reply = self.receive()?;
        let output = match (self.program.kind, reply.trim().is_empty()) {
            (Kind::Mealy, true) => Ok(None),
            (Kind::Mealy, false) => Err(self.failure(format!(
                "replied `{}`, where a Mealy machine prints an empty line; if that is the start state's output, \
                 give --kind moore or dfa, and otherwise it is an extra line",
                excerpt(&reply)
            ))),
            (kind, true) => Err(self.failure(format!(
                "replied with an empty line, where --kind {} needs the start state's output",
                kind
            ))),
            (_, false) => self.output(reply).map(Some),
        };
        self.word.clear();
        self.is_resetting = false;
        Ok(output.map_err(OutOfStep)?)
    }

    fn step(&mut self, symbol: &String) -> Result<String, OracleError> {
        self.word.push(symbol.clone());
        self.send(symbol)?;
        let reply = self.receive()?;
        Ok(self.output(reply)?)
    }
}
