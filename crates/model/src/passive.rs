//! Learning from traces alone.

use crate::traces::Trace;
use crate::{Error, TraceSet, quoted, spell};
use pellucid_lstar::{self as lstar, Kind, Machine, Merging, Model, TextModel, Traces};
use std::collections::HashSet;

/// A model that agrees with every trace.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inferred {
    /// A minimal complete machine.
    pub model: TextModel,
    /// The order of merging that found it.
    pub merging: Merging,
    /// How many of its transitions no trace takes. Nothing speaks for them.
    pub untaken: usize,
}

/// Merges states in the given order, or else in both orders, and keeps the smaller machine.
pub fn infer(set: &TraceSet, merging: Option<Merging>, max_states: usize) -> Result<Inferred, Error> {
    let alphabet = set.alphabet.iter().cloned();
    let tree = if set.kind == Kind::Mealy { Traces::mealy(alphabet) } else { Traces::moore(alphabet) };
    let mut tree = tree.max_states(max_states);
    for (at, trace) in set.traces.iter().enumerate() {
        insert(&mut tree, trace).map_err(|error| {
            let named = set.traces[..at].iter().find_map(|earlier| conflict(earlier, trace));
            Error::bad_input(named.unwrap_or_else(|| format!("line {}: {error}", trace.line)))
        })?;
    }

    let mut best: Option<(Model<String, String>, Merging)> = None;
    for merging in merging.map_or(vec![Merging::Edsm, Merging::Rpni], |merging| vec![merging]) {
        match tree.infer_by(merging) {
            Ok(model) if best.as_ref().is_some_and(|(best, _)| best.state_count() <= model.state_count()) => {
            }
            Ok(model) => best = Some((model, merging)),
            Err(lstar::Error::StateLimit { .. }) => {}
            Err(error) => return Err(Error::bad_input(error.to_string())),
        }
    }
    let (model, merging) = best.ok_or_else(|| {
        Error::undecided(format!("no machine of at most {max_states} states was found; raise --max-states"))
    })?;
    let untaken = untaken(&model, &set.traces);
    let model = TextModel::new(set.kind, model).expect("each output was checked against the kind");
    Ok(Inferred { model, merging, untaken })
}

fn insert(tree: &mut Traces<String, String>, trace: &Trace) -> Result<(), lstar::Error> {
    trace.start.iter().try_for_each(|output| tree.insert_last(&[], output))?;
    match &trace.outputs[..] {
        [last] => tree.insert_last(&trace.word, last),
        outputs => tree.insert(&trace.word.iter().cloned().zip(outputs.iter().cloned()).collect::<Vec<_>>()),
    }
}

fn conflict(earlier: &Trace, later: &Trace) -> Option<String> {
    let shared = earlier.word.iter().zip(&later.word).take_while(|(a, b)| a == b).count();
    (0..=shared).find_map(|length| {
        let (first, second) = (earlier.output_after(length)?, later.output_after(length)?);
        (first != second).then(|| {
            format!(
                "line {} and line {} conflict: the word {} gives {} in the first and {} in the second",
                earlier.line,
                later.line,
                spell(&later.word[..length]),
                quoted(first),
                quoted(second)
            )
        })
    })
}

fn untaken(model: &Model<String, String>, traces: &[Trace]) -> usize {
    let mut taken = HashSet::new();
    for trace in traces {
        let mut state = model.start();
        for input in trace.word.iter().filter_map(|symbol| model.input(symbol)) {
            taken.insert((state, input));
            state = model.step(state, input);
        }
    }
    model.state_count() * model.alphabet().len() - taken.len()
}
