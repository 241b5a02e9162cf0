//! Choosing the form of one block for Walnut.
//!
//! A range is learned wherever the learner ends, since Walnut checks the induction with a few products. Another form is
//! taken if it saves work for the plain engine, which stands in for Walnut. Where no form is within its reach, Walnut
//! is told to try reversed subsets.

use super::exact::{Writer, automata};
use super::if_it_fits;
use super::induction::Claim;
use super::lemmas::{Lemmas, Script, Statement};
use crate::compile::Compiler;
use crate::formula::{Argument, Formula, Kind};
use crate::linear::{Linear, Var};
use crate::plan::{self, Alternative, Method, Parametric, Route, Scope};
use crate::range::Range;
use crate::sort::Shared;
use crate::{Engine, Error, Reading, Span};
use num_bigint::BigInt;
use num_traits::{One, Signed};
use pellucid_automata::{Kind as MachineKind, Machine};

/// The work for the automaton of one lemma. Walnut could not check what takes more.
const LEMMA: usize = 1 << 29;
/// The same where Walnut can do without the lemma.
const OPTIONAL_LEMMA: usize = 1 << 25;
/// A block that the plain engine ends with this much work stays as it is written, unless it is a range.
const CHEAP: usize = 1 << 20;
/// The plain engine's work on one form, beyond which all forms are too much for Walnut alike.
const HOPELESS: usize = 1 << 24;
/// Walnut can build the automaton of a sum with fewer states.
const LARGE_SUM: usize = 2000;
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
struct Candidate {
    formula: Formula,
    /// That of the plain engine on it and on its lemma, or [`HOPELESS`] if that is less.
    work: usize,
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

    /// The automaton of the lemma for a range of `block`.
    fn range(&mut self, range: &Range, block: &Formula) -> Result<Option<Shared>, Error> {
        let (starts, holds) = self.compiler.on_starts(range);
        let Some(text) = self.writer.with_tracks(&starts).body(&holds, &starts, &self.compiler.sorts) else {
            return Ok(None);
        };
        let claim = Claim::Range { holds: &text, steps: &range.steps };
        let statement = (claim.meaning(&self.writer.base), automata(&holds));
        let known = self.lemmas.find(&statement);
        if known.is_some() || self.lemmas.failures.contains(&statement) {
            return Ok(known);
        }
        let mut learned = self.within(OPTIONAL_LEMMA, |compiler| compiler.proved_range(range, block.span))?;
        if learned.is_none() {
            if self.work(block, HOPELESS)? < HOPELESS {
                return Ok(None);
            }
            learned = self.within(LEMMA, |compiler| compiler.proved_range(range, block.span))?;
        }
        let Some(learned) = learned.flatten() else {
            self.lemmas.failures.push(statement);
            return Ok(None);
        };
        let name = self.lemmas.next_name("range");
        let script = Script::Proving(claim.proof(&name, &self.writer.base));
        self.keep(name, statement, script, &learned, range.t).map(Some)
    }

    /// The equation `linear` = 0 as the call of a lemma, if it gives one variable as a sum of multiples of others, and
    /// has a large automaton. Walnut would build that from adders, with far larger ones on the way.
    fn sum(&mut self, equation: &Formula, linear: &Linear) -> Result<Option<Formula>, Error> {
        let solved_for = |(&var, factor): (&Var, &BigInt)| {
            let value = linear.split(var).1.times(&-factor);
            (factor.abs().is_one() && value.is_natural() && value.terms.len() > 1).then_some((var, value))
        };
        let Some((last, value)) = linear.terms.iter().find_map(solved_for) else { return Ok(None) };
        let (mut tracks, factors): (Vec<Var>, Vec<BigInt>) = value.terms.into_iter().unzip();
        tracks.push(last);
        let claim = Claim::Sum { factors: &factors, constant: &value.constant };
        let statement = (claim.meaning(&self.writer.base), Vec::new());
        let automaton = match self.lemmas.find(&statement) {
            Some(known) => known,
            None => {
                let built = self.built(equation, &tracks, OPTIONAL_LEMMA)?;
                let Some(built) = built.filter(|built| built.state_count() >= LARGE_SUM) else {
                    return Ok(None);
                };
                let name = self.lemmas.next_name("sum");
                let script = Script::Proving(claim.proof(&name, &self.writer.base));
                self.keep(name, statement, script, &built, last)?
            }
        };
        self.note(&["sum"]);
        Ok(Some(self.call(automaton, &tracks, &[], equation.span)))
    }

