//! Subsets as rows of bits, expanded a batch at a time, for when they have many members.

use super::bitset::{insert, members};
use super::images::{Batch, Classes, LANES, Pair};
use super::simulation::Simulation;
use crate::index::{Index, mix};
use crate::rows::Rows;
use crate::{Budget, Edge, Limit, Nfa, State};

/// The work in looking up one subset, besides reading it.
const LOOKUP: usize = 2;

pub(super) struct Bits {
    classes: Classes,
    /// With a simulation each subset also holds all that its members simulate, so that more of them
    /// coincide. Following these pairs in order adds those states.
    closure: Vec<Pair>,
    batch: Batch,
    /// For each class, and then each lane of the batch, the subset reached.
    targets: Vec<Option<State>>,
    pub found: Found,
}

/// The subsets, one after the other.
pub(super) struct Found {
    words: usize,
    subsets: Vec<u64>,
    index: Index,
    finals: Vec<u64>,
    pub accepting: Vec<bool>,
}

pub(super) fn hash(bits: &[u64]) -> u64 {
    let salts = (0u64..).map(|at| at.wrapping_mul(0xd6e8_feb8_6659_fd93));
    bits.iter().zip(salts).fold(0, |sum, (word, salt)| sum.wrapping_add(mix(word ^ salt)))
}

impl Found {
    #[inline]
    fn intern(&mut self, subset: &[u64], hash: u64, budget: &Budget) -> Result<State, Limit> {
        let same = |known: usize| match subset {
            [only] => self.subsets[known] == *only,
            _ => self.subsets[known * self.words..][..self.words] == *subset,
        };
        let state = self.index.number(hash, same, budget)?;
        if state.index() == self.accepting.len() {
            budget.make_room(&mut self.subsets, subset.len())?;
            self.subsets.extend_from_slice(subset);
            self.accepting.push(subset.iter().zip(&self.finals).any(|(own, last)| own & last != 0));
        }
        Ok(state)
    }
}

impl Bits {
    /// Starts with `subsets` under the numbers that they have. They must differ and, with a simulation,
    /// be pruned by it.
    pub fn new<'s>(
        nfa: &Nfa,
        subsets: impl Iterator<Item = &'s [State]>,
        simulation: Option<&Simulation>,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let words = nfa.rows.len().div_ceil(64);
        let mut finals = vec![0; words];
        nfa.rows.states().filter(|q| nfa.accepting[q.index()]).for_each(|q| insert(&mut finals, q));
        let mut found =
            Found { words, subsets: Vec::new(), index: Index::new(), finals, accepting: Vec::new() };
        let closure = simulation.map_or(Ok(Vec::new()), |simulation| simulation.steps_down(budget))?;
        let mut batch = Batch::new(nfa.rows.len(), budget)?;
        let mut subsets = subsets.peekable();
        while subsets.peek().is_some() {
            let (mut lanes, mut work) = (0, closure.len() / 8 + 16 * words);
            batch.clear();
            for subset in subsets.by_ref().take(LANES) {
                subset.iter().for_each(|member| batch.turned[member.index()] |= 1 << lanes);
                (lanes, work) = (lanes + 1, work + LOOKUP + subset.len() / 8);
            }
            budget.spend(work)?;
            close(&mut batch.turned, &closure);
            batch.turn_back();
            for image in (0..lanes).map(|lane| batch.image(lane)) {
                found.intern(image, hash(image), budget)?;
            }
        }
        let classes = Classes::new(&nfa.rows, budget)?;
        budget.charge_for::<Option<State>>(classes.moves.len() * LANES)?;
        Ok(Bits { targets: vec![None; classes.moves.len() * LANES], classes, closure, batch, found })
    }

    /// Appends the rows of the next few subsets to `rows`, and gives the work that it spent.
    pub fn expand(&mut self, rows: &mut Rows, budget: &Budget) -> Result<usize, Limit> {
        let Bits { classes, closure, batch, targets, found } = self;
        let lanes = LANES.min(found.accepting.len() - rows.len());
        batch.load(found.subsets[rows.len() * found.words..].chunks(found.words).take(lanes));
        let (mut total, mut hashes) = (0, [0; LANES]);
        for (moves, targets) in classes.moves.iter().zip(targets.chunks_mut(LANES)) {
            let work = batch.follow(moves) + closure.len() / 8;
            close(&mut batch.turned, closure);
            let filled = [batch.turn_back()];
            let work = work + filled[0].count_ones() as usize * (LOOKUP + found.words / 8);
            budget.spend(work)?;
            total += work;
            members(&filled).for_each(|lane| hashes[lane] = hash(batch.image(lane)));
            found.index.prefetch(hashes[..lanes].iter().copied());
            targets.fill(None);
            for lane in members(&filled) {
                targets[lane] = Some(found.intern(batch.image(lane), hashes[lane], budget)?);
            }
        }
        for lane in 0..lanes {
            rows.make_room(classes.symbols.len(), budget)?;
            let edge =
                |&(symbol, class)| Some(Edge { symbol, target: targets[class as usize * LANES + lane]? });
            rows.push_row(classes.symbols.iter().filter_map(edge));
        }
        let work = lanes * (1 + classes.symbols.len() / 3);
        budget.spend(work).map(|()| total + work)
    }
}

fn close(turned: &mut [u64], closure: &[Pair]) {
    closure.iter().for_each(|(above, below)| turned[below.index()] |= turned[above.index()]);
}
