//! The simulation preorder, which lets a subset drop the states that another of its members covers.

use super::bitset::{flip, has, insert};
use crate::{Budget, Edge, Limit, Nfa, State};

/// For each state, the set of states that simulate it, as one row of bits.
pub(super) struct Simulation {
    words: usize,
    above: Vec<u64>,
    /// The subset being pruned.
    present: Vec<u64>,
}

impl Simulation {
    /// The matrix is quadratic, so larger automata go without.
    pub const MAX_STATES: usize = 1 << 14;

    /// The greatest fixed point: q simulates p if it accepts whenever p does, and answers each move of
    /// p by one to a state that simulates p's target.
    pub fn new(nfa: &Nfa, budget: &Budget) -> Result<Self, Limit> {
        let words = nfa.rows.len().div_ceil(64);
        let (mut all, mut accepting) = (vec![0; words], vec![0; words]);
        for state in nfa.rows.states() {
            flip(&mut all, state);
            if nfa.accepting[state.index()] {
                flip(&mut accepting, state);
            }
        }
        budget.charge_for::<u64>(nfa.rows.len() * words)?;
        let mut above: Vec<u64> =
            nfa.accepting.iter().flat_map(|&yes| if yes { &accepting } else { &all }).copied().collect();
        let sources = nfa.rows.reversed(budget)?;
        let mut changed: std::collections::VecDeque<State> = nfa.rows.states().rev().collect();
        let mut queued = vec![true; nfa.rows.len()];
        budget.charge_for::<u32>(nfa.alphabet.size())?;
        let mut slots = vec![0u32; nfa.alphabet.size()];
        while let Some(target) = changed.pop_front() {
            queued[target.index()] = false;
            // For each symbol that leads to `target`, the states that can answer it.
            budget.charge_for::<&[Edge]>(sources.row(target).len().min(nfa.alphabet.size()))?;
            let incoming: Vec<_> = sources.row(target).chunk_by(|a, b| a.symbol == b.symbol).collect();
            incoming.iter().zip(1..).for_each(|(edges, slot)| slots[edges[0].symbol.index()] = slot);
            budget.charge_for::<u64>((incoming.len() + 1) * words)?;
            let mut answers = vec![0u64; (incoming.len() + 1) * words];
            let mut work = nfa.rows.len() / 8;
            for better in nfa.rows.states().filter(|&state| has(&above[target.index() * words..], state)) {
                work += sources.row(better).len();
                for edge in sources.row(better) {
                    insert(&mut answers[slots[edge.symbol.index()] as usize * words..], edge.target);
                }
            }
            budget.spend(1 + work / 8)?;
            for (edges, answers) in incoming.iter().zip(answers.chunks(words).skip(1)) {
                slots[edges[0].symbol.index()] = 0;
                for source in edges.iter().map(|edge| edge.target) {
                    let row = above[source.index() * words..].iter_mut().zip(answers);
                    let lost = row.fold(0, |lost, (own, answer)| {
                        lost | (std::mem::replace(own, *own & answer) & !answer)
                    });
                    if lost != 0 && !std::mem::replace(&mut queued[source.index()], true) {
                        changed.push_back(source);
                    }
                }
            }
        }
        // Of states that simulate each other only the first may cover the rest, and none covers itself.
        for p in nfa.rows.states() {
            for q in nfa.rows.states().skip(p.index()) {
                if has(&above[p.index() * words..], q) && has(&above[q.index() * words..], p) {
                    flip(&mut above[p.index() * words..], q);
                }
            }
        }
        Ok(Simulation { words, above, present: vec![0; words] })
    }

    /// Whether `q` makes `p` needless in a subset.
    pub fn covers(&self, q: State, p: State) -> bool {
        has(&self.above[p.index() * self.words..], q)
    }

    /// Drops repeats, and each state that another one simulates. The language stays the same.
    pub fn prune(&mut self, states: &mut Vec<State>) {
        let Simulation { words, above, present } = self;
        states.retain(|&state| {
            let new = !has(present, state);
            insert(present, state);
            new
        });
        states.retain(|state| {
            above[state.index() * *words..].iter().zip(&*present).all(|(better, here)| better & here == 0)
        });
        present.fill(0);
    }
}
