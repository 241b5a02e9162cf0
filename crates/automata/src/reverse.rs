//! Reading from the other end.

use crate::{Automaton, Budget, Letter, Limit, Nfa, Output, State};

impl Automaton {
    /// The minimal automaton that gives on each word what this one gives on its mirror image.
    pub fn reversed(&self, budget: &Budget) -> Result<Automaton, Limit> {
        if let [letter] = self.letters()[..] {
            let support = Nfa::from(self).reversed().determinized_plainly(budget)?;
            return Ok(support.map_letters(|_| Some(letter)));
        }
        // After w, entry q holds the output on the mirror image of w when read from state q.
        let moves = |outputs: &Vec<Output>, row: &mut Vec<_>| {
            for symbol in self.alphabet.symbols() {
                let after = |state: State| -> Option<Letter> { outputs[self.step(state, symbol)?.index()] };
                row.push((symbol, self.states().map(after).collect::<Vec<Output>>()));
            }
            // A refusal here comes up again at the explorer's own charge, which follows at once.
            let _ = budget.spend(self.alphabet.size() * self.state_count());
        };
        Self::explore_rows(self.alphabet.clone(), self.outputs.clone(), moves, |outputs| outputs[0], budget)?
            .minimized(budget)
    }
}
