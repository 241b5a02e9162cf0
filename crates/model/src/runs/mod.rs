//! Patterns over the steps of a run, and the search for a run that matches one.

mod names;
mod parser;

use crate::Error;
use pellucid_core::Budget;
use pellucid_lstar::{Input, Machine, State, TextModel};
use std::collections::HashSet;

/// The transitions that have one of the inputs and one of the outputs.
struct Label {
    inputs: HashSet<String>,
    outputs: HashSet<String>,
}

/// A condition on one transition: that it has one of the labels, or if negated, none.
struct Step {
    labels: Vec<Label>,
    is_negated: bool,
}

/// A state of Thompson's automaton for the pattern.
#[derive(Default)]
struct Node {
    /// The nodes that are reached without a step.
    skips: Vec<usize>,
    step: Option<(Step, usize)>,
}

/// The nodes at which a part of the pattern begins and ends.
#[derive(Clone, Copy)]
struct Part {
    entry: usize,
    exit: usize,
}

/// A regular expression over the steps `INPUT/OUTPUT` of one model.
///
/// ```
/// use pellucid_model::{RunPattern, pattern_dfa};
///
/// let budget = Default::default();
/// let model = pattern_dfa("(a|b)*abb", None, &budget)?;
/// let run = RunPattern::parse("b ... */true", &model)?.shortest_run(&budget)?;
/// assert_eq!(run.unwrap(), ["a", "b", "b"]);
/// # Ok::<(), pellucid_model::Error>(())
/// ```
pub struct RunPattern<'a> {
    model: &'a TextModel,
    nodes: Vec<Node>,
    whole: Part,
    warnings: Vec<String>,
}

impl RunPattern<'_> {
    /// What is probably not meant, such as an output that the model never gives.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The inputs of a shortest run that ends in a match, by breadth-first search of the product.
    pub fn shortest_run(&self, budget: &Budget) -> Result<Option<Vec<String>>, Error> {
        let model = self.model.model();
        let mut search = Search { nodes: &self.nodes, seen: HashSet::new(), visits: Vec::new() };
        search.enter(model.start(), self.whole.entry, None);
        let mut at = 0;
        while let Some(&Visit { state, node, .. }) = search.visits.get(at) {
            if node == self.whole.exit {
                let inputs = search.inputs_to(at).into_iter();
                return Ok(Some(inputs.map(|input| model.alphabet()[input.index()].clone()).collect()));
            }
            budget.spend(model.alphabet().len())?;
            if let Some((step, next)) = &self.nodes[node].step {
                for (input, symbol) in (0..).map(Input).zip(model.alphabet()) {
                    let output = model.move_output(state, input);
                    let fits = step
                        .labels
                        .iter()
                        .any(|own| own.inputs.contains(symbol) && own.outputs.contains(output));
                    if fits != step.is_negated {
                        search.enter(model.step(state, input), *next, Some((at, input)));
                    }
                }
            }
            at += 1;
        }
        Ok(None)
    }
}

struct Visit {
    state: State,
    node: usize,
    /// The earlier visit, and the input that leads here from it.
    origin: Option<(usize, Input)>,
}

struct Search<'a> {
    nodes: &'a [Node],
    seen: HashSet<(State, usize)>,
    visits: Vec<Visit>,
}

impl Search<'_> {
    /// Skips cost no input, so all that they reach is queued at once. That keeps the queue in order of length.
    fn enter(&mut self, state: State, node: usize, origin: Option<(usize, Input)>) {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            if self.seen.insert((state, node)) {
                self.visits.push(Visit { state, node, origin });
                pending.extend(&self.nodes[node].skips);
            }
        }
    }

    fn inputs_to(&self, visit: usize) -> Vec<Input> {
        let origins =
            std::iter::successors(self.visits[visit].origin, |&(earlier, _)| self.visits[earlier].origin);
        let mut inputs = Vec::from_iter(origins.map(|(_, input)| input));
        inputs.reverse();
        inputs
    }
}
