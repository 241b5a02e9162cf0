//! Exponents against long prefixes, and the two routes against each other.

use crate::catalog;
use num_traits::ToPrimitive;
use pellucid_automata::{Alphabet, Automaton, Budget, Letter, Order, Symbol};
use pellucid_exponent::{Answer, Exponent, Repetition, prefix};
use pellucid_pipeline::{Subject, Target};
use pellucid_verifier::{Word, verify_word};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const PREFIX: usize = 30_000;
const PERIODS: usize = 1500;

/// The greatest length of a factor of `letters` with this period.
fn longest_with(letters: &[Letter], period: usize) -> usize {
    let runs = letters.iter().zip(&letters[period..]).scan(0, |run, (a, b)| {
        *run = if a == b { *run + 1 } else { 0 };
        Some(*run)
    });
    period + runs.max().unwrap()
}

fn check(word: &Word, answer: &Answer, name: &str) {
    let letters = prefix(word, PREFIX, &Budget::default()).unwrap();
    let longest: Vec<usize> = (0..=PERIODS).map(|period| longest_with(&letters, period)).collect();
    let best = (1..=PERIODS).map(|period| longest[period] as f64 / period as f64).fold(0.0, f64::max);
    let small = |each: &Repetition| {
        (each.period.to_usize().unwrap_or(usize::MAX), each.length.to_usize().unwrap_or(usize::MAX))
    };
    match &answer.exponent {
        Exponent::Attained { value, repetitions, complete, factor } => {
            let (period, length) = small(&repetitions[0]);
            assert!((value.approximation() - length as f64 / period as f64).abs() < 1e-9, "{name}");
            let attaining = (1..=PERIODS).filter(|&other| longest[other] * period >= length * other);
            assert!(attaining.clone().all(|other| longest[other] * period == length * other), "{name}");
            assert!(
                !complete
                    || attaining.clone().all(|other| repetitions.iter().any(|each| small(each).0 == other)),
                "{name}"
            );
            let start = factor.as_ref().unwrap().position.to_usize().unwrap();
            let letters = prefix(word, start + length, &Budget::default()).unwrap();
            assert_eq!(letters[start..start + length - period], letters[start + period..], "{name}");
        }
        Exponent::Approached { value, family } => {
            // The periods that come close can be far apart, so a longer prefix is tried at those named.
            let letters = prefix(word, 30 * PREFIX, &Budget::default()).unwrap();
            let named =
                family.iter().filter_map(|each| each.period.to_usize()).filter(|&period| period < 3 * PREFIX);
            let best = named
                .map(|period| longest_with(&letters, period) as f64 / period as f64)
                .fold(best, f64::max);
            assert!(
                best < value.approximation() && best > value.approximation() * 0.97,
                "{name}: {best} against {value}"
            );
            assert!(
                family
                    .iter()
                    .map(small)
                    .filter(|&(period, _)| period < 20)
                    .all(|(period, length)| longest[period] >= length),
                "{name}"
            );
            assert_eq!(Some(value), answer.asymptotic.as_ref());
        }
        Exponent::Infinite { .. } => assert!(best > 7.0, "{name}: {best}"),
        Exponent::Between { .. } => panic!("{name} is not closed"),
    }
}

#[test]
fn the_known_values_come_out() {
    let catalog = catalog();
    for (name, expected) in [
        ("c-alpha", "3 + √2, not attained"),
        ("x3", "2 + √2/2, not attained"),
        ("x4", "(5 + √5)/4, not attained"),
        ("x5", "3/2, attained, only at period 4"),
        ("x6", "4/3, attained"),
        ("x7", "5/4, attained"),
        ("x8", "6/5, attained"),
        ("x9", "7/6, attained"),
        ("x10", "8/7, attained"),
    ] {
        let proved = catalog.workshop().obtain(&Target::named(name).unwrap()).unwrap();
        let answer = catalog.exponent(&proved).unwrap();
        assert!(answer.exponent.to_string().starts_with(expected), "{name}: {}", answer.exponent);
        check(&proved.as_word().unwrap(), &answer, name);
    }
}

#[test]
fn random_colourings_match_their_prefixes_by_both_routes() {
    let mut compared = 0;
    for mut rng in (0..40).map(ChaCha8Rng::seed_from_u64) {
        let mut quotients = |least: usize| {
            (0..rng.random_range(least..3))
                .map(|_| format!("{},", rng.random_range(1..4)))
                .collect::<String>()
        };
        let slope = format!("[0;{}({})]", quotients(0), quotients(1));
        let (zeros, ones) = (
            ["0", "01", "012", "0102"].choose(&mut rng).unwrap(),
            ["a", "ab", "abc", "abac", "abacad"].choose(&mut rng).unwrap(),
        );
        let target = Target { subject: Subject::balanced(&slope, zeros, ones).unwrap(), order: None };
        let catalog = catalog();
        let proved = catalog.workshop().obtain(&target).unwrap();
        let (word, answer) = (proved.as_word().unwrap(), catalog.exponent(&proved).unwrap());
        check(&word, &answer, &target.to_string());
        if proved.machine().live_states() <= 30 {
            let direct = catalog.exponent_of_word(&word).unwrap();
            assert_eq!(
                (direct.exponent.to_string(), direct.asymptotic),
                (answer.exponent.to_string(), answer.asymptotic),
                "{target}"
            );
            compared += 1;
        }
    }
    assert!(compared >= 10);
}

/// In a positional base these are the codings of fixed points of uniform morphisms.
#[test]
fn random_automata_match_their_prefixes_in_both_orders() {
    let (catalog, budget) = (catalog(), Budget::default());
    let mut kinds = std::collections::HashSet::new();
    for (mut rng, system) in (0..120)
        .map(ChaCha8Rng::seed_from_u64)
        .zip(["2", "3", "fib", "2", "pell", "trib"].into_iter().cycle())
    {
        let representations = catalog.workshop().representations(&system.parse().unwrap()).unwrap();
        let (msd, states) =
            (representations.base(Order::Msd), rng.random_range(2..if system.len() > 1 { 3 } else { 5 }));
        let radix = msd.radix() as usize;
        let moves: Vec<usize> =
            (0..states * radix).map(|at| if at == 0 { 0 } else { rng.random_range(0..states) }).collect();
        let step = |&q: &usize, digit: Symbol| Some(moves[q * radix + digit.index()]);
        let free = Automaton::explore(
            Alphabet::new(vec![msd.radix()]).unwrap(),
            0,
            step,
            |&q| Some(q as Letter % 3),
            &budget,
        )
        .unwrap();
        let automaton = free.restricted(&[msd.valid()], &budget).unwrap();
        let word = verify_word(&automaton, msd, &budget).unwrap();
        let answer = catalog.exponent_of_word(&word).unwrap();
        check(&word, &answer, &format!("{moves:?} in {system}"));
        let mirrored =
            verify_word(&automaton.reversed(&budget).unwrap(), representations.base(Order::Lsd), &budget)
                .unwrap();
        let other = catalog.exponent_of_word(&mirrored).unwrap();
        assert_eq!(
            (other.exponent.to_string(), other.asymptotic),
            (answer.exponent.to_string(), answer.asymptotic)
        );
        kinds.insert(std::mem::discriminant(&answer.exponent));
    }
    assert_eq!(kinds.len(), 3);
}
