//! The path of a slope through the Stern–Brocot tree. Each node is one bispecial factor of its Sturmian word.

use crate::Quadratic;
use num_bigint::BigInt;

/// The numbers of zeros and of ones in a word.
pub(crate) type Counts = [BigInt; 2];

/// The two return words r and s of a bispecial factor b, and the errors δ = |length · α − ones| of each.
#[derive(Clone)]
pub(crate) struct Node {
    pub returns: [Counts; 2],
    /// δ(r)/δ(s). Along the path it is eventually periodic.
    pub error_ratio: Quadratic,
}

impl Node {
    /// The node of the empty word, whose return words are 0 and 1.
    pub fn root(slope: &Quadratic) -> Node {
        let returns = [[1.into(), 0.into()], [0.into(), 1.into()]];
        Node { returns, error_ratio: slope.over(&slope.times(-1).plus(1)) }
    }

    /// The return word with the larger error becomes the two together.
    pub fn next(&self) -> Node {
        let ([r, s], ratio) = (self.returns.clone(), &self.error_ratio);
        let both = [&r[0] + &s[0], &r[1] + &s[1]];
        if ratio.plus(-1).sign().is_gt() {
            Node { returns: [both, s], error_ratio: ratio.plus(-1) }
        } else {
            Node { returns: [r, both], error_ratio: ratio.over(&ratio.times(-1).plus(1)) }
        }
    }

    pub fn lengths(&self) -> [BigInt; 2] {
        self.returns.each_ref().map(|[zeros, ones]| zeros + ones)
    }

    /// |b| = |r| + |s| − 2.
    pub fn bispecial_length(&self) -> BigInt {
        self.lengths().into_iter().sum::<BigInt>() - 2
    }

    /// The frequency of b, which is δ(r) + δ(s).
    pub fn frequency(&self, slope: &Quadratic) -> Quadratic {
        let ([r, s], [r_length, s_length]) = (&self.returns, self.lengths());
        slope.times(r_length - s_length).plus(&s[1] - &r[1])
    }
}
