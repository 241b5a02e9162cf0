//! Random targets are learned back exactly, and every way of going wrong ends in an error.

use pellucid_lstar::{
    Algorithm, EquivalenceOracle, Error, Event, Exact, Input, Learner, MembershipOracle, Moore, OracleError,
    RandomWords, Sample, State, WpMethod,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::{HashMap, HashSet};

const ALGORITHMS: [Algorithm; 5] =
    [Algorithm::LSharp, Algorithm::Angluin, Algorithm::RivestSchapire, Algorithm::EagerTtt, Algorithm::Ttt];

/// Outputs are mostly zero, so that states are hard to tell apart.
fn random(seed: u64, most_states: u32) -> Moore<u8, u8> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (states, symbols) = (rng.random_range(1..=most_states), rng.random_range(1..4));
    let transitions = (0..states * u32::from(symbols)).map(|_| State(rng.random_range(0..states))).collect();
    Moore::new(
        (0..symbols).collect(),
        transitions,
        (0..states).map(|_| rng.random_range(0..8u8).saturating_sub(5)).collect(),
    )
    .unwrap()
}

/// The number of states of the minimal machine, by Moore's algorithm.
fn minimal_size(machine: &Moore<u8, u8>) -> usize {
    let mut reached = vec![machine.start()];
    for _ in 0..machine.state_count() {
        reached = reached
            .iter()
            .flat_map(|&q| machine.inputs().map(move |a| machine.step(q, a)).chain([q]))
            .collect::<HashSet<_>>()
            .into_iter()
            .collect();
    }
    let mut classes: HashMap<State, usize> =
        reached.iter().map(|&q| (q, usize::from(*machine.output(q)))).collect();
    for _ in 0..reached.len() {
        let mut names = HashMap::new();
        let mut name = |q: State| {
            let fresh = names.len();
            *names
                .entry((
                    classes[&q],
                    machine.inputs().map(|a| classes[&machine.step(q, a)]).collect::<Vec<_>>(),
                ))
                .or_insert(fresh)
        };
        classes = reached.iter().map(|&q| (q, name(q))).collect();
    }
    classes.values().collect::<HashSet<_>>().len()
}

/// Answers from a machine, keeps the words asked, and perhaps foresees a dead state.
struct Target<'a>(&'a Moore<u8, u8>, Vec<Vec<u8>>, Option<u8>);

impl MembershipOracle<u8> for Target<'_> {
    type Output = u8;

    fn answer(&mut self, word: &[u8]) -> Result<u8, OracleError> {
        self.1.push(word.to_vec());
        Ok(*self.0.run(word).unwrap())
    }

    fn dead_output(&self) -> Option<u8> {
        self.2
    }
}

#[test]
fn random_machines_are_learned_exactly_and_minimally_with_distinct_counted_queries() {
    for seed in 0..300 {
        let target = random(seed, 30);
        for algorithm in ALGORITHMS {
            let mut oracle = Target(&target, Vec::new(), (seed % 2 == 0).then_some(0));
            let learned = Learner::new(target.alphabet().to_vec())
                .algorithm(algorithm)
                .learn(&mut oracle, &mut Exact(&target))
                .unwrap();
            assert_eq!(learned.machine.state_count(), minimal_size(&target), "{algorithm}, seed {seed}");
            assert_eq!(learned.statistics.membership_queries as usize, oracle.1.len());
            assert_eq!(oracle.1.iter().collect::<HashSet<_>>().len(), oracle.1.len());
            assert!(
                RandomWords::new(seed, 200, 60)
                    .counterexamples(&learned.machine, &mut oracle)
                    .unwrap()
                    .is_empty()
            );
        }
    }
}

