//! Where two automata disagree.

use crate::{Automaton, State, Symbol};
use hashbrown::HashSet;

impl Automaton {
    /// The first word, by length and then by symbol, on which the outputs differ. Both automata
    /// must read the same alphabet.
    pub fn first_difference(&self, other: &Automaton) -> Option<Vec<Symbol>> {
        self.difference_from(Some(State::START), other, Some(State::START))
    }

    pub(crate) fn difference_from(
        &self,
        mine: Option<State>,
        other: &Automaton,
        theirs: Option<State>,
    ) -> Option<Vec<Symbol>> {
        let mut seen: HashSet<_> = HashSet::from_iter([(mine, theirs)]);
        let mut queue = vec![((mine, theirs), 0, Symbol::ZERO)];
        let mut at = 0;
        while let Some(&((mine, theirs), ..)) = queue.get(at) {
            if mine.and_then(|q| self.output(q)) != theirs.and_then(|q| other.output(q)) {
                let mut word = Vec::new();
                while at > 0 {
                    word.push(queue[at].2);
                    at = queue[at].1;
                }
                word.reverse();
                return Some(word);
            }
            let rows = [mine.map(|q| self.edges(q)), theirs.map(|q| other.edges(q))];
            let mut symbols: Vec<Symbol> = rows.into_iter().flatten().flatten().map(|e| e.symbol).collect();
            symbols.sort_unstable();
            for symbol in symbols {
                let next =
                    (mine.and_then(|q| self.step(q, symbol)), theirs.and_then(|q| other.step(q, symbol)));
                if seen.insert(next) {
                    queue.push((next, at, symbol));
                }
            }
            at += 1;
        }
        None
    }
}
