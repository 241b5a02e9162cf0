//! The `pellucid` command. It parses its arguments, calls the library, and prints.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod allocator;
mod args;
mod commands;
mod console;
mod manual;

use console::Console;
use pellucid::Failure;
use std::ffi::OsString;
use std::sync::Arc;

/// Runs the command line `words`, whose first is the program's name, and gives the exit status.
///
/// It is meant as all that a process does: it may set the allocator and a handler of Ctrl-C, and end the process.
pub fn run(words: &[OsString]) -> u8 {
    let (args, matches) = match args::parse(words) {
        Ok(parsed) => parsed,
        Err(error) => return usage(error, words),
    };
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    allocator::prepare(args.common.max_memory);
    let console = Arc::new(Console::new(args.common.json));
    let outcome = args::kinds::refuse_stray_options(&matches).and_then(|()| commands::run(args, &console));
    console.finish(outcome)
}

/// Prints help, the version, or what is wrong with the command line.
fn usage(error: clap::Error, words: &[OsString]) -> u8 {
    if !error.use_stderr() || !words.iter().take_while(|word| *word != "--").any(|word| word == "--json") {
        error.exit();
    }
    let text = error.to_string();
    Console::new(true).finish(Err(Failure::bad_input(text.trim_start_matches("error: ").trim_end())))
}
