//! `learn` and `regenerate`.

use super::Context;
use super::show::Format;
use crate::args::{Learn, OwnOracle};
use num_bigint::BigUint;
use pellucid_automata::Machine;
use pellucid_automata::format::json::Provenance;
use pellucid_conjecture::{Conjecture, Doubt, OpenIndex, Request, Uniqueness};
use pellucid_logic::Error;
use pellucid_oracle_external::{Program, Terms};
use pellucid_pipeline::Proved;
use pellucid_pipeline::files::{self, Files};
use pellucid_prover::Source;
use serde_json::{Value, json};
use std::path::Path;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(10);

pub fn run(context: &Context<'_>, args: &Learn) -> Result<(), Error> {
    // A wrong extension should not cost the whole run.
    let out = args.out.as_deref().map(|path| Format::of(path).map(|format| (path, format))).transpose()?;
    if let Some(name @ ("sequence" | "function")) = args.target.name.as_deref() {
        return own(context, name, args, out);
    }
    let target = context.target(&args.target)?;
    if args.own != OwnOracle::default() {
        return Err(Error::bad_input(
            "--data, --command, --value-base and --check apply to `sequence` and `function` only",
        ));
    }
    let outcome = context.workshop().learn(&target)?;
    let (machine, base) = (outcome.proved.machine(), outcome.proved.base());
    summarize(context, machine, &outcome.provenance, &BigUint::ZERO);
    context
        .console
        .line(format_args!("  {} of the queries were not valid representations", outcome.invalid_queries));
    context.console.record(json!({ "invalid_queries": outcome.invalid_queries }));
    context.write(&match (out, &outcome.proved) {
        (None, _) => context.store.files(&target, &outcome),
        (Some((path, Format::Walnut)), Proved::Adder(_)) => {
            let [valid, adder] = files::custom_base(base, machine);
            let stem = path.file_stem().and_then(|stem| stem.to_str()?.strip_suffix("_addition"));
            if stem.is_none() {
                context.console.note("note: name the file NAME_addition.txt to get NAME.txt, the valid representations, beside it");
            }
            [(path.into(), adder)].into_iter().chain(stem.map(|stem| (path.with_file_name(format!("{stem}.txt")), valid))).collect()
        }
        (Some((path, format)), _) => vec![(path.into(), format.text(machine, &target.to_string(), Some(&outcome.provenance))?)],
    })
}

fn summarize(context: &Context<'_>, machine: &Machine, provenance: &Provenance, from_index: &BigUint) {
    let Provenance { target, algorithm, seed, membership_queries, equivalence_queries, verified } =
        provenance;
    let (console, states, base) = (context.console, machine.live_states(), machine.tracks[0].to_string());
    let status = if *verified { "proved" } else { "conjectured" };
    let extent = if *verified && *from_index > BigUint::ZERO {
        format!(" from index {from_index}")
    } else {
        String::new()
    };
    console.line(format_args!(
        "{target}: {states} states in {base}, {}{extent}",
        console.paint(status, *verified)
    ));
    console.line(format_args!(
        "  {algorithm}: {equivalence_queries} rounds, {membership_queries} membership queries"
    ));
    console.record(json!({
        "target": target, "base": base, "states": states, "algorithm": algorithm, "seed": seed, "status": status,
        "membership_queries": membership_queries, "equivalence_queries": equivalence_queries, "verified": verified,
    }));
}

fn conjecture(context: &Context<'_>, name: &str, args: &Learn) -> Result<Conjecture, Error> {
    let own = &args.own;
    args.target.allow_only(&["--base"])?;
    let base = args.target.base.as_deref().ok_or_else(|| Error::bad_input(format!("{name} needs --base")))?;
    let index = context.numbers(base, args.target.order.map(Into::into))?;
    let value = match (name, &own.value_base) {
        ("sequence", Some(_)) => return Err(Error::bad_input("--value-base applies to `function` only")),
        ("sequence", None) => None,
        (_, Some(other)) => Some(context.numbers(other, Some(index.base.order()))?),
        (_, None) => Some(index.clone()),
    };
    let request = Request {
        catalog: &context.catalog,
        index,
        value,
        check: own.check.as_deref().map(Source::read).transpose()?,
    };
    match (&own.data, &own.command) {
        (Some(path), _) => {
            let terms = Terms::parse(&files::read_text(path)?, own.offset)
                .map_err(|error| Error::bad_input(format!("{}, {error}", path.display())))?;
            if args.algorithm.is_some() || args.trace {
                context.console.note("note: a list of terms is learned from its Hankel rows, so --algorithm and --trace do not apply");
            }
            request.learn_from_terms(&terms)
        }
        (_, Some(_)) if own.offset.is_some() => {
            Err(Error::bad_input("--offset applies to --data only; a program is asked from index 0 on"))
        }
        (_, Some(command)) => {
            let program =
                Program::start(command, own.reply_timeout.unwrap_or(PATIENCE), context.workshop().budget());
            request.learn_from_program(&mut program.map_err(|error| Error::bad_input(error.to_string()))?)
        }
        _ => Err(Error::bad_input(format!("{name} needs --data or --command"))),
    }
}

