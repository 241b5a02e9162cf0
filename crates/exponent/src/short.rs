//! The finite check of a balanced word's short repetitions.
//!
//! Every factor of the Sturmian word occurs with every pair of places in the two constant-gap words. So a stretch
//! that repeats in the Sturmian word repeats somewhere with its colours exactly when each constant-gap word agrees
//! with its shift for as many letters in a row as the stretch needs of it. See `docs/exponents.md`.

use crate::{Repetition, prefix};
use pellucid_automata::{Budget, Letter};
use pellucid_logic::Error;
use pellucid_verifier::{Balanced, Word};
use std::collections::HashSet;
use std::ops::Range;

/// A prefix of the Sturmian word, from index 1, that holds all its `length + 1` factors of that length.
fn covering_prefix(sturmian: &Word, length: usize, budget: &Budget) -> Result<Vec<Letter>, Error> {
    const ROOT: u64 = 0x9e37_79b9_7f4a_7c15;
    let shift = (0..length).fold(1u64, |power, _| power.wrapping_mul(ROOT));
    let mut count = 3 * length;
    loop {
        let mut letters = prefix(sturmian, count + 1, budget)?.split_off(1);
        // Factors with different hashes are different, so a collision can only lengthen the prefix.
        let (mut seen, mut hash) = (HashSet::new(), 0u64);
        for end in 1..=letters.len() {
            let dropped = end.checked_sub(length + 1).map_or(0, |at| letters[at] as u64);
            hash = hash
                .wrapping_mul(ROOT)
                .wrapping_add(letters[end - 1] as u64)
                .wrapping_sub(shift.wrapping_mul(dropped));
            if end >= length && seen.insert(hash) && seen.len() > length {
                letters.truncate(end);
                return Ok(letters);
            }
        }
        count *= 2;
    }
}

/// For each shift below its least period, the most letters in a row on which a periodic word agrees with it.
fn agreements(word: &[u8], budget: &Budget) -> Result<Vec<usize>, Error> {
    let twice = word.repeat(2);
    let mut longest = vec![usize::MAX];
    for shift in 1..word.len() {
        budget.spend(twice.len())?;
        let pairs = twice.iter().zip(twice.iter().cycle().skip(shift));
        let runs = pairs.scan(0, |run, (letter, shifted)| {
            *run = if letter == shifted { *run + 1 } else { 0 };
            Some(*run)
        });
        longest.push(runs.max().unwrap_or(0));
    }
    Ok(longest)
}

/// A prefix of the Sturmian word, and the agreements of the two words that colour it.
struct Scan<'a> {
    letters: Vec<Letter>,
    ones_before: Vec<usize>,
    agreements: &'a [Vec<usize>; 2],
}

impl<'a> Scan<'a> {
    fn new(letters: Vec<Letter>, agreements: &'a [Vec<usize>; 2]) -> Self {
        let mut ones_before = vec![0];
        for (at, &letter) in letters.iter().enumerate() {
            ones_before.push(ones_before[at] + usize::from(letter == 1));
        }
        Scan { letters, ones_before, agreements }
    }

    /// The numbers of zeros and of ones.
    fn counts(&self, stretch: Range<usize>) -> [usize; 2] {
        let ones = self.ones_before[stretch.end] - self.ones_before[stretch.start];
        [stretch.len() - ones, ones]
    }

    /// The length of the longest stretch through `at` that repeats, with its colours, at distance `period`.
    fn longest_through(&self, at: usize, period: usize) -> usize {
        let agrees = |at: usize| self.letters.get(at + period) == Some(&self.letters[at]);
        if !agrees(at) {
            return 0;
        }
        // The counts between the two copies are the same all along a repetition.
        let shifts = self.counts(at..at + period);
        let most = [0, 1].map(|bit| self.agreements[bit][shifts[bit] % self.agreements[bit].len()]);
        let fits =
            |stretch: Range<usize>| self.counts(stretch).iter().zip(most).all(|(&own, most)| own <= most);
        let starts = (0..=at).rev().take_while(|&start| agrees(start) && fits(start..at + 1));
        let (mut longest, mut end) = (0, at + 1);
        for start in starts.last().unwrap_or(at + 1)..=at {
            while agrees(end) && fits(start..end + 1) {
                end += 1;
            }
            longest = longest.max(end - start);
        }
        longest
    }

