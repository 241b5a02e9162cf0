//! The letters and the prefix fingerprints of an automatic word, several digits at a step.
//!
//! The representations of one length that start from one state spell a *block* of the word. A block of
//! tier 0 is a list of letters, and one of a higher tier is a list of blocks of the tier below. Each list
//! is made when it is first needed.

use crate::meter::Stop;
use crate::positions::Positions;
use crate::print::Print;
use pellucid_automata::{Automaton, Budget, Limit, State};

/// A block has about this many parts at most, unless the base has more digits.
const PARTS: u64 = 256;

/// A letter, as an index into the list of all the letters of its word.
pub(crate) type LetterIndex = u16;

/// The length and the print of a piece of the word.
#[derive(Clone, Copy)]
struct Piece {
    length: u64,
    print: Print,
}

impl Piece {
    const EMPTY: Piece = Piece { length: 0, print: Print::EMPTY };

    fn then(self, next: Piece) -> Piece {
        Piece { length: self.length + next.length, print: self.print.then(next.print) }
    }
}

#[derive(Clone, Copy)]
struct Part {
    start: u64,
    end: u64,
    state: State,
}

#[derive(Default)]
struct Block {
    /// In tier 0 only.
    letters: Vec<LetterIndex>,
    /// In the other tiers.
    parts: Vec<Part>,
    /// Entry b is the part that has place `b << shift`.
    buckets: Vec<u32>,
    shift: u32,
    /// The print of all that comes before each letter or part.
    before: Vec<Print>,
}

impl Block {
    /// The index of the part that has `place`.
    #[inline]
    fn find(&self, place: u64) -> usize {
        let mut at = self.buckets[(place >> self.shift) as usize] as usize;
        while self.parts[at].end <= place {
            at += 1;
        }
        at
    }
}

/// A place in a block of tier 0.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    block: usize,
    pub offset: usize,
}

pub(crate) struct Word<'a> {
    /// Reads msd first, and gives a [`LetterIndex`] on exactly the valid words.
    automaton: Automaton,
    budget: &'a Budget,
    /// `pieces[k][q]` is what the words of length k spell from state q.
    pieces: Vec<Vec<Piece>>,
    /// For each tier, the digits that its blocks span and the length of its block of the start state.
    tiers: Vec<(usize, u64)>,
    /// By tier, then by state.
    blocks: Vec<Option<Box<Block>>>,
}

impl<'a> Word<'a> {
    /// `prints` has the print of each letter.
    pub fn new(
        automaton: Automaton,
        prints: &[Print],
        positions: &Positions,
        budget: &'a Budget,
    ) -> Result<Self, Limit> {
        let longest = positions.longest();
        budget.charge_for::<Piece>(2 * (longest + 1) * automaton.state_count())?;
        let single = |state| {
            let letter = automaton.output(state);
            letter.map_or(Piece::EMPTY, |letter| Piece { length: 1, print: prints[letter as usize] })
        };
        let mut pieces: Vec<Vec<Piece>> = vec![automaton.states().map(single).collect()];
        for rest in 0..longest {
            budget.spend(automaton.edge_count() / 2)?;
            let longer = |state| {
                let shorter = automaton.edges(state).iter().map(|edge| pieces[rest][edge.target.index()]);
                shorter.fold(Piece::EMPTY, Piece::then)
            };
            pieces.push(automaton.states().map(longer).collect());
        }
        let stride = (positions.counts.partition_point(|row| row[0] <= PARTS) - 1).max(1);
        let tiers: Vec<(usize, u64)> = (1..=longest.div_ceil(stride))
            .map(|tier| longest.min(tier * stride))
            .map(|digits| (digits, positions.counts[digits][0]))
            .collect();
        let blocks = (0..tiers.len() * automaton.state_count()).map(|_| None).collect();
        Ok(Word { automaton, budget, pieces, tiers, blocks })
    }

    #[cold]
    fn make_block(&self, tier: usize, state: State) -> Result<Box<Block>, Limit> {
        let below = tier.checked_sub(1).map_or(0, |lower| self.tiers[lower].0);
        let mut states = vec![state];
        for rest in (below..self.tiers[tier].0).rev() {
            let targets =
                states.iter().flat_map(|&state| self.automaton.edges(state)).map(|edge| edge.target);
            states = targets.filter(|target| self.pieces[rest][target.index()].length > 0).collect();
            self.budget.spend(states.len())?;
        }
        self.budget.charge_for::<(Part, Print, [u32; 2])>(states.len())?;
        let (mut block, mut so_far) = (Block::default(), Piece::EMPTY);
        for &state in &states {
            let longer = so_far.then(self.pieces[below][state.index()]);
            block.before.push(so_far.print);
            if tier == 0 {
                block.letters.extend(self.automaton.output(state).map(|letter| letter as LetterIndex));
            } else {
                block.parts.push(Part { start: so_far.length, end: longer.length, state });
            }
            so_far = longer;
        }
        block.shift = (so_far.length / states.len() as u64).ilog2();
        for (at, part) in (0..).zip(&block.parts) {
            block.buckets.resize(((part.end - 1) >> block.shift) as usize + 1, at);
        }
        Ok(Box::new(block))
    }

    #[inline]
    fn block(&mut self, tier: usize, state: State) -> Result<(usize, &Block), Limit> {
        let index = tier * self.automaton.state_count() + state.index();
        if self.blocks[index].is_none() {
            self.blocks[index] = Some(self.make_block(tier, state)?);
        }
        Ok((index, self.blocks[index].get_or_insert_default()))
    }

    /// Goes down to `place`, and shows `pass` each block on the way with the index of its part.
    #[inline]
    fn descend(&mut self, mut place: u64, mut pass: impl FnMut(&Block, usize)) -> Result<Cursor, Stop> {
        let top = self.tiers.iter().position(|&(_, length)| place < length).ok_or(Stop::GaveUp)?;
        let mut state = State::START;
        for tier in (1..=top).rev() {
            let (_, block) = self.block(tier, state)?;
            let at = block.find(place);
            pass(block, at);
            (place, state) = (place - block.parts[at].start, block.parts[at].state);
        }
        let (index, block) = self.block(0, state)?;
        pass(block, place as usize);
        Ok(Cursor { block: index, offset: place as usize })
    }

    #[inline]
    pub fn locate(&mut self, place: u64) -> Result<Cursor, Stop> {
        self.descend(place, |_, _| ())
    }

    /// The letters of the block that `cursor` is in.
    #[inline]
    pub fn letters(&self, cursor: Cursor) -> &[LetterIndex] {
        self.blocks[cursor.block].as_ref().map_or(&[], |block| &block.letters)
    }

    /// The print of the first `length` letters.
    pub fn prefix(&mut self, length: u64) -> Result<Print, Stop> {
        let mut print = Print::EMPTY;
        self.descend(length, |block, at| print = print.then(block.before[at]))?;
        Ok(print)
    }
}
