//! The product by indexes, whose cost follows the moves that exist and not the size of the joint alphabet.

use super::numbering::Numbering;
use super::part::{self, Field, Part, Partial};
use super::{Join, Operand};
use crate::rows::Rows;
use crate::{Budget, Digit, Edge, Limit, Output, State, Symbol, Track};
use hashbrown::HashMap;

/// A join with its operands indexed, in the order in which they are looked up.
pub(super) struct Sparse<'a> {
    join: &'a Join<'a>,
    fields: Vec<Field>,
    parts: Vec<Part<'a>>,
    /// The parts that are not required, as bits of [`Partial::dead`].
    optional: Vec<usize>,
    state_bits: u32,
}

/// The tuples of states found so far, numbered in breadth-first order.
struct Frontier {
    found: Numbering<u128>,
    hopeless: HashMap<u64, bool>,
    moves: Vec<Partial>,
    spare: Vec<Partial>,
    outputs: Vec<Output>,
}

impl<'a> Sparse<'a> {
    pub fn new(join: &'a Join<'a>, budget: &Budget) -> Result<Self, Limit> {
        let Join { radices, operands, .. } = join;
        let fields = Field::lay_out(radices);
        let mut bound = vec![false; radices.len()];
        let mut waiting: Vec<usize> = (0..operands.len()).collect();
        let (mut parts, mut optional, mut shift) = (Vec::new(), Vec::new(), 0);
        while !waiting.is_empty() {
            let cost = |at: &usize| fan_out(&operands[waiting[*at]], radices, &bound);
            let cheapest = (0..waiting.len()).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(0);
            let index = waiting.remove(cheapest);
            let operand = &operands[index];
            debug_assert!(operand.required || operand.tracks.iter().all(|track| bound[track.0]));
            let dead_bit = if operand.required { 0 } else { 1 << optional.len() };
            optional.extend((!operand.required).then_some(index));
            parts.push(Part::new(operand, index, &fields, &bound, shift, dead_bit, budget)?);
            shift += part::width(operand.automaton.state_count());
            operand.tracks.iter().for_each(|track| bound[track.0] = true);
        }
        Ok(Sparse { join, fields, parts, optional, state_bits: shift })
    }

    fn frontier(&self, budget: &Budget) -> Result<Frontier, Limit> {
        Ok(Frontier {
            found: Numbering::new(u128::MAX.checked_shr(u128::BITS - self.state_bits).unwrap_or(0), budget)?,
            hopeless: HashMap::new(),
            moves: Vec::new(),
            spare: Vec::new(),
            outputs: vec![None; self.parts.len()],
        })
    }

    fn output(&self, frontier: &mut Frontier, state: usize) -> Output {
        for part in &self.parts {
            let output = part.output(frontier.found.tuples[state]);
            if output.is_none() && part.is_required() {
                return None;
            }
            frontier.outputs[part.operand] = output;
        }
        self.join.condition.output(&frontier.outputs)
    }

    /// Calls `visit` with the packed digits and the target of each move out of `state`.
    fn expand(
        &self,
        frontier: &mut Frontier,
        state: usize,
        budget: &Budget,
        mut visit: impl FnMut(u64, State) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        let Frontier { found, hopeless, moves, spare, .. } = frontier;
        let tuple = found.tuples[state];
        moves.clear();
        moves.push(Partial::default());
        let mut work = 1;
        for part in &self.parts {
            part.extend(tuple, moves, spare, budget)?;
            work += moves.len();
        }
        budget.spend(self.parts.len() + (work + moves.len()) / 2)?;
        found.prefetch(moves.iter().map(|next| next.states));
        for next in moves.iter() {
            if next.dead != 0
                && *hopeless
                    .entry(next.dead)
                    .or_insert_with(|| self.join.is_hopeless(&self.optional, next.dead))
            {
                continue;
            }
            visit(next.digits, found.number(next.states, budget)?)?;
        }
        Ok(())
    }

    /// The rows and outputs of the product, whose moves read the `kept` tracks.
    pub fn build(&self, kept: &[Track], budget: &Budget) -> Result<(Rows, Vec<Output>), Limit> {
        let kept: Vec<Field> = kept.iter().map(|track| self.fields[track.0]).collect();
        let mut frontier = self.frontier(budget)?;
        let (mut rows, mut outputs) = (Rows::new(), Vec::new());
        while rows.len() < frontier.found.tuples.len() {
            budget.make_room(&mut outputs, 1)?;
            rows.make_room(0, budget)?;
            outputs.push(self.output(&mut frontier, rows.len()));
            self.expand(&mut frontier, rows.len(), budget, |digits, target| {
                let symbol =
                    Symbol(kept.iter().fold(0, |symbol, field| symbol * field.radix + field.read(digits)));
                budget.make_room(&mut rows.edges, 1)?;
                rows.edges.push(Edge { symbol, target });
                Ok(())
            })?;
            rows.end_row();
        }
        Ok((rows, outputs))
    }

    /// See [`Join::search`].
    pub fn search(&self, wanted: usize, budget: &Budget) -> Result<Vec<Vec<Vec<Digit>>>, Limit> {
        let mut frontier = self.frontier(budget)?;
        let mut parents: Vec<(u32, u64)> = vec![(0, 0)];
        let mut found = Vec::new();
        let (mut state, mut last) = (0, usize::MAX);
        while state < frontier.found.tuples.len() && state < last && found.len() < wanted {
            if self.output(&mut frontier, state).is_some() {
                found.push(self.spell(&parents, state));
                last = last.min(2 * state + 4 * wanted);
            } else {
                self.expand(&mut frontier, state, budget, |digits, target| {
                    if target.index() == parents.len() {
                        budget.make_room(&mut parents, 1)?;
                        parents.push((state as u32, digits));
                    }
                    Ok(())
                })?;
            }
            state += 1;
        }
        Ok(found)
    }

    fn spell(&self, parents: &[(u32, u64)], mut state: usize) -> Vec<Vec<Digit>> {
        let mut path = Vec::new();
        while state > 0 {
            path.push(parents[state].1);
            state = parents[state].0 as usize;
        }
        self.fields
            .iter()
            .map(|field| path.iter().rev().map(|&digits| field.read(digits)).collect())
            .collect()
    }
}

/// The expected number of moves that `operand` adds to one choice of the `bound` digits.
fn fan_out(operand: &Operand<'_>, radices: &[u32], bound: &[bool]) -> f64 {
    if !operand.required {
        return f64::INFINITY;
    }
    let fixed = operand.tracks.iter().filter(|track| bound[track.0]).map(|track| f64::from(radices[track.0]));
    operand.automaton.edge_count() as f64 / operand.automaton.state_count() as f64 / fixed.product::<f64>()
}
