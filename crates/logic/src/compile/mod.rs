//! From a formula to its minimal automaton.
//!
//! All the tracks here are numbers in one digit order. Every automaton has no output on invalid words and is blind to
//! padding, so it is a relation on numbers and any logical law may be used to rearrange the work.

mod any_base;
mod arithmetic;
mod block;
mod cache;
mod carries;
mod contest;
mod factor;
mod guided;
mod join;
mod known;
mod mirror;
mod planned;
mod positional;
mod projection;
mod satisfy;
mod turns;
mod weights;
mod whole;

pub(crate) use cache::{Cache, Key};
pub(crate) use factor::{Condition, Factor, Relation};
pub(crate) use join::domain;
pub(crate) use planned::Use;
pub(crate) use whole::Leading;

use crate::formula::{Formula, Kind};
use crate::linear::Var;
use crate::sort::{Shared, Sort};
use crate::{Base, Cause, Engine, Error, Library, Span, Step};
use pellucid_automata::{ACCEPT, Alphabet, Automaton, Budget, Limit};
use std::time::Instant;

/// The compilation of one predicate.
pub(crate) struct Compiler<'a> {
    pub engine: &'a mut Engine,
    pub library: &'a dyn Library,
    pub budget: Budget,
    pub sorts: Vec<Sort>,
    /// The free variables of the whole predicate, in the order of its tracks.
    pub shown: Vec<Var>,
    /// The methods used since the last [`Step`] was recorded.
    pub routes: Vec<&'static str>,
    /// Formulas without quantifiers that hold wherever the one being compiled matters.
    pub known: Vec<Formula>,
    /// Whether this is one route of several. It then makes x + y = z from carries, and does not have the library
    /// find and prove an adder that the winner may not need.
    pub spares_adders: bool,
}

impl<'a> Compiler<'a> {
    pub fn new(engine: &'a mut Engine, library: &'a dyn Library, budget: &Budget, sorts: Vec<Sort>) -> Self {
        let (shown, routes, known) = Default::default();
        Compiler {
            engine,
            library,
            budget: budget.clone(),
            sorts,
            shown,
            routes,
            known,
            spares_adders: false,
        }
    }

    pub fn fresh(&mut self, sort: Sort) -> Var {
        self.sorts.push(sort);
        Var(self.sorts.len() - 1)
    }

    /// The base of a variable that occurs in arithmetic.
    pub fn base(&self, var: Var) -> Result<Shared<Base>, Error> {
        self.sorts[var.0].base().cloned().ok_or_else(|| Error::bad_input("arithmetic on a string of digits"))
    }

    /// Whether logical laws may be used on `formula`.
    pub fn may_rearrange(&self, formula: &Formula) -> bool {
        let variables = formula.variables();
        let sorts = variables
            .iter()
            .map(|var| &self.sorts[var.0])
            .chain(formula.arguments().map(|argument| &argument.sort));
        !self.engine.plain && Sort::common_order(sorts).is_some()
    }

    /// Whether the planner's rewrites may be used on it too. They are laws of the natural numbers.
    pub fn may_rewrite(&self, formula: &Formula) -> bool {
        let is_natural = |sort: &Sort| sort.base().is_some_and(|base| !base.is_negative());
        self.may_rearrange(formula)
            && formula.variables().iter().all(|var| is_natural(&self.sorts[var.0]))
            && formula.arguments().all(|argument| is_natural(&argument.sort))
    }

    /// Runs `job` with an allowance of `work`, and gives `None` if that was not enough.
    pub fn attempt<T>(
        &mut self,
        work: usize,
        job: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let inner = self.budget.allowing(work);
        let outer = std::mem::replace(&mut self.budget, inner);
        let result = job(self);
        self.budget = outer;
        match result {
            Err(error) if error.cause == Cause::Limit(Limit::Work) => self
                .budget
                .spend(0)
                .map(|()| None)
                .map_err(|limit| Error { span: error.span, ..limit.into() }),
            result => result.map(Some),
        }
    }

