//! Machines of an Ostrowski system, built from its recurrence where learning them would take long.
//!
//! They read the least significant digit first. Like a learner's hypotheses they are not trusted: each goes to
//! the verifier.

use pellucid_automata::{ACCEPT, Alphabet, Automaton, Budget, Digit, Letter, Limit, Output, State, Symbol};
use pellucid_numeration::{Colouring, Slope, System};
use std::collections::HashSet;

/// From how many states two words are compared, when the states of a mirror image are counted.
const SAMPLED_STATES: usize = 128;

/// The partial quotients of a system's slope, one for each place of a representation, the period listed once.
struct Places {
    quotients: Vec<u32>,
    period_start: usize,
    radix: u32,
}

impl Places {
    fn of(slope: &Slope) -> Places {
        let shallow = slope.shallow();
        Places {
            quotients: [shallow.preperiod(), shallow.period()].concat(),
            period_start: shallow.preperiod().len(),
            radix: System::ostrowski(slope).radix(),
        }
    }

    fn after(&self, place: usize) -> usize {
        if place + 1 == self.quotients.len() { self.period_start } else { place + 1 }
    }

    /// A digit may equal its quotient only above a zero.
    fn digits(&self, place: usize, above_zero: bool) -> std::ops::Range<Digit> {
        0..self.quotients[place] + u32::from(above_zero)
    }
}

/// The valid representations.
pub(crate) fn representations(slope: &Slope, budget: &Budget) -> Result<Automaton, Limit> {
    let places = Places::of(slope);
    let step = |&(place, above_zero): &(usize, bool), Symbol(digit): Symbol| {
        places.digits(place, above_zero).contains(&digit).then(|| (places.after(place), digit == 0))
    };
    Automaton::explore(Alphabet::new(vec![places.radix])?, (0, false), step, |_| ACCEPT, budget)
}

/// The count of one letter in the first n letters of a characteristic word, from the digits of n read so far.
///
/// That prefix is a product of standard words, each as often as its digit says. The counts in the standard words
/// obey the recurrence of the weights.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Count {
    place: usize,
    above_zero: bool,
    modulus: usize,
    /// The counts in the standard words of the last place and of this one.
    weights: [usize; 2],
    sum: usize,
}

impl Count {
    fn start(slope: &Slope, ones: bool, modulus: usize) -> Count {
        let is_rarer_letter = ones != slope.is_steep();
        let weights = if is_rarer_letter { [1 % modulus, 0] } else { [modulus - 1, 1 % modulus] };
        Count { place: 0, above_zero: false, modulus, weights, sum: 0 }
    }

    fn after(self, digit: Digit, places: &Places) -> Option<Count> {
        let [last, own] = self.weights;
        places.digits(self.place, self.above_zero).contains(&digit).then(|| Count {
            place: places.after(self.place),
            above_zero: digit == 0,
            weights: [own, (places.quotients[self.place] as usize * own + last) % self.modulus],
            sum: (self.sum + digit as usize * own) % self.modulus,
            ..self
        })
    }
}

/// The number of ones, or else of zeros, among the first n letters of the characteristic word, modulo `modulus`.
pub(crate) fn counter(
    slope: &Slope,
    ones: bool,
    modulus: usize,
    budget: &Budget,
) -> Result<Automaton, Limit> {
    let places = Places::of(slope);
    Automaton::explore(
        Alphabet::new(vec![places.radix])?,
        Count::start(slope, ones, modulus),
        |count, symbol| count.after(symbol.0, &places),
        |count| Letter::try_from(count.sum).ok(),
        budget,
    )?
    .minimized(budget)
}

/// The balanced word. The lowest digit of n tells which letter it colours, and so which one to count: the rarer
/// letter is at n + 1 exactly when that digit is as large as it can be.
pub(crate) fn balanced(colouring: &Colouring, budget: &Budget) -> Result<Automaton, Limit> {
    let (slope, words) = (colouring.slope(), colouring.words());
    let places = Places::of(slope);
    let begin = |lowest: Digit| {
        let ones = (lowest + 1 == places.quotients[0]) != slope.is_steep();
        (ones, Count::start(slope, ones, words[usize::from(ones)].period()))
    };
    let step = |state: &Option<(bool, Count)>, symbol: Symbol| {
        let (ones, count) = state.unwrap_or_else(|| begin(symbol.0));
        count.after(symbol.0, &places).map(|count| Some((ones, count)))
    };
    let letter = |state: &Option<(bool, Count)>| {
        let (ones, count) = state.unwrap_or_else(|| begin(0));
        Some(words[usize::from(ones)].letters()[count.sum].into())
    };
    Automaton::explore(Alphabet::new(vec![places.radix])?, None, step, letter, budget)?.minimized(budget)
}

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

/// Whether the word certainly needs more states when its digits are read in the other order. It does if there
/// are more mirrored words that its states tell apart than it has states.
pub(crate) fn mirror_is_larger(word: &Automaton, budget: &Budget) -> Result<bool, Limit> {
    // The first states are near the start, where no others stand in for them; the rest are spread evenly.
    let near = word.states().take(SAMPLED_STATES / 2);
    let spread = word.states().step_by(word.state_count().div_ceil(SAMPLED_STATES / 2));
    let samples: Vec<State> = near.chain(spread).collect();
    let outputs = |mirrored: &[Symbol]| -> Vec<Output> {
        let run =
            |&from: &State| mirrored.iter().rev().try_fold(from, |state, &symbol| word.step(state, symbol));
        samples.iter().map(|from| word.output(run(from)?)).collect()
    };
    let mut seen = HashSet::from([outputs(&[])]);
    let mut level: Vec<Vec<Symbol>> = vec![Vec::new()];
    while !level.is_empty() {
        let mut next = Vec::new();
        for prefix in &level {
            budget.spend(word.alphabet().size() * SAMPLED_STATES)?;
            budget.charge_for::<Output>(word.alphabet().size() * SAMPLED_STATES)?;
            let longer = word.alphabet().symbols().map(|symbol| [prefix, &[symbol][..]].concat());
            next.extend(longer.filter(|mirrored| seen.insert(outputs(mirrored))));
            // One of the classes may be the dead state, which is not counted.
            if seen.len() > word.state_count() + 1 {
                return Ok(true);
            }
        }
        level = next;
    }
    Ok(false)
}
