//! The nondeterministic automaton, which lives between a projection and a determinization.

use crate::minimize::{coarsest_partition, quotient};
use crate::rows::Rows;
use crate::state::DEAD;
use crate::unlimited;
use crate::{ACCEPT, Alphabet, Automaton, Budget, Edge, Limit, Order, Output, State, Symbol};

/// A nondeterministic automaton without empty moves.
#[derive(Clone, Debug)]
pub struct Nfa {
    pub(crate) alphabet: Alphabet,
    pub(crate) rows: Rows,
    pub(crate) starts: Vec<State>,
    pub(crate) accepting: Vec<bool>,
}

impl Nfa {
    /// [`Nfa::from`], charged to `budget`.
    pub(crate) fn of(automaton: &Automaton, budget: &Budget) -> Result<Nfa, Limit> {
        budget.charge(automaton.rows.bytes())?;
        Ok(Nfa::from(automaton))
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.rows.len()
    }

    /// Also accepts each accepted word with any of its padding taken off.
    pub fn strip_padding(&mut self, order: Order) {
        unlimited(|budget| self.try_strip_padding(order, budget));
    }

    /// [`strip_padding`](Self::strip_padding), charged to `budget`.
    pub fn try_strip_padding(&mut self, order: Order, budget: &Budget) -> Result<(), Limit> {
        let padding = |edge: &Edge| edge.symbol == Symbol::ZERO;
        match order {
            Order::Msd => {
                let mut start = self.start_marks();
                self.rows.spread(&mut start, padding);
                self.starts = self.rows.states().filter(|state| start[state.index()]).collect();
            }
            Order::Lsd => self.rows.transposed(budget)?.spread(&mut self.accepting, padding),
        }
        Ok(())
    }

    fn start_marks(&self) -> Vec<bool> {
        let mut marks = vec![false; self.rows.len()];
        self.starts.iter().for_each(|start| marks[start.index()] = true);
        marks
    }

    /// The automaton of the mirror images of the accepted words.
    pub fn reversed(&self, budget: &Budget) -> Result<Nfa, Limit> {
        let rows = self.rows.reversed(budget)?;
        let starts = rows.states().filter(|state| self.accepting[state.index()]).collect();
        Ok(Nfa { alphabet: self.alphabet.clone(), rows, starts, accepting: self.start_marks() })
    }

    /// The same language, without useless states and with bisimilar states merged.
    pub(crate) fn reduced(&self, budget: &Budget) -> Result<Nfa, Limit> {
        budget.charge_for::<Output>(self.accepting.len())?;
        let outputs: Vec<Output> = self.accepting.iter().map(|&yes| ACCEPT.filter(|_| yes)).collect();
        let classes = coarsest_partition(&self.rows, &outputs, false, budget)?;
        let mut starts = self.starts.clone();
        starts.retain(|start| classes[start.index()] != DEAD);
        let (rows, members) = quotient(&self.rows, &classes, &mut starts, budget)?;
        starts.sort_unstable();
        starts.dedup();
        let accepting = members.iter().map(|member| self.accepting[member.index()]).collect();
        Ok(Nfa { alphabet: self.alphabet.clone(), rows, starts, accepting })
    }
}

impl From<&Automaton> for Nfa {
    /// Accepts the words on which `automaton` has an output.
    fn from(automaton: &Automaton) -> Self {
        Nfa {
            alphabet: automaton.alphabet.clone(),
            rows: Rows::clone(&automaton.rows),
            starts: vec![State::START],
            accepting: automaton.outputs.iter().map(Option::is_some).collect(),
        }
    }
}
