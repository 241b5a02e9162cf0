//! A node of the Stern–Brocot tree of slopes, and the distances that break the bound there.
//!
//! A node is the two return words r and s of a bispecial factor b, with |b| = |r| + |s| − 2. Let f be the
//! frequency of s among the returns. Then b recurs after κ copies of r and λ of s when |(κ + λ)f − λ| < 1.

use crate::gaps::Gapped;

/// Two constant-gap words, and the largest ratio of repeated length to distance that is allowed.
pub(crate) struct Problem<'a> {
    pub words: [&'a Gapped; 2],
    pub ratio: f64,
}

/// Keeps a ratio that equals the bound from counting as above it.
const SLACK: f64 = 1e-9;

/// Floats, since deep in the tree only the proportions matter; with exact residues.
#[derive(Clone, Copy, Debug)]
struct Return {
    length: f64,
    ones: f64,
    /// Its zeros and its ones, modulo the periods of the two words.
    residues: [usize; 2],
}

/// Which return word becomes the two together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turn {
    /// r does, where f is above 1/2.
    First,
    Second,
}

impl Turn {
    pub fn other(self) -> Turn {
        if self == Turn::First { Turn::Second } else { Turn::First }
    }

    /// The frequency f at the next node.
    pub fn frequency_after(self, frequency: f64) -> f64 {
        if self == Turn::First { 2.0 - 1.0 / frequency } else { frequency / (1.0 - frequency) }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node([Return; 2]);

impl Node {
    pub fn root(problem: &Problem<'_>) -> Node {
        let letter = |bit: usize| Return {
            length: 1.0,
            ones: bit as f64,
            residues: [0, 1].map(|other| usize::from(other == bit) % problem.words[other].letters.len()),
        };
        Node([letter(0), letter(1)])
    }

    pub fn after(self, turn: Turn, problem: &Problem<'_>) -> Node {
        let [r, s] = self.0;
        let residues =
            [0, 1].map(|bit| (r.residues[bit] + s.residues[bit]) % problem.words[bit].letters.len());
        let both = Return { length: r.length + s.length, ones: r.ones + s.ones, residues };
        // Past this size the −2 in |b| no longer shows, and the lengths must not overflow.
        let scale = if both.length > 1e30 { 1e-15 } else { 1.0 };
        let pair = if turn == Turn::First { [both, s] } else { [r, both] };
        Node(pair.map(|own| Return { length: own.length * scale, ones: own.ones * scale, ..own }))
    }

    pub fn residues(&self) -> [[usize; 2]; 2] {
        self.0.map(|own| own.residues)
    }

    /// Calls `forbid` with each interval of f, near the range `within`, in which the bound is broken here.
    pub fn violations(&self, problem: &Problem<'_>, within: (f64, f64), mut forbid: impl FnMut(f64, f64)) {
        let [r, s] = self.0;
        let bispecial = r.length + s.length - 2.0;
        let farthest = bispecial / problem.ratio;
        for returns in 1..=(farthest / r.length.min(s.length)) as usize {
            let count = returns as f64;
            let (fewest, most) =
                ((count * within.0 - 1.0).ceil().max(0.0), (count * within.1 + 1.0).floor().min(count));
            for lambda in fewest as usize..=most as usize {
                let kappa = returns - lambda;
                let needed = ((kappa as f64 * r.length + lambda as f64 * s.length) * problem.ratio + SLACK)
                    .floor()
                    + 1.0;
                let shift = |bit: usize| {
                    (kappa * r.residues[bit] + lambda * s.residues[bit]) % problem.words[bit].letters.len()
                };
                if needed <= bispecial && self.repeats([shift(0), shift(1)], needed, problem) {
                    forbid((lambda as f64 - 1.0) / count, (lambda as f64 + 1.0) / count);
                }
            }
        }
    }

    /// Whether some factor of b with `length` letters keeps its colours when the two words are shifted.
    fn repeats(&self, shifts: [usize; 2], length: f64, problem: &Problem<'_>) -> bool {
        if shifts == [0, 0] {
            return true;
        }
        let [zeros, ones] = [0, 1].map(|bit| problem.words[bit].agreements[shifts[bit]] as f64);
        let [r, s] = self.0;
        let (total, total_ones) = (r.length + s.length, r.ones + s.ones);
        let fits = |own_ones: f64| own_ones <= ones && length - own_ones <= zeros;
        // By balance a factor has one of two numbers of ones.
        let fewest = (length * total_ones / total).floor();
        if length > 1e6 || fits(fewest) == fits(fewest + 1.0) {
            return length <= 1e6 && fits(fewest);
        }
        let ones_before = |end: f64| ((end + 1.0) * total_ones / total + SLACK).floor();
        let starts = (total - 2.0 - length).min(20.0 * length + 200.0);
        (0..=starts as usize)
            .any(|start| fits(ones_before(start as f64 + length) - ones_before(start as f64)))
    }
}
