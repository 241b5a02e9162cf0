//! Learning by queries, from start to verdict.

use crate::answers::Answers;
use crate::checked::Checked;
use crate::copies::Copies;
use crate::equivalence::Judge;
use crate::journal::Journal;
use crate::referee::Referee;
use crate::symbols::{check_inputs, places};
use crate::watched::{Reviewed, Revised, Watch, Watched};
use crate::{Equivalence, Error, Program, Testing, spell};
use pellucid_core::text::excerpt;
use pellucid_core::{Budget, Limit};
use pellucid_lstar::{
    self as lstar, Algorithm, Cache, Kind, Machine, Model, ModelLearner, Round, Statistics, System,
    TextModel, Traces,
};
use std::cell::RefCell;
use std::fmt;
use std::path::PathBuf;

/// When time is up, a guess is still merged from this many answers; from more it would take too long.
const FEW_ANSWERS: usize = 20_000;

/// What is learned.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Subject {
    /// A machine, which the learner sees through queries only.
    Known(TextModel),
    /// A black box.
    Program(Program),
}

/// How it is learned.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// L# by default.
    pub algorithm: Algorithm,
    /// By default exact for a known machine, and [`Testing::Focused`] for a program or with words to try.
    pub equivalence: Option<Equivalence>,
    /// Words on which each hypothesis is tested first. Further tests begin with their prefixes.
    pub try_words: Vec<Vec<String>>,
    /// The seed of random tests.
    pub seed: u64,
    /// The most runs of the system, tests included.
    pub max_queries: Option<u64>,
    /// The most states, 10,000 by default.
    pub max_states: usize,
    /// A file that keeps the answers for later runs.
    pub cache: Option<PathBuf>,
    /// The signal to stop.
    pub budget: Budget,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            algorithm: Algorithm::LSharp,
            equivalence: None,
            try_words: Vec::new(),
            seed: 0,
            max_queries: None,
            max_states: 10_000,
            cache: None,
            budget: Budget::default(),
        }
    }
}

/// The limit that ended a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// [`Options::max_queries`].
    Queries(u64),
    /// [`Options::max_states`].
    States(usize),
    /// [`Options::budget`].
    Budget(Limit),
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Queries(limit) => write!(f, "the budget of {limit} queries is spent"),
            Stop::States(limit) => write!(f, "the system has more than {limit} states"),
            Stop::Budget(limit) => limit.fmt(f),
        }
    }
}

/// What is known of a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It was compared with the known machine, and is equivalent.
    Proved {
        /// Whether tests found the counterexamples, going on for as long as the hypothesis was wrong.
        by_tests: bool,
    },
    /// It passed tests.
    Conjectured {
        /// Which, in words.
        testing: String,
        /// A shortest word on which it is wrong all the same, if the machine is known.
        difference: Option<Vec<String>>,
    },
    /// It is the best guess when a limit was reached.
    Unfinished(Stop),
}

/// A model, with its standing and its cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// A minimal complete machine.
    pub model: TextModel,
    /// What is known of it.
    pub verdict: Verdict,
    /// If it passed a complete suite: it is right unless the system has more than this many states beyond its own.
    pub extra_states: Option<usize>,
    /// What the system received in this run.
    pub statistics: Statistics,
    /// The steps that the cache file held at the start.
    pub cached_steps: usize,
    /// What the user should hear besides.
    pub notes: Vec<String>,
}

type Observer<'a> = &'a mut dyn FnMut(Round<'_, String, String>);

/// A subject, apart from the way to run it.
struct Task<'a> {
    kind: Kind,
    alphabet: &'a [String],
    known: Option<&'a Model<String, String>>,
    source: &'a str,
    speaks_lines: bool,
}

