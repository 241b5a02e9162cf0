//! Random tests that keep out of sinks and prefer the inputs that do something, after Kruger, Junges and Rot
//! (arXiv:2401.12703). Only the shape of the hypothesis counts, never the name of a symbol.

use super::Suite;
use super::harmonized::{grouped, identifiers};
use crate::machine::{Shown, Word, inputs, walk};
use crate::{Input, Machine, State};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::ops::{ControlFlow, RangeInclusive};

/// The mean lengths of a walk that may end in a sink, of one that cannot, and of the part within a sink.
const BLIND_WALK: u32 = 5;
const LIVE_WALK: u32 = 6;
const IN_SINK: u32 = 2;
/// A hushed walk is longer than a complete suite can afford, and short enough to be hit by chance.
const HUSHED_WALK: RangeInclusive<usize> = 3..=4;
/// A detour ends in one of about this many nearest states.
const HORIZON: usize = 64;

/// The strategies take turns. Their shares are fixed, since the last round decides whether the model is
/// right, and in that round no strategy has a success to be rewarded for.
const TURNS: [Strategy; 10] = {
    use Strategy::{Blind, Detour, Hushed, Live, Narrow, Onward, Replay};
    [Blind, Live, Onward, Detour, Detour, Hushed, Hushed, Hushed, Narrow, Replay]
};

/// A way to choose the middle of a test. Each finds a kind of hidden state that the others seldom do.
#[derive(Clone, Copy)]
enum Strategy {
    /// Any inputs, so that no state is out of reach, even behind a sink.
    Blind,
    /// Inputs that avoid the sinks.
    Live,
    /// Mostly inputs that lead on to another state. It finds what the system remembers of an earlier step.
    Onward,
    /// A few inputs again and again. It finds counters and buffers.
    Narrow,
    /// The end of the way to another state. It finds a dialogue that can begin in a second place.
    Replay,
    /// One step aside, and then a shortest way to a far state. It finds a step that matters only much later.
    Detour,
    /// A few inputs whose outputs tell nothing. It finds a dialogue that looks like a dead end until its last step.
    Hushed,
}

/// What the inputs do in one state.
struct Choices {
    /// All of them, with those together that have one target and one output.
    effects: Vec<Vec<Input>>,
    /// Those that lead to no sink.
    live: Vec<Input>,
    /// Their effects.
    live_effects: Vec<Vec<Input>>,
    /// Of these, the ones that change the state.
    onward: Vec<Vec<Input>>,
    /// The inputs whose output is that of a loop of their target, and so does not show whether they did anything.
    hushed: Vec<Input>,
}

/// A hypothesis, as the strategies see it.
struct Terrain<M> {
    machine: M,
    /// The words to the states that are no sinks. The start state is one of them.
    starts: Vec<Word>,
    is_sink: Vec<bool>,
    choices: Vec<Choices>,
    identifiers: Vec<Vec<Word>>,
}

impl<M: Machine> Terrain<M> {
    fn of(machine: M) -> Self {
        let states = || (0..machine.state_count() as u32).map(State);
        // A machine of one state has shown nothing that a sink could be told from.
        let stays = |state| inputs(&machine).all(|input| machine.step(state, input) == state);
        let is_sink = Vec::from_iter(states().map(|state| machine.state_count() > 1 && stays(state)));
        let choices = |state| {
            let target = |input: Input| machine.step(state, input);
            let live = Vec::from_iter(inputs(&machine).filter(|&input| !is_sink[target(input).index()]));
            let effects =
                grouped(inputs(&machine), |&input| (target(input), machine.move_output(state, input)));
            let live_effects =
                Vec::from_iter(effects.iter().filter(|alike| !is_sink[target(alike[0]).index()]).cloned());
            let onward = live_effects.iter().filter(|alike| target(alike[0]) != state).cloned().collect();
            let is_hushed = |&input: &Input| {
                let (next, output) = (target(input), machine.move_output(state, input));
                inputs(&machine)
                    .any(|own| machine.step(next, own) == next && machine.move_output(next, own) == output)
            };
            Choices {
                effects,
                live,
                live_effects,
                onward,
                hushed: inputs(&machine).filter(is_hushed).collect(),
            }
        };
        let cover = machine.access_words().into_iter();
        Terrain {
            starts: cover.filter(|(state, _)| !is_sink[state.index()]).map(|(_, word)| word).collect(),
            choices: states().map(choices).collect(),
            identifiers: identifiers(&machine),
            is_sink,
            machine,
        }
    }

