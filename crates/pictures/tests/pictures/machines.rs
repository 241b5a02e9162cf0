//! Machines to draw.

use pellucid_automata::{ACCEPT, Automaton, Budget, Kind, Machine, Output, Symbol, TrackLabel};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub fn build(
    kind: Kind,
    radices: &[u32],
    step: impl Fn(usize, usize) -> Option<usize>,
    output: impl Fn(usize) -> Output,
) -> Machine {
    let base = |&radix| TrackLabel::Base { name: format!("msd_{radix}"), radix };
    let tracks: Vec<TrackLabel> = radices.iter().map(base).collect();
    let (alphabet, budget) = (TrackLabel::alphabet(&tracks).unwrap(), Budget::default());
    let step = |&state: &usize, symbol: Symbol| step(state, symbol.index());
    let automaton = Automaton::explore(alphabet, 0, step, |&state| output(state), &budget).unwrap();
    Machine { kind, tracks, automaton: automaton.minimized(&budget).unwrap() }
}

/// The parity of the number of 1s, on words in which a 2 must be followed by a 0.
pub fn pell_parity() -> Machine {
    let step = |state, digit| match (state, digit) {
        (0 | 1, 0 | 1) => Some(state ^ digit),
        (0 | 1, _) => Some(state + 2),
        _ => (digit == 0).then(|| state - 2),
    };
    build(Kind::Word, &[3], step, |state| (state < 2).then_some(state as i32))
}

/// The words whose length is a multiple of `length`.
pub fn cycle(length: usize, radices: &[u32]) -> Machine {
    build(
        Kind::Relation,
        radices,
        |state, _| Some((state + 1) % length),
        |state| ACCEPT.filter(|_| state == 0),
    )
}

/// A relation in which symbol 0 visits every state, and each other move exists with chance `density`.
pub fn random(seed: u64, states: usize, radices: &[u32], density: f64) -> Machine {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let symbols = radices.iter().product::<u32>() as usize;
    let targets: Vec<Option<usize>> = (0..states * symbols)
        .map(|_| random.random_bool(density).then(|| random.random_range(0..states)))
        .collect();
    let step = |state, symbol| {
        if symbol == 0 { Some((state + 1) % states) } else { targets[state * symbols + symbol] }
    };
    build(Kind::Relation, radices, step, |state| ACCEPT.filter(|_| state % 5 == 0))
}
