//! Active learning of automata with output, over any alphabet and any type of output.
//!
//! A [`Learner`] asks a [`MembershipOracle`] for the output on words of its choice, and shows each
//! hypothesis to an [`EquivalenceOracle`]. A DFA is the case of `bool` outputs.
//!
//! ```
//! use pellucid_lstar::{Learner, WpMethod};
//!
//! // The words with a multiple of three a's that do not end in b.
//! let mut oracle = |word: &[char]| {
//!     word.iter().filter(|&&c| c == 'a').count() % 3 == 0 && word.last() != Some(&'b')
//! };
//! let learned = Learner::new(['a', 'b']).learn(&mut oracle, &mut WpMethod { extra_states: 3 })?;
//! assert_eq!(learned.machine.state_count(), 4);
//! assert_eq!(learned.machine.run(&['a', 'b', 'a', 'a']), Some(&true));
//! # Ok::<(), pellucid_lstar::Error>(())
//! ```
//!
//! Where only a finite sample is known, use [`Sample`] instead.

mod equivalence;
mod error;
mod event;
mod learner;
mod merge;
mod moore;
mod oracle;
mod refiner;
mod sample;
mod table;
mod teacher;
mod ttt;

pub use equivalence::{Exact, RandomWords, WpMethod};
pub use error::{Error, OracleError};
pub use event::{Event, Statistics};
pub use learner::{Algorithm, Learned, Learner};
pub use moore::{Input, Moore, State};
pub use oracle::{EquivalenceOracle, MembershipOracle, Record};
pub use sample::Sample;
pub use table::ObservationTable;

/// What an input symbol or an output must be able to do.
pub trait Value: Clone + Eq + std::hash::Hash + std::fmt::Debug {}

impl<T: Clone + Eq + std::hash::Hash + std::fmt::Debug> Value for T {}
