//! The induction on n that proves a guess H to be G.
//!
//! G is the only relation on numbers such that, for all a and n,
//!
//! - G(a, 0);
//! - G(a, n + 1) ⇔ ψ(a) ∧ G(a + c, n), if every aₖ + cₖ is natural;
//! - G(a, n + 1) ⇔ ψ(a) ∧ n = 0, otherwise.
//!
//! For steps of 0 and ±1 this needs the successor only, not the adder.

mod step;

use super::RangeProblem;
use crate::compile::{Compiler, Factor, Key, Relation};
use crate::formula::Formula;
use crate::linear::{Linear, Var};
use crate::sort::Shared;
use crate::syntax::Comparison;
use crate::{Cause, Error, Span};
use pellucid_automata::{ACCEPT, Automaton, Limit, Symbol, Track};
use step::Step;

/// The most failures of one law that are passed on at a time.
const BATCH: usize = 4096;

/// The variables of the laws, and the parts of them that do not depend on the guess.
struct Laws {
    holds: Factor,
    /// a, then n + 1.
    here: Vec<Var>,
    /// `here` ends in 0.
    empty: Factor,
    /// `here` ends in 1.
    last: Factor,
    /// Some aₖ + cₖ is negative.
    falls_off: Vec<Factor>,
    step: Step,
}

impl Compiler<'_> {
    /// The proved automaton of G for ψ = `holds`, or `None` if the guesser gives up.
    pub(super) fn along_lines(
        &mut self,
        holds: &Factor,
        starts: &[Var],
        steps: &[i32],
    ) -> Result<Option<Shared>, Error> {
        let (base, Some(guesser)) = (self.base(starts[0])?, self.engine.guesser.clone()) else {
            return Ok(None);
        };
        let positions: Vec<Var> = (0..starts.len()).map(Var).collect();
        let numbered = holds.renamed(starts, &positions);
        let key = Key::Range(base.clone(), numbered.clone(), steps.to_vec());
        if let Some(known) = self.engine.cache.get(&key) {
            self.routes.push("shared");
            return Ok(Some(known));
        }
        let mut laws = self.laws(holds, starts, steps)?;
        let reads = numbered
            .reads
            .iter()
            .map(|(read, _)| (&*read.automaton, read.vars.iter().map(|var| Track(var.0)).collect()));
        let problem = RangeProblem {
            base: &base,
            steps,
            reads: reads.collect(),
            holds: &|outputs| holds.condition.holds(outputs),
        };
        let (budget, mut proved) = (self.budget.clone(), None);
        let mut check = |guess: &Automaton| {
            if guess.alphabet().radices() != vec![base.radix(); laws.here.len()] {
                return Err(Limit::Tracks);
            }
            proved = None;
            // The step consults the guess on valid words only, so it is also the step of the restriction.
            let wanted = BATCH.min(guess.state_count().div_ceil(4));
            let words = laws.step.failures(guess, wanted, &budget)?;
            if !words.is_empty() {
                return Ok(words);
            }
            let guess = Shared::from(
                guess.map_letters(|_| ACCEPT).restricted(&vec![&**base.valid(); laws.here.len()], &budget)?,
            );
            let mut words = self
                .failures_at_ends(&laws, &guess, wanted)
                .map_err(|error| if let Cause::Limit(limit) = error.cause { limit } else { Limit::Tracks })?;
            if let Some(word) = guess.padding_defect(base.order()) {
                words.extend(base.order().padded_pair(word));
            }
            proved = words.is_empty().then_some(guess);
            Ok(words)
        };
        match guesser.guess(&problem, &mut check, &budget) {
            Err(Limit::Tracks | Limit::Symbols) => return Ok(None),
            outcome => outcome?,
        }
        self.routes = vec!["learned, proved by induction"];
        Ok(proved.map(|proved| self.engine.cache.keep(key, proved)))
    }

    fn laws(&mut self, holds: &Factor, starts: &[Var], steps: &[i32]) -> Result<Laws, Error> {
        let sort = self.sorts[starts[0].0].clone();
        let (count, moved) = (self.fresh(sort.clone()), self.fresh(sort));
        let here = [starts, &[count]].concat();
        let holds = self.join(std::slice::from_ref(holds), &[])?;
        let (mut shifts, mut falls_off) = (Vec::new(), Vec::new());
        for (&var, &step) in here.iter().zip(steps.iter().chain(&[-1])) {
            let advance = self.fact(Linear::from(var).plus(step), Comparison::Equal, moved.into())?;
            let advance = self.join(&[advance], &[])?;
            shifts.push(self.arranged(advance, &[var, moved])?);
            if step < 0 && var != count {
                falls_off.push(self.fact(
                    Linear::from(var).plus(step),
                    Comparison::Less,
                    Linear::default(),
                )?);
            }
        }
        let laws = Laws {
            step: Step::new(shifts, self.arranged(holds.clone(), starts)?, &self.budget)?,
            holds: holds.into(),
            here,
            empty: self.fact(count.into(), Comparison::Equal, Linear::default())?,
            last: self.fact(count.into(), Comparison::Equal, Linear::default().plus(1))?,
            falls_off,
        };
        self.engine.steps.retain(|step| step.span != Span::default());
        Ok(laws)
    }

    fn fact(&mut self, left: Linear, comparison: Comparison, right: Linear) -> Result<Factor, Error> {
        self.factor(&Formula::compare(&left, comparison, &right, Span::default()))
    }

    /// Some words on which `guess` breaks the first law or the third.
    fn failures_at_ends(
        &mut self,
        laws: &Laws,
        guess: &Shared,
        wanted: usize,
    ) -> Result<Vec<Vec<Symbol>>, Error> {
        let here = || Factor::from(Relation { automaton: guess.clone(), vars: laws.here.clone() });
        let (holds, empty, last) = (|| laws.holds.clone(), || laws.empty.clone(), || laws.last.clone());
        let mut searches = vec![vec![empty(), here().negated()]];
        // The equivalence is searched one direction at a time, so that an accepting run of the guess,
        // which is sparse, leads the search.
        for edge in &laws.falls_off {
            searches.extend([
                vec![edge.clone(), here(), empty().negated(), last().negated()],
                vec![edge.clone(), here(), last(), holds().negated()],
                vec![edge.clone(), here().negated(), last(), holds()],
            ]);
        }
        let mut words = Vec::new();
        for factors in searches {
            let found = self.search(&factors, &laws.here, wanted)?;
            words.extend(found.iter().map(|tracks| guess.alphabet().zip(tracks)));
        }
        Ok(words)
    }
}
