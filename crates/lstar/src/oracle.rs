//! The two halves of Angluin's teacher.

use crate::{Moore, OracleError, Value};

/// Knows the target's output on each word. Any `FnMut(&[I]) -> O` is one.
///
/// It must give one word the same answer every time. It does not promise that the target is finite.
pub trait MembershipOracle<I> {
    /// What the target says of a word.
    type Output: Value;

    /// The target's output on `word`.
    fn answer(&mut self, word: &[I]) -> Result<Self::Output, OracleError>;

    /// One output for each of `words`, which are distinct. L* fills its table through this.
    fn answer_batch(&mut self, words: &[Vec<I>]) -> Result<Vec<Self::Output>, OracleError> {
        words.iter().map(|word| self.answer(word)).collect()
    }

    /// The output of the target's dead state, if it is likely to have one. The tree learners then
    /// know that state without asking. A wrong guess costs queries, never correctness.
    fn dead_output(&self) -> Option<Self::Output> {
        None
    }

    /// Whether `prefix` is likely to lead to the dead state. The tree learners believe a yes until
    /// a counterexample refutes it.
    fn looks_dead(&mut self, _prefix: &[I]) -> bool {
        false
    }
}

impl<I, O: Value, F: FnMut(&[I]) -> O> MembershipOracle<I> for F {
    type Output = O;

    fn answer(&mut self, word: &[I]) -> Result<O, OracleError> {
        Ok(self(word))
    }
}

/// Is shown a word that a test asked, and the answer.
pub type Record<'a, I, O> = &'a mut dyn FnMut(&[I], &O);

/// Looks for words on which a hypothesis is wrong.
///
/// Finding none is not a proof, unless the implementation says that it is.
pub trait EquivalenceOracle<I, M: MembershipOracle<I>> {
    /// No words, to accept the hypothesis; or words of which at least one is a counterexample.
    /// The learner does not see what is asked of `oracle` here.
    fn counterexamples(
        &mut self,
        hypothesis: &Moore<I, M::Output>,
        oracle: &mut M,
    ) -> Result<Vec<Vec<I>>, OracleError>;

    /// The same, and shows `record` each answer of `oracle`. This is what the learner calls, and its
    /// result agrees with all that it is shown. An oracle that forgets its tests should implement it.
    fn counterexamples_recorded(
        &mut self,
        hypothesis: &Moore<I, M::Output>,
        oracle: &mut M,
        _record: Record<'_, I, M::Output>,
    ) -> Result<Vec<Vec<I>>, OracleError> {
        self.counterexamples(hypothesis, oracle)
    }

    /// Whether it accepts right hypotheses only. The learner then need not check one against its answers.
    fn is_exact(&self) -> bool {
        false
    }
}
