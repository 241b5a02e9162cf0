//! Oracle → learner → verifier: from the definition of a [`Target`] to its proved automaton.
//!
//! ```
//! use pellucid_pipeline::{Settings, Target, Workshop};
//!
//! let workshop = Workshop::new(Settings::default());
//! let learned = workshop.learn(&Target::named("x5")?)?;
//! assert_eq!(learned.proved.machine().live_states(), 24);
//! # Ok::<(), pellucid_pipeline::Error>(())
//! ```

mod audit;
mod catalog;
mod exponents;
pub mod files;
mod learning;
mod memo;
mod pisot;
mod proved;
mod reading;
mod recheck;
mod store;
mod target;
mod workshop;

pub use audit::{Audit, Mismatch, audit};
pub use catalog::Catalog;
pub use learning::{Learning, Progress, Watcher, growth_table, oracle_error};
pub use pellucid_logic::{Cause, Error};
pub use proved::Proved;
pub use recheck::walnut_home;
pub use store::{Store, Stored, regenerate};
pub use target::{Subject, Target};
pub use workshop::{Outcome, Settings, Workshop};
