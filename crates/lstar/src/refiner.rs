//! The interface between a learning loop and an algorithm.

use crate::teacher::Teacher;
use crate::{Error, Input, Moore, ObservationTable, State, Value};

/// What a loop needs of an algorithm.
pub(crate) trait Refiner<I: Value, T: Teacher<I>> {
    /// The states and transitions, each state with its cell for the empty suffix.
    fn hypothesis(&self) -> &Moore<I, T::Output>;

    /// The word that stands for `state`.
    fn access_word(&self, state: State) -> Vec<Input>;

    fn table(&self) -> Option<&ObservationTable<I, T::Output>> {
        None
    }

    /// Improves the hypothesis, whose last output on `word` is not `expected`. It may still be wrong there
    /// afterwards.
    fn refine(&mut self, word: &[Input], expected: &T::Output, teacher: &mut T) -> Result<(), Error>;
}
