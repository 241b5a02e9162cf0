//! Oracle → learner → verifier: from the definition of a [`Target`] to its proved automaton.
//!
//! A [`Workshop`] proves, and knows no Walnut home. A [`Catalog`] puts the files of a home in front of it.
//!
//! ```
//! use pellucid_pipeline::{Settings, Target, Workshop};
//!
//! let workshop = Workshop::new(Settings::default());
//! let learned = workshop.learn(&Target::named("x5")?)?;
//! assert_eq!(learned.proved.machine().live_states(), 24);
//! # Ok::<(), pellucid_pipeline::Error>(())
//! ```

pub mod files;
mod library;
mod memo;
mod proving;
mod store;
mod target;

pub use library::{
    Candidate, Catalog, Folder, Sighting, Suffix, WalnutProof, regenerate, values, walnut_base_without_adder,
    walnut_home, walnut_home_of_adder, walnut_knows, walnut_negative_base,
};
pub use pellucid_logic::{Cause, Error};
pub use proving::{
    Audit, Integers, Learning, Mismatch, Outcome, Progress, Proved, Settings, Watcher, Workshop, audit,
    expects_adder, growth_table, oracle_error,
};
pub use store::{Store, Stored};
pub use target::{Subject, Target};
