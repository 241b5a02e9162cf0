//! Asking a system until its replies agree. Whatever reaches the system is counted and journalled here.

use crate::answers::Node;
use crate::journal::Journal;
use crate::program::{Died, OutOfStep};
use crate::votes::{Dissent, Ruling};
use crate::{Error, quoted, spell};
use pellucid_core::text::excerpt;
use pellucid_core::{Budget, counted};
use pellucid_lstar::{self as lstar, OracleError, Statistics, System};
use std::collections::BTreeMap;

/// How often a program is started again for one word.
const RESTARTS: u32 = 3;

pub(crate) struct Referee<'a, S> {
    pub system: S,
    pub journal: Journal,
    pub statistics: Statistics,
    /// Whether runs are now charged to the tests.
    pub testing: bool,
    /// The length of the shortest word whose answer was replaced since this was last taken.
    pub corrected: Option<usize>,
    /// Whether the system is a program, whose replies may get out of step.
    pub speaks_lines: bool,
    budget: &'a Budget,
    max_queries: Option<u64>,
    disputes: BTreeMap<Node, Dissent>,
    restarts: u64,
    first_death: Option<String>,
}

impl<'a, S: System<Symbol = String, Output = String>> Referee<'a, S> {
    pub fn new(system: S, journal: Journal, budget: &'a Budget, max_queries: Option<u64>) -> Self {
        Referee {
            system,
            journal,
            statistics: Statistics::default(),
            testing: false,
            corrected: None,
            speaks_lines: false,
            budget,
            max_queries,
            disputes: BTreeMap::new(),
            restarts: 0,
            first_death: None,
        }
    }

    /// Whether the system has answered some word in two ways.
    pub fn has_erred(&self) -> bool {
        !self.disputes.is_empty()
    }

    /// How often the system has been reset.
    pub fn runs(&self) -> u64 {
        self.statistics.membership_queries + self.statistics.test_queries
    }

    pub fn queries_left(&self) -> u64 {
        self.max_queries.unwrap_or(u64::MAX) - self.runs()
    }

    /// A reset that is counted, and no more.
    pub fn reset(&mut self) -> Result<Option<String>, OracleError> {
        if let Some(limit) = self.max_queries.filter(|_| self.queries_left() == 0) {
            return Err(lstar::Error::QueryLimit { limit }.into());
        }
        let Statistics { membership_queries, test_queries, .. } = &mut self.statistics;
        *(if self.testing { test_queries } else { membership_queries }) += 1;
        self.budget.spend(1)?;
        self.system.reset()
    }

    /// A step that is counted, and no more.
    pub fn step(&mut self, symbol: &String) -> Result<String, OracleError> {
        self.statistics.symbols += 1;
        self.statistics.test_symbols += u64::from(self.testing);
        self.budget.spend(1)?;
        self.system.step(symbol)
    }

    /// Runs `word` until every reply of one run is believed, and gives its node. With `goes_on`, the system has
    /// just read all but the last symbol.
    pub fn ask(&mut self, word: &[String], mut goes_on: bool) -> Result<Node, OracleError> {
        let mut deaths = 0;
        loop {
            match self.play(word, std::mem::take(&mut goes_on)) {
                Ok(Some(node)) => return Ok(node),
                Ok(None) => {}
                Err(error) if error.is::<Died>() && deaths < RESTARTS => {
                    deaths += 1;
                    self.restarts += 1;
                    self.first_death.get_or_insert_with(|| error.to_string());
                }
                Err(error) => {
                    // After an extra line every reply is taken for the next input's, which may show only at
                    // the following reset, so the whole run is retracted.
                    if error.is::<OutOfStep>() {
                        self.journal.retract()?;
                    }
                    return Err(error);
                }
            }
            // The next run is not the one that was announced.
            self.system.announce(Vec::new());
        }
    }

    /// Asks again for a word that has an answer. The run is kept, so that a later one need not check again.
    pub fn repeat(&mut self, word: &[String]) -> Result<Node, OracleError> {
        self.system.announce(Vec::new());
        let node = self.ask(word, false)?;
        self.journal.keep_run()?;
        Ok(node)
    }

    /// One run, which ends with `None` at a reply that is in doubt: the system may be in any state after it.
    fn play(&mut self, word: &[String], goes_on: bool) -> Result<Option<Node>, OracleError> {
        let mut believed = None;
        if !goes_on {
            let reply = self.reset()?;
            self.journal.reset(reply.as_deref())?;
            believed = self.weigh(Node::ROOT, reply.as_deref().unwrap_or_default(), &[])?;
            if believed.is_none() {
                return Ok(None);
            }
        }
        for at in if goes_on { word.len() - 1 } else { 0 }..word.len() {
            let reply = self.step(&word[at])?;
            let node = self.journal.step(&word[at], &reply)?;
            believed = self.weigh(node, &reply, &word[..=at])?;
            if believed.is_none() {
                break;
            }
        }
        Ok(believed)
    }

    /// The node of `word` if `reply` is believed. So far that word has been `node`.
    fn weigh(&mut self, node: Node, reply: &str, word: &[String]) -> Result<Option<Node>, Error> {
        let (recorded, heard) = (self.journal.answers.output(node), self.journal.answers.heard(node));
        if recorded == reply && !self.disputes.contains_key(&node) {
            return Ok(Some(node));
        }
        let dissent = self.disputes.entry(node).or_default();
        match dissent.rule(recorded, heard, reply) {
            Ruling::Upheld => Ok(Some(node)),
            Ruling::AskAgain => Ok(None),
            Ruling::Overturned(times) => {
                let (dissent, node) =
                    (self.disputes.remove(&node), self.journal.correct(node, reply, times)?);
                self.disputes.extend(dissent.map(|dissent| (node, dissent)));
                self.corrected = Some(self.corrected.unwrap_or(usize::MAX).min(word.len()));
                Ok(Some(node))
            }
            Ruling::Nondeterministic => {
                let (word, replies) = (spell(word), dissent.describe(recorded, heard));
                let stale = self.journal.place_of_old_answer(node).map(|place| {
                    format!("; the first is from {place}, so use a new cache if the system has changed since")
                });
                let duty = if self.speaks_lines {
                    "it must print one line for each line that it reads"
                } else {
                    "its outputs must depend only on the inputs since then"
                };
                Err(Error::bad_input(format!(
                    "the system answers the word {word} {replies}; a reset must restore all its state, and {duty}{}",
                    stale.unwrap_or_default()
                )))
            }
        }
    }

    /// What went wrong and was mended.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let answers = &self.journal.answers;
        let outvoted = self.disputes.first_key_value().map(|(&node, dissent)| {
            format!(
                "outvoted {}; for one, the word {} got {} where the majority is {}",
                counted(self.disputes.values().map(Dissent::total).sum::<u32>(), "odd reply", "odd replies"),
                spell(&answers.word(node)),
                quoted(&excerpt(dissent.first())),
                quoted(&excerpt(answers.output(node)))
            )
        });
        let restarted = self.first_death.as_ref().map(|death| {
            format!("started the program again {}; first, {death}", counted(self.restarts, "time", "times"))
        });
        outvoted.into_iter().chain(restarted)
    }
}
