//! Adaptive distinguishing sequences: one run that rules out as many candidates as it can, each input
//! chosen in view of the outputs so far.

use super::basis::{Basis, Place};
use crate::system::{Label, Node, Probe, Tree};
use crate::{Error, Input, State};
use hashbrown::HashSet;

/// A state that the system may have been in when the sequence began.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub state: State,
    pub place: Place,
    /// In proportion to the odds that it is the one.
    pub weight: f32,
}

impl Candidate {
    /// The candidate after `word`, if its outputs on that are known or predicted.
    pub fn after(self, basis: &Basis, tree: &Tree, word: &[Input]) -> Option<Candidate> {
        let step = |place, &input| basis.predict(tree, place, input).map(|(_, next)| next);
        Some(Candidate { place: word.iter().try_fold(self.place, step)?, ..self })
    }
}

/// The most pairs of places that are searched for a word to separate two candidates.
const MAX_PAIRS: usize = 2000;
/// The choice of an input looks this many inputs ahead, follows this many at each step, and weighs this
/// many of the likeliest candidates and of the others.
const LOOKAHEAD: u32 = 3;
const SHORTLIST: usize = 2;
const LIKELIEST: usize = 6;
const OTHERS: usize = 12;
/// What ruling a candidate out is worth if it takes one more input, and what a candidate is worth that is
/// still distinct where the lookahead ends.
const DISCOUNT: f32 = 0.95;
const PROMISE: f32 = 0.8;

pub(super) struct Separated {
    pub end: Node,
    /// The states that an output contradicted.
    pub excluded: Vec<State>,
    /// The candidates whose outputs were all predicted, at their new places.
    pub followed: Vec<Candidate>,
}

/// The inputs that have been chosen since a candidate was last ruled out.
#[derive(Default)]
pub(super) struct Plan {
    /// Those that are still to be given, the next one last.
    inputs: Vec<Input>,
    attempts: u32,
}

impl Plan {
    /// The next input, unless at most one of `candidates` is left, or no input tells them apart.
    pub fn next_input(&mut self, basis: &Basis, tree: &Tree, candidates: &mut [Candidate]) -> Option<Input> {
        if candidates.windows(2).all(|pair| pair[0].place.meets(pair[1].place)) {
            return None;
        }
        // The run itself adds to the tree, which can undo the prediction that a plan rested on.
        if self.inputs.is_empty() && self.attempts < 2 {
            self.attempts += 1;
            self.inputs =
                Planner { basis, tree, spare: Vec::new() }.next_inputs(candidates, self.attempts == 1);
        }
        self.inputs.pop()
    }
}

/// Goes on from `node` until at most one of `candidates` is left, or no input tells them apart.
pub(super) fn separate(
    basis: &Basis,
    probe: &mut dyn Probe,
    mut node: Node,
    mut candidates: Vec<Candidate>,
) -> Result<Separated, Error> {
    let (mut excluded, mut plan) = (Vec::new(), Plan::default());
    while let Some(input) = plan.next_input(basis, probe.tree(), &mut candidates) {
        node = probe.extend(node, input)?;
        let (tree, before) = (probe.tree(), excluded.len());
        candidates.retain_mut(|candidate| {
            let Some((label, place)) = basis.predict(tree, candidate.place, input) else { return false };
            candidate.place = place;
            excluded.extend((label != tree.label(node)).then_some(candidate.state));
            label == tree.label(node)
        });
        if excluded.len() > before {
            plan = Plan::default();
        }
    }
    Ok(Separated { end: node, excluded, followed: candidates })
}

/// Candidates at one place.
#[derive(Clone, Copy)]
struct Group {
    label: Label,
    place: Place,
    weight: f32,
    count: f32,
}

impl Group {
    /// Sorts by output and then by state, in one comparison.
    fn key(&self) -> u64 {
        let place = self.place.state.map_or(!self.place.node.0, |state| state.0);
        u64::from(self.label.0) << 32 | u64::from(place)
    }
}

/// The likeliest candidates, and evenly spaced others that each stand for those after them.
fn sample(candidates: &mut [Candidate]) -> Vec<Group> {
    candidates.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let (likeliest, rest) = candidates.split_at(candidates.len().min(LIKELIEST));
    let group = |members: &[Candidate]| Group {
        label: Label(0),
        place: members[0].place,
        weight: members.iter().map(|member| member.weight).sum(),
        count: members.len() as f32,
    };
    likeliest.chunks(1).chain(rest.chunks(rest.len().div_ceil(OTHERS).max(1))).map(group).collect()
}

struct Planner<'a> {
    basis: &'a Basis,
    tree: &'a Tree,
    spare: Vec<Vec<Group>>,
}

