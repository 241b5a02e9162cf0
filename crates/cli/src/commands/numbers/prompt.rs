//! `prove`: a script, or commands from a terminal or a pipe.

use super::values::naming;
use crate::args::Prove;
use crate::console::Console;
use pellucid::{Failure, Pellucid, Prover, ProverOptions, Script};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;

pub fn prove(pellucid: &Pellucid, console: &Console, args: Prove) -> Result<(), Failure> {
    let mut options = ProverOptions::default();
    for text in &args.regular {
        options.regular.push(naming("--regular", text).map(|(name, file)| (name.into(), file.into()))?);
    }
    (options.given, options.out_dir) = (args.given.machines()?, args.out_dir);
    (options.explain, options.plain, options.keep_going) = (args.explain, args.plain, args.keep_going);
    options.ranks = console.is_json();
    console.spares_the_process.store(args.keep_going || args.explain, Relaxed);
    if args.explain && args.script.as_ref().is_some_and(|path| path != Path::new("-")) {
        stop_before_ending(pellucid);
    }
    if let (Some(path), Some(home)) = (&args.script, &args.emit_walnut) {
        let path = if path == Path::new("-") { Path::new("/dev/stdin") } else { path };
        return console.conclude(pellucid.prove_for_walnut(path, &options, home)?);
    }
    if let Some(path) = args.script.filter(|path| path != Path::new("-")) {
        return console.conclude(pellucid.prove(Script::File(path), &options)?);
    }
    // The editor installs a handler of its own, so it must come first for ours to replace it.
    let editor = io::stdin().is_terminal().then(DefaultEditor::new).transpose().map_err(unreadable)?;
    // Ctrl-C stops the running command. Without a handler it ends the program, which is the next best thing.
    let canceller = pellucid.canceller();
    let _ = ctrlc::set_handler(move || _ = canceller.cancel());
    let Some(editor) = editor else {
        let is_heard = || !console.is_closed() || options.out_dir.is_some();
        return console.conclude(pellucid.prove_stream(io::stdin(), &options, &is_heard)?);
    };
    terminal(pellucid.prover(&options)?, console, editor)
}

/// Makes the first Ctrl-C stop the running command, which can then be explained. A second ends the program.
fn stop_before_ending(pellucid: &Pellucid) {
    /// The status that a shell gives for Ctrl-C.
    const INTERRUPTED: i32 = 130;
    let (canceller, mut is_first) = (pellucid.canceller(), true);
    let _ = ctrlc::set_handler(move || {
        if !(std::mem::take(&mut is_first) && canceller.cancel()) {
            std::process::exit(INTERRUPTED);
        }
    });
}

fn unreadable(error: ReadlineError) -> Failure {
    Failure::bad_input(format!("cannot read the standard input: {error}"))
}

/// An error is reported, and the prompt returns. The limits apply to each entry by itself.
fn terminal(mut prover: Prover, console: &Console, mut editor: DefaultEditor) -> Result<(), Failure> {
    let history = std::env::home_dir().map(|home| home.join(".pellucid_history"));
    // History is a convenience, so a file that cannot be read or written is passed over.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    console.note("End each command with `;`. Ctrl-C stops a command; `quit;` or Ctrl-D leaves.");
    console.spares_the_process.store(true, Relaxed);
    let (mut entry, mut first_failure) = (String::new(), None);
    loop {
        console.hide_progress();
        match editor.readline(if entry.is_empty() { "pellucid> " } else { "        … " }) {
            Ok(line) => entry += &(line + "\n"),
            Err(ReadlineError::Interrupted) => entry.clear(),
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(unreadable(error)),
        }
        if !Script::is_complete(&entry) {
            continue;
        }
        let _ = editor.add_history_entry(entry.trim_end());
        let _ = history.as_ref().map(|path| editor.append_history(path));
        match prover.run(std::mem::take(&mut entry).as_str()) {
            Ok(answers) => {
                first_failure = first_failure.or(answers.failure);
                if answers.value.has_quit {
                    break;
                }
            }
            Err(failure) => console.note(format_args!("error: {failure}")),
        }
    }
    first_failure.map_or(Ok(()), Err)
}
