//! Choosing the form of one block for Walnut.
//!
//! A range is learned wherever the learner ends, since Walnut checks the induction with a few products. Another form is
//! taken if it saves work for the plain engine, which stands in for Walnut. Where no form is within its reach, Walnut
//! is told to try reversed subsets.

use super::exact::{Writer, automata};
use super::if_it_fits;
use super::lemmas::Lemmas;
use crate::compile::Compiler;
use crate::formula::{Formula, Kind};
use crate::linear::Var;
use crate::plan::{self, Alternative, Method, Parametric, Route, Scope};
use crate::sort::Shared;
use crate::{Engine, Error, Span};

/// A block that the plain engine ends with this much work stays as it is written, unless it is a range.
const CHEAP: usize = 1 << 20;
/// The plain engine's work on one form, beyond which all forms are too much for Walnut alike.
pub(super) const HOPELESS: usize = 1 << 24;
/// A rewrite is one more thing to trust, so it must divide the work by this.
const GAIN: usize = 2;

pub(super) struct Chooser<'a> {
    pub compiler: Compiler<'a>,
    pub writer: Writer,
    pub lemmas: &'a mut Lemmas,
    /// Those that lead to the forms chosen.
    pub rewrites: Vec<&'static str>,
}

/// A form of a block.
pub(super) struct Candidate {
    pub formula: Formula,
    /// That of the plain engine on it and on its lemma, or [`HOPELESS`] if that is less.
    pub work: usize,
}

impl Chooser<'_> {
    /// A better form of `formula`, if it is a block, the negation of one, or an equation. The blocks inside it
    /// have had their turn.
    pub fn outermost(&mut self, formula: &Formula, is_in_block: bool) -> Result<Option<Formula>, Error> {
        match &formula.kind {
            Kind::Not(inner) => Ok(self.block(inner, is_in_block)?.map(Formula::not)),
            Kind::Zero(linear) => self.sum(formula, linear),
            _ => self.block(formula, is_in_block),
        }
    }

    /// `formula` with each block in its best form, inner ones first.
    fn throughout(&mut self, formula: &Formula, is_in_block: bool) -> Result<Formula, Error> {
        let is_around = is_in_block || matches!(formula.kind, Kind::Exists(..));
        let children = formula.children().iter().map(|child| self.throughout(child, is_around));
        let formula = formula.with_children(children.collect::<Result<_, _>>()?);
        Ok(self.block(&formula, is_in_block)?.unwrap_or(formula))
    }

    pub fn note(&mut self, rewrites: &[&'static str]) {
        for rewrite in rewrites {
            if !self.rewrites.contains(rewrite) {
                self.rewrites.push(rewrite);
            }
        }
    }

    fn routes(&mut self, block: &Formula, may_learn: bool) -> Vec<Route> {
        let Compiler { sorts, engine, .. } = &mut self.compiler;
        plan::routes(block, &mut Scope(sorts), &engine.helpers, may_learn)
    }

    fn block(&mut self, block: &Formula, is_in_block: bool) -> Result<Option<Formula>, Error> {
        let Kind::Exists(vars, body) = &block.kind else { return Ok(None) };
        if block.free().is_empty() {
            return Ok(None);
        }
        if let Kind::Or(cases) = &body.kind {
            return self.by_cases(vars, cases, is_in_block, block.span);
        }
        for route in self.routes(block, true) {
            let Method::Learning(alternatives) = &route.method else { continue };
            let Some(rest) = self.learned(alternatives, block)? else { continue };
            self.note(&route.rewrites);
            self.note(&["range"]);
            // A range that is gone may leave another in the same block.
            let has_fewer = rest.block().0.len() < block.block().0.len();
            let better = if has_fewer { self.block(&rest, is_in_block)? } else { None };
            return Ok(Some(better.unwrap_or(rest)));
        }
        self.cheapest(block, is_in_block)
    }

    /// ∃ distributes over ∨.
    fn by_cases(
        &mut self,
        vars: &[Var],
        cases: &[Formula],
        is_in_block: bool,
        span: Span,
    ) -> Result<Option<Formula>, Error> {
        let (mut parts, mut has_changed) = (Vec::new(), false);
        for case in cases {
            let own = Scope(&mut self.compiler.sorts).copy(&Formula::exists(vars.into(), case.clone(), span));
            let better = self.block(&own, is_in_block)?;
            has_changed |= better.is_some();
            parts.push(better.unwrap_or(own));
        }
        if has_changed {
            self.note(&["cases"]);
        }
        Ok(has_changed.then(|| Formula::or(parts, span)))
    }

    /// The disjunction of `alternatives` with each range as calls of a lemma; `None` if one has no lemma.
    fn learned(&mut self, alternatives: &[Alternative], block: &Formula) -> Result<Option<Formula>, Error> {
        let (mut disjuncts, span) = (Vec::new(), block.span);
        for Alternative { rest, ranges, others } in alternatives {
            let mut parts = others.clone();
            for range in ranges {
                let Some(automaton) = self.range(range, block)? else { return Ok(None) };
                let calls = range.as_calls(&automaton, &self.compiler.sorts[range.t.0], span);
                parts.push(only_if_not_empty(&calls, &automaton));
            }
            disjuncts.push(Formula::exists(rest.clone(), Formula::or(parts, span), span));
        }
        let formula = Formula::or(disjuncts, span);
        Ok(self.writer.body(&formula, &[], &self.compiler.sorts).map(|_| formula))
    }

    /// The form of `block` that is least work, unless it is as good as it is.
    fn cheapest(&mut self, block: &Formula, is_in_block: bool) -> Result<Option<Formula>, Error> {
        let mut routes = self.routes(block, false);
        // As a call on its arguments, such a block can be part of a range around it.
        let may_serve_a_range = is_in_block
            && matches!(&routes[..], [Route { method: Method::Parameters(own), .. }] if own.names_arguments_only);
        let as_written = if may_serve_a_range { HOPELESS } else { self.work(block, HOPELESS)? };
        if as_written < CHEAP {
            return Ok(None);
        }
        let nested = nested(block).filter(|_| !may_serve_a_range);
        routes.extend(nested.map(|nested| Route { rewrites: vec!["scopes"], ..Route::projection(&nested) }));

        let (mut best, before) = (None, self.rewrites.clone());
        let mut to_beat = if as_written == HOPELESS { HOPELESS + 1 } else { as_written / GAIN };
        for route in &routes {
            self.rewrites = before.clone();
            self.note(&route.rewrites);
            let Some(Candidate { formula, work }) = self.candidate(route, is_in_block)? else { continue };
            if work < to_beat && self.writer.body(&formula, &[], &self.compiler.sorts).is_some() {
                (best, to_beat) = (Some((formula, self.rewrites.clone())), work);
            }
        }
        let (formula, rewrites) = best.unzip();
        self.rewrites = rewrites.unwrap_or(before);
        if formula.is_some() || as_written < HOPELESS || !self.needs_reversal(block)? {
            return Ok(formula);
        }
        self.note(&["part"]);
        Ok(self.part(block, &[])?.map(|part| part.formula))
    }

    fn candidate(&mut self, route: &Route, is_in_block: bool) -> Result<Option<Candidate>, Error> {
        let (formula, lemma_work) = match &route.method {
            Method::Parameters(Parametric { inner, values, rest, others, .. }) => {
                let Some(Candidate { formula: call, work }) = self.part(inner, values)? else {
                    return Ok(None);
                };
                let body = Formula::and(others.iter().cloned().chain([call]), inner.span);
                (Formula::exists(rest.clone(), body, inner.span), work)
            }
            // The formula of any other route is an equivalent block, whose inner blocks may be new.
            _ => {
                let is_around = is_in_block || matches!(route.formula.kind, Kind::Exists(..));
                let inner = route.formula.children().iter().map(|child| self.throughout(child, is_around));
                (route.formula.with_children(inner.collect::<Result<_, _>>()?), 0)
            }
        };
        let work = lemma_work + self.work(&formula, HOPELESS - lemma_work)?;
        Ok(Some(Candidate { formula, work }))
    }

    /// Whether it is the projection that is too much in the hopeless `block`, and not its scope.
    pub fn needs_reversal(&self, block: &Formula) -> Result<bool, Error> {
        let Kind::Exists(_, scope) = &block.kind else { return Ok(false) };
        Ok(self.work(scope, HOPELESS)? < HOPELESS)
    }

    /// The work of the plain engine on `formula`, or `most` if that is not enough.
    pub fn work(&self, formula: &Formula, most: usize) -> Result<usize, Error> {
        let Compiler { library, budget, sorts, .. } = &self.compiler;
        let (mut engine, allowance) = (Engine::plain(), budget.allowing(most));
        let built = Compiler::new(&mut engine, *library, &allowance, sorts.clone()).relation(formula);
        let left = if_it_fits(built, budget)?.and(allowance.work_left());
        Ok(most - left.unwrap_or(0))
    }
}

