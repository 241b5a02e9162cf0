//! Running commands, one after another.

use crate::command::{Command, Commands};
use crate::session::Destination;
use crate::timeline::LIBRARY;
use crate::{Report, Session, Source};
use pellucid_logic::{Error, Span};
use pellucid_pipeline::Folder;
use std::path::{Path, PathBuf};

/// How deeply scripts may load one another.
const MAX_LOADS: usize = 64;

/// How a script ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// At its end.
    Continue,
    /// With `quit`.
    Quit,
}

type Sink<'s> = &'s mut dyn FnMut(Report) -> Result<(), Error>;

impl Session<'_> {
    /// Runs a script, handing each report to `sink` as soon as it is ready.
    pub fn run(&mut self, source: &Source, sink: Sink<'_>) -> Result<Flow, Error> {
        let depth = self.loading.len();
        self.loading.extend(source.path.as_deref().map(identity));
        let flow = self.run_commands(source, sink).map_err(|error| source.place(error));
        self.loading.truncate(depth);
        flow
    }

    /// Runs a script and gives all its reports.
    pub fn collect(&mut self, source: &Source) -> Result<Vec<Report>, Error> {
        let mut reports = Vec::new();
        self.run(source, &mut |report| {
            reports.push(report);
            Ok(())
        })?;
        Ok(reports)
    }

    fn run_commands(&mut self, source: &Source, sink: Sink<'_>) -> Result<Flow, Error> {
        let mut commands = Commands::new(&source.text);
        while let Some((command, span)) = commands.next()? {
            self.budget().spend(1).map_err(|limit| Error::from(limit).at(span))?;
            match command {
                Command::Quit => return self.quit(commands, source),
                Command::Load(file) => {
                    let loaded = self.find_script(file.text, source).map_err(|error| error.at(file.span))?;
                    if self.run(&loaded, sink)? == Flow::Quit {
                        return self.quit(commands, source);
                    }
                }
                _ => sink(self.run_command(command, span, source)?)?,
            }
        }
        Ok(Flow::Continue)
    }

    /// Runs any command but `load` and `quit`.
    pub(crate) fn run_command(
        &mut self,
        command: Command<'_>,
        span: Span,
        source: &Source,
    ) -> Result<Report, Error> {
        self.explanation.take();
        if self.explains {
            self.names.timeline.start(LIBRARY);
        }
        self.names.begin_command();
        if let Destination::Home(home) = &mut self.destination {
            home.begin(source.command(span), &mut self.names);
        }
        let outcome = self.execute_and_replay(command, span, source);
        let explanation = self.end_explanation(outcome.as_ref().err().map(|error| error.cause));
        let mut report = outcome.map_err(|error| error.at(span))?;
        let doubts = self.names.doubts.take();
        report.warnings.extend(self.names.warnings.union(&doubts).map(|warning| source.point(span, warning)));
        let uses = self.names.used.take().into_iter().collect();
        Ok(Report { uses, explanation, command: source.command(span), ..report })
    }

    /// Looks beside the loading script, then in the home's `Command Files`, then where we stand.
    pub(crate) fn find_script(&self, name: &str, from: &Source) -> Result<Source, Error> {
        let beside = from.path.as_deref().and_then(Path::parent).map(|folder| folder.join(name));
        let places = beside
            .into_iter()
            .chain(self.names.catalog.home().map(|home| home.join(Folder::Commands).join(name)))
            .chain([name.into()]);
        let path = places
            .into_iter()
            .find(|path| path.is_file())
            .ok_or_else(|| Error::bad_input(format!("there is no script `{name}` to load")))?;
        if self.loading.contains(&identity(&path)) {
            return Err(Error::bad_input(format!("the script {} loads itself", path.display())));
        }
        if self.loading.len() >= MAX_LOADS {
            return Err(Error::bad_input(format!("scripts load one another more than {MAX_LOADS} deep")));
        }
        Source::read(&path)
    }

    /// Ends a script that has `rest` still to run. Each script that loaded it ends this way too.
    fn quit(&self, mut rest: Commands<'_>, source: &Source) -> Result<Flow, Error> {
        while self.names.is_strict
            && let Some((command, span)) = rest.next()?
        {
            if !matches!(command, Command::Quit) {
                let skipped = source.command(span);
                let head = skipped.split(['"', ';', '\n']).next().unwrap_or("").trim();
                let message = format!(
                    "`{head}` is skipped by an earlier `quit` or `exit`; a check must run to its end"
                );
                return Err(Error::bad_input(message).at(span));
            }
        }
        Ok(Flow::Quit)
    }
}

/// One name for a file, however it is reached.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}
