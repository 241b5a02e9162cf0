//! One run of one job.

use super::watchdog::Watchdog;
use super::{Event, Failure, Finding, Outcome, Pellucid};
use pellucid_core::files::{self, Files};
use pellucid_core::text::MAX_FILE_BYTES;
use pellucid_core::{Budget, Error};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Formulas are walked recursively. Their depth is limited, but well beyond a default stack.
const STACK_BYTES: usize = 128 << 20;

pub(crate) struct Job {
    pub settings: Pellucid,
    pub watchdog: Watchdog,
    /// What has been said so far.
    remarks: Mutex<Outcome<()>>,
}

impl Pellucid {
    /// Runs `work` under the limits.
    pub(crate) fn run<T: Send>(
        &self,
        work: impl FnOnce(&Job) -> Result<T, Failure> + Send,
    ) -> Result<Outcome<T>, Failure> {
        let job = Job::start(self);
        job.install(|| work(&job)).map(|value| job.outcome(value))
    }
}

impl Job {
    /// Starts the clock.
    pub fn start(settings: &Pellucid) -> Self {
        let watchdog = Watchdog::start(settings);
        settings.canceller.enrol(&watchdog.watch.budget);
        Job { settings: settings.clone(), watchdog, remarks: Mutex::default() }
    }

    /// Runs `work` on the threads that have a deep stack.
    pub fn install<T: Send>(&self, work: impl FnOnce() -> Result<T, Failure> + Send) -> Result<T, Failure> {
        if self.settings.stays_on_thread {
            return work();
        }
        let pool = self.settings.pool.get_or_init(|| {
            let builder = rayon::ThreadPoolBuilder::new().num_threads(self.settings.threads);
            builder
                .stack_size(STACK_BYTES)
                .build()
                .map_err(|error| format!("cannot start the threads: {error}"))
        });
        pool.as_ref().map_err(Failure::bad_input)?.install(work)
    }

    pub fn budget(&self) -> &Budget {
        &self.watchdog.watch.budget
    }

    fn remarks(&self) -> MutexGuard<'_, Outcome<()>> {
        self.remarks.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `value`, with what has been said since the last outcome.
    pub fn outcome<T>(&self, value: T) -> Outcome<T> {
        std::mem::take(&mut *self.remarks()).with(value)
    }

    pub fn tell(&self, event: Event<'_>) {
        match event {
            Event::Note(text) => self.remarks().notes.push(text.into()),
            Event::Warning(text) => self.remarks().warnings.push(text.into()),
            Event::Wrote(path) => self.remarks().files.push(path.into()),
            _ => {}
        }
        self.settings.listener.iter().for_each(|listener| listener(event));
    }

    /// Shows the listener a part of the result.
    pub fn found<T: Finding>(&self, finding: T) -> T {
        self.tell(Event::Found(&finding));
        finding
    }

    pub fn note(&self, text: &str) {
        self.tell(Event::Note(text));
    }

    pub fn status(&self, text: &str) {
        self.tell(Event::Status(text));
    }

    /// Says why the result that is returned is less than was asked for.
    pub fn fall_short(&self, error: Error) {
        self.remarks().failure = Some(error.into());
    }

    /// Charges for a file that is read whole: its bytes, and its text beside them. A file that cannot be read
    /// is left for its reader to report.
    pub fn charge_for(&self, path: &Path) -> Result<(), Error> {
        let bytes = path.metadata().map(|file| file.len()).ok().filter(|&bytes| bytes <= MAX_FILE_BYTES);
        self.budget()
            .charge(2 * bytes.unwrap_or(0) as usize)
            .map_err(|limit| Error::from(limit).within(path.display()))
    }

    /// Where a result goes: to `out`, or else into the store, under `stem` and each of `extensions`.
    pub fn destinations(&self, out: Option<&Path>, stem: &str, extensions: &[&str]) -> Vec<PathBuf> {
        let stored = |extension| Some(self.settings.store.as_ref()?.join(format!("{stem}.{extension}")));
        out.map_or_else(|| extensions.iter().filter_map(stored).collect(), |path| vec![path.into()])
    }

    /// Writes the `text` of `thing` to `out`. Without that, or if it is too large to draw, shows it instead.
    pub fn show_or_write<T: Finding>(
        &self,
        thing: T,
        out: Option<&Path>,
        text: impl FnOnce(&T, &Path) -> Result<String, Error>,
    ) -> Result<T, Error> {
        let Some(path) = out else { return Ok(self.found(thing)) };
        let text = text(&thing, path).inspect_err(|_| self.tell(Event::Found(&thing)))?;
        self.write(&vec![(path.into(), text)]).map(|()| thing)
    }

    pub fn write(&self, written: &Files) -> Result<(), Error> {
        files::write(written)?;
        written.iter().for_each(|(path, _)| self.tell(Event::Wrote(path)));
        Ok(())
    }
}