    /// Runs `job` as the work on the subformula at `span`, which errors then name.
    pub fn step<T>(
        &mut self,
        span: Span,
        states: impl Fn(&T) -> Option<usize>,
        job: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (outer, started) = (std::mem::take(&mut self.routes), Instant::now());
        // Work goes on, so an earlier error has only ended a turn.
        self.engine.stopped.clear();
        let result = job(self);
        let states = result.as_ref().ok().and_then(states);
        let step = Step { span, route: self.methods_used(outer), states, time: started.elapsed() };
        if result.is_err() {
            self.engine.stopped.push(step);
        } else if !step.route.is_empty() {
            self.engine.steps.push(step);
        }
        result.map_err(|error| error.at(span))
    }

    /// Lists the methods of a step that has ended, and goes back to those of the `outer` one.
    fn methods_used(&mut self, outer: Vec<&'static str>) -> String {
        let mut methods = std::mem::replace(&mut self.routes, outer);
        methods.sort_unstable();
        methods.dedup();
        methods.join(", ")
    }

    pub fn relation(&mut self, formula: &Formula) -> Result<Relation, Error> {
        self.step(
            formula.span,
            |relation: &Relation| Some(relation.automaton.state_count()),
            |compiler| compiler.build(formula),
        )
    }

    fn build(&mut self, formula: &Formula) -> Result<Relation, Error> {
        match &formula.kind {
            Kind::Constant(truth) => Ok(sentence(*truth)),
            Kind::Zero(linear) => self.constraint(linear, true),
            Kind::NonPositive(linear) => self.constraint(linear, false),
            Kind::Atom(_) => self.block(formula),
            Kind::Not(inner) if matches!(inner.kind, Kind::Atom(_)) && self.may_rearrange(formula) => {
                self.block(formula)
            }
            Kind::Not(inner) => {
                let inner = Factor::from(self.relation(inner)?);
                self.join(&[inner.negated()], &[])
            }
            Kind::And(_) if self.has_large_constraint(formula)? => self.block(formula),
            Kind::And(_) => {
                let factors = self.parts(formula)?.into_iter().map(Factor::from).collect();
                self.conjoin(factors)
            }
            Kind::Or(_) => {
                let relations = self.parts(formula)?;
                self.disjoin(relations)
            }
            Kind::Same(same, sides) => {
                let sides = [self.relation(&sides[0])?.into(), self.relation(&sides[1])?.into()];
                self.join(&[Factor::same(*same, sides)], &[])
            }
            Kind::Exists(vars, body) if !self.may_rearrange(formula) => {
                let body = self.relation(body)?;
                self.join(&[body.into()], vars)
            }
            Kind::Exists(..) if formula.free().is_empty() => {
                Ok(sentence(self.witness(formula, &[])?.is_some()))
            }
            Kind::Exists(vars, body) => match &body.kind {
                Kind::Or(parts) => {
                    let each =
                        parts.iter().map(|part| Formula::exists(vars.clone(), part.clone(), formula.span));
                    self.build(&Formula::or(each, formula.span))
                }
                _ => self.block(formula),
            },
        }
    }

    /// The relation of each part of a conjunction or a disjunction.
    fn parts(&mut self, formula: &Formula) -> Result<Vec<Relation>, Error> {
        self.assuming(known::facts_within(formula), |compiler| {
            formula.children().iter().map(|part| compiler.relation(part)).collect()
        })
    }

    /// The union, taken in rounds of pairs so that a long list of cases stays cheap.
    fn disjoin(&mut self, mut relations: Vec<Relation>) -> Result<Relation, Error> {
        while relations.len() > 1 {
            let union =
                |pair: &[Relation]| self.join(&[Factor::any(pair.iter().cloned().map(Factor::from))], &[]);
            relations = relations.chunks(2).map(union).collect::<Result<_, _>>()?;
        }
        Ok(relations.pop().unwrap_or_else(|| sentence(false)))
    }
}

pub(crate) fn sentence(truth: bool) -> Relation {
    Relation {
        automaton: Automaton::constant(Alphabet::trackless(), ACCEPT.filter(|_| truth)).into(),
        vars: Vec::new(),
    }
}
