//! The greedy algorithm and its inverse.

use crate::System;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// A system together with the weights computed so far.
#[derive(Clone, Debug)]
pub struct Numeration {
    system: System,
    weights: Vec<BigUint>,
    /// The weights so small that a digit times one of them, plus the next, fits a machine word.
    small: Vec<u64>,
}

impl Numeration {
    /// The numeration of `system`.
    pub fn new(system: System) -> Self {
        let mut weights = Vec::new();
        let mut small = Vec::new();
        while small.len() == weights.len() && small.len() < 128 {
            system.extend(&mut weights);
            small.extend(weights[small.len()].to_u64().filter(|&weight| weight < 1 << 46));
        }
        Numeration { system, weights, small }
    }

    /// The system.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// The weight of the digit with `place` digits after it.
    pub fn weight(&mut self, place: usize) -> &BigUint {
        while self.weights.len() <= place {
            self.system.extend(&mut self.weights);
        }
        &self.weights[place]
    }

    /// The canonical representation of `number`. That of zero is empty.
    pub fn digits(&mut self, number: &BigUint) -> Vec<u32> {
        if let Some(mut rest) = number.to_u64().filter(|small| Some(small) < self.small.last()) {
            let length = self.small.partition_point(|&weight| weight <= rest);
            let take = |weight: &u64| {
                let digit = rest / weight;
                rest %= weight;
                digit as u32
            };
            return self.small[..length].iter().rev().map(take).collect();
        }
        let length = (0..).take_while(|&place| self.weight(place) <= number).count();
        let mut rest = number.clone();
        let take = |weight: &BigUint| {
            let digit;
            (digit, rest) = rest.div_rem(weight);
            digit.to_u32().unwrap_or(u32::MAX)
        };
        self.weights[..length].iter().rev().map(take).collect()
    }

    /// The number that `digits` stand for, if they are its canonical representation padded with
    /// zeros.
    pub fn value(
        &mut self,
        digits: impl DoubleEndedIterator<Item = u32> + ExactSizeIterator,
    ) -> Option<BigUint> {
        self.weight(digits.len());
        let mut from_last = digits.rev();
        let mut low = 0u64;
        for (weights, digit) in self.small.windows(2).zip(&mut from_last) {
            low = low.saturating_add(weights[0].saturating_mul(digit.into()));
            if low >= weights[1] {
                return None;
            }
        }
        let mut total = BigUint::from(low);
        for (weights, digit) in self.weights[self.small.len() - 1..].windows(2).zip(from_last) {
            if digit > 0 {
                total += &weights[0] * digit;
                if total >= weights[1] {
                    return None;
                }
            }
        }
        Some(total)
    }
}
