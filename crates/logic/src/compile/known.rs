//! What is known where a block stands, for the block to use.
//!
//! In `F ∧ φ` a block inside φ matters only where F holds, and in `F ∨ φ` only where F fails. So its automaton may
//! be anything elsewhere. Only a formula without quantifiers is assumed. That is always compiled exactly, so no two
//! parts can excuse each other.

use super::Compiler;
use crate::formula::{Formula, Kind};
use crate::linear::{Linear, Var};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;
use std::collections::BTreeMap;

/// A bound below this is likely to pay.
const FEW_VALUES: u32 = 1 << 10;

/// What the blocks among the children of `formula` may assume of the other children.
pub(super) fn facts_within(formula: &Formula) -> Vec<Formula> {
    match &formula.kind {
        Kind::And(parts) => facts_among(parts.iter()).cloned().collect(),
        Kind::Or(parts) => facts_among(parts.iter()).cloned().map(Formula::not).collect(),
        _ => Vec::new(),
    }
}

/// Those of `parts` that have no quantifier, if some other has one.
pub(super) fn facts_among<'f>(parts: impl Iterator<Item = &'f Formula>) -> impl Iterator<Item = &'f Formula> {
    let (facts, blocks): (Vec<_>, Vec<_>) = parts.partition(|part| part.is_quantifier_free());
    facts.into_iter().filter(move |_| !blocks.is_empty())
}

/// The greatest value of each variable that `facts` bound by a constant, directly or through other variables.
fn ceilings<'f>(facts: impl Iterator<Item = &'f Formula>) -> BTreeMap<Var, BigInt> {
    let at_most_zero = |fact: &Formula| match &fact.kind {
        Kind::NonPositive(linear) => vec![linear.clone()],
        Kind::Zero(linear) => vec![linear.clone(), linear.negated()],
        _ => Vec::new(),
    };
    let (forms, mut ceilings): (Vec<Linear>, BTreeMap<Var, BigInt>) =
        (facts.flat_map(at_most_zero).collect(), BTreeMap::new());
    loop {
        let bounded = ceilings.len();
        for form in &forms {
            // Σ aᵢxᵢ + c ≤ 0 leaves each positive term at most what the negative ones and c can make up for.
            let mut negative = form.terms.iter().filter(|(_, a)| a.is_negative());
            let room =
                negative.try_fold(-&form.constant, |room, (var, a)| Some(room - a * ceilings.get(var)?));
            let Some(room) = room else { continue };
            for (&var, a) in form.terms.iter().filter(|(_, a)| a.is_positive()) {
                let most = room.div_floor(a);
                ceilings
                    .entry(var)
                    .and_modify(|known| *known = most.clone().min(known.clone()))
                    .or_insert(most);
            }
        }
        if ceilings.len() == bounded {
            return ceilings;
        }
    }
}

/// The facts that bear on the free variables of one block.
pub(super) struct Context {
    pub facts: Vec<Formula>,
    pub narrowing: Narrowing,
}

/// How much the facts, and a block's own conjuncts on its free variables, leave of the tuples.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Narrowing {
    /// They only compare.
    Little,
    /// There is an equation, an automaton or a large bound.
    Perhaps,
    /// Some variable has few values.
    Much,
}

impl Compiler<'_> {
    /// Runs `job` where `facts` hold.
    pub(super) fn assuming<T>(&mut self, facts: Vec<Formula>, job: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.known.len();
        self.known.extend(facts.iter().flat_map(Formula::and_parts).cloned());
        let result = job(self);
        self.known.truncate(before);
        result
    }

    /// What `block`, which has these `conjuncts`, may assume.
    pub(super) fn context(&self, block: &Formula, conjuncts: &[&Formula]) -> Context {
        let free = block.free();
        let bears = |fact: &&Formula| fact.variables().is_subset(&free);
        let mut facts: Vec<Formula> = self.known.iter().filter(bears).cloned().collect();
        let is_order = |fact: &Formula| match &fact.kind {
            Kind::Not(inner) => matches!(inner.kind, Kind::Zero(_)),
            kind => matches!(kind, Kind::NonPositive(_)),
        };
        let only_compare = facts.iter().chain(conjuncts.iter().copied().filter(bears)).all(is_order);
        let mut narrowing = if only_compare { Narrowing::Little } else { Narrowing::Perhaps };
        // A bound that comes from the block's own conjuncts holds wherever it has a witness.
        for (var, most) in ceilings(self.known.iter().chain(conjuncts.iter().copied())) {
            if free.contains(&var) {
                narrowing = narrowing.max(if most < FEW_VALUES.into() {
                    Narrowing::Much
                } else {
                    Narrowing::Perhaps
                });
                facts.push(Formula::non_positive(Linear::from(var).plus(-most), block.span));
            }
        }
        Context { facts, narrowing }
    }
}
