//! The least critical exponent of an infinite balanced word on d letters.
//!
//! The upper bound is a word that the finder proposes, and that is then learned or built, verified and
//! measured. The lower bound is an exhaustive search. The value is proved where the two meet.
//!
//! ```
//! use pellucid_pipeline::{Catalog, Settings, Workshop};
//!
//! let catalog = Catalog::new(Workshop::new(Settings::default()), None)?;
//! let threshold = pellucid_threshold::threshold(5, &catalog, &|_, _| ())?;
//! assert_eq!(threshold.value().unwrap().to_string(), "3/2");
//! # Ok::<(), pellucid_pipeline::Error>(())
//! ```

mod bounds;
mod fraction;

pub use bounds::{Stage, threshold};
pub use fraction::Fraction;

use pellucid_exponent::{Answer, SearchResult};
use pellucid_numeration::Colouring;
use pellucid_pipeline::{Error, Proved};

/// Every infinite balanced word on so many letters has a factor whose exponent is at least `bound`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lower {
    /// The bound.
    pub bound: Fraction,
    /// The search that ran out of words below it.
    pub search: SearchResult,
}

/// A word, and its proved exponent.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Upper {
    /// Its definition.
    pub colouring: Colouring,
    /// Its verified machine.
    pub proved: Proved,
    /// Its exponent, on which the automata and plain arithmetic agree.
    pub answer: Answer,
}

impl Upper {
    /// The word as a shell takes it after a command, with its slope quoted.
    pub fn arguments(&self) -> String {
        let [zeros, ones] = self.colouring.words();
        format!("balanced --slope '{}' --zeros {zeros} --ones {ones}", self.colouring.slope())
    }
}

/// What was proved of the least critical exponent.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Threshold {
    /// The size of the alphabet.
    pub letters: usize,
    /// The best lower bound.
    pub lower: Option<Lower>,
    /// The best upper bound.
    pub upper: Option<Upper>,
    /// The limit that ended the work early, if one did.
    pub stopped: Option<Error>,
}

impl Threshold {
    /// The least critical exponent, if the two bounds meet.
    pub fn value(&self) -> Option<Fraction> {
        let (lower, upper) = (self.lower.as_ref()?.bound, self.upper.as_ref()?.answer.exponent.value()?);
        (upper.minimal_polynomial()
            == [-i128::from(lower.numerator), lower.denominator.into()].map(Into::into))
        .then_some(lower)
    }
}
