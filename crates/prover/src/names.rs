//! What a script has defined, in front of what the Walnut home holds.

use crate::morphism::Morphism;
use crate::named_count::NamedCount;
use crate::stored::Stored;
use crate::timeline::{ADDERS, BASES, LIBRARY, Timeline};
use pellucid_automata::format::walnut::full_base_name;
use pellucid_automata::{Automaton, Kind, Machine, Order, Transducer};
use pellucid_logic::{Base, DEFAULT_BASE, Error, Library, Reading, nearest};
use pellucid_numeration::System;
use pellucid_pipeline::{Catalog, Folder, files};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The names of one kind. The home's files are read when they are first asked for.
pub(crate) struct Shelf<T> {
    noun: &'static str,
    folder: Folder,
    defined: BTreeMap<String, T>,
    read: RefCell<BTreeMap<String, T>>,
}

impl<T: Clone> Shelf<T> {
    fn new(noun: &'static str, folder: Folder) -> Self {
        Shelf { noun, folder, defined: BTreeMap::new(), read: RefCell::default() }
    }

    pub fn define(&mut self, name: &str, value: T) {
        self.defined.insert(name.into(), value);
    }

    fn unknown(&self, name: &str, catalog: &Catalog) -> Error {
        let hint = nearest(name, self.defined.keys().cloned().chain(catalog.names(self.folder.name())));
        let hint = if hint.is_empty() && catalog.home().is_none() {
            "; no --library was given".into()
        } else {
            hint
        };
        Error::bad_input(format!("unknown {} `{name}`{hint}", self.noun))
    }

    fn get(
        &self,
        name: &str,
        catalog: &Catalog,
        read: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if let Some(known) = self.defined.get(name).or(self.read.borrow().get(name)) {
            return Ok(known.clone());
        }
        let path = catalog.find(self.folder.name(), name).ok_or_else(|| self.unknown(name, catalog))?;
        let value = read(&path)?;
        self.read.borrow_mut().insert(name.into(), value.clone());
        Ok(value)
    }
}

pub(crate) struct Names<'a> {
    pub catalog: &'a Catalog,
    words: Shelf<Arc<Stored>>,
    relations: Shelf<Arc<Stored>>,
    pub macros: Shelf<String>,
    pub morphisms: Shelf<Morphism>,
    transducers: Shelf<Arc<Transducer>>,
    pub counts: BTreeMap<String, Arc<NamedCount>>,
    /// The words and relations that `define` made, and those that were made from them.
    pub from_definitions: HashSet<(Kind, String)>,
    /// The bases that `ost` defined, under each of their two names.
    bases: BTreeMap<String, (Arc<Base>, System)>,
    /// The adder of each base that has needed one, and the order of each negative one.
    adders: RefCell<BTreeMap<String, Arc<Automaton>>>,
    /// The base of a predicate that names none.
    pub default_base: String,
    /// Whether the script serves as a proof.
    pub is_strict: bool,
    /// Whether the session stands in for Walnut's own program.
    pub stands_in: bool,
    /// The words and relations that the running command has looked up.
    pub used: RefCell<BTreeSet<String>>,
    /// The warnings of the predicates that the running command has written for itself.
    pub warnings: BTreeSet<String>,
    /// The warnings of the files that it has taken as they are written.
    pub doubts: RefCell<BTreeSet<String>>,
    /// Where its time goes.
    pub timeline: Timeline,
}

pub(crate) fn read_morphism(path: &Path) -> Result<Morphism, Error> {
    Morphism::parse(&files::read_text(path)?).map_err(|error| error.within(path.display()))
}

impl<'a> Names<'a> {
    pub fn new(catalog: &'a Catalog) -> Self {
        Names {
            catalog,
            words: Shelf::new("word", Folder::Words),
            relations: Shelf::new("relation", Folder::Relations),
            macros: Shelf::new("macro", Folder::Macros),
            morphisms: Shelf::new("morphism", Folder::Morphisms),
            transducers: Shelf::new("transducer", Folder::Transducers),
            counts: BTreeMap::new(),
            from_definitions: HashSet::new(),
            bases: BTreeMap::new(),
            adders: RefCell::default(),
            default_base: DEFAULT_BASE.into(),
            is_strict: false,
            stands_in: false,
            used: RefCell::default(),
            warnings: BTreeSet::new(),
            doubts: RefCell::default(),
            timeline: Timeline::default(),
        }
    }

    /// Drops every definition but the counts, which have no file to be read from again.
    pub fn forget_definitions(&mut self) {
        let fresh = Names::new(self.catalog);
        let Names { counts, default_base, is_strict, stands_in, timeline, .. } =
            std::mem::replace(self, fresh);
        self.timeline = timeline;
        (self.counts, self.default_base, self.is_strict, self.stands_in) =
            (counts, default_base, is_strict, stands_in);
    }

