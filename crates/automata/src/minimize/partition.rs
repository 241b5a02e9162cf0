//! The coarsest stable partition of the states.

use crate::index::mix;
use crate::rows::Rows;
use crate::sources::{IDLE_SWEEPS, Sources, mark_ancestors};
use crate::state::DEAD;
use crate::{Budget, Edge, Limit, Output, State};
use hashbrown::HashMap;
use rayon::prelude::*;

/// A round over this many moves is worth sharing between threads.
const PARALLEL_MOVES: usize = 1 << 19;
/// With this many states, the rounds that multiply the classes go by tints.
const TINTED_STATES: usize = 1 << 15;
/// A round is worked through in pieces of this many states.
const PIECE: usize = 1024;

/// What a state takes while a partition is refined: its class, its marks and its place in the lists.
const BYTES_PER_STATE: usize = 11;
/// What a state takes in a round that looks at it: its key, its group, its slots, and perhaps a class.
const BYTES_PER_DIRTY_STATE: usize = 26;

/// The coarsest stable partition that respects the outputs, as a class for each state.
///
/// States are split by hashes of their moves. That never parts two equivalent states, and the check
/// of stability at the end catches a collision, which then costs more rounds and nothing else.
pub(crate) fn coarsest_partition(
    rows: &Rows,
    outputs: &[Output],
    deterministic: bool,
    budget: &Budget,
) -> Result<Vec<u32>, Limit> {
    budget.charge(rows.len() * BYTES_PER_STATE)?;
    let mut live: Vec<bool> = outputs.iter().map(Option::is_some).collect();
    mark_ancestors(rows, &mut live, budget)?;
    let mut partition = Partition::by_output(rows, outputs, &live, deterministic);
    // Two signatures are held at once, each as long as a row.
    budget.charge_for::<[u64; 2]>(partition.splittable().map(|q| rows.row(q).len()).max().unwrap_or(0))?;
    loop {
        partition.refine(budget)?;
        if partition.is_stable(budget)? {
            return Ok(partition.classes);
        }
    }
}

struct Partition<'a> {
    rows: &'a Rows,
    classes: Vec<u32>,
    sizes: Vec<u32>,
    /// For each class, the size of its largest group during a split, and else zero.
    largest: Vec<u32>,
    /// It changes with each round, so that no collision lasts.
    seed: u64,
    /// Whether no row has two moves on one symbol.
    deterministic: bool,
    /// `stamps[c] == stamp` once class `c` has been met on the symbol that is being hashed.
    stamps: Vec<u64>,
    stamp: u64,
}

impl<'a> Partition<'a> {
    fn by_output(rows: &'a Rows, outputs: &[Output], live: &[bool], deterministic: bool) -> Self {
        let (mut known, mut sizes) = (HashMap::new(), Vec::new());
        let class = |(&output, &live): (&Output, &bool)| {
            if !live {
                return DEAD;
            }
            let class = *known.entry(output).or_insert(sizes.len());
            sizes.resize(known.len(), 0);
            sizes[class] += 1;
            class as u32
        };
        let classes = outputs.iter().zip(live).map(class).collect();
        Partition {
            rows,
            classes,
            sizes,
            largest: Vec::new(),
            seed: 0,
            deterministic,
            stamps: Vec::new(),
            stamp: 0,
        }
    }

    #[inline]
    fn can_split(&self, state: State) -> bool {
        self.sizes.get(self.classes[state.index()] as usize).is_some_and(|&size| size > 1)
    }

    fn splittable(&self) -> impl Iterator<Item = State> {
        self.rows.states().filter(|&state| self.can_split(state))
    }

    /// A move as its symbol above its target's class.
    #[inline]
    fn classified(&self, edge: &Edge) -> u64 {
        u64::from(edge.symbol.0) << 32 | u64::from(self.classes[edge.target.index()])
    }

    /// The set of a row's live moves, [`classified`](Self::classified).
    fn signature(&self, row: &[Edge], moves: &mut Vec<u64>) {
        moves.clear();
        moves.extend(row.iter().map(|edge| self.classified(edge)));
        moves.retain(|&each| each as u32 != DEAD);
        if !moves.is_sorted_by(|a, b| a < b) {
            moves.sort_unstable();
            moves.dedup();
        }
    }

    /// A hash of the [`signature`](Self::signature) of a row without forks.
    #[inline]
    fn hash(&self, row: &[Edge]) -> u64 {
        let term = |each: u64| if each as u32 == DEAD { 0 } else { mix(each ^ self.seed) };
        row.iter().map(|edge| term(self.classified(edge))).fold(0, u64::wrapping_add)
    }

