//! Whether ψ holds along any lines, by a search from the most significant digit down.
//!
//! Once the leading digits are chosen, each line is inside a block of places, and the automaton of ψ is
//! in some state. What is left to ask depends only on those states, on where each line enters its block,
//! and on the length of the stretch. Few such stretches occur at each depth, since the lines keep their
//! distances, so it pays to remember those that pass. The first that fails ends the search.

use crate::meter::{Meter, Stop};
use crate::positions::Positions;
use hashbrown::HashSet;
use pellucid_automata::{ACCEPT, Automaton, Budget, Join, Limit, Operand, Output, State, Symbol, Track};
use pellucid_logic::RangeProblem;

/// A stretch this short is searched again, and not remembered.
const SHORT: u64 = 2;
/// The memory of stretches is emptied at this size, which keeps it in the processor's caches.
const MAX_REMEMBERED: usize = 200_000;

/// A line inside a block: the state of the valid words there, and the place within the block.
#[derive(Clone, Copy)]
struct Entry {
    state: State,
    place: u64,
}

pub(crate) struct Blocks<'a> {
    positions: &'a Positions,
    steps: &'a [i32],
    /// ψ, msd first, with a track for each line.
    holds: Automaton,
    /// Hashes of stretches along which ψ holds.
    passed: HashSet<u64>,
    /// For each number of digits still to come, the entry of each line.
    entries: Vec<Entry>,
}

fn mix(hash: u64, item: u64) -> u64 {
    let wide = u128::from(hash ^ item) * 0x9e37_79b9_7f4a_7c15;
    (wide as u64 ^ (wide >> 64) as u64).wrapping_mul(0xd6e8_feb8_6659_fd93).wrapping_add(1)
}

impl<'a> Blocks<'a> {
    /// `reads` are those of `problem`, msd first.
    pub fn new(
        problem: &RangeProblem<'a>,
        reads: &[Operand<'_>],
        positions: &'a Positions,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let lines = problem.steps.len();
        let valid = |line| Operand { automaton: &positions.valid, tracks: vec![Track(line)], required: true };
        let operands: Vec<Operand<'_>> = reads.iter().cloned().chain((0..lines).map(valid)).collect();
        let condition = |outputs: &[Output]| ACCEPT.filter(|_| (problem.holds)(&outputs[..reads.len()]));
        let radices = vec![problem.base.radix(); lines];
        Ok(Blocks {
            positions,
            steps: problem.steps,
            holds: Join::try_new(&radices, &operands, &condition, budget)?.product(budget)?,
            passed: HashSet::new(),
            entries: vec![Entry { state: State::START, place: 0 }; (positions.longest() + 1) * lines],
        })
    }

    /// Whether ψ holds at `count` places from `starts`. There is at least one, and all are natural.
    pub fn holds(&mut self, starts: &[u64], count: u64, meter: &mut Meter<'_>) -> Result<bool, Stop> {
        let furthest = |(&start, &step): (&u64, &i32)| {
            start.saturating_add((count - 1).saturating_mul(step.max(0) as u64))
        };
        let furthest = starts.iter().zip(self.steps).map(furthest).max().unwrap_or(0);
        let digits = self.positions.length(furthest).ok_or(Stop::GaveUp)?;
        for (entry, &place) in self.entries[digits * starts.len()..].iter_mut().zip(starts) {
            *entry = Entry { state: State::START, place };
        }
        if self.passed.len() > MAX_REMEMBERED {
            self.passed.clear();
        }
        self.search(digits, State::START, count, meter)
    }

    /// Whether ψ, read from `state`, holds at `count` places from the entries for `digits`.
    fn search(
        &mut self,
        digits: usize,
        state: State,
        count: u64,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Stop> {
        let Some(rest) = digits.checked_sub(1) else {
            return Ok(self.holds.output(state).is_some());
        };
        let lines = self.steps.len();
        let key = (count > SHORT).then(|| {
            let head = mix(mix(0, (digits as u64) << 32 | u64::from(state.0)), count);
            let entries = self.entries[digits * lines..][..lines].iter();
            entries.fold(head, |hash, entry| mix(mix(hash, entry.state.0.into()), entry.place))
        });
        if key.is_some_and(|key| self.passed.contains(&key)) {
            return Ok(true);
        }
        let mut done = 0;
        while done < count {
            meter.spend(lines)?;
            let (symbol, room) = self.enter(rest, done);
            let stretch = room.min(count - done);
            let Some(next) = self.holds.step(state, symbol) else { return Ok(false) };
            if !self.search(rest, next, stretch, meter)? {
                return Ok(false);
            }
            done += stretch;
        }
        if let Some(key) = key {
            meter.budget.charge_for_entry::<u64>(self.passed.len(), self.passed.capacity())?;
            self.passed.insert(key);
        }
        Ok(true)
    }

    /// Sets the entries for `rest` digits to those one digit up, moved on by `t`. Gives the digits that
    /// lead there, and for how many places all the lines stay in their new blocks.
    #[inline]
    fn enter(&mut self, rest: usize, t: u64) -> (Symbol, u64) {
        let (lines, radix) = (self.steps.len(), self.positions.valid.alphabet().size() as u32);
        let (mut symbol, mut room) = (0, u64::MAX);
        for (line, &step) in self.steps.iter().enumerate() {
            let above = self.entries[(rest + 1) * lines + line];
            let moved = above.place.wrapping_add_signed(t as i64 * i64::from(step));
            let (digit, state, place) = self.positions.enter(above.state, moved, rest);
            self.entries[rest * lines + line] = Entry { state, place };
            symbol = symbol * radix + digit;
            let ahead = if step < 0 { place } else { self.positions.counts[rest][state.index()] - 1 - place };
            room = match step.unsigned_abs() {
                0 => room,
                1 => room.min(ahead + 1),
                stride => room.min(ahead / u64::from(stride) + 1),
            };
        }
        (Symbol(symbol), room)
    }
}
