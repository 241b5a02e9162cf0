//! One module for each command.

mod check;
mod exponent;
mod learn;
mod prompt;
mod prove;
mod reproduce;
mod search;
mod show;
mod target;

use crate::args::{Args, Command};
use crate::console::Console;
use crate::limits::Watchdog;
use crate::trace::Tracer;
use clap::CommandFactory;
use pellucid_logic::Error;
use pellucid_pipeline::files::{self, Files};
use pellucid_pipeline::{Catalog, Settings, Store, Watcher, Workshop};
use std::io::IsTerminal;
use std::sync::Arc;

/// What every command works with.
pub struct Context<'a> {
    console: &'a Console,
    catalog: Catalog,
    store: Store,
    watchdog: Watchdog,
}

impl Context<'_> {
    fn workshop(&self) -> &Workshop {
        self.catalog.workshop()
    }

    fn write(&self, written: &Files) -> Result<(), Error> {
        files::write(written)?;
        for (path, _) in written {
            self.console.line(format_args!("wrote {}", path.display()));
            self.console.append("files", path.display().to_string().into());
        }
        Ok(())
    }
}

pub fn run(Args { command, common }: Args, console: &Arc<Console>) -> Result<(), Error> {
    let (watchdog, store) = (Watchdog::start(&common, console.clone()), Store("learned".into()));
    let mut settings = Settings {
        seed: common.seed,
        store: Some(store.clone()),
        budget: watchdog.budget.clone(),
        ..Settings::default()
    };
    let mut trace = false;
    if let Command::Learn(learn) = &command {
        (settings.algorithm, settings.max_states, settings.store, trace) =
            (learn.algorithm, learn.max_states, None, learn.trace);
    }
    if trace || std::io::stderr().is_terminal() {
        settings.watcher = Some(Arc::new(Tracer { console: console.clone(), trace }) as Arc<dyn Watcher>);
    }
    let context = &Context {
        console,
        catalog: Catalog::new(Workshop::new(settings), common.library)?,
        store,
        watchdog,
    };
    match command {
        Command::Learn(args) => learn::run(context, &args),
        Command::Regenerate { check } => learn::regenerate(context, check),
        Command::Verify { target, file, emit_walnut } => {
            check::verify(context, &target, file.as_deref(), emit_walnut.as_deref())
        }
        Command::Audit { target, file, up_to, samples } => {
            check::audit(context, &target, file.as_deref(), up_to, samples)
        }
        Command::Exponent { target, file, direct } => {
            exponent::run(context, &target, file.as_deref(), direct)
        }
        Command::Prove(args) => prove::run(context, &args),
        Command::Search { letters, below, max_length } => search::run(context, letters, below, max_length),
        Command::Show { target, file, kind, out } => {
            show::run(context, &target, file.as_deref(), kind.map(Into::into), out.as_deref())
        }
        Command::Reproduce { extended, report } => reproduce::run(context, extended, report.as_deref()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Args::command(), "pellucid", &mut script);
            console.line(String::from_utf8_lossy(&script));
            console.record(serde_json::json!({ "completions": String::from_utf8_lossy(&script) }));
            Ok(())
        }
    }
}
