//! Random tests that take no notice of the hypothesis.

use super::Suite;
use crate::machine::Shown;
use crate::{Input, Machine};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::ops::ControlFlow;

/// Tests seeded random words. Passing proves nothing.
#[derive(Clone, Debug)]
pub struct RandomWords {
    random: ChaCha8Rng,
    count: usize,
    max_length: usize,
}

impl RandomWords {
    /// Tests each hypothesis on `count` new words of up to `max_length` symbols.
    pub fn new(seed: u64, count: usize, max_length: usize) -> Self {
        RandomWords { random: ChaCha8Rng::seed_from_u64(seed), count, max_length }
    }
}

impl Suite for RandomWords {
    fn each_word<B>(
        &mut self,
        hypothesis: &impl Machine,
        _: Shown,
        mut test: impl FnMut(&[Input]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let symbols = hypothesis.alphabet().len() as u32;
        let longest = if symbols == 0 { 0 } else { self.max_length };
        (0..self.count).try_for_each(|_| {
            let length = self.random.random_range(0..=longest);
            test(&(0..length).map(|_| Input(self.random.random_range(0..symbols))).collect::<Vec<_>>())
        })
    }
}

/// Walks through the system at random, with a reset now and then, and checks every output on the way.
/// Passing proves nothing.
#[derive(Clone, Debug)]
pub struct RandomWalk {
    random: ChaCha8Rng,
    steps: usize,
    mean_length: u32,
}

impl RandomWalk {
    /// Tests each hypothesis on `steps` new symbols, with a reset after about every `mean_length`.
    pub fn new(seed: u64, steps: usize, mean_length: u32) -> Self {
        RandomWalk { random: ChaCha8Rng::seed_from_u64(seed), steps, mean_length: mean_length.max(1) }
    }
}

impl Suite for RandomWalk {
    const CHECKS_PREFIXES: bool = true;

    fn each_word<B>(
        &mut self,
        hypothesis: &impl Machine,
        _: Shown,
        mut test: impl FnMut(&[Input]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (symbols, mut word) = (hypothesis.alphabet().len() as u32, Vec::new());
        for left in (0..self.steps).rev().take_while(|_| symbols > 0) {
            word.push(Input(self.random.random_range(0..symbols)));
            if left == 0 || self.random.random_ratio(1, self.mean_length) {
                test(&word)?;
                word.clear();
            }
        }
        ControlFlow::Continue(())
    }
}
