//! The ways to project a block.
//!
//! One variable at a time is the best as a rule. But the relations on the way can be far larger than the result,
//! and they are built for all values of the free variables, though a bound may leave only a few. So a second way
//! multiplies out all the conjuncts, with what is known beside the block, and projects all the variables at once.
//! The third is in `mirror`.

use super::block::Block;
use super::contest::{Contestant, Job, did_not_fit};
use super::known::{Context, Narrowing};
use super::{Compiler, Factor, Relation};
use crate::Error;
use crate::formula::Formula;
use crate::linear::Var;
use pellucid_core::Share;
use std::cmp::Reverse;

/// The work for one variable at a time before the other ways join in, and the same if one of them is likely to win.
const FIRST_TURN: usize = 600_000;
const SHORT_FIRST_TURN: usize = 100_000;
/// The weight in the race of one variable at a time, and those of a way that is less or more likely to win.
const USUAL: u32 = 2;
const UNLIKELY: u32 = 1;
const LIKELY: u32 = 6;
/// The other end is tried for a block with this many conjuncts that read automata at its variables.
const READS_FOR_OTHER_END: usize = 3;

impl Compiler<'_> {
    /// A relation that agrees with `formula`, a block, wherever what is known holds.
    pub(super) fn block(&mut self, formula: &Formula) -> Result<Relation, Error> {
        let mut block = self.open(formula, &[], &[])?;
        let mut quantified = Vec::new();
        let conjuncts = formula.conjuncts(&mut quantified);
        let rivals = self.other_ways(formula, &block, &conjuncts, &quantified);
        if rivals.is_empty() {
            return self.solve(block);
        }
        if !self.engine.avoids_projection {
            let has_favourite = rivals.iter().any(|rival| rival.share.weight == LIKELY);
            let work = if has_favourite { SHORT_FIRST_TURN } else { FIRST_TURN };
            match self.attempt(work, |compiler| compiler.eliminate_all(&mut block)) {
                Ok(Some(())) => return self.solve(block),
                Err(error) if !did_not_fit(&error) => return Err(error),
                _ => {}
            }
        }
        let job = |compiler: &mut Self| {
            (!compiler.engine.avoids_projection).then(|| compiler.solve(block.clone())).transpose()
        };
        let one_by_one = Contestant { name: "one variable at a time", share: Share::of(USUAL), job };
        self.contest(formula, one_by_one, rivals)?.map_or_else(|| self.solve(block), Ok)
    }

    fn other_ways<'f>(
        &self,
        formula: &Formula,
        block: &Block,
        conjuncts: &'f [&Formula],
        quantified: &'f [Var],
    ) -> Vec<Contestant<Job<'f, Relation>>> {
        if quantified.is_empty() {
            return Vec::new();
        }
        let (mut ways, span) = (Vec::new(), formula.span);
        let Context { facts, narrowing } = self.context(formula, conjuncts);
        if quantified.len() > 1 || narrowing > Narrowing::Little {
            let job: Job<'_, Relation> = Box::new(move |compiler| {
                let body = Formula::and(conjuncts.iter().copied().cloned().chain(facts), span);
                let product = compiler.relation(&body)?;
                compiler.join(&[product.into()], quantified).map(Some)
            });
            let weight =
                if narrowing == Narrowing::Much || shares_one_product(block) { LIKELY } else { UNLIKELY };
            ways.push(Contestant { name: "all variables at once", share: Share::of(weight), job });
        }
        let reads = |conjunct: &&&Formula| {
            conjunct.arguments().any(|own| quantified.iter().any(|var| own.linear.terms.contains_key(var)))
        };
        if conjuncts.iter().filter(reads).count() >= READS_FOR_OTHER_END {
            let job: Job<'_, Relation> =
                Box::new(|compiler| compiler.project_from_other_end(conjuncts, quantified));
            ways.push(Contestant { name: "from the other end", share: Share::of(USUAL), job });
        }
        ways
    }
}

/// Whether whichever variable goes first takes the two largest factors with it, so that going in steps saves little.
fn shares_one_product(block: &Block) -> bool {
    let mut factors: Vec<&Factor> = block.factors.iter().collect();
    factors.sort_by_key(|factor| Reverse(factor.size()));
    let has_all = |factor: &&Factor| block.bound.iter().all(|&var| factor.has(var));
    block.bound.len() > 1 && factors.first_chunk::<2>().is_some_and(|largest| largest.iter().all(has_all))
}
