//! Digit order, and the zeros that pad a representation.

use crate::{Automaton, Budget, Limit, Nfa, Output, State, Symbol};
use std::fmt;

/// Which end of a number is read first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Order {
    /// Most significant digit first; padding comes before the number.
    Msd,
    /// Least significant digit first; padding comes after it.
    Lsd,
}

impl Order {
    /// The other order.
    pub fn flipped(self) -> Order {
        match self {
            Order::Msd => Order::Lsd,
            Order::Lsd => Order::Msd,
        }
    }

    /// Turns digits from most significant first into this order, or back.
    pub fn arrange<T>(self, mut digits: Vec<T>) -> Vec<T> {
        if self == Order::Lsd {
            digits.reverse();
        }
        digits
    }

    /// `word` padded with `zero` to at least `length`.
    pub fn pad<T: Clone>(self, word: &[T], length: usize, zero: T) -> Vec<T> {
        let zeros = vec![zero; length.saturating_sub(word.len())];
        match self {
            Order::Msd => [&zeros[..], word].concat(),
            Order::Lsd => [word, &zeros[..]].concat(),
        }
    }

    /// `word` with one more padding zero, and `word` itself: the two sides of a
    /// [padding defect](Automaton::padding_defect).
    pub fn padded_pair(self, word: Vec<Symbol>) -> Vec<Vec<Symbol>> {
        vec![self.pad(&word, word.len() + 1, Symbol::ZERO), word]
    }

    /// Splits a name such as `msd_fib` into its order and the rest.
    pub fn split_name(name: &str) -> Option<(Order, &str)> {
        let msd = name.strip_prefix("msd_").map(|rest| (Order::Msd, rest));
        msd.or_else(|| name.strip_prefix("lsd_").map(|rest| (Order::Lsd, rest)))
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Order::Msd => "msd",
            Order::Lsd => "lsd",
        })
    }
}

impl Automaton {
    /// A shortest word whose output changes when it is padded with one more zero.
    pub fn padding_defect(&self, order: Order) -> Option<Vec<Symbol>> {
        match order {
            Order::Msd => {
                self.difference_from(Some(State::START), self, self.step(State::START, Symbol::ZERO))
            }
            Order::Lsd => {
                let outputs = self.states().map(|state| self.output_after_zero(state)).collect();
                self.first_difference(&Automaton { outputs, ..self.clone() })
            }
        }
    }

    fn output_after_zero(&self, state: State) -> Output {
        self.output(self.step(state, Symbol::ZERO)?)
    }

    /// The automaton that gives, on a word with any padding, this one's output on the word with
    /// none. On words of zeros alone, the empty one included, it gives `at_zero`.
    pub fn read_unpadded(&self, order: Order, at_zero: Output, budget: &Budget) -> Result<Automaton, Limit> {
        // A place is the state reached, if any, and the output due; `None` is the place of msd padding.
        type Place = Option<(Option<State>, Output)>;
        let start: Place = (order == Order::Lsd).then_some((Some(State::START), at_zero));
        let moves = |place: &Place, row: &mut Vec<(Symbol, Place)>| {
            let state = place.map_or(Some(State::START), |(state, _)| state);
            let after_zero = state.and_then(|state| self.step(state, Symbol::ZERO));
            row.push((
                Symbol::ZERO,
                place.map(|(_, due)| match order {
                    Order::Msd => (after_zero, after_zero.and_then(|state| self.output(state))),
                    Order::Lsd => (after_zero, due),
                }),
            ));
            let others =
                state.iter().flat_map(|&state| self.edges(state)).filter(|e| e.symbol != Symbol::ZERO);
            row.extend(others.map(|edge| (edge.symbol, Some((Some(edge.target), self.output(edge.target))))));
        };
        let output = |place: &Place| place.map_or(at_zero, |(_, due)| due);
        Self::explore_rows(self.alphabet.clone(), start, moves, output, budget)?.minimized(budget)
    }

    /// The relation that accepts a tuple, however padded, if this one accepts it with some padding.
    pub fn closed_under_padding(&self, order: Order, budget: &Budget) -> Result<Automaton, Limit> {
        let mut nfa = Nfa::from(self);
        nfa.strip_padding(order);
        let (stripped, _) = nfa.determinized(budget)?;
        stripped.read_unpadded(order, stripped.output(State::START), budget)
    }

    /// The same function but for the empty word, on which it gives what a single zero gives.
    ///
    /// Walnut never reads the empty word, so its files say anything there.
    pub fn with_empty_word_as_zero(&self, budget: &Budget) -> Result<Automaton, Limit> {
        let moves = |place: &Option<State>, row: &mut Vec<_>| {
            row.extend(self.edges(place.unwrap_or(State::START)).iter().map(|e| (e.symbol, Some(e.target))));
        };
        let output = |place: &Option<State>| match *place {
            Some(state) => self.output(state),
            None => self.output_after_zero(State::START),
        };
        Self::explore_rows(self.alphabet.clone(), None, moves, output, budget)?.minimized(budget)
    }
}
