//! Ways to compile one formula, raced against each other. Each gives the same relation, so the result does not
//! depend on which wins.

use super::Compiler;
use crate::formula::Formula;
use crate::{Cause, Definitions, Engine, Error, Span, Step};
use pellucid_automata::{Budget, Limit};
use pellucid_core::Share;
use std::time::Instant;

/// What a contestant does. `Ok(None)` is giving up.
pub(super) type Job<'a, T> = Box<dyn FnOnce(&mut Compiler<'_>) -> Result<Option<T>, Error> + Send + 'a>;

pub(super) struct Contestant<J> {
    pub name: &'static str,
    pub share: Share,
    pub job: J,
}

/// Whether another route may do without what `error` lacked: tracks, symbols or memory.
pub(super) fn did_not_fit(error: &Error) -> bool {
    matches!(error.cause, Cause::BadInput | Cause::Limit(Limit::Memory))
}

impl Compiler<'_> {
    /// Runs `job` as a turn of the route `name`, which is recorded as a step whatever comes of it. A route that
    /// does not fit has given up.
    pub(super) fn turn<T>(
        &mut self,
        name: &str,
        span: Span,
        job: impl FnOnce(&mut Self) -> Result<Option<T>, Error>,
    ) -> Result<Option<T>, Error> {
        let (outer, started) = (std::mem::take(&mut self.routes), Instant::now());
        let (result, outcome) = match job(self) {
            Ok(Some(result)) => (Ok(Some(result)), "won"),
            Ok(None) => (Ok(None), "gave up"),
            Err(error) if did_not_fit(&error) && self.budget.check_stop().is_ok() => {
                (Ok(None), "did not fit")
            }
            Err(error) => (Err(error), "was stopped"),
        };
        let methods = self.methods_used(outer);
        let by = if methods.is_empty() { "" } else { ", by " };
        let route = format!("{name}: {outcome}{by}{methods}");
        self.engine.steps.push(Step { span, route, states: None, time: started.elapsed() });
        result
    }

    /// The first result; `None` if all give up. The contestant `home` stays on this thread, with the library.
    pub(super) fn contest<T: Send + Sync>(
        &mut self,
        formula: &Formula,
        home: Contestant<impl FnOnce(&mut Self) -> Result<Option<T>, Error>>,
        rivals: Vec<Contestant<Job<'_, T>>>,
    ) -> Result<Option<T>, Error> {
        let (span, library) = (formula.span, self.arithmetic_of(formula));
        let mut engines: Vec<Engine> = rivals.iter().map(|_| self.engine.fork()).collect();
        let names: Vec<&str> = rivals.iter().map(|rival| rival.name).collect();
        let entries =
            rivals.into_iter().zip(&mut engines).map(|(Contestant { name, share, job }, engine)| {
                let (library, sorts) = (&library, self.sorts.clone());
                let (shown, known) = (self.shown.clone(), self.known.clone());
                let run: pellucid_core::Rival<'_, T, Error> = Box::new(move |budget| {
                    let compiler = Compiler::new(engine, library, budget, sorts);
                    Compiler { shown, known, spares_adders: true, ..compiler }.turn(name, span, job)
                });
                (share, run)
            });
        let (entries, outer) = (entries.collect(), self.budget.clone());
        let at_home = |budget: &Budget| {
            self.budget = budget.clone();
            self.turn(home.name, span, home.job)
        };
        let result = outer.race(rayon::current_num_threads, (home.share, at_home), entries);
        self.budget = outer;
        for (name, mut engine) in names.into_iter().zip(engines) {
            let attributed = |mut step: Step| {
                if !step.route.is_empty() {
                    step.route += &format!(", for {name}");
                }
                step
            };
            let its_turn = engine.steps.pop();
            self.engine.steps.extend(engine.steps.into_iter().map(attributed).chain(its_turn));
            if result.is_err() {
                self.engine.stopped.splice(..0, engine.stopped.into_iter().map(attributed));
            }
        }
        result
    }

    /// The bases of `formula`, for a thread that cannot share the library. An adder that is not at hand is
    /// fetched only if the formula has a sum, and there are no carries to make one from.
    fn arithmetic_of(&mut self, formula: &Formula) -> Definitions {
        let (mut library, mut seen) = (Definitions::default(), Vec::new());
        let sorts = formula.variables().into_iter().map(|var| &self.sorts[var.0]);
        for base in sorts.chain(formula.arguments().map(|own| &own.sort)).filter_map(|sort| sort.base()) {
            if !seen.contains(&base) {
                seen.push(base);
                let is_needed =
                    !base.is_positional() && formula.has_sum() && self.engine.cache.weights(base).is_none();
                let adder =
                    if is_needed { self.library.adder(base).ok() } else { self.library.adder_at_hand(base) };
                library.add_base(base.0.clone(), adder);
            }
        }
        library
    }
}
