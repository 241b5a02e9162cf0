//! The command line.

mod given;
pub mod kinds;
mod model;
mod own;
mod stored;
mod terms;
mod walnut;

pub use given::Given;
pub use model::{EquivalenceArg, Method, ModelArgs};
pub use own::OwnOracle;
pub use stored::{AuditModel, Compare, DotArgs, ReadingArgs, Run, Tests};
#[cfg(feature = "numbers")]
pub use terms::RoleArg;
pub use terms::{AuditData, Terms};
pub use walnut::Walnut;

use clap::error::ErrorKind;
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum, value_parser};
use pellucid::ModelKind;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

const AFTER_HELP: &str = "Examples:
  pellucid learn --define 'G(0)=0; G(n)=n-G(G(n-1))' --out g.json
  pellucid reproduce       the paper on x5, from nothing
  pellucid exponent x9     a critical exponent, found and proved

Exit status: 0 done, 1 refuted, 2 bad input, 3 undecided.";

/// The arguments that say which machine is meant, without a file of it.
const DEFINED_BY: [&str; 3] = ["name", "define", "define_file"];
const NOT_WITH_DEFINITION: [&str; 4] = ["name", "slope", "zeros", "ones"];

/// Learn an automaton from arithmetic, prove it by induction, and decide with it.
#[derive(Parser)]
#[command(name = "pellucid", version, after_help = AFTER_HELP)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

