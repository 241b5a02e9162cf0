//! `threshold`.

use super::Context;
use super::exponent::number;
use crate::console::Console;
use pellucid_exponent::Exponent;
use pellucid_logic::Error;
use pellucid_threshold::{Fraction, Lower, Stage, Threshold, Upper};
use serde_json::json;
use std::cell::Cell;
use std::path::Path;

pub fn run(context: &Context<'_>, letters: usize, report: Option<&Path>) -> Result<(), Error> {
    let console = context.console;
    console.record(json!({ "letters": letters, "verified": false, "exact": null, "decimal": null, "lower": null, "upper": null }));
    // The lower bound goes out as soon as it is final, since a memory limit may end the program at once.
    let lower_printed = Cell::new(false);
    let print_lower_once = |bounds: &Threshold| {
        if !lower_printed.replace(true) {
            print_lower(console, bounds);
        }
    };
    let progress = |stage: Stage, bounds: &Threshold| {
        bounds.lower.iter().for_each(|lower| record_lower(console, lower));
        if matches!(stage, Stage::Learning) {
            print_lower_once(bounds);
        }
        console.set_status(describe(stage));
    };
    let threshold = pellucid_threshold::threshold(letters, &context.catalog, &progress)?;
    print_lower_once(&threshold);
    match &threshold.upper {
        Some(upper) => print_upper(console, upper),
        None => console.line("upper bound: none was proved"),
    }
    let value = threshold.value();
    if let Some(value) = value {
        console.line(format_args!(
            "least critical exponent on {letters} letters: {value}, {}",
            console.paint("proved", true)
        ));
        console.record(fraction(value));
        console.record(json!({ "verified": true }));
    }
    if let Some(path) = report {
        console.set_status("writing the report".into());
        context.write(&vec![(path.into(), pellucid_paper::threshold_html(&threshold, &context.catalog)?)])?;
    }
    match (threshold.stopped, value) {
        (Some(error), _) => Err(error),
        (None, Some(_)) => Ok(()),
        (None, None) => {
            Err(Error::undecided("the bounds do not meet, so the least exponent is not known exactly"))
        }
    }
}

fn describe(stage: Stage) -> String {
    match stage {
        Stage::Finding(bound) => format!("looking for a word with exponent at most {bound}"),
        Stage::Searching(bound) => format!("searching all words below {bound}"),
        Stage::Learning => "learning and verifying the word".into(),
        Stage::Measuring => "deciding the word's exponent".into(),
        _ => "working".into(),
    }
}

fn fraction(value: Fraction) -> serde_json::Value {
    json!({ "exact": value.to_string(), "decimal": value.approximation() })
}

fn record_lower(console: &Console, Lower { bound, search, .. }: &Lower) {
    console.record(json!({ "lower": fraction(*bound), "longest": search.longest, "count": search.count, "visited": search.visited }));
}

fn print_lower(console: &Console, threshold: &Threshold) {
    let Some(lower @ Lower { bound, search, .. }) = &threshold.lower else {
        return console.line("lower bound: none was proved");
    };
    record_lower(console, lower);
    console.line(format_args!(
        "lower bound: {bound}; the longest balanced word below it has length {}, in a tree of {}",
        search.longest, search.visited
    ));
    console.line(format_args!("  pellucid search --letters {} --below {bound}", threshold.letters));
}

fn print_upper(console: &Console, upper: &Upper) {
    let (exponent, [zeros, ones]) = (&upper.answer.exponent, upper.colouring.words());
    let command = format!("pellucid exponent {}", upper.arguments());
    console.line(format_args!("upper bound: {exponent}; by automata, and again by arithmetic\n  {command}"));
    console.record(json!({
        "upper": number(exponent.value()),
        "attained": matches!(exponent, Exponent::Attained { .. }),
        "slope": upper.colouring.slope().to_string(),
        "zeros": zeros.to_string(),
        "ones": ones.to_string(),
        "command": command,
    }));
}
