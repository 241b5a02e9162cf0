//! What L* and TTT ask, whether a membership oracle answers or a system.

mod oracle;
mod system;

pub(crate) use oracle::{Log, Observer, OracleTeacher};
pub(crate) use system::{Outputs, SystemTeacher};

use crate::{Error, Event, Input, Value};

pub(crate) trait Teacher<I: Value> {
    type Output: Value;

    /// All that `suffix` shows of the state that `prefix` leads to.
    fn cell(&mut self, prefix: &[Input], suffix: &[Input]) -> Result<Self::Output, Error>;

    /// The [`cell`](Self::cell) of each prefix and suffix.
    fn cells(&mut self, queries: &[[&[Input]; 2]]) -> Result<Vec<Self::Output>, Error> {
        queries.iter().map(|[prefix, suffix]| self.cell(prefix, suffix)).collect()
    }

    /// The last output on the two together. It does not depend on where the word is cut.
    fn last(&mut self, prefix: &[Input], suffix: &[Input]) -> Result<Self::Output, Error> {
        self.cell(prefix, suffix)
    }

    /// Whether the target is a Mealy machine, so that the empty suffix shows nothing.
    fn is_mealy(&self) -> bool {
        false
    }

    /// See [`MembershipOracle::dead_output`](crate::MembershipOracle::dead_output).
    fn dead_output(&self) -> Option<Self::Output> {
        None
    }

    fn looks_dead(&mut self, _prefix: &[Input], _input: Input) -> bool {
        false
    }

    /// The error for answers around `word` that no function gives.
    fn contradiction(&mut self, word: &[Input]) -> Error;

    /// Fails if `states` is past the limit.
    fn admit(&mut self, states: usize) -> Result<(), Error>;

    /// Shows the observer an event, which is made from the alphabet only if there is an observer.
    fn report<'e>(&mut self, _event: impl FnOnce(&[I]) -> Event<'e, I, Self::Output>)
    where
        I: 'e,
        Self::Output: 'e,
    {
    }
}

/// Rivest and Schapire's search: a place `at` in `low..high` where `agrees(at)` holds and
/// `agrees(at + 1)` does not, given that it holds at `low` and not at `high`.
pub(crate) fn breakpoint(
    mut low: usize,
    mut high: usize,
    mut agrees: impl FnMut(usize) -> Result<bool, Error>,
) -> Result<usize, Error> {
    while high - low > 1 {
        let middle = low + (high - low) / 2;
        *(if agrees(middle)? { &mut low } else { &mut high }) = middle;
    }
    Ok(low)
}