/// The arguments, and how they were given. Help that is asked of a kind of `learn` is that kind's own.
pub fn parse(words: &[OsString]) -> Result<(Args, ArgMatches), clap::Error> {
    let matches = Args::command().try_get_matches_from(words).or_else(|error| {
        let others = words.iter().filter(|word| *word != "-h" && *word != "--help");
        let asked =
            (error.kind() == ErrorKind::DisplayHelp).then(|| Args::command().try_get_matches_from(others));
        let kind = asked.and_then(|matches| kinds::Kind::of(&matches.ok()?)).ok_or(error)?;
        Args::command().mut_subcommand("learn", |learn| kind.narrowed(learn)).try_get_matches_from(words)
    })?;
    Ok((Args::from_arg_matches(&matches)?, matches))
}

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Common {
    /// A Walnut home to read bases, words and automata from
    #[arg(long, global = true, value_name = "DIR")]
    pub library: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// The seed of random tests
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The number of threads [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Stop with exit status 3 after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Stop with exit status 3 past this much memory, such as 500M or 4G [default: 80% of the machine's or container's]
    #[arg(long, global = true, value_name = "SIZE", value_parser = bytes)]
    pub max_memory: Option<u64>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Learn a machine, prove it, and write it
    #[command(after_help = kinds::overview())]
    Learn(Box<Learn>),
    /// Rewrite ./learned, byte for byte the same
    #[command(after_help = "Example:\n  pellucid regenerate --check")]
    Regenerate {
        /// Write nothing, and exit 1 if a file is missing, stale or edited
        #[arg(long)]
        check: bool,
    },
    /// Prove a machine right on all inputs, by induction
    #[command(after_help = "Example:\n  pellucid verify adder --base msd_fib --file msd_fib_addition.txt")]
    Verify {
        #[command(flatten)]
        target: TargetArgs,
        /// Judge this file, on valid inputs
        #[arg(long)]
        file: Option<PathBuf>,
        /// Write a Walnut home with the machines and a script of the obligations
        #[arg(long, value_name = "DIR")]
        emit_walnut: Option<PathBuf>,
    },
    /// Compare a machine with its oracle, or with new terms; or a model with a program, traces or a pattern
    #[command(
        after_help = "Examples:\n  pellucid audit x5 --file X5.txt --up-to 100000\n  pellucid audit --file g.json --data b005206.txt\n  pellucid audit --file door.dot --never 'key/locks push/opens'"
    )]
    Audit {
        #[command(flatten)]
        target: TargetArgs,
        /// Judge this file, on valid inputs
        #[arg(long)]
        file: Option<PathBuf>,
        /// Compare all inputs up to N [default: 200 for an adder, 20000 for a word]
        #[arg(long, value_name = "N")]
        up_to: Option<u64>,
        /// Then compare N samples of 100 to 400 digits, and as many shorter ones
        #[arg(long, value_name = "N", default_value_t = 300)]
        samples: u32,
        #[command(flatten)]
        terms: AuditData,
        #[command(flatten)]
        model: Box<AuditModel>,
    },
    /// Find a shortest word on which two machines differ
    #[command(
        after_help = "Examples:\n  pellucid compare openssl.dot nss.dot\n  pellucid compare g.json G.txt"
    )]
    Compare(Compare),
    /// Print a model's outputs on a word, one on a line
    #[command(after_help = "Example:\n  pellucid run --file door.dot key push")]
    Run(Run),
    /// Print a complete conformance suite for a model, as traces
    #[command(after_help = "Example:\n  pellucid tests --file door.dot --extra-states 2 > suite.txt")]
    Tests(Tests),
    /// Print a machine's values as a b-file
    #[command(
        after_help = "Examples:\n  pellucid terms x5 --count 20\n  pellucid terms --file g.json --from 1000000"
    )]
    Terms(Terms),
    /// Find and prove the exact critical exponent of a word
    #[command(after_help = "Examples:\n  pellucid exponent x5\n  pellucid exponent --file TR.txt")]
    Exponent {
        #[command(flatten)]
        target: TargetArgs,
        /// A word automaton with one track; with a TARGET, it is verified against that
        #[arg(long, required_unless_present_any = DEFINED_BY)]
        file: Option<PathBuf>,
        /// Compare a balanced word's own factors, not those of the Sturmian word below it
        #[arg(long)]
        direct: bool,
    },
    /// Run a Walnut script, or prompt for commands
    #[command(after_help = "Examples:
  pellucid prove script.txt --word X=x5 --word C=c-alpha
  pellucid prove script.txt --function G=g.json
  echo 'eval half \"An Ek n=2*k\";' | pellucid prove")]
    Prove(Prove),
    /// Stand in for Walnut's program: its prompt, its output and its folders
    #[command(after_help = "Examples:
  pellucid walnut --home ~/Walnut
  pellucid walnut --home work script.txt < /dev/null")]
    Walnut(Walnut),
    /// Find the longest balanced words below an exponent
    #[command(after_help = "Example:\n  pellucid search --letters 5 --below 3/2")]
    Search {
        /// The size of the alphabet, up to 36
        #[arg(long, value_name = "K")]
        letters: usize,
        /// Every exponent must be below this
        #[arg(long, value_name = "P/Q", value_parser = fraction)]
        below: (u64, u64),
        /// Stop with exit status 3 at a word this long
        #[arg(long, value_name = "N", default_value_t = 10_000)]
        max_length: usize,
    },
    /// Find and prove the least critical exponent of a balanced word on D letters
    #[command(
        after_help = "Examples:\n  pellucid threshold --letters 7\n  pellucid threshold --letters 10 --report ten.html"
    )]
    Threshold {
        /// The size of the alphabet, from 2 to 36
        #[arg(long, value_name = "D")]
        letters: usize,
        /// Write a self-contained HTML page
        #[arg(long, value_name = "FILE")]
        report: Option<PathBuf>,
    },
    /// Print a machine as a table, or draw it
    #[command(
        after_help = "Examples:\n  pellucid show x3\n  pellucid show x5 --out x5.svg\n  pellucid show --file tcp.dot --out tcp.svg"
    )]
    Show {
        #[command(flatten)]
        target: TargetArgs,
        /// Show this file
        #[arg(long, required_unless_present_any = DEFINED_BY, conflicts_with_all = DEFINED_BY)]
        file: Option<PathBuf>,
        /// What a Walnut or DOT file holds, where it could be either
        #[arg(long, requires = "file")]
        kind: Option<KindArg>,
        #[command(flatten)]
        dot: DotArgs,
        /// Write a .svg, .tex, .dot, .txt or .json file
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Reproduce Baranwal and Shallit's paper from nothing
    #[command(after_help = "Example:\n  pellucid reproduce --extended --report report.html")]
    Reproduce {
        /// Add the critical exponents of x4 and of x6 to x10, and the least ones on 6 to 10 letters
        #[arg(long)]
        extended: bool,
        /// Write a self-contained HTML page
        #[arg(long, value_name = "FILE")]
        report: Option<PathBuf>,
    },
    /// Print a shell's completions
    #[command(
        after_help = "Example:\n  pellucid completions bash > ~/.local/share/bash-completion/completions/pellucid"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write a man page for each command
    #[command(after_help = "Example:\n  pellucid man ~/.local/share/man/man1")]
    Man {
        /// The folder for the pages
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
}

#[derive(Parser)]
#[command(no_binary_name = true)]
pub struct TargetArgs {
    /// adder, c-alpha, x3 … x10, sturmian or balanced; for `learn`, also sequence, function, relation, regular or model
    #[arg(value_name = "TARGET")]
    pub name: Option<String>,
    /// A morphism or equations, in place of a TARGET, as in 'G(0)=0; G(n)=n-G(G(n-1))' or '0->01, 1->0'
    #[arg(long, value_name = "TEXT", conflicts_with_all = NOT_WITH_DEFINITION)]
    pub define: Option<String>,
    /// The same from a file
    #[arg(long, value_name = "FILE", conflicts_with = "define", conflicts_with_all = NOT_WITH_DEFINITION)]
    pub define_file: Option<PathBuf>,
    /// A Walnut name such as lsd_fib, ost:SLOPE, rec:COEFFICIENTS:FIRST_WEIGHTS, or dt:MORPHISM [default: msd_pell for an adder; for a definition or your own terms, the one that fits]
    #[arg(long, value_name = "B")]
    pub base: Option<String>,
    /// The digit order, where the base's name has none
    #[arg(long)]
    pub order: Option<OrderArg>,
    /// The slope of a Sturmian or balanced word, as in [0;1,3,1,(2)]
    #[arg(long, value_name = "S")]
    pub slope: Option<String>,
    /// The constant-gap word that replaces the zeros
    #[arg(long, value_name = "Y")]
    pub zeros: Option<String>,
    /// The constant-gap word that replaces the ones
    #[arg(long, value_name = "Y")]
    pub ones: Option<String>,
}

#[derive(clap::Args)]
pub struct Learn {
    #[command(flatten)]
    pub target: TargetArgs,
    /// lstar, angluin, ttt, eager-ttt or lsharp; for --traces, rpni or edsm [default: lstar for the paper's
    /// machines, lsharp for a model]
    #[arg(long, value_name = "A")]
    pub algorithm: Option<Method>,
    /// Give up with exit status 3 past this many states, or this rank
    #[arg(long, value_name = "N")]
    pub max_states: Option<usize>,
    /// Print each round
    #[arg(long)]
    pub trace: bool,
    /// Write this file, not JSON and Walnut text (DOT for a model) under ./learned
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub own: OwnOracle,
    #[command(flatten)]
    pub model: ModelArgs,
}

#[derive(clap::Args)]
pub struct Prove {
    /// The script; without one, commands are read from the terminal or a pipe
    pub script: Option<PathBuf>,
    #[command(flatten)]
    pub given: Given,
    /// Give a name to a linear representation's file, for `equal` and `semigroup`
    #[arg(long, value_name = "NAME=FILE")]
    pub regular: Vec<String>,
    /// Write each result as NAME.txt, and the matrices of a count, as Walnut does
    #[arg(long, value_name = "DIR")]
    pub out_dir: Option<PathBuf>,
    /// Write a Walnut home, in which `load replay.txt;` repeats the proof
    #[arg(long, value_name = "DIR", requires = "script")]
    pub emit_walnut: Option<PathBuf>,
    /// Show the route, states and time of each subformula
    #[arg(long)]
    pub explain: bool,
    /// Use no fast route: compile each connective and quantifier as written
    #[arg(long)]
    pub plain: bool,
    /// Report each error, run the other commands, and exit with the status of the first failure
    #[arg(long)]
    pub keep_going: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum OrderArg {
    Msd,
    Lsd,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum KindArg {
    Word,
    Relation,
    Dfa,
    Moore,
    Mealy,
}

impl KindArg {
    pub fn of_model(self) -> Option<ModelKind> {
        match self {
            KindArg::Word | KindArg::Relation => None,
            KindArg::Dfa => Some(ModelKind::Dfa),
            KindArg::Moore => Some(ModelKind::Moore),
            KindArg::Mealy => Some(ModelKind::Mealy),
        }
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or_else(|| "expected a positive number of seconds".into())
}

fn bytes(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|prefix| ["", "B", "IB"].iter().any(|suffix| unit == format!("{prefix}{suffix}")));
    let size = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| (number * 1024f64.powi(power as i32)) as u64);
    size.filter(|&size| size > 0).ok_or_else(|| "expected a size such as 500M or 4G".into())
}

fn fraction(text: &str) -> Result<(u64, u64), String> {
    let parts = || match (text.split_once('/'), text.split_once('.')) {
        (Some((numerator, denominator)), _) => {
            Some((numerator.trim().parse().ok()?, denominator.trim().parse().ok()?))
        }
        (_, Some((whole, places))) => {
            Some((format!("{whole}{places}").parse().ok()?, 10u64.checked_pow(places.len() as u32)?))
        }
        _ => Some((text.parse().ok()?, 1)),
    };
    parts().ok_or_else(|| "expected a fraction such as 3/2".into())
}
