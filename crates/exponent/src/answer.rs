//! What the two routes take and give.

use crate::Algebraic;
use num_bigint::BigUint;
use pellucid_automata::Letter;
use pellucid_logic::{Base, Definitions, Error};
use pellucid_verifier::{Adder, Representations, Verified};
use std::fmt;
use std::sync::Arc;

/// The verified numeration system of a word.
#[derive(Clone, Copy, Debug)]
pub struct Arithmetic<'a> {
    /// Its representations, which tie it to its weights.
    pub representations: &'a Verified<Representations>,
    /// Its adder, in the word's digit order. A positional base needs none.
    pub adder: Option<&'a Verified<Adder>>,
}

impl Arithmetic<'_> {
    /// A library with `base`, which must be this system's.
    pub(crate) fn library(&self, base: &Arc<Base>) -> Result<Definitions, Error> {
        if !self.representations.base(base.order()).is_same(base)
            || self.adder.is_some_and(|adder| !adder.base.is_same(base))
        {
            return Err(Error::bad_input(format!(
                "the word is not in the system {}",
                self.representations.system
            )));
        }
        let mut library = Definitions::default();
        library.add_base(base.clone(), self.adder.map(|adder| Arc::new(adder.machine.automaton.clone())));
        Ok(library)
    }
}

/// Some factor has this length and this period.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Repetition {
    /// The period.
    pub period: BigUint,
    /// The length.
    pub length: BigUint,
}

/// The first occurrence of a repetition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor {
    /// The index at which it starts.
    pub position: BigUint,
    /// Its first letters: all of them, unless it is long.
    pub letters: Vec<Letter>,
}

/// A critical exponent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exponent {
    /// Some factor has exactly this exponent, and none a larger.
    Attained {
        /// The exponent.
        value: Algebraic,
        /// The repetitions that attain it, shortest first.
        repetitions: Vec<Repetition>,
        /// Whether no other does.
        complete: bool,
        /// Where the first of them occurs, if that is near enough to be found.
        factor: Option<Factor>,
    },
    /// Factors come arbitrarily close to this exponent, and none reaches it.
    Approached {
        /// The exponent.
        value: Algebraic,
        /// The start of a family of repetitions whose exponents rise to it.
        family: Vec<Repetition>,
    },
    /// There are factors of arbitrarily large exponent.
    Infinite {
        /// The start of a family of repetitions whose exponents rise without bound.
        family: Vec<Repetition>,
    },
    /// The exponent is proved to lie between these, but was not pinned down.
    Between {
        /// The asymptotic exponent.
        lower: Algebraic,
        /// A rational just above it.
        upper: Algebraic,
    },
}

/// The critical exponent, and its counterpart over long periods.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The supremum of the exponents of all factors.
    pub exponent: Exponent,
    /// Their upper limit as the period grows; `None` if it is infinite.
    pub asymptotic: Option<Algebraic>,
}

impl fmt::Display for Exponent {
    /// The value and whether it is attained, on one line.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Exponent::Attained { value, repetitions, complete, .. } => {
                let periods: Vec<String> =
                    repetitions.iter().map(|repetition| repetition.period.to_string()).collect();
                let (plural, periods) = (if periods.len() == 1 { "" } else { "s" }, periods.join(", "));
                if *complete {
                    write!(f, "{value}, attained, only at period{plural} {periods}")
                } else {
                    write!(f, "{value}, attained, at period{plural} {periods}, …")
                }
            }
            Exponent::Approached { value, .. } => write!(f, "{value}, not attained"),
            Exponent::Infinite { .. } => f.write_str("infinite"),
            Exponent::Between { lower, upper } => write!(f, "between {lower} and {}", upper.decimal()),
        }
    }
}

impl Exponent {
    /// The value, if it is finite and known.
    pub fn value(&self) -> Option<&Algebraic> {
        match self {
            Exponent::Attained { value, .. } | Exponent::Approached { value, .. } => Some(value),
            Exponent::Infinite { .. } | Exponent::Between { .. } => None,
        }
    }
}
