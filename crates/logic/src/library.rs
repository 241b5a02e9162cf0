//! Where the names in a predicate come from.

use crate::{Base, Error, Reading};
use pellucid_automata::{Automaton, Kind, Machine, Order};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The base of a predicate that names none, as in Walnut.
pub const DEFAULT_BASE: &str = "msd_2";

/// The bases, words, relations and macros that a predicate may name.
///
/// The engine believes what it is given. Returning the same `Arc` for the same thing lets it share
/// work between predicates.
pub trait Library {
    /// The base with a full name such as `msd_fib`.
    fn base(&self, name: &str) -> Result<Arc<Base>, Error>;

    /// The full name of the base of a predicate that names none.
    fn default_base(&self) -> &str {
        DEFAULT_BASE
    }

    /// The minimal automaton of x + y = z on the valid words of a base that is not positional, or is negative.
    fn adder(&self, base: &Base) -> Result<Arc<Automaton>, Error>;

    /// That automaton, if the library has it already and need not find or prove it.
    fn adder_at_hand(&self, _base: &Base) -> Option<Arc<Automaton>> {
        None
    }

    /// The minimal automaton of x < y on the valid words of a negative base.
    fn less_than(&self, base: &Base) -> Result<Arc<Automaton>, Error> {
        Err(Error::bad_input(format!("{} has no order", base.name())))
    }

    /// Whether a variable may be used in two bases with the same digits, as in Walnut. It gets a warning.
    fn allows_two_bases(&self) -> bool {
        false
    }

    /// Whether a constant passes the digits of the predicate's base to a track in another base with the same
    /// digits, as in Walnut. Otherwise it is written in the base of the track.
    fn passes_digits_of_constants(&self) -> bool {
        false
    }

    /// Called for each sum, difference, product, quotient or positive constant in `base`, even one
    /// that needs no adder in the end. An error refuses the predicate.
    fn allow_arithmetic(&self, _base: &Base) -> Result<(), Error> {
        Ok(())
    }

    /// The word in `name[…]`.
    fn word(&self, name: &str) -> Result<Arc<Machine>, Error>;

    /// The relation in `$name(…)`.
    fn relation(&self, name: &str) -> Result<Arc<Machine>, Error>;

    /// That word or relation with the bases that it was made in, if the library keeps those. Otherwise
    /// the names on its tracks are looked up with [`base`](Self::base).
    fn reading(&self, _name: &str, _kind: Kind) -> Result<Option<Arc<Reading>>, Error> {
        Ok(None)
    }

    /// Whether the library is sure that it has no such word or relation. The error of [`reading`](Self::reading)
    /// then gives way to one that says how a machine of the other kind with that name is used.
    fn lacks(&self, _name: &str, _kind: Kind) -> bool {
        false
    }

    /// Whether that word or relation comes from a definition. A predicate that names no base then takes its base,
    /// and such a word may be read as `name(…)` too. The library must keep its [`reading`](Self::reading).
    fn is_defined(&self, _name: &str, _kind: Kind) -> bool {
        false
    }

    /// Whether `name` is a count or a regular sequence, which no predicate can use. It serves only for a hint.
    fn is_count(&self, _name: &str) -> bool {
        false
    }

    /// The text of the macro in `#name(…)`.
    fn macro_text(&self, name: &str) -> Result<String, Error> {
        Err(Error::bad_input(format!("unknown macro `{name}`")))
    }
}

/// A library held in memory. It knows the positional bases by itself.
#[derive(Clone, Debug, Default)]
pub struct Definitions {
    bases: Vec<(Arc<Base>, Option<Arc<Automaton>>)>,
    machines: BTreeMap<String, Arc<Machine>>,
    order_only: bool,
}

impl Definitions {
    /// A library that refuses all arithmetic: `base` has order, equality and zero, and nothing else.
    pub fn order_only(base: Arc<Base>) -> Self {
        Definitions { bases: vec![(base, None)], order_only: true, ..Self::default() }
    }

    /// Adds a base, with the adder that it needs unless it is positional.
    pub fn add_base(&mut self, base: Arc<Base>, adder: Option<Arc<Automaton>>) {
        self.bases.push((base, adder));
    }

    /// Adds a word or a relation.
    pub fn define(&mut self, name: &str, machine: impl Into<Arc<Machine>>) {
        self.machines.insert(name.into(), machine.into());
    }
}

impl Library for Definitions {
    fn base(&self, name: &str) -> Result<Arc<Base>, Error> {
        if let Some((base, _)) = self.bases.iter().find(|(base, _)| base.name() == name) {
            return Ok(base.clone());
        }
        let positional =
            Order::split_name(name).and_then(|(order, radix)| Some((order, radix.parse().ok()?)));
        let (order, radix) = positional.ok_or_else(|| Error::bad_input(format!("unknown base `{name}`")))?;
        Base::positional(radix, order).map(Arc::new)
    }

    fn adder(&self, base: &Base) -> Result<Arc<Automaton>, Error> {
        self.adder_at_hand(base).ok_or_else(|| Error::bad_input(format!("{} has no adder", base.name())))
    }

    fn adder_at_hand(&self, base: &Base) -> Option<Arc<Automaton>> {
        self.bases.iter().find_map(|(known, adder)| adder.clone().filter(|_| known.is_same(base)))
    }

    fn allow_arithmetic(&self, _: &Base) -> Result<(), Error> {
        if self.order_only {
            Err(Error::bad_input("only order, equality and zero may be used here"))
        } else {
            Ok(())
        }
    }

    fn word(&self, name: &str) -> Result<Arc<Machine>, Error> {
        self.machines.get(name).cloned().ok_or_else(|| Error::bad_input(format!("unknown name `{name}`")))
    }

    fn relation(&self, name: &str) -> Result<Arc<Machine>, Error> {
        self.word(name)
    }
}
