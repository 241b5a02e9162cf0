//! Numbers for packed tuples of states, in the order in which they are found.

use crate::{Budget, Limit, State};
use hashbrown::HashTable;

/// A plain table takes over once the tuples fill one part in this many of it.
const SPARSEST_TABLE: usize = 256;
const MAX_TABLE_BITS: u32 = 26;
/// A plain table is made only if this many would fit in the memory that is left.
const TABLE_HEADROOM: usize = 4;

pub(super) struct Numbering {
    pub tuples: Vec<u128>,
    /// The bits that a tuple takes.
    bits: u32,
    hashed: HashTable<State>,
    /// One more than each tuple's number, or zero. Empty while `hashed` serves.
    table: Vec<u32>,
}

fn hash(tuple: u128) -> u64 {
    crate::minimize::mix(tuple as u64 ^ ((tuple >> 64) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

impl Numbering {
    /// Starts with the tuple of start states.
    pub fn new(bits: u32, budget: &Budget) -> Result<Self, Limit> {
        let mut numbering =
            Numbering { tuples: Vec::new(), bits, hashed: HashTable::new(), table: Vec::new() };
        numbering.number(0, budget)?;
        Ok(numbering)
    }

    #[inline]
    pub fn number(&mut self, tuple: u128, budget: &Budget) -> Result<State, Limit> {
        let fresh = State(self.tuples.len() as u32);
        if let Some(slot) = self.table.get_mut(tuple as usize) {
            if *slot == 0 {
                budget.make_room(&mut self.tuples, 1)?;
                *slot = fresh.0 + 1;
                self.tuples.push(tuple);
            }
            return Ok(State(*slot - 1));
        }
        if let Some(&known) = self.hashed.find(hash(tuple), |known| self.tuples[known.index()] == tuple) {
            return Ok(known);
        }
        budget.make_room(&mut self.tuples, 1)?;
        self.tuples.push(tuple);
        budget.charge_for_entry::<State>(self.hashed.len(), self.hashed.capacity())?;
        self.hashed.insert_unique(hash(tuple), fresh, |known| hash(self.tuples[known.index()]));
        // The plain table is only faster, so it is asked for once, and must leave room for the rest.
        if self.bits <= MAX_TABLE_BITS
            && self.tuples.len() == (1usize << self.bits).div_ceil(SPARSEST_TABLE)
            && budget.charge_for::<u32>(TABLE_HEADROOM << self.bits).is_ok()
        {
            (self.table, self.hashed) = (vec![0; 1 << self.bits], HashTable::new());
            self.tuples.iter().zip(1..).for_each(|(&tuple, slot)| self.table[tuple as usize] = slot);
        }
        Ok(fresh)
    }
}
