//! A session's commands as a home in which Walnut repeats them.
//!
//! `logic` restates each predicate. Here the commands are put in order, `home` gathers the files that they name, and
//! `text` spells them as Walnut reads them.

mod home;
mod text;

use crate::command::{Command, Evaluation};
use crate::names::Names;
use crate::timeline::REPLAYING;
use crate::{Outcome, Report, Session, Solved, Source};
use home::Home;
use pellucid_automata::Machine;
use pellucid_logic::{Cause, Error, Reading, Restated, Restater, Span};
use pellucid_pipeline::files::Files;
use pellucid_pipeline::{Folder, WalnutProof};
use std::path::Path;

const HEADING: &str = "\
# A replay, written by Pellucid. Start Walnut in this home, and enter `load replay.txt;`.
# Each eval whose name starts with replay_ is a check, and must print TRUE.
# The other commands are those of the script, each after the answer that Pellucid gave.
# Walnut checks every guess. It does not check what a comment says is on trust, or taken as given.
";

pub(crate) struct Replay {
    restater: Restater,
    home: Home,
    script: String,
}

/// What must be known of a command before it runs, and so changes the names.
enum Plan {
    /// The command up to its predicate, and the predicate.
    Predicate(String, Restated),
    /// Walnut has the command. It may read a file that is no machine.
    Same(Option<(Folder, String)>),
    /// Walnut has no such command.
    Foreign,
}

impl Session<'_> {
    /// Keeps a replay of the commands from here on, for [`replay`](Self::replay).
    pub fn keep_replay(&mut self) {
        let restater = Restater::new(pellucid_ranges::engine());
        self.replay = Some(Box::new(Replay { restater, home: Home::default(), script: String::new() }));
    }

    /// Tells the replay of the machine that the session was given as `name`, and of its `proof` if it has one.
    pub fn replay_given(
        &mut self,
        name: &str,
        reading: &Reading,
        proof: Option<&WalnutProof>,
    ) -> Result<(), Error> {
        let Some(replay) = &mut self.replay else { return Ok(()) };
        let imported = replay.home.import(&[(name, reading.to_machine())], proof, &self.names)?;
        replay.push(&format!("\n# The script was given {name}.\n{imported}"));
        Ok(())
    }

    /// The files of a Walnut home under `root`, in which `load replay.txt;` repeats the commands that have succeeded.
    /// Its first lines name the `failures`.
    pub fn replay(&self, root: &Path, failures: &[Error]) -> Files {
        let Some(replay) = &self.replay else { return Files::new() };
        let failures =
            failures.iter().map(|error| format!("# INCOMPLETE, since a command failed: {}\n", why(error)));
        let script =
            [HEADING, &String::from_iter(failures), &replay.home.bases_script, &replay.script].concat();
        let mut files = replay.home.files(root);
        files.push((root.join(Folder::Commands).join("replay.txt"), script));
        files
    }

    /// Carries out `command`, and adds it to the replay if one is kept.
    pub(crate) fn execute_and_replay(
        &mut self,
        command: Command<'_>,
        span: Span,
        source: &Source,
    ) -> Result<Report, Error> {
        let Some(mut replay) = self.replay.take() else { return self.execute(command, source) };
        let written = text::on_one_line(&source.command(span));
        self.names.timeline.begin(REPLAYING);
        let plan = replay.plan(&command, &mut self.names);
        // The plan has looked up names that the command may not.
        self.names.begin_command();
        // The command itself has the better message for what is wrong with it.
        let report = self.execute(command, source).and_then(|report| {
            self.names.timeline.begin(REPLAYING);
            let directives = text::on_one_line(text::directives(&source.text[..span.start]));
            let plan = plan.map_err(|error| Error { span: None, ..error })?;
            replay.add(plan, (&directives, &written), &report, &self.names).map(|()| report)
        });
        if let Err(error) = &report {
            replay.script += &format!("\n# Not replayed, since it failed: {}\n#   {written}\n", why(error));
        }
        self.replay = Some(replay);
        report
    }
}

/// Where a limit struck depends on timing, so only its kind is told.
fn why(error: &Error) -> String {
    match error.cause {
        Cause::Limit(limit) => limit.to_string(),
        _ => error.message.lines().next().unwrap_or("").into(),
    }
}

