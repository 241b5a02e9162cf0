//! A learner knows nothing of budgets, so its oracle charges for the tables that it is about to grow.

use pellucid_automata::{Alphabet, Budget, Limit, Output, Symbol};

/// What a learner keeps for one transition: its target, its place in the tree and in a queue.
const BYTES_PER_TRANSITION: usize = 32;
/// The answers between two checks that there is room for another state.
const ANSWERS_PER_CHECK: usize = 256;

/// Foresees a learner's tables from the answers that it is given.
#[derive(Clone, Debug)]
pub(crate) struct LearnerTables {
    state_bytes: usize,
    answers: usize,
    /// The answers that the learner's cache, a hash table, holds before it doubles.
    capacity: usize,
}

impl LearnerTables {
    pub fn new(alphabet: &Alphabet) -> Self {
        LearnerTables { state_bytes: alphabet.size() * BYTES_PER_TRANSITION, answers: 0, capacity: 7 }
    }

    /// Charges for caching one more answer, and for a state that it may give rise to.
    pub fn charge_for_answer(&mut self, budget: &Budget) -> Result<(), Limit> {
        if self.answers.is_multiple_of(ANSWERS_PER_CHECK) {
            budget.charge(self.state_bytes)?;
        }
        budget.charge_for_entry::<(Box<[Symbol]>, Output)>(self.answers, self.capacity)?;
        if self.answers == self.capacity {
            self.capacity *= 2;
        }
        self.answers += 1;
        Ok(())
    }
}
