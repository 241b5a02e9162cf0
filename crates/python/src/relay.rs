//! Running a job for Python.
//!
//! Python code runs only on the thread that made the call. Signals arrive there, and much that users call belongs to
//! its thread, such as an SQLite connection or Sage's PARI. A job on numbers needs deep stacks, so it runs on other
//! threads and sends messages to the caller. The learner of a system needs none, and runs on the caller's own.
//!
//! No thread outlives its call, so the process may fork between any two.

use crate::OWN_MEMORY;
use crate::arguments::time_limit;
use crate::report::{exception, internal_error};
use pellucid::{Event, Failure, Pellucid};
use pyo3::intern;
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How often signals and progress are looked at.
pub const POLL: Duration = Duration::from_millis(20);
/// After a task the next is awaited this long with the interpreter's lock held. To take that lock back from a busy
/// thread costs 5 ms, which would be paid for each term.
const NEXT_TASK: Duration = Duration::from_micros(500);

/// A task or its reply is looked for this long before the thread sleeps. Waking a core costs more than most terms do.
const AWAKE: Duration = Duration::from_micros(60);

/// A `pellucid._calls.Call`. It has the settings of one call, and hears its events.
pub type Call<'py> = Bound<'py, PyAny>;

/// Python code that a job waits for.
pub type Task = Box<dyn FnOnce(Python<'_>) -> PyResult<()> + Send>;

pub enum Message {
    /// The method of the [`Call`] that hears it, its text, and any JSON.
    Event(&'static str, String, Option<String>),
    Task(Task),
    Done,
}

#[derive(FromPyObject)]
struct Settings {
    library: Option<PathBuf>,
    seed: u64,
    threads: Option<usize>,
    timeout: Option<f64>,
    max_memory: Option<u64>,
}

/// What is being done. It changes too often to be sent, so the caller looks.
#[derive(Default)]
struct Progress {
    status: String,
    step: Option<String>,
}

/// A [`Pellucid`], and the way from its jobs to Python.
pub struct Relay {
    pub pellucid: Pellucid,
    pub sender: Sender<Message>,
    inbox: Mutex<Receiver<Message>>,
    progress: Arc<Mutex<Progress>>,
    /// The bytes that the module held when the running job began. They do not count towards its limit.
    held_before: Arc<AtomicUsize>,
    /// The exception that ends the running job. It is raised in place of whatever that job returns.
    raised: Mutex<Option<PyErr>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The next message, if it comes before it would pay to sleep.
pub fn awaited_awake<T>(receiver: &Receiver<T>) -> Option<T> {
    let started = Instant::now();
    while started.elapsed() < AWAKE {
        if let Ok(message) = receiver.try_recv() {
            return Some(message);
        }
        std::thread::yield_now();
    }
    None
}

fn listener(sender: Sender<Message>, progress: Arc<Mutex<Progress>>) -> impl Fn(Event<'_>) + Send + Sync {
    move |event| {
        let send = |method, text: &str, json| _ = sender.send(Message::Event(method, text.into(), json));
        match event {
            Event::Status(text) => *locked(&progress) = Progress { status: text.into(), step: None },
            Event::Step(text) => locked(&progress).step = text.map(Into::into),
            Event::Note(text) => send("note", text, None),
            Event::Warning(text) => send("warn", text, None),
            Event::Trace(text) => send("trace", text, None),
            Event::Answered(answer) => {
                send("answer", &answer.to_string(), Some(answer.to_json().to_string()))
            }
            _ => {}
        }
    }
}

impl Relay {
    pub fn new(call: &Call<'_>) -> PyResult<Self> {
        let Settings { library, seed, threads, timeout, max_memory } = call.extract()?;
        let ((sender, inbox), progress) = (mpsc::channel(), Arc::default());
        let held_before = Arc::new(AtomicUsize::new(OWN_MEMORY.allocated()));
        let baseline = Arc::clone(&held_before);
        let mut pellucid = Pellucid::new()
            .with_seed(seed)
            .with_memory_gauge(move || OWN_MEMORY.allocated().saturating_sub(baseline.load(Relaxed)))
            .with_listener(listener(sender.clone(), Arc::clone(&progress)));
        pellucid = library.into_iter().fold(pellucid, Pellucid::with_library);
        pellucid = threads.into_iter().fold(pellucid, Pellucid::with_threads);
        pellucid = time_limit(timeout).into_iter().fold(pellucid, Pellucid::with_time_limit);
        pellucid = max_memory.into_iter().fold(pellucid, Pellucid::with_memory_limit);
        Ok(Relay { pellucid, sender, inbox: inbox.into(), progress, held_before, raised: Mutex::default() })
    }

    /// Runs `job` on another thread, and attends to it without the interpreter's lock.
    pub fn run<T: Send>(
        &self,
        call: &Call<'_>,
        job: impl FnOnce(&Pellucid) -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        // Other calls may have made or freed tables since the last job of a session.
        self.held_before.store(OWN_MEMORY.allocated(), Relaxed);
        let ending = std::thread::scope(|scope| {
            let worker = std::thread::Builder::new().spawn_scoped(scope, || {
                let ending = catch_unwind(AssertUnwindSafe(|| job(&self.pellucid)));
                let _ = self.sender.send(Message::Done);
                ending
            })?;
            self.wait(call);
            PyResult::Ok(worker.join().and_then(|ending| ending))
        })?;
        self.conclude(call, ending)
    }

    /// Runs `job` on this thread. It must [`attend`](Self::attend) now and then.
    pub fn run_here<T>(
        &self,
        call: &Call<'_>,
        job: impl FnOnce(&Pellucid) -> Result<T, Failure>,
    ) -> PyResult<T> {
        let ending = catch_unwind(AssertUnwindSafe(|| job(&self.pellucid)));
        self.attend(call);
        self.conclude(call, ending)
    }

    fn wait(&self, call: &Call<'_>) {
        let receive = |patience| {
            let inbox = locked(&self.inbox);
            awaited_awake(&inbox).or_else(|| inbox.recv_timeout(patience).ok())
        };
        let (mut polled, mut expects_task) = (Instant::now(), false);
        loop {
            let prompt = expects_task.then(|| receive(NEXT_TASK)).flatten();
            let message = prompt.or_else(|| call.py().detach(|| receive(POLL)));
            expects_task = matches!(message, Some(Message::Task(_)));
            match message {
                Some(Message::Done) => return,
                Some(message) => self.deliver(call, message),
                None => {}
            }
            if polled.elapsed() >= POLL {
                self.poll(call);
                polled = Instant::now();
            }
        }
    }

    /// Passes on the events so far, the progress, and any Ctrl-C.
    pub fn attend(&self, call: &Call<'_>) {
        let messages = Vec::from_iter(locked(&self.inbox).try_iter());
        messages.into_iter().for_each(|message| self.deliver(call, message));
        self.poll(call);
    }

    fn deliver(&self, call: &Call<'_>, message: Message) {
        self.stop_on(match message {
            Message::Event(method, text, None) => call.call_method1(method, (text,)).map(drop),
            Message::Event(method, text, Some(json)) => call.call_method1(method, (text, json)).map(drop),
            Message::Task(task) if !self.is_stopping() => task(call.py()),
            // A task that is dropped tells its job to stop.
            Message::Task(_) | Message::Done => Ok(()),
        });
    }

    fn poll(&self, call: &Call<'_>) {
        if self.is_stopping() {
            // The job may have begun only after it was first cancelled.
            self.pellucid.canceller().cancel();
            return;
        }
        let status = {
            let progress = locked(&self.progress);
            progress.step.as_ref().unwrap_or(&progress.status).clone()
        };
        let tick = || call.call_method1(intern!(call.py(), "tick"), (status,)).map(drop);
        self.stop_on(call.py().check_signals().and_then(|()| tick()));
    }

    pub fn is_stopping(&self) -> bool {
        locked(&self.raised).is_some()
    }

    /// Ends the job if Python code has raised an exception. The first one is kept.
    pub fn stop_on(&self, outcome: PyResult<()>) {
        if let Err(error) = outcome
            && !self.is_stopping()
        {
            *locked(&self.raised) = Some(error);
            self.pellucid.canceller().cancel();
        }
    }

    fn conclude<T>(&self, call: &Call<'_>, ending: std::thread::Result<Result<T, Failure>>) -> PyResult<T> {
        let raised = locked(&self.raised).take();
        match (raised, ending) {
            (Some(error), _) => Err(error),
            (None, Ok(Ok(value))) => Ok(value),
            (None, Ok(Err(failure))) => Err(PyErr::from_value(exception(call.py(), &failure)?)),
            (None, Err(panic)) => Err(internal_error(call.py(), &*panic)),
        }
    }
}

/// Runs one job with the settings of `call`.
pub fn run<T: Send>(
    call: &Call<'_>,
    job: impl FnOnce(&Pellucid) -> Result<T, Failure> + Send,
) -> PyResult<T> {
    Relay::new(call)?.run(call, job)
}

/// Runs work that is too short for threads and limits.
pub fn run_briefly<T>(py: Python<'_>, work: impl FnOnce() -> Result<T, Failure>) -> PyResult<T> {
    let ending = catch_unwind(AssertUnwindSafe(work)).map_err(|panic| internal_error(py, &*panic))?;
    ending.or_else(|failure| Err(PyErr::from_value(exception(py, &failure)?)))
}

/// Lets a test see that the module was built to survive a panic.
#[pyfunction]
pub fn panic_in_job(call: &Call<'_>) -> PyResult<()> {
    run(call, |_| panic!("this was asked for"))
}
