//! The product of any number of automata over shared tracks: built, projected, or only searched.

mod common;
mod numbering;
mod part;

use crate::rows::Rows;
use crate::{Alphabet, Automaton, Budget, Digit, Edge, Limit, Nfa, Output, State, Symbol, Track};
use hashbrown::HashMap;
use numbering::Numbering;
use part::{Field, Part, Partial};

/// One automaton of a [`Join`].
#[derive(Clone, Debug)]
pub struct Operand<'a> {
    /// The automaton.
    pub automaton: &'a Automaton,
    /// The track of the join that each of its tracks reads. A track may occur twice.
    pub tracks: Vec<Track>,
    /// Whether the join has no output wherever this operand has none.
    pub required: bool,
}

/// How the operands' outputs make the output of a [`Join`].
pub trait Condition {
    /// The output, given each operand's. It is asked only if every required operand has one.
    fn output(&self, outputs: &[Output]) -> Output;

    /// Whether there can be no output any more once the marked operands are dead.
    fn hopeless(&self, _dead: &[bool]) -> bool {
        false
    }
}

impl<F: Fn(&[Output]) -> Output> Condition for F {
    fn output(&self, outputs: &[Output]) -> Output {
        self(outputs)
    }
}

/// A product whose states are made only when they are reached.
///
/// The moves out of a tuple of states are found as a database joins tables: the operand with the
/// fewest moves goes first, and each later one is looked up by the digits fixed so far. So the cost
/// follows the moves that exist, not the size of the joint alphabet.
pub struct Join<'a> {
    fields: Vec<Field>,
    parts: Vec<Part<'a>>,
    condition: &'a dyn Condition,
    /// The parts that are not required, as bits of [`Partial::dead`].
    optional: Vec<usize>,
    state_bits: u32,
}

/// The tuples of states found so far, numbered in breadth-first order.
struct Frontier {
    found: Numbering,
    hopeless: HashMap<u64, bool>,
    moves: Vec<Partial>,
    spare: Vec<Partial>,
    outputs: Vec<Output>,
}

impl<'a> Join<'a> {
    /// Whether one join can hold these tracks and automata of these sizes. Four automata always fit.
    pub fn fits(
        radices: impl IntoIterator<Item = u32>,
        state_counts: impl IntoIterator<Item = usize>,
    ) -> bool {
        let digit_bits: u32 = radices.into_iter().map(|radix| part::width(radix as usize - 1)).sum();
        let widths: Vec<u32> = state_counts.into_iter().map(part::width).collect();
        digit_bits < u64::BITS && widths.len() <= 64 && widths.iter().sum::<u32>() <= u128::BITS
    }

    /// The join over tracks with these radices. Every track must be read by a required operand.
    pub fn new(
        radices: &[u32],
        operands: &[Operand<'a>],
        condition: &'a dyn Condition,
    ) -> Result<Self, Limit> {
        Self::try_new(radices, operands, condition, &Budget::default())
    }

    /// [`new`](Self::new), with the index of each operand charged to `budget`.
    pub fn try_new(
        radices: &[u32],
        operands: &[Operand<'a>],
        condition: &'a dyn Condition,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        if !Self::fits(radices.iter().copied(), operands.iter().map(|o| o.automaton.state_count())) {
            return Err(Limit::Tracks);
        }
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
        Ok(Join { fields, parts, condition, optional, state_bits: shift })
    }

    fn frontier(&self, budget: &Budget) -> Result<Frontier, Limit> {
        Ok(Frontier {
            found: Numbering::new(self.state_bits, budget)?,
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
        self.condition.output(&frontier.outputs)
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
        budget.spend(work / 2 + moves.len())?;
        State::numbered(found.tuples.len() + moves.len())?;
        for next in moves.iter() {
            if next.dead != 0 && *hopeless.entry(next.dead).or_insert_with(|| self.is_hopeless(next.dead)) {
                continue;
            }
            visit(next.digits, found.number(next.states, budget)?)?;
        }
        Ok(())
    }

    fn is_hopeless(&self, dead_bits: u64) -> bool {
        let mut dead = vec![false; self.parts.len()];
        for (bit, &operand) in self.optional.iter().enumerate() {
            dead[operand] = dead_bits >> bit & 1 == 1;
        }
        self.condition.hopeless(&dead)
    }

    fn build(&self, kept: &[Field], budget: &Budget) -> Result<(Alphabet, Rows, Vec<Output>), Limit> {
        let alphabet = Alphabet::new(kept.iter().map(|field| field.radix).collect())?;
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
        Ok((alphabet, rows, outputs))
    }

    /// The minimal automaton of the product.
    pub fn product(&self, budget: &Budget) -> Result<Automaton, Limit> {
        let (alphabet, rows, outputs) = self.build(&self.fields, budget)?;
        Automaton { alphabet, rows, outputs }.minimized(budget)
    }

    /// The words on the `kept` tracks that some digits on the other tracks extend to an output.
    pub fn project(&self, kept: &[Track], budget: &Budget) -> Result<Nfa, Limit> {
        let kept: Vec<Field> = kept.iter().map(|track| self.fields[track.0]).collect();
        let (alphabet, rows, outputs) = self.build(&kept, budget)?;
        Ok(Nfa {
            alphabet,
            rows,
            starts: vec![State::START],
            accepting: outputs.iter().map(Option::is_some).collect(),
        })
    }

    /// Up to `wanted` words with an output, shortest first, each as its digits track by track.
    /// None is found only if there is none. After the first, the search goes on for a while only.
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
