//! Handing factors to the product construction.

use super::cache::Key;
use super::{Compiler, Condition, Factor, Relation, sentence};
use crate::Error;
use crate::linear::Var;
use crate::sort::{Shared, Sort};
use pellucid_automata::{
    ACCEPT, Alphabet, Automaton, Budget, Digit, Direction, Join, Limit, Method, Nfa, Operand, Order, Track,
};
use std::sync::Arc;

/// The automaton of the words that are values of `sort`.
pub(crate) fn domain(sort: &Sort) -> Result<Arc<Automaton>, Limit> {
    match sort {
        Sort::Number(base) => Ok(base.valid().clone()),
        Sort::Digits(_) => Ok(Arc::new(Automaton::constant(Alphabet::new(vec![sort.radix()])?, ACCEPT))),
    }
}

/// A factor laid out on tracks, with a required operand on each.
pub(super) struct Layout<'a> {
    radices: Vec<u32>,
    operands: Vec<(Arc<Automaton>, Vec<Track>, bool)>,
    condition: &'a Condition,
}

impl Layout<'_> {
    fn fits(&self) -> bool {
        Join::fits(self.radices.iter().copied(), self.operands.iter().map(|operand| operand.0.state_count()))
    }

    pub fn join(&self, budget: &Budget) -> Result<Join<'_>, Limit> {
        let each = self.operands.iter().map(|(automaton, tracks, required)| Operand {
            automaton,
            tracks: tracks.clone(),
            required: *required,
        });
        Join::try_new(&self.radices, &each.collect::<Vec<_>>(), self.condition, budget)
    }
}

