//! Subsets as lists of states, for when they have few members.

use super::buckets::Buckets;
use super::simulation::Simulation;
use crate::index::{Index, mix};
use crate::rows::Rows;
use crate::{Budget, Edge, Limit, Nfa, State};

pub(super) struct Lists {
    /// Subset `s` is `members[ends[s]..ends[s + 1]]`, in no particular order.
    members: Vec<State>,
    ends: Vec<usize>,
    index: Index,
    pub accepting: Vec<bool>,
    /// `stamps[q] == stamp` while `q` is in the subset being looked up, which spares a sort.
    stamps: Vec<u64>,
    stamp: u64,
    buckets: Buckets,
    pub simulation: Option<Simulation>,
}

impl Lists {
    pub fn new(nfa: &Nfa, simulation: Option<Simulation>, budget: &Budget) -> Result<Self, Limit> {
        budget.charge_for::<u64>(nfa.rows.len())?;
        let mut lists = Lists {
            members: Vec::new(),
            ends: vec![0],
            index: Index::new(),
            accepting: Vec::new(),
            stamps: vec![0; nfa.rows.len()],
            stamp: 0,
            buckets: Buckets::new(nfa, budget)?,
            simulation,
        };
        lists.intern(nfa, &nfa.starts, budget)?;
        Ok(lists)
    }

    /// The subsets in the order of their numbers.
    pub fn subsets(&self) -> impl Iterator<Item = &[State]> {
        self.ends.windows(2).map(|ends| &self.members[ends[0]..ends[1]])
    }

    pub fn members(&self, subset: State) -> &[State] {
        &self.members[self.ends[subset.index()]..self.ends[subset.index() + 1]]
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

    /// Appends the row of `subset` to `rows`, and gives the work that it spent.
    pub fn expand(
        &mut self,
        subset: State,
        nfa: &Nfa,
        rows: &mut Rows,
        budget: &Budget,
    ) -> Result<usize, Limit> {
        let mut buckets = std::mem::take(&mut self.buckets);
        let mut work = buckets.fill(nfa, self.members(subset), budget)?;
        rows.make_room(buckets.used.len(), budget)?;
        for at in 0..buckets.used.len() {
            let symbol = buckets.used[at];
            let bucket = buckets.on(symbol);
            work += self.simulation.as_mut().map_or(0, |simulation| simulation.prune(bucket));
            rows.edges.push(Edge { symbol, target: self.intern(nfa, bucket, budget)? });
        }
        self.buckets = buckets;
        rows.end_row();
        budget.spend(work).map(|()| work)
    }
}
