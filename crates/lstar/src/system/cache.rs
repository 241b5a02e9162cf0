//! What a system has answered, with its symbols and outputs.

use super::tree::{Label, Node, Tree};
use crate::machine::decode;
use crate::{Error, Input, Value};
use hashbrown::HashMap;

/// Distinct values, numbered in the order in which they came.
#[derive(Clone, Debug)]
pub(crate) struct Numbered<T> {
    pub values: Vec<T>,
    numbers: HashMap<T, u32>,
}

impl<T: Value> Numbered<T> {
    pub fn new() -> Self {
        Numbered { values: Vec::new(), numbers: HashMap::new() }
    }

    pub fn find(&self, value: &T) -> Option<u32> {
        self.numbers.get(value).copied()
    }

    pub fn number(&mut self, value: &T) -> u32 {
        self.find(value).unwrap_or_else(|| {
            self.numbers.insert(value.clone(), self.values.len() as u32);
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }
}

/// The answers of one system, as a prefix tree. It outlives a run, and can start another.
#[derive(Clone, Debug)]
pub struct Cache<I, O> {
    pub(crate) tree: Tree,
    pub(crate) symbols: Numbered<I>,
    pub(crate) outputs: Numbered<O>,
    /// Whether the answer to a reset is known.
    pub(crate) started: bool,
}

impl<I: Value, O: Value> Cache<I, O> {
    /// An empty cache over `alphabet`.
    pub fn new(alphabet: impl IntoIterator<Item = I>) -> Self {
        let mut cache =
            Cache { tree: Tree::new(0), symbols: Numbered::new(), outputs: Numbered::new(), started: false };
        cache.add_symbols(alphabet);
        cache
    }

    /// The symbols.
    pub fn alphabet(&self) -> &[I] {
        &self.symbols.values
    }

    /// Adds those of `symbols` that are new to the end of the alphabet.
    pub fn add_symbols(&mut self, symbols: impl IntoIterator<Item = I>) {
        symbols.into_iter().for_each(|symbol| _ = self.symbols.number(&symbol));
        self.tree.widen(self.symbols.values.len());
    }

    /// Records a run: what the reset gave, and each symbol with its output. It fails on a symbol outside
    /// the alphabet, and on an answer that differs from a recorded one.
    pub fn insert(&mut self, initial: Option<&O>, steps: &[(I, O)]) -> Result<(), Error> {
        let word = self.encode(&steps.iter().map(|(symbol, _)| symbol.clone()).collect::<Vec<_>>())?;
        self.record_reset(initial)?;
        let record = |node, (&input, (_, output)): (&Input, &(I, O))| self.record_step(node, input, output);
        word.iter().zip(steps).try_fold(Node::ROOT, record).map(drop)
    }

    /// What a reset gives, if that is known and the system is no Mealy machine.
    pub fn initial(&self) -> Option<&O> {
        self.tree.initial.map(|label| self.output(label))
    }

    /// The output after each symbol of `word`, if all are known.
    pub fn outputs(&self, word: &[I]) -> Option<Vec<O>> {
        let mut node = Node::ROOT;
        let read = |input| {
            node = self.tree.stored_child(node, input)?;
            Some(self.output(self.tree.label(node)).clone())
        };
        self.encode(word).ok()?.into_iter().map(read).collect()
    }

    /// The runs that are no prefix of another, each symbol with its output.
    pub fn runs(&self) -> impl Iterator<Item = Vec<(I, O)>> + '_ {
        let step = |(input, node): (Input, Node)| {
            (self.alphabet()[input.index()].clone(), self.output(self.tree.label(node)).clone())
        };
        let leaves = (1..self.tree.len() as u32).map(Node).filter(|&node| self.tree.is_leaf(node));
        leaves.map(move |leaf| self.tree.path(leaf).into_iter().map(step).collect())
    }

    pub(crate) fn output(&self, label: Label) -> &O {
        &self.outputs.values[label.0 as usize]
    }

    pub(crate) fn encode(&self, word: &[I]) -> Result<Vec<Input>, Error> {
        let inputs: Option<_> = word.iter().map(|symbol| self.symbols.find(symbol).map(Input)).collect();
        inputs.ok_or_else(|| Error::ForeignSymbol { word: format!("{word:?}") })
    }

    pub(crate) fn record_reset(&mut self, output: Option<&O>) -> Result<(), Error> {
        if self.started && self.initial() != output {
            let shown = |output: Option<&O>| output.map_or("nothing".into(), |output| format!("{output:?}"));
            return Err(Error::Nondeterministic {
                word: "[]".into(),
                first: shown(self.initial()),
                second: shown(output),
            });
        }
        (self.tree.initial, self.started) = (output.map(|output| Label(self.outputs.number(output))), true);
        Ok(())
    }

    pub(crate) fn record_step(&mut self, node: Node, input: Input, output: &O) -> Result<Node, Error> {
        let Some(child) = self.tree.stored_child(node, input) else {
            return Ok(self.tree.add(node, input, Label(self.outputs.number(output))));
        };
        let known = self.output(self.tree.label(child));
        if known == output {
            return Ok(child);
        }
        let word = format!("{:?}", decode(self.alphabet(), &self.tree.word(child)));
        Err(Error::Nondeterministic { word, first: format!("{known:?}"), second: format!("{output:?}") })
    }
}
