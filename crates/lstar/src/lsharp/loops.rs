//! Checking a hypothesis's loops in bulk, before a tester is paid to find a counterexample.
//!
//! A missing state often hides behind what looks like a loop: the input changes nothing that shows until
//! the system has moved on. Random tests must hit the loop, the move and the right suffix in a row. One run
//! that takes all the loops of a state first needs only the last two, and there are few enough to try each.

use super::basis::{Basis, Slot};
use crate::machine::{Shown, identifiers, inputs};
use crate::system::{Label, Probe};
use crate::{Error, Input, Machine, Model, State};

pub(super) struct LoopCheck {
    /// For each transition, the target with which it has been checked.
    checked: Vec<Option<State>>,
}

impl LoopCheck {
    pub fn new() -> Self {
        LoopCheck { checked: Vec::new() }
    }

    /// Runs each transition that leaves a state, after that state's loops and before a suffix that
    /// identifies its target. Says whether an output differed from the hypothesis.
    pub fn finds_fault(
        &mut self,
        basis: &Basis,
        hypothesis: &Model<Input, Label>,
        probe: &mut dyn Probe,
    ) -> Result<bool, Error> {
        self.checked.resize(basis.transitions.len(), None);
        let suffixes = identifiers(hypothesis, basis.states().collect(), Shown::EveryOutput);
        for slot in (0..self.checked.len()).map(Slot) {
            let (source, input) = basis.source(slot);
            let target = hypothesis.step(source, input);
            let loops: Vec<Input> =
                inputs(hypothesis).filter(|&input| hypothesis.step(source, input) == source).collect();
            if target == source || loops.is_empty() || self.checked[slot.0] == Some(target) {
                continue;
            }
            let suffix = suffixes[target.index()].iter().find(|suffix| !suffix.is_empty());
            let (mut state, mut node, mut differs) = (source, basis.nodes[source.index()], false);
            for &input in loops.iter().chain([&input]).chain(suffix.into_iter().flatten()) {
                node = probe.extend(node, input)?;
                differs = probe.tree().label(node) != *hypothesis.move_output(state, input);
                if differs {
                    break;
                }
                state = hypothesis.step(state, input);
            }
            probe.end_run();
            if differs {
                return Ok(true);
            }
            self.checked[slot.0] = Some(target);
        }
        Ok(false)
    }
}
