//! The queries against a scan of the range, on seeded random problems.

use crate::positions::Positions;
use crate::queries::Queries;
use pellucid_automata::{ACCEPT, Alphabet, Automaton, Budget, Digit, Order, Output, Symbol, Track};
use pellucid_logic::{Base, RangeProblem};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Starts and lengths stay below this, and places below four times as much.
const LARGEST: usize = 1500;

/// A base, and the greedy digits of each place, msd first and all of one length.
fn base(seed: u64) -> (Base, Vec<Vec<Digit>>) {
    let order = [Order::Msd, Order::Lsd][seed as usize % 2];
    let (base, weights): (Base, Vec<usize>) = match seed / 2 % 3 {
        0 => (Base::positional(2, order).unwrap(), (0..13).map(|k| 1 << k).collect()),
        1 => (Base::positional(3, order).unwrap(), (0..8).map(|k| 3usize.pow(k)).collect()),
        _ => {
            let step = |&last: &u32, digit: Symbol| (last + digit.0 < 2).then_some(digit.0);
            let budget = Budget::default();
            let valid = Automaton::explore(Alphabet::new(vec![2]).unwrap(), 0, step, |_| ACCEPT, &budget);
            let pairs = std::iter::successors(Some((1, 2)), |&(a, b)| Some((b, a + b)));
            let base = Base::new(&format!("{order}_fib"), &valid.unwrap(), &budget).unwrap();
            (base, pairs.map(|(weight, _)| weight).take(18).collect())
        }
    };
    let greedy = |mut n: usize| {
        let digit = |weight: &usize| {
            let digit = n / weight;
            n %= weight;
            digit as Digit
        };
        weights.iter().rev().map(digit).collect()
    };
    (base, (0..4 * LARGEST).map(greedy).collect())
}

/// A partial automaton that is blind to padding. Most states give 0, so that long ranges pass.
fn read(rng: &mut ChaCha8Rng, base: &Base, tracks: usize) -> Automaton {
    let (alphabet, budget) = (Alphabet::new(vec![base.radix(); tracks]).unwrap(), Budget::default());
    let (symbols, states) = (alphabet.size(), rng.random_range(2..5));
    let moves: Vec<usize> =
        (0..states * symbols).map(|at| if at < 2 { at } else { rng.random_range(0..states) }).collect();
    let outputs: Vec<Output> = (0..states)
        .map(|_| *[Some(0), Some(0), Some(0), Some(1), Some(2), None].choose(rng).unwrap())
        .collect();
    let step = |&state: &usize, symbol: Symbol| Some(moves[state * symbols + symbol.index()]);
    let msd = Automaton::explore(alphabet, 0, step, |&state| outputs[state], &budget).unwrap();
    if base.order() == Order::Msd { msd } else { msd.reversed(&budget).unwrap() }
}

#[test]
fn queries_agree_with_a_scan() {
    let conditions: [fn(&[Output]) -> bool; 5] = [
        |outputs| outputs.iter().all(|output| *output == outputs[0]),
        |outputs| outputs.iter().all(|output| output.is_some() == outputs[0].is_some()),
        |outputs| outputs.is_sorted(),
        |outputs| !outputs.iter().all(|&output| output == Some(1)),
        |outputs| outputs[0] != outputs[1],
    ];
    let (mut long_passes, mut late_failures) = (0, 0);
    for seed in 0..360 {
        let (rng, (base, digits)) = (&mut ChaCha8Rng::seed_from_u64(seed), base(seed));
        let lines = *[2, 2, 3].choose(rng).unwrap();
        let choices: &[i32] = [&[1][..], &[1, -1], &[1, 1, -1, 0, 2, -3]].choose(rng).unwrap();
        let steps: Vec<i32> = (0..lines).map(|_| *choices.choose(rng).unwrap()).collect();
        let tracks = if rng.random_ratio(1, 4) { 2 } else { 1 };
        let (automaton, condition) = (read(rng, &base, tracks), conditions.choose(rng).unwrap());
        let on = |line: usize| (&automaton, (line..line + tracks).map(|at| Track(at % lines)).collect());
        let problem = RangeProblem {
            base: &base,
            steps: &steps,
            reads: (0..lines).map(on).collect(),
            holds: condition,
        };

        let word = |alphabet: &Alphabet, numbers: &[usize]| {
            base.order().arrange(alphabet.zip(&numbers.iter().map(|&n| &digits[n]).collect::<Vec<_>>()))
        };
        let holds_at = |starts: &[usize], t: usize| {
            let places =
                starts.iter().zip(&steps).map(|(a, &c)| a.checked_add_signed(t as isize * c as isize));
            places.collect::<Option<Vec<usize>>>().is_some_and(|places| {
                let output = |(read, tracks): &(&Automaton, Vec<Track>)| {
                    read.run(word(read.alphabet(), &tracks.iter().map(|t| places[t.0]).collect::<Vec<_>>()))
                };
                condition(&problem.reads.iter().map(output).collect::<Vec<_>>())
            })
        };

        let budget = Budget::default();
        let positions = Positions::new(base.valid_msd().clone(), &budget).unwrap();
        let mut queries = Queries::new(&problem, &positions, &budget).unwrap();
        for _ in 0..20 {
            // Starts that differ by a round number share long factors.
            let first = rng.random_range(0..LARGEST / 2);
            let gaps = [0, 1, 233, 243, 256, 377, 486, 512, 610, 729];
            let starts: Vec<usize> = (0..lines).map(|_| first + gaps.choose(rng).unwrap()).collect();
            let passing = (0..LARGEST).take_while(|&t| holds_at(&starts, t)).count();
            long_passes += usize::from(passing > 200);
            late_failures += usize::from((130..LARGEST).contains(&passing));
            for count in [0, passing, LARGEST.min(passing + 1), rng.random_range(0..LARGEST)] {
                let word = word(&queries.alphabet, &[&starts[..], &[count]].concat());
                let cut = rng.random_range(0..word.len());
                let prefix = queries.prefix(word[..cut].to_vec()).unwrap();
                let suffix = queries.suffix(word[cut + 1..].to_vec()).unwrap();
                let answers = [
                    queries.ask(&word[..cut], &word[cut..]).unwrap(),
                    queries.ask_stored(&prefix, word[cut], &suffix).unwrap(),
                ];
                assert_eq!(
                    answers,
                    [count <= passing; 2],
                    "seed {seed}: {count} from {starts:?} by {steps:?}"
                );
            }
        }
    }
    assert!(
        long_passes > 500 && late_failures > 200,
        "{long_passes} long passes, {late_failures} late failures"
    );
}
