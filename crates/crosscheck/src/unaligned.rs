//! Repetitions at any other distance. There a constant-gap word agrees with its shift for a short while only,
//! so they are short, and finitely many distances matter.

use crate::Quadratic;
use crate::tree::Node;
use num_traits::ToPrimitive;

/// For each shift, the most letters in a row on which the periodic word agrees with it; `None` for all.
fn agreements(word: &[u8]) -> Vec<Option<i64>> {
    let longest = |shift: usize| {
        let agrees: Vec<bool> =
            (0..2 * word.len()).map(|at| word[at % word.len()] == word[(at + shift) % word.len()]).collect();
        let longest = agrees.split(|same| !same).map(<[bool]>::len).max().unwrap_or(0);
        (longest < word.len()).then_some(longest as i64)
    };
    (0..word.len()).map(longest).collect()
}

/// The length of the longest factor of the node's bispecial word with at most `most` zeros and ones.
fn longest_factor(node: &Node, most: [Option<i64>; 2]) -> Option<i64> {
    let length = node.bispecial_length().to_i64()?;
    let ones = (&node.returns[0][1] + &node.returns[1][1]).to_i128()?;
    // It is the central word of the fraction ones/(length + 2).
    let ones_in_prefix = |end: i64| (i128::from(end + 1) * ones / i128::from(length + 2)) as i64;
    let (mut start, mut longest) = (0, 0);
    for end in 1..=length {
        let too_many = |start: i64| {
            let ones = ones_in_prefix(end) - ones_in_prefix(start);
            most.iter()
                .zip([end - start - ones, ones])
                .any(|(most, count)| most.is_some_and(|most| count > most))
        };
        while too_many(start) {
            start += 1;
        }
        longest = longest.max(end - start);
    }
    Some(longest)
}

/// The largest ratio of repeated length to distance, among the ratios of at least `floor`, which is positive.
/// It is 0 if there is none, and `None` if `proceed` says to stop.
pub(crate) fn supremum(
    slope: &Quadratic,
    words: [&[u8]; 2],
    floor: &Quadratic,
    proceed: &dyn Fn() -> bool,
) -> Option<Quadratic> {
    let (agreements, ones_within) = (words.map(agreements), slope.floors());
    // A factor with at most c of a letter of frequency f is shorter than (c + 1)/f.
    let spacing = [slope.times(-1).plus(1), slope.clone()]
        .map(|frequency| slope.rational(1, 1).over(&frequency).floors());
    let room = |bit: usize, most: Option<i64>| most.and_then(|most| spacing[bit](most + 1).to_i64());
    let rooms: [Vec<Option<i64>>; 2] =
        [0, 1].map(|bit| agreements[bit].iter().map(|&most| room(bit, most)).collect());
    let longest = rooms.iter().flatten().flatten().copied().max().unwrap_or(0);

    let (mut best, mut needed) = (slope.rational(0, 1), floor.floors());
    for distance in 1i64.. {
        let (fewest_ones, too_short) = (ones_within(distance).to_i64()?, needed(distance).to_i64()? - 1);
        if longest <= too_short {
            break;
        }
        for ones in [fewest_ones, fewest_ones + 1] {
            let shifts = [(distance - ones) as usize % words[0].len(), ones as usize % words[1].len()];
            if (0..2).filter_map(|bit| rooms[bit][shifts[bit]]).min().is_none_or(|room| room <= too_short) {
                continue;
            }
            proceed().then_some(())?;
            // The factors that recur at this distance are those of the last b that is more frequent than its error.
            let (error, mut node) = (slope.times(distance).plus(-ones).abs(), Node::root(slope));
            while let Some(next) =
                Some(node.next()).filter(|next| next.frequency(slope).compare(&error).is_gt())
            {
                node = next;
            }
            let ratio = slope
                .rational(longest_factor(&node, [0, 1].map(|bit| agreements[bit][shifts[bit]]))?, distance);
            if ratio.compare(floor).is_ge() && ratio.compare(&best).is_gt() {
                (needed, best) = (ratio.floors(), ratio);
            }
        }
    }
    Some(best)
}
