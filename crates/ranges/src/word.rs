//! Karp–Rabin fingerprints of the factors of an automatic word, in time logarithmic in their place.

use crate::positions::Positions;
use pellucid_automata::{Letter, State};

const MODULUS: u64 = (1 << 61) - 1;
const ROOT: u64 = 0x0b5a_d4ec_eda1_ce2a;
/// Prefixes up to this length get a table.
const TABULATED: u64 = 1 << 15;

pub(crate) fn times(a: u64, b: u64) -> u64 {
    let wide = u128::from(a) * u128::from(b);
    reduced((wide as u64 & MODULUS) + (wide >> 61) as u64)
}

fn reduced(sum: u64) -> u64 {
    if sum >= MODULUS { sum - MODULUS } else { sum }
}

fn inverse(a: u64) -> u64 {
    (0..61)
        .rev()
        .fold(1, |power, bit| times(times(power, power), if (MODULUS - 2) >> bit & 1 == 1 { a } else { 1 }))
}

/// Σ colour(xₜ)·rᵗ over a word x, and r to its length.
#[derive(Clone, Copy)]
struct Print {
    sum: u64,
    power: u64,
}

impl Print {
    const EMPTY: Print = Print { sum: 0, power: 1 };

    fn then(self, next: Print) -> Print {
        Print { sum: reduced(self.sum + times(self.power, next.sum)), power: times(self.power, next.power) }
    }
}

/// A word read along a line, forwards or backwards.
pub(crate) struct Line {
    word: Positions,
    backwards: bool,
    /// `blocks[k][q]` is the print of the letters that the words of length k give from state q.
    blocks: Vec<Vec<Print>>,
    prefixes: Vec<Print>,
}

impl Line {
    pub fn new(word: Positions, backwards: bool, colour: impl Fn(Letter) -> u64) -> Self {
        // Read backwards, the powers of the root fall as the place rises.
        let power = if backwards { inverse(ROOT) } else { ROOT };
        let automaton = &word.automaton;
        let single = |state| {
            automaton.output(state).map_or(Print::EMPTY, |letter| Print { sum: colour(letter), power })
        };
        let mut blocks: Vec<Vec<Print>> = vec![automaton.states().map(single).collect()];
        for rest in 0..word.longest() {
            let block = |state| {
                automaton
                    .edges(state)
                    .iter()
                    .fold(Print::EMPTY, |print, edge| print.then(blocks[rest][edge.target.index()]))
            };
            blocks.push(automaton.states().map(block).collect());
        }
        Line { word, backwards, blocks, prefixes: Vec::new() }
    }

    fn tabulate(&mut self, state: State, rest: usize) {
        if self.word.counts[rest][state.index()] == 1 {
            self.prefixes.push(self.prefixes[self.prefixes.len() - 1].then(self.blocks[rest][state.index()]));
        } else if rest > 0 {
            for at in 0..self.word.automaton.edges(state).len() {
                self.tabulate(self.word.automaton.edges(state)[at].target, rest - 1);
            }
        }
    }

    fn prefix(&mut self, n: u64) -> Option<Print> {
        if let Some(&known) = self.prefixes.get(n as usize) {
            return Some(known);
        }
        let length = self.word.length(n)?;
        if self.word.counts[length][0] <= TABULATED {
            self.prefixes = vec![Print::EMPTY];
            self.tabulate(State::START, length);
            return Some(self.prefixes[n as usize]);
        }
        let mut print = Print::EMPTY;
        self.word.descend(
            n,
            length,
            |state, rest| print = print.then(self.blocks[rest][state.index()]),
            |_| (),
        );
        Some(print)
    }

    /// The fingerprint of `count` letters from `start`, as a fraction. They must not pass place 0.
    pub fn factor(&mut self, start: u64, count: u64) -> Option<(u64, u64)> {
        let (low, high) =
            if self.backwards { (start + 1 - count, start + 1) } else { (start, start + count) };
        let (low, high) = (self.prefix(low)?, self.prefix(high)?);
        Some((
            reduced(high.sum + MODULUS - low.sum),
            if self.backwards { times(high.power, ROOT) } else { low.power },
        ))
    }
}
