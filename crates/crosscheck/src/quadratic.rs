//! Exact arithmetic with one square root.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;

/// The number a + b√D. All the numbers of one computation share D, which is no square.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quadratic {
    a: BigRational,
    b: BigRational,
    radicand: BigInt,
}

impl Quadratic {
    /// The value of the continued fraction [a₁; a₂, …] that repeats `period` for ever.
    pub(crate) fn periodic(period: &[u32]) -> Self {
        // It is the positive x with x = (px + q)/(rx + s).
        let (mut p, mut q, mut r, mut s) = (BigInt::one(), BigInt::zero(), BigInt::zero(), BigInt::one());
        for &quotient in period {
            (p, q, r, s) = (&p * quotient + q, p, &r * quotient + s, r);
        }
        let half = BigRational::new(BigInt::one(), 2 * &r);
        Quadratic { a: &half * (&p - &s), radicand: (p - s).pow(2) + 4 * q * r, b: half }
    }

    fn with(&self, a: BigRational, b: BigRational) -> Self {
        Quadratic { a, b, radicand: self.radicand.clone() }
    }

    /// A rational number, as one of the same field.
    pub(crate) fn rational(&self, numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        self.with(BigRational::new(numerator.into(), denominator.into()), BigRational::zero())
    }

    pub(crate) fn plus(&self, integer: impl Into<BigInt>) -> Self {
        self.with(&self.a + integer.into(), self.b.clone())
    }

    pub(crate) fn times(&self, integer: impl Into<BigInt>) -> Self {
        let factor = integer.into();
        self.with(&self.a * &factor, &self.b * factor)
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.with(&self.a - &other.a, &self.b - &other.b)
    }

    pub(crate) fn conjugate(&self) -> Self {
        self.with(self.a.clone(), -&self.b)
    }

    fn norm(&self) -> BigRational {
        &self.a * &self.a - &self.b * &self.b * &self.radicand
    }

    pub(crate) fn over(&self, other: &Self) -> Self {
        let norm = other.norm();
        let a = &self.a * &other.a - &self.b * &other.b * &self.radicand;
        self.with(a / &norm, (&self.b * &other.a - &self.a * &other.b) / norm)
    }

    pub(crate) fn abs(&self) -> Self {
        if self.sign().is_lt() { self.times(-1) } else { self.clone() }
    }

    pub(crate) fn sign(&self) -> Ordering {
        let larger_part = if self.norm().is_negative() { &self.b } else { &self.a };
        larger_part.cmp(&BigRational::zero())
    }

    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        self.minus(other).sign()
    }

    /// A function that gives ⌊n · self⌋.
    pub(crate) fn floors(&self) -> impl Fn(i64) -> BigInt + use<> {
        let denominator = self.a.denom().lcm(self.b.denom());
        let (a, b) = ((&self.a * &denominator).to_integer(), (&self.b * &denominator).to_integer());
        let square = &b * &b * &self.radicand;
        move |n| {
            let root = (&square * n * n).sqrt();
            let below = if (&b * n).is_negative() { -root - 1 } else { root };
            (&a * n + below).div_floor(&denominator)
        }
    }

    /// The number, if it is rational.
    pub fn as_rational(&self) -> Option<&BigRational> {
        self.b.is_zero().then_some(&self.a)
    }

    /// A float within 10⁻¹⁵ of it.
    pub fn approximation(&self) -> f64 {
        const SCALE: i64 = 1_000_000_000_000_000;
        self.floors()(SCALE).to_f64().unwrap_or(f64::NAN) / SCALE as f64
    }

    /// Whether it is at most `numerator / denominator`, where the denominator is positive.
    pub fn is_at_most(&self, numerator: u64, denominator: u64) -> bool {
        self.times(denominator).plus(-BigInt::from(numerator)).sign().is_le()
    }

    /// The coprime integer coefficients of its minimal polynomial, constant term first, the last one positive.
    pub fn minimal_polynomial(&self) -> Vec<BigInt> {
        let monic = match self.as_rational() {
            Some(value) => vec![-value, BigRational::one()],
            None => vec![self.norm(), &self.a * BigInt::from(-2), BigRational::one()],
        };
        let scale = monic.iter().fold(BigInt::one(), |scale, coefficient| scale.lcm(coefficient.denom()));
        monic.iter().map(|coefficient| (coefficient * &scale).to_integer()).collect()
    }
}
