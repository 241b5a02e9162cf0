//! Large linear constraints outside base k, built only where the other conjuncts hold.
//!
//! The automaton of 5n > 16p is large, but little of it is visited by the pairs of a sparse relation.
//! So a block puts such a constraint off, and then builds it inside the relation that guides it.

use super::block::Block;
use super::cache::Key;
use super::carries::{Form, constrained};
use super::weights::Weights;
use super::{Compiler, Factor, Relation, sentence};
use crate::formula::{Formula, Kind};
use crate::linear::{Linear, Var};
use crate::sort::{Shared, Sort};
use crate::{Base, Error};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use pellucid_automata::Order;
use std::sync::Arc;

/// A constraint with fewer carries than about this is built at once, and shared.
const FEW_CARRIES: f64 = 500.0;
/// The work of building a constraint, for each carry in its estimate.
const WORK_PER_CARRY: f64 = 100.0;

/// `linear = 0` if `equation`, and otherwise `linear ≤ 0`, in a base with weights.
#[derive(Clone)]
pub(super) struct Constraint {
    pub linear: Linear,
    equation: bool,
    base: Shared<Base>,
    weights: Arc<Weights>,
    /// The sum of the sizes of the coefficients.
    spread: i32,
}

impl Constraint {
    pub fn has(&self, var: Var) -> bool {
        self.linear.terms.contains_key(&var)
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.linear.terms.keys().copied()
    }

    /// The order of magnitude of the states of its own automaton.
    pub fn carries(&self) -> f64 {
        f64::from(self.spread).powi(self.weights.degree() as i32)
    }

    fn is_large(&self) -> bool {
        self.carries() > FEW_CARRIES
    }

    /// A guess at the work of building its own automaton.
    pub fn work(&self) -> usize {
        (self.carries() * WORK_PER_CARRY) as usize
    }

    /// Whether `factor` narrows the tuples of its variables without much else.
    fn is_guided_by(&self, factor: &Factor) -> bool {
        let vars = factor.vars();
        let common = vars.iter().filter(|&&var| self.has(var)).count();
        common > 1 || (common == 1 && vars.len() == 1)
    }
}

