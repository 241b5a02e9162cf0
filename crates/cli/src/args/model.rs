//! The options of `learn model`.

use clap::ValueEnum;
use clap::builder::RangedU64ValueParser;
use pellucid::{Algorithm, Merging, ModelKind};
use std::path::PathBuf;
use std::str::FromStr;

#[derive(clap::Args)]
#[command(
    next_help_heading = "Options of `model`, which takes one of --dot, --regex, --command and --traces"
)]
pub struct ModelArgs {
    /// A DOT file of the machine to learn
    #[arg(long, value_name = "FILE")]
    pub dot: Option<PathBuf>,
    #[command(flatten)]
    pub reading: super::DotArgs,
    /// A regular expression that words must match from end to end
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    pub regex: Option<String>,
    /// Recorded runs: lines like `a/x b/y`, `a b -> y` or `+ a b`, Abbadingo's format, or JSON
    #[arg(long, value_name = "FILE")]
    pub traces: Option<PathBuf>,
    /// The alphabet, set apart by spaces, with a shell's quotes inside; --command needs it
    #[arg(long, value_name = "\"A B …\"", allow_hyphen_values = true)]
    pub inputs: Option<String>,
    /// dfa, moore or mealy [default: mealy for a program, and otherwise what the input shows]
    #[arg(long, value_name = "KIND")]
    pub kind: Option<ModelKind>,
    /// How a hypothesis is judged [default: focused for a program, and otherwise exact]
    #[arg(long, value_name = "ORACLE")]
    pub equivalence: Option<EquivalenceArg>,
    /// Random tests of each hypothesis [default for a program: 60 for each transition, and 2000 at least; 40 and 1000 unless focused]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    pub tests: Option<usize>,
    /// The states that wp allows the system beyond the hypothesis's [default for a program: 2]
    #[arg(long, value_name = "N")]
    pub extra_states: Option<usize>,
    /// Test each hypothesis first on the words of this file, one on a line, and around their prefixes
    #[arg(long = "try", id = "try", value_name = "FILE")]
    pub try_file: Option<PathBuf>,
    /// Stop with exit status 3 and the best guess after this many runs of the system, tests included
    #[arg(long, value_name = "N")]
    pub max_queries: Option<u64>,
    /// Run this many copies of the program at once; each finds its number, from 0, in $PELLUCID_JOB
    #[arg(long, value_name = "N")]
    pub jobs: Option<usize>,
    /// Keep the system's answers in this file, and never ask for one that is there
    #[arg(long, value_name = "FILE")]
    pub cache: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum EquivalenceArg {
    Exact,
    Wp,
    RandomWp,
    RandomWalk,
    Focused,
}

/// A value of `--algorithm`.
#[derive(Clone, Copy)]
pub enum Method {
    Active(Algorithm),
    Passive(Merging),
}

impl Method {
    pub fn active(self) -> Option<Algorithm> {
        if let Method::Active(algorithm) = self { Some(algorithm) } else { None }
    }

    pub fn passive(self) -> Option<Merging> {
        if let Method::Passive(merging) = self { Some(merging) } else { None }
    }
}

impl FromStr for Method {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "rpni" => Ok(Method::Passive(Merging::Rpni)),
            "edsm" => Ok(Method::Passive(Merging::Edsm)),
            _ => text
                .parse()
                .map(Method::Active)
                .map_err(|known| format!("{known}; for traces, rpni and edsm")),
        }
    }
}
