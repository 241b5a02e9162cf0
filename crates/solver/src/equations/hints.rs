//! The bases that the text of a system suggests.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};
use pellucid_automata::Order;
use pellucid_definition::{Equations, Pattern, Surd};
use pellucid_logic::Error;
use pellucid_numeration::{Slope, System};
use std::collections::BTreeSet;

/// The largest factor on a left side that is tried as a base.
const LARGEST_RADIX: u32 = 64;
/// A number's own system is preferred to the simplest of its field while it is at most this many times as large.
const OWN_SYSTEM_FACTOR: u64 = 8;

/// The factors on the left sides, such as the 2 of a(2n+1).
pub(super) fn radices(equations: &Equations) -> Vec<(System, Order)> {
    let factor = |pattern: &Pattern| match pattern {
        Pattern::Linear { factor, .. } => factor.to_u32().filter(|&factor| factor <= LARGEST_RADIX),
        Pattern::Number(_) => None,
    };
    let factors =
        BTreeSet::from_iter(equations.equations().iter().flat_map(|each| &each.patterns).filter_map(factor));
    factors.into_iter().filter_map(|factor| Some((System::positional(factor).ok()?, Order::Msd))).collect()
}

/// Ostrowski systems of the field of the floors, the likelier first. There are none if no floor is irrational.
pub(super) fn ostrowski_systems(equations: &Equations) -> Result<Vec<(System, Order)>, Error> {
    let floors = equations.irrational_floors();
    let Some((first, radicand)) = floors.iter().find_map(|floor| Some((floor, floor.radicand?))) else {
        return Ok(Vec::new());
    };
    if let Some(other) = floors.iter().find(|floor| floor.radicand != first.radicand) {
        let cause = format!(
            "no base is known in which both this floor and one with sqrt({radicand}) have an automaton"
        );
        return Err(Error::undecided(cause).at(other.span));
    }
    let factor = first.numerator.terms.iter().map(|(factor, _)| factor).find(|factor| !factor.root.is_zero());
    let own = factor.and_then(|factor| slope_of(factor, radicand, first.denominator.clone().into()));
    // The integers of the field are the combinations of 1 and this number.
    let halves = BigInt::from(u8::from(radicand % 4 == 1));
    let simplest = slope_of(&Surd { whole: halves.clone(), root: 1.into() }, radicand, halves + 1);

    let mut slopes = Vec::from_iter(own.into_iter().chain(simplest).map(|slope| slope.shallow()));
    slopes.dedup();
    if matches!(&slopes[..], [own, simplest] if size(own) > OWN_SYSTEM_FACTOR * size(simplest) || (own.has_long_period() && !simplest.has_long_period()))
    {
        slopes.reverse();
    }
    if slopes.is_empty() {
        let cause =
            format!("the continued fractions in the field of sqrt({radicand}) are too large for a base");
        return Err(Error::undecided(cause).at(first.span));
    }
    let order = |slope: &Slope| if slope.has_long_period() { Order::Lsd } else { Order::Msd };
    Ok(slopes.iter().map(|slope| (System::ostrowski(slope), order(slope))).collect())
}

/// About how many moves a machine for two numbers has in the system of `slope`.
fn size(slope: &Slope) -> u64 {
    slope.preperiod().iter().chain(slope.period()).map(|&quotient| u64::from(quotient + 1).pow(2)).sum()
}

/// The fractional part of (whole + root·√radicand)/denominator, unless its continued fraction is too large.
fn slope_of(Surd { whole, root }: &Surd, radicand: u64, denominator: BigInt) -> Option<Slope> {
    // Each complete quotient is (p + √d)/q, where q divides d − p².
    let d = (root * &denominator).pow(2) * radicand;
    let signed = root.signum() * &denominator;
    let (mut complete, mut seen, mut quotients) =
        ((whole * &signed, denominator * signed), Vec::new(), Vec::new());
    let below_root = d.sqrt();
    while seen.len() <= Slope::MAX_LENGTH {
        let (p, q) = complete;
        let quotient = (&p + &below_root + u8::from(q.is_negative())).div_floor(&q);
        let p = &quotient * &q - p;
        complete = (p.clone(), (&d - &p * &p) / q);
        if !seen.is_empty() {
            quotients.push(quotient.to_u32()?);
        }
        if let Some(start) = seen.iter().position(|earlier| *earlier == complete) {
            let period = quotients.split_off(start);
            return Slope::new(quotients, period).ok();
        }
        seen.push(complete.clone());
    }
    None
}
