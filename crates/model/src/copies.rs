//! Several copies of a program as one system, which gives the answers that one copy would.
//!
//! Announced words are run side by side, and their replies are handed out when they are asked for. Any other
//! word goes to the copy that has rested longest, which was reset while the others worked.

use crate::program::Running;
use crate::{Error, Program};
use pellucid_core::Budget;
use pellucid_lstar::{OracleError, System};
use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Each copy takes four threads and three pipes.
const MOST_JOBS: usize = 256;

/// The most words that a copy is given at a time, on average. A counterexample wastes the rest of its batch, and
/// tends to come early, so batches start with one word for each copy, and double.
const LARGEST_SHARE: usize = 16;

type Steps = VecDeque<(String, Result<String, OracleError>)>;

/// A run that is over. It ends at its first failure.
struct Transcript {
    /// The number of the copy that made it.
    copy: usize,
    start: Result<Option<String>, OracleError>,
    steps: Steps,
}

impl Transcript {
    fn of(copy: &mut Running<'_>, word: &[String]) -> Self {
        let (start, mut steps) = (copy.reset(), Steps::new());
        for symbol in word {
            if start.is_err() || steps.back().is_some_and(|(_, reply)| reply.is_err()) {
                break;
            }
            steps.push_back((symbol.clone(), copy.step(symbol)));
        }
        copy.reset_ahead();
        Transcript { copy: copy.number, start, steps }
    }
}

pub(crate) struct Copies<'a> {
    copies: Vec<Running<'a>>,
    /// The copy that took the last word.
    current: usize,
    /// Whether that is to take the next one too. After a failure it does, since it has been started anew, while
    /// the others may be about to fail in the same way.
    keeps_turn: bool,
    announced: VecDeque<Vec<String>>,
    share: usize,
    ready: VecDeque<Transcript>,
    /// While a transcript is handed out: the word so far, and the steps that are left.
    replay: Option<(Vec<String>, Steps)>,
}

impl<'a> Copies<'a> {
    pub fn new(program: &'a Program, budget: &'a Budget) -> Result<Self, Error> {
        if !(1..=MOST_JOBS).contains(&program.jobs) {
            return Err(Error::bad_input(format!("--jobs must be from 1 to {MOST_JOBS}")));
        }
        let copies = Vec::from_iter((0..program.jobs).map(|number| Running::new(program, number, budget)));
        Ok(Copies {
            copies,
            current: 0,
            keeps_turn: true,
            announced: VecDeque::new(),
            share: 1,
            ready: VecDeque::new(),
            replay: None,
        })
    }

    fn run_batch(&mut self) {
        let size = self.announced.len().min(self.share * self.copies.len());
        self.share = LARGEST_SHARE.min(2 * self.share);
        let (words, next) = (Vec::from_iter(self.announced.drain(..size)), AtomicUsize::new(0));
        let work = |copy: &mut Running<'_>| {
            let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&at| at < size);
            Vec::from_iter(std::iter::from_fn(take).map(|at| (at, Transcript::of(copy, &words[at]))))
        };
        let mut done: Vec<(usize, Transcript)> = std::thread::scope(|scope| {
            let workers = Vec::from_iter(self.copies.iter_mut().map(|copy| scope.spawn(|| work(copy))));
            workers.into_iter().flat_map(|worker| worker.join().expect("a run does not panic")).collect()
        });
        done.sort_by_key(|&(at, _)| at);
        self.ready.extend(done.into_iter().map(|(_, transcript)| transcript));
    }

    fn reset_next(&mut self) -> Result<Option<String>, OracleError> {
        self.copies.iter_mut().for_each(Running::reset_ahead);
        self.current = (self.current + usize::from(!self.keeps_turn)) % self.copies.len();
        let reply = self.copies[self.current].reset();
        self.noted(reply)
    }

    fn step_current(&mut self, symbol: &String) -> Result<String, OracleError> {
        let reply = self.copies[self.current].step(symbol);
        self.noted(reply)
    }

    fn noted<T>(&mut self, reply: Result<T, OracleError>) -> Result<T, OracleError> {
        self.keeps_turn = reply.is_err();
        reply
    }
}

impl System for Copies<'_> {
    type Symbol = String;
    type Output = String;

    fn reset(&mut self) -> Result<Option<String>, OracleError> {
        if self.ready.is_empty() && !self.announced.is_empty() {
            self.run_batch();
        }
        self.replay = None;
        let Some(Transcript { copy, start, steps }) = self.ready.pop_front() else {
            return self.reset_next();
        };
        (self.current, self.replay) = (copy, Some((Vec::new(), steps)));
        self.noted(start)
    }

    fn step(&mut self, symbol: &String) -> Result<String, OracleError> {
        if let Some((mut word, mut steps)) = self.replay.take() {
            if let Some((announced, reply)) = steps.pop_front().filter(|(announced, _)| announced == symbol) {
                word.push(announced);
                self.replay = Some((word, steps));
                return self.noted(reply);
            }
            // The run has left the announced word, so a copy must catch up with it.
            self.announce(Vec::new());
            self.reset_next()?;
            word.iter().try_for_each(|symbol| self.step_current(symbol).map(drop))?;
        }
        self.step_current(symbol)
    }

    fn runs_batches(&self) -> bool {
        self.copies.len() > 1
    }

    fn announce(&mut self, words: Vec<Vec<String>>) {
        if words.is_empty() {
            self.share = 1;
        }
        self.ready.clear();
        self.announced = words.into();
    }
}
