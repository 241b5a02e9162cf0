//! `learn model`.

use super::Context;
use super::model_options::{self, Origin};
use super::model_report::{self, Summary};
use crate::args::{Learn, Method};
use pellucid_automata::{Budget, Limit};
use pellucid_logic::Error;
use pellucid_lstar::TextModel;
use pellucid_model::{Options, Program, Subject, TraceSet, Verdict};
use pellucid_model_files as model_files;
use pellucid_pipeline::files::{Files, has_extension};
use std::path::{Path, PathBuf};

/// The status of a process that Ctrl-C ends.
const INTERRUPTED: i32 = 130;

pub fn run(context: &Context<'_>, args: &Learn) -> Result<(), Error> {
    let origin = model_options::origin(args)?;
    let inputs = args.model.inputs.as_deref().map(pellucid_model::parse_inputs).transpose();
    let inputs = inputs.map_err(|error| error.within("--inputs"))?;
    // A wrong place to write should not cost the whole run.
    let name = name(origin);
    check_destinations(args, &destinations(context, args, &name))?;

    let budget = &context.watchdog.budget;
    let subject = match origin {
        Origin::Traces(path) => return from_traces(context, args, path, inputs.as_deref(), &name),
        Origin::Dot(path) => {
            let known = model_files::read(path, args.model.kind)?;
            let restricted = pellucid_model::restrict(&known, inputs.as_deref());
            Subject::Known(restricted.map_err(|error| error.within(path.display()))?)
        }
        Origin::Regex(pattern) => {
            Subject::Known(pellucid_model::pattern_dfa(pattern, inputs.as_deref(), budget)?)
        }
        Origin::Command(command) => {
            let inputs = inputs
                .ok_or_else(|| Error::bad_input("--command needs the alphabet, as in --inputs \"a b\""))?;
            if let [only] = &inputs[..]
                && only.contains(',')
            {
                context.console.note(format_args!("note: {only} is one input; spaces set inputs apart"));
            }
            let mut program = Program::new(command, inputs);
            program.kind = args.model.kind.unwrap_or(program.kind);
            program.patience = args.own.reply_timeout.unwrap_or(program.patience);
            Subject::Program(program)
        }
    };
    by_queries(context, args, origin, &subject, &name)
}

/// The prefix keeps the name from being that of a checked-in machine, or of the input.
fn name(origin: Origin<'_>) -> String {
    match origin {
        Origin::Dot(path) | Origin::Traces(path) => {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            format!("model_{}", stem.replace(|c: char| !c.is_alphanumeric(), "_"))
        }
        Origin::Regex(_) => "model_regex".into(),
        Origin::Command(_) => "model_command".into(),
    }
}

fn destinations(context: &Context<'_>, args: &Learn, name: &str) -> Vec<PathBuf> {
    let stored = ["json", "dot"].map(|extension| context.store.0.join(format!("{name}.{extension}")));
    args.out.clone().map_or(stored.into(), |path| vec![path])
}

fn check_destinations(args: &Learn, paths: &[PathBuf]) -> Result<(), Error> {
    let resolved = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    let kept: Vec<_> =
        args.model.file().into_iter().chain(args.model.cache.as_deref()).filter_map(resolved).collect();
    for path in paths {
        model_files::check_extension(path)?;
        if resolved(path).is_some_and(|path| kept.contains(&path)) {
            let path = path.display();
            return Err(Error::bad_input(format!("{path} is read by this command, so give another --out")));
        }
    }
    Ok(())
}

/// The first Ctrl-C stops the learner, which still has a guess to give. The second ends the program.
fn stop_on_interrupt(budget: Budget) {
    // Without a handler the first ends it, and the cache is as safe.
    let _ = ctrlc::set_handler(move || match budget.spend(0) {
        Ok(()) => budget.stop(Limit::Interrupted),
        Err(_) => std::process::exit(INTERRUPTED),
    });
}

fn by_queries(
    context: &Context<'_>,
    args: &Learn,
    origin: Origin<'_>,
    subject: &Subject,
    name: &str,
) -> Result<(), Error> {
    let mut options = Options::default();
    options.algorithm = args.algorithm.and_then(Method::active).unwrap_or(options.algorithm);
    options.equivalence = model_options::equivalence(&args.model)?;
    options.seed = context.workshop().settings().seed;
    options.max_queries = args.model.max_queries;
    options.max_states = args.max_states.unwrap_or(options.max_states);
    options.cache = args.model.cache.clone();
    options.budget = context.watchdog.budget.clone();
    stop_on_interrupt(options.budget.clone());

    let console = context.console;
    let outcome =
        pellucid_model::learn(subject, &options, |round| model_report::round(console, &round, args.trace))?;
    let summary = model_report::learned(console, origin, &options, &outcome);
    let Verdict::Unfinished(stop) = outcome.verdict else {
        return write(context, args, name, &outcome.model, &summary);
    };
    // A guess gets a name of its own, so that it does not replace a finished model.
    if let Err(error) = write(context, args, &format!("{name}_unfinished"), &outcome.model, &summary) {
        console.note(format_args!("the guess was not written: {error}"));
    }
    Err(model_report::unfinished(stop, options.cache.as_deref()))
}

fn from_traces(
    context: &Context<'_>,
    args: &Learn,
    path: &Path,
    inputs: Option<&[String]>,
    name: &str,
) -> Result<(), Error> {
    let text = model_files::read_text(path)?;
    let max_states = args.max_states.unwrap_or(Options::default().max_states);
    let within = |error: Error| error.within(path.display());
    let traces = TraceSet::parse(&text, args.model.kind, inputs).map_err(within)?;
    let inferred = pellucid_model::infer(&traces, args.algorithm.and_then(Method::passive), max_states)
        .map_err(within)?;
    let summary = model_report::inferred(context.console, path, &traces, &inferred);
    write(context, args, name, &inferred.model, &summary)
}

fn write(
    context: &Context<'_>,
    args: &Learn,
    name: &str,
    model: &TextModel,
    summary: &Summary,
) -> Result<(), Error> {
    let file = |path: PathBuf| {
        let mut text = model_files::text(model, &path, &summary.title, Some(&summary.provenance))?;
        // DOT has neither a title nor a provenance.
        if summary.is_unfinished && (has_extension(&path, "dot") || has_extension(&path, "gv")) {
            text.push_str("// An unfinished guess, which has not passed its tests.\n");
        }
        Ok((path, text))
    };
    context.write(&destinations(context, args, name).into_iter().map(file).collect::<Result<Files, Error>>()?)
}
