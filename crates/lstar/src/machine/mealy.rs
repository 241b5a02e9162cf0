//! The complete deterministic automaton with an output on each transition.

use super::minimize::Quotient;
use super::{Input, Machine, Moore, State};
use crate::Value;

/// A Mealy machine, its transitions in one flat table. [`Machine`] has its operations.
#[derive(Clone, Debug)]
pub struct Mealy<I, O> {
    skeleton: Moore<I, ()>,
    outputs: Vec<O>,
}

impl<I: Value, O: Value> Mealy<I, O> {
    /// The machine that starts in state 0, and whose next state and output in state q on the a-th symbol
    /// are `transitions[q * alphabet.len() + a]`; or `None` if the table does not fit.
    pub fn new(alphabet: Vec<I>, transitions: Vec<(State, O)>) -> Option<Self> {
        let states = transitions.len().checked_div(alphabet.len()).unwrap_or(1);
        let (targets, outputs) = transitions.into_iter().unzip();
        Some(Mealy { skeleton: Moore::new(alphabet, targets, vec![(); states])?, outputs })
    }
}

impl<I: Value, O: Value> Machine for Mealy<I, O> {
    type Symbol = I;
    type Output = O;

    fn alphabet(&self) -> &[I] {
        self.skeleton.alphabet()
    }

    fn input(&self, symbol: &I) -> Option<Input> {
        self.skeleton.input(symbol)
    }

    fn state_count(&self) -> usize {
        self.skeleton.state_count()
    }

    fn start(&self) -> State {
        self.skeleton.start()
    }

    #[inline]
    fn step(&self, state: State, input: Input) -> State {
        self.skeleton.step(state, input)
    }

    fn state_output(&self, _: State) -> Option<&O> {
        None
    }

    #[inline]
    fn move_output(&self, state: State, input: Input) -> &O {
        &self.outputs[state.index() * self.alphabet().len() + input.index()]
    }

    fn minimized(&self) -> Self {
        let Quotient { members, transitions } = Quotient::of(self);
        let row =
            |&state: &State| self.skeleton.inputs().map(move |input| self.move_output(state, input).clone());
        let mut skeleton = Moore::blank(self.alphabet().to_vec());
        (skeleton.transitions, skeleton.outputs) = (transitions, vec![(); members.len()]);
        Mealy { skeleton, outputs: members.iter().flat_map(row).collect() }
    }
}