impl Compiler<'_> {
    /// Track t reads `vars[t]`; they include the factor's own.
    pub(super) fn layout<'f>(&self, factor: &'f Factor, vars: &[Var]) -> Result<Layout<'f>, Limit> {
        let mut required: Vec<bool> = factor.reads.iter().map(|&(_, total)| total).collect();
        factor.condition.mark_required(true, &mut required);
        let tracks = |read: &Relation| {
            read.vars.iter().filter_map(|var| vars.iter().position(|other| other == var)).map(Track).collect()
        };
        let reads = factor
            .reads
            .iter()
            .zip(required)
            .map(|((read, _), required)| (read.automaton.0.clone(), tracks(read), required));
        let mut operands: Vec<(_, Vec<Track>, _)> = reads.collect();
        for (at, var) in vars.iter().enumerate() {
            if !operands.iter().any(|(_, tracks, required)| *required && tracks.contains(&Track(at))) {
                operands.push((domain(&self.sorts[var.0])?, vec![Track(at)], true));
            }
        }
        Ok(Layout {
            radices: vars.iter().map(|var| self.sorts[var.0].radix()).collect(),
            operands,
            condition: &factor.condition,
        })
    }

    pub(super) fn fits(&self, factors: &[Factor]) -> bool {
        factors.len() <= 64 && {
            let all = Factor::all(factors.iter().cloned());
            self.layout(&all, &all.vars()).is_ok_and(|layout| layout.fits())
        }
    }

    /// The same conjunction, with its smallest factors multiplied out until one join holds it.
    fn fitted(&mut self, factors: &[Factor]) -> Result<Factor, Error> {
        let mut factors = factors.to_vec();
        factors.sort_by_key(Factor::size);
        while factors.len() > 2 && !self.fits(&factors) {
            let product = Factor::from(self.join(&[factors.remove(0), factors.remove(0)], &[])?);
            factors.insert(factors.partition_point(|other| other.size() <= product.size()), product);
        }
        if !self.fits(&factors) && factors.len() > 1 {
            factors = factors
                .into_iter()
                .map(|factor| self.join(&[factor], &[]).map(Factor::from))
                .collect::<Result<_, _>>()?;
        }
        Ok(Factor::all(factors))
    }

    /// The conjunction of `factors`, with the variables in `dropped` projected away.
    pub fn join(&mut self, factors: &[Factor], dropped: &[Var]) -> Result<Relation, Error> {
        let factor = self.fitted(factors)?;
        // A projection is laid out by position, so that it is shared whatever its variables are called.
        // A product is cheap to repeat, and in this order seldom needs a permutation at the end.
        let mut vars = factor.vars();
        if dropped.is_empty() && factor.reads.len() > 1 {
            vars.sort_by_key(|var| self.shown.iter().position(|shown| shown == var));
        }
        let places = |wanted: bool| {
            (0..vars.len()).filter(|&at| dropped.contains(&vars[at]) == wanted).collect::<Vec<_>>()
        };
        let (kept, gone) = (places(false), places(true));
        if let ([(read, _)], Condition::Has(_), []) = (&factor.reads[..], &factor.condition, &gone[..])
            && read.vars == vars
        {
            return Ok(read.clone());
        }
        let sorts: Vec<Sort> = vars.iter().map(|var| self.sorts[var.0].clone()).collect();
        let order = Sort::common_order(kept.iter().map(|&at| &sorts[at]));
        let positions: Vec<Var> = (0..vars.len()).map(Var).collect();
        let key =
            Key::Join(factor.renamed(&vars, &positions), sorts, gone.iter().copied().map(Var).collect());
        let automaton = self.cached(key, |compiler| {
            let layout = compiler.layout(&factor, &vars)?;
            let budget = &compiler.budget.clone();
            let join = layout.join(budget)?;
            if kept.is_empty() {
                return Ok(sentence(!join.search(1, budget)?.is_empty()).automaton);
            } else if gone.is_empty() {
                compiler.routes.push("product");
                return Ok(join.product(budget)?.into());
            }
            let nfa = join.project(&kept.iter().copied().map(Track).collect::<Vec<_>>(), budget)?;
            compiler.determinized(nfa, order)
        })?;
        Ok(Relation { automaton, vars: kept.into_iter().map(|at| vars[at]).collect() })
    }

    /// The automaton of a projection, whose tracks are numbers in `order`.
    pub(super) fn determinized(&mut self, mut nfa: Nfa, order: Option<Order>) -> Result<Shared, Error> {
        if let Some(order) = order {
            nfa.try_strip_padding(order, &self.budget)?;
        }
        let (automaton, method) = if self.engine.plain {
            (nfa.determinized_plainly(&self.budget)?, Method::Subsets(Direction::Forward))
        } else {
            nfa.determinized_and_how(&self.budget)?
        };
        self.routes.push(method.name());
        Ok(automaton.into())
    }

    pub fn cached(
        &mut self,
        key: Key,
        build: impl FnOnce(&mut Self) -> Result<Shared, Error>,
    ) -> Result<Shared, Error> {
        self.budget.spend(1)?;
        if let Some(known) = self.engine.cache.get(&key) {
            self.routes.push("shared");
            return Ok(known);
        }
        let automaton = build(self)?;
        self.budget.note_freed();
        Ok(self.engine.cache.keep(key, automaton))
    }

    /// The automaton of `relation` on exactly the tracks `vars`, which include its own.
    pub fn arranged(&mut self, relation: Relation, vars: &[Var]) -> Result<Shared, Error> {
        if relation.vars == vars {
            return Ok(relation.automaton);
        }
        let order: Option<Vec<Track>> =
            vars.iter().map(|var| relation.vars.iter().position(|own| own == var).map(Track)).collect();
        if let Some(order) = order.filter(|order| order.len() == relation.vars.len()) {
            return Ok(relation.automaton.try_permuted(&order, &self.budget)?.into());
        }
        let factor = Factor::from(relation);
        let layout = self.layout(&factor, vars)?;
        Ok(layout.join(&self.budget)?.product(&self.budget)?.into())
    }

    /// Up to `wanted` shortest words that satisfy all the factors, each as the digits of `shown`.
    pub fn search(
        &mut self,
        factors: &[Factor],
        shown: &[Var],
        wanted: usize,
    ) -> Result<Vec<Vec<Vec<Digit>>>, Error> {
        let factor = self.fitted(factors)?;
        let mut vars = shown.to_vec();
        vars.extend(factor.vars().into_iter().filter(|var| !shown.contains(var)));
        self.routes.push("lazy search");
        let layout = self.layout(&factor, &vars)?;
        let mut found = layout.join(&self.budget)?.search(wanted, &self.budget)?;
        found.iter_mut().for_each(|tracks| tracks.truncate(shown.len()));
        Ok(found)
    }

    /// The conjunction of `factors`, minimized after each product.
    pub(super) fn conjoin(&mut self, mut factors: Vec<Factor>) -> Result<Relation, Error> {
        let mut seen = hashbrown::HashSet::new();
        factors.retain(|factor| seen.insert(factor.clone()));
        factors.sort_by_key(Factor::size);
        while factors.len() > 2 {
            // The smallest factor meets the one that brings the fewest new tracks.
            let first = factors.remove(0);
            let new_tracks = |other: &Factor| other.vars().into_iter().filter(|&var| !first.has(var)).count();
            let partner = (0..factors.len().min(16)).min_by_key(|&at| new_tracks(&factors[at])).unwrap_or(0);
            let product = Factor::from(self.join(&[first, factors.remove(partner)], &[])?);
            factors.insert(factors.partition_point(|other| other.size() <= product.size()), product);
        }
        self.join(&factors, &[])
    }
}
