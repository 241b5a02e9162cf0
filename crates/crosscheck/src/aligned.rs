//! Repetitions at a distance that holds whole periods of both constant-gap words. There, all of a bispecial
//! factor repeats if the Sturmian word repeats it.

use crate::Quadratic;
use crate::tree::Node;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::collections::HashMap;

/// For each return word, its zeros and ones modulo the two periods.
type Residues = [[i64; 2]; 2];

/// The largest ratio of repeated length to distance that is attained, and the upper limit of those ratios.
pub(crate) struct Suprema {
    pub attained: Quadratic,
    pub limit: Quadratic,
}

fn residues(node: &Node, periods: [i64; 2]) -> Residues {
    node.returns
        .each_ref()
        .map(|counts| [0, 1].map(|bit| (&counts[bit] % periods[bit]).to_i64().unwrap_or(0)))
}

/// The least (κ, λ), in the product order, such that b recurs after κ copies of r and λ of s, and those hold
/// whole periods. With θ = δ(r)/δ(s), b recurs there when |κθ − λ| < θ + 1.
fn least_distances(ratio: &Quadratic, [r, s]: Residues, periods: [i64; 2]) -> Vec<[i64; 2]> {
    let (floors, mut found) = (ratio.floors(), Vec::<[i64; 2]>::new());
    let floor = |n: i64| floors(n).to_i64().unwrap_or(i64::MAX);
    for kappa in 0.. {
        // (κ − 1)θ − 1 < λ < (κ + 1)θ + 1, where θ is irrational.
        let (low, high) = (floor(kappa - 1).max(0), floor(kappa + 1) + 1);
        let below = found.last().map_or(i64::MAX, |last| last[1]);
        if low >= below {
            break;
        }
        let fits = |&lambda: &i64| {
            kappa + lambda > 0 && (0..2).all(|bit| (kappa * r[bit] + lambda * s[bit]) % periods[bit] == 0)
        };
        found.extend((low..=high.min(below - 1)).find(fits).map(|lambda| [kappa, lambda]));
    }
    found
}

/// `None` if `proceed` says to stop.
///
/// The distances depend on the error ratio and the residues only, which run into a cycle. At one place of the
/// cycle |r|/|s| tends to −θ̄, which gives the limit ρ of |b|/(κ|r| + λ|s|). That ratio is above ρ exactly when
/// |r| + |s| − ρ(κ|r| + λ|s|) is above 2, and each turn of the cycle multiplies this excess by a number between
/// 0 and 1. So nothing new comes after a whole turn in which it is at most 2.
pub(crate) fn suprema(slope: &Quadratic, periods: [i64; 2], proceed: &dyn Fn() -> bool) -> Option<Suprema> {
    let mut suprema = Suprema { attained: slope.rational(0, 1), limit: slope.rational(0, 1) };
    let (mut node, mut first_seen) = (Node::root(slope), HashMap::new());
    let (mut cycle, mut calm) = (None, 0);
    for depth in 0usize.. {
        if !proceed() {
            return None;
        }
        let own = residues(&node, periods);
        let (first, distances) = first_seen
            .entry((node.error_ratio.clone(), own))
            .or_insert_with(|| (depth, least_distances(&node.error_ratio, own, periods)));
        cycle = cycle.or((*first < depth).then(|| depth - *first));
        calm += usize::from(cycle.is_some());
        let ([r, s], bispecial) = (node.lengths(), node.bispecial_length());
        for &[kappa, lambda] in distances.iter() {
            let distance: BigInt = &r * kappa + &s * lambda;
            if suprema.attained.times(distance.clone()).plus(-&bispecial).sign().is_lt() {
                suprema.attained = slope.rational(bispecial.clone(), distance.clone());
            }
            if cycle.is_some() {
                let lengths = node.error_ratio.conjugate().times(-1);
                let limit = lengths.plus(1).over(&lengths.times(kappa).plus(lambda));
                if limit.times(distance).plus(-&bispecial).sign().is_lt() {
                    calm = 0;
                }
                if limit.compare(&suprema.limit).is_gt() {
                    suprema.limit = limit;
                }
            }
        }
        if cycle == Some(calm) {
            break;
        }
        node = node.next();
    }
    Some(suprema)
}
