//! Using the rest of a run: once a state is identified, contested transitions near it need no reset.

use super::LSharp;
use super::basis::{Evidence, Place, Slot, Transition};
use super::separate::{Candidate, Separated, separate};
use crate::system::{Probe, Tree};
use crate::{Error, State};

/// The most states that are searched for a contested transition.
const HORIZON: usize = 64;

impl LSharp {
    /// Goes on from the end of `run`, which has shown `winner` to be right, for as long as the outputs are
    /// those of the hypothesis and of one contender.
    pub(super) fn go_onward(
        &mut self,
        probe: &mut dyn Probe,
        mut run: Separated,
        mut winner: State,
    ) -> Result<(), Error> {
        while let [Candidate { state, place: Place { state: Some(from), .. }, .. }] = run.followed[..]
            && state == winner
            && let Some(way) = self.way_to_contested(probe.tree(), from)
        {
            let mut node = run.end;
            for (slot, transition) in &way {
                node = probe.extend(node, self.basis.source(*slot).1)?;
                if probe.tree().label(node) != transition.label {
                    return Ok(());
                }
            }
            let (slot, transition) = way[way.len() - 1];
            let contenders = self.contenders(slot);
            run = separate(
                &self.basis,
                probe,
                node,
                self.candidates(slot, transition.label, &contenders, Evidence::Predicted),
            )?;
            let left: Vec<State> =
                contenders.iter().copied().filter(|state| !run.excluded.contains(state)).collect();
            let [target] = left[..] else { break };
            self.settle_on(probe.tree(), slot, Transition { target, ..transition }, &contenders, node);
            winner = target;
        }
        Ok(())
    }

    /// Settled transitions from `from`, and then a contested one, in no more steps than a reset would need.
    fn way_to_contested(&mut self, tree: &Tree, from: State) -> Option<Vec<(Slot, Transition)>> {
        // Each state with its distance, and the place in the queue and the transition that it was reached by.
        let (mut queue, mut at) = (vec![(from, 0, None)], 0);
        while let Some(&(state, distance, _)) = queue.get(at).filter(|_| !self.contested.is_empty()) {
            for input in tree.inputs() {
                let slot = self.basis.slot(state, input);
                let Some(transition) = self.basis.transitions[slot.0] else { continue };
                let step = (at, slot, transition);
                if self.doubts[slot.0].rivals.is_empty() {
                    if queue.len() < HORIZON && queue.iter().all(|(seen, ..)| *seen != transition.target) {
                        queue.push((transition.target, distance + 1, Some(step)));
                    }
                } else if distance <= tree.depth(transition.node) && self.needs_a_run(tree, slot, transition)
                {
                    let steps = std::iter::successors(Some(step), |&(at, ..)| queue[at].2);
                    let mut way = Vec::from_iter(steps.map(|(_, slot, transition)| (slot, transition)));
                    way.reverse();
                    return Some(way);
                }
            }
            at += 1;
        }
        None
    }

    /// Whether a contested transition has several contenders left. It is settled if the tree leaves one.
    fn needs_a_run(&mut self, tree: &Tree, slot: Slot, transition: Transition) -> bool {
        let contenders = self.contenders(slot);
        let mut left = contenders.clone();
        self.drop_excluded(tree, transition.node, &mut left, Evidence::Predicted);
        if let [target] = left[..] {
            self.settle_on(tree, slot, Transition { target, ..transition }, &contenders, transition.node);
        }
        left.len() > 1
    }
}
