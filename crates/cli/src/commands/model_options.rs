//! Which options of `learn model` go together.

use crate::args::{EquivalenceArg, Learn, Method, ModelArgs, OwnOracle};
use pellucid_logic::Error;
use pellucid_lstar::Kind;
use pellucid_model::{Equivalence, Testing};
use std::path::Path;

/// What a model is learned from.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Dot(&'a Path),
    Regex(&'a str),
    Command(&'a str),
    Traces(&'a Path),
}

/// Options, each with whether it was given.
type Given = [(&'static str, bool)];

fn refuse(options: &Given, what: &str) -> Result<(), Error> {
    match options.iter().find(|(_, is_given)| *is_given) {
        Some((option, _)) => Err(Error::bad_input(format!("{option} does not apply to {what}"))),
        None => Ok(()),
    }
}

fn query_options(model: &ModelArgs) -> [(&'static str, bool); 5] {
    [
        ("--equivalence", model.equivalence.is_some()),
        ("--tests", model.tests.is_some()),
        ("--extra-states", model.extra_states.is_some()),
        ("--max-queries", model.max_queries.is_some()),
        ("--cache", model.cache.is_some()),
    ]
}

fn merging_option(args: &Learn) -> (&'static str, bool) {
    ("--algorithm rpni or edsm", args.algorithm.and_then(Method::passive).is_some())
}

/// Refuses the options of `learn model`, for another target.
pub fn refuse_all(args: &Learn) -> Result<(), Error> {
    let model = &args.model;
    let others = [
        ("--dot", model.dot.is_some()),
        ("--regex", model.regex.is_some()),
        ("--traces", model.traces.is_some()),
        ("--inputs", model.inputs.is_some()),
        ("--kind", model.kind.is_some()),
        merging_option(args),
    ];
    refuse(&[&others[..], &query_options(model)].concat(), "anything but `learn model`")
}

/// The one origin, once no option is left that would be ignored.
pub fn origin(args: &Learn) -> Result<Origin<'_>, Error> {
    let (model, own) = (&args.model, &args.own);
    args.target.allow_only(&[])?;
    let shared =
        OwnOracle { command: own.command.clone(), reply_timeout: own.reply_timeout, ..OwnOracle::default() };
    let foreign = [
        ("--order", args.target.order.is_some()),
        ("--data", own.data.is_some()),
        ("--value-base", own.value_base.is_some()),
        ("--check", own.check.is_some()),
        ("an option of `sequence`", *own != shared),
    ];
    refuse(&foreign, "model")?;
    let origin = match (&model.dot, &model.regex, &own.command, &model.traces) {
        (Some(path), None, None, None) => Origin::Dot(path),
        (None, Some(pattern), None, None) => Origin::Regex(pattern),
        (None, None, Some(command), None) => Origin::Command(command),
        (None, None, None, Some(path)) => Origin::Traces(path),
        _ => {
            return Err(Error::bad_input(
                "model needs exactly one of --dot, --regex, --command and --traces",
            ));
        }
    };
    if let Origin::Traces(_) = origin {
        let is_active = args.algorithm.and_then(Method::active).is_some();
        refuse(&query_options(model), "--traces, where nothing can be asked")?;
        refuse(
            &[("--trace", args.trace), ("an --algorithm other than rpni or edsm", is_active)],
            "--traces",
        )?;
    } else {
        refuse(&[merging_option(args)], "anything but --traces")?;
    }
    if let Origin::Regex(_) = origin {
        refuse(&[("a --kind other than dfa", model.kind.is_some_and(|kind| kind != Kind::Dfa))], "--regex")?;
    }
    Ok(origin)
}

/// The equivalence oracle that is asked for. An amount of testing alone picks the oracle that takes it.
pub fn equivalence(model: &ModelArgs) -> Result<Option<Equivalence>, Error> {
    let implied =
        model.tests.map(|_| EquivalenceArg::RandomWp).or(model.extra_states.map(|_| EquivalenceArg::Wp));
    let Some(chosen) = model.equivalence.or(implied) else { return Ok(None) };
    let (tests, extra_states) =
        (("--tests", model.tests.is_some()), ("--extra-states", model.extra_states.is_some()));
    let testing = match chosen {
        EquivalenceArg::Exact => {
            return refuse(&[tests, extra_states], "--equivalence exact").map(|()| Some(Equivalence::Exact));
        }
        EquivalenceArg::Wp => refuse(&[tests], "--equivalence wp").map(|()| Testing::Wp(model.extra_states)),
        EquivalenceArg::RandomWp => {
            refuse(&[extra_states], "random tests").map(|()| Testing::RandomWp(model.tests))
        }
        EquivalenceArg::RandomWalk => {
            refuse(&[extra_states], "random tests").map(|()| Testing::RandomWalk(model.tests))
        }
    };
    Ok(Some(Equivalence::Tests(testing?)))
}
