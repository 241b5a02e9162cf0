//! A block multiplied out from the other end of the numbers.
//!
//! Read from its leading digits, x + k·y must keep every carry that may yet come, so the automaton of several such
//! terms is itself a subset construction, and projecting it makes subsets of subsets. The product of the mirror images
//! has each choice of carries as a state of its own. Turned round again, it accepts the same words, and its
//! projection often has very few subsets.

use super::{Compiler, Factor, Relation};
use crate::Error;
use crate::formula::Formula;
use crate::linear::Var;
use crate::sort::Sort;
use pellucid_automata::Track;

/// The work that is allowed for one mirror image, besides so much for each move.
const WORK: usize = 20_000;
const WORK_PER_MOVE: usize = 50;

impl Compiler<'_> {
    /// `∃quantified` of the conjuncts; `None` if one of them is much larger from the other end.
    pub(super) fn project_from_other_end(
        &mut self,
        conjuncts: &[&Formula],
        quantified: &[Var],
    ) -> Result<Option<Relation>, Error> {
        let mut mirrored = Vec::new();
        for conjunct in conjuncts {
            let Relation { automaton, vars } = self.relation(conjunct)?;
            let work = WORK + WORK_PER_MOVE * automaton.edge_count();
            let image = self.budget.attempt(work, |budget| automaton.reversed(budget))?;
            let Some(image) = image.filter(|image| image.state_count() <= 2 * automaton.state_count() + 4)
            else {
                return Ok(None);
            };
            mirrored.push(Factor::from(Relation { automaton: image.into(), vars }));
        }
        // Each track is read by a factor that must accept, so the product never consults a base and its digit order.
        let product = Factor::from(self.conjoin(mirrored)?);
        let all = product.vars();
        let order = Sort::common_order(all.iter().map(|var| &self.sorts[var.0]));
        let (kept, vars): (Vec<Track>, Vec<Var>) =
            (0..).map(Track).zip(all.iter().copied()).filter(|(_, var)| !quantified.contains(var)).unzip();
        let layout = self.layout(&product, &all)?;
        let nfa = layout.join(&self.budget)?.project(&kept, &self.budget)?.reversed(&self.budget)?;
        Ok(Some(Relation { automaton: self.determinized(nfa, order)?, vars }))
    }
}