impl Replay {
    fn plan(&mut self, command: &Command<'_>, names: &mut Names<'_>) -> Result<Plan, Error> {
        Ok(match command {
            Command::Evaluate(Evaluation { is_def, name, indices, predicate }) => {
                let keyword = if *is_def { "def" } else { "eval" };
                let head = [keyword].into_iter().chain(name.iter().chain(indices).map(|piece| piece.text));
                let budget = names.catalog.workshop().budget();
                let mut restated = self.restater.restate(predicate.text, names, budget)?;
                // Later predicates count on the lemmas, even if this one fails.
                restated.bases.iter().try_for_each(|base| self.home.add_base(base, names))?;
                restated.guesses.iter().for_each(|(name, guess)| self.home.add_machine(name, guess));
                self.push(&std::mem::take(&mut restated.lemmas));
                Plan::Predicate(Vec::from_iter(head).join(" "), restated)
            }
            Command::Exporting(_, command) => self.plan(command, names)?,
            Command::Promote { morphism, .. } | Command::Image { morphism, .. } => {
                Plan::Same(Some((Folder::Morphisms, morphism.text.into())))
            }
            Command::Transduce(command) => {
                Plan::Same(Some((Folder::Transducers, command.transducer.text.into())))
            }
            Command::Morphism { name, .. } => {
                self.home.note_defined(Folder::Morphisms, name.text);
                Plan::Same(None)
            }
            Command::Ostrowski { name, .. } => {
                self.home.note_base(name.text);
                Plan::Same(None)
            }
            Command::Define(_) | Command::Equal { .. } | Command::Semigroup { .. } => Plan::Foreign,
            _ => Plan::Same(None),
        })
    }

    fn push(&mut self, script: &str) {
        self.script += &text::with_callable_names(script);
    }

    /// Adds the command that was `written` after some `directives`, and gave `report`.
    fn add(
        &mut self,
        plan: Plan,
        (directives, written): (&str, &str),
        report: &Report,
        names: &Names<'_>,
    ) -> Result<(), Error> {
        check_name(&report.name)?;
        for name in names.used.borrow().clone() {
            check_name(&name)?;
            self.home.copy_machines(&name, names)?;
        }
        let machine = report.machine.as_deref();
        machine.map_or(Ok(()), |machine| self.home.add_bases_of(machine, names))?;
        let answer = text::answer(report);
        let (remarks, command) = match plan {
            Plan::Foreign => return self.add_foreign(written, report, names),
            Plan::Predicate(head, Restated { remarks, predicate, .. }) => {
                machine.inspect(|machine| self.restater.remember(machine));
                (remarks, predicate.map(|predicate| format!("{head} \"{predicate}\";")))
            }
            Plan::Same(file) => {
                file.map_or(Ok(()), |(folder, name)| self.home.copy(folder, &name, names).map(drop))?;
                (names.warnings.iter().map(|warning| format!("# Beware: {warning}.\n")).collect(), None)
            }
        };
        let command = match (command, directives) {
            (None, "") => text::in_walnut_spelling(written),
            (None, _) => {
                format!("{directives} {}::", text::in_walnut_spelling(written).trim_end_matches(';'))
            }
            (Some(command), "") => command,
            (Some(command), _) => {
                format!("# Left out, since the steps are others now: {directives}\n{command}")
            }
        };
        self.push(&format!("\n{remarks}{answer}{command}\n"));
        if let Some(machine) = machine.filter(|_| !report.is_unnamed()) {
            self.home.note_defined(Folder::holding(machine.kind), &report.name);
        }
        Ok(())
    }

    /// `define` becomes its machines and their proof. What rests on linear representations cannot be repeated.
    fn add_foreign(&mut self, written: &str, report: &Report, names: &Names<'_>) -> Result<(), Error> {
        let (machines, proof): (Vec<(&str, Machine)>, _) = match &report.outcome {
            Outcome::Solved(Solved { machines, proof, .. }) => (
                machines.iter().map(|(name, own)| (name.as_str(), own.to_machine())).collect(),
                proof.as_ref(),
            ),
            _ => (report.machine.iter().map(|own| (report.name.as_str(), (**own).clone())).collect(), None),
        };
        let imported = self.home.import(&machines, proof, names)?;
        let lead = match proof {
            Some(_) => "In place of this command come its machines and their proof",
            None => "NOT REPLAYED, since Walnut cannot work with linear representations",
        };
        self.push(&format!("\n# {lead}:\n#   {written}\n{}{imported}", text::answer(report)));
        Ok(())
    }
}

/// The names that a replay makes up must be its own.
fn check_name(name: &str) -> Result<(), Error> {
    if name.starts_with(Restater::PREFIX) {
        let message =
            format!("`{name}` starts with `{}`, which a replay keeps for its own names", Restater::PREFIX);
        return Err(Error::bad_input(message));
    }
    Ok(())
}
