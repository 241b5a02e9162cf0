//! Finding the state that one transition leads to.

use super::basis::{Evidence, Slot, Transition};
use super::separate::{Candidate, separate};
use super::sieve::Sifted;
use super::{Doubts, LSharp};
use crate::system::{Label, Node, Probe, Tree};
use crate::{Error, State};

impl LSharp {
    /// The transition's target, and then its rivals.
    pub(super) fn contenders(&self, slot: Slot) -> Vec<State> {
        let target = self.basis.transitions[slot.0].map(|transition| transition.target);
        target.into_iter().chain(self.doubts[slot.0].rivals.iter().copied()).collect()
    }

    pub(super) fn drop_excluded(
        &mut self,
        tree: &Tree,
        node: Node,
        states: &mut Vec<State>,
        evidence: Evidence,
    ) {
        states.retain(|&state| !self.basis.excludes(tree, node, state, evidence, &mut self.scratch));
    }

    /// Settles the transition on `target`. The rest of `others` were ruled out after `node`, perhaps only
    /// by a prediction.
    pub(super) fn settle_on(
        &mut self,
        tree: &Tree,
        slot: Slot,
        transition: Transition,
        others: &[State],
        node: Node,
    ) {
        self.basis.set_transition(slot, transition);
        let mut others = others.to_vec();
        others.retain(|&state| state != transition.target);
        self.drop_excluded(tree, transition.node, &mut others, Evidence::Observed);
        let doubts = &mut self.doubts[slot.0];
        doubts.rivals.clear();
        doubts.set_aside.extend(others.into_iter().map(|state| (state, node)));
    }

    /// Finds the one of `offered`, or of all states, that the transition leads to. If none does, it tries all the
    /// states on observed evidence, and failing that makes a new one.
    pub(super) fn identify(
        &mut self,
        probe: &mut dyn Probe,
        slot: Slot,
        offered: Option<Vec<State>>,
        mut evidence: Evidence,
    ) -> Result<(), Error> {
        let (source, input) = self.basis.source(slot);
        let node = probe.extend(self.basis.nodes[source.index()], input)?;
        let label = probe.tree().label(node);
        let mut conclusive = evidence == Evidence::Observed && offered.is_none();
        let mut sifted = if offered.is_none() { self.sieve.sift(probe, slot, node)? } else { None };
        let mut offered = offered.unwrap_or_else(|| self.sieve.states_beside(slot));
        let (mut states, mut last_run) = (offered.clone(), None);
        let mut has_just_run = false;
        loop {
            // A run follows all the candidates itself, so the tree has little to add after one.
            if !std::mem::take(&mut has_just_run) || states.len() == 1 {
                self.drop_excluded(probe.tree(), node, &mut states, evidence);
            }
            match states[..] {
                [_] if sifted.is_none() => break,
                [] if conclusive => {
                    probe.end_run();
                    return self.promote(probe, slot, node);
                }
                [] => {
                    sifted = self.sieve.sift(probe, slot, node)?.or(sifted);
                    (states, evidence, conclusive) =
                        (self.sieve.states_beside(slot), Evidence::Observed, true)
                }
                _ if self.sieve.is_behind(slot) => sifted = self.sieve.sift(probe, slot, node)?,
                _ => {
                    // A run that has sifted the node goes on, with no reset.
                    let Sifted { word, end } =
                        sifted.take().unwrap_or(Sifted { word: Vec::new(), end: node });
                    let candidates = self.candidates(slot, label, &states, evidence).into_iter();
                    let candidates = candidates.filter_map(|own| own.after(&self.basis, probe.tree(), &word));
                    let candidates = candidates.collect();
                    let mut run = separate(&self.basis, probe, end, candidates)?;
                    // The states are apart, so on observed evidence every run from the node rules one out.
                    if run.excluded.is_empty() && word.is_empty() {
                        evidence = Evidence::Observed;
                    }
                    run.excluded.sort_unstable();
                    states.retain(|state| run.excluded.binary_search(state).is_err());
                    (last_run, has_just_run) = (Some(run), true);
                }
            }
        }
        if conclusive {
            self.doubts[slot.0].set_aside.clear();
            offered.clear();
        }
        self.settle_on(probe.tree(), slot, Transition { node, label, target: states[0] }, &offered, node);
        let outcome = last_run.map_or(Ok(()), |run| self.go_onward(probe, run, states[0]));
        probe.end_run();
        outcome
    }

    /// The states with their odds.
    pub(super) fn candidates(
        &self,
        slot: Slot,
        label: Label,
        states: &[State],
        evidence: Evidence,
    ) -> Vec<Candidate> {
        let candidate = |&state: &State| Candidate {
            state,
            place: self.basis.place(state, evidence),
            weight: if states.len() > 2 { self.basis.odds(slot, label, state) } else { 1.0 },
        };
        states.iter().map(candidate).collect()
    }

    /// Makes `node`, which is apart from every state, a state, and a rival wherever it is not ruled out.
    fn promote(&mut self, probe: &mut dyn Probe, slot: Slot, node: Node) -> Result<(), Error> {
        probe.admit(self.basis.nodes.len() + 1)?;
        let (tree, target) = (probe.tree(), self.add_state(node));
        self.basis.set_transition(slot, Transition { node, label: tree.label(node), target });
        self.doubts[slot.0] = Doubts::default();
        for other in self.sieve.admit(slot, target) {
            if let Some(transition) =
                self.basis.transitions[other.0].filter(|&own| !self.basis.is_access(own))
                && !self.basis.excludes(tree, transition.node, target, Evidence::Observed, &mut self.scratch)
            {
                let rivals = &mut self.doubts[other.0].rivals;
                self.contested.extend(rivals.is_empty().then_some(other));
                rivals.push(target);
            }
        }
        Ok(())
    }
}
