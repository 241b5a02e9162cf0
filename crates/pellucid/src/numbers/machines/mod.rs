//! Machines and linear representations: finding the one that is meant, showing it, and listing its terms.

mod evaluator;
pub(super) mod linear;
pub(super) mod machine;
pub(super) mod morphic_base;
mod opening;
mod show;
mod snapshot;
mod subject;
pub(super) mod terms;

pub use evaluator::Evaluator;
pub use linear::{Linear, Matrices};
pub use machine::Machine;
pub use show::{ShowOptions, Shown};
pub use subject::Subject;
pub use terms::{Terms, TermsOptions};
