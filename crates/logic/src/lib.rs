//! Walnut's predicate language, and its decision procedure.
//!
//! A predicate goes through four steps:
//!
//! 1. `syntax` parses it, with Walnut's precedence.
//! 2. `lower` gives each variable a base and turns terms into linear forms, with negations pushed
//!    down to the atoms.
//! 3. `plan` rewrites each block of quantifiers into the forms that may be faster. In one of them, `range`,
//!    a [`RangeGuesser`] guesses the automaton and an induction proves it.
//! 4. `compile` races those forms, and the predicate as it was written. It joins and projects automata, or searches their product if the predicate is a
//!    sentence.
//!
//! That is for predicates about numbers. One that `survey` finds to be about words is left to `stepwise`.
//!
//! ```
//! use pellucid_automata::Budget;
//! use pellucid_logic::{Definitions, Engine};
//!
//! let sentence = "An Ek n=2*k | n=2*k+1";
//! let result = Engine::new().evaluate(sentence, &Definitions::default(), &Budget::default())?;
//! assert_eq!(result.truth(), Some(true));
//! # Ok::<(), pellucid_logic::Error>(())
//! ```

mod base;
mod compile;
mod engine;
mod evaluation;
mod formula;
mod library;
mod linear;
mod lower;
mod one_thread;
mod partial;
mod plan;
mod range;
mod reading;
mod replay;
mod sort;
mod stepwise;
mod survey;
mod syntax;

pub use base::Base;
pub use engine::Engine;
pub use evaluation::{Binding, Evaluation, PlannedRoute, Step, Unfinished, Warning, Witness};
pub use library::{DEFAULT_BASE, Definitions, Library};
pub use one_thread::on_one_thread;
pub use partial::{Approximation, Bound, Partial};
pub use pellucid_core::{Cause, Error, Span, nearest};
pub use range::{RangeCheck, RangeGuesser, RangeProblem};
pub use reading::{PaddingDefect, Reading};
pub use replay::{Restated, Restater};