#[test]
fn long_random_counterexamples_and_the_wp_method_serve_too() {
    for (seed, algorithm) in (0..200).zip(ALGORITHMS.into_iter().cycle()) {
        let target = random(seed, 6);
        let learner = Learner::new(target.alphabet().to_vec()).algorithm(algorithm);
        let mut oracle = Target(&target, Vec::new(), Some(0));
        for learned in [
            learner.learn(&mut oracle, &mut WpMethod { extra_states: 6 }),
            learner.learn(&mut oracle, &mut RandomWords::new(seed, 5000, 40)),
        ] {
            assert!(
                Exact(&target).counterexamples(&learned.unwrap().machine, &mut oracle).unwrap().is_empty(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn angluins_handling_meets_inconsistencies_and_the_table_prints() {
    let mut inconsistencies = 0;
    let observer = |event: Event<'_, char, u8>| {
        inconsistencies += usize::from(matches!(event, Event::Inconsistent { .. }))
    };
    let mut oracle = |word: &[char]| u8::from(word.len() % 3 == 2);
    let learned = Learner::new(['a'])
        .algorithm(Algorithm::Angluin)
        .learn_observed(&mut oracle, &mut WpMethod { extra_states: 2 }, observer)
        .unwrap();
    assert_eq!(inconsistencies, 1);
    assert_eq!(
        learned.table.unwrap().to_string(),
        "    | ε a\n----+----\nε   | 0 0\na   | 0 1\naa  | 1 0\n----+----\naaa | 0 0\n"
    );
}

struct Always(Vec<u8>);

impl<M: MembershipOracle<u8>> EquivalenceOracle<u8, M> for Always {
    fn counterexamples(&mut self, _: &Moore<u8, M::Output>, _: &mut M) -> Result<Vec<Vec<u8>>, OracleError> {
        Ok(vec![self.0.clone()])
    }
}

#[test]
fn bad_teachers_and_endless_targets_end_in_errors() {
    for algorithm in ALGORITHMS {
        let learner = Learner::new([0, 1]).algorithm(algorithm).max_states(40);
        let mut parity = |word: &[u8]| word.len() % 2;
        assert!(matches!(
            learner.learn(&mut parity, &mut Always(vec![0, 1])),
            Err(Error::FalseCounterexample { .. })
        ));
        assert!(matches!(learner.learn(&mut parity, &mut Always(vec![7])), Err(Error::ForeignSymbol { .. })));

        let mut balanced = |word: &[u8]| 2 * word.iter().filter(|&&bit| bit == 1).count() == word.len();
        let Err(Error::StateLimit { limit: 40, growth }) =
            learner.learn(&mut balanced, &mut RandomWords::new(0, 100_000, 400))
        else {
            panic!("{algorithm}")
        };
        assert!(growth.is_sorted() && growth.last().unwrap().1 > 40);

        let mut asked = HashSet::new();
        let mut fickle = |word: &[u8]| asked.insert(word.to_vec());
        assert!(
            matches!(learner.learn(&mut fickle, &mut Always(vec![0])), Err(Error::Contradiction { .. })),
            "{algorithm}"
        );
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let mut coin = |_: &[u8]| rng.random_bool(0.5);
        assert!(learner.learn(&mut coin, &mut RandomWords::new(0, 100, 12)).is_err());
        for seed in 0..200 {
            assert!(
                learner.clone().uncached().learn(&mut coin, &mut RandomWords::new(seed, 100, 12)).is_err()
            );
        }
    }
}

#[test]
fn a_complete_enough_sample_gives_the_minimal_machine() {
    for seed in 0..100 {
        let target = random(seed, 4);
        let (mut sample, mut words) = (Sample::new(9), vec![Vec::new()]);
        for _ in 0..=8 {
            words.iter().for_each(|word| {
                sample.insert(word.iter().map(|&symbol| Input(u32::from(symbol))), *target.run(word).unwrap())
            });
            words = words
                .iter()
                .flat_map(|word| target.alphabet().iter().map(move |&symbol| [&word[..], &[symbol]].concat()))
                .collect();
        }
        let machine = sample.infer(target.alphabet().to_vec(), 100, |_| Ok(false)).unwrap();
        assert_eq!(machine.state_count(), minimal_size(&target) + 1);
        assert!(
            Exact(&target)
                .counterexamples(&machine, &mut Target(&target, Vec::new(), None))
                .unwrap()
                .is_empty()
        );
    }
}

#[test]
fn a_result_agrees_with_every_answer_received() {
    let eight_mod_nine = |word: &[u8]| word.iter().fold(0, |value, bit| (2 * value + bit) % 9) == 8;
    for (seed, algorithm) in (0..300).flat_map(|seed| ALGORITHMS.map(|algorithm| (seed, algorithm))) {
        let learner = Learner::new([0u8, 1]).algorithm(algorithm);
        let mut asked = Vec::new();
        let mut oracle = |word: &[u8]| {
            asked.push(word.to_vec());
            eight_mod_nine(word)
        };
        let learned = match seed % 4 {
            0 => learner.learn(&mut oracle, &mut WpMethod { extra_states: 3 }),
            1 => learner.uncached().learn(&mut oracle, &mut RandomWords::new(seed, 100, 12)),
            _ => learner.learn(&mut oracle, &mut RandomWords::new(seed, 100, 12)),
        };
        let machine = learned.unwrap().machine;
        for word in asked {
            assert_eq!(
                machine.run(&word),
                Some(&eight_mod_nine(&word)),
                "{algorithm}, seed {seed}: {word:?}"
            );
        }
    }
}

#[test]
fn a_machine_agrees_with_its_sample_however_sparse() {
    let mut only_aa = Sample::new(false);
    only_aa.insert([Input(0); 2], true);
    assert_eq!(only_aa.infer(vec!['a'], 10, |_| Ok(false)).unwrap().run(&['a', 'a']), Some(&true));

    for seed in 0..300 {
        let (target, mut rng) = (random(seed, 8), ChaCha8Rng::seed_from_u64(seed));
        let symbols = target.alphabet().len() as u8;
        let mut word = |_| (0..rng.random_range(0..9)).map(|_| rng.random_range(0..symbols)).collect();
        let words: Vec<Vec<u8>> = (0..seed % 40).map(&mut word).collect();
        let mut sample = Sample::new(0);
        for word in &words {
            sample.insert(word.iter().map(|&symbol| Input(symbol.into())), *target.run(word).unwrap());
        }
        let machine = sample.infer(target.alphabet().to_vec(), 1000, |_| Ok(false)).unwrap();
        assert!(words.iter().all(|word| machine.run(word) == target.run(word)), "seed {seed}");
    }
}
