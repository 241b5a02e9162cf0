//! The relations that a replay defines for itself, and the commands that define and prove them.

use super::{Restated, Restater};
use crate::sort::Shared;
use crate::{Base, Error, Library, Reading};
use pellucid_automata::{Automaton, Kind, Machine};
use std::sync::Arc;

/// What a lemma says: its text, and the automata that the names in it meant.
pub(super) type Statement = (String, Vec<Shared>);

struct Lemma {
    name: String,
    statement: Statement,
    reading: Arc<Reading>,
    /// Its commands, until a predicate has needed them.
    script: Option<Script>,
}

/// The commands of a lemma.
pub(super) enum Script {
    /// Walnut builds its automaton.
    Defining(String),
    /// Walnut reads it from the file `NAME_guess`, and proves it.
    Proving(String),
}

#[derive(Default)]
pub(super) struct Lemmas {
    known: Vec<Lemma>,
    /// The ranges that could not be learned.
    pub failures: Vec<Statement>,
}

impl Lemmas {
    pub fn automata(&self) -> impl Iterator<Item = (Shared, String)> {
        self.known.iter().map(|lemma| (Shared(lemma.reading.automaton().clone()), lemma.name.clone()))
    }

    pub fn find(&self, statement: &Statement) -> Option<Shared> {
        let lemma = self.known.iter().find(|lemma| lemma.statement == *statement)?;
        Some(Shared(lemma.reading.automaton().clone()))
    }

    /// The name of the next lemma.
    pub fn next_name(&self, stem: &str) -> String {
        format!("{}{stem}{}", Restater::PREFIX, self.known.len() + 1)
    }

    pub fn add(&mut self, name: String, statement: Statement, script: Script, reading: Reading) {
        self.known.push(Lemma { name, statement, reading: reading.into(), script: Some(script) });
    }

    /// Adds to `restated` each lemma that `text` needs and Walnut has not had yet, after those that it needs in turn.
    pub fn hand_over(&mut self, text: &str, restated: &mut Restated) {
        for at in 0..self.known.len() {
            let lemma = &mut self.known[at];
            let script = match lemma.script.take_if(|_| text.contains(&format!("${}(", lemma.name))) {
                None => continue,
                Some(Script::Defining(script)) => script,
                Some(Script::Proving(script)) => {
                    restated.guesses.push((format!("{}_guess", lemma.name), lemma.reading.to_machine()));
                    script
                }
            };
            self.hand_over(&script, restated);
            restated.lemmas += &script;
        }
    }

    /// `library`, with the lemmas among its relations.
    pub fn before<'a>(&'a self, library: &'a dyn Library) -> WithLemmas<'a> {
        WithLemmas { lemmas: self, library }
    }
}

/// Enough of a library to lower a predicate that names its bases, and has no macro.
pub(super) struct WithLemmas<'a> {
    lemmas: &'a Lemmas,
    library: &'a dyn Library,
}

impl Library for WithLemmas<'_> {
    fn base(&self, name: &str) -> Result<Arc<Base>, Error> {
        self.library.base(name)
    }

    fn adder(&self, base: &Base) -> Result<Arc<Automaton>, Error> {
        self.library.adder(base)
    }

    fn word(&self, name: &str) -> Result<Arc<Machine>, Error> {
        self.library.word(name)
    }

    fn relation(&self, name: &str) -> Result<Arc<Machine>, Error> {
        self.library.relation(name)
    }

    fn reading(&self, name: &str, kind: Kind) -> Result<Option<Arc<Reading>>, Error> {
        let lemma = self.lemmas.known.iter().find(|lemma| kind == Kind::Relation && lemma.name == name);
        lemma.map_or_else(|| self.library.reading(name, kind), |lemma| Ok(Some(lemma.reading.clone())))
    }
}
