//! The weights of a base, recovered from its valid words, with the facts that bound a carry.
//!
//! Nothing is assumed of the base: each fact is checked in exact arithmetic, for all lengths.

use crate::Base;
use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};
use pellucid_automata::{Automaton, Edge, State};
use pellucid_numeration::Recurrence;

/// The most terms that determine a sequence.
const MAX_SPAN: usize = 8;
/// The longest period of an Ostrowski system that is looked for.
const MAX_STEP: usize = 8;
/// The most states of an automaton of valid words that is examined.
const MAX_VALID_STATES: usize = 40;
/// The most terms that are computed to learn the sign of a sequence.
const MAX_TERMS: usize = 48;

/// The first terms of a sequence that obeys the weights' recurrence, followed by zeros.
pub(super) type Window = [i64; MAX_SPAN];

/// Weights U₀, U₁, … such that a valid word is worth Σ dₖUₖ, and its last k digits less than Uₖ.
///
/// For each `phase` below `step`, the sequence j ↦ U(`phase` + j·`step`) obeys one recurrence.
#[derive(Debug)]
pub(crate) struct Weights {
    /// The window of the weights in each phase.
    phases: Vec<Window>,
    /// Of the latest term first. The recurrence gives every term from number `span` on.
    coefficients: Vec<i128>,
    span: usize,
    cone: Cone,
}

impl Weights {
    /// `None` if the base has no such weights, or if its carries do not look bounded.
    pub fn of(base: &Base) -> Option<Weights> {
        let valid = base.valid_msd();
        if valid.state_count() > MAX_VALID_STATES || !is_suffix_closed(valid) || !ranks_are_sums(valid) {
            return None;
        }
        (1..=MAX_STEP).find_map(|step| Self::with_step(base, step))
    }

    fn with_step(base: &Base, step: usize) -> Option<Weights> {
        // The weights count paths, so they obey a recurrence of at most this order.
        let order = base.valid_msd().state_count();
        let counts = base.word_counts(step * (2 * order + 2 * MAX_SPAN));
        let every_step: Vec<BigUint> = counts.iter().step_by(step).take(2 * order + 2).cloned().collect();
        let recurrence = Recurrence::shortest(&every_step)?;
        let span = Some(recurrence.span()).filter(|&span| span <= MAX_SPAN)?;
        let counts: Vec<BigInt> = counts.into_iter().map(BigInt::from).collect();
        // The errors obey the recurrence of the paths too, so `order` zeros in a row make all zero.
        let holds_at = |k: usize| {
            let earlier = counts[..=k - step].iter().rev().step_by(step);
            counts[k] == recurrence.coefficients.iter().zip(earlier).map(|(c, term)| c * term).sum()
        };
        if !(span * step..span * step + order).all(holds_at) {
            return None;
        }
        let window = |phase: usize| {
            let mut window = Window::default();
            for (j, term) in window[..span].iter_mut().enumerate() {
                *term = counts[phase + j * step].to_i32()?.into();
            }
            Some(window)
        };
        let phases: Vec<Window> = (0..step).map(window).collect::<Option<_>>()?;
        let coefficients: Vec<i128> =
            recurrence.coefficients.iter().map(|c| c.to_i32().map(i128::from)).collect::<Option<_>>()?;
        let mut weights: Vec<BigInt> = phases[0][..span].iter().map(|&term| term.into()).collect();
        extend(&mut weights, &coefficients, 200);
        let cone = looks_pisot(&weights).then(|| Cone::around(&weights[span..], &coefficients))??;
        Some(Weights { phases, coefficients, span, cone })
    }

    /// The number of phases.
    pub fn step(&self) -> usize {
        self.phases.len()
    }

    /// The order of the recurrence. The number of carries grows as this power of the coefficients.
    pub fn degree(&self) -> usize {
        self.coefficients.len()
    }

    /// The sequence plus `factor` times the weights of `phase`. `None` on overflow.
    pub fn plus(&self, mut window: Window, factor: i64, phase: usize) -> Option<Window> {
        for (term, weight) in window[..self.span].iter_mut().zip(&self.phases[phase]) {
            *term = term.checked_add(factor.checked_mul(*weight)?)?;
        }
        Some(window)
    }

    /// The sequence without its first term. `None` on overflow.
    pub fn shifted(&self, mut window: Window) -> Option<Window> {
        let latest = window[..self.span].iter().rev();
        let next: i128 = self.coefficients.iter().zip(latest).map(|(c, &term)| c * i128::from(term)).sum();
        window.copy_within(1..self.span, 0);
        window[self.span - 1] = next.try_into().ok()?;
        Some(window)
    }

