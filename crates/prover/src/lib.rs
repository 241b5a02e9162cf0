//! Walnut's commands: scripts, the names that they define, and what they print.
//!
//! ```
//! use pellucid_pipeline::{Catalog, Settings, Workshop};
//! use pellucid_prover::{Session, Source};
//!
//! let catalog = Catalog::new(Workshop::new(Settings::default()), None)?;
//! let script = Source::new("example", r#"eval dense "?msd_fib An Ek n=3*k";"#);
//! let reports = Session::new(&catalog).collect(&script)?;
//! assert_eq!(reports[0].to_string(), "dense: FALSE\n  counterexample: n = 1");
//! # Ok::<(), pellucid_pipeline::Error>(())
//! ```

mod ambient;
mod command;
mod counting;
mod define;
mod exchange;
mod execute;
mod explain;
mod help;
mod home;
mod inspect;
mod join;
mod languages;
mod metacommand;
mod morphism;
mod named_count;
mod names;
mod operation;
mod partial;
mod pattern;
mod recode;
mod recovery;
mod replay;
mod report;
mod results;
mod run;
mod session;
mod signs;
mod source;
mod split;
mod stored;
mod timeline;
mod transduce;
mod words;

pub use command::complete_length;
pub use define::{Definer, Solved};
pub use home::Home;
pub use recovery::{Detail, Event, ends_entry};
pub use report::{Counted, Description, Listing, Outcome, Report};
pub use run::Flow;
pub use session::Session;
pub use source::Source;
