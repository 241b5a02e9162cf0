//! The linear recurrence that a system's weights obey.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Zero};

/// For every k ≥ `start`, U(k + d·`step`) = Σⱼ `coefficients[j]` · U(k + (d − 1 − j)·`step`),
/// where d is the number of coefficients. The last coefficient is not zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recurrence {
    /// The first index from which it holds.
    pub start: usize,
    /// The distance between the weights that it links.
    pub step: usize,
    /// The coefficients, that of the latest weight first.
    pub coefficients: Vec<BigInt>,
}

impl Recurrence {
    /// The shortest recurrence of step 1 that `terms` obey, if its coefficients are integers, by
    /// the Berlekamp–Massey algorithm. For a sequence that obeys one of order n from its start,
    /// 2n terms determine it.
    pub fn shortest(terms: &[BigUint]) -> Option<Recurrence> {
        let terms: Vec<BigRational> = terms.iter().map(|term| BigInt::from(term.clone()).into()).collect();
        let (mut current, mut previous) = (vec![BigRational::one()], vec![BigRational::one()]);
        let (mut length, mut since, mut last_miss) = (0, 0, BigRational::one());
        for at in 0..terms.len() {
            since += 1;
            let miss: BigRational =
                current.iter().zip(terms[..=at].iter().rev()).map(|(c, term)| c * term).sum();
            if miss.is_zero() {
                continue;
            }
            let before = current.clone();
            current.resize(current.len().max(previous.len() + since), BigRational::zero());
            for (slot, c) in current[since..].iter_mut().zip(&previous) {
                *slot -= c * &miss / &last_miss;
            }
            if 2 * length <= at {
                (length, previous, last_miss, since) = (at + 1 - length, before, miss, 0);
            }
        }
        current.truncate(current.iter().rposition(|c| !c.is_zero())? + 1);
        let coefficients: Option<Vec<BigInt>> =
            current[1..].iter().map(|c| c.is_integer().then(|| -c.to_integer())).collect();
        Some(Recurrence {
            start: length + 1 - current.len(),
            step: 1,
            coefficients: coefficients.filter(|c| !c.is_empty())?,
        })
    }

    /// The order of a recurrence of step 1 that holds from index 0.
    pub fn span(&self) -> usize {
        self.start + self.step * self.coefficients.len()
    }
}
