//! L# (Vaandrager, Garhewal, Rot and Wißmann), which works on the tree of answers itself.
//!
//! Two nodes are *apart* if some suffix in the tree gives different outputs after them. The states are nodes
//! that are pairwise apart, so there are never more than the system has. Each transition is identified
//! with one state by ruling out the others, or else becomes a state itself.
//!
//! Unlike plain L#, this one lets the hypothesis predict outputs where the tree ends, and so rules out in one
//! run what would take several. A prediction may be wrong. That can only cost a counterexample, because
//! states are made, and counterexamples are analysed, on observed evidence alone.
//!
//! In a large machine, a [`Sieve`] first narrows the states down to a few.

mod basis;
mod identify;
mod loops;
mod on_oracle;
mod onward;
mod separate;
mod sieve;

pub(crate) use on_oracle::OnOracle;

use crate::system::{Label, Node, Probe};
use crate::teacher::breakpoint;
use crate::{Error, Input, Model, State};
use basis::{Basis, Evidence, Place, Slot};
use loops::LoopCheck;
use sieve::Sieve;
use std::collections::VecDeque;

/// The states, besides its target, that a transition is not known to be apart from.
#[derive(Clone, Default)]
struct Doubts {
    /// Those that are yet to be ruled out.
    rivals: Vec<State>,
    /// Those that a prediction has ruled out, each with the node after which it did.
    set_aside: Vec<(State, Node)>,
}

/// It can go on after any error of the system.
pub(crate) struct LSharp {
    basis: Basis,
    sieve: Sieve,
    doubts: Vec<Doubts>,
    untaken: VecDeque<Slot>,
    /// Every transition with a rival is here, and perhaps others.
    contested: VecDeque<Slot>,
    loops: LoopCheck,
    /// Scratch space for [`Basis::excludes`].
    scratch: Vec<(Node, Place)>,
}

impl LSharp {
    pub fn new(inputs: usize) -> Self {
        let mut learner = LSharp {
            basis: Basis::new(inputs),
            sieve: Sieve::new(),
            doubts: Vec::new(),
            untaken: VecDeque::new(),
            contested: VecDeque::new(),
            loops: LoopCheck::new(),
            scratch: Vec::new(),
        };
        learner.add_state(Node::ROOT);
        learner
    }

    fn add_state(&mut self, node: Node) -> State {
        let (first, end) = (self.doubts.len(), self.doubts.len() + self.basis.inputs);
        self.basis.nodes.push(node);
        self.basis.transitions.resize(end, None);
        self.doubts.resize_with(end, Doubts::default);
        self.untaken.extend((first..end).map(Slot));
        State(self.basis.nodes.len() as u32 - 1)
    }

    /// A hypothesis that agrees with the whole tree.
    pub fn hypothesis(&mut self, probe: &mut dyn Probe) -> Result<Model<Input, Label>, Error> {
        loop {
            self.settle(probe)?;
            let hypothesis = self.basis.hypothesis(probe.tree());
            let wrong = probe.tree().disagreements(&hypothesis, false);
            if wrong.is_empty() && !self.reconsider(probe)? {
                return Ok(hypothesis);
            }
            for node in wrong {
                let word = probe.tree().word(node);
                self.refine(probe, &word)?;
            }
        }
    }

    /// One whose loops have been checked too, which pays where counterexamples cost runs.
    pub fn checked_hypothesis(&mut self, probe: &mut dyn Probe) -> Result<Model<Input, Label>, Error> {
        loop {
            let hypothesis = self.hypothesis(probe)?;
            if !self.loops.finds_fault(&self.basis, &hypothesis, probe)? {
                return Ok(hypothesis);
            }
        }
    }

    /// Gives every transition one target and no rival. New transitions go first, since their runs can
    /// settle contested ones on the way.
    fn settle(&mut self, probe: &mut dyn Probe) -> Result<(), Error> {
        loop {
            self.sieve.sort_states(&self.basis, probe)?;
            // A transition stays in its queue until it is settled, so that a stopped run can go on.
            if let Some(&slot) = self.untaken.front() {
                self.identify(probe, slot, None, Evidence::Predicted)?;
                self.untaken.pop_front();
            } else if let Some(&slot) = self.contested.front() {
                if !self.doubts[slot.0].rivals.is_empty() {
                    self.identify(probe, slot, Some(self.contenders(slot)), Evidence::Predicted)?;
                }
                self.contested.pop_front();
            } else {
                return Ok(());
            }
        }
    }

    /// Identifies anew each transition for which a state was set aside by a prediction that no longer
    /// holds, and says whether there was one.
    fn reconsider(&mut self, probe: &mut dyn Probe) -> Result<bool, Error> {
        let mut any = false;
        for slot in (0..self.doubts.len()).map(Slot) {
            let (tree, mut revived) = (probe.tree(), Vec::new());
            let Some(transition) = self.basis.transitions[slot.0] else { continue };
            self.doubts[slot.0].set_aside.retain(|&(state, node)| {
                let mut excludes =
                    |node, evidence| self.basis.excludes(tree, node, state, evidence, &mut self.scratch);
                let holds = excludes(node, Evidence::Predicted);
                revived.extend((!holds && !excludes(transition.node, Evidence::Observed)).then_some(state));
                holds
            });
            if !revived.is_empty() {
                revived.extend(self.contenders(slot));
                revived.sort_unstable();
                revived.dedup();
                self.identify(probe, slot, Some(revived), Evidence::Observed)?;
                any = true;
            }
        }
        Ok(any)
    }

    /// Finds a transition that is to blame for the first wrong output on `word`, which is in the tree. Its
    /// node is then apart from its target, so that pair is never tried again.
    fn refine(&mut self, probe: &mut dyn Probe, word: &[Input]) -> Result<(), Error> {
        self.settle(probe)?;
        let (mut states, mut node, mut expected) = (vec![State(0)], Node::ROOT, None);
        for &input in word {
            let believed = self.basis.transition(states[states.len() - 1], input);
            let Some((child, transition)) = probe.tree().child(node, input).zip(believed) else { break };
            if probe.tree().label(child) != transition.label {
                expected = Some(probe.tree().label(child));
                break;
            }
            states.push(transition.target);
            node = child;
        }
        let Some(expected) = expected else { return Ok(()) };
        let word = &word[..states.len()];
        let is_access = |&at: &usize| {
            self.basis.transition(states[at], word[at]).is_some_and(|own| self.basis.is_access(own))
        };
        let at = breakpoint((0..word.len()).take_while(is_access).count(), word.len() - 1, |at| {
            let end = probe.run(self.basis.nodes[states[at].index()], &word[at..])?;
            Ok(probe.tree().label(end) == expected)
        })?;
        let slot = self.basis.slot(states[at], word[at]);
        self.identify(probe, slot, None, Evidence::Observed)
    }
}
