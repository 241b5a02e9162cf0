//! Multi-track automata with output.
//!
//! # Layout
//!
//! An [`Automaton`] is deterministic and partial: a missing move leads to a dead state that is not
//! stored. Its moves lie in one flat array, row after row, each row sorted by symbol. Walking a row
//! is cheap, one [`Automaton::step`] is a binary search, and predecessors are not stored. A
//! [`Symbol`] is one digit for each [`Track`], packed by the [`Alphabet`].
//!
//! A state has an [`Output`]: a letter, or none. A relation is an automaton whose only letter is 1.
//!
//! [`Automaton::minimized`] also numbers the states canonically, so two minimized automata compute
//! the same function exactly when they are `==`.
//!
//! Every operation that can blow up takes a [`Budget`], and charges its tables to it before it makes
//! them. One that only copies or indexes an automaton has a `try_` variant that does so.

mod alphabet;
mod automaton;
mod concatenation;
mod determinize;
mod difference;
pub mod format;
mod index;
mod join;
mod language;
mod machine;
mod minimize;
mod nfa;
mod padding;
mod radix;
pub mod regex;
mod reverse;
mod rows;
mod sources;
mod state;
mod transducer;

pub use alphabet::{Alphabet, Digit, Symbol, Track};
pub use automaton::Automaton;
pub use determinize::{Direction, Method};
pub use join::{Condition, Join, Operand};
pub use machine::{Kind, Machine, TrackLabel};
pub use nfa::Nfa;
pub use padding::Order;
pub use pellucid_core::{Budget, Limit};
pub use rows::Edge;
pub use state::{ACCEPT, Letter, Output, State};
pub use transducer::{TransduceError, Transducer};

/// The result of `job` under a budget that refuses nothing, for a job that has no other way to fail.
fn unlimited<T>(job: impl FnOnce(&Budget) -> Result<T, Limit>) -> T {
    job(&Budget::default()).expect("a budget without limits refuses nothing")
}