    fn reached(&self, word: &[Input]) -> State {
        walk(&self.machine, self.machine.start(), word)
    }

    fn any_input(&self, random: &mut impl Rng) -> Input {
        Input(random.random_range(0..self.machine.alphabet().len() as u32))
    }

    /// An input that keeps out of the sinks, if `state` has one.
    fn live_input(&self, state: State, random: &mut impl Rng) -> Option<Input> {
        let Choices { live, live_effects, .. } = &self.choices[state.index()];
        (if random.random_bool(0.5) { live } else { live_effects.choose(random)? }).choose(random).copied()
    }

    fn onward_input(&self, state: State, random: &mut impl Rng) -> Option<Input> {
        self.choices[state.index()].onward.choose(random)?.choose(random).copied()
    }

    /// Adds inputs that `next` chooses, `mean` of them on average, and stops early if it has none.
    fn wander<R: Rng>(
        &self,
        word: &mut Word,
        mean: u32,
        random: &mut R,
        mut next: impl FnMut(State, &mut R) -> Option<Input>,
    ) {
        let mut state = self.reached(word);
        while let Some(input) = next(state, random) {
            word.push(input);
            state = self.machine.step(state, input);
            let mean = if self.is_sink[state.index()] { IN_SINK } else { mean };
            if random.random_ratio(1, mean) {
                break;
            }
        }
    }

    /// Adds a shortest way to a state that is no sink, more likely a far one than a near one.
    fn add_way_on(&self, word: &mut Word, random: &mut impl Rng) {
        // Each state, with the place in the queue and the input that it was reached by.
        let (mut queue, mut at) = (vec![(self.reached(word), 0, Input(0))], 0);
        while let Some(&(state, ..)) = queue.get(at).filter(|_| queue.len() < HORIZON) {
            let onward = &self.choices[state.index()].onward;
            let (last, first) = onward.split_at(random.random_range(0..onward.len().max(1)));
            for alike in first.iter().chain(last) {
                let target = self.machine.step(state, alike[0]);
                if queue.iter().all(|&(seen, ..)| seen != target) {
                    queue.push((target, at, alike[random.random_range(0..alike.len())]));
                }
            }
            at += 1;
        }
        let end = random.random_range(0..queue.len()).max(random.random_range(0..queue.len()));
        let way_back = std::iter::successors(Some(end), |&at| Some(queue[at].1)).take_while(|&at| at > 0);
        let length = word.len();
        word.extend(way_back.map(|at| queue[at].2));
        word[length..].reverse();
    }

    /// Adds hushed inputs, half the time after a live one. A sink hushes all, so there the last state's are kept.
    fn add_hushed(&self, word: &mut Word, random: &mut impl Rng) {
        let mut state = self.reached(word);
        let mut hushed = &self.choices[state.index()].hushed;
        for at in 0..random.random_range(HUSHED_WALK) {
            let is_live = at == 0 && random.random_bool(0.5);
            let input = if is_live { self.live_input(state, random) } else { hushed.choose(random).copied() };
            let input = input.unwrap_or_else(|| self.any_input(random));
            word.push(input);
            state = self.machine.step(state, input);
            if !self.is_sink[state.index()] {
                hushed = &self.choices[state.index()].hushed;
            }
        }
    }

