//! What L# and `ttt` cost on machines of hundreds and thousands of states, random and structured, under a perfect
//! oracle. The oracle's own time is included.

use crate::Outcome;
use crate::models::{perfect, tested};
use pellucid_lstar::{Algorithm, Machine, Mealy, Model, Moore, State};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

type Target = Model<u32, u32>;

/// Uniform transitions over four symbols, with two outputs in the states or three on the transitions.
fn random(states: u32, is_mealy: bool) -> Option<Target> {
    let (mut rng, alphabet) = (ChaCha8Rng::seed_from_u64(0), vec![0, 1, 2, 3]);
    let targets: Vec<State> = (0..4 * states).map(|_| State(rng.random_range(0..states))).collect();
    Some(if is_mealy {
        let moves = targets.into_iter().map(|target| (target, rng.random_range(0..3)));
        Mealy::new(alphabet, moves.collect())?.into()
    } else {
        Moore::new(alphabet, targets, (0..states).map(|_| rng.random_range(0..2)).collect())?.into()
    })
}

/// Three Mealy machines of `size` states side by side, each with `inputs` of its own. `part` gives the target and
/// the output from the number of a machine, its state and its input.
fn product(size: u32, inputs: u32, part: impl Fn(u32, u32, u32) -> (u32, u32)) -> Option<Target> {
    let each = |state: u32, input: u32| {
        let (number, unit) = (input / inputs, size.pow(input / inputs));
        let own = state / unit % size;
        let (target, output) = part(number, own, input % inputs);
        (State(state - own * unit + target * unit), output)
    };
    let moves = (0..size.pow(3) * 3 * inputs).map(|at| each(at / (3 * inputs), at % (3 * inputs)));
    Some(Mealy::new((0..3 * inputs).collect(), moves.collect())?.into())
}

/// The first input of each part goes round its states, so that all are reached.
fn random_parts(size: u32) -> Option<Target> {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let moves = Vec::from_iter((0..9 * size).map(|_| (rng.random_range(0..size), rng.random_range(0..3))));
    product(size, 3, |number, state, input| {
        let (target, output) = moves[((number * size + state) * 3 + input) as usize];
        (if input == 0 { (state + 1) % size } else { target }, output)
    })
}

/// Counters that go up and down, and speak only when they are full or empty.
fn counters(size: u32) -> Option<Target> {
    product(size, 2, |_, count, input| match input {
        0 if count + 1 < size => (count + 1, 0),
        1 if count > 0 => (count - 1, 0),
        _ => (count, 1 + input),
    })
}

/// Reads binary numbers modulo `modulus`, and accepts some remainders.
fn remainders(modulus: u32, accepts: impl Fn(u32) -> bool) -> Option<Target> {
    let targets = (0..2 * modulus).map(|next| State(next % modulus)).collect();
    Some(Moore::new(vec![0, 1], targets, (0..modulus).map(|rest| accepts(rest).into()).collect())?.into())
}

pub fn run(runs: u16) -> Outcome<()> {
    let targets = [
        ("Random DFA", [620, 3450].map(|states| random(states, false)).to_vec()),
        ("Random Mealy machine", [620, 3450].map(|states| random(states, true)).to_vec()),
        ("Three random Mealy machines side by side", [9, 15].map(random_parts).to_vec()),
        ("Three counters", [9, 15].map(counters).to_vec()),
        ("DFA of one binary digit", [1024, 2048].map(|n| remainders(n, |rest| rest >= n / 2)).to_vec()),
        ("DFA of the multiples of 601", vec![remainders(601, |rest| rest == 0)]),
    ];
    println!(
        "\n| Machine | States | Queries | `ttt` | CPU ms | `ttt` | Ratio |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    for (name, sizes) in targets {
        for target in sizes {
            let target = target.ok_or("the target is malformed")?.minimized();
            let (ours, time) = perfect(&target, Algorithm::LSharp, runs)?;
            let (ttt, ttt_time) = perfect(&target, Algorithm::Ttt, runs)?;
            println!(
                "| {name} | {} | {} | {} | {time:.0} | {ttt_time:.0} | {:.2} |",
                target.state_count(),
                ours.membership_queries,
                ttt.membership_queries,
                time / ttt_time
            );
        }
    }
    println!("\n| Random machine | States | Symbols with tests | `ttt` |\n|---|--:|--:|--:|");
    for (name, is_mealy) in [("DFA", false), ("Mealy", true)] {
        let target = random(1000, is_mealy).ok_or("the target is malformed")?.minimized();
        let [ours, ttt] = [tested(&target, Algorithm::LSharp, 3)?, tested(&target, Algorithm::Ttt, 3)?];
        println!("| {name} | {} | {ours} | {ttt} |", target.state_count());
    }
    Ok(())
}
