//! Cheap tests between two inductions.
//!
//! An induction costs as much as a few hundred queries for each state, and late in the learning it shows
//! only a handful of new states. But mistakes come in families: near a word that has just revealed a state,
//! about one word in a hundred reveals another. So the learner first tries the neighbours of such words,
//! and then random variations of them, until those stop paying.

use crate::learner::{DEAD, Learner, Split};
use crate::meter::Stop;
use pellucid_automata::{State, Symbol};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Random tests end after this much work in vain for each transition, which is less than an induction.
const PATIENCE: usize = 12;
/// How many ways into a split state are followed backwards.
const WAYS_BACK: usize = 8;
/// Half of the random tests vary one of this many newest words.
const RECENT: usize = 64;
const WORK_PER_VARIATION: usize = 16;

pub(crate) struct Probes<'a> {
    /// How far each line moves when t grows by one.
    steps: &'a [i32],
    /// The words that have told two states apart.
    telling: Vec<Vec<Symbol>>,
    rng: ChaCha8Rng,
}

impl<'a> Probes<'a> {
    pub fn new(steps: &'a [i32]) -> Self {
        Probes { steps, telling: Vec::new(), rng: ChaCha8Rng::seed_from_u64(0) }
    }

    /// Refines the hypothesis for as long as tests are cheaper than an induction.
    pub fn run(&mut self, learner: &mut Learner<'_>) -> Result<(), Stop> {
        loop {
            while let Some(split) = learner.take_split() {
                self.follow(&split, learner)?;
            }
            let (states, until) =
                (learner.state_count(), learner.queries.work() + PATIENCE * learner.transition_count());
            while learner.state_count() == states {
                if learner.queries.work() >= until {
                    return Ok(());
                }
                let word = self.variation(learner)?;
                test_boundary(&word, learner)?;
            }
        }
    }

    fn follow(&mut self, Split { states, suffix }: &Split, learner: &mut Learner<'_>) -> Result<(), Stop> {
        let live = || states.iter().copied().filter(|&state| state != DEAD);
        // What tells two states apart may, one symbol earlier, tell apart two ways into a predecessor.
        for state in live() {
            let ways: Vec<_> = learner.incoming(state).iter().take(WAYS_BACK).copied().collect();
            for way in ways {
                learner.test_incoming(way.from, [&[way.symbol], &suffix[..]].concat())?;
            }
        }
        for state in live() {
            let word = [learner.access(state), suffix].concat();
            if let Some(numbers) = learner.queries.numbers(&word)? {
                let unit = learner.queries.unit(learner.access(state), suffix);
                for neighbour in self.neighbours(&numbers, unit) {
                    test_numbers(&neighbour, learner)?;
                }
            }
            self.telling.push(word);
        }
        Ok(())
    }

    /// The range with two lines exchanged, and with either end moved by a little or by a little `unit`.
    fn neighbours(&self, numbers: &[u64], unit: i64) -> Vec<Vec<u64>> {
        let mut neighbours = Vec::new();
        for line in 1..self.steps.len() {
            let mut exchanged = numbers.to_vec();
            exchanged.swap(line - 1, line);
            neighbours.push(exchanged);
        }
        for distance in [1, -1, unit, -unit, 2 * unit, -2 * unit] {
            neighbours.extend(self.moved(numbers, distance, -distance));
            neighbours.extend(self.moved(numbers, 0, -distance));
        }
        neighbours
    }

    /// The range that starts `later` places further along its lines, and has `longer` more places.
    fn moved(&self, numbers: &[u64], later: i64, longer: i64) -> Option<Vec<u64>> {
        let changes = self.steps.iter().map(|&step| later.checked_mul(step.into())).chain([Some(longer)]);
        numbers.iter().zip(changes).map(|(number, change)| number.checked_add_signed(change?)).collect()
    }

    /// A telling word with a random change. It need not be valid.
    fn variation(&mut self, learner: &mut Learner<'_>) -> Result<Vec<Symbol>, Stop> {
        learner.queries.spend(WORK_PER_VARIATION)?;
        let oldest = if self.rng.random() { 0 } else { self.telling.len().saturating_sub(RECENT) };
        let mut word = self.telling[oldest..].choose(&mut self.rng).cloned().unwrap_or_default();
        let symbol = Symbol(self.rng.random_range(0..learner.queries.alphabet.size() as u32));
        let cut = self.rng.random_range(0..=word.len());
        match self.rng.random_range(0..5) {
            0 => {
                let Some(numbers) = learner.queries.numbers(&word)? else { return Ok(word) };
                let reach = 1 << self.rng.random_range(0..=(numbers[self.steps.len()] + 1).ilog2());
                let later: i64 = self.rng.random_range(-reach..=reach);
                if let Some(moved) = self.moved(&numbers, later, later.min(0).abs()) {
                    word = learner.queries.word(&moved)?.unwrap_or(word);
                }
            }
            1 => {
                // Another way to the state at the cut.
                let (mut state, mut rest) = (learner.state_after(&word[..cut]), word.split_off(cut));
                for _ in 0..self.rng.random_range(1..4) {
                    if let Some(way) = learner.incoming(state).choose(&mut self.rng) {
                        rest.insert(0, way.symbol);
                        state = way.from;
                    }
                }
                word = [learner.access(state), &rest].concat();
            }
            2 => {
                let state = State(self.rng.random_range(0..learner.state_count() as u32));
                word = [learner.access(state), &word[cut..]].concat();
            }
            3 if cut < word.len() => word[cut] = symbol,
            _ => word.insert(cut, word.get(cut).copied().unwrap_or(symbol)),
        }
        Ok(word)
    }
}

fn test_numbers(numbers: &[u64], learner: &mut Learner<'_>) -> Result<(), Stop> {
    learner.queries.word(numbers)?.map_or(Ok(()), |word| learner.test(&word))
}

/// Tests the longest range that passes from the starts in `word`, and the one after it. G is monotone
/// in the length, so that is where a hypothesis most likely errs.
fn test_boundary(word: &[Symbol], learner: &mut Learner<'_>) -> Result<(), Stop> {
    let Some(mut numbers) = learner.queries.numbers(word)? else { return Ok(()) };
    let length = numbers.len() - 1;
    let (mut passes, mut fails) = (0, numbers[length].saturating_mul(4).saturating_add(16));
    // Most ranges are short, so the search climbs before it halves.
    while fails - passes > 1 {
        numbers[length] = passes.midpoint(fails).min(passes.saturating_mul(16).saturating_add(4));
        match learner.queries.ask_numbers(&numbers) {
            Ok(true) => passes = numbers[length],
            Ok(false) => fails = numbers[length],
            Err(Stop::GaveUp) => return Ok(()),
            Err(limit) => return Err(limit),
        }
    }
    for count in [passes, fails] {
        numbers[length] = count;
        test_numbers(&numbers, learner)?;
    }
    Ok(())
}
