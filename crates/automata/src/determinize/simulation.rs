//! The simulation preorder, which lets a subset drop the states that another of its members covers.

use super::bitset::{flip, has, insert, members};
use super::images::{Batch, Classes, LANES, Pair};
use crate::rows::Rows;
use crate::{Budget, Edge, Limit, Nfa, State};
use std::collections::VecDeque;

/// A strict partial order, in which a state covers only states that it simulates.
pub(super) struct Simulation {
    words: usize,
    /// For each state, the states that cover it, as one row of bits.
    above: Vec<u64>,
    /// For each state, the first that it simulates and is simulated by.
    representatives: Vec<State>,
    /// The subset being pruned.
    present: Vec<u64>,
}

impl Simulation {
    /// The matrix is quadratic, so larger automata go without.
    pub const MAX_STATES: usize = 1 << 14;

    /// The work that [`new`](Self::new) is expected to take, if it looks at each state a few times.
    pub fn cost(nfa: &Nfa) -> usize {
        4 * nfa.rows.len().div_ceil(LANES) * (Batch::cost(nfa) + nfa.rows.edges.len() / 8)
    }

    /// The greatest fixed point: q simulates p if it accepts whenever p does, and answers each move of
    /// p by one to a state that simulates p's target.
    pub fn new(nfa: &Nfa, budget: &Budget) -> Result<Self, Limit> {
        let words = nfa.rows.len().div_ceil(64);
        let (mut all, mut accepting) = (vec![0; words], vec![0; words]);
        for state in nfa.rows.states() {
            flip(&mut all, state);
            if nfa.accepting[state.index()] {
                flip(&mut accepting, state);
            }
        }
        budget.charge_for::<u64>(nfa.rows.len() * words)?;
        let mut above = Vec::with_capacity(nfa.rows.len() * words);
        for &accepts in &nfa.accepting {
            budget.spend(words / 4)?;
            above.extend_from_slice(if accepts { &accepting } else { &all });
        }
        let backwards = Classes::new(&nfa.rows.reversed(budget)?, budget)?;
        let mut batch = Batch::new(nfa.rows.len(), budget)?;
        let mut changed: VecDeque<State> = nfa.rows.states().rev().collect();
        let mut queued = vec![true; nfa.rows.len()];
        while !changed.is_empty() {
            let targets: Vec<State> = changed.drain(..changed.len().min(LANES)).collect();
            targets.iter().for_each(|target| queued[target.index()] = false);
            batch.load(targets.iter().map(|target| &above[target.index() * words..][..words]));
            for moves in &backwards.moves {
                // The image of a target's row is the set of states that can answer a move to it.
                let mut work = batch.follow(moves);
                batch.turn_back();
                for (lane, &target) in targets.iter().enumerate() {
                    let incoming = moves[moves.partition_point(|&(to, _)| to < target)..].iter();
                    work += 1;
                    for &(_, source) in incoming.take_while(|&&(to, _)| to == target) {
                        work += 1 + words / 16;
                        let lost = intersect(&mut above[source.index() * words..], batch.image(lane));
                        if lost && !std::mem::replace(&mut queued[source.index()], true) {
                            changed.push_back(source);
                        }
                    }
                }
                budget.spend(work)?;
            }
        }
        Self::strict(above, nfa.rows.len(), budget)
    }

    /// Of states that simulate each other only the first covers the rest, and none covers itself.
    fn strict(mut above: Vec<u64>, states: usize, budget: &Budget) -> Result<Self, Limit> {
        let words = states.div_ceil(64);
        // In a preorder, two states are equivalent exactly if they have the same states above them.
        let mut first = hashbrown::HashMap::new();
        let mut representatives = Vec::with_capacity(states);
        for (row, state) in above.chunks(words).zip((0..).map(State)) {
            budget.spend(2 + words / 8)?;
            representatives.push(*first.entry(row).or_insert(state));
        }
        drop(first);
        let mut firsts = vec![0; words];
        representatives.iter().for_each(|&state| insert(&mut firsts, state));
        for (row, state) in above.chunks_mut(words).zip((0..).map(State)) {
            intersect(row, &firsts);
            if has(row, state) {
                flip(row, state);
            }
        }
        Ok(Simulation { words, above, representatives, present: vec![0; words] })
    }

