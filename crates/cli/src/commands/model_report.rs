//! What `learn model` prints.

use super::model_options::Origin;
use crate::console::Console;
use pellucid_automata::Limit;
use pellucid_logic::Error;
use pellucid_lstar::{Machine, Merging, Round, Statistics, TextModel};
use pellucid_model::{Inferred, Options, Outcome, Stop, TraceSet, Verdict, quoted, spell};
use pellucid_model_files::Provenance;
use serde_json::json;
use std::fmt::Display;
use std::path::Path;

/// What a model's files say of it.
pub struct Summary {
    pub title: String,
    pub provenance: Provenance,
    pub is_unfinished: bool,
}

/// The facts that every result has.
struct Heading<'a> {
    target: String,
    model: &'a TextModel,
    status: &'static str,
    algorithm: String,
    /// What speaks for the model, in words.
    testing: String,
    seed: u64,
    statistics: &'a Statistics,
}

fn counted(count: impl Display, one: &str, many: &str) -> String {
    let count = count.to_string();
    format!("{count} {}", if count == "1" { one } else { many })
}

impl Heading<'_> {
    fn print(self, console: &Console) -> Summary {
        let Heading { target, model, status, algorithm, testing, seed, statistics } = self;
        let (kind, machine, verified) = (model.kind(), model.model(), status == "proved");
        let states = counted(machine.state_count(), "state", "states");
        console.line(format_args!(
            "{target}: a {} of {states}, {}",
            kind.noun(),
            console.paint(status, verified)
        ));
        console.line(format_args!("  inputs: {}", spell(machine.alphabet())));
        console.record(json!({
            "target": target, "states": machine.state_count(), "kind": kind.to_string(),
            "inputs": machine.alphabet(), "status": status, "verified": verified,
            "algorithm": algorithm, "testing": testing, "seed": seed,
            "membership_queries": statistics.membership_queries,
            "equivalence_queries": statistics.equivalence_queries, "symbols": statistics.symbols,
            "test_queries": statistics.test_queries, "test_symbols": statistics.test_symbols,
        }));
        let is_unfinished = status == "unfinished";
        let title = if is_unfinished { format!("unfinished guess at {target}") } else { target.clone() };
        let provenance = Provenance {
            source: target,
            algorithm,
            equivalence: testing,
            seed,
            membership_queries: statistics.membership_queries,
            test_queries: statistics.test_queries,
            symbols: statistics.symbols,
            equivalence_queries: statistics.equivalence_queries,
            verified,
        };
        Summary { title, provenance, is_unfinished }
    }
}

/// Shows a step on the progress line and, under `--trace`, in full.
pub fn round(console: &Console, round: &Round<'_, String, String>, trace: bool) {
    let text = match round {
        Round::Hypothesis { model, statistics } => {
            let (number, states) =
                (statistics.equivalence_queries, counted(model.state_count(), "state", "states"));
            console.set_status(format!("learning a model: round {number}, {states}"));
            format!(
                "round {number}: a hypothesis of {states}, after {} membership queries",
                statistics.membership_queries
            )
        }
        Round::Counterexample { word, expected, found } => format!(
            "  counterexample: on {} the system says {} and the hypothesis {}",
            spell(word),
            quoted(expected),
            quoted(found)
        ),
        _ => return,
    };
    match (trace, console.is_json()) {
        (true, true) => console.note(text),
        (true, false) => console.line(text),
        (false, _) => {}
    }
}

pub fn learned(console: &Console, origin: Origin<'_>, options: &Options, outcome: &Outcome) -> Summary {
    let Outcome { model, verdict, statistics, cached_steps, notes, .. } = outcome;
    notes.iter().for_each(|note| console.note(format_args!("note: {note}")));
    let (target, known) = match origin {
        Origin::Dot(path) | Origin::Traces(path) => (path.display().to_string(), "the file"),
        Origin::Regex(pattern) => (pattern.into(), "the pattern"),
        Origin::Command(command) => (command.into(), "the program"),
    };
    let status = match verdict {
        Verdict::Proved { .. } => "proved",
        Verdict::Conjectured { .. } => "conjectured",
        Verdict::Unfinished(_) => "unfinished",
    };
    let testing = match verdict {
        Verdict::Proved { by_tests: false } => format!("equivalent to {known}, by exact comparison"),
        Verdict::Proved { by_tests: true } => format!(
            "each wrong hypothesis was tested until it failed; the last was accepted with no tests, by exact comparison with {known}"
        ),
        Verdict::Conjectured { testing, .. } => format!("passed {testing}"),
        Verdict::Unfinished(_) => "an unfinished run's best guess, which has not passed its tests".into(),
    };
    let (algorithm, seed) = (options.algorithm, options.seed);
    let summary = Heading {
        target,
        model,
        status,
        algorithm: algorithm.to_string(),
        testing: testing.clone(),
        seed,
        statistics,
    }
    .print(console);
    console.line(format_args!(
        "  {algorithm}: {}, {}, {}, {} in all",
        counted(statistics.equivalence_queries, "round", "rounds"),
        counted(statistics.membership_queries, "membership query", "membership queries"),
        counted(statistics.test_queries, "test query", "test queries"),
        counted(statistics.symbols, "symbol", "symbols"),
    ));
    if let Some(cache) = &options.cache {
        console.line(format_args!(
            "  {} held {}",
            cache.display(),
            counted(cached_steps, "answer", "answers")
        ));
        console.record(json!({ "cached_answers": cached_steps }));
    }
    console.line(format_args!("  {testing}"));
    if let Verdict::Conjectured { difference: Some(word), .. } = verdict {
        console.line(format_args!("  but it differs from {known} on {}", spell(word)));
        console.record(json!({ "difference": word }));
    }
    summary
}

/// The error of a run that was stopped, with the way to go on.
pub fn unfinished(stop: Stop, cache: Option<&Path>) -> Error {
    let change = match stop {
        Stop::Queries(_) if cache.is_none() => " with a larger --max-queries",
        Stop::States(_) => " with a larger --max-states",
        Stop::Budget(Limit::Time) if cache.is_none() => " with a larger --timeout",
        Stop::Budget(Limit::Memory) => " with a larger --max-memory",
        _ => "",
    };
    Error::undecided(match cache {
        Some(cache) => format!("{stop}; run again{change} to go on from {}", cache.display()),
        None => format!("{stop}; run again{change}, and add --cache FILE to keep the answers between runs"),
    })
}

pub fn inferred(console: &Console, path: &Path, traces: &TraceSet, inferred: &Inferred) -> Summary {
    let Inferred { model, merging, untaken, .. } = inferred;
    let algorithm = if *merging == Merging::Rpni { "rpni" } else { "edsm" };
    let (target, statistics) = (path.display().to_string(), &Statistics::default());
    let testing = format!("agrees with {}", counted(traces.count(), "trace", "traces"));
    let heading = Heading {
        target,
        model,
        status: "conjectured",
        algorithm: algorithm.into(),
        testing: testing.clone(),
        seed: 0,
        statistics,
    };
    let summary = heading.print(console);
    let transitions = model.model().state_count() * model.model().alphabet().len();
    console.line(format_args!("  {algorithm}: {testing}"));
    console.line(format_args!(
        "  no trace took {untaken} of its {}",
        counted(transitions, "transition", "transitions")
    ));
    console.record(json!({ "traces": traces.count(), "untaken_transitions": untaken }));
    summary
}