    /// If true, no term of the sequence is negative. False proves nothing.
    pub fn never_negative(&self, mut window: Window) -> bool {
        for _ in 0..MAX_TERMS {
            if window.iter().any(|&term| term < 0) {
                return false;
            }
            if self.cone.contains(&window[self.span - self.degree()..self.span]) {
                return true;
            }
            let Some(next) = self.shifted(window) else { break };
            window = next;
        }
        false
    }
}

/// The runs of terms whose ratios to the first differ from those of `axis` by one part in `narrowness`
/// at most. A sequence that starts so is never negative.
#[derive(Debug)]
struct Cone {
    axis: Vec<i128>,
    narrowness: i128,
}

impl Cone {
    fn around(weights: &[BigInt], coefficients: &[i128]) -> Option<Cone> {
        let run = weights.windows(coefficients.len()).find(|run| run[0].bits() > 16)?;
        let axis: Vec<i128> =
            run.iter().map(|term| term.to_i128().filter(|_| term.bits() < 52)).collect::<Option<_>>()?;
        [4, 32, 256]
            .into_iter()
            .map(|narrowness| Cone { axis: axis.clone(), narrowness })
            .find(|cone| cone.is_invariant(coefficients))
    }

    fn contains(&self, run: &[i64]) -> bool {
        let first = i128::from(run[0]);
        let near = |(&term, axis): (&i64, &i128)| {
            (i128::from(term) * self.axis[0] - first * axis).abs() * self.narrowness <= first * axis
        };
        run.iter().zip(&self.axis).all(near)
    }

    /// Whether some number of steps takes each edge of the cone back into it, through positive terms.
    /// Every run in the cone is a nonnegative combination of its edges, so it then does the same.
    fn is_invariant(&self, coefficients: &[i128]) -> bool {
        let degree = coefficients.len();
        (0..1usize << (degree - 1)).all(|corner| {
            let tilt = |at: usize| if at == 0 { 0 } else { 2 * (corner >> (at - 1) & 1) as i128 - 1 };
            let mut terms: Vec<BigInt> =
                (0..degree).map(|at| (self.axis[at] * (self.narrowness + tilt(at))).into()).collect();
            extend(&mut terms, coefficients, MAX_TERMS);
            let run = &terms[MAX_TERMS..];
            let near = |(term, &axis): (&BigInt, &i128)| {
                (term * self.axis[0] - &run[0] * axis).abs() * self.narrowness <= &run[0] * axis
            };
            terms.iter().all(Signed::is_positive) && run.iter().zip(&self.axis).all(near)
        })
    }
}

fn extend(terms: &mut Vec<BigInt>, coefficients: &[i128], more: usize) {
    for _ in 0..more {
        terms.push(coefficients.iter().zip(terms.iter().rev()).map(|(&c, term)| term * c).sum());
    }
}

/// Uₖ₊₁Uₖ₋₁ − Uₖ² grows as the product of the two largest roots, so it falls behind Uₖ if the second is
/// inside the unit circle. Only the end of a construction depends on this guess, not its result.
fn looks_pisot(weights: &[BigInt]) -> bool {
    weights.windows(3).rev().take(4).all(|run| (&run[2] * &run[0] - &run[1] * &run[1]).abs() * 1000 < run[1])
}

/// Whether every word that is accepted from some state is accepted from the start.
fn is_suffix_closed(valid: &Automaton) -> bool {
    let mut pending: Vec<(State, Option<State>)> =
        valid.states().map(|state| (state, Some(State::START))).collect();
    let mut seen = hashbrown::HashSet::new();
    while let Some((state, afresh)) = pending.pop() {
        if valid.output(state).is_some() && afresh.and_then(|afresh| valid.output(afresh)).is_none() {
            return false;
        }
        let follow = |edge: &Edge| (edge.target, afresh.and_then(|afresh| valid.step(afresh, edge.symbol)));
        pending.extend(valid.edges(state).iter().map(follow).filter(|&pair| seen.insert(pair)));
    }
    true
}

/// Whether a digit d with k more to follow always adds d·Uₖ to the rank of a valid word.
///
/// The error of a move, times the number of ways to go on after it, is a product of two sequences that
/// count paths among n states. It obeys a recurrence of order n², so that many zeros make all zero.
fn ranks_are_sums(valid: &Automaton) -> bool {
    let mut counts: Vec<BigUint> = valid.states().map(|state| valid.output(state).is_some().into()).collect();
    for _ in 0..valid.state_count().pow(2) {
        let mut longer = Vec::new();
        for state in valid.states() {
            let mut smaller = BigUint::ZERO;
            for edge in valid.edges(state) {
                let ways = &counts[edge.target.index()];
                if !ways.is_zero() && smaller != &counts[0] * edge.symbol.0 {
                    return false;
                }
                smaller += ways;
            }
            longer.push(smaller);
        }
        counts = longer;
    }
    true
}
