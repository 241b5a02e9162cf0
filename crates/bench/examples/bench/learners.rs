//! The learners on three adders, with the arithmetic membership oracle and a perfect equivalence oracle
//! that returns one shortest counterexample.

use crate::{Outcome, median};
use pellucid_automata::{Automaton, Budget, Order, Output, Symbol};
use pellucid_lstar::{Algorithm, Exact, Learner, Moore, State};
use pellucid_pipeline::{Settings, Subject, Workshop};
use std::time::Instant;

/// The automaton with its dead state written out.
fn completed(automaton: &Automaton) -> Option<Moore<Symbol, Output>> {
    let (dead, symbols) = (automaton.state_count() as u32, || automaton.alphabet().symbols());
    let states = || automaton.states().map(Some).chain([None]);
    let moves = states().flat_map(|from| {
        symbols().map(move |symbol| {
            State(from.and_then(|from| automaton.step(from, symbol)).map_or(dead, |to| to.0))
        })
    });
    Moore::new(symbols().collect(), moves.collect(), states().map(|state| automaton.output(state?)).collect())
}

pub fn adders(runs: u16) -> Outcome<()> {
    println!(
        "\n| Adder | Learner | Membership queries | Of them invalid | Rounds | ms |\n|---|---|--:|--:|--:|--:|"
    );
    for name in ["fib", "pell", "trib"] {
        let system = name.parse()?;
        let adder = Workshop::new(Settings::default()).adder(&system, Order::Msd)?;
        let reference = completed(&adder.machine.automaton).ok_or("the adder is malformed")?;
        for algorithm in [Algorithm::RivestSchapire, Algorithm::EagerTtt, Algorithm::Ttt] {
            let (mut times, mut counts) = (Vec::new(), String::new());
            for _ in 0..3 * runs {
                let started = Instant::now();
                let mut oracle = Subject::Adder(system.clone()).oracle(Order::Msd, &Budget::default())?;
                let learned = Learner::new(oracle.alphabet().symbols())
                    .algorithm(algorithm)
                    .learn(&mut oracle, &mut Exact(&reference))?;
                times.push(started.elapsed().as_secs_f64() * 1e3);
                if learned.machine.state_count() != reference.state_count() {
                    return Err(format!("{algorithm} did not find the minimal {name} adder").into());
                }
                counts = format!(
                    "{} | {} | {}",
                    learned.statistics.membership_queries,
                    oracle.invalid_queries(),
                    learned.statistics.equivalence_queries
                );
            }
            println!("| {name} | {algorithm} | {counts} | {:.2} |", median(times));
        }
    }
    Ok(())
}
