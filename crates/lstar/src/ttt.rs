//! TTT (Isberner, Howar and Steffen): a spanning tree of access words, a discrimination tree, and a
//! trie of suffixes.
//!
//! The access words are prefix-closed, and each suffix in the discrimination tree is a symbol
//! followed by an older one. So no part of a long counterexample outlives its analysis: it only
//! keeps the states that share a leaf apart until such a final suffix is found for them.

use crate::machine::decode;
use crate::refiner::Refiner;
use crate::teacher::{Teacher, breakpoint};
use crate::{Error, Event, Input, Moore, State, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
struct NodeId(usize);

const ROOT: NodeId = NodeId(0);

/// The way into the start state, or a state and a symbol.
type Transition = Option<(State, Input)>;

struct Node<O> {
    parent: NodeId,
    depth: usize,
    shape: Shape<O>,
}

enum Shape<O> {
    /// Between refinements a leaf has exactly one state.
    Leaf {
        states: Vec<State>,
        incoming: Vec<Transition>,
    },
    Inner {
        suffix: Vec<Input>,
        children: Vec<(O, NodeId)>,
    },
}

/// How far a transition has been sifted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Not at all: it is taken to be dead.
    Presumed,
    At(NodeId),
    /// It is the last step of its target's access word, or a loop of the dead state.
    Tree,
}

pub(crate) struct Ttt<I, O> {
    hypothesis: Moore<I, O>,
    /// `None` for the dead state, which is state 0 if the oracle foresees one.
    access: Vec<Option<Vec<Input>>>,
    leaves: Vec<NodeId>,
    nodes: Vec<Node<O>>,
    /// One for the way in, then one for each entry of the transition table.
    places: Vec<Place>,
    open: Vec<Transition>,
    has_dead: bool,
    lazy: bool,
}

impl<I: Value, O: Value> Ttt<I, O> {
    pub fn new(
        hypothesis: Moore<I, O>,
        lazy: bool,
        teacher: &mut impl Teacher<I, Output = O>,
    ) -> Result<Self, Error> {
        let root =
            Node { parent: ROOT, depth: 0, shape: Shape::Inner { suffix: Vec::new(), children: Vec::new() } };
        let dead = teacher.dead_output();
        let mut ttt = Ttt {
            hypothesis,
            access: Vec::new(),
            leaves: Vec::new(),
            nodes: vec![root],
            places: vec![Place::At(ROOT)],
            open: vec![None],
            has_dead: dead.is_some(),
            lazy,
        };
        if let Some(output) = dead {
            let leaf = ttt.child(ROOT, output.clone());
            ttt.push_state(None, output, leaf);
        }
        ttt.close(teacher)?;
        Ok(ttt)
    }

    fn slot(&self, transition: Transition) -> usize {
        transition
            .map_or(0, |(state, input)| 1 + state.index() * self.hypothesis.alphabet().len() + input.index())
    }

    fn target(&self, transition: Transition) -> State {
        transition.map_or(self.hypothesis.start, |(state, input)| self.hypothesis.step(state, input))
    }

    fn point(&mut self, transition: Transition, place: Place, target: State) {
        let slot = self.slot(transition);
        self.places[slot] = place;
        *slot.checked_sub(1).map_or(&mut self.hypothesis.start, |at| &mut self.hypothesis.transitions[at]) =
            target;
    }

    fn word(&self, transition: Transition) -> Vec<Input> {
        transition.map_or(Vec::new(), |(state, input)| {
            [self.access[state.index()].as_deref().unwrap_or(&[]), &[input]].concat()
        })
    }

    /// What `ask` says of the access word of `state`. The dead state has none, and always gives its output.
    fn answer_of(&self, state: State, ask: impl FnOnce(&[Input]) -> Result<O, Error>) -> Result<O, Error> {
        self.access[state.index()].as_deref().map_or_else(|| Ok(self.hypothesis.output(state).clone()), ask)
    }

    fn last(
        &self,
        state: State,
        suffix: &[Input],
        teacher: &mut impl Teacher<I, Output = O>,
    ) -> Result<O, Error> {
        self.answer_of(state, |access| teacher.last(access, suffix))
    }

