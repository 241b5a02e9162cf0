//! The check that a hypothesis accepts nothing more than the automaton.
//!
//! A *cover* of a state of the hypothesis is a set of states of the automaton, among which one accepts if that
//! state does. Suppose that the starts include a cover of the start, and that for each cover of a state, and each
//! move out of that state, the successors of the cover include a cover of the move's target. Then, by induction on a
//! word, what the automaton reaches includes a cover of what the hypothesis reaches. That is the inclusion.
//!
//! Any subset of the successors would be sound. A few members that accept all of the state's suffixes are
//! taken, since a small set is included in many others. Where no members accept them all, the suffix that they
//! miss shows how to choose better one move earlier.

use super::hypothesis::Hypothesis;
use super::suffixes::{Signatures, Suffix};
use crate::determinize::buckets::Buckets;
use crate::determinize::{FULL_WEIGHT, promise};
use crate::{Budget, Limit, Nfa, State, Symbol};
use hashbrown::{HashMap, HashSet};
use std::cmp::Reverse;
use std::ops::Range;

struct Cover {
    /// The state of the hypothesis.
    state: State,
    members: Range<usize>,
}

struct Covers<'a> {
    hypothesis: &'a Hypothesis,
    signatures: &'a Signatures,
    found: Vec<Cover>,
    members: Vec<State>,
    /// The covers of each state of the hypothesis, under the member that accepts the fewest suffixes.
    filed: HashMap<(State, State), Vec<u32>>,
    /// `stamps[q] == stamp` while `q` is in the set being looked at.
    stamps: Vec<u64>,
    stamp: u64,
    wanted: Vec<u64>,
}

impl Covers<'_> {
    /// Makes sure that a cover of `state` is among `candidates`, or gives a suffix that none of them accepts.
    fn provide(
        &mut self,
        state: State,
        candidates: &mut Vec<State>,
        budget: &Budget,
    ) -> Result<Option<Suffix>, Limit> {
        let Covers { signatures, found, members, filed, stamps, stamp, wanted, .. } = self;
        *stamp += 1;
        candidates.retain(|candidate| std::mem::replace(&mut stamps[candidate.index()], *stamp) != *stamp);
        let mut work = 2 + candidates.len();
        let mut known = candidates.iter().filter_map(|&member| filed.get(&(state, member))).flatten();
        let is_included = |&cover: &u32| {
            work += 1;
            members[found[cover as usize].members.clone()].iter().all(|q| stamps[q.index()] == *stamp)
        };
        if known.any(is_included) {
            return budget.spend(work).map(|()| None);
        }
        budget.spend(work + candidates.len() * (2 + signatures.words() / 8))?;
        candidates.sort_unstable_by_key(|&member| (Reverse(signatures.weights[member.index()]), member));
        wanted.clone_from(&self.hypothesis.signatures[state.index()]);
        candidates.retain(|&member| {
            let take = |gain, (wanted, own): (&mut u64, &u64)| {
                gain | (std::mem::replace(wanted, *wanted & !own) & own)
            };
            wanted.iter_mut().zip(signatures.of(member)).fold(0, take) != 0
        });
        // The empty suffix is one of them, so a set that accepts them all is a cover.
        if let Some(at) = wanted.iter().position(|&word| word != 0) {
            return Ok(Some(Suffix(64 * at + wanted[at].trailing_zeros() as usize)));
        }
        if let Some(&rarest) = candidates.last() {
            budget.charge_for_entry::<[Vec<u32>; 2]>(filed.len(), filed.capacity())?;
            filed.entry((state, rarest)).or_default().push(State::numbered(found.len())?.0);
        }
        budget.make_room(found, 1)?;
        budget.make_room(members, candidates.len())?;
        found.push(Cover { state, members: members.len()..members.len() + candidates.len() });
        members.extend_from_slice(candidates);
        Ok(None)
    }
}

/// About `wanted` new suffixes, each as its first symbol and the rest. There are none only if the inclusion holds.
pub(super) fn failures(
    nfa: &Nfa,
    hypothesis: &Hypothesis,
    signatures: &Signatures,
    wanted: usize,
    budget: &Budget,
) -> Result<Vec<(Symbol, Suffix)>, Limit> {
    budget.charge_for::<u64>(nfa.rows.len())?;
    let mut covers = Covers {
        hypothesis,
        signatures,
        found: Vec::new(),
        members: Vec::new(),
        filed: HashMap::new(),
        stamps: vec![0; nfa.rows.len()],
        stamp: 0,
        wanted: Vec::new(),
    };
    let at_start = covers.provide(State::START, &mut nfa.starts.clone(), budget)?;
    assert_eq!(at_start, None, "the start has the signature of the starts");
    let (mut buckets, mut failures, mut seen) = (Buckets::new(nfa, budget)?, Vec::new(), HashSet::new());
    let mut next = 0;
    while let Some(Cover { state, members }) = covers.found.get(next).filter(|_| failures.len() < wanted) {
        budget.spend(buckets.fill(nfa, &covers.members[members.clone()], budget)?)?;
        for edge in hypothesis.automaton.edges(*state) {
            let missed = covers.provide(edge.target, buckets.on(edge.symbol), budget)?;
            failures.extend(missed.map(|rest| (edge.symbol, rest)).filter(|&failure| seen.insert(failure)));
        }
        next += 1;
        // Fewer covers than states are no sign of a blow-up.
        if covers.found.len() > nfa.rows.len() {
            budget.reweigh(promise(FULL_WEIGHT, next, covers.found.len()));
        }
    }
    Ok(failures)
}
