//! `tests`.

use super::ModelSubject;
use crate::{Failure, Outcome, Pellucid};
use pellucid_core::counted;
use pellucid_model::Suite;
use serde::Serialize;
use std::fmt;

/// The states that a suite allows a system beyond its model's, unless the user says.
pub(super) const EXTRA_STATES: usize = 1;

/// The result of [`model_tests`](Pellucid::model_tests). It displays as a file of traces.
///
/// ```
/// use pellucid::{ModelSource, Pellucid};
///
/// let model = Pellucid::new().learn_model(ModelSource::Regex("(aa)*".into()), &Default::default())?.value.model;
/// assert_eq!(Pellucid::new().model_tests(&model, Some(0))?.to_string(), "/true a/false a/true\n");
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ModelTests {
    /// Each test, as a line of a file of traces.
    pub tests: Vec<String>,
    /// The inputs of each.
    #[serde(skip)]
    pub words: Vec<Vec<String>>,
    /// A system that passes, and has at most this many states, is equivalent to the model.
    pub max_states: usize,
}

impl fmt::Display for ModelTests {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tests.iter().try_for_each(|test| writeln!(f, "{test}"))
    }
}

/// What passing `suite` shows.
pub(super) fn guarantee(suite: &Suite) -> String {
    format!("equivalent to the model if it has at most {}", counted(suite.max_states(), "state", "states"))
}

impl Pellucid {
    /// Makes tests that every other machine fails, if it has at most `extra_states` more states than the minimal
    /// model. The default is 1.
    ///
    /// ```
    /// use pellucid::{ModelSource, Pellucid};
    ///
    /// let model = Pellucid::new().learn_model(ModelSource::Regex("a*b".into()), &Default::default())?.value.model;
    /// assert_eq!(Pellucid::new().model_tests(&model, Some(2))?.max_states, 5);
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn model_tests(
        &self,
        subject: impl Into<ModelSubject>,
        extra_states: Option<usize>,
    ) -> Result<Outcome<ModelTests>, Failure> {
        let subject = subject.into();
        self.run(|job| {
            let suite = Suite::new(&subject.open_model(job)?.machine, extra_states.unwrap_or(EXTRA_STATES))?;
            let lines = suite.lines().map(|line| job.budget().spend(line.len()).map(|()| line));
            let (tests, words) = (Result::from_iter(lines)?, suite.words().collect());
            let tests = job.found(ModelTests { tests, words, max_states: suite.max_states() });
            let count = counted(suite.count(), "test", "tests");
            job.note(&format!("{count}; a system that passes is {}", guarantee(&suite)));
            Ok(tests)
        })
    }
}
