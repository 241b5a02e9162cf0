//! Regular expressions over tuples of digits, to automata and back.

mod build;
mod parse;
mod print;

pub use parse::{RegexError, compile};
pub use print::describe;
