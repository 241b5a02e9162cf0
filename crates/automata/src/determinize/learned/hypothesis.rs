//! The observation table: one reachable subset for each signature, and the successors of those.

use super::suffixes::Signatures;
use crate::determinize::lists::Lists;
use crate::rows::Rows;
use crate::{ACCEPT, Automaton, Budget, Edge, Limit, Nfa, State};
use hashbrown::HashMap;

pub(super) struct Hypothesis {
    /// A subset that accepts none of the suffixes is taken to be dead, and no move leads to it.
    pub automaton: Automaton,
    /// The suffixes that each state is meant to accept.
    pub signatures: Vec<Vec<u64>>,
}

pub(super) struct Table {
    subsets: Lists,
    /// The subset that stands for each state of the hypothesis. The first is that of the starts.
    representatives: Vec<State>,
    /// For each state of the hypothesis, the subsets that its representative leads to.
    successors: Rows,
    /// For each subset its signature, and the number of suffixes for which that is complete.
    known: Vec<(Vec<u64>, usize)>,
}

impl Table {
    pub fn new(nfa: &Nfa, budget: &Budget) -> Result<Self, Limit> {
        let subsets = Lists::new(nfa, None, budget)?;
        Ok(Table { subsets, representatives: vec![State::START], successors: Rows::new(), known: Vec::new() })
    }

    /// A subset accepts what any of its members does.
    fn signature(&mut self, subset: State, states: &Signatures, budget: &Budget) -> Result<&[u64], Limit> {
        self.known.resize(self.subsets.accepting.len(), (Vec::new(), 0));
        let (signature, complete) = &mut self.known[subset.index()];
        let (first, members) = (std::mem::replace(complete, states.count) / 64, self.subsets.members(subset));
        budget.charge_for::<u64>(states.words() - signature.len())?;
        budget.spend(4 + states.words() / 4 + members.len() * (8 + states.words() - first) / 16)?;
        signature.resize(states.words(), 0);
        for &member in members {
            signature[first..].iter_mut().zip(&states.of(member)[first..]).for_each(|(all, own)| *all |= own);
        }
        Ok(signature)
    }

    /// Closes the table, and reads the hypothesis off it.
    pub fn hypothesis(
        &mut self,
        nfa: &Nfa,
        states: &Signatures,
        budget: &Budget,
    ) -> Result<Hypothesis, Limit> {
        let (mut signatures, mut by_signature) = (Vec::new(), HashMap::new());
        let mut by_subset: HashMap<State, Option<State>> = HashMap::new();
        for subset in self.representatives.clone() {
            let signature = self.signature(subset, states, budget)?.to_vec();
            by_signature.insert(signature.clone(), State::numbered(signatures.len())?);
            signatures.push(signature);
        }
        let mut rows = Rows::new();
        while let Some(&representative) = self.representatives.get(rows.len()) {
            if self.successors.len() == rows.len() {
                self.subsets.expand(representative, nfa, &mut self.successors, budget)?;
            }
            let row = self.successors.row(State::numbered(rows.len())?).to_vec();
            rows.make_room(row.len(), budget)?;
            // The table holds a few signatures for each move, in pieces too small to be charged one by one.
            budget.charge_for::<u64>((2 + row.len()) * states.words())?;
            budget.spend(2 + row.len())?;
            for Edge { symbol, target: subset } in row {
                if !by_subset.contains_key(&subset) {
                    let signature = self.signature(subset, states, budget)?;
                    let is_alive = signature.iter().any(|&word| word != 0);
                    let mut state = by_signature.get(signature).copied().filter(|_| is_alive);
                    if is_alive && state.is_none() {
                        let fresh = *state.insert(State::numbered(signatures.len())?);
                        by_signature.insert(signature.to_vec(), fresh);
                        signatures.push(signature.to_vec());
                        self.representatives.push(subset);
                    }
                    by_subset.insert(subset, state);
                }
                rows.edges.extend(by_subset[&subset].map(|target| Edge { symbol, target }));
            }
            rows.end_row();
        }
        let accepts = |subset: &State| ACCEPT.filter(|_| self.subsets.accepting[subset.index()]);
        let outputs = self.representatives.iter().map(accepts).collect();
        let automaton = Automaton { alphabet: nfa.alphabet.clone(), rows: rows.into(), outputs };
        Ok(Hypothesis { automaton, signatures })
    }
}
