//! What a job tells its listener.

use super::{Failure, json};
use pellucid_core::Limit;
use serde::Serialize;
use std::fmt::Display;
use std::path::Path;
use std::time::Duration;

/// Something that has happened in a job.
///
/// ```
/// use pellucid::{Event, Pellucid};
///
/// let pellucid = Pellucid::new().with_listener(|event| match event {
///     Event::Found(finding) => print!("{finding}"),
///     Event::Warning(text) => eprintln!("warning: {text}"),
///     _ => {}
/// });
/// pellucid.verify("x3", None)?;
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The next part of the result. The parts that are out survive a later failure.
    Found(&'a dyn Finding),
    /// A command of a script has been answered.
    Answered(&'a dyn Finding),
    /// A command has failed, and the script goes on.
    Failed(&'a Failure),
    /// A file has been written.
    Wrote(&'a Path),
    /// Something that the user should know.
    Note(&'a str),
    /// Something that is probably not what was meant.
    Warning(&'a str),
    /// A round of the learner, if the options ask for those.
    Trace(&'a str),
    /// What is being done.
    Status(&'a str),
    /// A step of that, or `None` when the step is over.
    Step(Option<&'a str>),
    /// Sent every few milliseconds, from another thread.
    Tick {
        /// The time on the job's clock.
        elapsed: Duration,
        /// The bytes that count towards the memory limit.
        memory: usize,
    },
    /// The job has been stopped, but the process is already a twelfth past its memory limit.
    Overshot,
    /// The job has not noticed this limit for some seconds, as when it waits for a pipe.
    Stuck(Limit),
}

/// A result, or a part of one. It displays as the lines that the command line prints, in colour under `{:#}`.
///
/// ```
/// use pellucid::{Finding, Pellucid};
///
/// let words = Pellucid::new().search(2, (2, 1), 100)?;
/// assert_eq!(words.to_json()["longest"], 3);
/// assert!(words.to_string().starts_with("longest: 3"));
/// # Ok::<(), pellucid::Failure>(())
/// ```
pub trait Finding: Display {
    /// The keys that `--json` prints for it.
    fn to_json(&self) -> serde_json::Value;
}

impl<T: Display + Serialize> Finding for T {
    fn to_json(&self) -> serde_json::Value {
        json::value_of(self)
    }
}
