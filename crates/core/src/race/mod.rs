//! Several ways to one result, run against each other so that the worst costs the best a fixed factor.
//!
//! Each contestant has a thread of its own, but only so many run at once. One that has done a quantum of work
//! pauses inside [`Budget::spend`], and the one that is furthest behind its share goes on. So no work is done
//! twice. A contestant may hold a race of its own, which divides its share.

mod schedule;

use crate::{Budget, Limit};
use schedule::{LaneId, Schedule};
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

/// The work before the first pause, which is about a millisecond.
const FIRST_QUANTUM: i64 = 80_000;
/// Handing a thread over leaves it idle for a moment, so each quantum is longer by one part in this many.
const GROWTH: i64 = 10;
const LONGEST_QUANTUM: i64 = 2_000_000;
/// A contestant may walk a formula recursively.
const STACK_BYTES: usize = 64 << 20;

/// What a contestant gets of the work.
#[derive(Clone, Copy, Debug)]
pub struct Share {
    /// Its part is in proportion to this.
    pub weight: u32,
    /// It counts as having done this much work at the start.
    pub handicap: usize,
    /// Whether it keeps to its share even while a thread is free, which spares the machine if it seldom wins.
    pub is_paced: bool,
}

impl Share {
    /// A share without a handicap.
    pub const fn of(weight: u32) -> Share {
        Share { weight, handicap: 0, is_paced: false }
    }
}

/// A contestant that runs on another thread. `Ok(None)` is giving up.
pub type Rival<'a, T, E> = Box<dyn FnOnce(&Budget) -> Result<Option<T>, E> + Send + 'a>;

/// What a contestant counts between two pauses.
#[derive(Debug, Default)]
#[repr(align(128))]
struct Counters {
    /// The work that it may still do.
    left: AtomicI64,
    /// The memory charged for the operation that it is at.
    held: AtomicUsize,
    /// What it now has of [`Share::weight`].
    weight: AtomicU32,
    /// Whether its race is over, or one round it.
    has_lost: AtomicBool,
}

/// One contestant's place in the schedule.
#[derive(Debug)]
pub(crate) struct Lane {
    schedule: Arc<Schedule>,
    id: LaneId,
    counters: Arc<Counters>,
    /// What `left` was when the lane last went on.
    granted: AtomicI64,
    quantum: AtomicI64,
    /// The allowances round the race. They are settled at the pauses only, so that threads share no counter
    /// in between.
    allowances: Vec<Arc<AtomicI64>>,
}

impl Lane {
    #[inline]
    pub fn spend(&self, work: i64) -> Result<(), Limit> {
        let left = self.counters.left.load(Relaxed).saturating_sub(work);
        self.counters.left.store(left, Relaxed);
        if left >= 0 && !self.counters.has_lost.load(Relaxed) { Ok(()) } else { self.pause() }
    }

    /// Takes the work since the last pause off the allowances, and gives it.
    fn settle(&self) -> i64 {
        let done = self.granted.swap(0, Relaxed).saturating_sub(self.counters.left.swap(0, Relaxed));
        self.allowances.iter().for_each(|left| _ = left.fetch_sub(done, Relaxed));
        done
    }

    /// The next quantum, or −1 if the work is to end.
    fn allowed(&self) -> i64 {
        let most = if self.counters.has_lost.load(Relaxed) { -1 } else { self.quantum.load(Relaxed) };
        self.allowances.iter().map(|left| left.load(Relaxed).max(-1)).fold(most, i64::min)
    }

    /// Grants the next quantum. Once an allowance has run out, every later `spend` fails.
    fn go_on(&self) -> Result<(), Limit> {
        let allowed = self.allowed();
        self.granted.store(allowed, Relaxed);
        self.counters.left.store(allowed, Relaxed);
        if allowed >= 0 { Ok(()) } else { Err(Limit::Work) }
    }

    #[cold]
    fn pause(&self) -> Result<(), Limit> {
        let done = self.settle();
        if self.allowed() >= 0 {
            self.schedule.take_turn(self.id, done);
            let quantum = self.quantum.load(Relaxed);
            self.quantum.store(LONGEST_QUANTUM.min(quantum + quantum / GROWTH), Relaxed);
        }
        self.go_on()
    }

