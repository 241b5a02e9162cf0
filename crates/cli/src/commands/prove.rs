//! `prove`.

use super::{Context, prompt};
use crate::args::{Prove, TargetArgs};
use clap::Parser;
use pellucid_automata::Kind;
use pellucid_logic::{Binding, Engine, Error};
use pellucid_pipeline::files::has_extension;
use pellucid_prover::{Flow, Outcome, Report, Session, Source};
use serde_json::{Value, json};
use std::collections::HashSet;
use std::path::Path;

pub fn run(context: &Context<'_>, args: &Prove) -> Result<(), Error> {
    let script =
        args.script.as_deref().filter(|path| *path != Path::new("-")).map(Source::read).transpose()?;
    let mut session = Session::new(&context.catalog).writing_to(args.out_dir.clone());
    if args.plain {
        session = session.with_engine(Engine::plain());
    }
    let mut names = HashSet::new();
    let mut given = args.word.iter().filter_map(|binding| Some(binding.split_once('=')?.0));
    if let Some(name) = given.find(|&name| !names.insert(name)) {
        return Err(Error::bad_input(format!("--word gives the name {name} twice")));
    }
    for binding in &args.word {
        bind(context, &mut session, binding).map_err(|error| error.within(format!("--word {binding}")))?;
    }
    context.console.record(json!({ "results": [] }));
    let mut run = |source: &Source| -> Result<Flow, Error> {
        context.console.set_status("deciding".into());
        session.run(source, &mut |report| {
            print(context, &report, args.explain);
            context.console.set_status(format!("deciding the command after {}", report.name));
            Ok(())
        })
    };
    match script {
        Some(script) => run(&script).map(drop),
        None => prompt::read_commands(context, &mut run),
    }
}

fn bind(context: &Context<'_>, session: &mut Session<'_>, binding: &str) -> Result<(), Error> {
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let (name, target) = binding
        .split_once('=')
        .filter(|(name, _)| is_name(name))
        .ok_or_else(|| Error::bad_input("expected NAME=TARGET"))?;
    let path = Path::new(target);
    let reading = if has_extension(path, "txt") || has_extension(path, "json") {
        context.catalog.reading(path, has_extension(path, "txt").then_some(Kind::Word))?
    } else {
        let words = target.split_whitespace().map(|word| word.trim_matches(['\'', '"']));
        let args =
            TargetArgs::try_parse_from(words).map_err(|error| Error::bad_input(error.kind().to_string()))?;
        context.workshop().obtain(&context.target(&args)?)?.reading(context.workshop().budget())?
    };
    session.define_reading(name, reading);
    Ok(())
}

fn values(bindings: &[Binding]) -> Value {
    bindings
        .iter()
        .map(|each| {
            (each.name.clone(), each.value.as_ref().map_or_else(|| each.written(), ToString::to_string))
        })
        .collect()
}

fn print(context: &Context<'_>, report: &Report, explain: bool) {
    let console = context.console;
    report.warnings.iter().for_each(|warning| console.note(format_args!("warning: {warning}")));
    let mut text = report.to_string();
    let mut object = json!({ "name": report.name });
    match &report.outcome {
        Outcome::Sentence { truth, witness } => {
            let verdict = if *truth { "TRUE" } else { "FALSE" };
            text =
                text.replacen(&format!(": {verdict}"), &format!(": {}", console.paint(verdict, *truth)), 1);
            object["truth"] = (*truth).into();
            witness.iter().for_each(|witness| {
                object[if witness.refutes { "counterexample" } else { "witness" }] = values(&witness.bindings)
            });
        }
        Outcome::Relation { listing, .. } | Outcome::Inputs(listing) | Outcome::Count(listing) => {
            object["finite"] = listing.count.is_some().into();
            object["tuples"] = listing.tuples.iter().map(|tuple| values(tuple)).collect();
            object["regex"] = listing.pattern.clone().into();
        }
        _ => {}
    }
    if let Some(machine) = report.machine.as_ref().filter(|machine| !machine.tracks.is_empty()) {
        object["states"] = machine.live_states().into();
    }
    console.line(text);
    if explain {
        report.explanation.iter().for_each(|step| console.line(format_args!("  {step}")));
        object["explanation"] = report.explanation.clone().into();
    }
    console.append("results", object);
}
