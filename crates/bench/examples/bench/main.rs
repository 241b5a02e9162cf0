//! Times the binary on scripts and commands, and the learners inside this process. Every answer is
//! checked, and a wrong one ends the run.

mod learners;
mod process;
mod scaling;
mod scripts;

use clap::Parser;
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
    /// The runs of which the median is taken
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() -> Outcome<()> {
    let args = Args::parse();
    let runner = process::Runner {
        binary: args.binary.canonicalize()?,
        folder: tempfile::tempdir()?,
        runs: args.runs,
    };
    scripts::run(&args, &runner)?;
    if args.scripts.is_none() {
        scripts::commands(&runner)?;
        learners::adders(args.runs)?;
        scaling::run(&runner)?;
    }
    Ok(())
}
