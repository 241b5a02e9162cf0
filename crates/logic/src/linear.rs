//! Variables, and linear forms over them.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;

/// A variable. Each quantifier binds its own, so there is no shadowing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(pub usize);

/// Σ aᵢxᵢ + c over the integers, where no aᵢ is zero and each xᵢ is a natural number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Linear {
    pub terms: BTreeMap<Var, BigInt>,
    pub constant: BigInt,
}

impl From<Var> for Linear {
    fn from(var: Var) -> Self {
        Linear { terms: BTreeMap::from([(var, BigInt::one())]), constant: BigInt::ZERO }
    }
}

impl Linear {
    pub fn constant(value: impl Into<BigInt>) -> Self {
        Linear { terms: BTreeMap::new(), constant: value.into() }
    }

    /// This form plus `factor` times the other.
    pub fn plus_times(&self, factor: &BigInt, other: &Linear) -> Linear {
        let mut sum = self.plus(factor * &other.constant);
        for (&var, coefficient) in &other.terms {
            *sum.terms.entry(var).or_default() += factor * coefficient;
        }
        sum.terms.retain(|_, coefficient| !coefficient.is_zero());
        sum
    }

    pub fn plus(&self, constant: impl Into<BigInt>) -> Linear {
        Linear { terms: self.terms.clone(), constant: &self.constant + constant.into() }
    }

    pub fn minus(&self, other: &Linear) -> Linear {
        self.plus_times(&BigInt::from(-1), other)
    }

    pub fn times(&self, factor: &BigInt) -> Linear {
        Linear::default().plus_times(factor, self)
    }

    pub fn negated(&self) -> Linear {
        Linear::default().minus(self)
    }

    /// The coefficient of `var`, and the form without it.
    pub fn split(&self, var: Var) -> (BigInt, Linear) {
        let mut rest = self.clone();
        (rest.terms.remove(&var).unwrap_or_default(), rest)
    }

    pub fn substituted(&self, var: Var, value: &Linear) -> Linear {
        let (coefficient, rest) = self.split(var);
        rest.plus_times(&coefficient, value)
    }

    pub fn as_variable(&self) -> Option<Var> {
        let (&var, coefficient) = self.terms.first_key_value()?;
        (self.terms.len() == 1 && coefficient.is_one() && self.constant.is_zero()).then_some(var)
    }

    /// Whether the signs alone show that the form is never negative.
    pub fn is_natural(&self) -> bool {
        !self.constant.is_negative() && self.terms.values().all(Signed::is_positive)
    }

    /// Whether they show it where each of `known` is at most zero.
    pub fn is_natural_given(&self, known: &[Linear]) -> bool {
        self.is_natural() || known.iter().any(|known| known.minus(&self.negated()).is_natural())
    }
}
