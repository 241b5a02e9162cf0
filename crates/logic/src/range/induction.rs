//! The induction on n that proves a guess H to be G.
//!
//! G is the only relation on numbers such that, for all a and n,
//!
//! - G(a, 0);
//! - G(a, n + 1) ⇔ ψ(a) ∧ G(a + c, n), if every aₖ + cₖ is natural;
//! - G(a, n + 1) ⇔ ψ(a) ∧ n = 0, otherwise.
//!
//! For steps of 0 and ±1 this needs the successor only, not the adder.

use super::RangeProblem;
use crate::compile::{Compiler, Factor, Key, Relation};
use crate::formula::Formula;
use crate::linear::{Linear, Var};
use crate::sort::Shared;
use crate::syntax::Comparison;
use crate::{Cause, Error, Span};
use pellucid_automata::{ACCEPT, Automaton, Limit, Symbol, Track};

/// The most failures of one law that are passed on at a time.
const BATCH: usize = 4096;

/// The variables of the laws, and the parts of them that do not depend on the guess.
struct Laws {
    holds: Factor,
    /// a, then n + 1.
    here: Vec<Var>,
    /// a + c, then n.
    next: Vec<Var>,
    /// `here` ends in 0.
    empty: Factor,
    /// `next` ends in 0.
    last: Factor,
    count_down: Factor,
    advance: Vec<Factor>,
    /// Some aₖ + cₖ is negative.
    falls_off: Vec<Factor>,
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
        if let Some(known) = self.engine.cache.automata.get(&key) {
            self.routes.push("shared");
            return Ok(Some(known.clone()));
        }
        let laws = self.laws(holds, starts, steps)?;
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
            let guess = Shared::from(
                guess.map_letters(|_| ACCEPT).restricted(&vec![&**base.valid(); laws.here.len()], &budget)?,
            );
            let mut words = self
                .failures(&laws, &guess)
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
        self.engine.cache.automata.extend(proved.clone().map(|proved| (key, proved)));
        Ok(proved)
    }

    fn laws(&mut self, holds: &Factor, starts: &[Var], steps: &[i32]) -> Result<Laws, Error> {
        let sort = self.sorts[starts[0].0].clone();
        let (count, fewer) = (self.fresh(sort.clone()), self.fresh(sort.clone()));
        let moved: Vec<Var> = starts
            .iter()
            .zip(steps)
            .map(|(&start, &step)| if step == 0 { start } else { self.fresh(sort.clone()) })
            .collect();
        let holds = self.join(std::slice::from_ref(holds), &[])?.into();
        let mut fact = |left: Linear, comparison, right: Linear| {
            self.factor(&Formula::compare(&left, comparison, &right, Span::default()))
        };
        let (mut advance, mut falls_off) = (Vec::new(), Vec::new());
        for ((&start, &step), &moved) in
            starts.iter().zip(steps).zip(&moved).filter(|((_, step), _)| **step != 0)
        {
            advance.push(fact(Linear::from(start).plus(step), Comparison::Equal, moved.into())?);
            if step < 0 {
                falls_off.push(fact(Linear::from(start).plus(step), Comparison::Less, Linear::default())?);
            }
        }
        let laws = Laws {
            holds,
            here: [starts, &[count]].concat(),
            next: [&moved[..], &[fewer]].concat(),
            empty: fact(count.into(), Comparison::Equal, Linear::default())?,
            last: fact(fewer.into(), Comparison::Equal, Linear::default())?,
            count_down: fact(Linear::from(fewer).plus(1), Comparison::Equal, count.into())?,
            advance,
            falls_off,
        };
        self.engine.steps.retain(|step| step.span != Span::default());
        Ok(laws)
    }

    /// The words at which `guess` is consulted by some instances of the laws that it breaks.
    fn failures(&mut self, laws: &Laws, guess: &Shared) -> Result<Vec<Vec<Symbol>>, Error> {
        let at = |vars: &[Var]| Factor::from(Relation { automaton: guess.clone(), vars: vars.to_vec() });
        let (here, next) = (|| at(&laws.here), || at(&laws.next));
        let (holds, last) = (|| laws.holds.clone(), || laws.last.clone());
        let (one, both) = (&[&laws.here][..], &[&laws.here, &laws.next][..]);
        // Each equivalence is searched one direction at a time, so that an accepting run of the guess,
        // which is sparse, leads the search.
        let mut searches = vec![
            (vec![laws.empty.clone(), here().negated()], one),
            (vec![laws.empty.clone().negated(), here(), holds().negated()], one),
        ];
        for edge in &laws.falls_off {
            searches.push((vec![edge.clone(), laws.count_down.clone(), here(), last().negated()], one));
            searches
                .push((vec![edge.clone(), laws.count_down.clone(), holds(), last(), here().negated()], one));
        }
        let step =
            |parts: &[Factor]| [&laws.advance[..], std::slice::from_ref(&laws.count_down), parts].concat();
        searches.extend([
            (step(&[here(), next().negated()]), both),
            (step(&[holds(), next(), here().negated()]), both),
        ]);
        let mut words = Vec::new();
        for (factors, probes) in searches {
            let mut shown: Vec<Var> = probes.iter().flat_map(|vars| vars.iter().copied()).collect();
            shown.sort_unstable();
            shown.dedup();
            for tracks in self.search(&factors, &shown, BATCH.min(4 * guess.state_count()))? {
                let digits = |var: &Var| &tracks[shown.partition_point(|other| other < var)];
                words.extend(
                    probes
                        .iter()
                        .map(|vars| guess.alphabet().zip(&vars.iter().map(digits).collect::<Vec<_>>())),
                );
            }
        }
        Ok(words)
    }
}
