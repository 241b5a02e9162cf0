//! Learning from a finite sample, where a query may have no answer.

use super::folding::Folding;
use super::merge::Merging;
use crate::system::{Label, Numbered};
use crate::{Error, Input, Moore, OracleError, State, Value};

/// A node of the prefix tree.
#[derive(Clone, Debug)]
struct Node<O> {
    output: Option<O>,
    children: Vec<(Input, usize)>,
}

/// Words with known outputs: the part of the Hankel matrix that the data fill.
///
/// Words with the dead state's output need not be listed.
#[derive(Clone, Debug)]
pub struct Sample<O> {
    nodes: Vec<Node<O>>,
    dead: O,
    longest: usize,
}

impl<O: Value> Sample<O> {
    /// An empty sample of a target whose dead state gives `dead`.
    pub fn new(dead: O) -> Self {
        Sample { nodes: vec![Node { output: None, children: Vec::new() }], dead, longest: 0 }
    }

    fn child(&self, node: usize, input: Input) -> Option<usize> {
        self.nodes[node].children.iter().find(|child| child.0 == input).map(|child| child.1)
    }

    /// Records the output on a word, given as places in the alphabet.
    pub fn insert(&mut self, word: impl IntoIterator<Item = Input>, output: O) {
        let mut node = 0;
        for (input, length) in word.into_iter().zip(1..) {
            self.longest = self.longest.max(length);
            node = self.child(node, input).unwrap_or_else(|| {
                let fresh = self.nodes.len();
                self.nodes[node].children.push((input, fresh));
                self.nodes.push(Node { output: None, children: Vec::new() });
                fresh
            });
        }
        self.nodes[node].output = Some(output);
    }

    /// A small machine that agrees with the sample, and with each yes of `is_dead`. With enough data it
    /// is the minimal one. The last state is the dead one.
    ///
    /// It is the smallest that [`Merging`] finds, unless that of [`infer_from_rows`](Self::infer_from_rows)
    /// agrees and is no larger.
    pub fn infer<I: Value>(
        &self,
        alphabet: Vec<I>,
        max_states: usize,
        mut is_dead: impl FnMut(&[Input]) -> Result<bool, OracleError>,
    ) -> Result<Moore<I, O>, Error> {
        if let Some((input, _)) = self
            .nodes
            .iter()
            .flat_map(|node| &node.children)
            .find(|(input, _)| input.index() >= alphabet.len())
        {
            return Err(Error::ForeignSymbol { word: format!("with {input:?} in the sample") });
        }
        let mut known = self.clone();
        let by_rows = self.infer_from_rows(alphabet.clone(), max_states, |word| {
            let dead = is_dead(word)?;
            if dead {
                known.insert(word.iter().copied(), self.dead.clone());
            }
            Ok(dead)
        });
        match by_rows {
            // Without its dead state, and one fewer for a merged machine to be better.
            Ok(machine) if known.agrees_with(&machine) => {
                Ok(known.merged(alphabet, machine.state_count() - 2).unwrap_or(machine))
            }
            Ok(_) | Err(Error::StateLimit { .. }) => known.merged(alphabet, max_states),
            Err(other) => Err(other),
        }
    }

    fn agrees_with<I: Value>(&self, machine: &Moore<I, O>) -> bool {
        let mut stack = vec![(0, machine.start())];
        while let Some((node, state)) = stack.pop() {
            let Node { output, children } = &self.nodes[node];
            if output.as_ref().is_some_and(|output| output != machine.output(state)) {
                return false;
            }
            stack.extend(children.iter().map(|&(input, child)| (child, machine.step(state, input))));
        }
        true
    }

    fn merged<I: Value>(&self, alphabet: Vec<I>, max_states: usize) -> Result<Moore<I, O>, Error> {
        let (mut folding, mut outputs) = (Folding::new(), Numbered::new());
        let mut stack = vec![(0, Folding::ROOT)];
        while let Some((node, copy)) = stack.pop() {
            let Node { output, children } = &self.nodes[node];
            *folding.label_mut(copy) = output.as_ref().map(|output| Label(outputs.number(output)));
            for &(input, child) in children {
                let edge = folding.grow(copy, input);
                stack.push((child, folding.edge(edge).target));
            }
        }
        let too_many = Error::StateLimit { limit: max_states, growth: Vec::new() };
        let rows = Merging::smallest(&folding, max_states).ok_or(too_many)?;
        let (symbols, dead) = (alphabet.len(), State(rows.len() as u32));
        let mut machine = Moore::blank(alphabet);
        machine.transitions = vec![dead; symbols * (rows.len() + 1)];
        for (state, row) in rows.into_iter().enumerate() {
            machine
                .outputs
                .push(row.label.map_or(&self.dead, |label| &outputs.values[label.0 as usize]).clone());
            for (input, _, target) in row.moves {
                machine.transitions[state * symbols + input.index()] = target;
            }
        }
        machine.outputs.push(self.dead.clone());
        Ok(machine)
    }

