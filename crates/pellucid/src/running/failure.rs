//! Why a job gave no result, or less than was asked.

use pellucid_core::{Cause, Error, Limit};
use serde::ser::{Serialize, SerializeStruct, Serializer};
use std::fmt;

/// The error of every job. Its text names the cause and the place, and includes the hints.
///
/// ```
/// use pellucid::{Cause, Pellucid};
///
/// let failure = Pellucid::new().verify("x11", None).unwrap_err();
/// assert_eq!((failure.cause(), failure.exit_status()), (Cause::BadInput, 2));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub(crate) error: Error,
    pub(crate) hints: Vec<Hint>,
    pub(crate) explanation: Vec<String>,
}

/// What might succeed where a job has failed.
///
/// ```
/// use pellucid::{Hint, Oracle, Pellucid};
///
/// let digit_sums = Oracle::terms((0..500u32).map(u32::count_ones));
/// let mut options = pellucid::GuessOptions::default();
/// options.base = Some("msd_2".into());
/// let failure = Pellucid::new().learn_function(digit_sums, &options).unwrap_err();
/// assert_eq!(failure.hints(), [Hint::LearnRegular { base: "msd_2".into(), rank: 2 }]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// A small machine fits all but a term or two, which may be slips.
    CheckTerms,
    /// New values keep coming, so they are those of a function, and not letters.
    LearnFunction,
    /// The terms fit a linear representation.
    LearnRegular {
        /// Its base.
        base: String,
        /// Its rank.
        rank: usize,
    },
}

impl Failure {
    /// A failure of [`Cause::BadInput`], for a front end that reads input of its own.
    pub fn bad_input(message: impl Into<String>) -> Self {
        Error::bad_input(message).into()
    }

    /// The kind of failure.
    pub fn cause(&self) -> Cause {
        self.error.cause
    }

    /// What to try next.
    pub fn hints(&self) -> &[Hint] {
        &self.hints
    }

    /// The plan and the rows of a command that a limit stopped, if explanations were asked for.
    pub fn explanation(&self) -> &[String] {
        &self.explanation
    }

    /// The status with which the command line ends.
    pub fn exit_status(&self) -> u8 {
        self.label_and_status().1
    }

    /// The word that introduces it: `refuted`, `error` or `undecided`.
    pub fn label(&self) -> &'static str {
        self.label_and_status().0
    }

    fn label_and_status(&self) -> (&'static str, u8) {
        match self.cause() {
            Cause::Refuted => ("refuted", 1),
            Cause::BadInput => ("error", 2),
            Cause::Undecided | Cause::Limit(_) => ("undecided", 3),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Failure { error, hints: Vec::new(), explanation: Vec::new() }
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Error::from(limit).into()
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl std::error::Error for Failure {}

impl Serialize for Failure {
    fn serialize<S: Serializer>(&self, sink: S) -> Result<S::Ok, S::Error> {
        let mut object = sink.serialize_struct("Failure", 2 + usize::from(!self.explanation.is_empty()))?;
        object.serialize_field("error", &self.error.message)?;
        object.serialize_field("exit_status", &self.exit_status())?;
        if !self.explanation.is_empty() {
            object.serialize_field("explanation", &self.explanation)?;
        }
        object.end()
    }
}
