//! Partition refinement: minimization, and the bisimulation quotient of a nondeterministic automaton.

use crate::rows::Rows;
use crate::{Automaton, Budget, Edge, Limit, Output, State};
use hashbrown::{HashMap, HashTable};

/// The class of a state from which no output can be reached.
pub(crate) const DEAD: u32 = u32::MAX;

impl Automaton {
    /// The minimal automaton of the same function, its states numbered in breadth-first order.
    pub fn minimized(&self, budget: &Budget) -> Result<Automaton, Limit> {
        let classes = coarsest_partition(&self.rows, &self.outputs, true, budget)?;
        if classes[0] == DEAD {
            return Ok(Automaton::constant(self.alphabet.clone(), None));
        }
        let (rows, members) = quotient(&self.rows, &classes, &mut [State::START]);
        let outputs = members.iter().map(|&member| self.output(member)).collect();
        Ok(Automaton { alphabet: self.alphabet.clone(), rows, outputs })
    }
}

/// The rows of the live classes that `starts` reach, and one member of each. Renumbers `starts`,
/// which must be live.
pub(crate) fn quotient(rows: &Rows, classes: &[u32], starts: &mut [State]) -> (Rows, Vec<State>) {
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
    while let Some(&member) = members.get(result.len()) {
        let live = rows.row(member).iter().filter(|edge| classes[edge.target.index()] != DEAD);
        result.push_row(live.map(|e| Edge { target: number(e.target, &mut members), ..*e }));
    }
    (result, members)
}

/// The coarsest stable partition that respects the outputs, as a class for each state.
///
/// This is Moore's refinement, but a round looks only at the states with a successor that has just
/// changed class. Such a state cannot stay with a classmate that has none, since only it points
/// to a new class.
pub(crate) fn coarsest_partition(
    rows: &Rows,
    outputs: &[Output],
    deterministic: bool,
    budget: &Budget,
) -> Result<Vec<u32>, Limit> {
    let sources = rows.transposed();
    let mut live: Vec<bool> = outputs.iter().map(Option::is_some).collect();
    sources.spread(&mut live, |_| true);

    let mut by_output: HashMap<Output, u32> = HashMap::new();
    let mut classes = vec![DEAD; rows.len()];
    let mut sizes: Vec<u32> = Vec::new();
    let mut dirty: Vec<State> = rows.states().filter(|state| live[state.index()]).collect();
    for state in &dirty {
        let class = *by_output.entry(outputs[state.index()]).or_insert_with(|| {
            sizes.push(0);
            sizes.len() as u32 - 1
        });
        classes[state.index()] = class;
        sizes[class as usize] += 1;
    }

    let mut groups = Groups::default();
    let mut queued = vec![false; rows.len()];
    while !dirty.is_empty() {
        groups.clear();
        let mut group_of = Vec::with_capacity(dirty.len());
        for &state in &dirty {
            budget.spend(1 + rows.row(state).len() / 4)?;
            queued[state.index()] = false;
            sizes[classes[state.index()] as usize] -= 1;
            group_of.push(groups.add(rows.row(state), classes[state.index()], &classes, deterministic));
        }
        let renamed = groups.assign_classes(&mut sizes);
        let mut moved = Vec::new();
        for (&state, &group) in dirty.iter().zip(&group_of) {
            if std::mem::replace(&mut classes[state.index()], renamed[group]) != renamed[group] {
                moved.push(state);
            }
        }
        dirty.clear();
        for edge in moved.iter().flat_map(|&state| sources.row(state)) {
            let source = edge.target.index();
            if !queued[source] && sizes[classes[source] as usize] > 1 {
                queued[source] = true;
                dirty.push(edge.target);
            }
        }
        dirty.sort_unstable();
    }
    Ok(classes)
}

/// The states of one round, grouped by their class and the classes that they move to.
#[derive(Default)]
struct Groups {
    signatures: Vec<u64>,
    groups: Vec<Group>,
    table: HashTable<u32>,
}

struct Group {
    signature: std::ops::Range<usize>,
    hash: u64,
    class: u32,
    size: u32,
}

impl Groups {
    fn clear(&mut self) {
        self.signatures.clear();
        self.groups.clear();
        self.table = HashTable::new();
    }

    fn add(&mut self, row: &[Edge], class: u32, classes: &[u32], deterministic: bool) -> usize {
        let start = self.signatures.len();
        for edge in row {
            let target = classes[edge.target.index()];
            if target != DEAD {
                self.signatures.push(u64::from(edge.symbol.0) << 32 | u64::from(target));
            }
        }
        if !deterministic {
            let mut moves = self.signatures.split_off(start);
            moves.sort_unstable();
            moves.dedup();
            self.signatures.append(&mut moves);
        }
        let (old, new) = self.signatures.split_at(start);
        let hash = new.iter().fold(mix(class.into()), |sum, &item| sum.wrapping_add(mix(!item)));
        let same = |group: &Group| group.class == class && old[group.signature.clone()] == *new;
        let index = match self.table.find(hash, |&at| same(&self.groups[at as usize])) {
            Some(&known) => {
                self.signatures.truncate(start);
                known as usize
            }
            None => {
                let fresh = self.groups.len();
                let signature = start..self.signatures.len();
                self.groups.push(Group { signature, hash, class, size: 0 });
                self.table.insert_unique(hash, fresh as u32, |&at| self.groups[at as usize].hash);
                fresh
            }
        };
        self.groups[index].size += 1;
        index
    }

    /// A class for each group. The largest group takes over a class that all its states have left.
    fn assign_classes(&self, sizes: &mut Vec<u32>) -> Vec<u32> {
        let mut by_size: Vec<usize> = (0..self.groups.len()).collect();
        by_size.sort_unstable_by_key(|&at| std::cmp::Reverse(self.groups[at].size));
        let mut renamed = vec![0; self.groups.len()];
        for at in by_size {
            let Group { class, size, .. } = self.groups[at];
            if sizes[class as usize] == 0 {
                sizes[class as usize] = size;
                renamed[at] = class;
            } else {
                renamed[at] = sizes.len() as u32;
                sizes.push(size);
            }
        }
        renamed
    }
}

/// Scrambles a number so that sums of results hash sets. Equality is always checked as well.
#[inline]
pub(crate) fn mix(item: u64) -> u64 {
    let wide =
        u128::from(item ^ 0x243f_6a88_85a3_08d3) * u128::from(item.rotate_left(29) ^ 0x9e37_79b9_7f4a_7c15);
    (wide >> 64) as u64 ^ wide as u64
}
