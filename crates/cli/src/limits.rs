//! A thread that watches the clock and the memory, and keeps the progress line moving.

use crate::args::Common;
use crate::console::Console;
use pellucid_automata::{Budget, Limit};
use std::io::IsTerminal;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(5);
/// Work that ends sooner shows no progress line.
const QUIET: Duration = Duration::from_millis(500);
/// Work that has not noticed a stop after this long, being blocked on a file or a pipe, is ended.
const GRACE: Duration = Duration::from_secs(3);

/// The clock runs from the start of the program, or at the prompt from the start of each command.
pub struct Watchdog {
    pub budget: Budget,
    started: Arc<Mutex<Option<Instant>>>,
}

/// Four fifths of the machine's memory, or of its container's, where the system tells.
fn default_memory() -> u64 {
    let read = |path: &str| std::fs::read_to_string(path).ok();
    let total = || Some(read("/proc/meminfo")?.split_whitespace().nth(1)?.parse::<u64>().ok()? * 1024);
    let container = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]
        .map(|path| read(path)?.trim().parse::<u64>().ok());
    total().into_iter().chain(container.into_iter().flatten()).min().map_or(u64::MAX, |bytes| bytes / 5 * 4)
}

impl Watchdog {
    pub fn start(common: &Common, console: Arc<Console>) -> Self {
        let watchdog =
            Watchdog { budget: Budget::default(), started: Arc::new(Mutex::new(Some(Instant::now()))) };
        let (budget, started, timeout, max_memory) =
            (watchdog.budget.clone(), watchdog.started.clone(), common.timeout, common.max_memory);
        std::thread::spawn(move || {
            let (max_memory, terminal) =
                (max_memory.unwrap_or_else(default_memory), std::io::stderr().is_terminal());
            let mut stopped: Option<Instant> = None;
            loop {
                std::thread::sleep(POLL);
                // The lock is held throughout, so that no stop or progress line comes after a pause.
                let started = started.lock().unwrap_or_else(PoisonError::into_inner);
                let Some(elapsed) = started.map(|started| started.elapsed()) else { continue };
                let memory = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64);
                if memory > max_memory {
                    budget.stop(Limit::Memory);
                } else if timeout.is_some_and(|timeout| elapsed > timeout) {
                    budget.stop(Limit::Time);
                }
                match budget.spend(0) {
                    Err(limit @ (Limit::Time | Limit::Memory))
                        if stopped.get_or_insert_with(Instant::now).elapsed() > GRACE.max(elapsed / 10)
                            && elapsed > GRACE =>
                    {
                        std::process::exit(console.finish(Err(limit.into())).into());
                    }
                    Err(_) => {}
                    Ok(()) => stopped = None,
                }
                if terminal && elapsed > QUIET {
                    console.show_progress(format_args!("{} s, {} MB", elapsed.as_secs(), memory >> 20));
                }
            }
        });
        watchdog
    }

    /// Stops the clock and lifts any stop, or starts the clock anew.
    pub fn set_running(&self, running: bool) {
        let mut started = self.started.lock().unwrap_or_else(PoisonError::into_inner);
        *started = running.then(Instant::now);
        self.budget.resume();
    }
}
