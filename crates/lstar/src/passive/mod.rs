//! Learning from answers that are given, where no question can be asked.

mod folding;
mod merge;
mod sample;
mod traces;

pub use merge::Merging;
pub use sample::Sample;
pub use traces::Traces;