    fn above(&self, state: usize) -> &[u64] {
        &self.above[state * self.words..][..self.words]
    }

    /// Pairs of a state and one that it covers, from the top down, whose chains make up the order.
    pub fn steps_down(&self, budget: &Budget) -> Result<Vec<Pair>, Limit> {
        // A state has more states above it than any of those has.
        let depth = |row: &[u64]| row.iter().map(|word| word.count_ones()).sum();
        let depths: Vec<u32> = self.above.chunks(self.words).map(depth).collect();
        let mut order: Vec<usize> =
            (0..depths.len()).filter(|&q| self.representatives[q].index() == q).collect();
        order.sort_by_key(|&state| depths[state]);
        let (mut steps, mut left) = (Vec::new(), Vec::new());
        for state in order {
            left.clear();
            left.extend_from_slice(self.above(state));
            // The deepest of those that no step accounts for yet lies directly above.
            let mut candidates: Vec<usize> = members(&left).collect();
            let mut work = 1 + self.words / 4;
            while let Some(&next) = candidates.iter().max_by_key(|&&other| depths[other]) {
                work += candidates.len() / 3 + self.words / 16;
                budget.make_room(&mut steps, 1)?;
                steps.push((State(next as u32), State(state as u32)));
                flip(&mut left, State(next as u32));
                left.iter_mut().zip(self.above(next)).for_each(|(own, reached)| *own &= !reached);
                candidates.retain(|&other| has(&left, State(other as u32)));
            }
            budget.spend(work)?;
        }
        Ok(steps)
    }

    /// `nfa` with its starts, and the targets on each symbol, pruned. Each state keeps its language.
    pub fn simplified(&mut self, nfa: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
        let (mut rows, mut targets) = (Rows::new(), Vec::new());
        for state in nfa.rows.states() {
            rows.make_room(nfa.rows.row(state).len(), budget)?;
            let mut work = 1;
            for same in nfa.rows.row(state).chunk_by(|a, b| a.symbol == b.symbol) {
                targets.clear();
                targets.extend(same.iter().map(|edge| self.representatives[edge.target.index()]));
                work += 1 + self.prune(&mut targets);
                rows.edges.extend(targets.iter().map(|&target| Edge { target, ..same[0] }));
            }
            rows.end_row();
            budget.spend(work)?;
        }
        let mut starts = nfa.starts.iter().map(|start| self.representatives[start.index()]).collect();
        self.prune(&mut starts);
        Ok(Nfa { alphabet: nfa.alphabet.clone(), rows, starts, accepting: nfa.accepting.clone() })
    }

    /// Drops repeats, and each state that another one covers, and gives the work done. The language stays
    /// the same.
    pub fn prune(&mut self, states: &mut Vec<State>) -> usize {
        if states.len() < 2 {
            return 0;
        }
        let Simulation { words, above, present, .. } = self;
        states.retain(|&state| {
            let new = !has(present, state);
            insert(present, state);
            new
        });
        let work = states.len() * (8 + *words) / 16;
        states.retain(|state| {
            above[state.index() * *words..].iter().zip(&*present).all(|(better, here)| better & here == 0)
        });
        present.fill(0);
        work
    }
}

/// Keeps in `row` only what `mask` holds, as far as that goes, and says whether anything was lost.
#[inline]
fn intersect(row: &mut [u64], mask: &[u64]) -> bool {
    row.iter_mut().zip(mask).fold(0, |lost, (own, kept)| lost | (std::mem::replace(own, *own & kept) & !kept))
        != 0
}
