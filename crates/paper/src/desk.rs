//! Asking the decision procedure about one word in the Pell system.

use pellucid_automata::Machine;
use pellucid_logic::Error;
use pellucid_pipeline::{Catalog, Target};
use pellucid_prover::{Outcome, Report, Session, Source};
use std::sync::Arc;

/// A session in which `X` is a word and `C` is c_α.
pub(crate) struct Desk<'a>(Session<'a>);

impl<'a> Desk<'a> {
    pub fn new(catalog: &'a Catalog, word: &str) -> Result<Self, Error> {
        let mut session = Session::new(catalog);
        for (name, target) in [("X", word), ("C", "c-alpha")] {
            session.define(name, catalog.workshop().obtain(&Target::named(target)?)?.machine().clone());
        }
        Ok(Desk(session))
    }

    pub fn bind(&mut self, name: &str, machine: &Arc<Machine>) {
        self.0.define(name, machine.clone());
    }

    fn run(&mut self, command: &str) -> Result<Report, Error> {
        Ok(self.0.collect(&Source::new("reproduce", command))?.remove(0))
    }

    /// Defines `$name`.
    pub fn define(&mut self, name: &str, predicate: &str) -> Result<Report, Error> {
        self.run(&format!("def {name} \"?msd_pell {predicate}\";"))
    }

    pub fn holds(&mut self, sentence: &str) -> Result<bool, Error> {
        Ok(matches!(self.define("sentence", sentence)?.outcome, Outcome::Sentence { truth: true, .. }))
    }

    /// Whether the relation that `report` defined is the language of `pattern`.
    pub fn matches(&mut self, report: &Report, pattern: &str) -> Result<bool, Error> {
        let tracks = machine(report).tracks.len();
        let expected = self.run(&format!("reg pattern {}\"{pattern}\";", "msd_pell ".repeat(tracks)))?;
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
