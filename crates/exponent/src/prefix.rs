//! The letters of a verified word.

use crate::{Factor, Repetition};
use num_bigint::BigUint;
use pellucid_automata::{Budget, Letter, Order, State, Symbol};
use pellucid_logic::Error;
use pellucid_verifier::Word;

/// The most letters of a factor that are shown.
const SHOWN: usize = 120;

/// The first `count` letters of `word`, from its automaton.
pub fn prefix(word: &Word, count: usize, budget: &Budget) -> Result<Vec<Letter>, Error> {
    let (valid, automaton) = (word.base.valid_msd(), &word.machine.automaton);
    let length = word.base.digits(&count.into())?.len();
    let mut letters = Vec::with_capacity(count);
    // A depth-first walk over the valid words of one length meets them in the order of their values.
    let mut digits: Vec<Symbol> = Vec::new();
    let mut stack: Vec<_> = vec![valid.edges(State::START).iter()];
    while letters.len() < count {
        let Some(edges) = stack.last_mut() else { break };
        let Some(edge) = edges.next() else {
            stack.pop();
            digits.pop();
            continue;
        };
        digits.push(edge.symbol);
        if digits.len() < length {
            stack.push(valid.edges(edge.target).iter());
            continue;
        }
        budget.spend(length)?;
        letters.extend(match word.base.order() {
            Order::Msd => automaton.run(digits.iter().copied()),
            Order::Lsd => automaton.run(digits.iter().rev().copied()),
        });
        digits.pop();
    }
    Ok(letters)
}

/// The factor of `word` that starts at `position` and is as long as `repetition`.
pub(crate) fn factor(word: &Word, position: BigUint, repetition: &Repetition) -> Result<Factor, Error> {
    let shown = usize::try_from(&repetition.length).map_or(SHOWN, |length| length.min(SHOWN));
    let letter = |offset: usize| {
        word.base
            .digits(&(&position + offset))
            .map(|digits| word.machine.automaton.run(digits.into_iter().map(Symbol)))
    };
    let letters = (0..shown).filter_map(|offset| letter(offset).transpose()).collect::<Result<_, _>>()?;
    Ok(Factor { position, letters })
}
