//! Counters and balanced words that read the most significant digit first.
//!
//! Such a reader cannot know its place, so it keeps a sum for each. Under a long period that takes far too many
//! states before minimization, and the construction gives up.

use super::{Count, Places};
use num_integer::Integer;
use pellucid_automata::{Alphabet, Automaton, Budget, Digit, Letter, Limit, Output, State, Symbol};
use pellucid_numeration::{Colouring, Slope};
use std::collections::HashSet;

/// A construction may take this many states for each pair of residues, and this many in all.
const STATES_PER_PAIR: usize = 64;
const MAX_STATES: usize = 1 << 20;
/// From how many states two words are compared, when the states of a mirror image are counted.
const SAMPLED_STATES: usize = 128;

/// The digits read so far.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Prefix {
    last: Digit,
    /// For each place k at which the last digit can stand, the residues (u, v) of the value u·qₖ + v·qₖ₋₁.
    sums: Vec<Option<[usize; 2]>>,
}

impl Prefix {
    fn after(&self, digit: Digit, places: &Places, modulus: usize) -> Option<Prefix> {
        let at = |place: usize| {
            let (above, quotient) = (places.after(place), places.quotients[place]);
            let [u, v] = self.sums[above]?;
            let is_valid = digit <= quotient && places.digits(above, digit == 0).contains(&self.last);
            is_valid.then_some([(u * quotient as usize + v + digit as usize) % modulus, u])
        };
        let sums: Vec<_> = (0..self.sums.len()).map(at).collect();
        sums.iter().any(Option::is_some).then_some(Prefix { last: digit, sums })
    }

    /// The count that begins as `start`, if the digits end here.
    fn count(&self, start: Count, places: &Places) -> Option<usize> {
        let ([u, v], [below, lowest]) = (self.sums[0]?, start.weights);
        places.digits(0, false).contains(&self.last).then_some((u * lowest + v * below) % start.modulus)
    }
}

fn explore(
    places: &Places,
    modulus: usize,
    output: impl Fn(&Prefix) -> Output,
    budget: &Budget,
) -> Result<Option<Automaton>, Limit> {
    let alphabet = Alphabet::new(vec![places.radix])?;
    let start = Prefix { last: 0, sums: vec![Some([0, 0]); places.quotients.len()] };
    let step = |prefix: &Prefix, symbol: Symbol| prefix.after(symbol.0, places, modulus);
    let states = modulus.saturating_mul(modulus).saturating_mul(STATES_PER_PAIR).min(MAX_STATES);
    let work = states * (1 + alphabet.size());
    let explored =
        budget.attempt(work, |budget| Automaton::explore(alphabet, start, step, output, budget))?;
    explored.map(|automaton| automaton.minimized(budget)).transpose()
}

/// [`counter`](super::counter) in this order.
pub(crate) fn counter(
    slope: &Slope,
    ones: bool,
    modulus: usize,
    budget: &Budget,
) -> Result<Option<Automaton>, Limit> {
    let (places, start) = (Places::of(slope), Count::start(slope, ones, modulus));
    explore(&places, modulus, |prefix| Letter::try_from(prefix.count(start, &places)?).ok(), budget)
}

/// [`balanced`](super::balanced) in this order.
pub(crate) fn balanced(colouring: &Colouring, budget: &Budget) -> Result<Option<Automaton>, Limit> {
    let (slope, words) = (colouring.slope(), colouring.words());
    let places = Places::of(slope);
    let letter = |prefix: &Prefix| {
        let ones = places.colours_a_one(prefix.last);
        let colours = words[usize::from(ones)].letters();
        Some(colours[prefix.count(Count::start(slope, ones, colours.len()), &places)?].into())
    };
    explore(&places, words[0].period().lcm(&words[1].period()), letter, budget)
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
