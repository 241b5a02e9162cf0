//! Learning a system without leaving the caller's thread.

use super::{LearnedModel, ModelOptions, ModelSource};
use crate::{Failure, Outcome, Pellucid, System};

impl Pellucid {
    /// As [`learn_model`](Self::learn_model), but `system` is reset and stepped on the calling thread. That suits one
    /// which belongs to its thread, as an object of an interpreter does. The learner needs no deep stack.
    ///
    /// ```
    /// use pellucid::{ModelOptions, OracleError, Pellucid, System};
    /// use std::thread::{ThreadId, current};
    ///
    /// struct Echo(ThreadId);
    ///
    /// impl System for Echo {
    ///     type Symbol = String;
    ///     type Output = String;
    ///
    ///     fn reset(&mut self) -> Result<Option<String>, OracleError> {
    ///         Ok(None)
    ///     }
    ///
    ///     fn step(&mut self, input: &String) -> Result<String, OracleError> {
    ///         assert_eq!(current().id(), self.0);
    ///         Ok(input.clone())
    ///     }
    /// }
    ///
    /// let mut options = ModelOptions::default();
    /// options.inputs = Some(vec!["hello".into()]);
    /// assert_eq!(Pellucid::new().learn_system(Echo(current().id()), &options)?.states, 1);
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn learn_system(
        &self,
        system: impl System<Symbol = String, Output = String> + Send + 'static,
        options: &ModelOptions,
    ) -> Result<Outcome<LearnedModel>, Failure> {
        self.on_calling_thread().learn_model(ModelSource::System(Box::new(system)), options)
    }
}
