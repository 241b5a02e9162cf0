//! The best discounted infinite path from each node, exactly, by policy iteration.

use crate::field::{Element, Field};
use pellucid_automata::{Budget, Limit};
use std::collections::HashMap;

/// Taking an arc earns its reward plus the value of its target, which is discounted if it says so.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub to: usize,
    pub reward: usize,
    pub discounted: bool,
}

/// Every node has an arc, and every cycle a discounted one.
pub(super) struct Game<'a> {
    field: &'a Field,
    pub arcs: Vec<Vec<Arc>>,
    discount: Element,
    /// The chosen arc of each node.
    policy: Vec<usize>,
}

impl<'a> Game<'a> {
    /// The discount lies strictly between 0 and 1.
    pub fn new(field: &'a Field, arcs: Vec<Vec<Arc>>, discount: Element) -> Self {
        Game { field, policy: vec![0; arcs.len()], arcs, discount }
    }

    pub fn earned(&self, arc: Arc, rewards: &[Element], onward: &Element) -> Element {
        if arc.discounted {
            self.field.times(onward, &self.discount).plus(&rewards[arc.reward])
        } else {
            onward.plus(&rewards[arc.reward])
        }
    }

    /// What each node earns under the present policy, whose path ends in a cycle.
    pub fn evaluate(&self, rewards: &[Element], budget: &Budget) -> Result<Vec<Element>, Limit> {
        let chosen = |node: usize| self.arcs[node][self.policy[node]];
        let mut values: Vec<Option<Element>> = vec![None; self.arcs.len()];
        let mut visited = vec![false; self.arcs.len()];
        let mut series: HashMap<usize, Element> = HashMap::new();
        for mut node in 0..self.arcs.len() {
            let mut path = Vec::new();
            while !std::mem::replace(&mut visited[node], true) {
                path.push(node);
                node = chosen(node).to;
            }
            budget.spend(100 * path.len())?;
            let mut value = values[node].clone().unwrap_or_else(|| {
                let cycle = &path[path.iter().position(|&other| other == node).unwrap_or(0)..];
                let once = cycle
                    .iter()
                    .rev()
                    .fold(self.field.integer(0), |onward, &node| self.earned(chosen(node), rewards, &onward));
                let sum = series
                    .entry(cycle.iter().filter(|&&node| chosen(node).discounted).count())
                    .or_insert_with_key(|&discounts| {
                        let rest = self.field.integer(1).minus(&self.field.power(&self.discount, discounts));
                        self.field.inverse(&rest).expect(
                            "a cycle is discounted, and the polynomial of a Pisot number is irreducible",
                        )
                    });
                self.field.times(&once, sum).reduced()
            });
            for node in path.into_iter().rev() {
                value = self.earned(chosen(node), rewards, &value);
                values[node] = Some(value.clone());
            }
        }
        Ok(values.into_iter().flatten().collect())
    }

    /// The most that each node can earn. The policy is left optimal.
    pub fn solve(&mut self, rewards: &[Element], budget: &Budget) -> Result<Vec<Element>, Limit> {
        loop {
            let mut values = self.evaluate(rewards, budget)?;
            let mut improved = false;
            // Later nodes lie deeper, so going backwards carries an improvement up in one sweep. The
            // values only rise, and stay below those of the new policy.
            for node in (0..self.arcs.len()).rev() {
                budget.spend(100 * self.arcs[node].len())?;
                for (choice, &arc) in self.arcs[node].iter().enumerate() {
                    let value = self.earned(arc, rewards, &values[arc.to]);
                    if self.field.compare(&value, &values[node]).is_gt() {
                        (self.policy[node], values[node], improved) = (choice, value, true);
                    }
                }
            }
            if !improved {
                return Ok(values);
            }
        }
    }
}