    /// Starts a command. If a file of the home has changed since it was read, all are read anew.
    pub fn begin_command(&mut self) {
        self.used.take();
        self.warnings.clear();
        self.doubts.take();
        if self.catalog.refresh() {
            self.words.read.take();
            self.relations.read.take();
            self.macros.read.take();
            self.morphisms.read.take();
            self.transducers.read.take();
            self.adders.take();
        }
    }

    /// Defines a word or a relation, by its kind. A count of an earlier relation of that name goes with it.
    pub fn define(&mut self, name: &str, stored: Stored) {
        if stored.kind() == Kind::Relation {
            self.counts.remove(name);
        }
        self.from_definitions.remove(&(stored.kind(), name.into()));
        let shelf = if stored.kind() == Kind::Word { &mut self.words } else { &mut self.relations };
        shelf.define(name, Arc::new(stored));
    }

    /// Drops what an earlier `define` gave `name`. The user chooses no kind, so a new one must replace every other.
    pub fn withdraw(&mut self, name: &str) {
        self.counts.remove(name);
        for (kind, shelf) in [(Kind::Word, &mut self.words), (Kind::Relation, &mut self.relations)] {
            if self.from_definitions.remove(&(kind, name.into())) {
                shelf.defined.remove(name);
            }
        }
    }

    /// Whether the running command has looked up a machine that comes from a definition.
    pub fn has_used_a_definition(&self) -> bool {
        self.from_definitions.iter().any(|(_, name)| self.used.borrow().contains(name))
    }

    /// The name that the base `name` has outside this session.
    pub fn lasting_name(&self, name: &str) -> Result<String, Error> {
        let name = full_base_name(name.trim_start_matches('?'));
        match self.bases.get(&name) {
            Some((base, system)) => Ok(format!("{}_{}", base.order(), system.name())),
            None => self.base(&name).map(|_| name),
        }
    }

    /// A name may be defined again only as the same system, since automata refer to their bases by name.
    pub fn define_base(&mut self, name: &str, system: &System) -> Result<(), Error> {
        let workshop = self.catalog.workshop();
        let representations = workshop.representations(system)?;
        for order in [Order::Msd, Order::Lsd] {
            let base = Base::new(
                &format!("{order}_{name}"),
                representations.base(order).valid(),
                workshop.budget(),
            )?;
            if self.base(base.name()).is_ok_and(|known| !known.is_same(&base)) {
                return Err(Error::bad_input(format!("{} already names another base", base.name())));
            }
            self.bases.insert(base.name().into(), (Arc::new(base), system.clone()));
        }
        Ok(())
    }

    pub fn morphism(&self, name: &str) -> Result<Morphism, Error> {
        self.timeline.during(LIBRARY, || self.morphisms.get(name, self.catalog, read_morphism))
    }

    pub fn transducer(&self, name: &str) -> Result<Arc<Transducer>, Error> {
        let budget = self.catalog.workshop().budget();
        let from_file =
            |path: &Path| files::read_transducer(path, &|base| self.radix(base), budget).map(Arc::new);
        self.timeline.during(LIBRARY, || self.transducers.get(name, self.catalog, from_file))
    }

    fn shelf(&self, kind: Kind) -> &Shelf<Arc<Stored>> {
        if kind == Kind::Word { &self.words } else { &self.relations }
    }

    /// Whether there is such a word or relation.
    pub fn has(&self, name: &str, kind: Kind) -> bool {
        self.is_own(name, kind) || self.file(name, kind).is_some()
    }

    /// Whether the session has one of its own.
    pub fn is_own(&self, name: &str, kind: Kind) -> bool {
        self.shelf(kind).defined.contains_key(name)
    }

    /// The home's file of a word or relation that the script has not defined.
    pub fn file(&self, name: &str, kind: Kind) -> Option<PathBuf> {
        let shelf = self.shelf(kind);
        if shelf.defined.contains_key(name) { None } else { self.catalog.find(shelf.folder.name(), name) }
    }

    /// The word or relation `name`, with whatever it says on invalid words and of padding.
    pub fn written(&self, name: &str, kind: Kind) -> Result<Arc<Machine>, Error> {
        self.used.borrow_mut().insert(name.into());
        let shelf = self.shelf(kind);
        if let Some(stored) = shelf.defined.get(name) {
            let (machine, bases) = stored.written();
            return self.check_bases(name, bases).map(|()| machine);
        }
        let budget = self.catalog.workshop().budget();
        let path = self.file(name, kind).ok_or_else(|| shelf.unknown(name, self.catalog))?;
        self.timeline.during(LIBRARY, || {
            let saved = files::read_saved(&path, Some(kind), &|base| self.radix(base), budget)?;
            let doubt = self.catalog.doubt_about_gaps(&saved, &|base| self.base(base))?;
            self.doubts.borrow_mut().extend(doubt.map(|doubt| format!("`{name}` {doubt}")));
            Ok(Arc::new(saved.machine))
        })
    }

