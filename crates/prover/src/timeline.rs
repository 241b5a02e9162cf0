//! Where the time of a command goes. Each moment belongs to one phase, so the phases add up to the whole.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

/// What a command is doing, as `--explain` words it.
pub(crate) type Phase = &'static str;

pub(crate) const LIBRARY: Phase = "reading the library";
pub(crate) const BASES: Phase = "making bases";
pub(crate) const ADDERS: Phase = "making adders";
pub(crate) const WRITING: Phase = "writing files";
pub(crate) const REPLAYING: Phase = "making the replay";
/// The engine divides this one into its own, if it comes to an end.
pub(crate) const DECIDING: Phase = "deciding the predicate";

#[derive(Clone, Copy)]
enum Mark {
    Begins(Phase),
    /// From here on, [`DECIDING`] stands for this.
    Divides(Phase),
}

/// It records nothing but between [`start`](Self::start) and [`finish`](Self::finish).
#[derive(Default)]
pub(crate) struct Timeline {
    marks: RefCell<Vec<(Instant, Mark)>>,
    current: Cell<Option<Phase>>,
    /// The innermost phase that an error has ended, until another phase begins.
    failed: Cell<Option<Phase>>,
}

/// The phases of one command.
pub(crate) struct Times {
    /// Each once, in the order in which they first began.
    pub phases: Vec<(Phase, Duration)>,
    /// The one that was under way at the end.
    pub last: Phase,
}

impl Timeline {
    pub fn start(&self, phase: Phase) {
        self.marks.take();
        self.current.set(Some(phase));
        self.begin(phase);
    }

    pub fn is_running(&self) -> bool {
        self.current.get().is_some()
    }

    /// Ends the current phase, and gives it.
    pub fn begin(&self, phase: Phase) -> Phase {
        let Some(before) = self.current.get() else { return phase };
        self.current.set(Some(phase));
        self.failed.set(None);
        self.marks.borrow_mut().push((Instant::now(), Mark::Begins(phase)));
        before
    }

    /// Runs `job` as `phase`, and then goes on with the current one.
    pub fn during<T, E>(&self, phase: Phase, job: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        let outer = self.begin(phase);
        let result = job();
        let failed = result.is_err().then(|| self.failed.get().unwrap_or(phase));
        self.begin(outer);
        self.failed.set(failed);
        result
    }

    /// Divides the deciding that `started` then into `parts`, which follow one another.
    pub fn divide(&self, mut started: Instant, parts: &[(Phase, Duration)]) {
        for &(part, time) in parts {
            self.marks.borrow_mut().push((started, Mark::Divides(part)));
            started += time;
        }
    }

    pub fn finish(&self) -> Option<Times> {
        let current = self.current.take()?;
        let mut marks = self.marks.take();
        marks.push((Instant::now(), Mark::Begins(current)));
        marks.sort_by_key(|(at, _)| *at);
        let (mut phases, mut phase, mut part) = (Vec::<(Phase, Duration)>::new(), current, DECIDING);
        for (&(from, mark), &(to, _)) in marks.iter().zip(&marks[1..]) {
            match mark {
                Mark::Begins(next) => phase = next,
                Mark::Divides(next) => part = next,
            }
            let name = if phase == DECIDING { part } else { phase };
            match phases.iter_mut().find(|(known, _)| *known == name) {
                Some((_, time)) => *time += to - from,
                None => phases.push((name, to - from)),
            }
        }
        Some(Times { phases, last: self.failed.take().unwrap_or(current) })
    }
}
