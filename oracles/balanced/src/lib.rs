//! The oracles of a balanced word, and of the counts that define it.
//!
//! Letter n, from 0, colours letter n + 1 of the characteristic word. Among the first n letters of
//! that word, ⌊(n + 1)α⌋ are ones.

use num_bigint::{BigInt, BigUint};
use pellucid_automata::{Budget, Limit, Order};
use pellucid_numeration::{Colouring, Slope, Surd, System};
use pellucid_oracle::{Definition, Oracle, OracleError, Shape};

/// How many zeros, and how many ones, are among the first `n` letters.
fn counts(slope: &Surd, n: &BigUint) -> [BigUint; 2] {
    let ones = slope.floor_times(&(n + 1u32));
    [n - &ones, ones]
}

struct Word(Surd, Colouring);

impl Definition for Word {
    fn value(&mut self, inputs: &[BigUint]) -> Result<BigInt, OracleError> {
        let (before, after) = (counts(&self.0, &inputs[0]), counts(&self.0, &(&inputs[0] + 1u32)));
        let bit = usize::from(after[1] > before[1]);
        let colours = self.1.words()[bit].letters();
        Ok(colours[usize::try_from(&before[bit] % colours.len())?].into())
    }
}

/// The oracle of the balanced word, indexed in the Ostrowski system of its slope.
pub fn word(colouring: &Colouring, order: Order, budget: &Budget) -> Result<Oracle<'static>, Limit> {
    let slope = colouring.slope();
    Oracle::new(
        Word(slope.surd(), colouring.clone()),
        Shape::Word,
        &[System::ostrowski(slope)],
        order,
        budget,
    )
}

struct Counter {
    slope: Surd,
    ones: bool,
    modulus: usize,
}

impl Definition for Counter {
    fn value(&mut self, inputs: &[BigUint]) -> Result<BigInt, OracleError> {
        Ok((&counts(&self.slope, &inputs[0])[usize::from(self.ones)] % self.modulus.max(1)).into())
    }
}

/// The oracle of the number of ones, or else of zeros, among the first n letters of the
/// characteristic word, modulo `modulus`.
pub fn counter(
    slope: &Slope,
    ones: bool,
    modulus: usize,
    order: Order,
    budget: &Budget,
) -> Result<Oracle<'static>, Limit> {
    Oracle::new(
        Counter { slope: slope.surd(), ones, modulus },
        Shape::Word,
        &[System::ostrowski(slope)],
        order,
        budget,
    )
}
