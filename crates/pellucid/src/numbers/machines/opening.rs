//! From a subject to its machine, and what the user is told of a file on the way.

use super::machine::learned_as;
use super::morphic_base::adder_title;
use super::{Linear, Machine, Subject};
use crate::Event;
use crate::numbers::context::Context;
use pellucid_automata::format::record::Record;
use pellucid_automata::{Automaton, Kind, Order};
use pellucid_core::Error;
use pellucid_core::files::{self, has_extension};
use pellucid_linear::format::json;
use pellucid_logic::Reading;
use pellucid_pipeline::values::{Role, Values};
use pellucid_pipeline::{Proved, Target};
use std::path::Path;

/// The bytes that reading a linear representation takes, for each byte of the file.
const READING_COST: usize = 8;

fn title_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

impl<'a> Context<'a> {
    /// The machine that `subject` brings, or else that of its target. A file is taken to hold a `kind`.
    pub fn machine(self, subject: &Subject, kind: Option<Kind>) -> Result<Machine, Error> {
        match (&subject.machine, &subject.file) {
            _ if subject.linear.is_some() => {
                Err(Error::bad_input("this is a linear representation, and an automaton is needed")
                    .within(subject))
            }
            (Some(machine), _) => Ok(machine.clone()),
            (None, Some(path)) => {
                let (reading, record) = self.catalog.open(path, kind)?;
                let is_relation =
                    record.provenance.as_ref().is_some_and(|made| learned_as(made) == "relation");
                Ok(Machine {
                    title: title_of(path),
                    reading,
                    role: is_relation.then_some(Role::Relation),
                    record,
                })
            }
            (None, None) => {
                if let Some(base) = self.morphic_base(subject)? {
                    let adder = Proved::Adder(self.morphic_adder(subject, &base)?);
                    return Ok(Machine::new(adder_title(&base), adder.reading(self.budget())?, None));
                }
                let target = self.target(subject)?;
                Ok(Machine::new(&target, self.workshop().obtain(&target)?.reading(self.budget())?, None))
            }
        }
    }

    /// The same, once the user has had the warnings of its file.
    pub fn machine_with_warnings(self, subject: &Subject, kind: Option<Kind>) -> Result<Machine, Error> {
        self.machine(subject, kind).inspect(|machine| self.warn_of(subject, &machine.reading))
    }

    pub(super) fn warn_of(self, subject: &Subject, reading: &Reading) {
        let warnings = reading.warnings().iter().filter(|_| subject.is_stored());
        warnings.for_each(|warning| self.job.tell(Event::Warning(&format!("{subject} {warning}"))));
    }

    /// A note, if the claim of a machine that is used leaves out some indices.
    pub fn note_extent(self, subject: &Subject, record: &Record) {
        let partial = record.claim.iter().filter(|claim| claim.is_partial());
        partial.for_each(|claim| self.job.note(&format!("{subject} is recorded as {claim}")));
    }

    /// The linear representation that `subject` brings, in memory or in its file.
    pub fn linear(self, subject: &Subject) -> Result<Option<Linear>, Error> {
        let Some(path) = subject.file.as_deref().filter(|path| has_extension(path, "json")) else {
            return Ok(subject.linear.clone());
        };
        self.job.charge_for(path)?;
        let text = files::read_text(path)?;
        if !json::is_representation(&text) {
            return Ok(None);
        }
        self.budget().charge(READING_COST * text.len())?;
        let linear = Linear::read(title_of(path), &text, &|name| self.catalog.base(name));
        linear.map(Some).map_err(|error| error.within(path.display()))
    }

    /// The machine of `subject`, as numbers. Its `base` is that of any track that names none.
    pub fn values(self, subject: &Subject, role: Option<Role>) -> Result<Values<'a>, Error> {
        let kind = role.map(|role| if role == Role::Word { Kind::Word } else { Kind::Relation });
        let Machine { mut reading, role: meant, record, .. } = self.machine_with_warnings(subject, kind)?;
        if !subject.is_stored() {
            return Values::new(reading, role, self.budget());
        }
        self.note_extent(subject, &record);
        if reading.bases().iter().all(Option::is_some) {
            subject.allow_none()?;
        } else {
            subject.allow_only(&["--base"])?;
            let name = subject.base.as_deref().ok_or_else(|| {
                Error::bad_input("a track names its digits but no base; give one with --base").within(subject)
            })?;
            let base = self.notation(name, subject.order)?.base().clone();
            let bases =
                reading.bases().iter().map(|own| own.clone().or_else(|| Some(base.clone()))).collect();
            reading = Reading::in_bases(&reading.to_machine(), bases, self.budget())?;
        }
        Values::new(reading, role.or(meant), self.budget()).map_err(|error| error.within(subject))
    }

    /// The machine that `subject` brings to be judged as `target`, if it brings one.
    pub fn candidate(self, subject: &Subject, target: &Target) -> Result<Option<(Order, Automaton)>, Error> {
        if subject.is_in_memory() {
            let reading = self.machine(subject, None)?.reading;
            let order = reading.to_machine().order().unwrap_or(Order::Msd);
            return Ok(Some((order, reading.as_written().clone())));
        }
        let Some(path) = &subject.file else { return Ok(None) };
        let candidate = self.catalog.candidate_for(target, path)?;
        self.warn_of(subject, &candidate.reading);
        Ok(Some((candidate.order, candidate.automaton)))
    }

    /// The verified machine of `target`: that of `subject`, of the store, or one learned on the spot.
    pub fn proved(self, subject: &Subject, target: &Target) -> Result<Proved, Error> {
        let Some((order, automaton)) = self.candidate(subject, target)? else {
            return self.workshop().obtain(target);
        };
        let proved = self.workshop().verify(&target.subject, order, &automaton);
        proved.map_err(|failure| Error::from(failure).within(subject))
    }
}
