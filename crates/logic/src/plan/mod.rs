//! The planner: for each block of quantifiers, the routes by which it can be compiled.
//!
//! How fast a block is depends on its form, and nothing cheap tells which form is best. So the planner
//! only rewrites, and `compile::turns` lets the forms race. Each rewrite has a file of its own, which
//! says why it keeps the meaning. All of them need every variable to be a natural number, in one digit order.
//! Each also says how it stands with the integers of a negative base. None applies there: `Compiler::may_rewrite`
//! keeps such a block from the planner.
//!
//! | Route | Rewrites that lead to it |
//! |---|---|
//! | projection | none, or `cases` before any route |
//! | a learned range | `inline`, `equations`, `letters`, `holes`, `split`, and then `range::shape` |
//! | projection with parameters | `equations`, `shift`, `parameters` |

mod cases;
mod equations;
mod holes;
mod inline;
mod letters;
mod parameters;
mod print;
mod scope;
mod shift;
mod split;
#[cfg(test)]
mod testing;

pub(crate) use cases::distribute;
pub(crate) use inline::Helpers;
pub(crate) use parameters::Parametric;
pub(crate) use print::Printer;
pub(crate) use scope::Scope;

use crate::formula::{Formula, Kind};
use crate::linear::Var;
use crate::range::{Range, recognize};
use inline::Inlining;

/// One way to compile a block.
pub(crate) enum Method {
    Projection,
    /// The block is the disjunction of these.
    Learning(Vec<Alternative>),
    /// One variable is projected in a formula of its own, which the rest of the block calls.
    Parameters(Parametric),
}

/// `∃rest (others ∨ ranges)`.
pub(crate) struct Alternative {
    pub rest: Vec<Var>,
    pub ranges: Vec<Range>,
    pub others: Vec<Formula>,
}

pub(crate) struct Route {
    pub method: Method,
    /// The block as this route sees it, and the rewrites that made it so.
    pub formula: Formula,
    pub rewrites: Vec<&'static str>,
}

impl Route {
    pub fn name(&self) -> &'static str {
        match self.method {
            Method::Projection => "projection",
            Method::Learning(_) => "learned range",
            Method::Parameters(_) => "projection with parameters",
        }
    }

    /// Whether it learns letters along two lines, which is the learner's best case.
    pub fn is_favoured(&self) -> bool {
        let Method::Learning(alternatives) = &self.method else { return false };
        alternatives.iter().flat_map(|alternative| &alternative.ranges).all(Range::compares_letters)
    }

    pub fn projection(block: &Formula) -> Route {
        Route { method: Method::Projection, formula: block.clone(), rewrites: Vec::new() }
    }
}

/// A formula on its way through the rewrites.
struct Rewriting {
    formula: Formula,
    rewrites: Vec<&'static str>,
}

impl Rewriting {
    fn of(formula: &Formula) -> Self {
        Rewriting { formula: formula.clone(), rewrites: Vec::new() }
    }

    fn apply(mut self, name: &'static str, rule: impl FnOnce(&Formula) -> Option<Formula>) -> Self {
        if let Some(rewritten) = rule(&self.formula) {
            self.formula = rewritten;
            self.rewrites.push(name);
        }
        self
    }

    /// Applies `rule` to each quantifier, inner ones first.
    fn everywhere(self, name: &'static str, mut rule: impl FnMut(&Formula) -> Option<Formula>) -> Self {
        fn visit(
            formula: &Formula,
            rule: &mut impl FnMut(&Formula) -> Option<Formula>,
            fired: &mut bool,
        ) -> Formula {
            let formula = formula
                .with_children(formula.children().iter().map(|child| visit(child, rule, fired)).collect());
            let rewritten = matches!(formula.kind, Kind::Exists(..)).then(|| rule(&formula)).flatten();
            *fired |= rewritten.is_some();
            rewritten.unwrap_or(formula)
        }
        self.apply(name, |formula| {
            let mut fired = false;
            let rewritten = visit(formula, &mut rule, &mut fired);
            fired.then_some(rewritten)
        })
    }