    /// A machine with one state for each row that the sample tells from all earlier rows.
    ///
    /// Prefixes are taken shortest first, and each joins the first state whose row agrees with its
    /// own wherever both are known (Trakhtenbrot and Barzdin). `is_dead` says whether a word that
    /// is not listed is known to give the dead output; nothing else is assumed of it. It is asked
    /// of no word longer than those listed.
    ///
    /// With enough data this is the minimal machine. With too little it may even disagree with the
    /// sample, so the caller must test it. The last state is the dead one.
    pub fn infer_from_rows<I: Value>(
        &self,
        alphabet: Vec<I>,
        max_states: usize,
        mut is_dead: impl FnMut(&[Input]) -> Result<bool, OracleError>,
    ) -> Result<Moore<I, O>, Error> {
        let mut machine: Moore<I, O> = Moore::blank(alphabet);
        let mut states: Vec<(usize, Vec<Input>)> = vec![(0, Vec::new())];
        let mut outputs = vec![self.nodes[0].output.clone()];
        let mut targets: Vec<Option<usize>> = Vec::new();
        let mut at = 0;
        while at < states.len() {
            for input in machine.inputs() {
                let Some(node) = self.child(states[at].0, input) else {
                    targets.push(None);
                    continue;
                };
                let prefix = [&states[at].1[..], &[input]].concat();
                let mut target = 0;
                while target < states.len()
                    && self.differ((node, &prefix), (states[target].0, &states[target].1), &mut is_dead)?
                {
                    target += 1;
                }
                if target == states.len() {
                    states.push((node, prefix));
                    outputs.push(None);
                }
                if states.len() > max_states {
                    return Err(Error::StateLimit { limit: max_states, growth: Vec::new() });
                }
                outputs[target] = outputs[target].take().or_else(|| self.nodes[node].output.clone());
                targets.push(Some(target));
            }
            at += 1;
        }
        targets.resize(targets.len() + machine.alphabet().len(), None);
        outputs.push(None);
        machine.transitions =
            targets.into_iter().map(|target| State(target.unwrap_or(states.len()) as u32)).collect();
        machine.outputs =
            outputs.into_iter().map(|output| output.unwrap_or_else(|| self.dead.clone())).collect();
        Ok(machine)
    }

    /// Whether some suffix is known to tell the two prefixes apart.
    fn differ(
        &self,
        a: (usize, &[Input]),
        b: (usize, &[Input]),
        is_dead: &mut impl FnMut(&[Input]) -> Result<bool, OracleError>,
    ) -> Result<bool, Error> {
        let (mut stack, mut suffix) = (vec![([Some(a.0), Some(b.0)], 0, None)], Vec::new());
        while let Some((nodes, shared, last)) = stack.pop() {
            suffix.truncate(shared);
            suffix.extend(last);
            match nodes.map(|node| self.nodes[node?].output.as_ref()) {
                [Some(first), Some(second)] if first != second => return Ok(true),
                [listed @ Some(output), None] | [listed @ None, Some(output)]
                    if *output != self.dead
                        && is_dead(&[if listed.is_some() { b.1 } else { a.1 }, &suffix].concat())? =>
                {
                    return Ok(true);
                }
                _ => {}
            }
            if a.1.len().max(b.1.len()) + suffix.len() < self.longest {
                let [first, second] =
                    nodes.map(|node| node.map_or(&[][..], |node| &self.nodes[node].children));
                let only_second = second.iter().filter(|child| first.iter().all(|other| other.0 != child.0));
                let inputs = only_second.chain(first).map(|child| child.0);
                stack
                    .extend(inputs.map(|input| {
                        (nodes.map(|node| self.child(node?, input)), suffix.len(), Some(input))
                    }));
            }
        }
        Ok(false)
    }
}