    /// [`keys`](Self::keys) for rows that may fork. Stamps find the repeats, which spares a sort.
    fn forked_keys(&mut self, states: &[State], budget: &Budget) -> Result<Vec<u64>, Limit> {
        let (mut keys, mut meter) = (Vec::with_capacity(states.len()), budget.meter());
        budget.charge_for::<u64>(self.sizes.len() - self.stamps.len())?;
        self.stamps.resize(self.sizes.len(), 0);
        for &state in states {
            let row = self.rows.row(state);
            meter.visit(2 + row.len())?;
            let (mut sum, mut previous) = (0u64, None);
            for edge in row {
                self.stamp += u64::from(previous.replace(edge.symbol) != Some(edge.symbol));
                let each = self.classified(edge);
                if let Some(stamp) = self.stamps.get_mut(each as u32 as usize) {
                    let new = std::mem::replace(stamp, self.stamp) != self.stamp;
                    sum = sum.wrapping_add(mix(each ^ self.seed) * u64::from(new));
                }
            }
            keys.push(u64::from(self.classes[state.index()]) << 32 | sum >> 32);
        }
        meter.finish().map(|()| keys)
    }

    /// For each state a byte that depends on its class alone, and is zero just for the dead ones.
    fn tints(&self, budget: &Budget) -> Result<Vec<u8>, Limit> {
        let tint =
            |&class: &u32| if class == DEAD { 0 } else { (mix(u64::from(class) ^ self.seed) as u8).max(1) };
        let mut tints = Vec::with_capacity(self.classes.len());
        for piece in self.classes.chunks(PIECE) {
            budget.spend(piece.len() / 8)?;
            tints.extend(piece.iter().map(tint));
        }
        Ok(tints)
    }

    /// A coarser [`hash`](Self::hash) for a row without forks, which reads tints for classes. A large
    /// automaton's tints stay in the cache, where its classes do not.
    #[inline]
    fn rough_hash(&self, row: &[Edge], tints: &[u8]) -> u64 {
        let term = |edge: &Edge| {
            let weight = (u64::from(edge.symbol.0) ^ self.seed).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (weight ^ weight >> 32).wrapping_mul(tints[edge.target.index()].into())
        };
        mix(row.iter().map(term).fold(0, u64::wrapping_add))
    }

    /// For each of `states`, its class above a hash of its moves.
    fn keys(&self, states: &[State], rough: bool, budget: &Budget) -> Result<Vec<u64>, Limit> {
        let tints = if rough { self.tints(budget)? } else { Vec::new() };
        let fill = |(keys, states): (&mut [u64], &[State])| {
            let mut meter = budget.meter();
            for (key, &state) in keys.iter_mut().zip(states) {
                let row = self.rows.row(state);
                meter.visit(2 + row.len())?;
                let hash = if rough { self.rough_hash(row, &tints) } else { self.hash(row) };
                *key = u64::from(self.classes[state.index()]) << 32 | hash >> 32;
            }
            meter.finish()
        };
        let mut keys = vec![0; states.len()];
        if budget.is_racing() || states.len() * (1 + self.rows.edges.len() / self.rows.len()) < PARALLEL_MOVES
        {
            fill((&mut keys, states))?;
        } else {
            keys.par_chunks_mut(PIECE).zip(states.par_chunks(PIECE)).try_for_each(fill)?;
        }
        Ok(keys)
    }

    /// Moore's refinement. Once rounds move few states, a round looks only at the states with a successor
    /// that has just changed class. Such a state cannot stay with a classmate that has none, since only it
    /// points to a new class.
    fn refine(&mut self, budget: &Budget) -> Result<(), Limit> {
        let mut dirty: Vec<State> = self.splittable().collect();
        let mut productive = self.deterministic && self.rows.len() >= TINTED_STATES;
        while productive && 4 * dirty.len() > self.rows.len() {
            let classes = self.sizes.len();
            self.split(&dirty, true, budget)?;
            productive = 2 * self.sizes.len() > 3 * classes;
            dirty.retain(|&state| self.can_split(state));
        }
        // The predecessors in a small automaton cost less than a sweep, and their memory does not matter.
        let mut patience = if self.rows.edges.len() < PARALLEL_MOVES { 1 } else { IDLE_SWEEPS };
        let mut moved = Vec::new();
        while patience > 0 {
            moved = self.split(&dirty, false, budget)?;
            patience -= usize::from(4 * moved.len() < dirty.len());
            dirty.retain(|&state| self.can_split(state));
            if moved.is_empty() || dirty.is_empty() {
                return Ok(());
            }
        }
        let sources = Sources::among(self.rows, &dirty, budget)?;
        let (mut queued, mut meter) = (vec![false; self.rows.len()], budget.meter());
        while !moved.is_empty() {
            dirty.clear();
            for &state in &moved {
                meter.visit(2 + sources.of(state).len())?;
                for &source in sources.of(state) {
                    if !queued[source.index()] && self.can_split(source) {
                        queued[source.index()] = true;
                        dirty.push(source);
                    }
                }
            }
            dirty.iter().for_each(|state| queued[state.index()] = false);
            if 16 * dirty.len() > self.rows.len() {
                dirty.sort_unstable();
            }
            moved = self.split(&dirty, false, budget)?;
        }
        meter.finish()
    }

