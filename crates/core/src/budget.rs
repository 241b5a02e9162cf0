//! Stopping work that takes too long or grows too large.

use crate::memory::MemoryLimit;
use crate::race::Lane;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, AtomicU8, Ordering::Relaxed};

/// Why work stopped before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    /// The caller's deadline passed.
    #[error("the time limit was reached")]
    Time,
    /// The caller's memory limit was passed, or a table would have passed it.
    #[error("the memory limit was reached")]
    Memory,
    /// The user asked to stop.
    #[error("interrupted")]
    Interrupted,
    /// An allowance from [`Budget::attempt`] ran out.
    #[error("the allowance of work ran out")]
    Work,
    /// Too many tracks at once.
    #[error("more than {} tracks at once", Limit::MAX_TRACKS)]
    Tracks,
    /// Too many symbols.
    #[error("an alphabet of more than {} symbols", Limit::MAX_SYMBOLS)]
    Symbols,
    /// More states than a state number can hold.
    #[error("more states than can be numbered")]
    States,
}

impl Limit {
    /// The most tracks of an automaton.
    pub const MAX_TRACKS: usize = 24;
    /// The most symbols of an alphabet.
    pub const MAX_SYMBOLS: u32 = 1 << 24;
}

const STOPS: [Limit; 3] = [Limit::Time, Limit::Memory, Limit::Interrupted];

/// A shared stop signal, any allowances of work, and any limit on memory. Clones share them all.
///
/// One unit of work is about one move of an automaton made, or a few read: 10 to 20 nanoseconds.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    pub(crate) stop: Arc<AtomicU8>,
    pub(crate) allowances: Vec<Arc<AtomicI64>>,
    /// Where the work takes its turns, if it is in a race.
    pub(crate) lane: Option<Arc<Lane>>,
    pub(crate) memory: Option<Arc<MemoryLimit>>,
    /// Whether another thread is charging tables at the same time.
    pub(crate) contended: bool,
}

impl Budget {
    /// Makes all work under this budget fail with `reason`: time, memory, or else an interruption.
    pub fn stop(&self, reason: Limit) {
        let index = STOPS.iter().position(|&stop| stop == reason).unwrap_or(STOPS.len() - 1);
        self.stop.store(index as u8 + 1, Relaxed);
    }

    /// Lifts a [`stop`](Self::stop).
    pub fn resume(&self) {
        self.stop.store(0, Relaxed);
    }

    /// Fails after a [`stop`](Self::stop), whatever is left of the allowances.
    #[inline]
    pub fn check_stop(&self) -> Result<(), Limit> {
        self.stop.load(Relaxed).checked_sub(1).map_or(Ok(()), |index| Err(STOPS[usize::from(index)]))
    }

    /// Records `work`, and fails if the work should end.
    #[inline]
    pub fn spend(&self, work: usize) -> Result<(), Limit> {
        self.check_stop()?;
        let work = i64::try_from(work).unwrap_or(i64::MAX);
        let mut enough = true;
        for left in &self.allowances {
            enough &= left.fetch_sub(work, Relaxed) >= work;
        }
        self.lane.as_ref().map_or(Ok(()), |lane| lane.spend(work))?;
        if enough { Ok(()) } else { Err(Limit::Work) }
    }

    /// A meter for a loop whose steps are too short to [`spend`](Self::spend) one by one.
    #[inline]
    pub fn meter(&self) -> Meter<'_> {
        Meter { budget: self, visits: 0 }
    }

    /// This budget, further limited to `work` units.
    pub fn allowing(&self, work: usize) -> Budget {
        let mut inner = self.clone();
        inner.allowances.push(Arc::new(AtomicI64::new(i64::try_from(work).unwrap_or(i64::MAX))));
        inner
    }

    /// What is left of the innermost allowance, if there is one.
    pub fn work_left(&self) -> Option<usize> {
        self.allowances.last().map(|left| usize::try_from(left.load(Relaxed)).unwrap_or(0))
    }

    /// Takes away what is left of the innermost allowance, so that work on other threads ends too.
    pub fn revoke(&self) {
        self.allowances.last().inspect(|left| left.store(-1, Relaxed));
    }

    /// Runs `job` with an allowance of `work` units, and gives `None` if that was not enough.
    pub fn attempt<T>(
        &self,
        work: usize,
        job: impl FnOnce(&Budget) -> Result<T, Limit>,
    ) -> Result<Option<T>, Limit> {
        match job(&self.allowing(work)) {
            Err(Limit::Work) => self.spend(0).map(|()| None),
            result => result.map(Some),
        }
    }
}

/// Counts the moves that a loop reads, and spends for them several times in a millisecond.
pub struct Meter<'a> {
    budget: &'a Budget,
    visits: usize,
}

impl Meter<'_> {
    const VISITS_PER_UNIT: usize = 6;
    const VISITS_AT_ONCE: usize = 1 << 14;

    /// Counts `moves` more.
    #[inline]
    pub fn visit(&mut self, moves: usize) -> Result<(), Limit> {
        self.visits += moves;
        if self.visits < Self::VISITS_AT_ONCE {
            return Ok(());
        }
        self.budget.spend(std::mem::take(&mut self.visits) / Self::VISITS_PER_UNIT)
    }

    /// Spends for the rest.
    #[inline]
    pub fn finish(self) -> Result<(), Limit> {
        self.budget.spend(self.visits.div_ceil(Self::VISITS_PER_UNIT))
    }
}