impl Planner<'_> {
    /// The inputs to give next, the first one last. An input that rules nothing out by itself is chosen
    /// alone only if `may_prepare`, so that the run cannot wander.
    fn next_inputs(&mut self, candidates: &mut [Candidate], may_prepare: bool) -> Vec<Input> {
        if candidates.len() > 2 {
            let groups = sample(candidates);
            // Only a prediction can be prepared for: on observed evidence each run must rule a state out.
            let may_prepare = may_prepare && groups[0].place.state.is_some();
            if let Some((_, input)) = self.best(&groups, LOOKAHEAD, may_prepare, true) {
                return vec![input];
            }
        }
        candidates.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let (likeliest, others) = (candidates[0].place, &candidates[1..]);
        others.iter().find_map(|other| self.separating_word(likeliest, other.place)).unwrap_or_default()
    }

    /// The value of the best input over `depth` inputs, and that input. Only those that look best by themselves
    /// are followed further. With `must_split`, there is none unless some input rules a candidate out.
    fn best(
        &mut self,
        groups: &[Group],
        depth: u32,
        may_prepare: bool,
        must_split: bool,
    ) -> Option<(f32, Input)> {
        let (mut shortlist, mut any_splits) = ([None; SHORTLIST], false);
        for input in self.tree.inputs() {
            let (value, splits) = self.value(groups, input, 1);
            any_splits |= splits;
            if splits || (may_prepare && value > 0.0) {
                let place = shortlist.partition_point(|other| other.is_some_and(|(other, _)| other >= value));
                if let Some(rest) = shortlist.get_mut(place..).filter(|rest| !rest.is_empty()) {
                    rest.rotate_right(1);
                    rest[0] = Some((value, input));
                }
            }
        }
        if must_split && !any_splits {
            return None;
        }
        if depth == 1 {
            return shortlist[0];
        }
        let deeper =
            shortlist.into_iter().flatten().map(|(_, input)| (self.value(groups, input, depth).0, input));
        deeper.reduce(|best, next| if next.0 > best.0 { next } else { best })
    }

    /// How many candidates `input` and the best `depth - 1` inputs after it are expected to rule out,
    /// and whether `input` alone is sure to rule out one.
    fn value(&mut self, groups: &[Group], input: Input, depth: u32) -> (f32, bool) {
        let mut next = self.spare.pop().unwrap_or_default();
        next.clear();
        next.extend(groups.iter().filter_map(|group| {
            let (label, place) = self.basis.predict(self.tree, group.place, input)?;
            Some(Group { label, place, ..*group })
        }));
        next.sort_unstable_by_key(Group::key);
        next.dedup_by(|later, earlier| {
            let same = later.label == earlier.label && later.place.meets(earlier.place);
            if same {
                earlier.weight += later.weight;
                earlier.count += later.count;
            }
            same
        });
        let count = |groups: &[Group]| groups.iter().map(|group| group.count).sum::<f32>();
        let (all, mut value) = (count(&next), 0.0);
        let splits = next.first().map(|group| group.label) != next.last().map(|group| group.label);
        for alike in next.chunk_by(|a, b| a.label == b.label) {
            let left = count(alike);
            value += alike.iter().map(|group| group.weight).sum::<f32>() * (all - left);
            if alike.len() > 1 && depth > 1 {
                value += DISCOUNT * self.best(alike, depth - 1, true, false).map_or(0.0, |(value, _)| value);
            } else if alike.len() > 1 {
                value += PROMISE * alike.iter().map(|group| group.weight * (left - group.count)).sum::<f32>();
            }
        }
        self.spare.push(next);
        (value, splits)
    }

    /// A shortest word, reversed, on which the two places are known to give different outputs.
    fn separating_word(&self, a: Place, b: Place) -> Option<Vec<Input>> {
        let key = |place: Place| place.state.ok_or(place.node);
        let mut seen: HashSet<_> = HashSet::with_capacity(64);
        seen.insert((key(a), key(b)));
        let mut queue = vec![(a, b, 0, Input(0))];
        let mut at = 0;
        // Two nodes of the basis are apart, so on observed evidence the search must not give up.
        while let Some(&(a, b, ..)) = queue.get(at).filter(|_| at < MAX_PAIRS || a.state.is_none()) {
            for input in self.tree.inputs() {
                let predict = |place| self.basis.predict(self.tree, place, input);
                let Some(((first, a), (second, b))) = predict(a).zip(predict(b)) else { continue };
                if first != second {
                    let path =
                        std::iter::successors(Some(at), |&at| Some(queue[at].2)).take_while(|&at| at > 0);
                    return Some([input].into_iter().chain(path.map(|at| queue[at].3)).collect());
                }
                if !a.meets(b) && seen.insert((key(a), key(b))) {
                    queue.push((a, b, at, input));
                }
            }
            at += 1;
        }
        None
    }
}
