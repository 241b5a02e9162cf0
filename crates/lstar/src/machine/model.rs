//! A machine of either kind.

use super::{Input, Machine, Mealy, Moore, State, inputs};
use crate::Value;

/// What learning a system or its traces gives. [`Machine`] has its operations.
#[derive(Clone, Debug)]
pub enum Model<I, O> {
    /// Outputs are in the states. With `bool` outputs this is a DFA.
    Moore(Moore<I, O>),
    /// Outputs are on the transitions.
    Mealy(Mealy<I, O>),
}

impl<I, O> From<Moore<I, O>> for Model<I, O> {
    fn from(machine: Moore<I, O>) -> Self {
        Model::Moore(machine)
    }
}

impl<I, O> From<Mealy<I, O>> for Model<I, O> {
    fn from(machine: Mealy<I, O>) -> Self {
        Model::Mealy(machine)
    }
}

/// Calls a method of whichever machine it is.
macro_rules! either {
    ($model:expr, $machine:ident => $body:expr) => {
        match $model {
            Model::Moore($machine) => $body,
            Model::Mealy($machine) => $body,
        }
    };
}

impl<I: Value, O: Value> Model<I, O> {
    /// The same states and transitions over `alphabet`, with each output replaced. `None` if `alphabet` is
    /// not as long as this one's, or has a symbol twice.
    pub fn map<J: Value, P: Value>(
        &self,
        alphabet: Vec<J>,
        mut output: impl FnMut(&O) -> P,
    ) -> Option<Model<J, P>> {
        let states = || (0..self.state_count() as u32).map(State);
        let moves = states().flat_map(|state| inputs(self).map(move |input| (state, input)));
        if alphabet.len() != self.alphabet().len() {
            return None;
        }
        match self {
            Model::Moore(machine) => {
                let outputs = states().map(|state| output(machine.output(state))).collect();
                let mut mapped = Moore::new(alphabet, machine.transitions.clone(), outputs)?;
                mapped.start = machine.start;
                Some(mapped.into())
            }
            Model::Mealy(machine) => {
                let each =
                    |(state, input)| (machine.step(state, input), output(machine.move_output(state, input)));
                Mealy::new(alphabet, moves.map(each).collect()).map(Model::from)
            }
        }
    }
}

impl<I: Value, O: Value> Machine for Model<I, O> {
    type Symbol = I;
    type Output = O;

    fn alphabet(&self) -> &[I] {
        either!(self, machine => machine.alphabet())
    }

    fn input(&self, symbol: &I) -> Option<Input> {
        either!(self, machine => machine.input(symbol))
    }

    fn state_count(&self) -> usize {
        either!(self, machine => machine.state_count())
    }

    fn start(&self) -> State {
        either!(self, machine => machine.start())
    }

    #[inline]
    fn step(&self, state: State, input: Input) -> State {
        either!(self, machine => machine.step(state, input))
    }

    fn state_output(&self, state: State) -> Option<&O> {
        either!(self, machine => machine.state_output(state))
    }

    #[inline]
    fn move_output(&self, state: State, input: Input) -> &O {
        either!(self, machine => machine.move_output(state, input))
    }

    fn minimized(&self) -> Self {
        either!(self, machine => machine.minimized().into())
    }
}
