//! What a session holds from one command to the next.

use crate::home::Home;
use crate::names::Names;
use crate::replay::Replay;
use crate::split::Piece;
use crate::stored::Stored;
use crate::{Definer, Source};
use pellucid_automata::{Budget, Kind, Machine};
use pellucid_logic::{Engine, Error, Library, Reading};
use pellucid_pipeline::Catalog;
use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

/// Where results are written.
pub(crate) enum Destination {
    Nowhere,
    Folder(PathBuf),
    Home(Box<Home>),
}

/// The definitions made so far. An error leaves them as they were before the failing command.
pub struct Session<'a> {
    pub(crate) names: Names<'a>,
    pub(crate) engine: Engine,
    budget: &'a Budget,
    pub(crate) destination: Destination,
    pub(crate) protected: Vec<String>,
    pub(crate) loading: Vec<PathBuf>,
    pub(crate) definer: Option<Definer>,
    pub(crate) replay: Option<Box<Replay>>,
    pub(crate) defers_ranks: bool,
    pub(crate) explains: bool,
    /// The lines of the running command, or of the last one if a limit stopped it.
    pub(crate) explanation: RefCell<Vec<String>>,
}

impl<'a> Session<'a> {
    /// A session with nothing defined.
    pub fn new(catalog: &'a Catalog) -> Self {
        Session {
            names: Names::new(catalog),
            engine: pellucid_ranges::engine(),
            budget: catalog.workshop().budget(),
            destination: Destination::Nowhere,
            protected: Vec::new(),
            loading: Vec::new(),
            definer: None,
            replay: None,
            defers_ranks: false,
            explains: true,
            explanation: RefCell::default(),
        }
    }

    /// Decides with `engine` instead of the fastest one.
    pub fn with_engine(self, engine: Engine) -> Self {
        Session { engine, ..self }
    }

    /// The engine, with the subformulas that it remembers, for another session.
    pub fn into_engine(self) -> Engine {
        self.engine
    }

    /// Charges the commands from here on to `budget` instead of the catalog's.
    pub fn charge_to(&mut self, budget: &'a Budget) {
        self.budget = budget;
    }

    /// Refuses what would leave a claim undecided: an `eval` with a free variable, and a `quit` with
    /// commands after it. A variable in two bases is refused too.
    pub fn strict(mut self) -> Self {
        self.names.is_strict = true;
        self
    }

    /// Defines a word or a relation, by its kind, in the bases that the names on its tracks mean now.
    pub fn define(&mut self, name: &str, machine: Arc<Machine>) {
        self.store(name, machine, false);
    }

    pub(crate) fn store(&mut self, name: &str, machine: Arc<Machine>, is_result: bool) {
        let bases = Reading::bases_of(&machine, &|base| self.names.base(base)).ok();
        self.names.define(name, Stored::Defined { machine, bases, is_result, reading: OnceLock::new() });
    }

    /// Defines a word or a relation that brings its own bases. A predicate that uses it is refused if the
    /// name of one means another system here.
    pub fn define_reading(&mut self, name: &str, reading: Reading) {
        self.names.define(name, reading.into());
    }

    /// Refuses any command that defines `name` again.
    pub fn protect(&mut self, name: &str) {
        self.protected.push(name.into());
    }

    pub(crate) fn budget(&self) -> &'a Budget {
        self.budget
    }

    /// The automaton of a predicate that the user did not write, so its errors have no place.
    pub(crate) fn internal(&mut self, predicate: &str) -> Result<Machine, Error> {
        let source = Source::new("the predicate", predicate);
        let result = self.decide(predicate, &source, 0).map_err(|error| Error { span: None, ..error })?;
        self.names.warnings.extend(result.warnings.into_iter().map(|warning| warning.message));
        Ok(result.machine)
    }

    /// A relation as predicates see it, with names for its tracks.
    pub(crate) fn on_valid_words(&mut self, name: Piece<'_>) -> Result<(Vec<String>, Machine), Error> {
        let tracks =
            self.names.stored(name.text, Kind::Relation).map_err(|error| error.at(name.span))?.tracks().len();
        let variables: Vec<String> = (0..tracks).map(|track| format!("x{track:02}")).collect();
        let machine = self.internal(&format!("${}({})", name.text, variables.join(",")))?;
        Ok((variables, machine))
    }
}
