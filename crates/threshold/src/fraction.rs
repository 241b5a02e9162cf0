//! A bound on exponents.

use std::fmt;

/// A positive fraction in lowest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fraction {
    /// The numerator.
    pub numerator: u64,
    /// The denominator.
    pub denominator: u64,
}

impl Fraction {
    pub(crate) fn new(numerator: u64, denominator: u64) -> Self {
        Fraction { numerator, denominator }
    }

    /// The simplest fraction between two neighbours in the Stern–Brocot tree.
    pub(crate) fn mediant(self, other: Fraction) -> Fraction {
        Fraction::new(self.numerator + other.numerator, self.denominator + other.denominator)
    }

    pub(crate) fn is_above(self, other: Fraction) -> bool {
        u128::from(self.numerator) * u128::from(other.denominator)
            > u128::from(other.numerator) * u128::from(self.denominator)
    }

    /// A float near it.
    pub fn approximation(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.denominator {
            1 => write!(f, "{}", self.numerator),
            denominator => write!(f, "{}/{denominator}", self.numerator),
        }
    }
}
