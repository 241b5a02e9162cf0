//! A count under a name. Its minimal form is found when something first needs it.

use num_bigint::BigUint;
use pellucid_automata::format::record::Claim;
use pellucid_automata::{Automaton, Budget, Limit};
use pellucid_linear::Count;
use pellucid_logic::{Cause, Definitions, Engine, Error};
use std::sync::OnceLock;

/// The work for a minimal rank that was asked for: some ten seconds.
const MINIMIZING: usize = 1 << 29;
/// The work for one that was not, some ten milliseconds, and the largest rank with which that is worth starting.
pub(crate) const BRIEFLY: usize = 400_000;
const LARGEST_BRIEF: usize = 512;

#[derive(Debug)]
pub(crate) struct NamedCount {
    pub count: Count,
    pub indices: Vec<String>,
    /// Outside what this covers, the values mean nothing.
    pub extent: Claim,
    /// `None` if it is too much work.
    least: OnceLock<Option<Count>>,
}

/// What `job` gives, unless it takes more than `work`.
pub(crate) fn within<T>(
    work: usize,
    budget: &Budget,
    job: impl FnOnce(&Budget) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    match job(&budget.allowing(work)) {
        Err(error) if error.cause == Cause::Limit(Limit::Work) => Ok(budget.spend(0).map(|()| None)?),
        result => result.map(Some),
    }
}

impl NamedCount {
    pub fn new(count: Count, indices: Vec<String>, extent: Claim) -> Self {
        NamedCount { count, indices, extent, least: OnceLock::new() }
    }

    /// The count with the least rank, unless that is too much work.
    pub fn least(&self, budget: &Budget) -> Result<Option<&Count>, Error> {
        if let Some(known) = self.least.get() {
            return Ok(known.as_ref());
        }
        let found = within(MINIMIZING, budget, |budget| self.count.of_least_rank(budget))?;
        Ok(self.least.get_or_init(|| found).as_ref())
    }

    /// The same, if it comes at once.
    pub fn least_if_quick(&self, budget: &Budget) -> Result<Option<&Count>, Error> {
        if self.count.finite_part().rank() > LARGEST_BRIEF {
            return Ok(None);
        }
        let found = within(BRIEFLY, budget, |budget| self.count.of_least_rank(budget))?;
        Ok(found.and_then(|found| self.least.get_or_init(|| Some(found)).as_ref()))
    }

    /// The count, as small as it can be had, and zero outside `domain` if there is one.
    pub fn on(&self, domain: Option<&Automaton>, budget: &Budget) -> Result<Count, Error> {
        let count = self.least(budget)?.unwrap_or(&self.count);
        domain.map_or_else(|| Ok(count.clone()), |domain| count.restricted(domain, budget))
    }

    /// The indices that all of `extents` cover, in the bases of this count; `None` if they leave out none.
    pub fn domain(&self, extents: &[&Claim], budget: &Budget) -> Result<Option<Automaton>, Error> {
        if !extents.iter().any(|extent| extent.is_partial()) {
            return Ok(None);
        }
        let (bases, mut library) = (self.count.finite_part().bases(), Definitions::default());
        bases.iter().for_each(|base| library.add_base(base.clone(), None));
        // Tracks are in alphabetical order, so these names keep the indices in theirs.
        let compare = |at: usize, rest: &str| format!("(?{} i{at:02}{rest})", bases[at].name());
        let mut conditions = Vec::from_iter((0..bases.len()).map(|at| compare(at, ">=0")));
        for Claim { starts_at, from_index, triangle, .. } in extents {
            let at_least = |(at, least): (usize, &BigUint)| compare(at, &format!(">={least}"));
            conditions.extend((0..bases.len()).zip(starts_at).map(at_least));
            let any_index = Vec::from_iter((0..bases.len()).map(|at| at_least((at, from_index))));
            conditions.push(format!("({})", any_index.join(" | ")));
            conditions.extend((*triangle && bases.len() > 1).then(|| compare(1, "<=i00")));
        }
        Ok(Some(Engine::new().evaluate(&conditions.join(" & "), &library, budget)?.machine.automaton))
    }
}
