//! A hash table that numbers values which its owner stores.

use crate::{Budget, Limit, State};

const FIRST_SLOTS: usize = 64;

/// Open addressing, where a slot holds half of a value's hash above one more than its number.
///
/// So a lookup seldom reads a value other than the one that it is after, and growing reads none.
pub(crate) struct Index {
    slots: Vec<u64>,
    count: usize,
}

impl Index {
    pub fn new() -> Self {
        Index { slots: vec![0; FIRST_SLOTS], count: 0 }
    }

    #[inline]
    fn home(&self, hash: u64) -> usize {
        ((u128::from(hash >> 32) * self.slots.len() as u128) >> 32) as usize
    }

    /// Reads the slots of `hashes` in one short loop, in which their cache misses overlap.
    #[inline]
    pub fn prefetch(&self, hashes: impl Iterator<Item = u64>) {
        if self.slots.len() > 1 << 14 {
            std::hint::black_box(hashes.fold(0, |all, hash| all | self.slots[self.home(hash)]));
        }
    }

    /// The number with this hash that `same` accepts, or else the first unused number. The owner
    /// must then store the value.
    #[inline]
    pub fn number(
        &mut self,
        hash: u64,
        same: impl Fn(usize) -> bool,
        budget: &Budget,
    ) -> Result<State, Limit> {
        let mut at = self.home(hash);
        while self.slots[at] != 0 {
            let known = State((self.slots[at] as u32).wrapping_sub(1));
            if (self.slots[at] ^ hash) >> 32 == 0 && same(known.index()) {
                return Ok(known);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
        let fresh = State::numbered(self.count)?;
        self.slots[at] = hash >> 32 << 32 | u64::from(fresh.0 + 1);
        self.count += 1;
        if 8 * self.count > 5 * self.slots.len() {
            self.grow(budget)?;
        }
        Ok(fresh)
    }

    #[cold]
    fn grow(&mut self, budget: &Budget) -> Result<(), Limit> {
        let length = 2 * self.slots.len();
        budget.charge_for::<u64>(length)?;
        let old = std::mem::replace(&mut self.slots, vec![0; length]);
        for piece in old.chunks(1 << 15) {
            budget.spend(piece.len() / 4)?;
            for &slot in piece.iter().filter(|&&slot| slot != 0) {
                let mut at = self.home(slot);
                while self.slots[at] != 0 {
                    at = (at + 1) & (length - 1);
                }
                self.slots[at] = slot;
            }
        }
        Ok(())
    }
}

/// Scrambles a number so that sums of results hash sets. Equality is always checked as well.
#[inline]
pub(crate) fn mix(item: u64) -> u64 {
    let wide =
        u128::from(item ^ 0x243f_6a88_85a3_08d3) * u128::from(item.rotate_left(29) ^ 0x9e37_79b9_7f4a_7c15);
    (wide >> 64) as u64 ^ wide as u64
}
