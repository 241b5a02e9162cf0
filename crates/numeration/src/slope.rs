//! Quadratic irrationals between 0 and 1, as continued fractions.

use crate::{Invalid, joined, numbers, root_length};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::fmt;
use std::str::FromStr;

/// The continued fraction `[0; preperiod, (period)]`, with both parts as short as they can be.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Slope {
    preperiod: Vec<u32>,
    period: Vec<u32>,
}

impl Slope {
    /// The largest partial quotient. An adder reads three digits of that size at once.
    pub const MAX_QUOTIENT: u32 = 254;
    /// The most partial quotients that a slope may list.
    pub const MAX_LENGTH: usize = 200;

    /// The slope with these partial quotients after the leading 0.
    pub fn new(preperiod: Vec<u32>, period: Vec<u32>) -> Result<Self, Invalid> {
        if period.is_empty() {
            return Err(Invalid("a slope needs a period, as in [0;1,3,(2)]".into()));
        }
        if preperiod.iter().chain(&period).any(|quotient| !(1..=Self::MAX_QUOTIENT).contains(quotient)) {
            return Err(Invalid(format!("each partial quotient must be from 1 to {}", Self::MAX_QUOTIENT)));
        }
        if preperiod.len() + period.len() > Self::MAX_LENGTH {
            return Err(Invalid(format!("a slope may list at most {} partial quotients", Self::MAX_LENGTH)));
        }
        Ok(Self::shortest(preperiod, period))
    }

    fn shortest(mut preperiod: Vec<u32>, mut period: Vec<u32>) -> Self {
        period.truncate(root_length(&period));
        while preperiod.last() == period.last() {
            preperiod.pop();
            period.rotate_right(1);
        }
        Slope { preperiod, period }
    }

    /// The partial quotients before the period.
    pub fn preperiod(&self) -> &[u32] {
        &self.preperiod
    }

    /// The partial quotients that repeat.
    pub fn period(&self) -> &[u32] {
        &self.period
    }

    /// Whether the period is so long that the machines of its Ostrowski system are far smaller lsd first. Read msd
    /// first, they must track every phase that the digits so far allow.
    pub fn has_long_period(&self) -> bool {
        self.period.len() > 4
    }

    /// The partial quotients after the leading 0, without end.
    pub fn quotients(&self) -> impl Iterator<Item = u32> + '_ {
        self.preperiod.iter().chain(self.period.iter().cycle()).copied()
    }

    /// Whether the slope is above 1/2.
    pub fn is_steep(&self) -> bool {
        self.quotients().next() == Some(1)
    }

    /// The smaller of α and 1 − α, since 1 − [0;1,a,…] = [0;a+1,…].
    pub fn shallow(&self) -> Slope {
        if !self.is_steep() {
            return self.clone();
        }
        let unrolled = self.preperiod.len() + 2 * self.period.len();
        let mut preperiod: Vec<u32> = self.quotients().take(unrolled).skip(1).collect();
        preperiod[0] += 1;
        Self::shortest(preperiod, self.period.clone())
    }

    /// The product of the matrices ((a, 1), (1, 0)) over one period, row by row.
    pub(crate) fn period_matrix(&self) -> [BigInt; 4] {
        let identity = [BigInt::one(), BigInt::zero(), BigInt::zero(), BigInt::one()];
        self.period
            .iter()
            .fold(identity, |[a, b, c, d], &quotient| [&a * quotient + b, a, &c * quotient + d, c])
    }

    /// The slope as a quadratic surd.
    pub fn surd(&self) -> Surd {
        // The periodic tail is the positive fixed point of its matrix. In the form (p + √d)/q,
        // q divides d − p², and taking the reciprocal or adding an integer keeps that so.
        let [a, b, c, d] = self.period_matrix();
        let radicand: BigInt = (&a - &d).pow(2) + 4 * &b * &c;
        let (mut p, mut q): (BigInt, BigInt) = (a - d, 2 * c);
        for &quotient in self.preperiod.iter().rev().chain(&[0]) {
            q = (&radicand - &p * &p) / q;
            p = &q * quotient - p;
        }
        Surd { p, radicand: radicand.magnitude().clone(), q }
    }
}

/// The irrational number (p + √d)/q, which is positive.
#[derive(Clone, Debug)]
pub struct Surd {
    p: BigInt,
    radicand: BigUint,
    q: BigInt,
}

impl Surd {
    /// The numbers p, d and q.
    pub fn parts(&self) -> (&BigInt, &BigUint, &BigInt) {
        (&self.p, &self.radicand, &self.q)
    }

    /// ⌊nα⌋, exactly.
    pub fn floor_times(&self, n: &BigUint) -> BigUint {
        if n.is_zero() {
            return BigUint::ZERO;
        }
        // The numerator lies strictly between `below` and `below + 1`.
        let below = &self.p * BigInt::from(n.clone()) + BigInt::from((n * n * &self.radicand).sqrt());
        let numerator: BigInt = if self.q.is_positive() { below } else { below + 1 };
        numerator.div_floor(&self.q).into_parts().1
    }
}

impl FromStr for Slope {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let parts = || {
            let inside = text.trim().strip_prefix('[')?.strip_suffix(']')?.trim();
            let quotients = inside.strip_prefix('0')?.trim_start().strip_prefix(';')?;
            let (preperiod, period) = quotients.strip_suffix(')')?.split_once('(')?;
            Some((numbers(preperiod)?, numbers(period)?))
        };
        let wrong = || {
            Invalid(format!("`{text}` is not a slope; write it as [0;1,3,(2)], the period in parentheses"))
        };
        let (preperiod, period) = parts().ok_or_else(wrong)?;
        Slope::new(preperiod, period)
    }
}

impl fmt::Display for Slope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let preperiod: String = self.preperiod.iter().map(|quotient| format!("{quotient},")).collect();
        write!(f, "[0;{preperiod}({})]", joined(&self.period, ","))
    }
}
