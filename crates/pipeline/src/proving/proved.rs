//! A verified machine of any target.

use crate::Error;
use pellucid_automata::{Budget, Machine};
use pellucid_logic::{Base, Reading};
use pellucid_verifier::{Adder, Balanced, Obligation, Sturmian, Verified, Word};
use std::sync::Arc;

/// What the verifier made of a [`Subject`](crate::Subject).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Proved {
    /// An adder.
    Adder(Arc<Verified<Adder>>),
    /// A characteristic word.
    Sturmian(Arc<Verified<Sturmian>>),
    /// A balanced word.
    Balanced(Arc<Verified<Balanced>>),
}

impl Proved {
    /// The minimal machine.
    pub fn machine(&self) -> &Arc<Machine> {
        match self {
            Proved::Adder(adder) => &adder.machine,
            Proved::Sturmian(sturmian) => &sturmian.word.machine,
            Proved::Balanced(balanced) => &balanced.word.machine,
        }
    }

    /// The base that it reads.
    pub fn base(&self) -> &Arc<Base> {
        match self {
            Proved::Adder(adder) => &adder.base,
            Proved::Sturmian(sturmian) => &sturmian.word.base,
            Proved::Balanced(balanced) => &balanced.word.base,
        }
    }

    /// The machine together with its base, which no library can then give another meaning.
    pub fn reading(&self, budget: &Budget) -> Result<Reading, Error> {
        Reading::new(self.machine(), &|_| Ok(self.base().clone()), budget)
    }

    /// The machine as a word, unless it is an adder.
    pub fn as_word(&self) -> Result<Verified<Word>, Error> {
        match self {
            Proved::Adder(_) => Err(Error::bad_input("an adder is a relation, not a word")),
            Proved::Sturmian(sturmian) => Ok(sturmian.as_word()),
            Proved::Balanced(balanced) => Ok(balanced.as_word()),
        }
    }

    /// Each machine of the proof, this one last, with its name in the obligations and its own
    /// obligations.
    pub fn parts(&self) -> Vec<(&'static str, &Arc<Machine>, &[Obligation])> {
        match self {
            Proved::Adder(adder) => vec![("adder", &adder.machine, adder.obligations())],
            Proved::Sturmian(sturmian) => vec![("C", &sturmian.word.machine, sturmian.obligations())],
            Proved::Balanced(balanced) => {
                let [zeros, ones] = &balanced.counters;
                vec![
                    ("C", &zeros.sturmian.word.machine, zeros.sturmian.obligations()),
                    ("K0", &zeros.word.machine, zeros.obligations()),
                    ("K1", &ones.word.machine, ones.obligations()),
                    ("X", &balanced.word.machine, balanced.obligations()),
                ]
            }
        }
    }
}
