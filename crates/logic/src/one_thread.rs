//! Making counted work repeatable.

use crate::Error;

/// Formulas are walked recursively.
const STACK_BYTES: usize = 128 << 20;

/// On several threads, the work of the routes that lose a race depends on the clock. What is decided by counted
/// work therefore runs on one thread, however many the caller has.
#[doc(hidden)]
pub fn on_one_thread<T: Send>(job: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_BYTES).build();
    pool.map_err(|error| Error::undecided(format!("no thread could be started: {error}")))?.install(job)
}
