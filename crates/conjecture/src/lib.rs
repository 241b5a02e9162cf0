//! The automaton of a user's own sequence or function, from a data file or a program.
//!
//! What comes out is conjectured. It is proved only if the user's script, which holds an induction
//! about `guess`, has sentences, the decision procedure finds them all true, and no other sequence passes
//! them. [`Uniqueness`] says whether that last point was established, or only not contradicted.

mod check;
mod data;
mod impostor;
mod induction;
mod program;
mod script;
mod verdict;

pub use verdict::{Doubt, OpenIndex, Uniqueness};

use num_bigint::BigUint;
use pellucid_automata::format::json::Provenance;
use pellucid_automata::{Automaton, Kind, Letter, Machine};
use pellucid_logic::{Base, Error};
use pellucid_numeration::System;
use pellucid_oracle::{Definition, Oracle, Shape};
use pellucid_pipeline::Catalog;
use pellucid_prover::Source;
use std::sync::Arc;

/// The name of the hypothesis in the script.
const GUESS: &str = "guess";
/// The state limit unless the workshop has one. Most sequences are not automatic, and should say so soon.
const MAX_STATES: usize = 2000;

/// A numeration system, and the base that scripts and files know it as.
#[derive(Clone, Debug)]
pub struct Numbers {
    /// The system.
    pub system: System,
    /// The base.
    pub base: Arc<Base>,
}

/// What is to be learned.
pub struct Request<'a> {
    /// Its workshop gives the seed, the learner and the limits, and its home the script's other names.
    pub catalog: &'a Catalog,
    /// How the index is written.
    pub index: Numbers,
    /// How the value is written, for a function. Without it the values are letters.
    pub value: Option<Numbers>,
    /// The user's induction.
    pub check: Option<Source>,
}

/// A machine that agrees with everything that was asked of the oracle.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conjecture {
    /// The minimal machine.
    pub machine: Machine,
    /// How it was made; `verified` says whether the script proved it.
    pub provenance: Provenance,
    /// The index from which the machine is proved or conjectured. Nothing is claimed below it.
    pub from_index: BigUint,
    /// For a proved machine, what is known of other sequences that pass the script.
    pub uniqueness: Option<Uniqueness>,
    /// For a proved sequence, the letters that those others were taken to have.
    pub letters: Vec<Letter>,
    /// Why a script whose sentences are all true does not prove the machine.
    pub doubt: Option<Doubt>,
    /// The sentences of the script, all true.
    pub sentences: Vec<String>,
    /// The terms that were read or asked for.
    pub terms: usize,
    /// From a list of terms: how many at its end played no part in finding the machine.
    pub unneeded: Option<usize>,
    /// What else the user should know.
    pub notes: Vec<String>,
}

impl Request<'_> {
    fn tracks(&self) -> impl Iterator<Item = &Numbers> {
        [&self.index].into_iter().chain(&self.value)
    }

    fn noun(&self) -> &'static str {
        if self.value.is_some() { "function" } else { "sequence" }
    }

    fn max_states(&self) -> usize {
        self.catalog.workshop().settings().max_states.unwrap_or(MAX_STATES)
    }

    fn oracle<'d>(&self, definition: impl Definition + 'd) -> Result<Oracle<'d>, Error> {
        let order = self.index.base.order();
        if self.tracks().any(|numbers| numbers.base.order() != order) {
            return Err(Error::bad_input("the index and the value must be read in the same digit order"));
        }
        let systems: Vec<System> = self.tracks().map(|numbers| numbers.system.clone()).collect();
        let shape = if self.value.is_some() { Shape::Graph } else { Shape::Word };
        Ok(Oracle::new(definition, shape, &systems, order, self.catalog.workshop().budget())?)
    }

    fn on_valid_words(&self, automaton: &Automaton) -> Result<Automaton, Error> {
        let domains: Vec<&Automaton> = self.tracks().map(|numbers| &**numbers.base.valid()).collect();
        Ok(automaton.restricted(&domains, self.catalog.workshop().budget())?)
    }

    fn machine(&self, automaton: Automaton) -> Machine {
        let kind = if self.value.is_some() { Kind::Relation } else { Kind::Word };
        Machine { kind, tracks: self.tracks().map(|numbers| numbers.base.label()).collect(), automaton }
    }
}