    /// The length of the longest stretch that repeats at distance `period`, if that is at least `needed`. A
    /// stretch of some length covers one of any places that are no further apart, so the others are skipped.
    fn longest(&self, period: usize, needed: usize) -> Option<usize> {
        let (mut longest, mut at) = (0, 0);
        while at + period < self.letters.len() {
            longest = longest.max(self.longest_through(at, period));
            at += needed.max(longest + 1);
        }
        (longest >= needed).then_some(longest)
    }
}

/// Repetitions of the word, all of one exponent, such that no repetition whose repeated stretch is
/// short has a larger exponent, and any with the same is listed.
pub(crate) fn best_short(balanced: &Balanced, budget: &Budget) -> Result<Vec<Repetition>, Error> {
    let [zeros, ones] = balanced.colouring.words().each_ref().map(|word| word.letters());
    let slope = balanced.colouring.slope().surd();
    let is_long = |&m: &usize| {
        usize::try_from(slope.floor_times(&m.into()))
            .is_ok_and(|fewest| fewest >= ones.len() && m - fewest > zeros.len())
    };
    let long = (1..).find(is_long).unwrap_or(usize::MAX);
    let agreements = [agreements(zeros, budget)?, agreements(ones, budget)?];
    let mut best: Vec<(usize, usize)> = Vec::new();
    let mut periods = 1..=16;
    loop {
        let sturmian = covering_prefix(&balanced.counters[0].sturmian.word, periods.end() + long, budget)?;
        let scan = Scan::new(sturmian, &agreements);
        for period in periods.clone() {
            let (least_m, least_p) = best.first().copied().unwrap_or((0, 1));
            let needed = (least_m * period).div_ceil(least_p).max(1);
            budget.spend(1 + scan.letters.len() / needed)?;
            if let Some(m) = scan.longest(period, needed) {
                best.retain(|&(other_m, other_p)| other_m * period == m * other_p);
                best.push((m, period));
            }
        }
        match best.first() {
            Some(&(m, p)) if long * p / m <= *periods.end() => break,
            found => {
                periods = periods.end() + 1
                    ..=found.map_or(usize::MAX, |&(m, p)| long * p / m).min(4 * periods.end())
            }
        }
    }
    Ok(best.into_iter().map(|(m, p)| Repetition { period: p.into(), length: (m + p).into() }).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Colours `letters` from every pair of places, and compares each colouring with its shift.
    fn by_colouring(letters: &[Letter], words: [&[u8]; 2], period: usize) -> usize {
        let of_places = |places: usize| {
            let mut colours = [
                words[0].iter().cycle().skip(places % words[0].len()),
                words[1].iter().cycle().skip(places / words[0].len()),
            ];
            let word: Vec<_> = letters.iter().map(|&bit| colours[bit as usize].next()).collect();
            let agrees: Vec<bool> = word.iter().zip(&word[period..]).map(|(a, b)| a == b).collect();
            agrees.split(|same| !same).map(<[bool]>::len).max().unwrap()
        };
        (0..words[0].len() * words[1].len()).map(of_places).max().unwrap()
    }

    #[test]
    fn the_scan_finds_what_colouring_in_every_way_finds() {
        let zeros: [&[u8]; 5] = [b"0", b"012", b"0102", b"021304120314", b"01020103"];
        let ones: [&[u8]; 4] = [b"a", b"ab", b"abacad", b"abcabdabe"];
        for (case, words) in zeros.iter().flat_map(|&y| ones.map(|other| [y, other])).enumerate() {
            let rise = 37 + 43 * case;
            let letters: Vec<Letter> =
                (1..200).map(|n| ((n + 1) * rise / 907 - n * rise / 907) as Letter).collect();
            let agreements = words.map(|word| agreements(word, &Budget::default()).unwrap());
            let scan = Scan::new(letters.clone(), &agreements);
            for period in 1..120 {
                let longest = by_colouring(&letters, words, period);
                for needed in [1, 2, 5, longest.max(1), longest + 1] {
                    let expected = (longest >= needed).then_some(longest);
                    assert_eq!(scan.longest(period, needed), expected, "case {case}, period {period}");
                }
            }
        }
    }
}
