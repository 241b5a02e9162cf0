//! The product by tables over the joint alphabet, for when a good part of its symbols have a move.

use super::numbering::Numbering;
use super::{Join, Operand};
use crate::rows::Rows;
use crate::{Alphabet, Budget, Edge, Limit, Output, Symbol, Track};

const MAX_SYMBOLS: usize = 1 << 12;
/// Tables serve if one symbol in this many is expected to have a move.
const SPARSEST: usize = 8;
/// The moves of several states are numbered together, once there are this many.
const BATCH: usize = 256;

/// A move of the product is the sum of one entry for each operand. Its low bits are the tuple of
/// targets in mixed radix. Then comes a bit for each optional operand, set if that is dead, and above
/// those a count of the required operands that are dead.
const TUPLE_BITS: u32 = 48;
const MAX_OPTIONAL: usize = 8;
const REQUIRED_IS_DEAD: u64 = 1 << (TUPLE_BITS + MAX_OPTIONAL as u32);

/// The moves of one operand.
struct Table {
    /// A row for each state, and an entry in it for each of the operand's own symbols.
    entries: Vec<u64>,
    width: usize,
    /// The operand's symbol in each joint symbol.
    columns: Vec<u32>,
}

/// The states that `operand` can be in. An optional one has its dead state last.
fn state_count(operand: &Operand<'_>) -> usize {
    operand.automaton.state_count() + usize::from(!operand.required)
}

impl Table {
    fn new(
        operand: &Operand<'_>,
        stride: u64,
        dead: u64,
        columns: Vec<u32>,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let (automaton, mut meter) = (operand.automaton, budget.meter());
        let width = automaton.alphabet().size();
        budget.charge_for::<u64>(state_count(operand) * width)?;
        let mut entries = Vec::with_capacity(state_count(operand) * width);
        for state in automaton.states() {
            meter.visit(width)?;
            entries.resize(entries.len() + width, dead);
            let row = &mut entries[state.index() * width..];
            for edge in automaton.edges(state) {
                row[edge.symbol.index()] = u64::from(edge.target.0) * stride;
            }
        }
        entries.resize(state_count(operand) * width, dead);
        meter.finish()?;
        Ok(Table { entries, width, columns })
    }

    #[inline]
    fn add_moves(&self, state: usize, sums: &mut [u64]) {
        let row = &self.entries[state * self.width..][..self.width];
        sums.iter_mut().zip(&self.columns).for_each(|(sum, &column)| *sum += row[column as usize]);
    }
}

/// For each joint symbol in order, the symbol of `alphabet` that it spells on `tracks`.
fn spelled(radices: &[u32], tracks: &[Track], alphabet: &Alphabet) -> Vec<u32> {
    let mut symbols = vec![0];
    for (track, &radix) in radices.iter().enumerate() {
        let weight = alphabet.symbol(tracks.iter().map(|own| u32::from(own.0 == track))).0;
        symbols = symbols.iter().flat_map(|&s| (0..radix).map(move |digit| s + digit * weight)).collect();
    }
    symbols
}

