//! The test of the step against arithmetic, on a right guess and on each small change to it.

use super::Step;
use crate::{Definitions, Engine};
use pellucid_automata::{ACCEPT, Automaton, Budget, State, Symbol};

/// Instances are tried one by one up to this many binary digits.
const DIGITS: usize = 5;

fn relation(predicate: &str) -> Automaton {
    let result = Engine::plain().evaluate(predicate, &Definitions::default(), &Budget::default());
    result.unwrap().machine.automaton
}

fn psi(a: u32) -> bool {
    a % 7 != 3
}

fn spell(a: u32, n: u32, digits: usize) -> Vec<Symbol> {
    (0..digits).rev().map(|at| Symbol(2 * (a >> at & 1) + (n >> at & 1))).collect()
}

fn breaks(guess: &Automaton, a: u32, n: u32, digits: usize) -> bool {
    let accepts = |a, n| guess.run(spell(a, n, digits)).is_some();
    accepts(a, n + 1) != (psi(a) && accepts(a + 1, n))
}

/// `right` with one output changed, or with one move sent elsewhere.
fn mutants(right: &Automaton) -> Vec<Automaton> {
    let rebuilt = |flipped: Option<State>, moved: Option<(State, Symbol, Option<State>)>| {
        let step = |&state: &State, symbol| match moved {
            Some((from, on, to)) if (from, on) == (state, symbol) => to,
            _ => right.step(state, symbol),
        };
        let output =
            |&state: &State| ACCEPT.filter(|_| right.output(state).is_some() != (flipped == Some(state)));
        Automaton::explore(right.alphabet().clone(), State::START, step, output, &Budget::default()).unwrap()
    };
    let mut mutants = Vec::new();
    for state in right.states() {
        mutants.push(rebuilt(Some(state), None));
        for symbol in right.alphabet().symbols() {
            let targets = right.states().map(Some).chain([None]);
            mutants.extend(targets.map(|target| rebuilt(None, Some((state, symbol, target)))));
        }
    }
    mutants
}

#[test]
fn finds_a_broken_instance_whenever_there_is_one() {
    let budget = Budget::default();
    let shifts = vec![relation("a+1=b").into(), relation("a=b+1").into()];
    let mut step = Step::new(shifts, relation("~Ek a=7*k+3").into(), &budget).unwrap();
    let right = relation("At t<n => ~Ek a+t=7*k+3");
    assert!(step.failures(&right, 1, &budget).unwrap().is_empty());

    let mut caught = 0;
    for guess in mutants(&right) {
        let words = step.failures(&guess, 3, &budget).unwrap();
        for pair in words.chunks(2) {
            let track =
                |shift: u32| pair[0].iter().fold(0, |value, symbol| 2 * value + (symbol.0 >> shift & 1));
            let (a, n, digits) = (track(1), track(0) - 1, pair[0].len());
            assert_eq!(pair[1], spell(a + 1, n, digits));
            assert!(breaks(&guess, a, n, digits));
        }
        if words.is_empty() {
            for digits in 1..=DIGITS {
                let below = || 0..(1 << digits) - 1;
                assert!(!below().any(|a| below().any(|n| breaks(&guess, a, n, digits))), "{guess:?}");
            }
        }
        caught += usize::from(!words.is_empty());
    }
    assert!(caught > 500, "{caught}");
}
