//! Subsets as lists of states, for a large or sparse automaton.

use super::simulation::Simulation;
use crate::index::mix;
use crate::{Budget, Edge, Limit, Nfa, State, Symbol};
use hashbrown::HashTable;

const PAGE_BYTES: usize = 4096;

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
    pub fn new(nfa: &Nfa, simulation: Option<Simulation>, budget: &Budget) -> Result<Self, Limit> {
        // A page of slots takes no memory until a move reads one of its symbols.
        let slot_bytes = (nfa.alphabet.size() * size_of::<u32>()).min(nfa.rows.edges.len() * PAGE_BYTES);
        budget.charge(slot_bytes + nfa.rows.len() * size_of::<u64>())?;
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
        lists.intern(nfa, &nfa.starts, budget)?;
        Ok(lists)
    }

    fn intern(&mut self, nfa: &Nfa, states: &[State], budget: &Budget) -> Result<State, Limit> {
        budget.make_room(&mut self.members, states.len().min(self.stamps.len()))?;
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
            return Ok(known);
        }
        let fresh = State(self.hashes.len() as u32);
        self.accepting.push(self.members[start..].iter().any(|q| nfa.accepting[q.index()]));
        budget.make_room(&mut self.ends, 1)?;
        self.ends.push(self.members.len());
        budget.make_room(&mut self.hashes, 1)?;
        self.hashes.push(hash);
        budget.charge_for_entry::<State>(self.table.len(), self.table.capacity())?;
        self.table.insert_unique(hash, fresh, |known| self.hashes[known.index()]);
        Ok(fresh)
    }

    /// Appends the moves out of `subset` to `row`, and gives the work done.
    pub fn expand(
        &mut self,
        nfa: &Nfa,
        subset: usize,
        row: &mut Vec<Edge>,
        budget: &Budget,
    ) -> Result<usize, Limit> {
        let (mut buckets, mut used) = (std::mem::take(&mut self.buckets), std::mem::take(&mut self.used));
        let mut work = 1;
        for &member in &self.members[self.ends[subset]..self.ends[subset + 1]] {
            work += nfa.rows.row(member).len();
            budget.charge_for::<State>(nfa.rows.row(member).len())?;
            for edge in nfa.rows.row(member) {
                let slot = &mut self.slots[edge.symbol.index()];
                if *slot == 0 {
                    used.push(edge.symbol);
                    *slot = used.len() as u32;
                    if buckets.len() < used.len() {
                        budget.make_room(&mut buckets, 1)?;
                        buckets.push(Vec::new());
                    }
                }
                buckets[*slot as usize - 1].push(edge.target);
            }
        }
        used.sort_unstable();
        budget.make_room(row, used.len())?;
        for symbol in used.drain(..) {
            let bucket = &mut buckets[std::mem::take(&mut self.slots[symbol.index()]) as usize - 1];
            self.simulation.iter_mut().for_each(|simulation| simulation.prune(bucket));
            row.push(Edge { symbol, target: self.intern(nfa, bucket, budget)? });
            bucket.clear();
        }
        (self.buckets, self.used) = (buckets, used);
        Ok(work)
    }
}
