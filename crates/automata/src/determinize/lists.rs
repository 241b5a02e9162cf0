//! Subsets as lists of states, for when they have few members.

use super::simulation::Simulation;
use crate::index::{Index, mix};
use crate::rows::Rows;
use crate::{Budget, Edge, Limit, Nfa, State, Symbol};

const PAGE_BYTES: usize = 4096;

pub(super) struct Lists {
    /// Subset `s` is `members[ends[s]..ends[s + 1]]`, in no particular order.
    members: Vec<State>,
    ends: Vec<usize>,
    index: Index,
    pub accepting: Vec<bool>,
    /// `stamps[q] == stamp` while `q` is in the subset being looked up, which spares a sort.
    stamps: Vec<u64>,
    stamp: u64,
    /// For each symbol, one more than its place in `buckets`, or zero while it has none.
    slots: Vec<u32>,
    buckets: Vec<Vec<State>>,
    used: Vec<Symbol>,
    pub simulation: Option<Simulation>,
}

impl Lists {
    pub fn new(nfa: &Nfa, simulation: Option<Simulation>, budget: &Budget) -> Result<Self, Limit> {
        // A page of slots takes no memory until a move reads one of its symbols.
        let slot_bytes = (nfa.alphabet.size() * size_of::<u32>()).min(nfa.rows.edges.len() * PAGE_BYTES);
        budget.charge(slot_bytes + nfa.rows.len() * size_of::<u64>())?;
        let mut lists = Lists {
            members: Vec::new(),
            ends: vec![0],
            index: Index::new(),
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

    /// The subsets in the order of their numbers.
    pub fn subsets(&self) -> impl Iterator<Item = &[State]> {
        self.ends.windows(2).map(|ends| &self.members[ends[0]..ends[1]])
    }

    fn intern(&mut self, nfa: &Nfa, states: &[State], budget: &Budget) -> Result<State, Limit> {
        budget.make_room(&mut self.members, states.len())?;
        self.stamp += 1;
        let start = self.members.len();
        self.members.extend_from_slice(states);
        let (added, stamps, stamp) = (&mut self.members[start..], &mut self.stamps[..], self.stamp);
        let (mut size, mut hash) = (0, 0u64);
        // Repeats are too common and too irregular for a branch.
        for &state in states {
            let new = std::mem::replace(&mut stamps[state.index()], stamp) != stamp;
            added[size] = state;
            size += usize::from(new);
            hash = hash.wrapping_add(mix(state.0.into()) * u64::from(new));
        }
        let same = |known: usize| {
            let members = &self.members[self.ends[known]..self.ends[known + 1]];
            members.len() == size && members.iter().all(|q| stamps[q.index()] == stamp)
        };
        let subset = self.index.number(hash, same, budget)?;
        if subset.index() < self.accepting.len() {
            self.members.truncate(start);
            return Ok(subset);
        }
        self.members.truncate(start + size);
        self.accepting.push(self.members[start..].iter().any(|q| nfa.accepting[q.index()]));
        budget.make_room(&mut self.ends, 1)?;
        self.ends.push(self.members.len());
        Ok(subset)
    }

    /// Appends the row of the next subset to `rows`, and gives the work that it spent.
    pub fn expand(&mut self, nfa: &Nfa, rows: &mut Rows, budget: &Budget) -> Result<usize, Limit> {
        let subset = rows.len();
        let (mut buckets, mut used) = (std::mem::take(&mut self.buckets), std::mem::take(&mut self.used));
        let mut visits = 0;
        for &member in &self.members[self.ends[subset]..self.ends[subset + 1]] {
            visits += 1 + nfa.rows.row(member).len();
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
        rows.make_room(used.len(), budget)?;
        let mut work = 2 + visits / 2 + 2 * used.len();
        for symbol in used.drain(..) {
            let bucket = &mut buckets[std::mem::take(&mut self.slots[symbol.index()]) as usize - 1];
            work += self.simulation.as_mut().map_or(0, |simulation| simulation.prune(bucket));
            rows.edges.push(Edge { symbol, target: self.intern(nfa, bucket, budget)? });
            bucket.clear();
        }
        (self.buckets, self.used) = (buckets, used);
        rows.end_row();
        budget.spend(work).map(|()| work)
    }
}
