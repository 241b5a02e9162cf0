//! Every kind of base, against arithmetic.

use crate::catalog;
use pellucid_automata::{Budget, Order, Output};
use pellucid_lstar::{Algorithm, Exact, Learner, Moore, State};
use pellucid_numeration::{Slope, System};
use pellucid_pipeline::{Cause, Settings, Subject, Target, Workshop, audit};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn adders_and_words_pass_their_audits_in_both_orders() {
    let catalog = catalog();
    let words = ["c-alpha", "x4", "x9"].map(|name| Target::named(name).unwrap().subject);
    let adders = ["3", "fib", "trib", "nara", "ost:[0;1,1,3,(1,2,1)]", "ost:[0;(2,1,1,1,1)]", "rec:3,-1:1,3"]
        .map(|text| Subject::Adder(text.parse().unwrap()));
    for subject in words.into_iter().chain(adders).chain([Subject::sturmian("[0;1,4,(2,1)]").unwrap()]) {
        let learn = |order: Order| {
            let proved =
                catalog.workshop().obtain(&Target { subject: subject.clone(), order: Some(order) }).unwrap();
            let mut oracle = subject.oracle(order, &Budget::default()).unwrap();
            assert_eq!(audit(&proved.machine().automaton, &mut oracle, 40, 10, 7).unwrap().mismatch, None);
            proved.machine().automaton.clone()
        };
        assert_eq!(learn(Order::Msd).reversed(&Budget::default()).unwrap(), learn(Order::Lsd));
    }
}

/// `obtain` builds these machines from the recurrence, and `learn` asks the oracle.
#[test]
fn built_machines_are_the_ones_that_learning_gives() {
    let adders = ["ost:[0;(2)]", "ost:[0;1,5,(1)]", "ost:[0;3,1,(4,1,2)]", "ost:[0;2,(1,1,2,1,3)]"]
        .map(|text| Subject::Adder(text.parse().unwrap()));
    let words =
        [["[0;2,3,3,(3)]", "0123456", "789abcdef"], ["[0;1,3,1,(2)]", "01", "234526732546237526432576"]]
            .map(|[slope, zeros, ones]| Subject::balanced(slope, zeros, ones).unwrap());
    for subject in adders.into_iter().chain(words) {
        for order in [None, Some(Order::Lsd)] {
            let target = Target { subject: subject.clone(), order };
            let learned = catalog().workshop().learn(&target).unwrap().proved;
            assert_eq!(
                catalog().workshop().obtain(&target).unwrap().machine(),
                learned.machine(),
                "{target}"
            );
        }
    }
}

#[test]
fn large_words_are_built_alike_in_both_orders_and_the_smaller_is_chosen() {
    for slope in ["[0;2,(1)]", "[0;1,(1)]", "[0;(2)]", "[0;1,2,(3)]", "[0;3,(1)]"] {
        let subject = Subject::balanced(slope, "0123456789", "abcde").unwrap();
        let [msd, lsd, chosen] = [Some(Order::Msd), Some(Order::Lsd), None].map(|order| {
            let proved = catalog().workshop().obtain(&Target { subject: subject.clone(), order }).unwrap();
            let mut oracle = subject.oracle(proved.base().order(), &Budget::default()).unwrap();
            assert_eq!(audit(&proved.machine().automaton, &mut oracle, 200, 20, 7).unwrap().mismatch, None);
            proved.machine().automaton.clone()
        });
        assert_eq!(msd.reversed(&Budget::default()).unwrap(), lsd, "{slope}");
        assert_eq!(chosen.state_count(), msd.state_count().min(lsd.state_count()), "{slope}");
    }
}

#[test]
fn the_adders_of_random_slopes_pass_the_verifier_and_an_audit() {
    for mut rng in (0..40).map(ChaCha8Rng::seed_from_u64) {
        let mut quotients =
            |least: usize| (0..rng.random_range(least..4)).map(|_| rng.random_range(1..6)).collect();
        let system = System::ostrowski(&Slope::new(quotients(0), quotients(1)).unwrap());
        let adder = catalog().workshop().adder(&system, Order::Lsd).unwrap();
        let mut oracle = Subject::Adder(system).oracle(Order::Lsd, &Budget::default()).unwrap();
        assert_eq!(audit(&adder.machine.automaton, &mut oracle, 10, 10, 7).unwrap().mismatch, None);
    }
}

#[test]
fn neither_the_algorithm_nor_the_seed_changes_the_machine() {
    for target in ["adder", "x5"].map(|name| Target::named(name).unwrap()) {
        let expected = catalog().workshop().obtain(&target).unwrap();
        for (algorithm, seed) in
            [Algorithm::Angluin, Algorithm::RivestSchapire, Algorithm::EagerTtt, Algorithm::Ttt]
                .into_iter()
                .zip(1..)
        {
            let workshop =
                Workshop::new(Settings { algorithm: Some(algorithm), seed, ..Settings::default() });
            assert_eq!(workshop.learn(&target).unwrap().proved.machine(), expected.machine());
        }
    }
}

/// The bounds are the queries of AALpy's L#, under the same oracles; see `docs/learners.md`.
#[test]
fn the_tree_learner_asks_less_than_its_peers() {
    for (name, states, bound) in [("fib", 16, 757), ("pell", 16, 3271), ("trib", 149, 15_535)] {
        let subject = Subject::Adder(name.parse().unwrap());
        let proved = catalog().workshop().obtain(&Target { subject: subject.clone(), order: None }).unwrap();
        let adder = &proved.machine().automaton;
        assert_eq!(adder.state_count(), states);
        let with_dead = || adder.states().map(Some).chain([None]);
        let moves = with_dead().flat_map(|q| {
            adder
                .alphabet()
                .symbols()
                .map(move |s| State(q.and_then(|q| adder.step(q, s)).map_or(states as u32, |q| q.0)))
        });
        let outputs: Vec<Output> = with_dead().map(|q| adder.output(q?)).collect();
        let reference = Moore::new(adder.alphabet().symbols().collect(), moves.collect(), outputs).unwrap();
        let mut oracle = subject.oracle(Order::Msd, &Budget::default()).unwrap();
        let learner = Learner::new(adder.alphabet().symbols()).algorithm(Algorithm::Ttt);
        let queries =
            learner.learn(&mut oracle, &mut Exact(&reference)).unwrap().statistics.membership_queries;
        assert!(queries < bound, "{name}: {queries}");
    }
}

#[test]
fn a_recurrence_without_a_finite_adder_is_undecided() {
    for text in ["rec:1,3:1,2", "rec:2,0,-1:1,2,4"] {
        let error = catalog().workshop().adder(&text.parse().unwrap(), Order::Msd).unwrap_err();
        assert_eq!(error.cause, Cause::Undecided);
        assert!(error.message.contains("Hankel rows") && error.message.contains("not a Pisot"));
    }
}