    /// Removes the quantifiers that only give a name to a term or to a letter.
    fn without_names(self, scope: &mut Scope) -> Self {
        self.everywhere("equations", equations::solve)
            .everywhere("letters", |block| letters::expand(block, scope))
    }

    /// Cuts the block where an equation singles out a place, and settles the case of that place.
    fn without_holes(self, scope: &mut Scope) -> Self {
        self.apply("holes", |block| {
            let cases = holes::cut(block, scope)?;
            Some(Rewriting::of(&cases).everywhere("equations", equations::solve).formula)
        })
    }
}

/// The routes for `block` besides projection, the likeliest first.
pub(crate) fn routes(block: &Formula, scope: &mut Scope, helpers: &Helpers, may_learn: bool) -> Vec<Route> {
    // A block that only names terms or letters is cheap. Left as it is, it can be part of a range around it.
    let inlined = Rewriting::of(block).apply("inline", |block| helpers.inline(block, Inlining::All));
    if inlined.without_names(scope).formula.is_quantifier_free() {
        return Vec::new();
    }
    match may_learn.then(|| learning(block, scope, helpers)).flatten() {
        Some(route) if route.is_favoured() => vec![route],
        learning => learning.into_iter().chain(with_parameters(block, scope)).collect(),
    }
}

/// Inlining may expose a range, or hide one behind more lines, so it is tried to several depths.
fn learning(block: &Formula, scope: &mut Scope, helpers: &Helpers) -> Option<Route> {
    let mut best: Option<(usize, Route)> = None;
    for inlining in [Some(Inlining::All), Some(Inlining::Arithmetic), None] {
        let inlined = Rewriting::of(block).apply("inline", |block| helpers.inline(block, inlining?));
        if inlining.is_some() && inlined.rewrites.is_empty() {
            continue;
        }
        let Rewriting { formula, rewrites } = inlined
            .without_names(scope)
            .without_holes(scope)
            .apply("split", |block| split::by_lines(block, scope));
        let alternatives: Vec<Alternative> =
            disjuncts(&formula).iter().map(|part| alternative(part, scope)).collect();
        let most_lines = alternatives.iter().flat_map(|own| &own.ranges).map(|range| range.steps.len()).max();
        if let Some(lines) =
            most_lines.filter(|&lines| best.as_ref().is_none_or(|(fewest, _)| lines < *fewest))
        {
            best = Some((lines, Route { method: Method::Learning(alternatives), formula, rewrites }));
        }
    }
    best.map(|(_, route)| route)
}

fn disjuncts(formula: &Formula) -> &[Formula] {
    if let Kind::Or(parts) = &formula.kind { parts } else { std::slice::from_ref(formula) }
}

fn alternative(formula: &Formula, scope: &Scope) -> Alternative {
    let (vars, body) = formula.block();
    let over = |&t: &Var| {
        let (ranges, others) = recognize(t, scope.sort(t), &body)?;
        Some(Alternative { rest: vars.iter().copied().filter(|&var| var != t).collect(), ranges, others })
    };
    let as_it_is = || Alternative { rest: Vec::new(), ranges: Vec::new(), others: vec![formula.clone()] };
    vars.iter().rev().find_map(over).unwrap_or_else(as_it_is)
}

fn with_parameters(block: &Formula, scope: &mut Scope) -> Option<Route> {
    let solved = Rewriting::of(block).apply("equations", equations::solve);
    solved.formula.block().0.into_iter().rev().find_map(|var| {
        let start = Rewriting { formula: solved.formula.clone(), rewrites: solved.rewrites.clone() };
        let Rewriting { formula, mut rewrites } =
            start.apply("shift", |block| shift::onto_argument(block, var));
        let parametric = parameters::name_free_terms(&formula, var, scope)?;
        rewrites.push("parameters");
        Some(Route { formula: parametric.inner.clone(), method: Method::Parameters(parametric), rewrites })
    })
}