/// `block` with one variable to a quantifier, each over just the conjuncts that mention it, if it has several to one.
/// Walnut projects those of one quantifier all at once. The variable that leaves the fewest tracks goes first.
fn nested(block: &Formula) -> Option<Formula> {
    matches!(&block.kind, Kind::Exists(vars, _) if vars.len() > 1).then_some(())?;
    let ((mut vars, body), span) = (block.block(), block.span);
    let mut parts = body.and_parts().to_vec();
    loop {
        let about = |var: Var| Formula::and(parts.iter().filter(|part| part.mentions(var)).cloned(), span);
        let Some(var) = vars.iter().rev().copied().min_by_key(|&var| about(var).free().len()) else {
            return Some(Formula::and(parts, span));
        };
        let projected = Formula::exists(vec![var], about(var), span);
        parts.retain(|part| !part.mentions(var));
        parts.push(projected);
        vars.retain(|&other| other != var);
    }
}

/// `calls`, with each denial of G saying first that its range is not empty, unless its arguments are plainly natural.
/// G holds of every empty range, so this changes nothing. It shows that no argument is negative.
fn only_if_not_empty(calls: &Formula, range: &Shared) -> Formula {
    if !matches!(calls.kind, Kind::Not(_)) || automata(calls) != [range.clone()] {
        return calls
            .with_children(calls.children().iter().map(|child| only_if_not_empty(child, range)).collect());
    }
    let is_doubtful = calls.arguments().any(|argument| !argument.linear.is_natural());
    let count = calls.arguments().last().filter(|_| is_doubtful);
    let guard = count
        .map(|count| Formula::non_positive(count.linear.negated().plus(count.divisor.clone()), calls.span));
    Formula::and(guard.into_iter().chain([calls.clone()]), calls.span)
}
