//! `walnut`: Walnut's dialogue, for people and for the programs that drive it.

use super::lines::Lines;
use super::prover::OwnedSession;
use super::walnut_lines;
use crate::numbers::definitions::script::definer;
use crate::running::Job;
use crate::{Event, Failure, Pellucid};
use pellucid_core::Error;
use pellucid_pipeline::{Folder, Settings};
use pellucid_prover::{self as prover, Flow, Home, Session, Source, ends_entry};
use std::io::Read;
use std::path::{Path, PathBuf};

const PROMPT: &str = "\n[Walnut]$ ";

type Print<'a> = &'a (dyn Fn(&str) + Sync);

/// The options of [`walnut`](Pellucid::walnut).
///
/// ```
/// let mut options = pellucid::WalnutOptions::default();
/// options.script = Some("missing.txt".into());
/// # let home = tempfile::tempdir()?;
/// assert!(pellucid::Pellucid::new().walnut(home.path(), &options, std::io::empty(), &|_| ()).is_err());
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WalnutOptions {
    /// A script to run before the prompt: a file of the home's `Command Files`, or a path.
    pub script: Option<PathBuf>,
    /// A folder under the home that takes the results, and whose libraries are read first.
    pub session_dir: Option<PathBuf>,
}

impl Pellucid {
    /// Stands in for Walnut's program: reads commands from `input`, gives `print` what Walnut would print, and keeps
    /// the results in `home`, which is made if need be. The limits apply to each command by itself.
    ///
    /// ```
    /// # let home = tempfile::tempdir()?;
    /// let input = r#"def even "Ek n=2*k";"#.as_bytes();
    /// pellucid::Pellucid::new().walnut(home.path(), &Default::default(), input, &|text| print!("{text}"))?;
    /// assert!(home.path().join("Automata Library/even.txt").exists());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn walnut(
        &self,
        home: &Path,
        options: &WalnutOptions,
        input: impl Read,
        print: Print<'_>,
    ) -> Result<(), Failure> {
        if self.library.is_some() {
            return Err(Failure::bad_input(
                "`walnut` reads the home that it writes to; give --home, not --library",
            ));
        }
        let unmade = |error| Error::bad_input(format!("cannot make the home {}: {error}", home.display()));
        std::fs::create_dir_all(home).map_err(unmade)?;
        let script = options.script.as_deref().map(|name| read_script(home, name)).transpose()?;
        let job = &Job::start(self);
        let catalog =
            job.catalog(Settings { store: None, ..job.workshop_settings(false) }, Some(home.into()))?;
        let home = Home::open(home, options.session_dir.as_deref())?;
        let mut session = OwnedSession::new(catalog, |catalog| {
            Session::new(catalog).with_definer(definer()).deferring_ranks().keeping_in(home)
        });
        let mut run = |source: &Source| {
            let listener = |session: &Session<'_>, event: prover::Event<'_>| hear(job, session, event, print);
            let run = |session: &mut Session<'_>| session.run_past_errors(source, &mut { listener });
            let flow = job.install(|| Ok(session.with_dependent_mut(|_, session| run(session))));
            job.watchdog.set_running(false);
            // What was said has been printed, and a dialogue may be long.
            job.outcome(());
            flow
        };
        if script.map(|script| run(&script)).transpose()? == Some(Flow::Quit) {
            return Ok(());
        }
        job.watchdog.set_running(false);
        print("Welcome to Walnut's commands, as Pellucid runs them.\n");
        // Every line is prompted for, also within a command: a driver waits for that before it sends the next.
        print(PROMPT);
        let mut lines = Lines::new(input)?;
        loop {
            let line = lines.read()?;
            if let Some(comment) =
                line.as_deref().map(str::trim).filter(|line| !lines.is_wide && line.starts_with('#'))
            {
                print(&format!("{comment}\n"));
            }
            if (line.is_none() || ends_entry(&lines.entry))
                && (run(&lines.take())? == Flow::Quit || line.is_none())
            {
                return Ok(());
            }
            print(PROMPT);
        }
    }
}

fn read_script(home: &Path, name: &Path) -> Result<Source, Error> {
    let in_home = home.join(Folder::Commands).join(name);
    Source::read(if in_home.is_file() { &in_home } else { name })
}

fn hear(job: &Job, session: &Session<'_>, event: prover::Event<'_>, print: Print<'_>) -> Flow {
    match event {
        prover::Event::Read(lines) => print(&format!("{}\n", lines.trim())),
        prover::Event::Starting => job.watchdog.set_running(true),
        prover::Event::Done { report, detail, time, files, .. } => {
            let unlogged = session.write_results(|| walnut_lines::logs(report, detail, time)).err();
            let warnings = report.warnings.iter().chain(unlogged.iter().map(|error| &error.message));
            warnings.for_each(|warning| job.tell(Event::Warning(warning)));
            print(&String::from_iter(
                walnut_lines::lines(report, detail, time, files).into_iter().map(|line| line + "\n"),
            ));
        }
        // Walnut's errors are on standard output, and drivers know one by the " at " before its place.
        prover::Event::Failed(error) => {
            print(&format!("{} at {error}\n", Failure::from(error.clone()).label()))
        }
        _ => {}
    }
    Flow::Continue
}
