//! Comparing with a machine that is known.

use crate::{
    Cached, EquivalenceOracle, Error, Machine, MembershipOracle, Model, Moore, OracleError, System, Tester,
    Value,
};

/// Compares with a known machine over the same list of symbols. It finds a shortest counterexample,
/// and none only if there is none.
#[derive(Clone, Copy, Debug)]
pub struct Exact<'a, I, O>(pub &'a Moore<I, O>);

impl<I: Value, M: MembershipOracle<I>> EquivalenceOracle<I, M> for Exact<'_, I, M::Output> {
    fn counterexamples(
        &mut self,
        hypothesis: &Moore<I, M::Output>,
        _: &mut M,
    ) -> Result<Vec<Vec<I>>, OracleError> {
        if hypothesis.alphabet() != self.0.alphabet() {
            return Err("the reference machine has another alphabet".into());
        }
        Ok(hypothesis.difference(self.0)?.into_iter().collect())
    }

    fn is_exact(&self) -> bool {
        true
    }
}

/// The same for a system, and a known machine of any kind over the same symbols in any order.
#[derive(Clone, Copy, Debug)]
pub struct Reference<'a, M>(pub &'a M);

impl<S: System, M: Machine<Symbol = S::Symbol, Output = S::Output>> Tester<S> for Reference<'_, M> {
    fn counterexample(
        &mut self,
        hypothesis: &Model<S::Symbol, S::Output>,
        _: &mut Cached<S>,
    ) -> Result<Option<Vec<S::Symbol>>, Error> {
        hypothesis.difference(self.0)
    }

    fn is_exact(&self) -> bool {
        true
    }
}