    /// The child of an inner node for `output`; a new empty leaf if there is none.
    fn child(&mut self, parent: NodeId, output: O) -> NodeId {
        let (fresh, depth) = (NodeId(self.nodes.len()), self.nodes[parent.0].depth + 1);
        if let Shape::Inner { children, .. } = &mut self.nodes[parent.0].shape {
            if let Some(&(_, known)) = children.iter().find(|(label, _)| *label == output) {
                return known;
            }
            children.push((output, fresh));
        }
        self.nodes.push(Node {
            parent,
            depth,
            shape: Shape::Leaf { states: Vec::new(), incoming: Vec::new() },
        });
        fresh
    }

    fn states_at(&self, node: NodeId) -> &[State] {
        match &self.nodes[node.0].shape {
            Shape::Leaf { states, .. } => states,
            Shape::Inner { .. } => &[],
        }
    }

    fn settle_in(&mut self, leaf: NodeId, state: State) {
        self.leaves[state.index()] = leaf;
        if let Shape::Leaf { states, .. } = &mut self.nodes[leaf.0].shape {
            states.push(state);
        }
    }

    fn push_state(&mut self, access: Option<Vec<Input>>, output: O, leaf: NodeId) -> State {
        let state = State(self.access.len() as u32);
        let symbols = self.hypothesis.alphabet().len();
        self.places.resize(
            self.places.len() + symbols,
            if access.is_some() { Place::Presumed } else { Place::Tree },
        );
        self.hypothesis.transitions.resize(self.places.len() - 1, State(0));
        self.hypothesis.outputs.push(output);
        self.access.push(access);
        self.leaves.push(leaf);
        self.settle_in(leaf, state);
        state
    }

    /// Makes the word of `transition`, which sifts to `leaf`, the access word of a new state.
    fn promote(
        &mut self,
        transition: Transition,
        leaf: NodeId,
        teacher: &mut impl Teacher<I, Output = O>,
    ) -> Result<State, Error> {
        teacher.admit(self.access.len() + 1)?;
        let word = self.word(transition);
        teacher.report(|symbols| Event::Unclosed { prefix: decode(symbols, &word) });
        let state = self.push_state(Some(word.clone()), teacher.cell(&word, &[])?, leaf);
        self.point(transition, Place::Tree, state);
        for input in self.hypothesis.inputs() {
            if !self.has_dead || !(self.lazy || teacher.looks_dead(&word, input)) {
                self.point(Some((state, input)), Place::At(ROOT), state);
                self.open.push(Some((state, input)));
            }
        }
        Ok(state)
    }

    /// Sifts a transition down to a leaf. An empty leaf makes it a new state.
    fn sift(
        &mut self,
        transition: Transition,
        teacher: &mut impl Teacher<I, Output = O>,
    ) -> Result<NodeId, Error> {
        let mut node = match self.places[self.slot(transition)] {
            Place::Tree => return Ok(self.leaves[self.target(transition).index()]),
            Place::At(leaf) if !self.states_at(leaf).is_empty() => return Ok(leaf),
            Place::At(node) => node,
            Place::Presumed => ROOT,
        };
        let word = self.word(transition);
        while let Shape::Inner { suffix, .. } = &self.nodes[node.0].shape {
            node = self.child(node, teacher.cell(&word, suffix)?);
        }
        if let Shape::Leaf { states, incoming } = &mut self.nodes[node.0].shape
            && let Some(&target) = states.first()
        {
            incoming.push(transition);
            self.point(transition, Place::At(node), target);
        } else {
            self.promote(transition, node, teacher)?;
        }
        Ok(node)
    }

    fn close(&mut self, teacher: &mut impl Teacher<I, Output = O>) -> Result<(), Error> {
        // First in, first out, so that new states get short access words.
        while !self.open.is_empty() {
            for transition in std::mem::take(&mut self.open) {
                self.sift(transition, teacher)?;
            }
        }
        Ok(())
    }

    /// The suffix at the lowest common ancestor of two different leaves.
    fn discriminator(&self, mut a: NodeId, mut b: NodeId) -> &[Input] {
        while a != b {
            let deeper = if self.nodes[a.0].depth > self.nodes[b.0].depth { &mut a } else { &mut b };
            *deeper = self.nodes[deeper.0].parent;
        }
        match &self.nodes[a.0].shape {
            Shape::Inner { suffix, .. } => suffix,
            Shape::Leaf { .. } => &[],
        }
    }

