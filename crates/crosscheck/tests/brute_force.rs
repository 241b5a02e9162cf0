//! The exponents of published words, and of random ones against a scan of their prefixes.

use pellucid_crosscheck::Word;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The word itself, from the standard words of its slope.
fn prefix(preperiod: &[u32], period: &[u32], colours: [&[u8]; 2], length: usize) -> Vec<u8> {
    let (mut before, mut last) = (vec![1], vec![0]);
    for (at, &quotient) in preperiod.iter().chain(period.iter().cycle()).enumerate() {
        if last.len() >= length {
            break;
        }
        let next = [last.repeat(quotient as usize - usize::from(at == 0)), before].concat();
        (before, last) = (last, next);
    }
    let mut colours = colours.map(|word| word.iter().cycle());
    last[..length].iter().map(|&bit: &usize| *colours[bit].next().unwrap()).collect()
}

/// The largest exponent at the periods up to `periods`.
fn scanned(word: &[u8], periods: usize) -> f64 {
    let exponent = |period: usize| {
        let (mut run, mut longest) = (0, 0);
        for (a, b) in word.iter().zip(&word[period..]) {
            run = if a == b { run + 1 } else { 0 };
            longest = longest.max(run);
        }
        1.0 + f64::from(longest) / period as f64
    };
    (1..=periods).map(exponent).fold(1.0, f64::max)
}

#[test]
fn the_published_values_come_out() {
    type Case<'a> = (&'a [u32], &'a [u32], &'a str, &'a str, &'a [i32], bool);
    let cases: [Case<'_>; 6] = [
        (&[2], &[1], "0", "1", &[5, -5, 1], false),
        (&[], &[2], "01", "2", &[7, -8, 2], false),
        (&[2], &[1], "01", "23", &[5, -10, 4], false),
        (&[1, 2, 1, 1], &[1, 1, 1, 2], "0", "123415321435", &[-4, 3], true),
        (&[1, 3, 1], &[2], "01", "234526732546237526432576", &[-6, 5], true),
        (&[1, 4, 2], &[3], "01", "234567284963254768294365274869", &[-8, 7], true),
    ];
    for (preperiod, period, zeros, ones, polynomial, attained) in cases {
        let found = Word::new(preperiod, period, zeros.as_bytes(), ones.as_bytes())
            .unwrap()
            .critical_exponent(&|| true)
            .unwrap();
        let polynomial: Vec<num_bigint::BigInt> =
            polynomial.iter().map(|&coefficient| coefficient.into()).collect();
        assert_eq!((found.value.minimal_polynomial(), found.attained), (polynomial, attained), "{ones}");
    }
}

#[test]
fn random_words_have_the_exponent_that_their_prefixes_show() {
    let zeros = ["0", "01", "012", "0102", "0123", "010203", "01230124", "012304210324"];
    let ones = ["a", "ab", "abc", "abac", "abcde"];
    let mut exact = 0;
    for seed in 0..150 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut quotients = |least: usize| {
            (0..rng.random_range(least..3)).map(|_| rng.random_range(1..4)).collect::<Vec<u32>>()
        };
        let (preperiod, period) = (quotients(0), quotients(1));
        let colours = [zeros.choose(rng).unwrap().as_bytes(), ones.choose(rng).unwrap().as_bytes()];
        let found = Word::new(&preperiod, &period, colours[0], colours[1])
            .unwrap()
            .critical_exponent(&|| true)
            .unwrap();
        let (value, seen) =
            (found.value.approximation(), scanned(&prefix(&preperiod, &period, colours, 12_000), 1500));
        assert!(seen <= value + 1e-12, "seed {seed}: {seen} above {value}");
        assert!(found.attained || seen < value - 1e-12, "seed {seed}");
        // What the scan cannot reach is near the limit, and what it reaches it must show exactly.
        let is_short = found.value.as_rational().is_some_and(|value| {
            value > &(num_rational::BigRational::from_float(found.asymptotic.approximation() + 0.02).unwrap())
        });
        assert!(!is_short || value - seen < 1e-12, "seed {seed}: {seen} below {value}");
        exact += u32::from(value - seen < 0.01);
    }
    assert!(exact > 80, "{exact}");
}

#[test]
fn it_shares_no_code_with_the_first_route() {
    let manifest = include_str!("../Cargo.toml");
    assert!(!manifest[manifest.find("[dependencies]").unwrap()..].contains("pellucid"));
}
