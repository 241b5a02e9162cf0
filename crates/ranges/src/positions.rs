//! Representations to machine-sized numbers and back, by rank.

use pellucid_automata::{Automaton, Budget, Digit, Limit, State};

/// Counts stay below this, so that a sum of two, or twice one, fits a signed machine word.
const LARGEST: u64 = 1 << 62;
const MAX_LENGTH: usize = 256;

/// The valid representations of a base, most significant digit first, ranked within each length.
pub(crate) struct Positions {
    pub valid: Automaton,
    /// `counts[k][q]` words of length k are valid from state q.
    pub counts: Vec<Vec<u64>>,
    /// For k digits still to come, a state and a digit: the words that a smaller digit there leads
    /// to, and the next state.
    skips: Vec<(u64, Option<State>)>,
    states: usize,
    radix: usize,
}

impl Positions {
    pub fn new(valid: Automaton, budget: &Budget) -> Result<Self, Limit> {
        let (states, radix) = (valid.state_count(), valid.alphabet().size());
        let mut counts: Vec<Vec<u64>> =
            vec![valid.states().map(|state| valid.output(state).is_some().into()).collect()];
        let mut skips = Vec::new();
        while let Some(shorter) =
            counts.last().filter(|row| counts.len() <= MAX_LENGTH && row.iter().all(|&count| count < LARGEST))
        {
            budget.spend(states * radix / 4)?;
            budget.make_room(&mut skips, states * radix)?;
            let mut longer = vec![0u64; states];
            for (state, total) in valid.states().zip(&mut longer) {
                for next in valid.alphabet().symbols().map(|symbol| valid.step(state, symbol)) {
                    skips.push((*total, next));
                    *total = total.saturating_add(next.map_or(0, |next| shorter[next.index()]));
                }
            }
            counts.push(longer);
        }
        counts.pop();
        Ok(Positions { valid, counts, skips, states, radix })
    }

    /// The most digits that fit.
    pub fn longest(&self) -> usize {
        self.counts.len() - 1
    }

    /// The number of digits of `n`, if that fits.
    pub fn length(&self, n: u64) -> Option<usize> {
        Some(self.counts.partition_point(|row| row[0] <= n)).filter(|&length| length <= self.longest())
    }

    /// What `digit` adds to the rank when it is read in `state` and `rest` digits follow, and the
    /// next state.
    #[inline]
    pub fn step(&self, state: State, digit: Digit, rest: usize) -> Option<(u64, State)> {
        let (skipped, next) = self.skips[(rest * self.states + state.index()) * self.radix + digit as usize];
        Some((skipped, next?))
    }

    /// The first digit of the word of rank `place` from `state`, when `rest` digits follow it; the next
    /// state; and the rank from there. There must be such a word.
    #[inline]
    pub fn enter(&self, state: State, place: u64, rest: usize) -> (Digit, State, u64) {
        let row = &self.skips[(rest * self.states + state.index()) * self.radix..][..self.radix];
        // A digit that leads to no word skips as many as the next one, so it is never the last such.
        let digit = row.partition_point(|&(skipped, _)| skipped <= place) - 1;
        (digit as Digit, row[digit].1.unwrap_or(state), place - row[digit].0)
    }

    /// [`step`](Self::step) for several digits. With `rest` they are at most [`longest`](Self::longest).
    pub fn walk(&self, state: State, digits: &[Digit], rest: usize) -> Option<(u64, State)> {
        (rest..rest + digits.len()).rev().zip(digits).try_fold((0, state), |(rank, state), (rest, &digit)| {
            self.step(state, digit, rest).map(|(skipped, next)| (rank + skipped, next))
        })
    }

    /// What `digits` add to the rank when they are read in `state` and end a valid word.
    pub fn finish(&self, state: State, digits: &[Digit]) -> Option<u64> {
        let (rank, last) = self.walk(state, digits, 0)?;
        self.valid.output(last).map(|_| rank)
    }
}
