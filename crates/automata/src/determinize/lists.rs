//! Subsets as lists of states, for a large or sparse automaton.

use super::simulation::Simulation;
use crate::minimize::mix;
use crate::{Edge, Nfa, State, Symbol};
use hashbrown::HashTable;

pub(super) struct Lists {
    /// Subset `s` is `members[ends[s]..ends[s + 1]]`, in no particular order.
    members: Vec<State>,
    ends: Vec<usize>,
    hashes: Vec<u64>,
    table: HashTable<State>,
    pub accepting: Vec<bool>,
    /// `stamps[q] == stamp` while `q` is in the subset being looked up, which spares a sort.
    stamps: Vec<u64>,
    stamp: u64,
    /// For each symbol, one more than its place in `buckets`, or zero while it has none.
    slots: Vec<u32>,
    buckets: Vec<Vec<State>>,
    used: Vec<Symbol>,
    simulation: Option<Simulation>,
}

impl Lists {
    pub fn new(nfa: &Nfa, simulation: Option<Simulation>) -> Self {
        let mut lists = Lists {
            members: Vec::new(),
            ends: vec![0],
            hashes: Vec::new(),
            table: HashTable::new(),
            accepting: Vec::new(),
            stamps: vec![0; nfa.rows.len()],
            stamp: 0,
            slots: vec![0; nfa.alphabet.size()],
            buckets: Vec::new(),
            used: Vec::new(),
            simulation,
        };
        lists.intern(nfa, &nfa.starts);
        lists
    }

    fn intern(&mut self, nfa: &Nfa, states: &[State]) -> State {
        self.stamp += 1;
        let start = self.members.len();
        let mut hash = 0u64;
        for &state in states {
            if std::mem::replace(&mut self.stamps[state.index()], self.stamp) != self.stamp {
                self.members.push(state);
                hash = hash.wrapping_add(mix(state.0.into()));
            }
        }
        let size = self.members.len() - start;
        let same = |known: &State| {
            let members = &self.members[self.ends[known.index()]..self.ends[known.index() + 1]];
            members.len() == size && members.iter().all(|q| self.stamps[q.index()] == self.stamp)
        };
        if let Some(&known) = self.table.find(hash, same) {
            self.members.truncate(start);
            return known;
        }
        let fresh = State(self.hashes.len() as u32);
        self.accepting.push(self.members[start..].iter().any(|q| nfa.accepting[q.index()]));
        self.ends.push(self.members.len());
        self.hashes.push(hash);
        self.table.insert_unique(hash, fresh, |known| self.hashes[known.index()]);
        fresh
    }

    /// Appends the moves out of `subset` to `row`, and gives the work done.
    pub fn expand(&mut self, nfa: &Nfa, subset: usize, row: &mut Vec<Edge>) -> usize {
        let (mut buckets, mut used) = (std::mem::take(&mut self.buckets), std::mem::take(&mut self.used));
        let mut work = 1;
        for &member in &self.members[self.ends[subset]..self.ends[subset + 1]] {
            work += nfa.rows.row(member).len();
            for edge in nfa.rows.row(member) {
                let slot = &mut self.slots[edge.symbol.index()];
                if *slot == 0 {
                    used.push(edge.symbol);
                    *slot = used.len() as u32;
                    buckets.resize_with(buckets.len().max(used.len()), Vec::new);
                }
                buckets[*slot as usize - 1].push(edge.target);
            }
        }
        used.sort_unstable();
        for symbol in used.drain(..) {
            let bucket = &mut buckets[std::mem::take(&mut self.slots[symbol.index()]) as usize - 1];
            self.simulation.iter_mut().for_each(|simulation| simulation.prune(bucket));
            row.push(Edge { symbol, target: self.intern(nfa, bucket) });
            bucket.clear();
        }
        (self.buckets, self.used) = (buckets, used);
        work
    }
}
