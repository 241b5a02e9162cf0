//! From the learner's machines to multi-track automata.

use pellucid_automata::{Alphabet, Automaton, Budget, Limit, Output, Symbol};
use pellucid_lstar::{Input, Moore, State};

/// A learner's machine over all the symbols of an [`Alphabet`], in their order.
pub type Hypothesis = Moore<Symbol, Output>;

/// The minimal automaton of `hypothesis`, whose symbols are those of `alphabet`.
pub fn to_automaton(
    hypothesis: &Hypothesis,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Automaton, Limit> {
    let is_dead = |state: State| {
        hypothesis.output(state).is_none()
            && hypothesis.inputs().all(|input| hypothesis.step(state, input) == state)
    };
    let dead = (0..hypothesis.state_count() as u32).map(State).find(|&state| is_dead(state));
    let step = |&state: &State, symbol: Symbol| {
        Some(hypothesis.step(state, Input(symbol.0))).filter(|&next| Some(next) != dead)
    };
    Automaton::explore(
        alphabet.clone(),
        hypothesis.start(),
        step,
        |&state| *hypothesis.output(state),
        budget,
    )?
    .minimized(budget)
}
