//! Machines and counts that a caller gives to a session by name, or takes from it.

use crate::{Session, Source};
use pellucid_automata::Kind;
use pellucid_automata::format::record::Claim;
use pellucid_linear::Count;
use pellucid_logic::{Error, Library, Reading};

impl Session<'_> {
    /// Names a machine as `define` does: it replaces what an earlier one gave that name, and a predicate with
    /// no `?` takes its base.
    pub fn assign(&mut self, name: &str, reading: Reading) {
        let kind = reading.kind();
        self.names.withdraw(name);
        self.define_reading(name, reading);
        self.names.from_definitions.insert((kind, name.into()));
    }

    /// The same for a count, which has values at the indices that `extent` covers.
    pub fn assign_count(&mut self, name: &str, count: Count, extent: Claim) {
        self.names.withdraw(name);
        self.define_partial_count(name, count, extent);
    }

    /// The count that has this name, if one has, and its extent.
    pub fn count_named(&self, name: &str) -> Option<(&Count, &Claim)> {
        self.names.counts.get(name).map(|named| (&named.count, &named.extent))
    }

    /// The word or the relation that has this name, if one has. Without `kind`, one that was defined comes before
    /// any other of the session, and that before one of the library.
    pub fn reading_named(&self, name: &str, kind: Option<Kind>) -> Result<Option<Reading>, Error> {
        let kinds =
            [Kind::Word, Kind::Relation].into_iter().filter(|&own| kind.is_none_or(|kind| kind == own));
        let nearest = kinds
            .filter(|&kind| self.names.has(name, kind))
            .max_by_key(|&kind| (self.names.is_defined(name, kind), self.names.is_own(name, kind)));
        nearest.map(|kind| Ok(Reading::clone(&*self.names.stored(name, kind)?))).transpose()
    }

    /// The relation that `predicate` is, and the warnings about it. A sentence is refused.
    pub fn relation_of(&mut self, predicate: &str) -> Result<(Reading, Vec<String>), Error> {
        let (source, budget) = (Source::new("the predicate", predicate), self.budget());
        let result =
            self.engine.evaluate(&source.text, &self.names, budget).map_err(|error| source.place(error))?;
        if result.variables.is_empty() {
            return Err(Error::bad_input(
                "the predicate has no free variable, so it is a sentence and no relation",
            ));
        }
        let bases = Reading::bases_of(&result.machine, &|name| self.names.base(name))?;
        let warnings = result.warnings.iter().map(|warning| source.point(warning.span, &warning.message));
        Ok((Reading::of_result(&result.machine, bases, budget)?, warnings.collect()))
    }
}
