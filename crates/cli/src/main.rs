//! The `pellucid` binary: arguments, progress and output.

mod args;
mod commands;
mod console;
mod limits;
mod trace;

use clap::Parser;
use console::Console;
use std::process::ExitCode;
use std::sync::Arc;

/// Formulas are walked recursively. Their depth is limited, but well beyond a default stack.
const STACK_BYTES: usize = 128 << 20;

fn main() -> ExitCode {
    let args = args::Args::parse();
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    limits::prepare_allocator(&args.common);
    let console = Arc::new(Console::new(args.common.json));
    let threads = rayon::ThreadPoolBuilder::new()
        .num_threads(args.common.threads.map_or(0, usize::from))
        .stack_size(STACK_BYTES)
        .build();
    let outcome = match threads {
        Ok(threads) => threads.install(|| commands::run(args, &console)),
        Err(error) => Err(pellucid_logic::Error::bad_input(format!("cannot start the threads: {error}"))),
    };
    ExitCode::from(console.finish(outcome))
}
