//! For each state, suffixes that together tell it from all the others.

use super::compare::separating_word;
use super::{inputs, walk};
use crate::{Input, Machine, State};
use hashbrown::HashMap;

pub(crate) type Word = Vec<Input>;

/// What a test shows of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shown {
    LastOutput,
    EveryOutput,
}

/// The table of pairs is quadratic, so it is made only for this many pairs and inputs.
const MAX_TABLE: usize = 1 << 20;

/// The suffixes of each state among `reachable`. No state has none.
pub(crate) fn identifiers(machine: &impl Machine, reachable: Vec<State>, shown: Shown) -> Vec<Vec<Word>> {
    let small = machine.state_count().pow(2).saturating_mul(machine.alphabet().len()) <= MAX_TABLE;
    let mut suffixes = if small && shown == Shown::EveryOutput {
        let pairs = Pairs::of(machine);
        (0..machine.state_count() as u32)
            .map(|state| pairs.few_suffixes(machine, State(state), &reachable))
            .collect()
    } else {
        by_splitting(machine, reachable)
    };
    suffixes.iter_mut().filter(|own| own.is_empty()).for_each(|own| own.push(Word::new()));
    suffixes
}

/// Splits the states by the last output on one suffix after another.
fn by_splitting(machine: &impl Machine, states: Vec<State>) -> Vec<Vec<Word>> {
    let is_moore = machine.state_output(machine.start()).is_some();
    let mut suffixes = vec![Vec::from_iter(is_moore.then(Word::new)); machine.state_count()];
    let mut blocks = vec![states];
    while let Some(block) = blocks.pop() {
        let Some(suffix) = block[1..].iter().find_map(|&other| separating_word(machine, block[0], other))
        else {
            continue;
        };
        let mut parts = HashMap::new();
        for state in block {
            suffixes[state.index()].extend((!suffix.is_empty()).then(|| suffix.clone()));
            let last_output = match suffix.split_last() {
                Some((&last, before)) => Some(machine.move_output(walk(machine, state, before), last)),
                None => machine.state_output(state),
            };
            let part = *parts.entry(last_output).or_insert_with(|| {
                blocks.push(Vec::new());
                blocks.len() - 1
            });
            blocks[part].push(state);
        }
    }
    suffixes
}

/// For each two states that some symbols tell apart, the length and the first input of a shortest such word.
struct Pairs {
    states: usize,
    shortest: Vec<Option<(u32, Input)>>,
}

impl Pairs {
    fn of(machine: &impl Machine) -> Self {
        let (count, symbols) = (machine.state_count(), machine.alphabet().len());
        let states = || (0..count as u32).map(State);
        let mut pairs = Pairs { states: count, shortest: vec![None; count * count] };
        let (mut sources, mut queue) = (vec![Vec::new(); count * symbols], Vec::new());
        for p in states() {
            inputs(machine)
                .for_each(|input| sources[machine.step(p, input).index() * symbols + input.index()].push(p));
            for q in states().take(p.index()) {
                if let Some(input) = inputs(machine)
                    .find(|&input| machine.move_output(p, input) != machine.move_output(q, input))
                {
                    pairs.set(p, q, (1, input));
                    queue.push((p, q, 1));
                }
            }
        }
        let mut at = 0;
        while let Some(&(p, q, length)) = queue.get(at) {
            for input in inputs(machine) {
                let into = |state: State| &sources[state.index() * symbols + input.index()];
                for (&p, &q) in into(p).iter().flat_map(|p| into(q).iter().map(move |q| (p, q))) {
                    if pairs.get(p, q).is_none() {
                        pairs.set(p, q, (length + 1, input));
                        queue.push((p, q, length + 1));
                    }
                }
            }
            at += 1;
        }
        pairs
    }

    fn get(&self, p: State, q: State) -> Option<(u32, Input)> {
        self.shortest[p.index() * self.states + q.index()]
    }

    fn set(&mut self, p: State, q: State, entry: (u32, Input)) {
        self.shortest[p.index() * self.states + q.index()] = Some(entry);
        self.shortest[q.index() * self.states + p.index()] = Some(entry);
    }

    /// Each suffix begins by separating the state that is hardest to tell from `state`, and goes on while it
    /// can separate more. So there are few, and a test that picks one at random seldom picks a useless one.
    fn few_suffixes(&self, machine: &impl Machine, state: State, others: &[State]) -> Vec<Word> {
        let is_rival = |other: &State| {
            machine.state_output(*other) == machine.state_output(state) && self.get(state, *other).is_some()
        };
        let mut rivals: Vec<State> = others.iter().copied().filter(is_rival).collect();
        rivals.sort_by_key(|&rival| std::cmp::Reverse(self.get(state, rival)));
        let mut suffixes = Vec::new();
        while !rivals.is_empty() {
            let (mut word, mut here) = (Word::new(), state);
            let mut places: Vec<(State, State)> = rivals.iter().map(|&rival| (rival, rival)).collect();
            while let Some((_, input)) = places.iter().find_map(|&(_, there)| self.get(here, there)) {
                places.retain(|&(_, there)| {
                    machine.move_output(there, input) == machine.move_output(here, input)
                });
                places.iter_mut().for_each(|(_, there)| *there = machine.step(*there, input));
                here = machine.step(here, input);
                word.push(input);
            }
            rivals = places.into_iter().map(|(rival, _)| rival).collect();
            suffixes.push(word);
        }
        suffixes
    }
}
