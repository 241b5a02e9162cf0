//! A machine whose symbols and outputs are text, which is what a file holds.

use crate::{Machine, Mealy, Model, Moore, State, machine::inputs};
use std::fmt::{self, Display};
use std::str::FromStr;

/// Where a machine has its outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Each state accepts or rejects.
    Dfa,
    /// Each state has an output.
    Moore,
    /// Each transition has an output.
    Mealy,
}

impl Kind {
    /// The kind in a sentence, as `Mealy machine`.
    pub fn noun(self) -> &'static str {
        match self {
            Kind::Dfa => "DFA",
            Kind::Moore => "Moore machine",
            Kind::Mealy => "Mealy machine",
        }
    }
}

impl Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Kind::Dfa => "dfa",
            Kind::Moore => "moore",
            Kind::Mealy => "mealy",
        })
    }
}

/// A name that is not that of a [`Kind`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the kind must be dfa, moore or mealy, not {}", super::cited(.0))]
pub struct UnknownKind(String);

impl FromStr for Kind {
    type Err = UnknownKind;

    fn from_str(name: &str) -> Result<Self, UnknownKind> {
        let named = |kind: &Kind| name.eq_ignore_ascii_case(&kind.to_string());
        [Kind::Dfa, Kind::Moore, Kind::Mealy].into_iter().find(named).ok_or_else(|| UnknownKind(name.into()))
    }
}

/// A machine over text, and its kind. A DFA is a Moore machine with the outputs `true` and `false`.
#[derive(Clone, Debug)]
pub struct TextModel {
    kind: Kind,
    model: Model<String, String>,
}

impl TextModel {
    /// `None` if `model` is not of this kind, or one of its input symbols is the empty text.
    pub fn new(kind: Kind, model: Model<String, String>) -> Option<Self> {
        let is_verdict = |output: &String| output == "true" || output == "false";
        let fits = match (kind, &model) {
            (Kind::Dfa, Model::Moore(machine)) => machine.outputs.iter().all(is_verdict),
            (Kind::Moore, Model::Moore(_)) | (Kind::Mealy, Model::Mealy(_)) => true,
            _ => false,
        };
        (fits && !model.alphabet().iter().any(String::is_empty)).then_some(TextModel { kind, model })
    }

    /// `machine` as it is displayed. If all its states give `true` or `false`, it is a DFA. `None` if two
    /// symbols are displayed alike, or one as the empty text.
    ///
    /// ```
    /// use pellucid_lstar::{Kind, Moore, State, TextModel};
    ///
    /// let even = Moore::new(vec!['a'], vec![State(1), State(0)], vec![true, false]).unwrap();
    /// assert_eq!(TextModel::of(&even).unwrap().kind(), Kind::Dfa);
    /// ```
    pub fn of(machine: &impl Machine<Symbol: Display, Output: Display>) -> Option<Self> {
        // The start state changes places with state 0, where a new machine starts.
        let start = machine.start();
        let swapped = |state: State| match state {
            State(0) => start,
            _ if state == start => State(0),
            _ => state,
        };
        let states = (0..machine.state_count() as u32).map(State).map(swapped);
        let moves = states.clone().flat_map(|state| inputs(machine).map(move |input| (state, input)));
        let targets = moves.clone().map(|(state, input)| swapped(machine.step(state, input)));
        let alphabet = machine.alphabet().iter().map(ToString::to_string).collect();
        let state_outputs = states.map(|state| machine.state_output(state).map(ToString::to_string));
        let Some(outputs) = state_outputs.collect::<Option<Vec<String>>>() else {
            let outputs = moves.map(|(state, input)| machine.move_output(state, input).to_string());
            return Self::new(Kind::Mealy, Mealy::new(alphabet, targets.zip(outputs).collect())?.into());
        };
        let model = Model::from(Moore::new(alphabet, targets.collect(), outputs)?);
        Self::new(Kind::Dfa, model.clone()).or_else(|| Self::new(Kind::Moore, model))
    }

    /// Its kind.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The machine.
    pub fn model(&self) -> &Model<String, String> {
        &self.model
    }

    /// Whether `state` is an accepting state of a DFA.
    pub fn accepts(&self, state: State) -> bool {
        self.kind == Kind::Dfa && self.model.state_output(state).is_some_and(|output| output == "true")
    }
}