impl Join<'_> {
    /// Whether the sums fit, the tables are not much larger than the operands, and the rows are full enough.
    pub(super) fn is_dense(&self) -> bool {
        let symbols: f64 = self.radices.iter().map(|&radix| f64::from(radix)).product();
        let tuples: f64 = self.operands.iter().map(|operand| state_count(operand) as f64).product();
        let cells = |operand: &Operand<'_>| state_count(operand) * operand.automaton.alphabet().size();
        let tabulates = |operand: &Operand<'_>| {
            let radices = operand.tracks.iter().map(|track| &self.radices[track.0]);
            radices.eq(operand.automaton.alphabet().radices())
                && cells(operand) <= SPARSEST * operand.automaton.edge_count() + MAX_SYMBOLS
        };
        let filled = |operand: &Operand<'_>| operand.automaton.edge_count() as f64 / cells(operand) as f64;
        let required = || self.operands.iter().filter(|operand| operand.required);
        let moves = symbols * required().map(filled).product::<f64>();
        symbols <= MAX_SYMBOLS as f64
            && tuples < (1u64 << TUPLE_BITS) as f64
            && self.operands.len() - required().count() <= MAX_OPTIONAL
            && self.operands.iter().all(tabulates)
            && symbols <= SPARSEST as f64 * (moves + 3.0)
    }

    /// The rows and outputs of the product, whose moves read the `kept` tracks as `alphabet` packs them.
    pub(super) fn build_densely(
        &self,
        kept: &[Track],
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<(Rows, Vec<Output>), Limit> {
        // The joint symbols go in the order of what is kept of them, so that rows come out sorted.
        let mut symbols: Vec<(u32, usize)> =
            spelled(&self.radices, kept, alphabet).into_iter().zip(0..).collect();
        symbols.sort_unstable();
        let (mut tables, mut optional, mut stride) = (Vec::new(), Vec::new(), 1);
        for (index, operand) in self.operands.iter().enumerate() {
            let dead = if operand.required {
                REQUIRED_IS_DEAD
            } else {
                optional.push(index);
                operand.automaton.state_count() as u64 * stride + (1 << TUPLE_BITS << (optional.len() - 1))
            };
            let own = spelled(&self.radices, &operand.tracks, operand.automaton.alphabet());
            let columns = symbols.iter().map(|&(_, joint)| own[joint]).collect();
            tables.push(Table::new(operand, stride, dead, columns, budget)?);
            stride *= state_count(operand) as u64;
        }
        let mut hopeless = [None; 1 << MAX_OPTIONAL];
        let mut is_hopeless =
            |dead: u64| *hopeless[dead as usize].get_or_insert_with(|| self.is_hopeless(&optional, dead));

        let mut found = Numbering::<u64>::new(u128::from(stride - 1), budget)?;
        let (mut rows, mut sums) = (Rows::new(), vec![0; symbols.len()]);
        let (mut moves, mut ends) = (vec![(Symbol::ZERO, 0); BATCH + symbols.len()], Vec::new());
        while rows.len() < found.tuples.len() {
            let mut count = 0;
            for &tuple in found.tuples[rows.len()..].iter().take(BATCH) {
                sums.fill(0);
                for (table, state) in tables.iter().zip(self.states_in(tuple)) {
                    table.add_moves(state, &mut sums);
                }
                for (&sum, &(symbol, _)) in sums.iter().zip(&symbols) {
                    // Each is written, and only a live one is kept, which spares a branch that is hard to predict.
                    moves[count] = (Symbol(symbol), sum % (1 << TUPLE_BITS));
                    count += usize::from(sum < REQUIRED_IS_DEAD);
                    if (1 << TUPLE_BITS..REQUIRED_IS_DEAD).contains(&sum) && is_hopeless(sum >> TUPLE_BITS) {
                        count -= 1;
                    }
                }
                ends.push(count);
                if count >= BATCH {
                    break;
                }
            }
            budget.spend(ends.len() * (2 + symbols.len() * (1 + tables.len()) / 16) + count / 2)?;
            found.prefetch(moves[..count].iter().map(|&(_, tuple)| tuple));
            let mut start = 0;
            for end in ends.drain(..) {
                rows.make_room(end - start, budget)?;
                for &(symbol, tuple) in &moves[start..end] {
                    rows.edges.push(Edge { symbol, target: found.number(tuple, budget)? });
                }
                rows.end_row();
                start = end;
            }
        }
        let tuples = found.into_tuples();
        Ok((rows, self.outputs_of(&tuples, budget)?))
    }

    /// The state of each operand in `tuple`.
    #[inline]
    fn states_in(&self, mut tuple: u64) -> impl Iterator<Item = usize> {
        self.operands.iter().map(move |operand| {
            let count = state_count(operand) as u64;
            let state = tuple % count;
            tuple /= count;
            state as usize
        })
    }

    fn outputs_of(&self, tuples: &[u64], budget: &Budget) -> Result<Vec<Output>, Limit> {
        budget.charge_for::<Output>(tuples.len())?;
        let (mut outputs, mut meter) = (Vec::with_capacity(tuples.len()), budget.meter());
        let mut each = vec![None; self.operands.len()];
        for &tuple in tuples {
            meter.visit(4 * each.len())?;
            let mut complete = true;
            for ((output, operand), state) in each.iter_mut().zip(&self.operands).zip(self.states_in(tuple)) {
                *output = operand.automaton.outputs.get(state).copied().flatten();
                complete &= output.is_some() || !operand.required;
            }
            outputs.push(if complete { self.condition.output(&each) } else { None });
        }
        meter.finish().map(|()| outputs)
    }
}
