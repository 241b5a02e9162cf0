//! Asking the memory limit before a table is made or grown.
//!
//! A charge is never paid back. The limit is compared with a reading of the memory in use, which
//! falls by itself when a table is dropped. So a table must be filled soon after it is charged, or
//! else be charged piece by piece, as [`Budget::make_room`] does.

use crate::{Budget, Limit};
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A smaller charge is granted without a look, which keeps inner loops free of shared counters.
const NEGLIGIBLE: usize = 4 << 10;
/// A growing vector is charged in pieces of this many bytes.
const PIECE: usize = 64 << 10;
/// The memory in use is read whenever the charges add up to one part in this many of the limit.
const READINGS: usize = 64;
/// Allocators move a larger block by remapping its pages, so it is never held twice.
const LARGEST_COPY: usize = 64 << 20;

pub(crate) struct MemoryLimit {
    bytes: usize,
    in_use: Box<dyn Fn() -> usize + Send + Sync + RefUnwindSafe>,
    charged_since_reading: AtomicUsize,
}

impl fmt::Debug for MemoryLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MemoryLimit").field("bytes", &self.bytes).finish_non_exhaustive()
    }
}

impl MemoryLimit {
    /// `contested` is what the asker holds, if it must leave half the memory to a rival.
    fn admits(&self, bytes: usize, contested: impl FnOnce() -> Option<usize>) -> bool {
        let unread = self.charged_since_reading.fetch_add(bytes, Relaxed).saturating_add(bytes);
        if unread < self.bytes / READINGS {
            return true;
        }
        self.charged_since_reading.store(0, Relaxed);
        // Charges are never paid back, so they count against the half only while that much is really in use.
        let (needed, half) = ((self.in_use)().saturating_add(bytes), self.bytes / 2);
        needed <= half || (needed <= self.bytes && contested().is_none_or(|held| held + bytes <= half))
    }
}

impl Budget {
    /// This budget, refusing any table that would take the memory in use past `bytes`. `in_use` reads
    /// that memory, in bytes; it is called only once in a while, so it may ask the system.
    ///
    /// ```
    /// use pellucid_core::{Budget, Limit};
    ///
    /// let budget = Budget::default().with_memory_limit(100 << 20, || 10 << 20);
    /// assert_eq!(budget.charge(80 << 20), Ok(()));
    /// assert_eq!(budget.charge(95 << 20), Err(Limit::Memory));
    /// ```
    pub fn with_memory_limit(
        mut self,
        bytes: usize,
        in_use: impl Fn() -> usize + Send + Sync + RefUnwindSafe + 'static,
    ) -> Budget {
        let limit =
            MemoryLimit { bytes, in_use: Box::new(in_use), charged_since_reading: AtomicUsize::new(0) };
        self.memory = Some(Arc::new(limit));
        self
    }

    /// This budget, for two threads that work at once. Either may be granted a table that the other's
    /// reading does not show yet, so each charge counts two thirds more. Two such tables then pass the
    /// limit by a fifth at most.
    pub fn for_two_threads(&self) -> Budget {
        let mut shared = self.clone();
        shared.contended = true;
        shared
    }

    /// Asks for `bytes` that are about to be allocated. A refusal, [`Limit::Memory`], stops nothing
    /// else, so the caller may go on by a leaner route.
    #[inline]
    pub fn charge(&self, bytes: usize) -> Result<(), Limit> {
        if bytes < NEGLIGIBLE { Ok(()) } else { self.ask(bytes) }
    }

    #[cold]
    fn ask(&self, bytes: usize) -> Result<(), Limit> {
        self.check_stop()?;
        let Some(limit) = &self.memory else { return Ok(()) };
        let asked = if self.contended { bytes.saturating_add(bytes / 3 * 2) } else { bytes };
        if !limit.admits(asked, || self.lane.as_ref()?.held_beside_a_rival()) {
            return Err(Limit::Memory);
        }
        self.lane.iter().for_each(|lane| lane.hold(bytes));
        Ok(())
    }

    /// [`charge`](Self::charge) for a table of `count` values.
    #[inline]
    pub fn charge_for<T>(&self, count: usize) -> Result<(), Limit> {
        self.charge(count.saturating_mul(size_of::<T>()))
    }

    /// Charges for `more` values at the end of `table`, and reserves their place.
    #[inline]
    pub fn make_room<T>(&self, table: &mut Vec<T>, more: usize) -> Result<(), Limit> {
        let piece = |length: usize| length * size_of::<T>() / PIECE;
        if more <= table.capacity() - table.len() && piece(table.len() + more) == piece(table.len()) {
            return Ok(());
        }
        self.grow(table, more)
    }

    #[cold]
    fn grow<T>(&self, table: &mut Vec<T>, more: usize) -> Result<(), Limit> {
        let (held, added) = (size_of_val(&table[..]), more.saturating_mul(size_of::<T>()));
        let moves = more > table.capacity() - table.len();
        let copied = if moves && held <= LARGEST_COPY { held } else { 0 };
        self.charge(added.max(held.min(PIECE)).saturating_add(copied))?;
        table.reserve(more);
        Ok(())
    }

    /// Charges for one more entry `T` in a hash table, which doubles when it is full.
    #[inline]
    pub fn charge_for_entry<T>(&self, length: usize, capacity: usize) -> Result<(), Limit> {
        // An eighth of the buckets stay empty, and each has a control byte.
        if length < capacity {
            Ok(())
        } else {
            self.charge(2 * (capacity + capacity / 7) * (size_of::<T>() + 1))
        }
    }
}
