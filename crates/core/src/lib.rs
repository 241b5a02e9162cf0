//! What every part of Pellucid shares: the [`Error`], the [`Budget`], and reading and writing text.

mod budget;
mod error;
pub mod files;
pub mod json;
mod memory;
mod race;
mod stand_in;
pub mod text;
mod wording;

pub use budget::{Budget, Limit, Meter};
pub use error::{Cause, Error, Span};
#[doc(hidden)]
pub use race::{Rival, Share};
pub use wording::{counted, nearest};
