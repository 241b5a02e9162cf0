//! Reading from the other end.

use crate::{Automaton, Budget, Letter, Limit, Nfa, Output, State};

impl Automaton {
    /// The minimal automaton that gives on each word what this one gives on its mirror image.
    pub fn reversed(&self, budget: &Budget) -> Result<Automaton, Limit> {
        if let [letter] = self.letters()[..] {
            let support = Nfa::of(self, budget)?.reversed(budget)?;
            return support.determinized_plainly(budget)?.try_map_letters(|_| Some(letter), budget);
        }
        // After w, entry q holds the output on the mirror image of w when read from state q.
        let moves = |outputs: &Vec<Output>, row: &mut Vec<_>| {
            budget.spend(self.alphabet.size() * self.state_count())?;
            // The explorer keeps a second copy of each new entry.
            budget.charge_for::<Output>(2 * self.alphabet.size() * self.state_count())?;
            for symbol in self.alphabet.symbols() {
                budget.make_room(row, 1)?;
                let after = |state: State| -> Option<Letter> { outputs[self.step(state, symbol)?.index()] };
                row.push((symbol, self.states().map(after).collect::<Vec<Output>>()));
            }
            Ok(())
        };
        Self::explore_charged(
            self.alphabet.clone(),
            self.outputs.clone(),
            moves,
            |outputs| outputs[0],
            budget,
        )?
        .minimized(budget)
    }
}