    fn split(
        &mut self,
        leaf: NodeId,
        suffix: Vec<Input>,
        teacher: &mut impl Teacher<I, Output = O>,
    ) -> Result<(), Error> {
        teacher.report(|symbols| Event::Suffix { suffix: decode(symbols, &suffix) });
        let inner = Shape::Inner { suffix: suffix.clone(), children: Vec::new() };
        if let Shape::Leaf { states, incoming } = std::mem::replace(&mut self.nodes[leaf.0].shape, inner) {
            self.open.extend(incoming);
            for state in states {
                let child = self.child(leaf, self.answer_of(state, |access| teacher.cell(access, &suffix))?);
                self.settle_in(child, state);
            }
        }
        Ok(())
    }

    /// Splits leaves until each has one state. Every two states in one leaf are among `pairs`, with
    /// the place in `word` at which a suffix starts that tells them apart.
    fn finalize(
        &mut self,
        mut pairs: Vec<(State, State, usize)>,
        word: &[Input],
        teacher: &mut impl Teacher<I, Output = O>,
    ) -> Result<(), Error> {
        while let Some(&(a, b, at)) = pairs.last() {
            let leaf = self.leaves[a.index()];
            if leaf != self.leaves[b.index()] {
                pairs.pop();
                continue;
            }
            let Some((&input, rest)) = word[at..].split_first() else {
                return Err(teacher.contradiction(word));
            };
            if rest.is_empty() && teacher.is_mealy() {
                self.split(leaf, vec![input], teacher)?;
                continue;
            }
            let steps = [Some((a, input)), Some((b, input))];
            let next = [self.sift(steps[0], teacher)?, self.sift(steps[1], teacher)?];
            if next[0] != next[1] {
                self.split(leaf, [&[input], self.discriminator(next[0], next[1])].concat(), teacher)?;
                if self.leaves[a.index()] == self.leaves[b.index()] {
                    return Err(teacher.contradiction(word));
                }
                continue;
            }
            // The successors share a leaf too, and `rest` tells them apart. Each is like a state of
            // that leaf on `rest`, or else is a new state.
            let residents = self.states_at(next[0]).to_vec();
            let outputs = residents
                .iter()
                .map(|&state| self.last(state, rest, teacher))
                .collect::<Result<Vec<O>, _>>()?;
            let mut like = Vec::new();
            for (state, step) in [a, b].into_iter().zip(steps) {
                let output = self.last(state, &word[at..], teacher)?;
                match outputs.iter().position(|other| *other == output) {
                    Some(resident) => like.push(residents[resident]),
                    None if self.places[self.slot(step)] == Place::Tree => {
                        return Err(teacher.contradiction(word));
                    }
                    None => {
                        let new = self.promote(step, next[0], teacher)?;
                        pairs.extend(residents.iter().map(|&resident| (new, resident, at + 1)));
                        break;
                    }
                }
            }
            if let [first, second] = like[..] {
                pairs.push((first, second, at + 1));
            }
        }
        Ok(())
    }
}

impl<I: Value, T: Teacher<I>> Refiner<I, T> for Ttt<I, T::Output> {
    fn hypothesis(&self) -> &Moore<I, T::Output> {
        &self.hypothesis
    }

    fn access_word(&self, state: State) -> Vec<Input> {
        self.access[state.index()].clone().unwrap_or_default()
    }

    fn refine(&mut self, word: &[Input], expected: &T::Output, teacher: &mut T) -> Result<(), Error> {
        // Transition k of the run leaves `word[k..]` to be read.
        let mut run: Vec<Transition> = vec![None];
        for &input in word {
            run.push(Some((self.target(run[run.len() - 1]), input)));
        }
        // The last output of a Mealy machine is settled before its last transition.
        run.truncate(run.len() - usize::from(teacher.is_mealy()));
        let mut agrees = |taken: usize| {
            Ok(self.last(self.target(run[taken - 1]), &word[taken - 1..], teacher)? == *expected)
        };
        // A presumption is the likeliest culprit, so it is tried before the search.
        let at =
            match run.iter().position(|&transition| self.places[self.slot(transition)] == Place::Presumed) {
                Some(presumed) if agrees(presumed)? => presumed,
                Some(presumed) => breakpoint(0, presumed, agrees)?,
                None => breakpoint(0, run.len(), agrees)?,
            };
        let (transition, old) = (run[at], self.target(run[at]));
        if self.places[self.slot(transition)] == Place::Tree {
            return Err(teacher.contradiction(word));
        }
        let leaf = self.sift(transition, teacher)?;
        if self.target(transition) == old {
            let new = self.promote(transition, leaf, teacher)?;
            self.finalize(vec![(new, old, at)], word, teacher)?;
        }
        self.close(teacher)
    }
}
