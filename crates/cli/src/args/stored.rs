//! The arguments of the commands that use a stored model.

use super::seconds;
use pellucid::{Completion, ModelKind};
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
pub struct DotArgs {
    /// The start state of a DOT model
    #[arg(long, value_name = "STATE")]
    pub start: Option<String>,
    /// Send the transitions that a DOT model lacks to a new sink, or make them loops
    #[arg(long, value_name = "sink|loops")]
    pub complete: Option<Completion>,
}

#[derive(clap::Args)]
pub struct ReadingArgs {
    /// dfa, moore or mealy, where a DOT file could be several
    #[arg(long, value_name = "KIND")]
    pub kind: Option<ModelKind>,
    #[command(flatten)]
    pub dot: DotArgs,
}

#[derive(clap::Args)]
pub struct Compare {
    /// A model, or a machine over numbers
    #[arg(value_name = "FILE")]
    pub first: PathBuf,
    /// Another
    #[arg(value_name = "FILE")]
    pub second: PathBuf,
    /// Compare two models on these inputs only
    #[arg(long, value_name = "\"A B …\"", allow_hyphen_values = true)]
    pub inputs: Option<String>,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

#[derive(clap::Args)]
pub struct Run {
    /// The model
    #[arg(long)]
    pub file: PathBuf,
    /// The word, one input to an argument
    #[arg(value_name = "INPUT", allow_negative_numbers = true)]
    pub word: Vec<String>,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

#[derive(clap::Args)]
pub struct Tests {
    /// The model
    #[arg(long)]
    pub file: PathBuf,
    /// Catch every wrong system with up to this many more states [default: 1]
    #[arg(long, value_name = "N")]
    pub extra_states: Option<usize>,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

const OF_NUMBERS: [&str; 11] =
    ["name", "define", "define_file", "base", "order", "slope", "zeros", "ones", "up_to", "samples", "data"];

#[derive(clap::Args)]
#[command(
    next_help_heading = "Options for a model, which takes one of --command, --traces and --never",
    group = clap::ArgGroup::new("check").requires("file").conflicts_with_all(OF_NUMBERS),
    group = clap::ArgGroup::new("of_model").args(["start", "complete"]).multiple(true).requires("check")
)]
pub struct AuditModel {
    /// Run the model's conformance tests on this program, which speaks as for `learn model`
    #[arg(long, value_name = "CMD", group = "check")]
    pub command: Option<String>,
    /// Compare the model with these recorded runs
    #[arg(long, value_name = "FILE", group = "check")]
    pub traces: Option<PathBuf>,
    /// Find a shortest run that matches, as in 'logout (!login)* read/ok'
    #[arg(long, value_name = "PATTERN", group = "check", allow_hyphen_values = true)]
    pub never: Option<String>,
    /// The states that the program may have beyond the model's [default: 1]
    #[arg(long, value_name = "N", requires = "command", conflicts_with_all = ["traces", "never"])]
    pub extra_states: Option<usize>,
    /// How long to wait for each of its replies [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "command", conflicts_with_all = ["traces", "never"])]
    pub reply_timeout: Option<Duration>,
    /// Run this many copies of it at once; each finds its number, from 0, in $PELLUCID_JOB
    #[arg(long, value_name = "N", requires = "command", conflicts_with_all = ["traces", "never"])]
    pub jobs: Option<usize>,
    #[command(flatten)]
    pub dot: DotArgs,
}
