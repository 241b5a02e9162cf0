//! Carrying out the plan: each block that has a choice of routes is replaced by what the fastest makes of it.

use super::Compiler;
use super::known::facts_within;
use crate::Error;
use crate::formula::{Argument, Formula, Kind};
use crate::linear::Var;
use crate::plan::{self, Method, Parametric, Route, Scope};

/// About what the planner spends on each part of a block.
const WORK_PER_SUBFORMULA: usize = 200;

/// What will be done with a subformula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    /// Its automaton is built, or with `negated` that of its negation.
    Built { negated: bool },
    /// It stands somewhere inside a block, which may never need its automaton.
    InBlock,
    /// It is a conjunct of a block, so its own leading quantifiers join that block.
    Conjunct,
}

impl Compiler<'_> {
    /// An equivalent formula, in which the blocks that had a choice of routes are calls of automata.
    pub fn planned(&mut self, formula: &Formula, usage: Use) -> Result<Formula, Error> {
        if self.engine.plain || formula.children().is_empty() || self.prefers_base_two(formula) {
            return Ok(formula.clone());
        }
        let inner = match (&formula.kind, usage) {
            (Kind::Exists(..), _) | (Kind::And(_), Use::Conjunct) => Use::Conjunct,
            (Kind::Not(_), Use::Built { .. }) => Use::Built { negated: true },
            (_, Use::Built { .. }) => Use::Built { negated: false },
            _ => Use::InBlock,
        };
        let children = self.assuming(facts_within(formula), |compiler| {
            formula.children().iter().map(|child| compiler.planned(child, inner)).collect::<Result<_, _>>()
        })?;
        let formula = formula.with_children(children);
        if usage == Use::Conjunct || !matches!(formula.kind, Kind::Exists(..)) {
            return Ok(formula);
        }
        let Some(cases) = self.may_rewrite(&formula).then(|| plan::distribute(&formula)).flatten() else {
            return self.planned_block(formula, usage);
        };
        let route = Route { rewrites: vec!["cases"], ..Route::projection(&cases) };
        self.engine.plan.push(self.described(&route));
        self.planned_block(cases, usage)
    }

    fn planned_block(&mut self, block: Formula, usage: Use) -> Result<Formula, Error> {
        let (Kind::Exists(vars, body), span) = (&block.kind, block.span) else {
            return Ok(block);
        };
        if !self.may_rewrite(&block) || block.free().is_empty() {
            return Ok(block);
        }
        self.budget.spend(WORK_PER_SUBFORMULA * block.descendants().count())?;
        if let Kind::Or(parts) = &body.kind {
            let mut each = |part: &Formula| {
                let own = Scope(&mut self.sorts).copy(&Formula::exists(vars.clone(), part.clone(), span));
                self.planned_block(own, usage)
            };
            return Ok(Formula::or(parts.iter().map(&mut each).collect::<Result<Vec<_>, _>>()?, span));
        }
        let may_learn = self.engine.guesser.is_some();
        let rivals = plan::routes(&block, &mut Scope(&mut self.sorts), &self.engine.helpers, may_learn);
        if rivals.is_empty() {
            return Ok(block);
        }
        // Such a block is a plain function of its arguments. As a call on them it can be part of a range.
        if let (Use::InBlock, [Route { method: Method::Parameters(parametric), .. }]) = (usage, &rivals[..])
            && parametric.names_arguments_only
        {
            return self.with_parameters(parametric, span);
        }
        let projection = Route::projection(&block);
        for route in [&projection].into_iter().chain(&rivals) {
            self.engine.plan.push(self.described(route));
        }
        // A range that is gone may leave another in the same block.
        match self.fastest(&projection, &rivals, usage)? {
            Some(rest) if rest.block().0.len() < block.block().0.len() => self.planned_block(rest, usage),
            rest => Ok(rest.unwrap_or(block)),
        }
    }

    fn described(&self, route: &Route) -> crate::PlannedRoute {
        let printer = &self.engine.printer;
        let mut formula = printer.formula(&route.formula);
        if let Method::Parameters(Parametric { values, .. }) = &route.method {
            let values = values
                .iter()
                .map(|(var, value)| format!("{} = {}", printer.variable(*var), printer.argument(value)));
            formula += &format!(", where {}", values.collect::<Vec<_>>().join(", "));
        }
        crate::PlannedRoute {
            span: route.formula.span,
            route: route.name(),
            rewrites: route.rewrites.clone(),
            formula,
        }
    }

    /// What `route` makes of its block; `None` if it gives up.
    pub(super) fn follow(&mut self, route: &Route, usage: Use) -> Result<Option<Formula>, Error> {
        let span = route.formula.span;
        match &route.method {
            Method::Projection => self.as_call(&route.formula).map(Some),
            Method::Learning(alternatives) => match (self.learned(alternatives, span)?, usage) {
                // Putting the arguments in can cost more than projection, so it is part of this route.
                (Some(calls), Use::Built { negated: true }) => Ok(Some(self.as_call(&calls.not())?.not())),
                (Some(calls), Use::Built { negated: false }) => self.as_call(&calls).map(Some),
                (calls, _) => Ok(calls),
            },
            Method::Parameters(parametric) => {
                let call = self.with_parameters(parametric, span)?;
                // The block round it may project its own variables before the values are put in.
                if usage == Use::InBlock { Ok(Some(call)) } else { self.as_call(&call).map(Some) }
            }
        }
    }

    fn with_parameters(
        &mut self,
        Parametric { inner, values, rest, others, .. }: &Parametric,
        span: crate::Span,
    ) -> Result<Formula, Error> {
        let call = self.call_with(inner, values, span)?;
        Ok(Formula::exists(rest.clone(), Formula::and(others.iter().cloned().chain([call]), span), span))
    }

    pub(super) fn as_call(&mut self, formula: &Formula) -> Result<Formula, Error> {
        self.call_with(formula, &[], formula.span)
    }

    /// A call of the automaton of `formula`. A variable that has none of the `values` stands for itself.
    fn call_with(
        &mut self,
        formula: &Formula,
        values: &[(Var, Argument)],
        span: crate::Span,
    ) -> Result<Formula, Error> {
        let relation = self.relation(formula)?;
        let argument = |var: &Var| match values.iter().find(|(parameter, _)| parameter == var) {
            Some((_, value)) => value.clone(),
            None => Argument::new((*var).into(), self.sorts[var.0].clone()),
        };
        Ok(Formula::call(relation.automaton, relation.vars.iter().map(argument).collect(), span))
    }
}