    /// Gives each group of `dirty` with one key a new class, and returns the states that moved. The
    /// largest group takes over a class that all its states have left.
    fn split(&mut self, dirty: &[State], rough: bool, budget: &Budget) -> Result<Vec<State>, Limit> {
        budget.charge(dirty.len() * BYTES_PER_DIRTY_STATE)?;
        self.seed = mix(self.seed);
        let keys = if self.deterministic {
            self.keys(dirty, rough, budget)?
        } else {
            self.forked_keys(dirty, budget)?
        };
        let leaders = first_equals(&keys, budget)?;
        drop(keys);
        // At a leader's place this holds the size of its group, and later the group's class.
        let mut groups = vec![0u32; dirty.len()];
        self.largest.resize(self.sizes.len(), 0);
        for (states, leaders) in dirty.chunks(PIECE).zip(leaders.chunks(PIECE)) {
            budget.spend(states.len() / 2)?;
            for (state, &leader) in states.iter().zip(leaders) {
                let class = self.classes[state.index()] as usize;
                groups[leader as usize] += 1;
                self.sizes[class] -= 1;
                self.largest[class] = self.largest[class].max(groups[leader as usize]);
            }
        }
        let mut moved = Vec::new();
        for (at, (&state, &leader)) in dirty.iter().zip(&leaders).enumerate() {
            if at % PIECE == PIECE - 1 {
                budget.spend(PIECE / 2)?;
            }
            let class = self.classes[state.index()];
            if leader as usize == at {
                groups[at] = self.class_for_group(class, groups[at]);
            }
            if groups[leader as usize] != class {
                self.classes[state.index()] = groups[leader as usize];
                moved.push(state);
            }
        }
        Ok(moved)
    }

    /// The class for `size` states that have left `class`.
    fn class_for_group(&mut self, class: u32, size: u32) -> u32 {
        let old = class as usize;
        if self.largest[old] == size {
            self.largest[old] = 0;
            if self.sizes[old] == 0 {
                self.sizes[old] = size;
                return class;
            }
        }
        self.sizes.push(size);
        self.sizes.len() as u32 - 1
    }

    fn is_stable(&self, budget: &Budget) -> Result<bool, Limit> {
        budget.charge_for::<u32>(self.sizes.len())?;
        let (mut first, mut meter) = (vec![DEAD; self.sizes.len()], budget.meter());
        let (mut mine, mut theirs) = (Vec::new(), Vec::new());
        for state in self.splittable() {
            let first = &mut first[self.classes[state.index()] as usize];
            if *first == DEAD {
                *first = state.0;
                continue;
            }
            let (row, other) = (self.rows.row(state), self.rows.row(State(*first)));
            meter.visit(4 + row.len() + other.len())?;
            let alike = |(a, b): (&Edge, &Edge)| self.classified(a) == self.classified(b);
            if row.len() == other.len() && row.iter().zip(other).all(alike) {
                continue;
            }
            self.signature(row, &mut mine);
            self.signature(other, &mut theirs);
            if mine != theirs {
                return Ok(false);
            }
        }
        meter.finish().map(|()| true)
    }
}

/// For each key, the first place that holds an equal one.
fn first_equals(keys: &[u64], budget: &Budget) -> Result<Vec<u32>, Limit> {
    // Open addressing; a slot holds one more than a place.
    let mut slots = vec![0u32; keys.len() + keys.len() / 2 + keys.len().min(1 << 16) + 1];
    let length = slots.len();
    let home = |key: u64| ((u128::from(mix(key)) * length as u128) >> 64) as usize;
    let mut firsts: Vec<u32> = Vec::with_capacity(keys.len());
    for piece in keys.chunks(PIECE) {
        budget.spend(piece.len())?;
        if length > 1 << 18 {
            // In this short loop the cache misses overlap.
            let seen = |&key: &u64| keys[slots[home(key)].saturating_sub(1) as usize];
            std::hint::black_box(piece.iter().map(seen).fold(0, |all, key| all | key));
        }
        for &key in piece {
            let mut at = home(key);
            while slots[at] != 0 && keys[slots[at] as usize - 1] != key {
                at = if at + 1 == length { 0 } else { at + 1 };
            }
            if slots[at] == 0 {
                slots[at] = firsts.len() as u32 + 1;
            }
            firsts.push(slots[at] - 1);
        }
    }
    Ok(firsts)
}
