//! Numbers for packed tuples of states, in the order in which they are found.

use crate::State;
use hashbrown::HashTable;

/// A plain table takes over once the tuples fill one part in this many of it.
const SPARSEST_TABLE: usize = 256;
const MAX_TABLE_BITS: u32 = 26;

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
    pub fn new(bits: u32) -> Self {
        let mut numbering =
            Numbering { tuples: Vec::new(), bits, hashed: HashTable::new(), table: Vec::new() };
        numbering.number(0);
        numbering
    }

    #[inline]
    pub fn number(&mut self, tuple: u128) -> State {
        let fresh = State(self.tuples.len() as u32);
        if let Some(slot) = self.table.get_mut(tuple as usize) {
            if *slot == 0 {
                *slot = fresh.0 + 1;
                self.tuples.push(tuple);
            }
            return State(*slot - 1);
        }
        if let Some(&known) = self.hashed.find(hash(tuple), |known| self.tuples[known.index()] == tuple) {
            return known;
        }
        self.tuples.push(tuple);
        self.hashed.insert_unique(hash(tuple), fresh, |known| hash(self.tuples[known.index()]));
        if self.bits <= MAX_TABLE_BITS && self.tuples.len() * SPARSEST_TABLE >= 1 << self.bits {
            (self.table, self.hashed) = (vec![0; 1 << self.bits], HashTable::new());
            self.tuples.iter().zip(1..).for_each(|(&tuple, slot)| self.table[tuple as usize] = slot);
        }
        fresh
    }
}
