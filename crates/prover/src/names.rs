//! What a script has defined, in front of what the Walnut home holds.

use crate::morphism::Morphism;
use pellucid_automata::{Automaton, Kind, Machine, Order};
use pellucid_logic::{Base, Error, Library, nearest};
use pellucid_numeration::System;
use pellucid_pipeline::{Catalog, files};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

/// The names of one kind. The home's files are read when they are first asked for.
pub(crate) struct Shelf<T> {
    noun: &'static str,
    folder: &'static str,
    known: RefCell<BTreeMap<String, T>>,
}

impl<T: Clone> Shelf<T> {
    fn new(noun: &'static str, folder: &'static str) -> Self {
        Shelf { noun, folder, known: RefCell::default() }
    }

    pub fn define(&mut self, name: &str, value: T) {
        self.known.get_mut().insert(name.into(), value);
    }

    fn get(
        &self,
        name: &str,
        catalog: &Catalog,
        read: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if let Some(known) = self.known.borrow().get(name) {
            return Ok(known.clone());
        }
        let Some(path) = catalog.find(self.folder, name) else {
            let hint = nearest(name, self.known.borrow().keys().cloned().chain(catalog.names(self.folder)));
            let hint = if hint.is_empty() && catalog.home().is_none() {
                "; no --library was given".into()
            } else {
                hint
            };
            return Err(Error::bad_input(format!("unknown {} `{name}`{hint}", self.noun)));
        };
        let value = read(&path)?;
        self.known.borrow_mut().insert(name.into(), value.clone());
        Ok(value)
    }
}

pub(crate) struct Names<'a> {
    pub catalog: &'a Catalog,
    pub words: Shelf<Arc<Machine>>,
    pub relations: Shelf<Arc<Machine>>,
    pub macros: Shelf<String>,
    pub morphisms: Shelf<Morphism>,
    /// The bases that `ost` defined, under each of their two names.
    bases: BTreeMap<String, (Arc<Base>, System)>,
    adders: RefCell<BTreeMap<String, Arc<Automaton>>>,
    /// The words and relations that the running command has looked up.
    pub used: RefCell<BTreeSet<String>>,
}

impl<'a> Names<'a> {
    pub fn new(catalog: &'a Catalog) -> Self {
        Names {
            catalog,
            words: Shelf::new("word", "Word Automata Library"),
            relations: Shelf::new("relation", "Automata Library"),
            macros: Shelf::new("macro", "Macro Library"),
            morphisms: Shelf::new("morphism", "Morphism Library"),
            bases: BTreeMap::new(),
            adders: RefCell::default(),
            used: RefCell::default(),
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
        self.morphisms.get(name, self.catalog, |path| {
            Morphism::parse(&files::read_text(path)?).map_err(|error| error.within(path.display()))
        })
    }

    pub fn radix(&self, base: &str) -> Result<u32, String> {
        self.base(base).map(|base| base.radix()).map_err(|error| error.message)
    }

    fn machine(&self, shelf: &Shelf<Arc<Machine>>, name: &str, kind: Kind) -> Result<Arc<Machine>, Error> {
        self.used.borrow_mut().insert(name.into());
        let budget = self.catalog.workshop().budget();
        shelf.get(name, self.catalog, |path| {
            files::read_machine(path, Some(kind), &|base| self.radix(base), budget).map(Arc::new)
        })
    }
}

impl Library for Names<'_> {
    fn base(&self, name: &str) -> Result<Arc<Base>, Error> {
        self.bases.get(name).map_or_else(|| self.catalog.base(name), |(base, _)| Ok(base.clone()))
    }

    fn adder(&self, base: &Base) -> Result<Arc<Automaton>, Error> {
        if let Some(known) = self.adders.borrow().get(base.name()) {
            return Ok(known.clone());
        }
        let verified = match self.bases.get(base.name()) {
            Some((_, system)) => self.catalog.workshop().adder(system, base.order())?,
            None => self.catalog.adder(base)?,
        };
        let adder = Arc::new(verified.machine.automaton.clone());
        self.adders.borrow_mut().insert(base.name().into(), adder.clone());
        Ok(adder)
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
        self.machine(&self.words, name, Kind::Word)
    }

    fn relation(&self, name: &str) -> Result<Arc<Machine>, Error> {
        self.machine(&self.relations, name, Kind::Relation)
    }

    fn macro_text(&self, name: &str) -> Result<String, Error> {
        self.macros.get(name, self.catalog, files::read_text)
    }
}
