//! What a command has to say.

use super::CLEAR_SCREEN;
use crate::Failure;
use crate::numbers::json::{self, Numeric, Unwrapped};
use crate::running::painted;
use num_bigint::BigUint;
use pellucid_core::Budget;
use pellucid_linear::Amount;
use pellucid_logic::Binding;
use pellucid_prover::{Counted, Outcome, Report};
use serde::{Serialize, Serializer};
use std::collections::BTreeMap;
use std::fmt;

/// The value of each variable, in decimal, or its digits if it has no base.
type Values = BTreeMap<String, String>;

/// The result of one command.
///
/// ```
/// let answer = pellucid::Pellucid::new().prover(&Default::default())?.eval("An Ek n=3*k")?;
/// assert_eq!((answer.truth, answer.counterexample.unwrap()["n"].as_str()), (Some(false), "1"));
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// The name that the command defined or asked about.
    pub name: String,
    /// The truth of a sentence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub truth: Option<bool>,
    /// The values that make an existential sentence true.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Values>,
    /// Those that make a universal one false.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Values>,
    /// The states of the automaton that it made or described.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub states: Option<usize>,
    /// The first tuples of a relation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tuples: Option<Vec<Values>>,
    /// The variables among all these that have no base, so that their values are digits.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub digit_variables: Vec<String>,
    /// Whether it has finitely many.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub finite: Option<bool>,
    /// The route, states and time of each subformula, and the time of each phase, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Vec<String>>,
    /// What looked unintended, each with its place.
    #[serde(skip)]
    pub warnings: Vec<String>,
    #[serde(flatten)]
    detail: Option<Detail>,
    #[serde(flatten)]
    count: Option<Count>,
    #[serde(skip)]
    text: String,
    #[serde(skip)]
    clears_screen: bool,
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
enum Detail {
    Listing { regex: Option<String> },
    Description { moves: usize, tracks: Vec<String> },
    Export { file: Option<String> },
    Help { help: String },
    Definition { verified: bool, base: String, rank: Option<usize> },
}

#[derive(Clone, Debug, Serialize)]
struct Count {
    indices: Vec<String>,
    #[serde(serialize_with = "rows")]
    terms: Vec<Vec<Amount>>,
    #[serde(rename = "rank", serialize_with = "rank")]
    counted: Counted,
    #[serde(serialize_with = "json::numeric")]
    infinite_at: Option<Vec<BigUint>>,
}

/// A rank that was deferred is asked for now.
fn rank<S: Serializer>(count: &Counted, sink: S) -> Result<S::Ok, S::Error> {
    count.find_rank(&Budget::default()).map_err(serde::ser::Error::custom)?.serialize(sink)
}

fn rows<S: Serializer>(rows: &[Vec<Amount>], sink: S) -> Result<S::Ok, S::Error> {
    Unwrapped(rows).json().serialize(sink)
}

fn values(bindings: &[Binding]) -> Values {
    let value = |each: &Binding| each.integer().map_or_else(|| each.written(), |value| value.to_string());
    bindings.iter().map(|each| (each.name.clone(), value(each))).collect()
}

fn digit_variables(bindings: &[Binding]) -> Vec<String> {
    bindings.iter().filter(|each| each.integer().is_none()).map(|each| each.name.clone()).collect()
}

