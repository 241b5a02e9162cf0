//! Two edits of an automaton, kept for the programs that call them. Neither is how a file is read:
//! [`pellucid_logic::Reading`] alone says what one means.

use pellucid_automata::{ACCEPT, Automaton, Budget, Limit, Output, State, Symbol};
use pellucid_logic::{Base, Error};

/// The machine without what it says on invalid words and on the empty word.
pub fn on_valid_inputs(automaton: &Automaton, base: &Base, budget: &Budget) -> Result<Automaton, Error> {
    let radices = automaton.alphabet().radices();
    if radices.iter().any(|&radix| radix != base.radix()) {
        return Err(Error::bad_input(format!(
            "its tracks have {radices:?} digits, but {} has {}",
            base.name(),
            base.radix()
        )));
    }
    Ok(automaton
        .restricted(&vec![&**base.valid(); radices.len()], budget)?
        .with_empty_word_as_zero(budget)?)
}

/// The machine with its output on the empty word, if it has one, at every representation of zero.
///
/// A characteristic word starts at index 1, so a file for one may count the padding of index 0 as
/// trailing zeros.
pub fn with_one_value_at_zero(automaton: &Automaton, budget: &Budget) -> Result<Automaton, Limit> {
    let only_zeros = |(): &(), symbol| (symbol == Symbol::ZERO).then_some(());
    let zeros = Automaton::explore(automaton.alphabet().clone(), (), only_zeros, |()| ACCEPT, budget)?;
    let choose = |outputs: &[Output]| outputs[1].and(automaton.output(State::START)).or(outputs[0]);
    Automaton::combined(automaton.alphabet(), &[automaton, &zeros], choose, budget)
}
