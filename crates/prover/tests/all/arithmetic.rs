//! Linear arithmetic outside base k, against machine integers and against composing adders.

use crate::catalog;
use pellucid_automata::{ACCEPT, Alphabet, Automaton, Budget, Symbol};
use pellucid_logic::{Base, Definitions, Engine, Evaluation};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::sync::Arc;

/// Each base, with the largest coefficient that keeps the tests quick.
const BASES: [(&str, i64); 9] = [
    ("msd_fib", 24),
    ("lsd_fib", 12),
    ("msd_pell", 12),
    ("lsd_pell", 6),
    ("msd_trib", 6),
    ("lsd_trib", 3),
    ("msd_rec_1_0_1_w_1_2_3", 3),
    ("msd_ost_3_p_1_2", 4),
    ("msd_ost_2_1_3_p_2", 5),
];

struct System {
    base: Arc<Base>,
    library: Definitions,
    largest: i64,
}

fn systems() -> impl Iterator<Item = System> {
    let catalog = catalog();
    BASES.into_iter().map(move |(name, largest)| {
        let base = catalog.base(name).unwrap();
        let adder = Arc::new(catalog.adder(&base).unwrap().machine.automaton.clone());

        let mut library = Definitions::default();
        library.add_base(base.clone(), Some(adder));
        System { base, library, largest }
    })
}

impl System {
    fn evaluate(&self, mut engine: Engine, text: &str) -> Evaluation {
        engine.evaluate(&format!("?{} {text}", self.base.name()), &self.library, &Budget::default()).unwrap()
    }

    fn accepts(&self, result: &Evaluation, numbers: &[i64]) -> bool {
        let track = |&n: &i64| self.base.digits(&n.unsigned_abs().into()).unwrap();
        let tracks: Vec<_> = numbers.iter().map(track).collect();
        let length = tracks.iter().map(Vec::len).max().unwrap() + numbers[0] as usize % 3;
        let tracks: Vec<_> = tracks.iter().map(|digits| self.base.order().pad(digits, length, 0)).collect();
        let automaton = &result.machine.automaton;
        automaton.run(automaton.alphabet().zip(&tracks)).is_some()
    }
}

fn took(result: &Evaluation, route: &str) -> bool {
    result.steps.iter().any(|step| step.route.contains(route))
}

/// A number with up to 40 bits, as often short as long.
fn number(rng: &mut ChaCha8Rng) -> i64 {
    let bits = rng.random_range(1..40);
    rng.random_range(0..1 << bits)
}

#[test]
fn constraints_hold_exactly_up_to_their_boundary() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for system in systems() {
        let mut carried = 0;
        for round in 0..8 {
            let [a, b, c] = [2, 1, 1].map(|least| rng.random_range(least..=system.largest));
            let k = if round % 4 == 3 { rng.random_range(50..5000) } else { rng.random_range(0..6) };
            let (sign, holds): (&str, fn(&i64, &i64) -> bool) =
                [("=", i64::eq as fn(&i64, &i64) -> bool), ("<=", i64::le), (">", i64::gt)][round % 3];
            let (b, guide) = if round < 4 { (0, "y=0") } else { (b, "y<x") };
            let text = format!("{guide} & {a}*x+{b}*y+{k}{sign}{c}*z");
            let result = system.evaluate(Engine::new(), &text);
            carried += usize::from(took(&result, "bounded carries"));
            for _ in 0..300 {
                let (x, y) = (number(rng), if b == 0 { 0 } else { number(rng) });
                let left = a * x + b * y + k;
                for z in (left / c - 1).max(0)..left / c + 2 {
                    let expected = (b == 0 || y < x) && holds(&left, &(c * z));
                    assert_eq!(system.accepts(&result, &[x, y, z]), expected, "{text} at {x}, {y}, {z}");
                }
            }
        }
        assert!(carried > 2, "{carried}");
    }
}

#[test]
fn carries_give_the_automaton_that_adders_give() {
    for system in systems() {
        for text in ["x=3*y", "x+2<2*y", "x=2*y+31", "Ez x=2*z & z>y"] {
            let (fast, plain) =
                (system.evaluate(Engine::new(), text), system.evaluate(Engine::plain(), text));
            assert!(took(&fast, "bounded carries") && !took(&plain, "bounded carries"), "{text}");
            assert_eq!(fast.machine, plain.machine, "{text}");
        }
    }
}

#[test]
fn a_base_whose_ranks_are_no_sums_of_weights_gets_no_carries() {
    // A 1 may not be followed by a 2, so the digit 2 is not worth twice the digit 1.
    let step = |&last: &u32, Symbol(digit)| (last != 1 || digit != 2).then_some(digit);
    let budget = Budget::default();
    let valid = Automaton::explore(Alphabet::new(vec![3]).unwrap(), 0, step, |_| ACCEPT, &budget).unwrap();
    let mut library = Definitions::default();
    library.add_base(Arc::new(Base::new("msd_odd", &valid, &budget).unwrap()), None);

    let error = Engine::new().evaluate("?msd_odd x=3*y", &library, &budget).unwrap_err();
    assert!(error.message.contains("no adder"), "{error}");
}

#[test]
fn pure_arithmetic_means_the_same_in_every_base() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    for system in systems() {
        for round in 0..6 {
            let [a, b] = [(); 2].map(|()| rng.random_range(3..14));
            let k = if round == 5 { 700 } else { rng.random_range(0..20) };
            let is_sum = |n: i64| (0..b).any(|x| n >= a * x + k && (n - a * x - k) % b == 0);
            let sum = format!("{a}*x+{b}*y+{k}");

            let set = system.evaluate(Engine::new(), &format!("Ex,y n={sum}"));
            assert!(took(&set, "base 2"), "{sum}");
            for n in (0..1000).chain((0..200).map(|_| number(rng))) {
                assert_eq!(system.accepts(&set, &[n]), is_sum(n), "{sum} at {n}");
            }

            let least = system.evaluate(Engine::new(), &format!("En n>{k} & Ex,y n={sum}")).witness.unwrap();
            assert_eq!(least.bindings[0].value, Some((k + a.min(b)).unsigned_abs().into()), "{sum}");
        }
        let differences = system.evaluate(Engine::new(), "Ex,y m+4*x=n+6*y+1 & x<3");
        assert!(took(&differences, "base 2"));
        for (m, n) in (0..40).flat_map(|m| (0..40).map(move |n| (m, n))) {
            let expected = (0..3).any(|x| m + 4 * x > n && (m + 4 * x - n - 1) % 6 == 0);
            assert_eq!(system.accepts(&differences, &[m, n]), expected, "{m}, {n}");
        }
    }
}

#[test]
fn long_sums_in_parts_agree_with_the_plain_engine() {
    for name in ["msd_2", "lsd_3"] {
        for text in ["Ei,j,k i>m & j>m & k>=m & n=i+2*j+k+1", "Ei,j,k i<m & j<m & k<3 & n+2<i+j+3*k"] {
            let text = format!("?{name} {text}");
            let [fast, plain] = [Engine::new(), Engine::plain()].map(|mut engine| {
                engine.evaluate(&text, &Definitions::default(), &Budget::default()).unwrap()
            });
            assert_eq!(fast.machine, plain.machine, "{text}");
        }
    }
}
