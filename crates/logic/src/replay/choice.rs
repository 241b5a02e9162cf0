//! Choosing the form of one block for Walnut.
//!
//! A range is learned wherever the learner ends, since Walnut checks the induction with a few products. Another rewrite
//! is taken if it saves work for the plain engine, which stands in for Walnut.

use super::exact::{Writer, automata};
use super::if_it_fits;
use super::lemmas::{Lemmas, RangeText};
use crate::compile::Compiler;
use crate::formula::{Argument, Formula, Kind};
use crate::linear::Var;
use crate::plan::{self, Alternative, Method, Parametric, Route, Scope};
use crate::range::Range;
use crate::sort::Shared;
use crate::{Engine, Error, Span};

/// The work for the automaton of one lemma. Walnut could not check what takes more.
const LEMMA: usize = 1 << 30;
/// A block that the plain engine ends with this much work stays as it is written.
const CHEAP: usize = 1 << 21;
/// The plain engine's work on one form, beyond which all forms are too much for Walnut alike.
const HOPELESS: usize = 1 << 26;
/// A rewrite is one more thing to trust, so it must divide the work by this.
const GAIN: usize = 2;

pub(super) struct Chooser<'a> {
    pub compiler: Compiler<'a>,
    pub writer: Writer,
    pub lemmas: &'a mut Lemmas,
    /// Those that lead to the forms chosen.
    pub rewrites: Vec<&'static str>,
}

/// A form of a block, and the work of the lemma that it calls.
struct Candidate {
    formula: Formula,
    lemma_work: usize,
}

