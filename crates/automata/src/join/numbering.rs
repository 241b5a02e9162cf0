//! Numbers for packed tuples of states, in the order in which they are found.

use crate::index::{Index, mix};
use crate::{Budget, Limit, State};

/// A plain table takes over once the tuples fill one part in this many of it.
const SPARSEST_TABLE: u128 = 64;
const LARGEST_TABLE: u128 = 1 << 26;
/// A plain table is made only if this many would fit in the memory that is left.
const TABLE_HEADROOM: usize = 4;

pub(super) struct Numbering<T> {
    pub tuples: Vec<T>,
    /// No tuple is greater.
    largest: u128,
    hashed: Index,
    /// One more than each tuple's number, or zero. Empty while `hashed` serves.
    table: Vec<u32>,
}

#[inline]
fn hash(tuple: u128) -> u64 {
    mix(tuple as u64 ^ ((tuple >> 64) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

impl<T: Copy + Default + Eq + Into<u128>> Numbering<T> {
    /// Starts with the tuple of start states, which is zero.
    pub fn new(largest: u128, budget: &Budget) -> Result<Self, Limit> {
        let mut numbering =
            Numbering { tuples: Vec::new(), largest, hashed: Index::new(), table: Vec::new() };
        numbering.number(T::default(), budget)?;
        Ok(numbering)
    }

    /// The tuples, with the tables freed.
    pub fn into_tuples(self) -> Vec<T> {
        self.tuples
    }

    /// Reads the entries of `tuples` in one short loop, in which their cache misses overlap.
    #[inline]
    pub fn prefetch(&self, tuples: impl Iterator<Item = T>) {
        if self.table.is_empty() {
            self.hashed.prefetch(tuples.map(|tuple| hash(tuple.into())));
        } else if self.table.len() > 1 << 18 {
            std::hint::black_box(tuples.fold(0, |all, tuple| all | self.table[tuple.into() as usize]));
        }
    }

    #[inline(always)]
    pub fn number(&mut self, tuple: T, budget: &Budget) -> Result<State, Limit> {
        let state = match self.table.get(tuple.into() as usize) {
            Some(0) => State(self.tuples.len() as u32),
            Some(slot) => return Ok(State(slot - 1)),
            None => self.hashed.number(hash(tuple.into()), |known| self.tuples[known] == tuple, budget)?,
        };
        if state.index() == self.tuples.len() {
            self.add(tuple, budget)?;
        }
        Ok(state)
    }

    fn add(&mut self, tuple: T, budget: &Budget) -> Result<(), Limit> {
        budget.make_room(&mut self.tuples, 1)?;
        self.tuples.push(tuple);
        if let Some(slot) = self.table.get_mut(tuple.into() as usize) {
            *slot = self.tuples.len() as u32;
        } else if self.largest < LARGEST_TABLE
            // The plain table is only faster, so it is asked for once, and must leave room for the rest.
            && self.tuples.len() as u128 == 1 + self.largest / SPARSEST_TABLE
            && budget.charge_for::<u32>(TABLE_HEADROOM * self.largest as usize).is_ok()
        {
            (self.table, self.hashed) = (vec![0; self.largest as usize + 1], Index::new());
            for (&tuple, slot) in self.tuples.iter().zip(1..) {
                self.table[tuple.into() as usize] = slot;
                budget.check_stop()?;
            }
        }
        Ok(())
    }
}
