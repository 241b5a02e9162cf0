//! The value through which every job runs.

use super::Event;
use pellucid_core::{Budget, Limit};
use rayon::ThreadPool;
use std::panic::RefUnwindSafe;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};
use std::time::Duration;

pub(crate) type Listener = Arc<dyn Fn(Event<'_>) + Send + Sync>;
pub(super) type Gauge = Arc<dyn Fn() -> usize + Send + Sync + RefUnwindSafe>;

/// Settings and limits, with a method for each job.
///
/// A job runs on threads of its own, whose stacks are deep enough for any formula. It prints nothing, and
/// writes only the files that are asked for.
///
/// ```
/// use pellucid::{Cause, Limit, Pellucid};
/// use std::time::Duration;
///
/// let pellucid = Pellucid::new().with_threads(1).with_time_limit(Duration::from_millis(50));
/// let endless = pellucid.search(5, (2, 1), 1 << 30)?;
/// assert_eq!(endless.failure.unwrap().cause(), Cause::Limit(Limit::Time));
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Default)]
pub struct Pellucid {
    pub(crate) library: Option<PathBuf>,
    pub(crate) store: Option<PathBuf>,
    pub(crate) seed: u64,
    pub(super) time_limit: Option<Duration>,
    pub(super) memory_limit: Option<u64>,
    pub(super) gauge: Option<Gauge>,
    pub(super) threads: usize,
    pub(super) pool: Arc<OnceLock<Result<ThreadPool, String>>>,
    /// Whether jobs run on the thread that calls them, and not in the pool.
    pub(super) stays_on_thread: bool,
    pub(crate) listener: Option<Listener>,
    pub(super) canceller: Canceller,
}

impl Pellucid {
    /// All cores, no time limit, and four fifths of the memory that the system allows.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads bases, words and automata from this Walnut home, and never writes there.
    pub fn with_library(self, home: impl Into<PathBuf>) -> Self {
        Pellucid { library: Some(home.into()), ..self }
    }

    /// Writes what is learned into this folder, unless a job names a file, and looks for targets there.
    pub fn with_store(self, folder: impl Into<PathBuf>) -> Self {
        Pellucid { store: Some(folder.into()), ..self }
    }

    /// Sets the seed of random tests, which is 0 by default.
    pub fn with_seed(self, seed: u64) -> Self {
        Pellucid { seed, ..self }
    }

    /// Sets the number of threads. No result depends on it.
    pub fn with_threads(self, threads: usize) -> Self {
        Pellucid { threads, pool: Arc::default(), ..self }
    }

    /// Stops each job after this long.
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Pellucid { time_limit: Some(limit), ..self }
    }

    /// Stops a job when the process holds this many bytes.
    pub fn with_memory_limit(self, bytes: u64) -> Self {
        Pellucid { memory_limit: Some(bytes), ..self }
    }

    /// Holds the memory limit against the bytes that `in_use` gives, in place of all that the process holds. That is
    /// for a host with large data of its own, which can count ours apart.
    ///
    /// ```
    /// use pellucid::{Cause, Limit, Pellucid};
    ///
    /// let full = Pellucid::new().with_memory_limit(1 << 40).with_memory_gauge(|| usize::MAX);
    /// assert_eq!(full.search(5, (2, 1), 1 << 30)?.failure.unwrap().cause(), Cause::Limit(Limit::Memory));
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn with_memory_gauge(
        self,
        in_use: impl Fn() -> usize + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Pellucid { gauge: Some(Arc::new(in_use)), ..self }
    }

    /// For a job that needs neither a deep stack nor a second thread.
    pub(crate) fn on_calling_thread(&self) -> Self {
        Pellucid { stays_on_thread: true, ..self.clone() }
    }

    /// Lets go of the threads, as a process must before it forks. The next job starts others.
    pub fn release_threads(&mut self) {
        self.pool = Arc::default();
    }

    /// Shows `listener` the progress, the warnings and the results of each job as they come.
    pub fn with_listener(self, listener: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        Pellucid { listener: Some(Arc::new(listener)), ..self }
    }

    /// A handle that stops the jobs of this value and of its clones.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }
}

/// Stops running jobs from another thread, or from a handler of Ctrl-C.
///
/// ```
/// use pellucid::{Cause, Event, Limit, Pellucid};
///
/// let pellucid = Pellucid::new();
/// let canceller = pellucid.canceller();
/// let impatient = pellucid.with_listener(move |event| {
///     if let Event::Status(_) = event {
///         canceller.cancel();
///     }
/// });
/// assert_eq!(impatient.exponent("x5", false).unwrap_err().cause(), Cause::Limit(Limit::Interrupted));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<Mutex<Vec<Weak<Budget>>>>);

impl Canceller {
    /// Stops the jobs that are running now, and says whether there was one that had not been stopped before.
    pub fn cancel(&self) -> bool {
        let budgets = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let running = budgets.iter().filter_map(Weak::upgrade).filter(|budget| budget.spend(0).is_ok());
        running.map(|budget| budget.stop(Limit::Interrupted)).count() > 0
    }

    pub(super) fn enrol(&self, budget: &Arc<Budget>) {
        let mut budgets = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        budgets.retain(|budget| budget.strong_count() > 0);
        budgets.push(Arc::downgrade(budget));
    }
}
