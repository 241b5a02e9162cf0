//! The images of 64 sets of states at once.
//!
//! The sets are turned so that each state has one word, with a bit for each set. One OR then follows a
//! move for all of them, however many members they have.

use crate::rows::Rows;
use crate::{Budget, Limit, Nfa, State, Symbol};
use hashbrown::HashMap;

/// The number of sets in a batch.
pub(super) const LANES: usize = 64;

/// A source and a target.
pub(super) type Pair = (State, State);

/// The moves of an automaton by class, where symbols with the same moves make one class.
pub(super) struct Classes {
    /// Each list is in order.
    pub moves: Vec<Vec<Pair>>,
    /// The symbols that have a move, in order, each with its class.
    pub symbols: Vec<(Symbol, u32)>,
}

impl Classes {
    pub fn new(rows: &Rows, budget: &Budget) -> Result<Self, Limit> {
        let mut by_symbol: HashMap<Symbol, Vec<Pair>> = HashMap::new();
        budget.charge_for::<Pair>(2 * rows.edges.len())?;
        let mut meter = budget.meter();
        for source in rows.states() {
            meter.visit(1 + 4 * rows.row(source).len())?;
            for same in rows.row(source).chunk_by(|a, b| a.symbol == b.symbol) {
                // An entry also pays for the smallest list, and for its place in the tables below.
                budget.charge_for_entry::<[Vec<Pair>; 4]>(by_symbol.len(), by_symbol.capacity())?;
                by_symbol.entry(same[0].symbol).or_default().extend(same.iter().map(|e| (source, e.target)));
            }
        }
        let mut by_symbol: Vec<(Symbol, Vec<Pair>)> = by_symbol.into_iter().collect();
        by_symbol.sort_unstable_by_key(|&(symbol, _)| symbol);
        let (mut known, mut symbols) = (HashMap::new(), Vec::new());
        for (symbol, pairs) in by_symbol {
            meter.visit(16 + 2 * pairs.len())?;
            let fresh = known.len() as u32;
            symbols.push((symbol, *known.entry(pairs).or_insert(fresh)));
        }
        let mut moves = vec![Vec::new(); known.len()];
        known.into_iter().for_each(|(pairs, class)| moves[class as usize] = pairs);
        meter.finish().map(|()| Classes { moves, symbols })
    }
}

/// Up to [`LANES`] sets of states, and their images under one class of symbols.
pub(super) struct Batch {
    /// For each state, the sets that hold it.
    sets: Vec<u64>,
    /// For each state, the images that hold it.
    pub turned: Vec<u64>,
    /// The images as rows of bits, one after the other.
    images: Vec<u64>,
    words: usize,
    lanes: usize,
}

impl Batch {
    pub fn new(states: usize, budget: &Budget) -> Result<Self, Limit> {
        let words = states.div_ceil(64);
        budget.charge_for::<u64>(3 * words * LANES)?;
        let zeros = vec![0; words * LANES];
        Ok(Batch { sets: zeros.clone(), turned: zeros.clone(), images: zeros, words, lanes: 0 })
    }

    /// At most the work in all the images of a batch.
    pub fn cost(nfa: &Nfa) -> usize {
        let moves = nfa.rows.edges.len();
        moves / 12 + (1 + nfa.alphabet.size().min(moves)) * Self::turning_cost(nfa.rows.len().div_ceil(64))
    }

    fn turning_cost(words: usize) -> usize {
        16 * words
    }

    /// Takes these rows of bits as its sets.
    pub fn load<'s>(&mut self, sets: impl Iterator<Item = &'s [u64]>) {
        self.sets.fill(0);
        self.lanes = 0;
        for set in sets {
            self.sets.chunks_exact_mut(LANES).zip(set).for_each(|(block, &word)| block[self.lanes] = word);
            self.lanes += 1;
        }
        self.sets.as_chunks_mut().0.iter_mut().for_each(transpose);
    }

    /// Empties all the images, for the caller to fill `turned`.
    pub fn clear(&mut self) {
        self.turned.fill(0);
        self.lanes = LANES;
    }

    /// Fills `turned` with the images under `moves`, and gives the work of that and of turning them back.
    pub fn follow(&mut self, moves: &[Pair]) -> usize {
        let (sets, turned) = (&self.sets[..], &mut self.turned[..]);
        turned.fill(0);
        moves.iter().for_each(|(source, target)| turned[target.index()] |= sets[source.index()]);
        1 + moves.len() / 12 + Self::turning_cost(self.words)
    }

    /// Makes rows of bits of `turned`, and gives the lanes in which they are not empty.
    pub fn turn_back(&mut self) -> u64 {
        let mut filled = 0;
        for (at, block) in self.turned.as_chunks_mut().0.iter_mut().enumerate() {
            let lanes = block.iter().fold(0, |lanes, word| lanes | word);
            if lanes != 0 {
                transpose(block);
            }
            filled |= lanes;
            for (lane, &word) in block[..self.lanes].iter().enumerate() {
                self.images[lane * self.words + at] = word;
            }
        }
        filled
    }

    /// The image of one set, after [`turn_back`](Self::turn_back).
    #[inline]
    pub fn image(&self, lane: usize) -> &[u64] {
        &self.images[lane * self.words..][..self.words]
    }
}

/// Mirrors a square of bits in its diagonal, by swapping the other two quarters of ever smaller squares.
pub(super) fn transpose(block: &mut [u64; LANES]) {
    swap_quarters::<32>(block);
    swap_quarters::<16>(block);
    swap_quarters::<8>(block);
    swap_quarters::<4>(block);
    swap_quarters::<2>(block);
    swap_quarters::<1>(block);
}

#[inline(always)]
fn swap_quarters<const SIDE: usize>(block: &mut [u64; LANES]) {
    let low_halves = u64::MAX / ((1 << SIDE) + 1);
    for square in block.chunks_exact_mut(2 * SIDE) {
        let (upper, lower) = square.split_at_mut(SIDE);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let difference = (*upper >> SIDE ^ *lower) & low_halves;
            *upper ^= difference << SIDE;
            *lower ^= difference;
        }
    }
}
