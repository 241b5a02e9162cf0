//! Walnut's text read word by word, with none of the product's code, to judge the product by.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::Path;

/// An automaton exactly as its file has it. A sentence has no tracks.
pub struct Plain {
    pub tracks: Vec<String>,
    start: i64,
    outputs: BTreeMap<i64, i64>,
    moves: BTreeMap<i64, BTreeMap<Vec<i64>, i64>>,
}

impl Plain {
    pub fn read(path: &Path) -> Plain {
        Plain::parse(&std::fs::read_to_string(path).unwrap())
    }

    pub fn parse(text: &str) -> Plain {
        let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
        let header = lines.next().unwrap().replace(", ", ",");
        let mut plain =
            Plain { tracks: Vec::new(), start: 0, outputs: BTreeMap::new(), moves: BTreeMap::new() };
        if let Ok(truth) = header.parse::<bool>() {
            plain.outputs.insert(0, truth.into());
            return plain;
        }
        plain.tracks = header.split_whitespace().map(String::from).collect();
        let numbers =
            |text: &str| text.split_whitespace().map(|item| item.parse().unwrap()).collect::<Vec<i64>>();
        let mut state = 0;
        for line in lines {
            if let Some((digits, target)) = line.split_once("->") {
                plain.moves.entry(state).or_default().insert(numbers(digits), numbers(target)[0]);
            } else {
                state = numbers(line)[0];
                plain.start = if plain.outputs.is_empty() { state } else { plain.start };
                plain.outputs.insert(state, numbers(line)[1]);
            }
        }
        plain
    }

    fn step(&self, state: Option<i64>, symbol: &[i64]) -> Option<i64> {
        self.moves.get(&state?)?.get(symbol).copied()
    }

    fn accepts(&self, state: Option<i64>) -> bool {
        state.is_some_and(|state| self.outputs[&state] != 0)
    }

    /// The output of a one-track automaton on `digits`.
    pub fn run(&self, digits: &[i64]) -> Option<i64> {
        let end = digits.iter().try_fold(self.start, |state, &digit| self.step(Some(state), &[digit]))?;
        Some(self.outputs[&end])
    }
}

/// The valid words of a track: those that an msd automaton accepts, or their mirror images.
pub struct Domain {
    pub msd: Plain,
    pub mirrored: bool,
}

impl Domain {
    fn start(&self) -> BTreeSet<i64> {
        let accepting = self.msd.outputs.keys().copied().filter(|&state| self.msd.accepts(Some(state)));
        if self.mirrored { accepting.collect() } else { [self.msd.start].into() }
    }

    fn step(&self, states: &BTreeSet<i64>, digit: i64) -> BTreeSet<i64> {
        let after = |state: i64| self.msd.step(Some(state), &[digit]);
        if self.mirrored {
            let leads_in = |state: &i64| after(*state).is_some_and(|next| states.contains(&next));
            self.msd.outputs.keys().copied().filter(leads_in).collect()
        } else {
            states.iter().copied().filter_map(after).collect()
        }
    }

    fn accepts(&self, states: &BTreeSet<i64>) -> bool {
        if self.mirrored {
            states.contains(&self.msd.start)
        } else {
            states.iter().any(|&state| self.msd.accepts(Some(state)))
        }
    }
}

/// A valid word, perhaps empty or padded, that just one of two relations accepts. A track with no domain
/// takes every word.
pub fn difference(pair: [&Plain; 2], domains: &[Option<Domain>]) -> Option<Vec<Vec<i64>>> {
    let validity: Vec<BTreeSet<i64>> =
        domains.iter().map(|own| own.iter().flat_map(Domain::start).collect()).collect();
    let mut stack = vec![(pair.map(|plain| Some(plain.start)), validity, Vec::new())];
    let mut seen = HashSet::new();
    while let Some((states, validity, word)) = stack.pop() {
        if !seen.insert((states, validity.clone())) {
            continue;
        }
        let tracks = || domains.iter().zip(&validity);
        let valid = tracks().all(|(domain, at)| domain.as_ref().is_none_or(|domain| domain.accepts(at)));
        if valid && pair[0].accepts(states[0]) != pair[1].accepts(states[1]) {
            return Some(word);
        }
        let rows = (0..2).filter_map(|side| pair[side].moves.get(&states[side]?));
        for symbol in rows.flat_map(BTreeMap::keys) {
            let next = tracks().zip(symbol).map(|((domain, at), &digit)| {
                domain.iter().flat_map(|domain| domain.step(at, digit)).collect()
            });
            let longer = [&word[..], std::slice::from_ref(symbol)].concat();
            stack.push(([0, 1].map(|side| pair[side].step(states[side], symbol)), next.collect(), longer));
        }
    }
    None
}
