//! A thread that watches the clock and the memory.

use super::settings::{Gauge, Listener};
use super::{Event, Pellucid, memory};
use pellucid_core::{Budget, Limit};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(5);
/// Memory is watched this closely while less than [`NEAR`] is left, which is more than can be filled
/// in one [`POLL`].
const CLOSE_POLL: Duration = Duration::from_micros(500);
const NEAR: usize = 128 << 20;
/// Work that has not noticed a stop after this long is taken to be blocked on a file or a pipe.
const GRACE: Duration = Duration::from_secs(3);

/// Tables are charged to the budget before they are made. The watchdog stops what grows in small pieces.
/// It has a thread only while work is being done.
pub(crate) struct Watchdog {
    pub watch: Watch,
    /// The thread ends when the sender is dropped.
    thread: Mutex<Option<(Sender<()>, JoinHandle<()>)>>,
}

/// What is watched, and who is told.
#[derive(Clone)]
pub(crate) struct Watch {
    pub budget: Arc<Budget>,
    pub time_limit: Option<Duration>,
    max_memory: usize,
    memory_in_use: Gauge,
    listener: Option<Listener>,
}

/// The resident memory, or nothing where the system does not tell.
fn resident_memory() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}

impl Watchdog {
    pub fn start(settings: &Pellucid) -> Self {
        let bytes = settings.memory_limit.or_else(|| Some(memory::capacity()? / 5 * 4));
        let max_memory = bytes.and_then(|bytes| bytes.try_into().ok()).unwrap_or(usize::MAX);
        let memory_in_use = settings.gauge.clone().unwrap_or_else(|| Arc::new(resident_memory));
        let gauge = memory_in_use.clone();
        let budget = Arc::new(Budget::default().with_memory_limit(max_memory, move || gauge()));
        let (time_limit, listener) = (settings.time_limit, settings.listener.clone());
        let watch = Watch { budget, time_limit, max_memory, memory_in_use, listener };
        let watchdog = Watchdog { watch, thread: Mutex::default() };
        watchdog.set_running(true);
        watchdog
    }

    /// Lifts any stop, and halts the clock or starts it anew.
    pub fn set_running(&self, is_running: bool) {
        let mut thread = self.thread.lock().unwrap_or_else(PoisonError::into_inner);
        // The thread is waited for, so that no stop or tick comes after a pause.
        if let Some((sender, running)) = thread.take() {
            drop(sender);
            let _ = running.join();
        }
        self.watch.budget.resume();
        if is_running {
            let ((sender, end), watch, started) = (mpsc::channel(), self.watch.clone(), Instant::now());
            *thread = Some((sender, std::thread::spawn(move || watch.keep(started, &end))));
        }
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        self.set_running(false);
    }
}

impl Watch {
    /// Stops the work when it passes a limit, and goes on looking until `end` is closed.
    fn keep(&self, started: Instant, end: &Receiver<()>) {
        let tell = |event| self.listener.iter().for_each(|listener| listener(event));
        let poll = |memory| if self.max_memory.saturating_sub(memory) < NEAR { CLOSE_POLL } else { POLL };
        let (mut memory, mut stopped) = (0, None);
        while end.recv_timeout(poll(memory)) == Err(RecvTimeoutError::Timeout) {
            let elapsed = started.elapsed();
            memory = (self.memory_in_use)();
            if memory > self.max_memory {
                self.budget.stop(Limit::Memory);
            } else if self.time_limit.is_some_and(|limit| elapsed > limit) {
                self.budget.stop(Limit::Time);
            }
            if memory.saturating_sub(self.max_memory) > self.max_memory / 12 {
                tell(Event::Overshot);
            }
            match self.budget.spend(0) {
                Err(limit @ (Limit::Time | Limit::Memory)) => {
                    if stopped.get_or_insert_with(Instant::now).elapsed() > GRACE.max(elapsed / 10) {
                        tell(Event::Stuck(limit));
                    }
                }
                _ => stopped = None,
            }
            tell(Event::Tick { elapsed, memory });
        }
    }
}
