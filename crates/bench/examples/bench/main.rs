//! Times the binary on scripts and commands, and the learners inside this process. Every answer is
//! checked, and a wrong one ends the run.

mod definitions;
mod evidence;
mod hidden;
mod large;
mod learners;
mod models;
mod morphisms;
mod process;
mod scaling;
mod scripts;

use clap::{Parser, ValueEnum};
use std::path::PathBuf;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// Pellucid's benchmarks.
#[derive(Parser)]
struct Args {
    /// The binary to time
    #[arg(long)]
    binary: PathBuf,
    /// Time the .txt scripts of this folder, and nothing else
    #[arg(long)]
    scripts: Option<PathBuf>,
    /// The Walnut home of those scripts
    #[arg(long)]
    library: Option<PathBuf>,
    /// A shell command that runs the script {} in another prover
    #[arg(long)]
    peer: Option<String>,
    /// The seconds after which the peer is stopped
    #[arg(long, default_value_t = 60)]
    peer_limit: u32,
    /// Learn the DOT files of this folder, beside the costs in its peers.tsv
    #[arg(long)]
    models: Option<PathBuf>,
    /// Time AALpy on those too, which takes minutes
    #[arg(long, requires = "models")]
    aalpy: bool,
    /// The program licofage, to time beside the adders of morphisms
    #[arg(long)]
    licofage: Option<PathBuf>,
    /// Run these parts only
    #[arg(long, value_delimiter = ',')]
    only: Vec<Part>,
    /// The sequences of each kind on which the grades of evidence are counted
    #[arg(long, default_value_t = 2000)]
    trials: u64,
    /// The runs of which the median is taken
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Scripts,
    Commands,
    Definitions,
    Adders,
    Morphisms,
    Models,
    Large,
    Hidden,
    Scaling,
    Evidence,
}

impl Args {
    fn wants(&self, part: Part) -> bool {
        if self.only.is_empty() {
            self.scripts.is_none() || part == Part::Scripts
        } else {
            self.only.contains(&part)
        }
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

fn main() -> Outcome<()> {
    let args = Args::parse();
    let runner = process::Runner {
        binary: args.binary.canonicalize()?,
        folder: tempfile::tempdir()?,
        runs: args.runs,
    };
    if args.wants(Part::Scripts) {
        scripts::run(&args, &runner)?;
    }
    if args.wants(Part::Commands) {
        scripts::commands(&runner)?;
    }
    if args.wants(Part::Definitions) {
        definitions::run(&runner)?;
    }
    if args.wants(Part::Adders) {
        learners::adders(args.runs)?;
    }
    if args.wants(Part::Morphisms) {
        morphisms::run(&runner, args.licofage.as_deref())?;
    }
    if args.wants(Part::Models) {
        args.models.iter().try_for_each(|folder| models::protocols(folder, args.runs, args.aalpy))?;
    }
    if args.wants(Part::Large) {
        large::run(args.runs)?;
    }
    if args.wants(Part::Hidden) {
        hidden::run(args.models.as_deref())?;
    }
    if args.wants(Part::Scaling) {
        scaling::run(&runner)?;
    }
    if args.wants(Part::Evidence) {
        evidence::run(args.trials)?;
    }
    Ok(())
}
