//! Partition refinement: minimization, and the bisimulation quotient of a nondeterministic automaton.

use crate::rows::Rows;
use crate::{Alphabet, Automaton, Budget, Edge, Limit, Output, State, Symbol, Track};
use hashbrown::HashMap;
use rayon::prelude::*;

/// The class of a state from which no output can be reached.
pub(crate) const DEAD: u32 = u32::MAX;

/// A round with this many states is worth sharing between threads.
const PARALLEL_STATES: usize = 8192;

/// What a state takes while a partition is refined: its class, its marks and its place in the lists.
const BYTES_PER_STATE: usize = 16;
/// What a state takes in a round that looks at it: its hash, its group, and an entry in a hash table.
const BYTES_PER_DIRTY_STATE: usize = 48;

impl Automaton {
    /// The minimal automaton of the same function, its states numbered in breadth-first order.
    pub fn minimized(&self, budget: &Budget) -> Result<Automaton, Limit> {
        let classes = coarsest_partition(&self.rows, &self.outputs, budget)?;
        if classes[0] == DEAD {
            return Ok(Automaton::constant(self.alphabet.clone(), None));
        }
        let (rows, members) = quotient(&self.rows, &classes, &mut [State::START], budget)?;
        budget.charge_for::<Output>(members.len())?;
        let outputs = members.iter().map(|&member| self.output(member)).collect();
        Ok(Automaton { alphabet: self.alphabet.clone(), rows, outputs })
    }

    /// The same function with old track `order[t]` as track t. A minimized automaton stays so.
    pub fn permuted(&self, order: &[Track]) -> Result<Automaton, Limit> {
        self.try_permuted(order, &Budget::default())
    }

    /// [`permuted`](Self::permuted), charged to `budget`.
    pub fn try_permuted(&self, order: &[Track], budget: &Budget) -> Result<Automaton, Limit> {
        let alphabet = Alphabet::new(order.iter().map(|track| self.alphabet.radices()[track.0]).collect())?;
        let rename =
            |symbol: Symbol| alphabet.symbol(order.iter().map(|&track| self.alphabet.digit(symbol, track)));
        budget.charge_for::<Symbol>(self.alphabet.size().min(self.edge_count()))?;
        let table: Vec<Symbol> = self.alphabet.symbols().take(self.edge_count()).map(rename).collect();
        let mut rows = Rows::new();
        budget.charge(self.bytes())?;
        rows.edges.reserve(self.edge_count());
        for state in self.states() {
            let renamed = |edge: &Edge| Edge {
                symbol: table.get(edge.symbol.index()).copied().unwrap_or_else(|| rename(edge.symbol)),
                ..*edge
            };
            rows.push_row(self.edges(state).iter().map(renamed));
        }
        let (rows, members) = quotient(
            &rows,
            &(0..self.state_count() as u32).collect::<Vec<_>>(),
            &mut [State::START],
            budget,
        )?;
        Ok(Automaton { alphabet, rows, outputs: members.iter().map(|&member| self.output(member)).collect() })
    }
}

/// The rows of the live classes that `starts` reach, and one member of each. Renumbers `starts`,
/// which must be live.
pub(crate) fn quotient(
    rows: &Rows,
    classes: &[u32],
    starts: &mut [State],
    budget: &Budget,
) -> Result<(Rows, Vec<State>), Limit> {
    budget.charge_for::<u32>(rows.len())?;
    let mut numbers = vec![DEAD; rows.len()];
    let mut members = Vec::new();
    let mut number = |state: State, members: &mut Vec<State>| {
        let slot = &mut numbers[classes[state.index()] as usize];
        if *slot == DEAD {
            *slot = members.len() as u32;
            members.push(state);
        }
        State(*slot)
    };
    for start in starts {
        *start = number(*start, &mut members);
    }
    let mut result = Rows::new();
    result.edges.reserve(rows.edges.len());
    while let Some(&member) = members.get(result.len()) {
        result.make_room(rows.row(member).len(), budget)?;
        let live = rows.row(member).iter().filter(|edge| classes[edge.target.index()] != DEAD);
        result.push_row(live.map(|e| Edge { target: number(e.target, &mut members), ..*e }));
    }
    result.edges.shrink_to_fit();
    Ok((result, members))
}