    /// The automaton of `formula` on `tracks`, if `work` is enough for it.
    fn built(&mut self, formula: &Formula, tracks: &[Var], work: usize) -> Result<Option<Shared>, Error> {
        self.within(work, |compiler| {
            let relation = compiler.relation(formula)?;
            compiler.arranged(relation, tracks)
        })
    }

    /// `automaton` on `tracks`. One that has none of the `values` stands for itself.
    fn call(&self, automaton: Shared, tracks: &[Var], values: &[(Var, Argument)], span: Span) -> Formula {
        let argument = |var: &Var| match values.iter().find(|(parameter, _)| parameter == var) {
            Some((_, value)) => value.clone(),
            None => Argument::new((*var).into(), self.compiler.sorts[var.0].clone()),
        };
        Formula::call(automaton, tracks.iter().map(argument).collect(), span)
    }

    /// Keeps a lemma whose tracks are in the base of `var`, and gives the automaton by which formulas call it.
    fn keep(
        &mut self,
        name: String,
        statement: Statement,
        script: Script,
        automaton: &Shared,
        var: Var,
    ) -> Result<Shared, Error> {
        let (base, arity) = (self.compiler.base(var)?.0, automaton.alphabet().arity());
        let machine = Machine {
            kind: MachineKind::Relation,
            tracks: vec![base.label(); arity],
            automaton: (*automaton.0).clone(),
        };
        let reading = Reading::of_result(&machine, vec![Some(base); arity], &self.compiler.budget)?;
        let automaton = Shared(reading.automaton().clone());
        self.writer.names.automata.insert(automaton.clone(), name.clone());
        self.lemmas.add(name, statement, script, reading);
        Ok(automaton)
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
    fn needs_reversal(&self, block: &Formula) -> Result<bool, Error> {
        let Kind::Exists(_, scope) = &block.kind else { return Ok(false) };
        Ok(self.work(scope, HOPELESS)? < HOPELESS)
    }

    /// `block` as the call of a lemma that Walnut builds for itself, with the work of that.
    fn part(&mut self, block: &Formula, values: &[(Var, Argument)]) -> Result<Option<Candidate>, Error> {
        let tracks = Vec::from_iter(block.free());
        let text = self.writer.with_tracks(&tracks).predicate(block, &tracks, &self.compiler.sorts);
        let (Some(text), Some(&first)) = (text, tracks.first()) else { return Ok(None) };
        let (statement, mut work) = ((text, automata(block)), 0);
        let automaton = match self.lemmas.find(&statement) {
            Some(known) => known,
            None => {
                work = self.work(block, HOPELESS)?;
                let Some(built) = self.built(block, &tracks, LEMMA)? else { return Ok(None) };
                let name = self.lemmas.next_name("part");
                let is_reversed = work == HOPELESS && self.needs_reversal(block)?;
                let commands = is_reversed.then(|| self.by_reversal(&name, block, &tracks)).flatten();
                let commands = commands.unwrap_or_else(|| format!("def {name} \"{}\";\n", statement.0));
                let script = Script::Defining(format!("\n# A part of the next predicate.\n{commands}"));
                self.keep(name, statement, script, &built, first)?
            }
        };
        Ok(Some(Candidate { formula: self.call(automaton, &tracks, values, block.span), work }))
    }

    /// Commands that define `name` as `block` by Brzozowski's method. Walnut numbers the subset constructions of a
    /// command from 0, and makes one for the call, so the scope gets a command of its own.
    fn by_reversal(&self, name: &str, block: &Formula, tracks: &[Var]) -> Option<String> {
        let Kind::Exists(bound, scope) = &block.kind else { return None };
        let all = [tracks, bound].concat();
        let (writer, base) = (self.writer.with_tracks(&all), &self.writer.base);
        let scope = writer.predicate(scope, &all, &self.compiler.sorts)?;
        let listed =
            |vars: &[Var]| Vec::from_iter(vars.iter().map(|&var| writer.names.variable(var))).join(",");
        let projection = format!("?{base} E{} ${name}_scope({})", listed(bound), listed(&all));
        Some(format!("def {name}_scope \"{scope}\";\n[strategy 1 BRZ] def {name} \"{projection}\"::\n"))
    }

    /// What `job` gives, if `work` is enough for it.
    fn within<T>(
        &mut self,
        work: usize,
        job: impl FnOnce(&mut Compiler<'_>) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let outcome = self.compiler.attempt(work, job);
        Ok(if_it_fits(outcome, &self.compiler.budget)?.flatten())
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
