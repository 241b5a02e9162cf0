//! Holding a model to a program or to traces, and the tests for that.

use crate::answers::Answers;
use crate::checked::Checked;
use crate::copies::Copies;
use crate::journal::Journal;
use crate::referee::Referee;
use crate::votes::ESTABLISHED;
use crate::{Error, Program, TraceSet};
use pellucid_core::{Budget, Limit};
use pellucid_lstar::{HsiMethod, Input, Kind, Machine, Model, OracleError, System, TextModel};

/// The most symbols in a suite, before the tests that others contain are dropped.
const MAX_SYMBOLS: usize = 20_000_000;
/// So many tests are announced to the copies of a program at a time.
const BATCH: usize = 512;

/// A word after which a model's output is not the one that was observed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Deviation {
    /// The inputs from a reset.
    pub word: Vec<String>,
    /// The last output of the program or the trace.
    pub observed: String,
    /// That of the model.
    pub predicted: String,
    /// The line of the trace.
    pub line: Option<usize>,
}

/// Tests that fail on every other machine with up to some number of states.
#[derive(Clone, Debug)]
pub struct Suite {
    model: Model<String, String>,
    words: Vec<Vec<Input>>,
    max_states: usize,
}

impl Suite {
    /// The suite for systems with up to `extra_states` more states than the minimal form of `model`.
    pub fn new(model: &TextModel, extra_states: usize) -> Result<Self, Error> {
        let model = model.model().minimized();
        let words = HsiMethod { extra_states }.words(&model, MAX_SYMBOLS).ok_or_else(|| {
            Error::undecided(format!("the tests would take over {MAX_SYMBOLS} symbols; lower --extra-states"))
        })?;
        Ok(Suite { max_states: model.state_count().saturating_add(extra_states), model, words })
    }

    /// The number of tests.
    pub fn count(&self) -> usize {
        self.words.len()
    }

    /// A system that passes, and has at most this many states, is equivalent to the model.
    pub fn max_states(&self) -> usize {
        self.max_states
    }

