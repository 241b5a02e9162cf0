//! Constant-gap words whose letters recur nearly as seldom as their number allows.

use num_integer::Integer;

/// No word has a longer period. It would be too costly to prove anything of.
const MAX_PERIOD: usize = 1000;
/// The most words that are interleaved at once.
const MAX_STRANDS: usize = 7;

/// One period of a constant-gap word over the letters from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Gapped {
    pub letters: Vec<u8>,
    /// The least distance at which a letter recurs.
    pub least_gap: usize,
    /// For each shift, the most letters in a row on which the word agrees with it. Entry 0 is unbounded.
    pub agreements: Vec<usize>,
}

fn size(word: &[u8]) -> u8 {
    word.iter().max().map_or(0, |last| last + 1)
}

/// Takes a letter from each strand in turn. The gaps of each are multiplied by the number of strands.
fn interleaved(strands: &[Vec<u8>]) -> Option<Vec<u8>> {
    let rounds = strands.iter().fold(1, |rounds: usize, strand| rounds.lcm(&strand.len()));
    let firsts: Vec<u8> =
        strands.iter().scan(0, |next, strand| Some(std::mem::replace(next, *next + size(strand)))).collect();
    let round =
        |at: usize| strands.iter().zip(&firsts).map(move |(strand, first)| first + strand[at % strand.len()]);
    (rounds * strands.len() <= MAX_PERIOD).then(|| (0..rounds).flat_map(round).collect())
}

/// Adds each way to go on from `chosen` to `count` strands with `letters` more letters, larger strands last.
fn choose_strands(
    chosen: &mut Vec<Vec<u8>>,
    count: usize,
    letters: usize,
    least_gap: usize,
    found: &mut Vec<Vec<u8>>,
) {
    let left = count - chosen.len();
    if left == 0 {
        // Equal cycles interleave to one cycle, which is there already.
        found.extend(interleaved(chosen).filter(|word| letters == 0 && word.len() > size(word).into()));
        return;
    }
    let smallest = chosen.last().map_or(least_gap, |last| size(last).into());
    for own in (if left == 1 { letters.max(smallest) } else { smallest })..=letters / left {
        for strand in words(own, least_gap) {
            chosen.push(strand);
            choose_strands(chosen, count, letters - own, least_gap, found);
            chosen.pop();
        }
    }
}

/// The plain cycle and the interleavings on `letters` letters in which no gap is below `least_gap`.
fn words(letters: usize, least_gap: usize) -> Vec<Vec<u8>> {
    let mut found = vec![(0..letters as u8).collect()];
    for count in (2..=MAX_STRANDS.min(letters)).filter(|_| least_gap < letters) {
        choose_strands(&mut Vec::new(), count, letters, least_gap.div_ceil(count), &mut found);
    }
    found
}

impl Gapped {
    /// Those words, one of each kind, shortest first.
    pub fn all(letters: usize, least_gap: usize) -> Vec<Gapped> {
        let mut all: Vec<Gapped> = words(letters, least_gap.max(1)).into_iter().map(Gapped::new).collect();
        all.sort_by(|a, b| (a.letters.len(), &a.agreements).cmp(&(b.letters.len(), &b.agreements)));
        all.dedup_by(|a, b| a.agreements == b.agreements);
        all
    }

    fn new(letters: Vec<u8>) -> Gapped {
        let period = letters.len();
        let agreement = |shift: usize| {
            let runs = (0..2 * period).scan(0, |run, at| {
                *run = if letters[at % period] == letters[(at + shift) % period] { *run + 1 } else { 0 };
                Some(*run)
            });
            runs.max().unwrap_or(0)
        };
        let agreements: Vec<usize> = [usize::MAX / 2].into_iter().chain((1..period).map(agreement)).collect();
        let least_gap = (1..period).find(|&shift| agreements[shift] > 0).unwrap_or(period);
        Gapped { letters, least_gap, agreements }
    }
}
