//! Asking the decision procedure about one word in the Pell system.

use pellucid_automata::Machine;
use pellucid_logic::Error;
use pellucid_pipeline::{Catalog, Target};
use pellucid_prover::{Outcome, Report, Session, Source};
use std::sync::Arc;

/// A session in which `X` is a word and `C` is c_α.
pub(crate) struct Desk<'a> {
    session: Session<'a>,
    /// Each command so far, with the name that it defines.
    log: Vec<(String, String)>,
    /// How many of them [`Desk::decided`] has given out.
    reported: usize,
}

impl<'a> Desk<'a> {
    pub fn new(catalog: &'a Catalog, word: &str) -> Result<Self, Error> {
        let mut session = Session::new(catalog);
        for (name, target) in [("X", word), ("C", "c-alpha")] {
            session.define(name, catalog.workshop().obtain(&Target::named(target)?)?.machine().clone());
        }
        Ok(Desk { session, log: Vec::new(), reported: 0 })
    }

    pub fn bind(&mut self, name: &str, machine: &Arc<Machine>) {
        self.session.define(name, machine.clone());
    }

    fn run(&mut self, name: &str, command: &str) -> Result<Report, Error> {
        self.log.push((name.into(), command.into()));
        Ok(self.session.collect(&Source::new("reproduce", command))?.remove(0))
    }

    /// The commands since the last call, after the earlier definitions that they need.
    pub fn decided(&mut self) -> Vec<String> {
        let mut commands: Vec<String> = Vec::new();
        for (index, (name, command)) in self.log.iter().enumerate().rev() {
            let call = format!("${name}(");
            if index >= self.reported || commands.iter().any(|later| later.contains(&call)) {
                commands.push(command.clone());
            }
        }
        self.reported = self.log.len();
        commands.reverse();
        commands
    }

    /// Defines `$name`.
    pub fn define(&mut self, name: &str, predicate: &str) -> Result<Report, Error> {
        self.run(name, &format!("def {name} \"?msd_pell {predicate}\";"))
    }

    pub fn holds(&mut self, sentence: &str) -> Result<bool, Error> {
        let report = self.run("claim", &format!("eval claim \"?msd_pell {sentence}\";"))?;
        Ok(matches!(report.outcome, Outcome::Sentence { truth: true, .. }))
    }

    /// Whether the relation that `report` defined is the language of `pattern`.
    pub fn matches(&mut self, report: &Report, pattern: &str) -> Result<bool, Error> {
        let tracks = machine(report).tracks.len();
        let expected =
            self.run("pattern", &format!("reg pattern {}\"{pattern}\";", "msd_pell ".repeat(tracks)))?;
        self.log.push((String::new(), "# The last two must have the same minimal automaton.".into()));
        Ok(machine(&expected).automaton == machine(report).automaton)
    }
}

pub(crate) fn machine(report: &Report) -> &Arc<Machine> {
    report.machine.as_ref().expect("`def` and `reg` always make a machine")
}

/// The first tuples of a relation, and whether there are infinitely many.
pub(crate) fn listed(report: &Report, count: usize) -> (String, bool) {
    let Outcome::Relation { listing, .. } = &report.outcome else {
        return (String::new(), false);
    };
    let more = if listing.count.is_none_or(|all| all > count as u128) { " …" } else { "" };
    (listing.decimal().into_iter().take(count).collect::<Vec<_>>().join(" ") + more, listing.count.is_none())
}

pub(crate) fn verdict(truth: bool) -> &'static str {
    if truth { "TRUE" } else { "FALSE" }
}
