//! The adder of an Ostrowski system, by its carries.

use super::Places;
use pellucid_automata::{ACCEPT, Alphabet, Automaton, Budget, Digit, Limit};
use pellucid_numeration::Slope;

/// The pairs (u, v), each −1, 0 or 1, for which the digits still to come may add u·qₖ + v·qₖ₋₁ to x + y − z.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Carries(u16);

impl Carries {
    fn bit(u: i64, v: i64) -> u16 {
        if v.abs() <= 1 { 1 << (3 * (u + 1) + v + 1) } else { 0 }
    }

    /// At the lowest place qₖ₋₁ is 0, so any v will do.
    fn start() -> Carries {
        Carries((-1..=1).map(|v| Self::bit(0, v)).sum())
    }

    fn contains(self, u: i64, v: i64) -> bool {
        self.0 & Self::bit(u, v) != 0
    }

    /// After a place whose digits add `excess`·qₖ, where qₖ₊₁ = `quotient`·qₖ + qₖ₋₁.
    fn after(self, excess: i64, quotient: i64) -> Carries {
        let pairs =
            (-1..=1).flat_map(|u| (-1..=1).map(move |v| (u, v))).filter(|&(u, v)| self.contains(u, v));
        Carries(pairs.fold(0, |bits, (u, v)| bits | Self::bit(v, u - excess - quotient * v)))
    }
}

/// The relation x + y = z.
pub(crate) fn adder(slope: &Slope, budget: &Budget) -> Result<Automaton, Limit> {
    let places = Places::of(slope);
    let alphabet = Alphabet::new(vec![places.radix; 3])?;
    let moves = |&(place, above_zero, carries): &(usize, [bool; 3], Carries), row: &mut Vec<_>| {
        let [xs, ys, zs] = above_zero.map(|above_zero| places.digits(place, above_zero));
        let quotient = i64::from(places.quotients[place]);
        let possible: Vec<(i64, Carries)> = (-quotient..=2 * quotient)
            .rev()
            .map(|excess| (excess, carries.after(excess, quotient)))
            .filter(|(_, next)| next.0 != 0)
            .collect();
        for (x, y) in xs.flat_map(|x| ys.clone().map(move |y| (x, y))) {
            for &(excess, next) in &possible {
                if let Some(z) = Digit::try_from(i64::from(x + y) - excess).ok().filter(|z| zs.contains(z)) {
                    let zeros = [x, y, z].map(|digit| digit == 0);
                    row.push((alphabet.symbol([x, y, z]), (places.after(place), zeros, next)));
                }
            }
        }
    };
    let settled = |(.., carries): &(usize, [bool; 3], Carries)| ACCEPT.filter(|_| carries.contains(0, 0));
    Automaton::explore_rows(alphabet.clone(), (0, [false; 3], Carries::start()), moves, settled, budget)?
        .minimized(budget)
}
