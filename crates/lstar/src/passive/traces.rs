//! Recorded words with their outputs, and the small machine that agrees with them.

use super::folding::{Folding, NodeId};
use super::merge::{Merging, Row};
use crate::system::{Label, Numbered};
use crate::{Cache, Error, Input, Machine, Mealy, Model, Moore, State, Value};

/// Words on which some outputs of a machine are known.
///
/// ```
/// use pellucid_lstar::{Machine, Traces};
///
/// let mut traces = Traces::moore(['a', 'b']);
/// for (word, even) in [("", true), ("a", false), ("b", true), ("aa", true), ("ab", false), ("aba", true)] {
///     traces.insert_last(&word.chars().collect::<Vec<_>>(), &even)?;
/// }
/// assert_eq!(traces.infer()?.state_count(), 2);
/// # Ok::<(), pellucid_lstar::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Traces<I, O> {
    folding: Folding,
    symbols: Numbered<I>,
    outputs: Numbered<O>,
    is_mealy: bool,
    max_states: usize,
}

impl<I: Value, O: Value> Traces<I, O> {
    /// No traces yet of a Moore machine or a DFA. A trace adds its new symbols to `alphabet`.
    pub fn moore(alphabet: impl IntoIterator<Item = I>) -> Self {
        let mut symbols = Numbered::new();
        alphabet.into_iter().for_each(|symbol| _ = symbols.number(&symbol));
        Traces {
            folding: Folding::new(),
            symbols,
            outputs: Numbered::new(),
            is_mealy: false,
            max_states: 10_000,
        }
    }

    /// The same for a Mealy machine.
    pub fn mealy(alphabet: impl IntoIterator<Item = I>) -> Self {
        Traces { is_mealy: true, ..Self::moore(alphabet) }
    }

    /// Gives up with [`Error::StateLimit`] past this many states, and not past 10,000.
    pub fn max_states(self, max_states: usize) -> Self {
        Traces { max_states, ..self }
    }

    /// Records the last output on `word`. A Mealy machine has none on the empty word.
    pub fn insert_last(&mut self, word: &[I], output: &O) -> Result<(), Error> {
        let Some(last) = word.len().checked_sub(1) else {
            if self.is_mealy {
                return Err(Error::Conflict {
                    word: "[]".into(),
                    first: "nothing".into(),
                    second: format!("{output:?}"),
                });
            }
            let label = self.folding.label_mut(Folding::ROOT);
            return assign(label, output, &mut self.outputs, || "[]".into());
        };
        self.record(word.iter().enumerate().map(|(at, symbol)| (symbol, (at == last).then_some(output))))
    }

    /// Records the output after each symbol of a run.
    pub fn insert(&mut self, steps: &[(I, O)]) -> Result<(), Error> {
        self.record(steps.iter().map(|(symbol, output)| (symbol, Some(output))))
    }

    fn record<'a>(&mut self, steps: impl Iterator<Item = (&'a I, Option<&'a O>)> + Clone) -> Result<(), Error>
    where
        I: 'a,
        O: 'a,
    {
        let mut node: NodeId = Folding::ROOT;
        for (at, (symbol, output)) in steps.clone().enumerate() {
            let edge = self.folding.grow(node, Input(self.symbols.number(symbol)));
            node = self.folding.edge(edge).target;
            let label =
                if self.is_mealy { self.folding.edge_label_mut(edge) } else { self.folding.label_mut(node) };
            let word =
                || format!("{:?}", steps.clone().take(at + 1).map(|(symbol, _)| symbol).collect::<Vec<_>>());
            output.map_or(Ok(()), |output| assign(label, output, &mut self.outputs, word))?;
        }
        Ok(())
    }

    /// A machine that agrees with every trace: the smaller of those that RPNI and EDSM find.
    ///
    /// Where no trace takes a transition it is a loop, and where none shows an output it is the commonest.
    pub fn infer(&self) -> Result<Model<I, O>, Error> {
        self.completed(Merging::smallest(&self.folding, self.max_states))
    }

    /// The same by one order of merging.
    pub fn infer_by(&self, merging: Merging) -> Result<Model<I, O>, Error> {
        self.completed(merging.fold(self.folding.clone(), self.max_states))
    }

    fn completed(&self, rows: Option<Vec<Row>>) -> Result<Model<I, O>, Error> {
        let rows = rows.ok_or(Error::StateLimit { limit: self.max_states, growth: Vec::new() })?;
        let mut counts = vec![0usize; self.outputs.values.len()];
        let labels =
            rows.iter().flat_map(|row| row.moves.iter().map(|(_, label, _)| *label).chain([row.label]));
        labels.flatten().for_each(|label| counts[label.0 as usize] += 1);
        let commonest = (0..counts.len()).rev().max_by_key(|&label| counts[label]).ok_or(Error::NoOutputs)?;
        let output = |label: Option<Label>| {
            self.outputs.values[label.map_or(commonest, |label| label.0 as usize)].clone()
        };

        let alphabet = self.symbols.values.clone();
        let mut moves = Vec::new();
        for (row, state) in rows.iter().zip((0..).map(State)) {
            let first = moves.len();
            moves.resize(first + alphabet.len(), (state, None));
            row.moves
                .iter()
                .for_each(|&(input, label, target)| moves[first + input.index()] = (target, label));
        }
        let model = if self.is_mealy {
            Mealy::new(alphabet, moves.into_iter().map(|(target, label)| (target, output(label))).collect())
                .map(Model::from)
        } else {
            let outputs = rows.iter().map(|row| output(row.label)).collect();
            Moore::new(alphabet, moves.into_iter().map(|(target, _)| target).collect(), outputs)
                .map(Model::from)
        };
        Ok(model.expect("each state has a transition on each symbol").minimized())
    }
}

fn assign<O: Value>(
    label: &mut Option<Label>,
    output: &O,
    outputs: &mut Numbered<O>,
    word: impl FnOnce() -> String,
) -> Result<(), Error> {
    let first = label.get_or_insert_with(|| Label(outputs.number(output)));
    match &outputs.values[first.0 as usize] {
        first if first == output => Ok(()),
        first => {
            Err(Error::Conflict { word: word(), first: format!("{first:?}"), second: format!("{output:?}") })
        }
    }
}

impl<I: Value, O: Value> From<&Cache<I, O>> for Traces<I, O> {
    fn from(cache: &Cache<I, O>) -> Self {
        let mut traces =
            Traces { is_mealy: cache.initial().is_none(), ..Self::moore(cache.alphabet().to_vec()) };
        let initial = cache.initial().map_or(Ok(()), |output| traces.insert_last(&[], output));
        initial
            .and_then(|()| cache.runs().try_for_each(|run| traces.insert(&run)))
            .expect("a cache holds one answer to each word");
        traces
    }
}
