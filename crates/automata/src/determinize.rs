//! The subset construction, run forwards and backwards until one of them ends.

use crate::minimize::mix;
use crate::rows::Rows;
use crate::{ACCEPT, Automaton, Budget, Edge, Limit, Nfa, Output, State, Symbol};
use hashbrown::HashTable;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The work that the forward construction gets before the backward one joins in.
const HEAD_START: usize = 200_000;

/// Which construction ended first. The automaton is the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// One subset construction.
    Forward,
    /// Brzozowski's route: determinize the reversal, then the reversal of that.
    Backward,
}

impl Nfa {
    /// The minimal automaton of the language, by the textbook subset construction alone.
    pub fn determinized_plainly(self, budget: &Budget) -> Result<Automaton, Limit> {
        let mut subsets = Subsets::new(self);
        subsets.advance(usize::MAX, &AtomicBool::new(false), budget)?;
        subsets.finish(budget)
    }

    /// The minimal automaton of the language.
    ///
    /// Either direction can be exponentially worse than the other, and nothing cheap tells which,
    /// so both advance in growing slices, on two threads where there are two.
    pub fn determinized(&self, budget: &Budget) -> Result<(Automaton, Direction), Limit> {
        let done = AtomicBool::new(false);
        let mut forward = Subsets::new(self.reduced(budget)?);
        let mut slice = HEAD_START + 8 * forward.nfa.rows.edges.len();
        if forward.advance(slice, &done, budget)? {
            return Ok((forward.finish(budget)?, Direction::Forward));
        }
        let mut backward = Backward::First(Subsets::new(forward.nfa.reversed().reduced(budget)?));
        loop {
            let (ahead, back) = rayon::join(
                || forward.advance(slice, &done, budget),
                || backward.advance(slice, &done, budget),
            );
            if let Some(automaton) = back? {
                return Ok((automaton, Direction::Backward));
            }
            if ahead? {
                drop(backward);
                return Ok((forward.finish(budget)?, Direction::Forward));
            }
            slice = slice.saturating_add(slice / 2);
        }
    }
}

enum Backward {
    First(Subsets),
    Second(Subsets),
}

impl Backward {
    fn advance(
        &mut self,
        work: usize,
        done: &AtomicBool,
        budget: &Budget,
    ) -> Result<Option<Automaton>, Limit> {
        if let Backward::First(subsets) = self {
            if !subsets.explore(work, done, budget)? {
                return Ok(None);
            }
            *self = Backward::Second(Subsets::new(Nfa::from(&subsets.finish(budget)?).reversed()));
        }
        let (Backward::First(subsets) | Backward::Second(subsets)) = self;
        subsets.advance(work, done, budget)?.then(|| subsets.finish(budget)).transpose()
    }
}

/// A subset construction that can be paused.
struct Subsets {
    nfa: Nfa,
    /// Subset `s` is `members[ends[s]..ends[s + 1]]`, in no particular order.
    members: Vec<State>,
    ends: Vec<usize>,
    hashes: Vec<u64>,
    table: HashTable<State>,
    rows: Rows,
    outputs: Vec<Output>,
    /// `stamps[q] == stamp` while `q` is in the subset being looked up, which spares a sort.
    stamps: Vec<u64>,
    stamp: u64,
}

impl Subsets {
    fn new(nfa: Nfa) -> Self {
        let starts = nfa.starts.clone();
        let mut subsets = Subsets {
            stamps: vec![0; nfa.rows.len()],
            nfa,
            members: Vec::new(),
            ends: vec![0],
            hashes: Vec::new(),
            table: HashTable::new(),
            rows: Rows::new(),
            outputs: Vec::new(),
            stamp: 0,
        };
        subsets.intern(&starts);
        subsets
    }

    fn intern(&mut self, states: &[State]) -> State {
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
        let accepts = self.members[start..].iter().any(|q| self.nfa.accepting[q.index()]);
        self.outputs.push(ACCEPT.filter(|_| accepts));
        self.ends.push(self.members.len());
        self.hashes.push(hash);
        self.table.insert_unique(hash, fresh, |known| self.hashes[known.index()]);
        fresh
    }

    /// [`explore`](Self::explore), and tell the other direction when there is no more to do.
    fn advance(&mut self, work: usize, done: &AtomicBool, budget: &Budget) -> Result<bool, Limit> {
        let complete = self.explore(work, done, budget)?;
        done.fetch_or(complete, Relaxed);
        Ok(complete)
    }

    /// Expands subsets for about `work` units, and says whether all are expanded.
    fn explore(&mut self, mut work: usize, done: &AtomicBool, budget: &Budget) -> Result<bool, Limit> {
        // One more than the symbol's place in `buckets`, or zero while it has none.
        let mut slots = vec![0u32; self.nfa.alphabet.size()];
        let mut buckets: Vec<Vec<State>> = Vec::new();
        let mut used: Vec<Symbol> = Vec::new();
        while self.rows.len() < self.hashes.len() {
            if work == 0 || done.load(Relaxed) {
                return Ok(false);
            }
            let subset = self.rows.len();
            let mut visited = 1;
            for &member in &self.members[self.ends[subset]..self.ends[subset + 1]] {
                let row = self.nfa.rows.row(member);
                visited += row.len();
                for edge in row {
                    let slot = &mut slots[edge.symbol.index()];
                    if *slot == 0 {
                        used.push(edge.symbol);
                        *slot = used.len() as u32;
                        buckets.resize_with(buckets.len().max(used.len()), Vec::new);
                    }
                    buckets[*slot as usize - 1].push(edge.target);
                }
            }
            State::numbered(self.hashes.len() + used.len())?;
            used.sort_unstable();
            for symbol in used.drain(..) {
                let bucket = &mut buckets[std::mem::take(&mut slots[symbol.index()]) as usize - 1];
                let target = self.intern(bucket);
                self.rows.edges.push(Edge { symbol, target });
                bucket.clear();
            }
            self.rows.end_row();
            budget.spend(1 + visited / 4)?;
            work = work.saturating_sub(visited);
        }
        Ok(true)
    }

    fn finish(&mut self, budget: &Budget) -> Result<Automaton, Limit> {
        self.members = Vec::new();
        self.table = HashTable::new();
        let rows = std::mem::replace(&mut self.rows, Rows::new());
        let outputs = std::mem::take(&mut self.outputs);
        Automaton { alphabet: self.nfa.alphabet.clone(), rows, outputs }.minimized(budget)
    }
}
