//! The two routes to an exponent, each on its own, against a scan of random balanced words.

use pellucid_exponent::{Arithmetic, Exponent, of_balanced};
use pellucid_pipeline::{Catalog, Proved, Settings, Subject, Target, Workshop};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const PREFIX: usize = 60_000;
const PERIODS: usize = 600;

/// A constant-gap word on `letters`: a cycle, or two such words on parts of them taken in turn.
fn constant_gap(letters: &str, rng: &mut ChaCha8Rng) -> String {
    if letters.len() == 1 || rng.random_bool(0.5) {
        return letters.into();
    }
    let (left, right) = letters.split_at(rng.random_range(1..letters.len()));
    let (left, right) = (constant_gap(left, rng), constant_gap(right, rng));
    let rounds = (1..).map(|times| times * left.len()).find(|rounds| rounds % right.len() == 0).unwrap();
    left.chars().cycle().zip(right.chars().cycle()).take(rounds).flat_map(|(a, b)| [a, b]).collect()
}

/// The word from its definition: letter n of the Sturmian word is ⌊(n + 1)α⌋ − ⌊nα⌋.
fn prefix(preperiod: &[u32], period: &[u32], colours: [&str; 2]) -> Vec<char> {
    // A convergent this close to α gives the same floors.
    let (mut before, mut last) = ((1u128, 0u128), (0, 1));
    for quotient in preperiod.iter().chain(period.iter().cycle()).map(|&quotient| u128::from(quotient)) {
        (before, last) = (last, (quotient * last.0 + before.0, quotient * last.1 + before.1));
        if last.1 > 1 << 60 {
            break;
        }
    }
    let (floor, mut colours) = (|n: u128| n * last.0 / last.1, colours.map(|word| word.chars().cycle()));
    (1..=PREFIX as u128).map(|n| colours[(floor(n + 1) - floor(n)) as usize].next().unwrap()).collect()
}

fn best_exponent(word: &[char], period: usize) -> f64 {
    let (mut run, mut longest) = (0, 0);
    for (first, second) in word.iter().zip(&word[period..]) {
        run = if first == second { run + 1 } else { 0 };
        longest = longest.max(run);
    }
    1.0 + f64::from(longest) / period as f64
}

fn by_automata(slope: &str, [zeros, ones]: [&str; 2]) -> Exponent {
    let catalog = Catalog::new(Workshop::new(Settings::default()), None).unwrap();
    let target = Target { subject: Subject::balanced(slope, zeros, ones).unwrap(), order: None };
    let Proved::Balanced(word) = catalog.workshop().obtain(&target).unwrap() else {
        panic!("it is balanced")
    };
    let (representations, adder) =
        (catalog.representations(&word.word.base).unwrap(), catalog.adder(&word.word.base).unwrap());
    let arithmetic = Arithmetic { representations: &representations, adder: Some(&adder) };
    of_balanced(&word, arithmetic, catalog.workshop().budget()).unwrap().exponent
}

#[test]
fn both_routes_give_what_a_scan_of_a_random_word_shows() {
    let (mut attained_in_reach, mut approached_closely) = (0, 0);
    for seed in 0..40 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut quotients = |least: usize| -> Vec<u32> {
            (0..rng.random_range(least..3)).map(|_| rng.random_range(1..4)).collect()
        };
        let (preperiod, period) = (quotients(0), quotients(1));
        // With few letters the exponent is seldom attained, so most words have more.
        let fewest = if seed % 4 == 0 { 1 } else { 3 };
        let [zeros, ones] = ["01234", "abcd"]
            .map(|letters| constant_gap(&letters[..rng.random_range(fewest..=letters.len())], rng));
        let listed =
            |quotients: &[u32]| quotients.iter().map(|quotient| format!("{quotient},")).collect::<String>();
        let slope = format!("[0;{}({})]", listed(&preperiod), listed(&period).trim_end_matches(','));
        let name = format!("{slope} {zeros} {ones}");

        let automata = by_automata(&slope, [&zeros, &ones]);
        let arithmetic =
            pellucid_crosscheck::Word::new(&preperiod, &period, zeros.as_bytes(), ones.as_bytes())
                .and_then(|word| word.critical_exponent(&|| true))
                .unwrap();
        assert_eq!(
            automata.value().unwrap().minimal_polynomial(),
            arithmetic.value.minimal_polynomial(),
            "{name}"
        );
        assert_eq!(matches!(automata, Exponent::Attained { .. }), arithmetic.attained, "{name}");

        let word = prefix(&preperiod, &period, [&zeros, &ones]);
        let seen = (1..=PERIODS).map(|period| best_exponent(&word, period)).fold(1.0, f64::max);
        let in_reach = matches!(&automata, Exponent::Attained { repetitions, .. } if repetitions[0].period <= PERIODS.into());
        for value in [automata.value().unwrap().approximation(), arithmetic.value.approximation()] {
            let as_expected = if in_reach { (value - seen).abs() < 1e-12 } else { seen < value - 1e-12 };
            assert!(as_expected, "{name}: the scan shows {seen}, against {value}");
        }
        attained_in_reach += u32::from(in_reach);
        approached_closely += u32::from(!in_reach && arithmetic.value.approximation() - seen < 0.02);
    }
    assert!(attained_in_reach >= 10 && approached_closely >= 5, "{attained_in_reach}, {approached_closely}");
}
