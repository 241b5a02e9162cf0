//! Subsets as rows of bits, for a small and dense automaton.

use super::bitset::{insert, members};
use super::simulation::Simulation;
use crate::index::mix;
use crate::{Budget, Edge, Limit, Nfa, State};
use hashbrown::HashTable;

pub(super) struct Bits {
    words: usize,
    /// For each state, and then each symbol, the subset reached.
    images: Vec<u64>,
    finals: Vec<u64>,
    subsets: Vec<u64>,
    table: HashTable<State>,
    pub accepting: Vec<bool>,
    next: Vec<u64>,
}

fn hash(bits: &[u64]) -> u64 {
    bits.iter().fold(0, |hash, &word| mix(hash ^ word))
}

impl Bits {
    /// Whether a state's images on all the symbols take not many more words than it has moves.
    pub fn suits(nfa: &Nfa) -> bool {
        let states = nfa.rows.len();
        (1..=1024).contains(&states)
            && states * nfa.alphabet.size() * states.div_ceil(64) <= 8 * nfa.rows.edges.len()
    }

    /// The size of the images, and of one subset's successors.
    pub fn bytes(nfa: &Nfa) -> usize {
        (nfa.rows.len() + 1) * nfa.alphabet.size() * nfa.rows.len().div_ceil(64) * size_of::<u64>()
    }

    /// With a simulation each subset also holds all that its members simulate, so that more of them
    /// coincide.
    pub fn new(nfa: &Nfa, simulation: Option<Simulation>, budget: &Budget) -> Result<Self, Limit> {
        let (words, symbols) = (nfa.rows.len().div_ceil(64), nfa.alphabet.size());
        let set = |keep: &dyn Fn(State) -> bool| {
            let mut bits = vec![0; words];
            nfa.rows.states().filter(|&state| keep(state)).for_each(|state| insert(&mut bits, state));
            bits
        };
        let covered: Option<Vec<Vec<u64>>> = simulation
            .map(|simulation| nfa.rows.states().map(|q| set(&|p| simulation.covers(q, p))).collect());
        let mut images = vec![0; nfa.rows.len() * symbols * words];
        for (state, images) in nfa.rows.states().zip(images.chunks_mut(symbols * words)) {
            for edge in nfa.rows.row(state) {
                let image = &mut images[edge.symbol.index() * words..][..words];
                insert(image, edge.target);
                covered.iter().for_each(|covered| {
                    image.iter_mut().zip(&covered[edge.target.index()]).for_each(|(own, more)| *own |= more)
                });
            }
        }
        let finals = set(&|state| nfa.accepting[state.index()]);
        let mut bits = Bits {
            words,
            images,
            finals,
            subsets: Vec::new(),
            table: HashTable::new(),
            accepting: Vec::new(),
            next: vec![0; symbols * words],
        };
        bits.intern(&set(&|state| nfa.starts.contains(&state)), budget)?;
        Ok(bits)
    }

    fn intern(&mut self, subset: &[u64], budget: &Budget) -> Result<State, Limit> {
        let stored = |known: &State| known.index() * self.words..(known.index() + 1) * self.words;
        if let Some(&known) =
            self.table.find(hash(subset), |known| self.subsets[stored(known)].iter().eq(subset))
        {
            return Ok(known);
        }
        let fresh = State(self.accepting.len() as u32);
        budget.make_room(&mut self.subsets, subset.len())?;
        self.subsets.extend(subset);
        self.accepting.push(subset.iter().zip(&self.finals).any(|(own, last)| own & last != 0));
        budget.charge_for_entry::<State>(self.table.len(), self.table.capacity())?;
        self.table.insert_unique(hash(subset), fresh, |known| hash(&self.subsets[stored(known)]));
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
        let mut next = std::mem::take(&mut self.next);
        let (width, mut count) = (next.len(), 8);
        next.fill(0);
        for member in members(&self.subsets[subset * self.words..][..self.words]) {
            next.iter_mut()
                .zip(&self.images[member * width..][..width])
                .for_each(|(union, image)| *union |= image);
            count += 1;
        }
        budget.make_room(row, nfa.alphabet.size())?;
        for (symbol, image) in nfa
            .alphabet
            .symbols()
            .zip(next.chunks(self.words))
            .filter(|(_, image)| image.iter().any(|&word| word != 0))
        {
            row.push(Edge { symbol, target: self.intern(image, budget)? });
        }
        self.next = next;
        Ok(count * width.div_ceil(4))
    }
}
