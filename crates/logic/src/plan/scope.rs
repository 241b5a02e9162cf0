//! The variables of a predicate, and making new ones.

use crate::formula::{Formula, Kind};
use crate::linear::Var;
use crate::sort::Sort;

/// The sort of each variable.
pub(crate) struct Scope<'a>(pub &'a mut Vec<Sort>);

impl Scope<'_> {
    pub fn sort(&self, var: Var) -> &Sort {
        &self.0[var.0]
    }

    pub fn fresh(&mut self, sort: Sort) -> Var {
        self.0.push(sort);
        Var(self.0.len() - 1)
    }

    /// A copy of `formula` whose quantifiers bind new variables. A rewrite that repeats a formula must use
    /// this, since two quantifiers over one variable could later be merged into one block.
    pub fn copy(&mut self, formula: &Formula) -> Formula {
        let children: Vec<Formula> = formula.children().iter().map(|child| self.copy(child)).collect();
        let Kind::Exists(vars, _) = &formula.kind else {
            return formula.with_children(children);
        };
        let fresh: Vec<Var> = vars.iter().map(|&var| self.fresh(self.sort(var).clone())).collect();
        let rename = |body: Formula, (&old, &new): (&Var, &Var)| body.substituted(old, &new.into());
        Formula::exists(
            fresh.clone(),
            vars.iter().zip(&fresh).fold(children[0].clone(), rename),
            formula.span,
        )
    }
}
