//! The relation G on numbers: whether ψ holds all along given lines.

use crate::blocks::Blocks;
use crate::lines::Lines;
use crate::meter::{Meter, Stop};
use crate::positions::Positions;
use pellucid_automata::{Automaton, Budget, Limit, Operand, Order};
use pellucid_logic::RangeProblem;

pub(crate) struct Membership<'a> {
    problem: &'a RangeProblem<'a>,
    positions: &'a Positions,
    /// The automaton of each read, msd first.
    reads: Vec<Automaton>,
    lines: Option<Lines<'a>>,
    /// Made when `lines` first leaves a query open.
    blocks: Option<Blocks<'a>>,
}

fn operands<'a>(problem: &RangeProblem<'_>, reads: &'a [Automaton]) -> Vec<Operand<'a>> {
    let tracks = problem.reads.iter().map(|(_, tracks)| tracks.clone());
    reads
        .iter()
        .zip(tracks)
        .map(|(automaton, tracks)| Operand { automaton, tracks, required: false })
        .collect()
}

impl<'a> Membership<'a> {
    pub fn new(
        problem: &'a RangeProblem<'a>,
        positions: &'a Positions,
        budget: &'a Budget,
    ) -> Result<Self, Limit> {
        let msd = |(automaton, _): &(&Automaton, _)| match problem.base.order() {
            Order::Msd => automaton.try_clone(budget),
            Order::Lsd => automaton.reversed(budget),
        };
        let reads = problem.reads.iter().map(msd).collect::<Result<Vec<_>, _>>()?;
        let lines = Lines::new(problem, &operands(problem, &reads), positions, budget)?;
        Ok(Membership { problem, positions, reads, lines, blocks: None })
    }

    /// G(`starts`, `count`).
    #[inline]
    pub fn holds(&mut self, starts: &[u64], count: u64, meter: &mut Meter<'_>) -> Result<bool, Stop> {
        let Some(last) = count.checked_sub(1) else { return Ok(true) };
        let falls_off = |(&start, &step): (&u64, &i32)| {
            step < 0 && start < last.saturating_mul(step.unsigned_abs().into())
        };
        if starts.iter().zip(self.problem.steps).any(falls_off) {
            return Ok(false);
        }
        if let Some(lines) = &mut self.lines
            && let Some(answer) = lines.holds(starts, count, meter)?
        {
            return Ok(answer);
        }
        let blocks = match &mut self.blocks {
            Some(blocks) => blocks,
            absent => {
                let reads = operands(self.problem, &self.reads);
                absent.insert(Blocks::new(self.problem, &reads, self.positions, meter.budget)?)
            }
        };
        blocks.holds(starts, count, meter)
    }
}
