//! One operand of a join, indexed by the digits that earlier operands fix.

use super::Operand;
use crate::{Automaton, Budget, Digit, Limit, Output, State, Symbol};

/// The number of bits that hold the numbers up to `largest`.
pub(super) fn width(largest: usize) -> u32 {
    usize::BITS - largest.leading_zeros()
}

/// Where one track's digit lies in a packed choice of digits.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub radix: u32,
    shift: u32,
    mask: u32,
}

impl Field {
    pub fn lay_out(radices: &[u32]) -> Vec<Field> {
        let mut shift = 0;
        let place = |&radix: &u32| {
            let bits = width(radix as usize - 1);
            shift += bits;
            Field { radix, shift: shift - bits, mask: ((1u64 << bits) - 1) as u32 }
        };
        radices.iter().map(place).collect()
    }

    #[inline]
    pub fn read(self, digits: u64) -> Digit {
        (digits >> self.shift) as u32 & self.mask
    }
}

/// A move of the first few operands.
#[derive(Clone, Copy, Default)]
pub(super) struct Partial {
    pub states: u128,
    pub digits: u64,
    pub dead: u64,
}

#[derive(Clone, Copy)]
struct Move {
    key: u32,
    target: State,
    digits: u64,
}

pub(super) struct Part<'a> {
    pub operand: usize,
    automaton: &'a Automaton,
    /// The fields that earlier operands fix; in mixed radix they make a key.
    bound: Vec<Field>,
    /// Sorted by state, then by key.
    moves: Vec<Move>,
    /// Where the moves of each state begin or, if `keys > 1`, those of each state and key.
    starts: Vec<usize>,
    keys: usize,
    shift: u32,
    mask: u32,
    /// Zero for a required operand.
    dead_bit: u64,
}

/// A row this long is charged to the budget as it grows, since it can be as long as the alphabet.
const LONG_ROW: usize = 1 << 16;

impl<'a> Part<'a> {
    pub fn new(
        operand: &Operand<'a>,
        index: usize,
        fields: &[Field],
        fixed: &[bool],
        shift: u32,
        dead_bit: u64,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let automaton = operand.automaton;
        let bound: Vec<Field> = operand.tracks.iter().filter(|t| fixed[t.0]).map(|t| fields[t.0]).collect();
        // `None` for a symbol that puts two different digits on one track.
        let scatter = |symbol: Symbol| -> Option<(u32, u64)> {
            let placed = || automaton.alphabet().digits(symbol).zip(&operand.tracks);
            let digits =
                placed().fold(0, |digits, (digit, t)| digits | u64::from(digit) << fields[t.0].shift);
            placed()
                .all(|(digit, t)| fields[t.0].read(digits) == digit)
                .then(|| (key(&bound, digits), digits))
        };
        let small = automaton.alphabet().size() <= automaton.edge_count();
        let tabulated = if small { automaton.alphabet().size() } else { 0 };
        budget.charge_for::<Option<(u32, u64)>>(tabulated)?;
        let table: Vec<_> = automaton.alphabet().symbols().take(tabulated).map(scatter).collect();

        let all_keys: usize = bound.iter().map(|field| field.radix as usize).product();
        let dense = automaton.state_count() * all_keys <= 16 * automaton.edge_count() + 4096;
        let keys = if dense { all_keys } else { 1 };
        let start_count = (automaton.state_count() + 1) * keys + 1;
        budget.charge(automaton.edge_count() * size_of::<Move>() + start_count * size_of::<usize>())?;
        let mut moves = Vec::with_capacity(automaton.edge_count());
        let mut starts = Vec::with_capacity(start_count);
        let mut meter = budget.meter();
        for state in automaton.states() {
            meter.visit(keys + 4 * automaton.edges(state).len())?;
            let mut at = moves.len();
            for edge in automaton.edges(state) {
                let placed = if small { table[edge.symbol.index()] } else { scatter(edge.symbol) };
                moves.extend(placed.map(|(key, digits)| Move { key, target: edge.target, digits }));
            }
            if !moves[at..].is_sorted_by_key(|each| each.key) {
                // A stable sort works on a copy.
                budget.charge_for::<Move>(moves.len() - at)?;
                moves[at..].sort_by_key(|each| each.key);
            }
            for key in 0..keys as u32 {
                while at < moves.len() && moves[at].key < key {
                    at += 1;
                }
                starts.push(at);
            }
        }
        meter.finish()?;
        // The dead state comes last, with no moves.
        starts.resize(starts.len() + keys + 1, moves.len());
        let mask = ((1u64 << width(automaton.state_count())) - 1) as u32;
        Ok(Part { operand: index, automaton, bound, moves, starts, keys, shift, mask, dead_bit })
    }

    pub fn is_required(&self) -> bool {
        self.dead_bit == 0
    }

    fn state(&self, tuple: u128) -> usize {
        ((tuple >> self.shift) as u32 & self.mask) as usize
    }

    pub fn output(&self, tuple: u128) -> Output {
        self.automaton.outputs.get(self.state(tuple)).copied().flatten()
    }

    #[inline(always)]
    fn matching(&self, state: usize, digits: u64) -> &[Move] {
        let key = key(&self.bound, digits);
        if self.keys > 1 {
            let at = state * self.keys + key as usize;
            return &self.moves[self.starts[at]..self.starts[at + 1]];
        }
        let row = &self.moves[self.starts[state]..self.starts[state + 1]];
        if self.bound.is_empty() {
            return row;
        }
        let row = &row[row.partition_point(|each| each.key < key)..];
        &row[..row.iter().take_while(|each| each.key == key).count()]
    }

    /// Replaces each of `moves` by its extensions with a move of this operand out of `tuple`.
    #[inline(always)]
    pub fn extend(
        &self,
        tuple: u128,
        moves: &mut Vec<Partial>,
        spare: &mut Vec<Partial>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let state = self.state(tuple);
        if !self.is_required() {
            let dead = self.automaton.state_count() as u32;
            for partial in moves {
                let target = self.matching(state, partial.digits).first().map_or(dead, |each| each.target.0);
                partial.states |= u128::from(target) << self.shift;
                partial.dead |= if target == dead { self.dead_bit } else { 0 };
            }
            return Ok(());
        }
        spare.clear();
        for partial in moves.iter() {
            let matching = self.matching(state, partial.digits);
            if spare.len() + matching.len() > spare.capacity().min(LONG_ROW) {
                budget.make_room(spare, matching.len())?;
            }
            for each in matching {
                let states = partial.states | u128::from(each.target.0) << self.shift;
                spare.push(Partial { states, digits: partial.digits | each.digits, dead: 0 });
            }
            if spare.len() > LONG_ROW {
                budget.spend(matching.len())?;
            }
        }
        std::mem::swap(moves, spare);
        Ok(())
    }
}

#[inline]
fn key(bound: &[Field], digits: u64) -> u32 {
    bound.iter().fold(0, |key, field| key * field.radix + field.read(digits))
}
