//! Walnut's commands.

mod answer;
mod exchange;
mod given;
mod lines;
mod prover;
mod replay;
mod script;
mod walnut;
mod walnut_lines;

pub use answer::{Answer, Answers};
pub use given::Given;
pub use prover::{Prover, ProverOptions};
pub use script::Script;
pub use walnut::WalnutOptions;

const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";
