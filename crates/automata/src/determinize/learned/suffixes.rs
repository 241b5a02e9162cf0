//! The suffixes by which states are told apart. Each is kept as the set of states that accept it.

use crate::determinize::bits::hash;
use crate::determinize::bitset::insert;
use crate::determinize::images::{Classes, LANES, transpose};
use crate::index::Index;
use crate::{Budget, Limit, Nfa, State, Symbol};
use hashbrown::HashMap;

/// The number of a suffix, and its bit in a signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Suffix(pub usize);

impl Suffix {
    pub const EMPTY: Suffix = Suffix(0);
}

/// For each state, the suffixes that it accepts, as a row of bits.
#[derive(Default)]
pub(super) struct Signatures {
    /// The number of suffixes.
    pub count: usize,
    /// The words of each row, some of them spare.
    stride: usize,
    rows: Vec<u64>,
    /// How many suffixes each state accepts.
    pub weights: Vec<u32>,
}

impl Signatures {
    pub fn words(&self) -> usize {
        self.count.div_ceil(64)
    }

    #[inline]
    pub fn of(&self, state: State) -> &[u64] {
        &self.rows[state.index() * self.stride..][..self.words()]
    }

    fn widen(&mut self, words: usize, budget: &Budget) -> Result<(), Limit> {
        let (states, stride) = (self.weights.len(), 2 * words);
        budget.charge_for::<u64>(states * stride)?;
        let mut rows = vec![0; states * stride];
        let mut meter = budget.meter();
        for (row, state) in rows.chunks_mut(stride).zip((0..).map(State)) {
            meter.visit(stride)?;
            row[..self.words()].copy_from_slice(self.of(state));
        }
        (self.rows, self.stride) = (rows, stride);
        meter.finish()
    }
}

pub(super) struct Suffixes {
    classes: Classes,
    /// The sets, one after the other, each of `words` words. No two are equal.
    sets: Vec<u64>,
    words: usize,
    index: Index,
    /// What a class of symbols makes of a suffix when it is put in front.
    longer: HashMap<(u32, Suffix), Suffix>,
    signatures: Signatures,
}

impl Suffixes {
    /// Starts with the empty suffix.
    pub fn new(nfa: &Nfa, budget: &Budget) -> Result<Self, Limit> {
        let words = nfa.rows.len().div_ceil(64).max(1);
        let mut suffixes = Suffixes {
            classes: Classes::new(&nfa.rows, budget)?,
            sets: Vec::new(),
            words,
            index: Index::new(),
            longer: HashMap::new(),
            signatures: Signatures { weights: vec![0; nfa.rows.len()], ..Signatures::default() },
        };
        let mut finals = vec![0; words];
        nfa.rows.states().filter(|q| nfa.accepting[q.index()]).for_each(|q| insert(&mut finals, q));
        suffixes.intern(&finals, budget).map(|_| suffixes)
    }

    pub fn len(&self) -> usize {
        self.sets.len() / self.words
    }

    fn set(&self, suffix: usize) -> &[u64] {
        &self.sets[suffix * self.words..][..self.words]
    }

    fn intern(&mut self, set: &[u64], budget: &Budget) -> Result<Suffix, Limit> {
        let same = |known: usize| self.sets[known * self.words..][..self.words] == *set;
        let suffix = self.index.number(hash(set), same, budget)?.index();
        if suffix == self.len() {
            budget.make_room(&mut self.sets, set.len())?;
            self.sets.extend_from_slice(set);
        }
        Ok(Suffix(suffix))
    }

    /// The suffix that is `symbol` and then `rest`. Some state must have a move on that symbol.
    pub fn add(&mut self, symbol: Symbol, rest: Suffix, budget: &Budget) -> Result<Suffix, Limit> {
        let Classes { moves, symbols } = &self.classes;
        let (_, class) = symbols[symbols.partition_point(|&(other, _)| other < symbol)];
        if let Some(&known) = self.longer.get(&(class, rest)) {
            return Ok(known);
        }
        let (moves, after, mut set) = (&moves[class as usize], self.set(rest.0), vec![0; self.words]);
        budget.spend(8 + moves.len() / 10 + self.words / 4)?;
        // The moves are in the order of their sources, so each word is made in one go.
        let (mut at, mut word) = (0, 0);
        for (source, target) in moves {
            if source.index() / 64 != at {
                set[std::mem::replace(&mut at, source.index() / 64)] = std::mem::take(&mut word);
            }
            word |= (after[target.index() / 64] >> (target.0 % 64) & 1) << (source.0 % 64);
        }
        set[at] = word;
        let suffix = self.intern(&set, budget)?;
        self.longer.insert((class, rest), suffix);
        Ok(suffix)
    }

    /// The signatures, brought up to date.
    pub fn signatures(&mut self, budget: &Budget) -> Result<&Signatures, Limit> {
        let (count, mut signatures) = (self.len(), std::mem::take(&mut self.signatures));
        if count.div_ceil(64) > signatures.stride {
            signatures.widen(count.div_ceil(64), budget)?;
        }
        let Signatures { count: before, stride, rows, weights } = &mut signatures;
        for (at, (rows, weights)) in
            rows.chunks_mut(LANES * *stride).zip(weights.chunks_mut(LANES)).enumerate()
        {
            for column in *before / 64..count.div_ceil(64) {
                budget.spend(32)?;
                let word = |lane: usize| self.sets.get((64 * column + lane) * self.words + at);
                let mut block: [u64; LANES] = std::array::from_fn(|lane| word(lane).copied().unwrap_or(0));
                transpose(&mut block);
                for ((row, weight), word) in rows.chunks_mut(*stride).zip(&mut *weights).zip(block) {
                    *weight += (word ^ std::mem::replace(&mut row[column], word)).count_ones();
                }
            }
        }
        self.signatures = Signatures { count, ..signatures };
        Ok(&self.signatures)
    }
}