    fn add_middle(&self, word: &mut Word, strategy: Strategy, random: &mut impl Rng) {
        match strategy {
            Strategy::Blind => {
                self.wander(word, BLIND_WALK, random, |_, random| Some(self.any_input(random)))
            }
            Strategy::Live => {
                self.wander(word, LIVE_WALK, random, |state, random| self.live_input(state, random))
            }
            Strategy::Onward => {
                self.wander(word, 1, random, |state, random| self.live_input(state, random));
                self.wander(word, LIVE_WALK, random, |state, random| {
                    let onward = self.onward_input(state, random).filter(|_| !random.random_ratio(1, 4));
                    onward.or_else(|| self.live_input(state, random))
                });
            }
            Strategy::Narrow => {
                let (mut few, most) = (Word::new(), random.random_range(1..=3));
                self.wander(word, LIVE_WALK, random, |state, random| {
                    if few.len() < most {
                        few.push(self.live_input(state, random)?);
                        return few.last().copied();
                    }
                    few.choose(random).copied()
                });
                self.wander(word, 3, random, |state, random| self.onward_input(state, random));
            }
            Strategy::Detour => {
                self.wander(word, 1, random, |state, random| self.live_input(state, random));
                self.add_way_on(word, random);
            }
            Strategy::Hushed => self.add_hushed(word, random),
            Strategy::Replay => {
                word.push(self.any_input(random));
                let way = &self.starts[random.random_range(0..self.starts.len())];
                word.extend(&way[random.random_range(0..=way.len())..]);
            }
        }
    }

    /// Ends a test by asking which state it has reached, half the time after one more input of any kind.
    /// Half of those are drawn by their effect, which favours an input that this state treats like no other.
    fn add_suffix(&self, word: &mut Word, random: &mut impl Rng) {
        if random.random_bool(0.5) {
            let effect = self.choices[self.reached(word).index()].effects.choose(random);
            let input = effect.and_then(|alike| alike.choose(random)).filter(|_| random.random_bool(0.5));
            word.push(input.copied().unwrap_or_else(|| self.any_input(random)));
        }
        word.extend(self.identifiers[self.reached(word).index()].choose(random).into_iter().flatten());
    }
}

/// Seeded tests that go where states tend to hide: the way to a state that is no sink, a middle by one of seven
/// strategies, and a suffix that identifies the state reached. Passing proves nothing.
#[derive(Clone, Debug)]
pub struct Focused {
    random: ChaCha8Rng,
    count: usize,
    known: Vec<Word>,
}

impl Focused {
    /// Tests each hypothesis on `count` new words.
    pub fn new(seed: u64, count: usize) -> Self {
        Focused { random: ChaCha8Rng::seed_from_u64(seed), count, known: Vec::new() }
    }

    /// Begins a quarter of the tests with a prefix of one of `words`, which are given as places in the
    /// learner's alphabet.
    pub fn near(self, words: &[Vec<Input>]) -> Self {
        Focused { known: words.to_vec(), ..self }
    }
}

impl Suite for Focused {
    fn each_word<B>(
        &mut self,
        hypothesis: &impl Machine,
        _: Shown,
        mut test: impl FnMut(&[Input]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let symbols = hypothesis.alphabet().len();
        // The test of such a word is an error that names it.
        self.known
            .iter()
            .filter(|word| word.iter().any(|input| input.index() >= symbols))
            .try_for_each(|word| test(word))?;
        let (terrain, random) = (Terrain::of(hypothesis.minimized()), &mut self.random);
        for &strategy in TURNS.iter().cycle().take(if symbols == 0 { 0 } else { self.count }) {
            let mut word = match self.known.choose(random).filter(|_| random.random_ratio(1, 4)) {
                Some(known) => known[..random.random_range(0..=known.len())].to_vec(),
                None => terrain.starts[random.random_range(0..terrain.starts.len())].clone(),
            };
            terrain.add_middle(&mut word, strategy, random);
            terrain.add_suffix(&mut word, random);
            test(&word)?;
        }
        ControlFlow::Continue(())
    }
}