/// The coarsest stable partition that respects the outputs, as a class for each state.
///
/// States are split by hashes of their moves. That never parts two equivalent states, and the check
/// of stability at the end catches a collision, which then costs another run and nothing more.
pub(crate) fn coarsest_partition(
    rows: &Rows,
    outputs: &[Output],
    budget: &Budget,
) -> Result<Vec<u32>, Limit> {
    let sources = rows.transposed(budget)?;
    budget.charge(rows.len() * BYTES_PER_STATE)?;
    let mut live: Vec<bool> = outputs.iter().map(Option::is_some).collect();
    sources.spread(&mut live, |_| true);
    let mut seed = 0;
    loop {
        let mut partition = Partition::by_output(outputs, &live);
        // Two signatures are held at once, each as long as a row.
        let splittable = rows.states().filter(|&state| partition.can_split(state));
        budget.charge_for::<[u64; 2]>(splittable.map(|state| rows.row(state).len()).max().unwrap_or(0))?;
        partition.refine(rows, &sources, seed, budget)?;
        budget.charge_for::<Option<State>>(partition.sizes.len())?;
        if partition.is_stable(rows) {
            return Ok(partition.classes);
        }
        seed = mix(seed);
    }
}

struct Partition {
    classes: Vec<u32>,
    sizes: Vec<u32>,
}

impl Partition {
    fn by_output(outputs: &[Output], live: &[bool]) -> Self {
        let (mut known, mut sizes) = (HashMap::new(), Vec::new());
        let class = |(&output, &live): (&Output, &bool)| {
            if !live {
                return DEAD;
            }
            let class = *known.entry(output).or_insert(sizes.len());
            sizes.resize(known.len(), 0);
            sizes[class] += 1;
            class as u32
        };
        Partition { classes: outputs.iter().zip(live).map(class).collect(), sizes }
    }

    fn can_split(&self, state: State) -> bool {
        self.sizes.get(self.classes[state.index()] as usize).is_some_and(|&size| size > 1)
    }

    /// The set of a row's live moves, each as its symbol and its target's class.
    #[inline]
    fn signature(&self, row: &[Edge], moves: &mut Vec<u64>) {
        moves.clear();
        moves.extend(
            row.iter()
                .map(|edge| u64::from(edge.symbol.0) << 32 | u64::from(self.classes[edge.target.index()])),
        );
        moves.retain(|&each| each as u32 != DEAD);
        if !moves.is_sorted_by(|a, b| a < b) {
            moves.sort_unstable();
            moves.dedup();
        }
    }

    /// A hash of the [`signature`](Self::signature). A deterministic row needs no sorting first.
    #[inline]
    fn hash(&self, row: &[Edge], seed: u64, moves: &mut Vec<u64>) -> u64 {
        let (mut sum, mut previous, mut forks) = (0u64, None, false);
        for edge in row {
            let class = self.classes[edge.target.index()];
            forks |= previous.replace(edge.symbol) == Some(edge.symbol);
            sum = sum.wrapping_add(if class == DEAD {
                0
            } else {
                mix((u64::from(edge.symbol.0) << 32 | u64::from(class)) ^ seed)
            });
        }
        if !forks {
            return sum;
        }
        self.signature(row, moves);
        moves.iter().fold(0, |sum, &each| sum.wrapping_add(mix(each ^ seed)))
    }

