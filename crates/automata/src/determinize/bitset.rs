//! A set of states as a row of bits.

use crate::State;

pub(super) fn has(bits: &[u64], state: State) -> bool {
    bits[state.index() / 64] >> (state.0 % 64) & 1 == 1
}

pub(super) fn insert(bits: &mut [u64], state: State) {
    bits[state.index() / 64] |= 1 << (state.0 % 64);
}

pub(super) fn flip(bits: &mut [u64], state: State) {
    bits[state.index() / 64] ^= 1 << (state.0 % 64);
}

pub(super) fn members(bits: &[u64]) -> impl Iterator<Item = usize> + '_ {
    let ones = |word: u64| {
        std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)))
            .take_while(|&rest| rest != 0)
    };
    bits.iter()
        .enumerate()
        .flat_map(move |(at, &word)| ones(word).map(move |rest| 64 * at + rest.trailing_zeros() as usize))
}
