//! Holding a rewrite to brute force, on seeded formulas over a, b and c.
//!
//! In a template `%s` is a small sum of free variables, `%t` a term that also has x, `%k` a constant, and `%p`
//! a predicate on x and y. A template must keep its bound variables, however they are shifted, below [`BOUND`].

use super::Scope;
use crate::formula::{Formula, Kind, Read};
use crate::linear::{Linear, Var};
use crate::lower::Lowering;
use crate::{Base, Definitions, Engine};
use num_traits::ToPrimitive;
use pellucid_automata::{Alphabet, Automaton, Budget, Machine, Order, Output, Symbol};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const BOUND: i64 = 36;
const SEEDS: u64 = 120;

/// A word T, and a helper h on three tracks that the engine has seen defined.
pub(super) struct World {
    pub engine: Engine,
    library: Definitions,
}

fn filled(template: &str, rng: &mut ChaCha8Rng) -> String {
    let mut text = template.to_owned();
    while let Some(at) = text.find('%') {
        let choices: &[&str] = match &text[at + 1..at + 2] {
            "k" => &["0", "1", "2", "3"],
            "s" => &["a", "b", "(a+b)", "(c+%k)", "2*b"],
            "t" => &["x", "(x+%s)", "(x+%s)", "(%s-x)", "(2*x+%s)", "(x-%k)"],
            _ => &["T[x]=T[y]", "T[y+%s]!=T[%t]", "y<%t", "(T[y]=@1 | x=%s)", "(Az z<y => T[z+x]=T[z])"],
        };
        text.replace_range(at..at + 2, choices.choose(rng).unwrap());
    }
    text
}

impl World {
    fn new(rng: &mut ChaCha8Rng) -> World {
        let (budget, base) = (Budget::default(), Base::positional(2, Order::Msd).unwrap());
        let step = |&ones: &u32, digit: Symbol| Some((ones + digit.0) % 3);
        let automaton =
            Automaton::explore(Alphabet::new(vec![2]).unwrap(), 0, step, |&ones| Some(ones as i32), &budget)
                .unwrap();
        let mut world = World { engine: Engine::new(), library: Definitions::default() };
        world.library.define(
            "T",
            Machine { kind: pellucid_automata::Kind::Word, tracks: vec![base.label()], automaton },
        );
        let helpers = ["T[x]=T[%s+b] & x+a>=b", "a+x=b+%k", "(Eu u=a+x & T[u]=T[b])", "T[a-x]!=@1 | b<%k"];
        let text = filled(helpers.choose(rng).unwrap(), rng).replace('c', "a");
        let helper = world.engine.evaluate(&text, &world.library, &budget).unwrap().machine;
        world.library.define("h", helper);
        world
    }
}

fn value(linear: &Linear, values: &[i64]) -> i64 {
    linear.terms.iter().map(|(var, a)| a.to_i64().unwrap() * values[var.0]).sum::<i64>()
        + linear.constant.to_i64().unwrap()
}

fn output(read: &Read, values: &[i64]) -> Output {
    let numbers: Vec<i64> = read
        .arguments
        .iter()
        .map(|own| value(&own.linear, values).max(0) / own.divisor.to_i64().unwrap())
        .collect();
    let column = |place: u32| {
        read.automaton.alphabet().symbol(numbers.iter().map(|number| (number >> place & 1) as u32))
    };
    read.automaton.run((0..8).rev().map(column))
}

fn some_values(vars: &[Var], body: &Formula, values: &mut [i64]) -> bool {
    let Some((var, rest)) = vars.split_first() else { return holds(body, values) };
    (0..BOUND).any(|number| {
        values[var.0] = number;
        some_values(rest, body, values)
    })
}

fn holds(formula: &Formula, values: &mut [i64]) -> bool {
    match &formula.kind {
        Kind::Constant(truth) => *truth,
        Kind::Zero(linear) => value(linear, values) == 0,
        Kind::NonPositive(linear) => value(linear, values) <= 0,
        Kind::Atom(atom) => {
            let letter = |index: usize| output(&atom.reads[index], values);
            atom.test.as_ref().map_or_else(
                || letter(0).is_some(),
                |(comparison, [left, right])| {
                    comparison.holds(left.value(&letter).cmp(&right.value(&letter)))
                },
            )
        }
        Kind::Not(inner) => !holds(inner, values),
        Kind::And(parts) => parts.iter().all(|part| holds(part, values)),
        Kind::Or(parts) => parts.iter().any(|part| holds(part, values)),
        Kind::Same(same, sides) => (holds(&sides[0], values) == holds(&sides[1], values)) == *same,
        Kind::Exists(vars, body) => some_values(vars, body, values),
    }
}

/// Fails unless `make` gives a pair for a good part of the formulas, and the two always agree.
pub(super) fn pairs_agree(
    templates: &[&str],
    make: impl Fn(&Formula, &mut Scope, &World) -> Option<(Formula, Formula)>,
) {
    let mut fired = 0;
    for (seed, template) in (0..SEEDS).zip(templates.iter().cycle()) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (mut world, text) = (World::new(rng), filled(template, rng));
        let node = crate::syntax::parse(&text, &world.library, &mut Vec::new()).unwrap();
        let mut lowered =
            Lowering::run(&node, &mut world.engine, &world.library, &Budget::default()).unwrap();
        let Some((first, second)) = make(&lowered.formula, &mut Scope(&mut lowered.sorts), &world) else {
            continue;
        };
        fired += 1;
        for _ in 0..25 {
            let mut values: Vec<i64> = lowered.sorts.iter().map(|_| rng.random_range(0..6)).collect();
            assert_eq!(
                holds(&first, &mut values.clone()),
                holds(&second, &mut values),
                "{text} at {values:?}"
            );
        }
    }
    assert!(3 * fired > SEEDS, "the rewrite applied to {fired} formulas only");
}

pub(super) fn holds_with_helpers(
    templates: &[&str],
    rule: impl Fn(&Formula, &mut Scope, &World) -> Option<Formula>,
) {
    pairs_agree(templates, |block, scope, world| Some((block.clone(), rule(block, scope, world)?)));
}

pub(super) fn holds_for(templates: &[&str], rule: impl Fn(&Formula, &mut Scope) -> Option<Formula>) {
    holds_with_helpers(templates, |block, scope, _| rule(block, scope));
}
