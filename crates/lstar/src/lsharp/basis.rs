//! The states found so far, and where each transition is believed to lead.

use crate::system::{Label, Node, Tree};
use crate::{Input, Mealy, Model, Moore, State};
use hashbrown::HashMap;

/// In the odds of a target, all the states together count as this many transitions, so that each has some.
const UNSEEN: f32 = 0.5;

/// A state and an input, as an index into the table of transitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Slot(pub usize);

/// A transition that has been taken.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transition {
    /// The access word of its state, followed by its input.
    pub node: Node,
    pub label: Label,
    /// The likeliest target.
    pub target: State,
}

/// Nodes that are pairwise apart, each the child of another or the root: the states of the hypothesis.
pub(super) struct Basis {
    pub nodes: Vec<Node>,
    /// Changed through [`Basis::set_transition`], which keeps the counts.
    pub transitions: Vec<Option<Transition>>,
    pub inputs: usize,
    /// How many transitions have an input, an output and a target. Loops count together, under no target.
    alike: HashMap<(Input, Label, Option<State>), u32>,
}

/// Where a candidate would be after some inputs. The tree knows for sure; the hypothesis only believes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place {
    pub state: Option<State>,
    pub node: Node,
}

impl Place {
    /// Whether no further input is expected to tell the two apart.
    #[inline]
    pub fn meets(self, other: Place) -> bool {
        self.node == other.node || (self.state.is_some() && self.state == other.state)
    }
}

/// What may count against a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Evidence {
    /// Answers of the system alone.
    Observed,
    /// Also what the hypothesis predicts where the tree ends.
    Predicted,
}

impl Basis {
    pub fn new(inputs: usize) -> Self {
        Basis { nodes: Vec::new(), transitions: Vec::new(), inputs, alike: HashMap::new() }
    }

    pub fn set_transition(&mut self, slot: Slot, transition: Transition) {
        let (source, input) = self.source(slot);
        let sort = |own: Transition| (input, own.label, Some(own.target).filter(|&target| target != source));
        if let Some(old) = self.transitions[slot.0].replace(transition) {
            self.alike.entry(sort(old)).and_modify(|count| *count -= 1);
        }
        *self.alike.entry(sort(transition)).or_default() += 1;
    }

    /// In proportion to the odds that a transition with the output `label` leads to `target`. Transitions on one
    /// input with one output tend to be alike: all loops, or all into one state.
    pub fn odds(&self, slot: Slot, label: Label, target: State) -> f32 {
        let (source, input) = self.source(slot);
        let count = |target| self.alike.get(&(input, label, target)).copied().unwrap_or(0);
        let loops = if target == source { count(None) } else { 0 };
        (count(Some(target)) + loops) as f32 + UNSEEN / self.nodes.len() as f32
    }

    pub fn states(&self) -> impl Iterator<Item = State> + use<> {
        (0..self.nodes.len() as u32).map(State)
    }

    #[inline]
    pub fn slot(&self, state: State, input: Input) -> Slot {
        Slot(state.index() * self.inputs + input.index())
    }

    pub fn source(&self, slot: Slot) -> (State, Input) {
        (State((slot.0 / self.inputs) as u32), Input((slot.0 % self.inputs) as u32))
    }

    #[inline]
    pub fn transition(&self, state: State, input: Input) -> Option<Transition> {
        self.transitions[self.slot(state, input).0]
    }

    /// Whether the transition is the last step of its target's access word.
    pub fn is_access(&self, transition: Transition) -> bool {
        self.nodes[transition.target.index()] == transition.node
    }

    pub fn place(&self, state: State, evidence: Evidence) -> Place {
        Place { state: (evidence == Evidence::Predicted).then_some(state), node: self.nodes[state.index()] }
    }

    /// The output on `input` and the place after it, if anything is known of them.
    #[inline(always)]
    pub fn predict(&self, tree: &Tree, place: Place, input: Input) -> Option<(Label, Place)> {
        let believed = place.state.and_then(|state| self.transition(state, input));
        match tree.child(place.node, input) {
            Some(node) => {
                let label = tree.label(node);
                Some((
                    label,
                    Place { state: believed.filter(|own| own.label == label).map(|own| own.target), node },
                ))
            }
            None => believed.map(|own| (own.label, Place { state: Some(own.target), node: own.node })),
        }
    }

    /// Whether something seen after `node` rules out that it is `state`. On observed evidence this is
    /// Vaandrager's apartness.
    pub fn excludes(
        &self,
        tree: &Tree,
        node: Node,
        state: State,
        evidence: Evidence,
        queue: &mut Vec<(Node, Place)>,
    ) -> bool {
        let start = self.place(state, evidence);
        if tree.state_label(node) != tree.state_label(start.node) {
            return true;
        }
        if tree.is_leaf(node) {
            return false;
        }
        queue.clear();
        queue.push((node, start));
        let mut at = 0;
        // Breadth first, since most states differ early.
        while let Some(&(node, place)) = queue.get(at) {
            at += 1;
            for (input, child) in tree.children(node) {
                match self.predict(tree, place, input) {
                    Some((label, _)) if label != tree.label(child) => return true,
                    Some((_, next)) if !tree.is_leaf(child) => queue.push((child, next)),
                    _ => {}
                }
            }
        }
        false
    }

    /// The hypothesis, once every transition has been taken.
    pub fn hypothesis(&self, tree: &Tree) -> Model<Input, Label> {
        const WHOLE: &str = "every transition has been taken, and leads to a state";
        let (alphabet, taken) = (tree.inputs().collect(), self.transitions.iter().flatten());
        match self.nodes.iter().map(|&node| tree.state_label(node)).collect() {
            Some(outputs) => {
                Moore::new(alphabet, taken.map(|own| own.target).collect(), outputs).expect(WHOLE).into()
            }
            None => {
                Mealy::new(alphabet, taken.map(|own| (own.target, own.label)).collect()).expect(WHOLE).into()
            }
        }
    }
}