impl Answer {
    pub(super) fn new(report: &Report, explain: bool) -> Self {
        let mut answer = Answer {
            name: report.name.clone(),
            states: report
                .machine
                .as_ref()
                .filter(|machine| !machine.tracks.is_empty())
                .map(|machine| machine.live_states()),
            explanation: explain.then(|| report.explanation.clone()),
            warnings: report.warnings.clone(),
            count: report.count.as_ref().map(|count| Count {
                indices: count.indices.clone(),
                terms: count.terms.clone(),
                counted: count.clone(),
                infinite_at: count.infinite_at.clone(),
            }),
            text: report.to_string(),
            ..Answer::default()
        };
        match &report.outcome {
            Outcome::Sentence { truth, witness } => {
                answer.truth = Some(*truth);
                if let Some(witness) = witness {
                    let shown =
                        if witness.refutes { &mut answer.counterexample } else { &mut answer.witness };
                    *shown = Some(values(&witness.bindings));
                    answer.digit_variables = digit_variables(&witness.bindings);
                }
            }
            Outcome::Relation { listing, .. } | Outcome::Inputs(listing) | Outcome::Count(listing) => {
                answer.finite = Some(listing.count.is_some());
                answer.tuples = Some(listing.tuples.iter().map(|tuple| values(tuple)).collect());
                answer.digit_variables =
                    listing.tuples.first().map(|tuple| digit_variables(tuple)).unwrap_or_default();
                answer.detail = Some(Detail::Listing { regex: listing.pattern.clone() });
            }
            Outcome::Described(description) => {
                let tracks = description.tracks.iter().map(ToString::to_string).collect();
                answer.states = answer.states.or(Some(description.states));
                answer.detail = Some(Detail::Description { moves: description.moves, tracks });
            }
            Outcome::Exported { file, written } => {
                answer.detail = Some(Detail::Export { file: written.then(|| file.clone()) })
            }
            Outcome::Help(help) => answer.detail = Some(Detail::Help { help: help.clone() }),
            Outcome::Solved(solved) => {
                let machine = solved.machines.iter().find(|(name, _)| *name == report.name);
                let count = solved.counts.iter().find(|(name, _)| *name == report.name);
                let rank = count.map(|(_, count)| count.finite_part().rank());
                answer.states = machine.map(|(_, reading)| reading.to_machine().live_states());
                answer.detail = Some(Detail::Definition { verified: true, base: solved.base.clone(), rank });
            }
            Outcome::Clear => answer.clears_screen = true,
            _ => {}
        }
        answer
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.truth {
            None if self.clears_screen && f.alternate() => writeln!(f, "{CLEAR_SCREEN}"),
            None => writeln!(f, "{}", self.text),
            Some(truth) => {
                let verdict = if truth { "TRUE" } else { "FALSE" };
                let shown = format!(": {}", painted(f, verdict, truth));
                writeln!(f, "{}", self.text.replacen(&format!(": {verdict}"), &shown, 1))
            }
        }?;
        self.explanation.iter().flatten().try_for_each(|step| writeln!(f, "  {step}"))
    }
}

/// The results of a script.
///
/// ```
/// let mut options = pellucid::ProverOptions::default();
/// options.keep_going = true;
/// let answers = pellucid::Pellucid::new().prove(r#"eval a "x="; eval b "Ax x=x";"#, &options)?;
/// assert!(answers.results[0].is_err() && answers.results[1].is_ok() && answers.failure.is_some());
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Answers {
    /// One for each command. It can be a failure only if the script is to keep going.
    #[serde(serialize_with = "untagged")]
    pub results: Vec<Result<Answer, Failure>>,
    /// Whether the script ended with `quit`.
    #[serde(skip)]
    pub has_quit: bool,
    /// The [explanations](Failure::explanation) of the commands of a stream that were interrupted.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub explanation: Vec<String>,
}

/// How far a command had come when a limit stopped it.
#[derive(Serialize)]
pub(super) struct Stopped<'a> {
    pub explanation: &'a [String],
}

impl fmt::Display for Stopped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "stopped:")?;
        self.explanation.iter().try_for_each(|step| writeln!(f, "  {step}"))
    }
}

fn untagged<S: Serializer>(results: &[Result<Answer, Failure>], sink: S) -> Result<S::Ok, S::Error> {
    use crate::Finding;
    sink.collect_seq(
        results.iter().map(|result| result.as_ref().map_or_else(Failure::to_json, Answer::to_json)),
    )
}

impl fmt::Display for Answers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.results.iter().flatten().try_for_each(|answer| answer.fmt(f))
    }
}
