//! A hunt for predicates on which the default does more than twice the work of the plain route.

use crate::catalog;
use crate::random::word;
use pellucid_automata::Budget;
use pellucid_logic::{Definitions, Engine, Evaluation};
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use std::sync::Arc;

/// The plain route must end within this much for a predicate to count.
const PLAIN_ALLOWANCE: usize = 6_000_000;
/// The plan's head start, and a quantum for each contestant. It is some milliseconds.
const SLACK: usize = 700_000;

/// `%k` is a small constant, `%b` a bound, `%v` a free variable, `%t` a term with x, `%u` one with y, `%p` and `%q`
/// predicates on x and on y, and `%f` one without either.
const SHAPES: [&str; 9] = [
    "~Ex %f & %f & %p & %p & %p",
    "%f & %f & Ax %p | %p | %p",
    "%f => Ex %p & %p",
    "Ax x<%v => %p",
    "Ax x<=%k*%v => (%p | %p)",
    "Ex,y %p & %q & y<x+%v",
    "Ex,y x+y=%v & %p & %q",
    "Ea,b,c %f & Ax x<%v => %p",
    "Ax x<%b => Ey y<%v & (%q | %q)",
];
const HELPERS: [&str; 3] = ["X[a+b]=X[c]", "X[a]!=X[a+b] & b<c", "a+b=c | Y[a+c]=@1"];

fn filled(shape: &str, rng: &mut ChaCha8Rng) -> String {
    let mut text = shape.to_owned();
    while let Some(at) = text.find('%') {
        let choices: &[&str] = match &text[at + 1..at + 2] {
            "k" => &["1", "2", "3"],
            "b" => &["4", "9", "30", "1000"],
            "v" => &["a", "b", "c"],
            "t" => &["x", "x+%v", "x+%v", "x+%k*%v", "x+%v+%v", "x+%k"],
            "u" => &["y", "y+%v", "x+y"],
            "f" => &["%v<%b", "%v<%b", "a<c", "b<c", "a+b<%b", "X[%v]=@0", "a=%k*b"],
            "p" => &["X[%t]=X[%t]", "X[%t]!=X[%t]", "X[%t]!=Y[%t]", "$h(x,%v,%v)", "~$h(%v,x,%t)"],
            _ => &["X[%u]=X[%t]", "Y[%u]!=X[%v]", "$h(x,y,%v)"],
        };
        text.replace_range(at..at + 2, choices.choose(rng).unwrap());
    }
    text
}

/// The result of `text`, after that of the helper, and the work for `text` alone.
fn run(
    mut engine: Engine,
    library: &Definitions,
    [helper, text]: [&str; 2],
    most: usize,
) -> Option<(Evaluation, usize)> {
    let mut library = library.clone();
    library.define("h", engine.evaluate(helper, &library, &Budget::default()).unwrap().machine);
    let budget = Budget::default().allowing(most);
    let result = engine.evaluate(text, &library, &budget);
    Some((
        result.inspect_err(|error| assert!(error.message.contains("allowance"), "{text}: {error}")).ok()?,
        most - budget.work_left()?,
    ))
}

/// How many predicates took the plain route longer than the slack, and how often the default ended by that route.
fn hunt(seeds: u64) -> (usize, usize) {
    let (catalog, mut long, mut rescued) = (catalog(), 0, 0);
    for (seed, name) in (0..seeds).zip(["msd_2", "msd_fib", "msd_3", "lsd_2", "msd_7"].into_iter().cycle()) {
        let (rng, base) = (&mut ChaCha8Rng::seed_from_u64(seed), catalog.base(name).unwrap());
        let mut library = Definitions::default();
        let adder = (!base.is_positional())
            .then(|| Arc::new(catalog.adder(&base).unwrap().machine.automaton.clone()));
        library.add_base(base.clone(), adder);
        ["X", "Y"].into_iter().for_each(|name| library.define(name, word(rng, &base)));
        let helper = format!("?{name} {}", HELPERS.choose(rng).unwrap());
        let text = format!("?{name} {}", filled(SHAPES.choose(rng).unwrap(), rng));
        let Some((expected, plain)) = run(Engine::plain(), &library, [&helper, &text], PLAIN_ALLOWANCE)
        else {
            continue;
        };
        let (found, _) = run(pellucid_ranges::engine(), &library, [&helper, &text], 2 * plain + SLACK)
            .unwrap_or_else(|| panic!("seed {seed}: over twice {plain} for {text}, where h is {helper}"));
        assert_eq!(found.machine, expected.machine, "seed {seed}: {text}");
        long += usize::from(plain > SLACK);
        rescued += usize::from(
            found.steps.iter().any(|step| step.route.starts_with("the predicate as written: won")),
        );
    }
    (long, rescued)
}

#[test]
fn no_predicate_takes_twice_the_work_of_the_plain_route() {
    // On one thread the shares are of counted work, so every run goes the same way.
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let (long, rescued) = one_thread.install(|| hunt(300));
    assert!(long >= 15 && rescued >= 10, "{long} were long, and {rescued} ended by the plain route");
}

#[test]
fn many_disjunctions_are_not_multiplied_out() {
    let clause = |k: usize| {
        let case = |n: usize| format!("(x<{} & {}{k}={n})", n + 1, ["a", "b"][n % 2]);
        format!("({})", (0..8).map(case).collect::<Vec<_>>().join(" | "))
    };
    let text = format!("Ex {}", (0..4).map(clause).collect::<Vec<_>>().join(" & "));
    let routes =
        pellucid_ranges::engine().evaluate(&text, &Definitions::default(), &Budget::default()).unwrap().plan;
    assert_eq!(routes.iter().filter(|route| route.rewrites == ["cases"]).count(), 1);
}

#[test]
fn a_verdict_outlives_the_search_for_its_least_witness() {
    let sentence = "En n=100000 | (Ex,y 40009*x=40013*y+n+1)";
    let witness = |work: usize| {
        let result = pellucid_ranges::engine().evaluate(
            sentence,
            &Definitions::default(),
            &Budget::default().allowing(work),
        );
        result.unwrap().witness.map(|witness| (witness.bindings[0].to_string(), witness.least))
    };
    assert_eq!(witness(100_000), Some(("n = 100000".into(), false)));
    assert_eq!(witness(usize::MAX), Some(("n = 0".into(), true)));
}
