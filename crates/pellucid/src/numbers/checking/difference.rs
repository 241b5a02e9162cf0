//! `compare` on machines over numbers.

use crate::numbers::context::Context;
use crate::{Difference, Failure, Outcome, Pellucid, Subject};
use pellucid_automata::{Automaton, Kind, State, Symbol};
use pellucid_core::Error;
use pellucid_logic::Reading;
use std::path::Path;

impl Pellucid {
    pub(crate) fn compare_on_numbers(&self, paths: [&Path; 2]) -> Result<Outcome<Difference>, Failure> {
        self.compare_machines(paths[0], paths[1])
    }

    /// As [`compare`](Self::compare), for two machines over numbers that need not be in files.
    ///
    /// ```
    /// assert_eq!(pellucid::Pellucid::new().compare_machines("x3", "x5")?.numbers, ["1"]);
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn compare_machines(
        &self,
        first: impl Into<Subject>,
        second: impl Into<Subject>,
    ) -> Result<Outcome<Difference>, Failure> {
        let subjects = [&first.into(), &second.into()];
        self.run_on_numbers(|context| Ok(difference(context, subjects)?.reported(context.job)))
    }
}

fn open(context: Context<'_>, subject: &Subject) -> Result<Reading, Error> {
    if context.linear(subject)?.is_some() {
        let advice = "linear representations are compared by `equal` in a script";
        return Err(Error::bad_input(advice).within(subject));
    }
    Ok(context.machine_with_warnings(subject, None)?.reading)
}

/// Whether `second` reads the digits of `first` backwards, or `None` if it reads other digits.
fn is_mirrored(first: &Reading, second: &Reading) -> Option<bool> {
    let of_track = |track: usize| match (&first.bases()[track], &second.bases()[track]) {
        (Some(a), Some(b)) => (a.valid_msd() == b.valid_msd() && a.is_negative() == b.is_negative())
            .then(|| a.order() != b.order()),
        _ => (first.tracks()[track] == second.tracks()[track]).then_some(false),
    };
    let arity = Some(first.tracks().len()).filter(|&arity| arity == second.tracks().len())?;
    [false, true].into_iter().find(|&way| (0..arity).all(|track| of_track(track) == Some(way)))
}

fn answer(kind: Kind, automaton: &Automaton, word: &[Symbol]) -> Vec<String> {
    let end = word.iter().try_fold(State::START, |state, &symbol| automaton.step(state, symbol));
    vec![match (kind, end.and_then(|state| automaton.output(state))) {
        (Kind::Relation, output) => output.is_some().to_string(),
        (Kind::Word, letter) => letter.map_or("none".into(), |letter| letter.to_string()),
    }]
}

fn difference(context: Context<'_>, subjects: [&Subject; 2]) -> Result<Difference, Error> {
    let (first, second, budget) =
        (open(context, subjects[0])?, open(context, subjects[1])?, context.budget());
    let names = subjects.map(Subject::to_string);
    let is_mirrored = is_mirrored(&first, &second).ok_or_else(|| {
        let [a, b] = [&first, &second]
            .map(|reading| Vec::from_iter(reading.tracks().iter().map(ToString::to_string)).join(" "));
        Error::bad_input(format!(
            "{} reads {a}, but {} reads {b}, so no word means the same to both",
            names[0], names[1]
        ))
    })?;
    let mirrored = is_mirrored.then(|| second.automaton().reversed(budget)).transpose()?;
    let (a, b) = (&**first.automaton(), mirrored.as_ref().unwrap_or(second.automaton()));
    let word = if first.kind() == second.kind() {
        a.try_first_difference(b, budget)?
    } else {
        context
            .job
            .note("one is a word and one a relation, so the letter 1 is taken for true, and 0 for false");
        let support = |automaton: &Automaton| {
            automaton.try_map_letters(|letter| (letter != 0).then_some(letter), budget)
        };
        support(a)?.try_first_difference(&support(b)?, budget)?
    };
    let Some(word) = word else {
        return Ok(Difference { names, word: None, outputs: Default::default(), numbers: Vec::new() });
    };
    let tracks = first.bases().iter().zip(a.alphabet().unzip(&word));
    let numbers = tracks.map(|(base, digits)| Some(base.as_ref()?.integer(&digits)?.to_string()));
    let machine = first.to_machine();
    Ok(Difference {
        names,
        word: Some(word.iter().map(|&symbol| machine.spell(symbol)).collect()),
        outputs: [answer(first.kind(), a, &word), answer(second.kind(), b, &word)],
        numbers: Option::from_iter(numbers).unwrap_or_default(),
    })
}