    /// Moore's refinement, but a round looks only at the states with a successor that has just changed
    /// class. Such a state cannot stay with a classmate that has none, since only it points to a new class.
    fn refine(&mut self, rows: &Rows, sources: &Rows, seed: u64, budget: &Budget) -> Result<(), Limit> {
        let mut dirty: Vec<State> = rows.states().filter(|&state| self.can_split(state)).collect();
        let mut queued = vec![false; rows.len()];
        while !dirty.is_empty() {
            let hash = |moves: &mut Vec<u64>, &state: &State| self.hash(rows.row(state), seed, moves);
            budget.spend(dirty.len() * (1 + rows.edges.len() / rows.len() / 4))?;
            budget.charge(dirty.len() * BYTES_PER_DIRTY_STATE)?;
            let hashes: Vec<u64> = if dirty.len() < PARALLEL_STATES {
                dirty.iter().scan(Vec::new(), |moves, state| Some(hash(moves, state))).collect()
            } else {
                dirty.par_iter().with_min_len(PARALLEL_STATES / 4).map_init(Vec::new, hash).collect()
            };
            let moved = self.split(&dirty, &hashes);
            dirty.clear();
            if 4 * moved.len() > rows.len() {
                dirty.extend(rows.states().filter(|&state| self.can_split(state)));
                continue;
            }
            for edge in moved.iter().flat_map(|&state| sources.row(state)) {
                if !queued[edge.target.index()] && self.can_split(edge.target) {
                    queued[edge.target.index()] = true;
                    dirty.push(edge.target);
                }
            }
            dirty.iter().for_each(|state| queued[state.index()] = false);
            dirty.sort_unstable();
        }
        Ok(())
    }

    /// Gives each group of `dirty` with one class and one hash a new class, and returns the states that
    /// moved. The largest group takes over a class that all its states have left.
    fn split(&mut self, dirty: &[State], hashes: &[u64]) -> Vec<State> {
        let mut numbers: HashMap<(u32, u64), u32> = HashMap::with_capacity(dirty.len());
        let mut groups: Vec<(u32, u32)> = Vec::new();
        let mut group_of = Vec::with_capacity(dirty.len());
        for (state, &hash) in dirty.iter().zip(hashes) {
            let class = self.classes[state.index()];
            let group = *numbers.entry((class, hash)).or_insert_with(|| {
                groups.push((class, 0));
                groups.len() as u32 - 1
            });
            groups[group as usize].1 += 1;
            self.sizes[class as usize] -= 1;
            group_of.push(group);
        }
        let mut by_size: Vec<&mut (u32, u32)> = groups.iter_mut().collect();
        by_size.sort_unstable_by_key(|group| std::cmp::Reverse(group.1));
        for (class, size) in by_size {
            if self.sizes[*class as usize] > 0 {
                *class = self.sizes.len() as u32;
                self.sizes.push(0);
            }
            self.sizes[*class as usize] = *size;
        }
        let moves = |&(state, group): &(State, u32)| {
            let class = groups[group as usize].0;
            std::mem::replace(&mut self.classes[state.index()], class) != class
        };
        dirty.iter().copied().zip(group_of).filter(moves).map(|(state, _)| state).collect()
    }

    fn is_stable(&self, rows: &Rows) -> bool {
        let mut first = vec![None; self.sizes.len()];
        let (mut mine, mut theirs) = (Vec::new(), Vec::new());
        rows.states().filter(|&state| self.can_split(state)).all(|state| {
            let other = *first[self.classes[state.index()] as usize].get_or_insert(state);
            self.signature(rows.row(state), &mut mine);
            self.signature(rows.row(other), &mut theirs);
            mine == theirs
        })
    }
}

/// Scrambles a number so that sums of results hash sets. Equality is always checked as well.
#[inline]
pub(crate) fn mix(item: u64) -> u64 {
    let wide =
        u128::from(item ^ 0x243f_6a88_85a3_08d3) * u128::from(item.rotate_left(29) ^ 0x9e37_79b9_7f4a_7c15);
    (wide >> 64) as u64 ^ wide as u64
}
