//! A balanced word below the bound, which grows and shrinks at its end.

use super::Search;
use super::balance::Segment;

/// A repeated stretch at least this long is found through the earlier places of its last letters.
const GRAM: usize = 16;
const TABLE_BITS: u32 = 14;

pub(super) struct Growing {
    search: Search,
    pub letters: Vec<u8>,
    /// One segment for each letter of the alphabet.
    segments: Vec<Segment>,
    /// What to undo: a length, a letter whose segment changed there, and the segment before.
    replaced: Vec<(usize, u8, Segment)>,
    /// The latest length that ends with each letter, or 0; and for each length, the one before it that ends alike.
    last_seen: Vec<usize>,
    seen_before: Vec<usize>,
    /// For each length, how many letters are in use.
    used: Vec<u8>,
    /// For each period, how many letters must repeat for the exponent to reach the bound.
    needed: Vec<usize>,
    /// The latest length whose last letters have each hash, or 0; and for each length, its hash and
    /// the length before it with the same.
    latest: Vec<usize>,
    chain: Vec<(usize, usize)>,
}

impl Growing {
    pub fn new(search: Search) -> Self {
        let segments = vec![Segment::EMPTY; search.letters.into()];
        Growing {
            search,
            letters: Vec::new(),
            segments,
            replaced: Vec::new(),
            last_seen: vec![0; search.letters.into()],
            seen_before: vec![0],
            used: vec![0],
            needed: vec![0],
            latest: vec![0; 1 << TABLE_BITS],
            chain: vec![(0, 0)],
        }
    }

    /// The letters that keep the word balanced, as bits. Of the unused letters only the first is
    /// offered, so that words are counted up to renaming.
    pub fn candidates(&self) -> u64 {
        let next = self.letters.len() as i64 + 1;
        let (mut possible, mut due) = (0u64, 0u64);
        for segment in self.segments.iter().rev() {
            possible = possible << 1 | u64::from(segment.admits(next, true));
            due = due << 1 | u64::from(!segment.admits(next, false));
        }
        let offered = (2u64 << self.used[self.letters.len()]) - 1;
        possible
            & offered
            & if due == 0 {
                u64::MAX
            } else if due.is_power_of_two() {
                due
            } else {
                0
            }
    }

    /// Appends one of the [`candidates`](Self::candidates), unless that makes an exponent reach the bound.
    pub fn push(&mut self, letter: u8) -> bool {
        self.letters.push(letter);
        let length = self.letters.len();
        if self.needed.len() <= length {
            let (above, below) = (
                u128::from(self.search.numerator - self.search.denominator),
                u128::from(self.search.denominator),
            );
            self.needed.push(usize::try_from((length as u128 * above).div_ceil(below)).unwrap_or(usize::MAX));
        }
        let hash = self.letters.last_chunk::<GRAM>().map_or(0, |gram| {
            let gram = u128::from_le_bytes(*gram);
            let mixed = (gram as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ (gram >> 64) as u64;
            (mixed.wrapping_mul(0xd6e8_feb8_6659_fd93) >> (64 - TABLE_BITS)) as usize
        });
        let same_letter = std::iter::successors(Some(self.last_seen[usize::from(letter)]), |&end| {
            Some(self.seen_before[end])
        })
        .take_while(|&end| end > 0);
        let mut short = same_letter.map(|end| length - end).take_while(|&period| self.needed[period] < GRAM);
        let earlier = std::iter::successors(Some(self.latest[hash]), |&end| Some(self.chain[end].1))
            .take_while(|&end| end >= GRAM);
        let mut long =
            earlier.map(|end| length - end).take_while(|&period| self.needed[period] <= length - period);
        if short.any(|period| self.repeats(period)) || long.any(|period| self.repeats(period)) {
            self.letters.pop();
            return false;
        }
        self.chain.push((hash, std::mem::replace(&mut self.latest[hash], length)));
        self.used.push(self.used[length - 1].max(letter + 1));
        self.seen_before.push(std::mem::replace(&mut self.last_seen[usize::from(letter)], length));
        for (own, segment) in (0..).zip(&mut self.segments) {
            if own == letter || !segment.ignores(length as i64) {
                self.replaced.push((length, own, *segment));
                *segment = segment.extended(length as i64, own == letter);
            }
        }
        true
    }

    fn repeats(&self, period: usize) -> bool {
        let end = self.letters.len() - period;
        end.checked_sub(self.needed[period]).is_some_and(|start| {
            self.letters[start] == self.letters[start + period]
                && self.letters[start..end] == self.letters[start + period..]
        })
    }

    pub fn pop(&mut self) {
        let length = self.letters.len();
        if let Some((letter, earlier)) = self.letters.pop().zip(self.seen_before.pop()) {
            self.last_seen[usize::from(letter)] = earlier;
        }
        self.used.pop();
        while let Some((_, letter, segment)) = self.replaced.pop_if(|(changed, ..)| *changed == length) {
            self.segments[usize::from(letter)] = segment;
        }
        if let Some((hash, earlier)) = self.chain.pop() {
            self.latest[hash] = earlier;
        }
    }
}