    pub fn hold(&self, bytes: usize) {
        self.counters.held.fetch_add(bytes, Relaxed);
    }

    /// The most that is held by this contestant, or by one that it is a part of, while that has a rival.
    pub fn held_beside_a_rival(&self) -> Option<usize> {
        self.schedule.held_beside_a_rival(self.id)
    }
}

/// Takes a lane off the schedule however its contestant ends, even if its thread never starts.
struct Running {
    budget: Budget,
    lane: Arc<Lane>,
}

impl Running {
    fn run<T, E>(self, outcome: &OnceLock<Result<T, E>>, job: impl FnOnce(&Budget) -> Result<Option<T>, E>) {
        self.lane.schedule.await_turn(self.lane.id);
        _ = self.lane.go_on();
        if outcome.get().is_none()
            && let Some(result) = job(&self.budget).transpose()
            && outcome.set(result).is_ok()
        {
            self.lane.schedule.end_race(self.lane.id);
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.lane.schedule.end_race(self.lane.id);
        }
        self.lane.schedule.leave(self.lane.id, self.lane.settle());
    }
}

impl Budget {
    /// The first result or error of the contestants, or `None` if all give up. `home` runs on this thread.
    ///
    /// At most `threads()` run at once; a race within a race keeps the number of the outermost. With one
    /// thread the shares are of counted work, and the same race always goes the same way. With more they
    /// are of time. While a contestant has a rival, it is refused memory beyond half the limit.
    #[doc(hidden)]
    pub fn race<T: Send + Sync, E: Send + Sync>(
        &self,
        threads: impl FnOnce() -> usize,
        (share, home): (Share, impl FnOnce(&Budget) -> Result<Option<T>, E>),
        rivals: Vec<(Share, Rival<'_, T, E>)>,
    ) -> Result<Option<T>, E> {
        let host = self.lane.as_deref();
        let schedule = host.map_or_else(|| Schedule::new(threads()), |host| host.schedule.clone());
        let outer = host.iter().flat_map(|host| &host.allowances).chain(&self.allowances);
        let allowances: Vec<_> = outer.cloned().collect();
        let shares = [share].into_iter().chain(rivals.iter().map(|&(share, _)| share));
        let entries = schedule.enter(host.map(|host| (host.id, host.settle())), shares);
        let mut lanes = entries.into_iter().map(|(id, counters)| {
            let (schedule, allowances) = (schedule.clone(), allowances.clone());
            let contended = self.contended || schedule.threads > 1;
            let lane = Arc::new(Lane {
                schedule,
                id,
                counters,
                granted: 0.into(),
                quantum: FIRST_QUANTUM.into(),
                allowances,
            });
            let budget =
                Budget { allowances: Vec::new(), lane: Some(lane.clone()), contended, ..self.clone() };
            Running { budget, lane }
        });
        let (outcome, own) = (OnceLock::new(), lanes.next());
        std::thread::scope(|scope| {
            for (lane, (_, rival)) in lanes.zip(rivals) {
                // A rival for which there is no thread has given up.
                let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
                _ = thread.spawn_scoped(scope, || lane.run(&outcome, rival));
            }
            if let Some(lane) = own {
                lane.run(&outcome, home);
            }
        });
        if let Some(host) = host {
            schedule.await_turn(host.id);
            _ = host.go_on();
        }
        outcome.into_inner().transpose()
    }

    /// Whether this is the budget of a contestant, who must keep to its one thread.
    #[doc(hidden)]
    pub fn is_racing(&self) -> bool {
        self.lane.is_some()
    }

    /// Changes the weight of this contestant's share, for the work to come.
    #[doc(hidden)]
    pub fn reweigh(&self, weight: u32) {
        self.lane.iter().for_each(|lane| lane.counters.weight.store(weight, Relaxed));
    }

    /// Says that the tables charged so far have been freed, but for a result. A race compares its
    /// contestants by what they have charged since.
    #[doc(hidden)]
    pub fn note_freed(&self) {
        self.lane.iter().for_each(|lane| lane.counters.held.store(0, Relaxed));
    }
}

#[cfg(test)]
mod tests;
