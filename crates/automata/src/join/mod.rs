//! The product of any number of automata over shared tracks: built, projected, or only searched.

mod common;
mod dense;
mod numbering;
mod part;
mod sparse;

use crate::rows::Rows;
use crate::{Alphabet, Automaton, Budget, Digit, Limit, Nfa, Output, State, Track};
use sparse::Sparse;

/// One automaton of a [`Join`].
#[derive(Clone, Debug)]
pub struct Operand<'a> {
    /// The automaton.
    pub automaton: &'a Automaton,
    /// The track of the join that each of its tracks reads. A track may occur twice.
    pub tracks: Vec<Track>,
    /// Whether the join has no output wherever this operand has none.
    pub required: bool,
}

/// How the operands' outputs make the output of a [`Join`].
pub trait Condition {
    /// The output, given each operand's. It is asked only if every required operand has one.
    fn output(&self, outputs: &[Output]) -> Output;

    /// Whether there can be no output any more once the marked operands are dead.
    fn hopeless(&self, _dead: &[bool]) -> bool {
        false
    }
}

impl<F: Fn(&[Output]) -> Output> Condition for F {
    fn output(&self, outputs: &[Output]) -> Output {
        self(outputs)
    }
}

/// A product whose states are made only when they are reached.
///
/// The moves out of a tuple of states are found as a database joins tables: the operand with the
/// fewest moves goes first, and each later one is looked up by the digits fixed so far. So the cost
/// follows the moves that exist, not the size of the joint alphabet.
/// Where most symbols have a move, plain tables over that alphabet serve instead.
pub struct Join<'a> {
    radices: Vec<u32>,
    operands: Vec<Operand<'a>>,
    condition: &'a dyn Condition,
}

impl<'a> Join<'a> {
    /// Whether one join can hold these tracks and automata of these sizes. Four automata always fit.
    pub fn fits(
        radices: impl IntoIterator<Item = u32>,
        state_counts: impl IntoIterator<Item = usize>,
    ) -> bool {
        let digit_bits: u32 = radices.into_iter().map(|radix| part::width(radix as usize - 1)).sum();
        let widths: Vec<u32> = state_counts.into_iter().map(part::width).collect();
        digit_bits < u64::BITS && widths.len() <= 64 && widths.iter().sum::<u32>() <= u128::BITS
    }

    /// The join over tracks with these radices. Every track must be read by a required operand.
    pub fn new(
        radices: &[u32],
        operands: &[Operand<'a>],
        condition: &'a dyn Condition,
    ) -> Result<Self, Limit> {
        Self::try_new(radices, operands, condition, &Budget::default())
    }

    /// [`new`](Self::new), unless `budget` is stopped. An operation indexes the operands, at its own charge.
    pub fn try_new(
        radices: &[u32],
        operands: &[Operand<'a>],
        condition: &'a dyn Condition,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        if !Self::fits(radices.iter().copied(), operands.iter().map(|o| o.automaton.state_count())) {
            return Err(Limit::Tracks);
        }
        budget.check_stop()?;
        Ok(Join { radices: radices.to_vec(), operands: operands.to_vec(), condition })
    }

    /// Whether there is no output once those of the `optional` operands that `dead_bits` marks are dead.
    fn is_hopeless(&self, optional: &[usize], dead_bits: u64) -> bool {
        let mut dead = vec![false; self.operands.len()];
        for (bit, &operand) in optional.iter().enumerate() {
            dead[operand] = dead_bits >> bit & 1 == 1;
        }
        self.condition.hopeless(&dead)
    }

    fn build(&self, kept: &[Track], budget: &Budget) -> Result<(Alphabet, Rows, Vec<Output>), Limit> {
        let alphabet = Alphabet::new(kept.iter().map(|track| self.radices[track.0]).collect())?;
        let (rows, outputs) = if self.is_dense() {
            self.build_densely(kept, &alphabet, budget)?
        } else {
            Sparse::new(self, budget)?.build(kept, budget)?
        };
        Ok((alphabet, rows, outputs))
    }

    /// The minimal automaton of the product.
    pub fn product(&self, budget: &Budget) -> Result<Automaton, Limit> {
        let tracks: Vec<Track> = (0..self.radices.len()).map(Track).collect();
        let (alphabet, rows, outputs) = self.build(&tracks, budget)?;
        Automaton { alphabet, rows: rows.into(), outputs }.into_minimized(budget)
    }

    /// The words on the `kept` tracks that some digits on the other tracks extend to an output.
    pub fn project(&self, kept: &[Track], budget: &Budget) -> Result<Nfa, Limit> {
        let (alphabet, rows, outputs) = self.build(kept, budget)?;
        Ok(Nfa {
            alphabet,
            rows,
            starts: vec![State::START],
            accepting: outputs.iter().map(Option::is_some).collect(),
        })
    }

    /// Up to `wanted` words with an output, shortest first, each as its digits track by track.
    /// None is found only if there is none. After the first, the search goes on for a while only.
    pub fn search(&self, wanted: usize, budget: &Budget) -> Result<Vec<Vec<Vec<Digit>>>, Limit> {
        Sparse::new(self, budget)?.search(wanted, budget)
    }
}
