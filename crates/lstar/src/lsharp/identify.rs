//! Finding the state that one transition leads to.

use super::basis::{Evidence, Slot, Transition};
use super::separate::{Candidate, separate};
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
        states.retain(|&state| !self.basis.excludes(tree, node, state, evidence, &mut self.stack));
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
        self.basis.transitions[slot.0] = Some(transition);
        let mut others = others.to_vec();
        others.retain(|&state| state != transition.target);
        self.drop_excluded(tree, transition.node, &mut others, Evidence::Observed);
        let doubts = &mut self.doubts[slot.0];
        doubts.rivals.clear();
        doubts.set_aside.extend(others.into_iter().map(|state| (state, node)));
    }

    /// Finds the one of `offered` that the transition leads to. If none does, it tries all the states on
    /// observed evidence, and failing that makes a new one.
    pub(super) fn identify(
        &mut self,
        probe: &mut dyn Probe,
        slot: Slot,
        mut offered: Vec<State>,
        mut evidence: Evidence,
    ) -> Result<(), Error> {
        let (source, input) = self.basis.source(slot);
        let node = probe.extend(self.basis.nodes[source.index()], input)?;
        let label = probe.tree().label(node);
        let mut conclusive = evidence == Evidence::Observed && offered.len() == self.basis.nodes.len();
        let (mut states, mut last_run) = (offered.clone(), None);
        loop {
            self.drop_excluded(probe.tree(), node, &mut states, evidence);
            match states[..] {
                [_] => break,
                [] if conclusive => {
                    probe.end_run();
                    return self.promote(probe, slot, node);
                }
                [] => {
                    (states, evidence, conclusive) = (self.basis.states().collect(), Evidence::Observed, true)
                }
                _ => {
                    let mut run =
                        separate(&self.basis, probe, node, self.candidates(slot, label, &states, evidence))?;
                    // The states are apart, so on observed evidence every run rules one out.
                    if run.excluded.is_empty() {
                        evidence = Evidence::Observed;
                    }
                    run.excluded.sort_unstable();
                    states.retain(|state| run.excluded.binary_search(state).is_err());
                    last_run = Some(run);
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

    /// The states with their odds. Transitions on one input with one output tend to be alike: all loops, or
    /// all into one state.
    pub(super) fn candidates(
        &self,
        slot: Slot,
        label: Label,
        states: &[State],
        evidence: Evidence,
    ) -> Vec<Candidate> {
        let (source, input) = self.basis.source(slot);
        let mut weights = Vec::new();
        if states.len() > 2 {
            weights.resize(self.basis.nodes.len(), 1.0 / self.basis.nodes.len() as f32);
            for other in self.basis.states() {
                if let Some(alike) = self.basis.transition(other, input).filter(|own| own.label == label) {
                    weights[if alike.target == other { source } else { alike.target }.index()] += 1.0;
                }
            }
        }
        let candidate = |&state: &State| Candidate {
            state,
            place: self.basis.place(state, evidence),
            weight: weights.get(state.index()).copied().unwrap_or(1.0),
        };
        states.iter().map(candidate).collect()
    }

    /// Makes `node`, which is apart from every state, a state, and a rival wherever it is not ruled out.
    fn promote(&mut self, probe: &mut dyn Probe, slot: Slot, node: Node) -> Result<(), Error> {
        probe.admit(self.basis.nodes.len() + 1)?;
        let (tree, target) = (probe.tree(), self.add_state(node));
        self.basis.transitions[slot.0] = Some(Transition { node, label: tree.label(node), target });
        self.doubts[slot.0] = Doubts::default();
        for (at, transition) in self.basis.transitions.iter().enumerate() {
            if let Some(transition) = transition.filter(|&own| !self.basis.is_access(own))
                && !self.basis.excludes(tree, transition.node, target, Evidence::Observed, &mut self.stack)
            {
                let rivals = &mut self.doubts[at].rivals;
                self.contested.extend(rivals.is_empty().then_some(Slot(at)));
                rivals.push(target);
            }
        }
        Ok(())
    }
}
