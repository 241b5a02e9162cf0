//! Results shared within a predicate and across a script.
//!
//! A key names its operands by address and its variables by position. Since equal operations then
//! return the same address, equal subformulas are found whatever their variables are called.

use super::Factor;
use super::carries::Form;
use super::weights::Weights;
use crate::linear::Var;
use crate::sort::{Shared, Sort};
use crate::{Base, Reading};
use hashbrown::HashMap;
use num_bigint::BigInt;
use pellucid_automata::Machine;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Between predicates the cache is emptied if it holds more moves than this.
const MAX_EDGES: usize = 1 << 25;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    /// The factor's variables are 0, 1, … with these sorts, and those listed are projected away.
    Join(Factor, Vec<Sort>, Vec<Var>),
    /// Coefficients and constant of a form that is zero, or with `false` at most zero.
    Constraint(Shared<Base>, Vec<BigInt>, BigInt, bool),
    /// The factor, whose variables are the first tracks, and a constraint in this base.
    Guided(Factor, Shared<Base>, Form),
    /// The factor holds along lines with these steps.
    Range(Shared<Base>, Factor, Vec<i32>),
}

#[derive(Debug, Default)]
pub(crate) struct Cache {
    /// The contestants of a race all read and write these.
    automata: Arc<Mutex<HashMap<Key, Shared>>>,
    /// Stored machines, read in the bases that their tracks name.
    pub readings: HashMap<(Shared<Machine>, Vec<Sort>), Shared<Reading>>,
    /// Machines over sets of digits, read again in the bases of their arguments.
    pub rereadings: HashMap<(Shared<Reading>, Vec<Sort>), Shared<Reading>>,
    bases: Vec<Shared<Base>>,
    weights: HashMap<Shared<Base>, Option<Arc<Weights>>>,
}

impl Cache {
    /// The cache of another thread, which only compiles.
    pub fn fork(&self) -> Cache {
        let (automata, bases, weights) = (self.automata.clone(), self.bases.clone(), self.weights.clone());
        Cache { automata, bases, weights, ..Cache::default() }
    }

    fn automata(&self) -> MutexGuard<'_, HashMap<Key, Shared>> {
        self.automata.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn get(&self, key: &Key) -> Option<Shared> {
        self.automata().get(key).cloned()
    }

    /// The automaton that `key` has from now on: this one, unless another thread was first.
    pub fn keep(&self, key: Key, automaton: Shared) -> Shared {
        self.automata().entry(key).or_insert(automaton).clone()
    }

    /// One address for each base, however the library hands it out.
    pub fn base(&mut self, base: Arc<Base>) -> Shared<Base> {
        let known =
            self.bases.iter().find(|known| known.name() == base.name() && known.is_same(&base)).cloned();
        known.unwrap_or_else(|| {
            self.bases.push(Shared(base.clone()));
            Shared(base)
        })
    }

    pub fn weights(&mut self, base: &Shared<Base>) -> Option<Arc<Weights>> {
        self.weights.entry(base.clone()).or_insert_with(|| Weights::of(base).map(Arc::new)).clone()
    }

    pub fn trim(&mut self) {
        let read = self.readings.values().chain(self.rereadings.values()).map(|reading| reading.automaton());
        let built: usize = self.automata().values().map(|automaton| automaton.edge_count()).sum();
        if built + read.map(|automaton| automaton.edge_count()).sum::<usize>() > MAX_EDGES {
            *self = Cache::default();
        }
    }
}
