//! Representations to machine-sized numbers and back, by rank.

use pellucid_automata::{Automaton, Budget, Digit, Limit, State, Symbol};

/// Counts stay below this, so that a start plus a length times a step cannot overflow.
const LARGEST: u64 = 1 << 54;
const MAX_LENGTH: usize = 256;

/// The words on which a one-track msd automaton has an output, ranked within each length.
pub(crate) struct Positions {
    pub automaton: Automaton,
    /// `counts[k][q]` words of length k have an output from state q.
    pub counts: Vec<Vec<u64>>,
    /// For k digits still to come, a state and a digit: the words that a smaller digit there leads
    /// to, and the next state.
    skips: Vec<(u64, Option<State>)>,
    radix: usize,
}

impl Positions {
    pub fn new(automaton: Automaton, budget: &Budget) -> Result<Self, Limit> {
        let mut counts: Vec<Vec<u64>> =
            vec![automaton.states().map(|state| automaton.output(state).is_some().into()).collect()];
        let mut skips = Vec::new();
        while let Some(shorter) =
            counts.last().filter(|row| counts.len() <= MAX_LENGTH && row.iter().all(|&count| count < LARGEST))
        {
            budget.make_room(&mut skips, shorter.len() * automaton.alphabet().size())?;
            let mut longer = vec![0u64; shorter.len()];
            for (state, total) in automaton.states().zip(&mut longer) {
                for next in automaton.alphabet().symbols().map(|symbol| automaton.step(state, symbol)) {
                    skips.push((*total, next));
                    *total = total.saturating_add(next.map_or(0, |next| shorter[next.index()]));
                }
            }
            counts.push(longer);
        }
        counts.pop();
        Ok(Positions { radix: automaton.alphabet().size(), automaton, counts, skips })
    }

    /// The most digits that fit.
    pub fn longest(&self) -> usize {
        self.counts.len() - 1
    }

    /// The rank of `digits`, of which there are at most [`longest`](Self::longest), if they are valid.
    pub fn value(&self, digits: impl ExactSizeIterator<Item = Digit>) -> Option<u64> {
        let (mut rank, mut state) = (0, State::START);
        for (rest, digit) in (0..digits.len()).rev().zip(digits) {
            let (skipped, next) = self.skips
                [(rest * self.automaton.state_count() + state.index()) * self.radix + digit as usize];
            (rank, state) = (rank + skipped, next?);
        }
        self.automaton.output(state).map(|_| rank)
    }

    /// The number of digits of `n`, if that fits.
    pub fn length(&self, n: u64) -> Option<usize> {
        Some(self.counts.partition_point(|row| row[0] <= n)).filter(|&length| length <= self.longest())
    }

    /// Walks the representation of `n` in `length` digits, and gives the state at its end. `skip`
    /// sees each state and length whose words all come before `n`, and `take` each digit.
    pub fn descend(
        &self,
        mut n: u64,
        length: usize,
        mut skip: impl FnMut(State, usize),
        mut take: impl FnMut(Symbol),
    ) -> State {
        let mut state = State::START;
        for rest in (0..length).rev() {
            for edge in self.automaton.edges(state) {
                let Some(beyond) = n.checked_sub(self.counts[rest][edge.target.index()]) else {
                    take(edge.symbol);
                    state = edge.target;
                    break;
                };
                skip(edge.target, rest);
                n = beyond;
            }
        }
        state
    }
}
