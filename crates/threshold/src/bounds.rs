//! Closing in on the value from both sides.

use crate::{Fraction, Lower, Threshold, Upper};
use num_traits::ToPrimitive;
use pellucid_automata::Limit;
use pellucid_exponent::{Ending, Search};
use pellucid_finder::{Found, MAX_LETTERS};
use pellucid_pipeline::{Catalog, Cause, Error, Subject, Target};
use std::collections::BTreeSet;

/// A search is given up at a word this long, or at a tree this large. Either way it proves nothing.
const MAX_LENGTH: usize = 5_000;
const MAX_WORDS: usize = 200_000_000;
/// The same for a bound that no word is known to meet, where success would only narrow the gap.
const MAX_WORDS_BETWEEN: usize = 5_000_000;
/// How often the gap is narrowed before the bounds are reported as they are.
const REFINEMENTS: usize = 9;
/// No integer bound above this is tried.
const LARGEST_BOUND: u64 = 16;

/// What is being done, for a progress line.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Stage {
    /// Looking for a word whose exponent is at most this.
    Finding(Fraction),
    /// Searching all words below this.
    Searching(Fraction),
    /// Learning or building, and verifying, the word.
    Learning,
    /// Deciding its exponent.
    Measuring,
}

struct Work<'a> {
    catalog: &'a Catalog,
    progress: &'a dyn Fn(Stage, &Threshold),
    result: Threshold,
    /// The best word so far. It is only a proposal.
    proposal: Option<Found>,
}

/// Finds and proves bounds on the least critical exponent of a balanced word on `letters` letters. A limit is
/// no error: the bounds that were proved by then are kept. `progress` is told each stage, with the bounds so far.
pub fn threshold(
    letters: usize,
    catalog: &Catalog,
    progress: &dyn Fn(Stage, &Threshold),
) -> Result<Threshold, Error> {
    if !(2..=MAX_LETTERS).contains(&letters) {
        return Err(Error::bad_input(format!("the number of letters must be from 2 to {MAX_LETTERS}")));
    }
    let result = Threshold { letters, lower: None, upper: None, stopped: None };
    let mut work = Work { catalog, progress, result, proposal: None };
    match work.close_in().and_then(|()| work.prove()) {
        Err(error) if matches!(error.cause, Cause::Limit(_) | Cause::Undecided) => {
            work.result.stopped = Some(error)
        }
        outcome => outcome?,
    }
    Ok(work.result)
}

impl Work<'_> {
    /// Raises the bound until a word meets it, and then narrows the gap below it by mediants.
    fn close_in(&mut self) -> Result<(), Error> {
        // Some letter recurs within as many places as there are letters, so nothing lower can be met.
        let gaps = (1..=self.result.letters as u64).rev().map(|gap| Fraction::new(gap + 1, gap));
        let (mut low, mut high) = (Fraction::new(1, 1), None);
        for bound in gaps.chain((3..=LARGEST_BOUND).map(|whole| Fraction::new(whole, 1))) {
            if self.is_met(bound)? {
                high = Some(bound);
                break;
            }
            low = bound;
        }
        let Some(mut high) = high else { return Ok(()) };
        for _ in 0..REFINEMENTS {
            if self.bounds_meet() {
                break;
            }
            let middle = low.mediant(high);
            *(if self.is_met(middle)? { &mut high } else { &mut low }) = middle;
        }
        Ok(())
    }

    fn proposed_value(&self) -> Option<Fraction> {
        let value = self.proposal.as_ref()?.exponent.value.as_rational()?;
        Some(Fraction::new(value.numer().to_u64()?, value.denom().to_u64()?))
    }

    fn bounds_meet(&self) -> bool {
        self.result.lower.as_ref().is_some_and(|lower| Some(lower.bound) == self.proposed_value())
    }

    /// Whether a word is known with at most this exponent. Either way it tries to raise the lower bound.
    fn is_met(&mut self, bound: Fraction) -> Result<bool, Error> {
        let (budget, pair) = (self.catalog.workshop().budget(), (bound.numerator, bound.denominator));
        if self.proposal.as_ref().is_some_and(|known| known.exponent.value.is_at_most(pair.0, pair.1)) {
            return Ok(true);
        }
        (self.progress)(Stage::Finding(bound), &self.result);
        let found = pellucid_finder::find(self.result.letters, pair, &|| budget.spend(1).is_ok());
        budget.spend(0)?;
        let Some(found) = found else {
            return self.search_below(bound, MAX_WORDS_BETWEEN).map(|()| false);
        };
        self.proposal = Some(found);
        self.proposed_value().map_or(Ok(()), |value| self.search_below(value, MAX_WORDS)).map(|()| true)
    }

    fn search_below(&mut self, bound: Fraction, max_words: usize) -> Result<(), Error> {
        (self.progress)(Stage::Searching(bound), &self.result);
        let budget = self.catalog.workshop().budget();
        let search = Search::new(self.result.letters, bound.numerator, bound.denominator, MAX_LENGTH)?
            .run(&budget.allowing(max_words));
        match search.ending {
            Ending::Exhausted
                if self.result.lower.as_ref().is_none_or(|known| bound.is_above(known.bound)) =>
            {
                self.result.lower = Some(Lower { bound, search });
            }
            Ending::Stopped(Limit::Work) => budget.spend(0)?,
            Ending::Stopped(limit) => return Err(limit.into()),
            Ending::Exhausted | Ending::MaxLength => {}
        }
        Ok(())
    }

    fn prove(&mut self) -> Result<(), Error> {
        let Some(Found { colouring, .. }) = self.proposal.take() else { return Ok(()) };
        // The finder is not trusted even with the size of the alphabet.
        let used: BTreeSet<_> = colouring.words().iter().flat_map(|word| word.letters()).collect();
        if used.len() != self.result.letters {
            return Err(Error::refuted(format!("the finder proposed a word on {} letters", used.len())));
        }
        (self.progress)(Stage::Learning, &self.result);
        let proved = self
            .catalog
            .workshop()
            .obtain(&Target { subject: Subject::Balanced(colouring.clone()), order: None })?;
        (self.progress)(Stage::Measuring, &self.result);
        let answer = self.catalog.exponent(&proved)?;
        self.result.upper = Some(Upper { colouring, proved, answer });
        Ok(())
    }
}