    /// The inputs of a test, each with its output.
    fn steps<'a>(&'a self, word: &'a [Input]) -> impl Iterator<Item = (&'a String, &'a String)> {
        word.iter().scan(self.model.start(), |state, &input| {
            let from = std::mem::replace(state, self.model.step(*state, input));
            Some((&self.model.alphabet()[input.index()], self.model.move_output(from, input)))
        })
    }

    fn word(&self, test: &[Input]) -> Vec<String> {
        self.steps(test).map(|(input, _)| input.clone()).collect()
    }

    /// The inputs of each test.
    pub fn words(&self) -> impl Iterator<Item = Vec<String>> {
        self.words.iter().map(|test| self.word(test))
    }

    /// Each test as a line that [`TraceSet::parse`] reads. The lines are JSON if a symbol has a line break.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        let start = self.model.state_output(self.model.start());
        let steps = self.words.iter().flat_map(|word| self.steps(word));
        let mut symbols = steps.flat_map(<[_; 2]>::from).chain(start);
        let needs_json = symbols.any(|symbol| symbol.contains(['\n', '\r']));
        self.words.iter().map(move |word| {
            if needs_json {
                let (inputs, mut outputs): (Vec<_>, Vec<_>) = self.steps(word).unzip();
                outputs.splice(..0, start);
                return serde_json::json!({ "inputs": inputs, "outputs": outputs }).to_string();
            }
            let steps = self.steps(word).map(|(input, output)| format!("{}/{}", token(input), token(output)));
            Vec::from_iter(start.map(|start| format!("/{}", token(start))).into_iter().chain(steps)).join(" ")
        })
    }

    /// Runs the tests on `program`, shortest first, until one fails. Odd replies are outvoted and a program that dies
    /// is started again, as in [`learn`](crate::learn), and the notes beside the failure say so. `observer` is told
    /// how many tests have passed.
    pub fn run(
        &self,
        program: &Program,
        budget: &Budget,
        mut observer: impl FnMut(usize),
    ) -> Result<(Option<Deviation>, Vec<String>), Error> {
        self.run_tests(&mut Copies::new(program, budget)?, program.kind, true, budget, &mut observer)
    }

    /// The same on a system of this `kind` that is written in Rust.
    pub fn run_on(
        &self,
        system: &mut dyn System<Symbol = String, Output = String>,
        kind: Kind,
        budget: &Budget,
        observer: &mut dyn FnMut(usize),
    ) -> Result<(Option<Deviation>, Vec<String>), Error> {
        self.run_tests(system, kind, false, budget, observer)
    }

    fn run_tests(
        &self,
        system: &mut dyn System<Symbol = String, Output = String>,
        kind: Kind,
        speaks_lines: bool,
        budget: &Budget,
        observer: &mut dyn FnMut(usize),
    ) -> Result<(Option<Deviation>, Vec<String>), Error> {
        let system = Checked { system, kind, word: Vec::new() };
        let mut referee = Referee::new(system, Journal::in_memory(kind, "the system"), budget, None);
        referee.speaks_lines = speaks_lines;
        let (mut deviation, mut announced) = (None, 0);
        for (passed, test) in self.words.iter().enumerate() {
            if passed >= announced && referee.system.runs_batches() {
                let batch = self.words[passed..].iter().take(BATCH);
                referee.system.announce(batch.map(|test| self.word(test)).collect());
                announced = passed + BATCH;
            }
            let runs = referee.runs();
            deviation =
                self.play(&mut referee, test).map_err(|cause| match cause.downcast_ref::<Limit>() {
                    Some(&limit) => Error::from(limit),
                    None => Error::bad_input(cause.to_string()),
                })?;
            if deviation.is_some() {
                break;
            }
            // A second run of a test withdraws what was announced.
            if referee.runs() > runs + 1 {
                announced = 0;
            }
            observer(passed + 1);
        }
        Ok((deviation, referee.notes().collect()))
    }

    /// The first reply in `test` that is established and is not the model's.
    fn play(
        &self,
        referee: &mut Referee<'_, impl System<Symbol = String, Output = String>>,
        test: &[Input],
    ) -> Result<Option<Deviation>, OracleError> {
        let word = self.word(test);
        let start = self.model.state_output(self.model.start());
        let predictions =
            Vec::from_iter([start].into_iter().chain(self.steps(test).map(|(_, own)| Some(own))));
        let mut length = 0;
        while let Some(&predicted) = predictions.get(length) {
            let mut node = referee.ask(&word[..length], length > 0)?;
            let refuted = |answers: &Answers, node| predicted.filter(|&own| own != answers.output(node));
            while refuted(&referee.journal.answers, node).is_some()
                && referee.journal.answers.heard(node) < ESTABLISHED
            {
                node = referee.repeat(&word[..length])?;
            }
            if referee.corrected.take().is_some_and(|shortest| shortest < length) {
                // An earlier reply, which had passed, was outvoted.
                length = 0;
            } else if let Some(predicted) = refuted(&referee.journal.answers, node).cloned() {
                let observed = referee.journal.answers.output(node).into();
                return Ok(Some(Deviation {
                    word: word[..length].to_vec(),
                    observed,
                    predicted,
                    line: None,
                }));
            } else {
                length += 1;
            }
        }
        Ok(None)
    }
}

/// `symbol` as a line of traces has it.
fn token(symbol: &str) -> String {
    if !symbol.is_empty() && symbol.chars().all(|c| c.is_alphanumeric() || "_-+.".contains(c)) {
        return symbol.into();
    }
    format!("\"{}\"", symbol.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The first wrong output of `model` in each trace that has one, in the order of the file.
pub fn deviations(model: &TextModel, set: &TraceSet) -> Result<Vec<Deviation>, Error> {
    let (model, mut found) = (model.model(), Vec::new());
    for trace in &set.traces {
        let outputs = model.outputs(&trace.word).ok_or_else(|| {
            Error::bad_input(format!("line {}: the trace has an input that the model lacks", trace.line))
        })?;
        let predictions = std::iter::once(model.state_output(model.start())).chain(outputs.iter().map(Some));
        found.extend(predictions.enumerate().find_map(|(length, predicted)| {
            let (observed, predicted) = (trace.output_after(length)?, predicted?);
            (observed != predicted).then(|| Deviation {
                word: trace.word[..length].to_vec(),
                observed: observed.clone(),
                predicted: predicted.clone(),
                line: Some(trace.line),
            })
        }));
    }
    Ok(found)
}
