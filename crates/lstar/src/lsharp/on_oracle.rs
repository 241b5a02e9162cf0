//! L# with a membership oracle in place of a system: each step is one query.

use super::LSharp;
use crate::refiner::Refiner;
use crate::system::{Label, Node, Numbered, Probe, Tree};
use crate::teacher::Teacher;
use crate::{Error, Input, Model, Moore, State, Value};

pub(crate) struct OnOracle<I, O> {
    learner: LSharp,
    tree: Tree,
    outputs: Numbered<O>,
    hypothesis: Moore<I, O>,
}

struct Asking<'a, I: Value, T: Teacher<I>> {
    tree: &'a mut Tree,
    outputs: &'a mut Numbered<T::Output>,
    teacher: &'a mut T,
}

impl<I: Value, T: Teacher<I>> Probe for Asking<'_, I, T> {
    fn tree(&self) -> &Tree {
        self.tree
    }

    fn extend(&mut self, node: Node, input: Input) -> Result<Node, Error> {
        if let Some(known) = self.tree.child(node, input) {
            return Ok(known);
        }
        let output = self.teacher.cell(&self.tree.word(node), &[input])?;
        let child = self.tree.add(node, input, Label(self.outputs.number(&output)));
        self.tree.reveal(child);
        Ok(child)
    }

    fn end_run(&mut self) {}

    fn admit(&mut self, states: usize) -> Result<(), Error> {
        self.teacher.admit(states)
    }
}

impl<I: Value, O: Value> OnOracle<I, O> {
    pub fn new(hypothesis: Moore<I, O>, teacher: &mut impl Teacher<I, Output = O>) -> Result<Self, Error> {
        let (inputs, mut outputs) = (hypothesis.alphabet().len(), Numbered::new());
        let mut tree = Tree::new(inputs);
        tree.initial = Some(Label(outputs.number(&teacher.cell(&[], &[])?)));
        let mut on_oracle = OnOracle { learner: LSharp::new(inputs), tree, outputs, hypothesis };
        on_oracle.absorb(&[], teacher)?;
        Ok(on_oracle)
    }

    fn absorb(&mut self, word: &[Input], teacher: &mut impl Teacher<I, Output = O>) -> Result<(), Error> {
        let mut probe = Asking { tree: &mut self.tree, outputs: &mut self.outputs, teacher };
        probe.run(Node::ROOT, word)?;

        let numbered = self.learner.hypothesis(&mut probe)?;
        let output = |label: &Label| self.outputs.values[label.0 as usize].clone();
        if let Some(Model::Moore(machine)) = numbered.map(self.hypothesis.alphabet().to_vec(), output) {
            self.hypothesis = machine;
        }
        Ok(())
    }
}

impl<I: Value, T: Teacher<I>> Refiner<I, T> for OnOracle<I, T::Output> {
    fn hypothesis(&self) -> &Moore<I, T::Output> {
        &self.hypothesis
    }

    fn access_word(&self, state: State) -> Vec<Input> {
        self.tree.word(self.learner.basis.nodes[state.index()])
    }

    fn refine(&mut self, word: &[Input], expected: &T::Output, teacher: &mut T) -> Result<(), Error> {
        self.absorb(word, teacher)?;
        // The hypothesis now agrees with the tree, so only an answer that has changed can leave it wrong.
        let found = self.hypothesis.output(self.hypothesis.walk(self.hypothesis.start(), word));
        if found == expected { Ok(()) } else { Err(teacher.contradiction(word)) }
    }
}
