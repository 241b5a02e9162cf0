//! A balanced word below the bound, which grows and shrinks at its end.

use super::Search;
use super::balance::Segment;

/// A repeated stretch at least this long is found through the earlier places of its last letters.
const GRAM: usize = 16;
const TABLE_BITS: u32 = 14;

pub(super) struct Growing {
    search: Search,
    pub letters: Vec<u8>,
    /// For each length, one segment for each letter of the alphabet.
    segments: Vec<Segment>,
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
            used: vec![0],
            needed: vec![0],
            latest: vec![0; 1 << TABLE_BITS],
            chain: vec![(0, 0)],
        }
    }

    /// The letters that keep the word balanced, as bits. Of the unused letters only the first is
    /// offered, so that words are counted up to renaming.
    pub fn candidates(&self) -> u64 {
        let count = usize::from(self.search.letters);
        let segments = &self.segments[self.segments.len() - count..];
        let mask = |keep: &dyn Fn(&Segment) -> bool| {
            segments.iter().rev().fold(0u64, |bits, segment| bits << 1 | u64::from(keep(segment)))
        };
        let (possible, due) =
            (mask(&|segment| segment.admits(true)), mask(&|segment| !segment.admits(false)));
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
        let short = (1..length).take_while(|&period| self.needed[period] < GRAM);
        let earlier = std::iter::successors(Some(self.latest[hash]), |&end| Some(self.chain[end].1))
            .take_while(|&end| end >= GRAM);
        let mut long =
            earlier.map(|end| length - end).take_while(|&period| self.needed[period] <= length - period);
        if short
            .filter(|&period| self.letters[length - 1 - period] == letter)
            .any(|period| self.repeats(period))
            || long.any(|period| self.repeats(period))
        {
            self.letters.pop();
            return false;
        }
        self.chain.push((hash, std::mem::replace(&mut self.latest[hash], length)));
        self.used.push(self.used[length - 1].max(letter + 1));
        let first = self.segments.len() - usize::from(self.search.letters);
        for other in 0..self.search.letters {
            self.segments.push(self.segments[first + usize::from(other)].extended(other == letter));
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
        self.letters.pop();
        self.used.pop();
        self.segments.truncate(self.segments.len() - usize::from(self.search.letters));
        if let Some((hash, earlier)) = self.chain.pop() {
            self.latest[hash] = earlier;
        }
    }
}