/// A JSON number, or its digits as text if it does not fit 64 bits.
fn number(value: &impl ToString) -> Value {
    let digits = value.to_string();
    digits.parse::<i64>().map_or(Value::String(digits), Value::from)
}

fn own(context: &Context<'_>, name: &str, args: &Learn, out: Option<(&Path, Format)>) -> Result<(), Error> {
    let Conjecture {
        machine,
        provenance,
        from_index,
        uniqueness,
        letters,
        doubt,
        sentences,
        terms,
        unneeded,
        notes,
        ..
    } = conjecture(context, name, args)?;
    let console = context.console;
    notes.iter().for_each(|note| console.note(format_args!("note: {note}")));
    summarize(context, &machine, &provenance, &from_index);
    console.line(match unneeded {
        Some(unneeded) => {
            format!("  agrees with all {terms} terms; {unneeded} of them were not needed to find it")
        }
        None => format!("  the program was asked for {terms} terms"),
    });
    sentences.iter().for_each(|sentence| console.line(format_args!("{sentence}: TRUE")));
    doubt.iter().for_each(|doubt| console.line(format_args!("not proved: {doubt}")));
    let established = uniqueness.map(|uniqueness| uniqueness == Uniqueness::Established);
    if let Some(established) = established {
        let letters = Vec::from_iter(letters.iter().map(ToString::to_string)).join(", ");
        let other = if letters.is_empty() { name.into() } else { format!("{name} over {{{letters}}}") };
        console.line(if established {
            format!("holds from index {from_index}: uniqueness is established, as no other {other} passes the script")
        } else {
            format!(
                "holds from index {from_index}: uniqueness is not established, but no other {other} was found that passes the script"
            )
        });
    }
    let described = |open: &OpenIndex, followed_to: Value| {
        json!({
            "index": number(&open.index), "value": number(&open.other), "guess": number(&open.guessed),
            "followed_to": followed_to,
        })
    };
    let impostor = match &doubt {
        Some(Doubt::Impostor(open)) => described(open, Value::Null),
        Some(Doubt::Unrefuted { open, to, .. }) => described(open, number(to)),
        _ => Value::Null,
    };
    console.record(json!({
        "terms": terms, "unneeded_terms": unneeded, "sentences": sentences, "from_index": number(&from_index),
        "uniqueness": established.map(|established| if established { "established" } else { "no impostor found" }),
        "impostor": impostor, "doubt": doubt.as_ref().map(Doubt::to_string),
    }));
    // The prefix keeps a data file's name from replacing a checked-in machine, or the data file itself.
    let data = args
        .own
        .data
        .as_deref()
        .and_then(Path::file_stem)
        .map(|stem| stem.to_string_lossy().replace(|c: char| !c.is_ascii_alphanumeric(), "_"));
    let stem = data.map_or(name.into(), |data| format!("{name}_{data}"));
    let stored = [("json", Format::Json), ("txt", Format::Walnut)]
        .map(|(extension, format)| (context.store.0.join(format!("{stem}.{extension}")), format));
    let wanted = out.map_or(stored.into(), |(path, format)| vec![(path.to_owned(), format)]);
    context.write(
        &wanted
            .into_iter()
            .map(|(path, format)| Ok((path, format.text(&machine, &stem, Some(&provenance))?)))
            .collect::<Result<Files, Error>>()?,
    )
}

pub fn regenerate(context: &Context<'_>, check: bool) -> Result<(), Error> {
    let fresh = pellucid_pipeline::regenerate(&context.store, context.workshop().settings())?;
    if !check {
        return context.write(&fresh);
    }
    let differs = |(path, text): &&(std::path::PathBuf, String)| {
        std::fs::read(path).map_or(true, |bytes| bytes != text.as_bytes())
    };
    let stale: Vec<String> =
        fresh.iter().filter(differs).map(|(path, _)| path.display().to_string()).collect();
    context.console.record(json!({ "checked": fresh.len(), "stale": stale }));
    if !stale.is_empty() {
        return Err(Error::refuted(format!(
            "missing, stale or edited; run `pellucid regenerate`:\n  {}",
            stale.join("\n  ")
        )));
    }
    context.console.line(format_args!("all {} files are up to date", fresh.len()));
    Ok(())
}
