//! Learning from the first terms, where the oracle cannot answer at far indices.

use super::group::Group;
use super::kind::{Kind, Layout};
use num_bigint::{BigInt, BigUint};
use pellucid_conjecture::{Problem, Regular};
use pellucid_data::Table;
use pellucid_definition::NameId;
use pellucid_logic::{Cause, Error};
use pellucid_verifier::Form;

/// Any table fits some machine. One that has predicted nothing is put to the verifier only up to this size.
const MOST_UNTESTED_STATES: usize = 64;
/// A function that is tried before matrices must come from this many terms.
const FEW_TERMS: usize = 1024;

impl<'a> Group<'_, 'a, '_> {
    pub fn learn_from_table(&mut self, name: NameId, layout: Layout<'a>) -> Result<(), Error> {
        let (catalog, table) = (self.arithmetic.catalog, self.terms.table(name));
        let (form, learned) = if layout.kind == Kind::Regular {
            let mut problem = Regular::new(catalog, layout.index.clone());
            problem.arity = table.arity();
            let guess = problem.learn_from_table(table)?;
            (Form::Regular(guess.representation.into()), guess.provenance)
        } else {
            let problem = self.problem(&layout);
            match problem.learn_from_table(table) {
                Ok(guess) => (layout.on_domain(&guess.machine.automaton, self.budget())?, guess.provenance),
                Err(error) if error.cause == Cause::Undecided => {
                    return if self.offer_untested(name, layout, table)? { Ok(()) } else { Err(error) };
                }
                // The terms are the oracle's, so one that does not fit the kind is no fault of the input.
                Err(error) if error.cause == Cause::BadInput => return Err(Error::undecided(error.message)),
                Err(error) => return Err(error),
            }
        };
        if let Some(point) = self.first_miss(name, &layout, &form, &[])? {
            self.state.needs_more_terms = true;
            let (count, place) = (table.entries().len(), layout.name.at(&point));
            return Err(Error::undecided(format!(
                "the machine that fits the first {count} terms is wrong at {place}"
            )));
        }
        self.found_by(name, &learned.algorithm, learned.membership_queries, learned.equivalence_queries);
        self.offer(name, layout, form).map(drop)
    }

    /// Offers a function of `layout` if a few of the first terms give one that fits the rest, and says whether they
    /// did. Most sequences that come here have none, so there is one attempt, and no search for why it fails.
    pub fn offer_plain_fit(&mut self, name: NameId, layout: Layout<'a>) -> Result<bool, Error> {
        let table = self.terms.table(name);
        let few = Table::new(table.arity(), table.entries().iter().take(FEW_TERMS).cloned());
        match self.offer_untested(name, layout, &few) {
            Err(error) if matches!(error.cause, Cause::BadInput | Cause::Undecided) => Ok(false),
            offered => offered,
        }
    }

    fn problem(&self, layout: &Layout<'_>) -> Problem<'a> {
        let mut problem = Problem::new(self.arithmetic.catalog, layout.kind.subject(), layout.index.clone());
        problem.arity = layout.name.first.len();
        layout.value.clone().into_iter().fold(problem, Problem::with_values_in)
    }

    /// Offers a machine that may need all of `start` and agrees with every known term, and says whether there is one.
    fn offer_untested(&mut self, name: NameId, layout: Layout<'a>, start: &Table) -> Result<bool, Error> {
        let later = &self.terms.table(name).entries()[start.entries().len()..];
        for (machine, algorithm) in self.problem(&layout).untested_fits(start, MOST_UNTESTED_STATES)? {
            let form = layout.on_domain(&machine.automaton, self.budget())?;
            if self.first_miss(name, &layout, &form, later)?.is_none() {
                self.found_by(name, algorithm, start.entries().len() as u64, 1);
                return self.offer(name, layout, form).map(|_| true);
            }
        }
        Ok(false)
    }

    /// A term that `form` has wrong, among those that an earlier machine had wrong and the `others`.
    fn first_miss(
        &self,
        name: NameId,
        layout: &Layout<'_>,
        form: &Form,
        others: &[(Vec<BigUint>, BigInt)],
    ) -> Result<Option<Vec<BigUint>>, Error> {
        for (point, value) in self.terms.hard(name).iter().chain(others) {
            if !layout.gives(form, point, value, self.budget())? {
                return Ok(Some(point.clone()));
            }
        }
        Ok(None)
    }
}
