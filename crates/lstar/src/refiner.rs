//! The interface between the learning loop and an algorithm.

use crate::teacher::Teacher;
use crate::{Error, Input, MembershipOracle, Moore, ObservationTable};

/// What the loop needs of an algorithm.
pub(crate) trait Refiner<I, M: MembershipOracle<I>> {
    fn hypothesis(&self) -> &Moore<I, M::Output>;

    fn table(&self) -> Option<&ObservationTable<I, M::Output>> {
        None
    }

    /// Improves the hypothesis, which is wrong on `word`. It may still be wrong there afterwards.
    fn refine(
        &mut self,
        word: &[Input],
        expected: &M::Output,
        teacher: &mut Teacher<'_, I, M>,
    ) -> Result<(), Error>;
}
