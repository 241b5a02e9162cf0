//! Seeded random formulas: against brute force, and every fast route against the plain one.

use crate::catalog;
use pellucid_automata::{Alphabet, Automaton, Budget, Kind, Machine, Order, Symbol};
use pellucid_logic::{Base, Engine};
use pellucid_prover::{Session, Source};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::rc::Rc;
use std::sync::Arc;

const NAMES: [&str; 5] = ["a", "b", "s", "t", "u"];

/// The values of the variables, and the letters of the words X and Y.
#[derive(Clone, Copy)]
struct World<'a>([i64; 5], &'a [Vec<i64>; 2]);

/// A text and its meaning. A term has no value where it would be negative.
type Term = (String, Rc<dyn Fn(World<'_>) -> Option<i64>>);
type Formula = (String, Rc<dyn Fn(World<'_>) -> bool>);

fn variable(index: usize) -> Term {
    (NAMES[index].into(), Rc::new(move |world| Some(world.0[index])))
}

fn sum((left, f): Term, sign: i64, (right, g): Term) -> Term {
    (
        format!("({left}{}{right})", if sign > 0 { '+' } else { '-' }),
        Rc::new(move |world| Some(f(world)? + sign * g(world)?).filter(|&value| value >= 0)),
    )
}

fn constant(value: i64) -> Term {
    (value.to_string(), Rc::new(move |_| Some(value)))
}

/// Every term has a variable, since Walnut lets constants alone go negative.
fn term(rng: &mut ChaCha8Rng, scope: usize, depth: u32) -> Term {
    let (k, sign) = (rng.random_range(1..4), *[1, 1, -1].choose(rng).unwrap());
    if depth == 0 {
        return variable(rng.random_range(0..scope));
    }
    let (text, f) = term(rng, scope, depth - 1);
    match rng.random_range(0..9) {
        0..=2 => sum((text, f), sign, variable(rng.random_range(0..scope))),
        3 | 4 => sum((text, f), sign, constant(k)),
        5 => (format!("({k}*{text})"), Rc::new(move |world| Some(k * f(world)?))),
        6 => (format!("({text}/{k})"), Rc::new(move |world| Some(f(world)? / k))),
        _ => (text, f),
    }
}

fn letter(rng: &mut ChaCha8Rng, (index, f): Term) -> Term {
    let word = usize::from(rng.random_ratio(1, 4));
    (format!("{}[{index}]", ["X", "Y"][word]), Rc::new(move |world| Some(world.1[word][f(world)? as usize])))
}

fn compare(rng: &mut ChaCha8Rng, (left, f): Term, (right, g): Term) -> Formula {
    let (name, holds): (&str, [bool; 3]) = *[
        ("=", [false, true, false]),
        ("=", [false, true, false]),
        ("!=", [true, false, true]),
        ("<", [true, false, false]),
        (">=", [false, true, true]),
    ]
    .choose(rng)
    .unwrap();
    (
        format!("{left}{name}{right}"),
        Rc::new(move |world| {
            f(world).zip(g(world)).is_some_and(|(x, y)| holds[(x.cmp(&y) as i32 + 1) as usize])
        }),
    )
}

/// A name and a truth table.
type Connective = (&'static str, u8);
const CONNECTIVES: [Connective; 5] =
    [("&", 0b1000), ("|", 0b1110), ("^", 0b0110), ("=>", 0b1011), ("<=>", 0b1001)];

fn connect((name, table): Connective, [(left, f), (right, g)]: [Formula; 2]) -> Formula {
    (
        format!("({left} {name} {right})"),
        Rc::new(move |world| table >> (2 * u8::from(f(world)) + u8::from(g(world))) & 1 == 1),
    )
}

/// A quantifier over the variable `scope`, from a lower end to an upper one.
fn bounded(rng: &mut ChaCha8Rng, scope: usize, body: Formula) -> Formula {
    let universal = rng.random_bool(0.6);
    quantified(rng, scope, universal, body)
}

fn quantified(rng: &mut ChaCha8Rng, scope: usize, universal: bool, (body, holds): Formula) -> Formula {
    let (name, factor) = (NAMES[scope], *[1, 1, 1, 2].choose(rng).unwrap());
    let (low, from) = if rng.random_ratio(1, 4) { term(rng, scope, 0) } else { constant(0) };
    let (high, to) = term(rng, scope, 1);
    let (quantifier, link) = if universal { ("A", "=>") } else { ("E", "&") };
    let meaning = move |world: World<'_>| {
        let mut range =
            (from(world).unwrap()..).take_while(|value| to(world).is_some_and(|to| factor * value < to));
        universal
            != range.any(|value| {
                let mut inner = world;
                inner.0[scope] = value;
                holds(inner) != universal
            })
    };
    (format!("({quantifier}{name} ({name}>={low} & {factor}*{name}<{high}) {link} {body})"), Rc::new(meaning))
}

fn formula(rng: &mut ChaCha8Rng, scope: usize, depth: u32) -> Formula {
    match if depth == 0 { rng.random_range(0..3) } else { rng.random_range(2..9) } {
        kind @ 0..=2 => {
            let (mut left, mut right) = (term(rng, scope, 2), term(rng, scope, 1));
            if kind > 0 {
                left = letter(rng, left);
            }
            if kind > 1 {
                right = letter(rng, right);
            }
            compare(rng, left, right)
        }
        3 => {
            let (text, holds) = formula(rng, scope, depth - 1);
            (format!("(~{text})"), Rc::new(move |world| !holds(world)))
        }
        4..=6 => {
            let sides = [formula(rng, scope, depth - 1), formula(rng, scope, depth - 1)];
            let connective = *CONNECTIVES.choose(rng).unwrap();
            connect(connective, sides)
        }
        _ => {
            let body = formula(rng, scope + 1, depth - 1);
            bounded(rng, scope, body)
        }
    }
}

/// Letters along two lines, the shape that the engine learns.
fn range(rng: &mut ChaCha8Rng) -> Formula {
    let mut line = || {
        let (start, sign) = (
            if rng.random_ratio(1, 5) { constant(rng.random_range(0..4)) } else { term(rng, 2, 1) },
            *[1, 1, 1, -1].choose(rng).unwrap(),
        );
        letter(rng, sum(start, sign, variable(2)))
    };
    let (left, right) = (line(), line());
    let (text, holds) = compare(rng, left, right);
    if rng.random_ratio(2, 3) {
        return bounded(rng, 2, (text, holds));
    }
    // An exception, which may have a quantifier or a quotient of its own.
    let (exception, excepted) = formula(rng, 3, 1);
    bounded(
        rng,
        2,
        (format!("({text} | {exception})"), Rc::new(move |world| holds(world) || excepted(world))),
    )
}

/// A block of three comparisons of letters, or of two blocks, with a formula beside it that it may assume.
fn beside_a_fact(rng: &mut ChaCha8Rng) -> Formula {
    let part = |rng: &mut ChaCha8Rng, scope: usize| {
        let (near, far) = (variable(scope - 1), sum(variable(scope - 1), 1, term(rng, scope - 1, 0)));
        let (near, far) = (letter(rng, near), letter(rng, far));
        compare(rng, near, far)
    };
    // A universal quantifier over a disjunction is a block too.
    let universal = rng.random_bool(0.5);
    let link = CONNECTIVES[usize::from(universal)];
    let mut body = connect(link, [part(rng, 3), part(rng, 3)]);
    if rng.random_bool(0.3) {
        let inner = part(rng, 4);
        body = connect(link, [body, bounded(rng, 3, inner)]);
    } else {
        body = connect(link, [body, part(rng, 3)]);
    }
    let (left, limit) = (term(rng, 2, 1), constant(rng.random_range(1..9)));
    let fact = match rng.random_range(0..3) {
        0 => compare(rng, left, limit),
        1 => compare(rng, variable(0), variable(1)),
        _ => formula(rng, 2, 0),
    };
    let connective = *CONNECTIVES.choose(rng).unwrap();
    connect(connective, [fact, quantified(rng, 2, universal, body)])
}

pub fn word(rng: &mut ChaCha8Rng, base: &Base) -> Arc<Machine> {
    let (budget, radix) = (Budget::default(), base.radix() as usize);
    let states = if base.is_positional() { 3 } else { 2 };
    let moves: Vec<usize> =
        (0..states * radix).map(|at| if at < 2 { at } else { rng.random_range(0..states) }).collect();
    let step = |&q: &usize, digit: Symbol| Some(moves[q * radix + digit.index()]);
    let msd =
        Automaton::explore(Alphabet::new(vec![base.radix()]).unwrap(), 0, step, |&q| Some(q as i32), &budget)
            .unwrap();
    let automaton = if base.order() == Order::Msd { msd } else { msd.reversed(&budget).unwrap() };
    Arc::new(Machine { kind: Kind::Word, tracks: vec![base.label()], automaton })
}

/// Checks `count` formulas, and gives how many the plain engine also finished and how many each of `routes` won.
fn check<const N: usize>(
    count: u64,
    make: fn(&mut ChaCha8Rng) -> Formula,
    routes: [&str; N],
) -> (u64, [u64; N]) {
    let (catalog, mut compared, mut wins) = (catalog(), 0, [0; N]);
    for (seed, name) in (0..count).zip(["msd_2", "lsd_2", "msd_fib", "msd_3", "lsd_fib"].into_iter().cycle())
    {
        let (rng, base) = (&mut ChaCha8Rng::seed_from_u64(seed), catalog.base(name).unwrap());
        let digits = |n: u32| base.digits(&n.into()).unwrap();
        let words = [word(rng, &base), word(rng, &base)];
        let letters = words.each_ref().map(|word| {
            (0..4000).map(|n| word.automaton.run(digits(n).into_iter().map(Symbol)).unwrap().into()).collect()
        });
        let (text, holds) = make(rng);
        let script = Source::new(
            "random",
            &format!("def f \"?{name} a>=0 & b>=0 & {text}\"; eval g \"?{name} Ea,b a<12 & b<12 & {text}\";"),
        );
        let run = |engine: Engine, work: usize| {
            let settings = pellucid_pipeline::Settings {
                budget: Budget::default().allowing(work),
                ..Default::default()
            };
            let catalog =
                pellucid_pipeline::Catalog::new(pellucid_pipeline::Workshop::new(settings), None).unwrap();
            let mut session = Session::new(&catalog).with_engine(engine);
            ["X", "Y"].into_iter().zip(&words).for_each(|(name, word)| session.define(name, word.clone()));
            session
                .collect(&script)
                .inspect_err(|error| assert!(error.message.contains("allowance"), "{error}"))
                .ok()
        };
        let Some(fast) = run(pellucid_ranges::engine().avoiding_projection(), 20_000_000) else { continue };
        let automaton = &fast[0].machine.as_ref().unwrap().automaton;
        let mut first = None;
        for (a, b) in (0..12).flat_map(|a| (0..12).map(move |b| (a, b))) {
            let expected = holds(World([a.into(), b.into(), 0, 0, 0], &letters));
            let word = automaton.alphabet().zip(&[a, b].map(|n| base.order().pad(&digits(n), 7, 0)));
            assert_eq!(
                automaton.run(word).is_some(),
                expected,
                "seed {seed}, {name}, a = {a}, b = {b}: {text}"
            );
            first = first.or(expected.then(|| format!("g: TRUE\n  witness: a = {a}, b = {b}")));
        }
        assert_eq!(fast[1].to_string(), first.unwrap_or("g: FALSE".into()), "seed {seed}: {text}");

        for (wins, route) in wins.iter_mut().zip(routes) {
            *wins +=
                u64::from(fast[0].explanation.iter().any(|step| step.contains(&format!("{route}: won"))));
        }
        if let Some(raced) = run(pellucid_ranges::engine(), 20_000_000) {
            assert_eq!(
                (&raced[0].machine, raced[1].to_string()),
                (&fast[0].machine, fast[1].to_string()),
                "seed {seed}: {text}"
            );
        }
        if let Some(plain) = run(Engine::plain(), 3_000_000) {
            assert_eq!(
                (&plain[0].machine, &plain[1].machine),
                (&fast[0].machine, &fast[1].machine),
                "seed {seed}: {text}"
            );
            compared += 1;
        }
    }
    (compared, wins)
}

#[test]
fn bounded_formulas_mean_what_brute_force_says_on_every_route() {
    let (compared, []) = check(400, |rng| formula(rng, 2, 2), []);
    assert!(compared > 350, "{compared}");
}

#[test]
fn so_do_ranges_that_are_learned() {
    let (compared, [learned]) = check(300, range, ["learned range"]);
    assert!(compared > 120 && learned > 60, "{compared} compared, {learned} learned");
}

#[test]
fn so_do_blocks_that_use_what_is_known_or_go_from_the_other_end() {
    let (compared, wins) = check(150, beside_a_fact, ["all variables at once", "from the other end"]);
    assert!(compared > 80 && wins.iter().all(|&wins| wins > 3), "{compared} compared, {wins:?} won");
}
