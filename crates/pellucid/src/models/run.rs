//! `run`.

use super::ModelSubject;
use crate::{Failure, Outcome, Pellucid};
use serde::Serialize;
use std::fmt;

/// The result of [`run_model`](Pellucid::run_model). It displays one output on a line.
///
/// ```
/// use pellucid::{ModelSource, Pellucid};
///
/// let model = Pellucid::new().learn_model(ModelSource::Regex("ab".into()), &Default::default())?.value.model;
/// assert_eq!(Pellucid::new().run_model(&model, &["a", "b"])?.to_string(), "false\ntrue\n");
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ModelRun {
    /// The inputs.
    pub word: Vec<String>,
    /// The output after each. On the empty word it is that of the start state, if that has one.
    pub outputs: Vec<String>,
}

impl fmt::Display for ModelRun {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.outputs.iter().try_for_each(|output| writeln!(f, "{}", output.replace('\n', "\\n")))
    }
}

impl Pellucid {
    /// Plays `word` on a model, from its start.
    ///
    /// ```
    /// use pellucid::{ModelSource, Pellucid};
    ///
    /// let model = Pellucid::new().learn_model(ModelSource::Regex("a*".into()), &Default::default())?.value.model;
    /// assert_eq!(Pellucid::new().run_model(&model, &["a"])?.outputs, ["true"]);
    /// assert!(Pellucid::new().run_model(&model, &["b"]).is_err());
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn run_model(
        &self,
        subject: impl Into<ModelSubject>,
        word: &[impl AsRef<str>],
    ) -> Result<Outcome<ModelRun>, Failure> {
        let (subject, word) =
            (subject.into(), Vec::from_iter(word.iter().map(|symbol| symbol.as_ref().to_owned())));
        self.run(|job| {
            let outputs = subject.open_model(job)?.answers(&word).map_err(|error| error.within(&subject))?;
            Ok(job.found(ModelRun { word, outputs }))
        })
    }
}