    /// Refuses to pass on the name of a base that means another system here.
    pub fn check_bases(&self, name: &str, bases: &[Option<Arc<Base>>]) -> Result<(), Error> {
        for base in bases.iter().flatten() {
            if !self.base(base.name())?.is_same(base) {
                let message = format!("`{name}` was made in another system than {} means here", base.name());
                return Err(Error::bad_input(message));
            }
        }
        Ok(())
    }

    pub fn radix(&self, base: &str) -> Result<u32, String> {
        self.base(base).map(|base| base.radix()).map_err(|error| error.message)
    }

    /// The word or relation `name`, as predicates see it.
    pub fn stored(&self, name: &str, kind: Kind) -> Result<Arc<Reading>, Error> {
        self.used.borrow_mut().insert(name.into());
        let (shelf, resolve) = (self.shelf(kind), |base: &str| self.base(base));
        let from_file = |path: &Path| {
            Ok(Arc::new(Stored::from(self.catalog.reading_with(path, Some(kind), &resolve)?)))
        };
        let budget = self.catalog.workshop().budget();
        self.timeline.during(LIBRARY, || shelf.get(name, self.catalog, from_file)?.reading(&resolve, budget))
    }
}

impl Library for Names<'_> {
    fn base(&self, name: &str) -> Result<Arc<Base>, Error> {
        let from_catalog = || self.timeline.during(BASES, || self.catalog.base(name));
        self.bases.get(name).map_or_else(from_catalog, |(base, _)| Ok(base.clone()))
    }

    fn default_base(&self) -> &str {
        &self.default_base
    }

    fn adder(&self, base: &Base) -> Result<Arc<Automaton>, Error> {
        if let Some(known) = self.adder_at_hand(base) {
            return Ok(known);
        }
        let verified = self.timeline.during(ADDERS, || match self.bases.get(base.name()) {
            Some((_, system)) => self.catalog.workshop().adder(system, base.order()),
            None => self.catalog.adder(base),
        })?;
        let adder = Arc::new(verified.machine.automaton.clone());
        self.adders.borrow_mut().insert(base.name().into(), adder.clone());
        Ok(adder)
    }

    fn adder_at_hand(&self, base: &Base) -> Option<Arc<Automaton>> {
        self.adders.borrow().get(base.name()).cloned()
    }

    fn less_than(&self, base: &Base) -> Result<Arc<Automaton>, Error> {
        let (key, mut known) = (format!("{} <", base.name()), self.adders.borrow_mut());
        if !known.contains_key(&key) {
            let integers = self.timeline.during(ADDERS, || self.catalog.integers(base))?;
            known.insert(key.clone(), integers.order.machine.automaton.clone().into());
        }
        Ok(known[&key].clone())
    }

    fn allows_two_bases(&self) -> bool {
        !self.is_strict
    }

    fn passes_digits_of_constants(&self) -> bool {
        self.stands_in && self.allows_two_bases()
    }

    /// Our constants and successor come from the radix order. They mean what the author of a custom
    /// base meant only if its adder agrees, so that is verified even where it is not used.
    fn allow_arithmetic(&self, base: &Base) -> Result<(), Error> {
        if self.adders.borrow().contains_key(base.name()) || !self.catalog.is_custom(base.name()) {
            return Ok(());
        }
        self.adder(base).map(drop)
    }

    fn word(&self, name: &str) -> Result<Arc<Machine>, Error> {
        Ok(self.stored(name, Kind::Word)?.to_machine().into())
    }

    fn relation(&self, name: &str) -> Result<Arc<Machine>, Error> {
        Ok(self.stored(name, Kind::Relation)?.to_machine().into())
    }

    fn reading(&self, name: &str, kind: Kind) -> Result<Option<Arc<Reading>>, Error> {
        self.stored(name, kind).map(Some)
    }

    fn lacks(&self, name: &str, kind: Kind) -> bool {
        !self.has(name, kind)
    }

    fn is_defined(&self, name: &str, kind: Kind) -> bool {
        self.from_definitions.contains(&(kind, name.into()))
    }

    fn is_count(&self, name: &str) -> bool {
        self.counts.contains_key(name)
    }

    fn macro_text(&self, name: &str) -> Result<String, Error> {
        self.timeline.during(LIBRARY, || self.macros.get(name, self.catalog, files::read_text))
    }
}
