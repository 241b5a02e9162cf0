//! Quantifiers over a range, such as `At (t<n) => X[i+t]=X[j+t]`.
//!
//! Such a formula often has a small automaton behind a huge subset construction. Each argument that
//! moves with t lies on a line aₖ + cₖt, and the formula is an instance of
//!
//! ```text
//! G(a₁, …, aₘ, n):  for all t < n, every aₖ + cₖt is natural and ψ(a₁ + c₁t, …, aₘ + cₘt)
//! ```
//!
//! `shape` finds ψ, the lines and the ends of the range. A [`RangeGuesser`] guesses the automaton of
//! G, and `induction` proves the guess, so nothing rests on the guesser.

mod induction;
mod instance;
mod shape;

pub(crate) use shape::{Range, recognize};

use crate::Base;
use pellucid_automata::{Automaton, Budget, Limit, Output, Symbol, Track};

/// The relation G to be guessed. Its tracks are the starts of the lines, then the length n.
pub struct RangeProblem<'a> {
    /// The base of every track.
    pub base: &'a Base,
    /// How far each line moves when t grows by one.
    pub steps: &'a [i32],
    /// The automata that ψ consults, each with the line on each of its tracks.
    pub reads: Vec<(&'a Automaton, Vec<Track>)>,
    /// ψ, given the output of each read.
    pub holds: &'a dyn Fn(&[Output]) -> bool,
}

/// Tests an automaton: no words if it is G, and otherwise words of which at least one is
/// a counterexample.
pub type RangeCheck<'a> = &'a mut dyn FnMut(&Automaton) -> Result<Vec<Vec<Symbol>>, Limit>;

/// Guesses automata for the engine to prove.
pub trait RangeGuesser: Send + Sync {
    /// Puts guesses to `check` until one passes, or gives up.
    fn guess(&self, problem: &RangeProblem<'_>, check: RangeCheck<'_>, budget: &Budget) -> Result<(), Limit>;
}