impl Compiler<'_> {
    /// The constraint, if it can be built from its carries.
    pub(super) fn by_carries(
        &mut self,
        linear: &Linear,
        equation: bool,
    ) -> Result<Option<Constraint>, Error> {
        let spread: BigInt = linear.terms.values().map(Signed::abs).sum();
        // Order, and a single sum, have automata of their own.
        let (Some(&var), Some(spread @ 3..), 2..) =
            (linear.terms.keys().next(), spread.to_i32(), linear.terms.len())
        else {
            return Ok(None);
        };
        let base = self.base(var)?;
        if self.engine.plain || base.is_positional() {
            return Ok(None);
        }
        self.library.allow_arithmetic(&base)?;
        let weights = self.engine.cache.weights(&base);
        Ok(weights.map(|weights| Constraint { linear: linear.clone(), equation, base, weights, spread }))
    }

    /// The automaton of x + y = z, in a base that is not positional.
    pub(super) fn adder(&mut self, base: &Shared<Base>) -> Result<Shared, Error> {
        let spares = self.spares_adders && self.library.adder_at_hand(base).is_none();
        let Some(weights) = spares.then(|| self.engine.cache.weights(base)).flatten() else {
            return self.library.adder(base).map(Shared);
        };
        let coefficients = [1, 1, -1].map(BigInt::from).to_vec();
        self.cached(Key::Constraint(base.clone(), coefficients.clone(), BigInt::ZERO, true), |compiler| {
            let vars = [(); 3].map(|()| compiler.fresh(Sort::Number(base.clone())));
            let linear =
                Linear { terms: vars.into_iter().zip(coefficients).collect(), constant: BigInt::ZERO };
            let sum = Constraint { linear, equation: true, base: base.clone(), weights, spread: 3 };
            let relation = compiler.carried(&sum)?;
            compiler.arranged(relation, &vars)
        })
    }

    /// `formula`, if it is a constraint that a block should put off.
    pub(super) fn large_constraint(&mut self, formula: &Formula) -> Result<Option<Constraint>, Error> {
        let (Kind::Zero(linear) | Kind::NonPositive(linear)) = &formula.kind else {
            return Ok(None);
        };
        Ok(self.by_carries(linear, matches!(formula.kind, Kind::Zero(_)))?.filter(Constraint::is_large))
    }

    /// Whether a conjunction has a part that the others could guide.
    pub(super) fn has_large_constraint(&mut self, conjunction: &Formula) -> Result<bool, Error> {
        for part in conjunction.and_parts() {
            if self.large_constraint(part)?.is_some() {
                return Ok(self.may_rearrange(conjunction));
            }
        }
        Ok(false)
    }

    /// The automaton of the constraint alone.
    pub(super) fn unguided(&mut self, constraint: &Constraint) -> Result<Relation, Error> {
        self.constraint(&constraint.linear, constraint.equation)
    }

    /// Turns the constraint that was put off at `index` into a factor, which absorbs its guides. On
    /// failure the block is unchanged.
    pub(super) fn impose(&mut self, block: &mut Block, index: usize) -> Result<(), Error> {
        let constraint = &block.deferred[index];
        let (guides, mut rest): (Vec<_>, Vec<_>) =
            block.factors.iter().cloned().partition(|factor| constraint.is_guided_by(factor));
        // A guide that is harder to build, or to reverse, than the constraint itself is of no use.
        let guide = self.attempt(constraint.work(), |compiler| {
            let guide = compiler.conjoin(guides.clone())?;
            compiler.msd_first(guide.automaton.clone(), constraint).map(|_| guide)
        })?;
        match guide.filter(|_| !guides.is_empty()) {
            Some(guide) => rest.push(self.within(guide, constraint)?.into()),
            None => rest.extend(guides.into_iter().chain([self.unguided(constraint)?.into()])),
        }
        block.factors = rest;
        block.deferred.remove(index);
        Ok(())
    }

    /// The constraint on its own variables, from its carries.
    pub(super) fn carried(&mut self, constraint: &Constraint) -> Result<Relation, Error> {
        self.within(sentence(true), constraint)
    }

    /// The conjunction of `guide` and `constraint`.
    fn within(&mut self, guide: Relation, constraint: &Constraint) -> Result<Relation, Error> {
        let linear = &constraint.linear;
        let Some(constant) =
            linear.constant.to_i64().filter(|c| c.unsigned_abs() <= constraint.spread as u64)
        else {
            // A large constant would widen the bounds on the carries, so it gets a track of its own.
            let track = self.fresh(Sort::Number(constraint.base.clone()));
            let value = self.constraint(&Linear::from(track).plus(-linear.constant.abs()), true)?;
            let guide = self.join(&[guide.into(), value.into()], &[])?;
            let linear = linear.plus(-&linear.constant).plus_times(&linear.constant.signum(), &track.into());
            let both = self.within(guide, &Constraint { linear, ..constraint.clone() })?;
            return self.join(&[both.into()], &[track]);
        };
        let mut vars = Factor::from(guide.clone()).vars();
        vars.extend(constraint.vars().filter(|var| !guide.vars.contains(var)));
        let coefficient = |var| linear.terms.get(var).and_then(BigInt::to_i64).unwrap_or(0);
        let form = Form {
            coefficients: vars.iter().map(coefficient).collect(),
            constant,
            equation: constraint.equation,
        };
        let positions: Vec<Var> = (0..vars.len()).map(Var).collect();
        let key = Key::Guided(
            Factor::from(guide.clone()).renamed(&vars, &positions),
            constraint.base.clone(),
            form.clone(),
        );
        let automaton = self.cached(key, |compiler| {
            compiler.routes.push("bounded carries");
            let guide = compiler.arranged(guide, &vars)?;
            let guide = compiler.msd_first(guide, constraint)?;
            let msd = constrained(&guide, &form, &constraint.weights, &compiler.budget)?;
            compiler.msd_first(msd.into(), constraint)
        })?;
        Ok(Relation { automaton, vars })
    }

    /// Changes between the order of the constraint's base and msd, either way.
    fn msd_first(&mut self, automaton: Shared, constraint: &Constraint) -> Result<Shared, Error> {
        match constraint.base.order() {
            Order::Msd => Ok(automaton),
            Order::Lsd => Ok(automaton.reversed(&self.budget)?.into()),
        }
    }
}