impl Chooser<'_> {
    /// A better form of `formula`, if it is a block or the negation of one. Those inside it have had their turn.
    pub fn outermost(&mut self, formula: &Formula, is_in_block: bool) -> Result<Option<Formula>, Error> {
        match &formula.kind {
            Kind::Not(inner) => Ok(self.block(inner, is_in_block)?.map(Formula::not)),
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

    fn note(&mut self, rewrites: &[&'static str]) {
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
            let Some(rest) = self.learned(alternatives, block.span)? else { continue };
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
    fn learned(&mut self, alternatives: &[Alternative], span: Span) -> Result<Option<Formula>, Error> {
        let mut disjuncts = Vec::new();
        for Alternative { rest, ranges, others } in alternatives {
            let mut parts = others.clone();
            for range in ranges {
                let Some(automaton) = self.range(range, span)? else { return Ok(None) };
                let calls = range.as_calls(&automaton, &self.compiler.sorts[range.t.0], span);
                parts.push(only_if_not_empty(&calls, &automaton));
            }
            disjuncts.push(Formula::exists(rest.clone(), Formula::or(parts, span), span));
        }
        let formula = Formula::or(disjuncts, span);
        Ok(self.writer.body(&formula, &[], &self.compiler.sorts).map(|_| formula))
    }

    fn range(&mut self, range: &Range, span: Span) -> Result<Option<Shared>, Error> {
        let (starts, holds) = self.compiler.on_starts(range);
        let Some(text) = self.writer.with_tracks(&starts).body(&holds, &starts, &self.compiler.sorts) else {
            return Ok(None);
        };
        let base = self.compiler.base(range.t)?;
        let text = RangeText { base: base.name(), holds: &text, steps: &range.steps };
        let statement = (text.meaning(), automata(&holds));
        let known = self.lemmas.find(&statement);
        if known.is_some() || self.lemmas.failures.contains(&statement) {
            return Ok(known);
        }
        let learned = self.compiler.attempt(LEMMA, |compiler| compiler.proved_range(range, span));
        let Some(learned) = if_it_fits(learned, &self.compiler.budget)?.flatten().flatten() else {
            self.lemmas.failures.push(statement);
            return Ok(None);
        };
        let name = self.lemmas.next_name("range");
        let script = (text.induction(&name), true);
        let automaton =
            self.lemmas.add((&name, statement), script, (&learned, &base.0), &self.compiler.budget)?;
        self.writer.names.automata.insert(automaton.clone(), name);
        Ok(Some(automaton))
    }

    /// The rewritten form of `block` that is least work, unless it is as good as it is.
    fn cheapest(&mut self, block: &Formula, is_in_block: bool) -> Result<Option<Formula>, Error> {
        let routes = self.routes(block, false);
        // As a call on its arguments, such a block can be part of a range around it.
        let may_serve_a_range = is_in_block
            && matches!(&routes[..], [Route { method: Method::Parameters(own), .. }] if own.names_arguments_only);
        if routes.is_empty() || (!may_serve_a_range && self.work(block, CHEAP)? < CHEAP) {
            return Ok(None);
        }
        let (mut best, before) = (None, self.rewrites.clone());
        let mut least = HOPELESS + 1;
        for route in &routes {
            self.rewrites = before.clone();
            self.note(&route.rewrites);
            let Some(Candidate { formula, lemma_work }) = self.candidate(route, is_in_block)? else {
                continue;
            };
            let work = (lemma_work + self.work(&formula, least.min(HOPELESS))?).min(HOPELESS);
            if work < least && self.writer.body(&formula, &[], &self.compiler.sorts).is_some() {
                (best, least) = (Some((formula, self.rewrites.clone())), work);
            }
        }
        let to_beat = (GAIN * least).min(HOPELESS);
        let pays = best.is_some() && (may_serve_a_range || self.work(block, to_beat)? == to_beat);
        let (formula, rewrites) = best.filter(|_| pays).unzip();
        self.rewrites = rewrites.unwrap_or(before);
        Ok(formula)
    }

    fn candidate(&mut self, route: &Route, is_in_block: bool) -> Result<Option<Candidate>, Error> {
        match &route.method {
            Method::Parameters(parametric) => self.with_parameters(parametric, route.formula.span),
            // The formula of any other route is an equivalent block.
            _ => {
                Ok(Some(Candidate { formula: self.throughout(&route.formula, is_in_block)?, lemma_work: 0 }))
            }
        }
    }

    /// The block as a call of a lemma, which Walnut builds for itself.
    fn with_parameters(&mut self, parametric: &Parametric, span: Span) -> Result<Option<Candidate>, Error> {
        let Parametric { inner, values, rest, others, .. } = parametric;
        let tracks = Vec::from_iter(inner.free());
        let Some(text) = self.writer.with_tracks(&tracks).predicate(inner, &tracks, &self.compiler.sorts)
        else {
            return Ok(None);
        };
        let statement = (text, automata(inner));
        let (automaton, lemma_work) = match self.lemmas.find(&statement) {
            Some(known) => (known, 0),
            None => {
                let built = self.compiler.attempt(HOPELESS, |compiler| {
                    let relation = compiler.relation(inner)?;
                    Ok((compiler.arranged(relation, &tracks)?, compiler.base(tracks[0])?))
                });
                let Some((built, base)) = if_it_fits(built, &self.compiler.budget)?.flatten() else {
                    return Ok(None);
                };
                let name = self.lemmas.next_name("part");
                let script =
                    (format!("\n# A part of the next predicate.\ndef {name} \"{}\";\n", statement.0), false);
                let automaton =
                    self.lemmas.add((&name, statement), script, (&built, &base.0), &self.compiler.budget)?;
                self.writer.names.automata.insert(automaton.clone(), name);
                (automaton, self.work(inner, HOPELESS)?)
            }
        };
        let argument = |var: &Var| match values.iter().find(|(parameter, _)| parameter == var) {
            Some((_, value)) => value.clone(),
            None => Argument::new((*var).into(), self.compiler.sorts[var.0].clone()),
        };
        let call = Formula::call(automaton, tracks.iter().map(argument).collect(), span);
        let formula =
            Formula::exists(rest.clone(), Formula::and(others.iter().cloned().chain([call]), span), span);
        Ok(Some(Candidate { formula, lemma_work }))
    }

    /// The work of the plain engine on `formula`, or `most` if that is not enough.
    fn work(&self, formula: &Formula, most: usize) -> Result<usize, Error> {
        let Compiler { library, budget, sorts, .. } = &self.compiler;
        let (mut engine, allowance) = (Engine::plain(), budget.allowing(most));
        let built = Compiler::new(&mut engine, *library, &allowance, sorts.clone()).relation(formula);
        let left = if_it_fits(built, budget)?.and(allowance.work_left());
        Ok(most - left.unwrap_or(0))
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
