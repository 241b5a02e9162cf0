//! What the decision procedure returns.

use crate::sort::Sort;
use crate::{Engine, Span};
use num_bigint::{BigInt, BigUint};
use pellucid_automata::{Digit, Machine, Order, State, TrackLabel};
use pellucid_numeration::NegativeSystem;
use std::fmt;
use std::time::Duration;

/// Something legal that is probably not what was meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// What is odd.
    pub message: String,
    /// Where.
    pub span: Span,
}

/// The value of one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    /// The variable.
    pub name: String,
    /// What it ranges over.
    pub track: TrackLabel,
    /// Its digits, in the order in which they are read.
    pub digits: Vec<Digit>,
    /// The number that they stand for, if the track has a base and it is not negative.
    pub value: Option<BigUint>,
}

impl Binding {
    /// The number with its sign, if the track has a base.
    pub fn integer(&self) -> Option<BigInt> {
        let below_zero = || {
            let name = self.track.to_string();
            let (order, system) = Order::split_name(&name)?;
            NegativeSystem::named(system)?.ok()?.value(&order.arrange(self.digits.clone()))
        };
        self.value.clone().map(BigInt::from).or_else(below_zero)
    }

    /// The digits as text. They are separated if one of the track's could be mistaken for two.
    pub fn written(&self) -> String {
        let wide = (0..self.track.radix()).any(|digit| !(0..10).contains(&self.track.written(digit)));
        let digits: Vec<String> =
            self.digits.iter().map(|&digit| self.track.written(digit).to_string()).collect();
        if digits.is_empty() { "ε".into() } else { digits.join(if wide { "," } else { "" }) }
    }
}

impl fmt::Display for Binding {
    /// `x = 5`, or the digits in brackets for a string.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.integer() {
            Some(value) => write!(f, "{} = {value}", self.name),
            None => write!(f, "{} = [{}]", self.name, self.written()),
        }
    }
}

/// Values of a sentence's leading variables that settle it: a witness of a true existential
/// sentence, or a counterexample to a false universal one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// The values, in the order in which the variables are quantified.
    pub bindings: Vec<Binding>,
    /// Whether they are the first such values in dictionary order. In a negative base, a number with fewer
    /// digits comes first.
    pub least: bool,
    /// Whether they show the sentence false, rather than true.
    pub refutes: bool,
}

/// The work on one subformula.
#[derive(Clone, Debug)]
pub struct Step {
    /// The subformula.
    pub span: Span,
    /// The methods used on it, not counting those on its parts.
    pub route: String,
    /// The states of its automaton, if one was built.
    pub states: Option<usize>,
    /// The time, its parts included.
    pub time: Duration,
}

/// One way to compile a block of quantifiers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlannedRoute {
    /// The block.
    pub span: Span,
    /// The method.
    pub route: &'static str,
    /// The rewrites that lead to it.
    pub rewrites: Vec<&'static str>,
    /// The block after them, with negations pushed inwards.
    pub formula: String,
}

/// The result of a predicate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// The free variables in alphabetical order, one for each track.
    pub variables: Vec<String>,
    /// The minimal automaton. It rejects every invalid word.
    pub machine: Machine,
    /// What settles a sentence, if values do.
    pub witness: Option<Witness>,
    /// What looked unintended.
    pub warnings: Vec<Warning>,
    /// The routes of each block that had more than one, inner blocks first.
    pub plan: Vec<PlannedRoute>,
    /// How the work went, inner subformulas first, with the turns that routes won and lost.
    pub steps: Vec<Step>,
    /// All the time taken, phase by phase.
    pub phases: Vec<(&'static str, Duration)>,
}

impl Evaluation {
    /// The truth value, if the predicate is a sentence.
    pub fn truth(&self) -> Option<bool> {
        self.variables.is_empty().then(|| self.machine.automaton.output(State::START).is_some())
    }
}

/// How far the work on a predicate had come when an error ended it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unfinished {
    /// As [`Evaluation::plan`], for the blocks that were reached.
    pub plan: Vec<PlannedRoute>,
    /// The steps that had ended.
    pub steps: Vec<Step>,
    /// Those that were under way, inner ones first. A route is empty if no method had been noted yet.
    pub stopped: Vec<Step>,
}

impl Engine {
    /// What was done of the last predicate, if [`Engine::evaluate`] has just failed on it.
    pub fn unfinished(&self) -> Unfinished {
        Unfinished { plan: self.plan.clone(), steps: self.steps.clone(), stopped: self.stopped.clone() }
    }
}

pub(crate) fn binding(name: &str, sort: &Sort, digits: Vec<Digit>) -> Binding {
    let value = sort.base().and_then(|base| base.value(&digits));
    Binding { name: name.into(), track: sort.label(), value, digits }
}