/// Learns `subject`, and shows each round to `observer`. A limit is no error once there is a guess.
pub fn learn(
    subject: &Subject,
    options: &Options,
    mut observer: impl FnMut(Round<'_, String, String>),
) -> Result<Outcome, Error> {
    learn_subject(subject, options, &mut observer)
}

/// This is not generic, so the learners are compiled with the optimization of this crate, and not of the caller's.
fn learn_subject(subject: &Subject, options: &Options, observer: Observer<'_>) -> Result<Outcome, Error> {
    match subject {
        Subject::Known(known) => {
            let (kind, model) = (known.kind(), known.model());
            let task = Task {
                kind,
                alphabet: model.alphabet(),
                known: Some(model),
                source: "a known machine",
                speaks_lines: false,
            };
            task.learn(model.simulator(), options, observer)
        }
        Subject::Program(program) => {
            check_inputs(&program.inputs)?;
            let task = Task {
                kind: program.kind,
                alphabet: &program.inputs,
                known: None,
                source: &program.command,
                speaks_lines: true,
            };
            task.learn(Copies::new(program, &options.budget)?, options, observer)
        }
    }
}

/// Learns a `system` that is written in Rust, as [`learn`] does a program. `source` names it in a cache file.
///
/// A reset gives the start state's output, or `None` in a Mealy machine. A DFA says `true` or `false`.
pub fn learn_system(
    mut system: impl System<Symbol = String, Output = String>,
    kind: Kind,
    inputs: &[String],
    source: &str,
    options: &Options,
    mut observer: impl FnMut(Round<'_, String, String>),
) -> Result<Outcome, Error> {
    learn_any_system(&mut system, kind, inputs, source, options, &mut observer)
}

/// It is not generic for the reason of [`learn_subject`].
fn learn_any_system(
    system: &mut dyn System<Symbol = String, Output = String>,
    kind: Kind,
    inputs: &[String],
    source: &str,
    options: &Options,
    observer: Observer<'_>,
) -> Result<Outcome, Error> {
    check_inputs(inputs)?;
    let task = Task { kind, alphabet: inputs, known: None, source, speaks_lines: false };
    task.learn(Checked { system, kind, word: Vec::new() }, options, observer)
}

/// The limit behind `error`, or else the failure.
fn stop_of(error: lstar::Error) -> Result<Stop, Error> {
    match error {
        lstar::Error::StateLimit { limit, .. } => Ok(Stop::States(limit)),
        lstar::Error::Oracle(cause) => match (cause.downcast_ref::<Limit>(), cause.downcast_ref()) {
            (Some(&limit), _) => Ok(Stop::Budget(limit)),
            (_, Some(&lstar::Error::QueryLimit { limit })) => Ok(Stop::Queries(limit)),
            _ => Err(Error::bad_input(cause.to_string())),
        },
        _ => Err(Error::bad_input(error.to_string())),
    }
}

/// A word in `cache` that `machine` gets wrong.
fn difference(machine: &Model<String, String>, cache: &Cache<String, String>) -> Option<Vec<String>> {
    let wrong_start =
        cache.initial().is_some_and(|output| Some(output) != machine.state_output(machine.start()));
    let wrong_run = |run: Vec<(String, String)>| {
        let (word, outputs): (Vec<_>, Vec<_>) = run.into_iter().unzip();
        (machine.outputs(&word) != Some(outputs)).then_some(word)
    };
    wrong_start.then(Vec::new).or_else(|| cache.runs().find_map(wrong_run))
}

impl<'a> Task<'a> {
    fn judge(&self, options: &'a Options) -> Result<Judge<'a>, Error> {
        let testing = match (options.equivalence, self.known) {
            (Some(Equivalence::Tests(testing)), _) => Some(testing),
            (_, Some(_)) if options.try_words.is_empty() => None,
            (None, _) => Some(Testing::Focused(None)),
            (Some(Equivalence::Exact), Some(_)) => {
                return Err(Error::bad_input(
                    "--try does not apply to --equivalence exact, which runs no tests",
                ));
            }
            (Some(Equivalence::Exact), None) => {
                return Err(Error::bad_input(
                    "a program can only be tested, so --equivalence exact does not apply; use focused, random-wp, wp or random-walk",
                ));
            }
        };
        let reference = self.known.filter(|_| testing.is_none_or(Testing::is_open_ended));
        let words = places(&options.try_words, self.alphabet)?;
        Ok(Judge { reference, testing, words, seed: options.seed, budget: &options.budget })
    }

    /// The journal of this task. A known machine must agree with the answers in it.
    fn journal(&self, options: &Options) -> Result<Journal, Error> {
        let Some(path) = &options.cache else { return Ok(Journal::in_memory(self.kind, self.source)) };
        let journal = Journal::open(path, self.kind, self.source, &options.budget)?;
        let Some(known) = self.known else { return Ok(journal) };
        match difference(known, &journal.answers.cache(self.alphabet)) {
            Some(word) => Err(Error::bad_input(format!(
                "the cache is another machine's: the two differ on the word {}",
                spell(&word)
            ))),
            None => Ok(journal),
        }
    }

    fn learn(
        &self,
        system: impl System<Symbol = String, Output = String>,
        options: &'a Options,
        observer: Observer<'_>,
    ) -> Result<Outcome, Error> {
        let (judge, budget, journal) = (self.judge(options)?, &options.budget, self.journal(options)?);
        let cached_steps = journal.answers.len();
        let mut notes = Vec::from_iter((cached_steps > 0 && journal.source != self.source).then(|| {
            format!("the cache was begun with `{}`; its answers are trusted", excerpt(&journal.source))
        }));

        let mut referee = Referee::new(system, journal, budget, options.max_queries);
        referee.speaks_lines = self.speaks_lines;
        let watch = RefCell::new(Watch::new(referee, self.known.is_some(), budget, observer));
        let mut tester = Reviewed { tester: judge, watch: &watch };
        let (learned, learner) = loop {
            let mut learner = ModelLearner::new(Watched(&watch), self.alphabet.to_vec())
                .algorithm(options.algorithm)
                .max_states(options.max_states);
            match learner.learn_observed(&mut tester, |round| watch.borrow_mut().observe(round)) {
                Err(lstar::Error::Oracle(cause)) if cause.is::<Revised>() => {
                    watch.borrow_mut().start_again();
                    tester.tester = self.judge(options)?;
                }
                learned => break (learned, learner),
            }
        };

        let Watch { referee, hypothesis, .. } = &*watch.borrow();
        let (model, verdict) = match learned {
            Ok(model) => {
                let verdict = self.verdict(&model, &tester.tester)?;
                (model, verdict)
            }
            Err(error) => {
                let stop = stop_of(error)?;
                let guess = self.guess(stop, hypothesis.as_ref(), &referee.journal.answers, learner.cache());
                let guess =
                    guess.ok_or_else(|| Error::undecided(format!("{stop}, and there is no guess yet")))?;
                (guess.minimized(), Verdict::Unfinished(stop))
            }
        };
        notes.extend(referee.notes());
        let passed = tester.tester.testing.filter(|_| matches!(verdict, Verdict::Conjectured { .. }));
        let extra_states = passed.and_then(|testing| testing.extra_states(&model));
        let model = TextModel::new(self.kind, model).expect("each answer was checked against the kind");
        Ok(Outcome {
            model,
            verdict,
            extra_states,
            statistics: referee.statistics.clone(),
            cached_steps,
            notes,
        })
    }

    /// The best model at `stop`. The answers are those on record, or if none are kept, those that the learner has `seen`.
    fn guess(
        &self,
        stop: Stop,
        hypothesis: Option<&Model<String, String>>,
        answers: &Answers,
        seen: &Cache<String, String>,
    ) -> Option<Model<String, String>> {
        let recorded = answers.start.is_some().then(|| answers.cache(self.alphabet));
        let cache = recorded.as_ref().unwrap_or(seen);
        let is_cheap = cache.runs().flatten().nth(FEW_ANSWERS).is_none();
        let uses_all_answers = match stop {
            Stop::Queries(_) => true,
            Stop::States(_) | Stop::Budget(Limit::Memory) => is_cheap && hypothesis.is_none(),
            Stop::Budget(_) => is_cheap,
        };
        let is_refuted = || hypothesis.is_none_or(|hypothesis| difference(hypothesis, cache).is_some());
        let merged = (uses_all_answers && is_refuted()).then(|| Traces::from(cache).infer().ok());
        merged.flatten().or_else(|| hypothesis.cloned())
    }

    /// The standing of a model that `judge` has accepted.
    fn verdict(&self, model: &Model<String, String>, judge: &Judge<'_>) -> Result<Verdict, Error> {
        let difference = self.known.map(|known| model.difference(known)).transpose();
        let difference = difference.map_err(|error| Error::bad_input(error.to_string()))?.flatten();
        match (judge.testing.filter(|_| judge.reference.is_none()), difference) {
            (Some(testing), difference) => {
                Ok(Verdict::Conjectured { testing: testing.describe(model), difference })
            }
            (None, None) => Ok(Verdict::Proved { by_tests: judge.testing.is_some() }),
            (None, Some(word)) => Err(Error::refuted(format!("the model is wrong on {}", spell(&word)))),
        }
    }
}
