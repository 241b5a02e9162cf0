//! Learning, verifying and loading the machines of targets, each at most once.

use super::construction;
use super::pisot::looks_pisot;
use super::ranked::Search;
use crate::memo::Memo;
use crate::{Error, Learning, Proved, Store, Stored, Subject, Target, Watcher};
use pellucid_automata::format::json::Provenance;
use pellucid_automata::{ACCEPT, Alphabet, Automaton, Budget, Order, Output, Symbol};
use pellucid_lstar::{Algorithm, Error as LearnError, ObservationTable, OracleError};
use pellucid_numeration::{Colouring, Slope, System};
use pellucid_oracle::Tests;
use pellucid_verifier::{self as verifier, Adder, Counter, Failure, Representations, Sturmian, Verified};
use std::sync::Arc;

/// The state limit where theory promises a finite automaton, and where it does not.
pub(super) const MAX_STATES: usize = 200_000;
const MAX_STATES_UNPROMISED: usize = 600;
/// A word with at most this many states msd first is read that way, as most scripts expect.
const SMALL: usize = 100;
/// A balanced word with more states than this is built rather than learned, unless learning is asked for.
const LARGE: usize = 200;
/// The most digits in an equivalence test.
const TEST_DIGITS: usize = 48;

/// How a [`Workshop`] works.
#[derive(Clone, Default)]
pub struct Settings {
    /// The learner for the target asked for. By default it is L* for the paper's machines, TTT
    /// for other adders, and eager TTT for other words.
    pub algorithm: Option<Algorithm>,
    /// The seed of the equivalence tests.
    pub seed: u64,
    /// The most states of the target asked for.
    pub max_states: Option<usize>,
    /// Where machines are looked for before they are learned.
    pub store: Option<Store>,
    /// Who is shown the learner's steps.
    pub watcher: Option<Arc<dyn Watcher>>,
    /// What stops the work.
    pub budget: Budget,
}

/// A machine that was learned and proved, and what that took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The machine.
    pub proved: Proved,
    /// The record that its file keeps.
    pub provenance: Provenance,
    /// How many of the membership queries were not representations, so that a learner told which
    /// words are valid would not ask them.
    pub invalid_queries: u64,
    /// The final observation table, under L*.
    pub table: Option<ObservationTable<Symbol, Output>>,
}

/// The source of every verified machine.
pub struct Workshop {
    settings: Settings,
    representations: Memo<System, Arc<Verified<Representations>>>,
    counters: Memo<(Slope, bool, usize, Order), Arc<Verified<Counter>>>,
    proved: Memo<Target, Proved>,
    pub(super) adders_by_rank: Memo<(String, Arc<Automaton>), Search>,
}

impl Workshop {
    /// A workshop that has made nothing yet.
    pub fn new(settings: Settings) -> Self {
        Workshop {
            settings,
            representations: Memo::default(),
            counters: Memo::default(),
            proved: Memo::default(),
            adders_by_rank: Memo::default(),
        }
    }

    /// Its settings.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What stops its work.
    pub fn budget(&self) -> &Budget {
        &self.settings.budget
    }

    pub(super) fn learning<'a>(&'a self, name: &'a str, max_states: usize) -> Learning<'a> {
        Learning {
            name,
            main: false,
            algorithm: Algorithm::EagerTtt,
            max_states,
            watcher: self.settings.watcher.as_deref(),
            budget: self.budget(),
        }
    }

    pub(super) fn tests(&self) -> Option<Tests> {
        Some(Tests::new(self.settings.seed, 64, TEST_DIGITS))
    }

    /// The valid representations of `system`. Those of a recurrence are learned, with the verifier as the only
    /// equivalence oracle.
    pub fn representations(&self, system: &System) -> Result<Arc<Verified<Representations>>, Error> {
        self.representations.get(system.clone(), || {
            let verify = |candidate: &Automaton| {
                verifier::verify_representations(candidate, system, self.budget()).map(Arc::new)
            };
            if let System::Radix { 0: radix, .. } = *system {
                return Ok(verify(&Automaton::constant(Alphabet::new(vec![radix])?, ACCEPT))?);
            }
            if let System::Ostrowski { 0: slope, .. } = system {
                let lsd = construction::representations(slope, self.budget())?;
                return Ok(verify(&lsd.reversed(self.budget())?)?);
            }
            let name = format!("the representations of {system}");
            let mut learning = self.learning(&name, state_limit(system));
            if learning.max_states == MAX_STATES_UNPROMISED {
                learning.max_states = self.settings.max_states.unwrap_or(0).max(learning.max_states / 10);
            }
            let mut oracle = pellucid_oracle_adder::representations(system, Order::Msd, self.budget())?;
            let learned = learning.until_verified(&mut oracle, None, verify);
            Ok(learned.map_err(|error| not_pisot(learning.explain(error), system))?.0)
        })
    }

    /// The adder of `system`.
    pub fn adder(&self, system: &System, order: Order) -> Result<Arc<Verified<Adder>>, Error> {
        match self.obtain(&Target { subject: Subject::Adder(system.clone()), order: Some(order) })? {
            Proved::Adder(adder) => Ok(adder),
            _ => unreachable!("an adder's target gives an adder"),
        }
    }

    pub(super) fn sturmian(&self, slope: &Slope, order: Order) -> Result<Arc<Verified<Sturmian>>, Error> {
        match self.obtain(&Target { subject: Subject::Sturmian(slope.clone()), order: Some(order) })? {
            Proved::Sturmian(sturmian) => Ok(sturmian),
            _ => unreachable!("a Sturmian target gives a Sturmian word"),
        }
    }

    fn counter(
        &self,
        colouring: &Colouring,
        ones: bool,
        order: Order,
    ) -> Result<Arc<Verified<Counter>>, Error> {
        let (slope, modulus) = (colouring.slope(), colouring.words()[usize::from(ones)].period());
        self.counters.get((slope.clone(), ones, modulus, order), || {
            let sturmian = self.sturmian(slope, order)?;
            let verify = |candidate: &Automaton| {
                verifier::verify_counter(candidate, &sturmian, ones, modulus, self.budget()).map(Arc::new)
            };
            let built = match order {
                Order::Lsd => Some(construction::counter(slope, ones, modulus, self.budget())?),
                Order::Msd => construction::msd::counter(slope, ones, modulus, self.budget())?,
            };
            if let Some(candidate) = built {
                return Ok(verify(&candidate)?);
            }
            let name = format!("the count of {}s modulo {modulus}", u8::from(ones));
            let learning = self.learning(&name, state_limit(&System::ostrowski(slope)));
            let mut oracle = pellucid_oracle_balanced::counter(slope, ones, modulus, order, self.budget())?;
            let learned = learning.until_verified(&mut oracle, self.tests(), verify);
            Ok(learned.map_err(|error| learning.explain(error))?.0)
        })
    }

    /// Puts `candidate` to the verifier as it is, invalid words included.
    pub fn verify(&self, subject: &Subject, order: Order, candidate: &Automaton) -> Result<Proved, Failure> {
        let (representations, budget) = (self.representations(&subject.system())?, self.budget());
        Ok(match subject {
            Subject::Adder(_) => {
                Proved::Adder(verifier::verify_adder(candidate, representations.base(order), budget)?.into())
            }
            Subject::Sturmian(slope) => Proved::Sturmian(
                verifier::verify_sturmian(candidate, slope, &representations, order, budget)?.into(),
            ),
            Subject::Balanced(colouring) => {
                let counters =
                    [self.counter(colouring, false, order)?, self.counter(colouring, true, order)?];
                Proved::Balanced(verifier::verify_balanced(candidate, colouring, &counters, budget)?.into())
            }
        })
    }

    /// The verified machine of `target`: from the store if it is there, and otherwise built or learned.
    pub fn obtain(&self, target: &Target) -> Result<Proved, Error> {
        self.proved.get(target.clone(), || {
            let mut proved = None;
            for stored in self.stored(target)? {
                let verified = self.verify(&target.subject, stored.order, &stored.automaton);
                proved.get_or_insert(
                    verified.map_err(|failure| Error::from(failure).within(stored.path.display()))?,
                );
            }
            if let Some(proved) = proved {
                return Ok(proved);
            }
            if let Subject::Adder(system @ System::Linear(_)) = &target.subject
                && looks_pisot(system)
                && let Ok(adder) =
                    self.adder_by_rank(self.representations(system)?.base(target.order.unwrap_or(Order::Msd)))
            {
                return Ok(Proved::Adder(adder));
            }
            match self.construct(target)? {
                Some((order, candidate)) => Ok(self.verify(&target.subject, order, &candidate)?),
                None => Ok(self.learn_as(target, false)?.proved),
            }
        })
    }

    /// A candidate for `target` that needs no learner, in the order that learning would have chosen.
    fn construct(&self, target: &Target) -> Result<Option<(Order, Automaton)>, Error> {
        let budget = self.budget();
        Ok(match (&target.subject, target.order) {
            (Subject::Adder(System::Ostrowski { 0: slope, .. }), Some(Order::Lsd)) => {
                Some((Order::Lsd, construction::adder(slope, budget)?))
            }
            (Subject::Adder(System::Ostrowski { 0: slope, .. }), _) if slope.has_long_period() => {
                Some((Order::Msd, construction::adder(slope, budget)?.reversed(budget)?))
            }
            (Subject::Balanced(colouring), order) => self.construct_word(colouring, order)?,
            _ => None,
        })
    }

    fn construct_word(
        &self,
        colouring: &Colouring,
        order: Option<Order>,
    ) -> Result<Option<(Order, Automaton)>, Error> {
        let lsd = construction::balanced(colouring, self.budget())?;
        if lsd.state_count() <= LARGE {
            return Ok(None);
        }
        if order == Some(Order::Lsd)
            || (order.is_none() && construction::msd::mirror_is_larger(&lsd, self.budget())?)
        {
            return Ok(Some((Order::Lsd, lsd)));
        }
        Ok(construction::msd::balanced(colouring, self.budget())?.map(|msd| {
            if order.is_none() && lsd.state_count() < msd.state_count() {
                (Order::Lsd, lsd)
            } else {
                (Order::Msd, msd)
            }
        }))
    }

    /// The distinct machines that the store holds for `target`, not verified.
    pub fn stored(&self, target: &Target) -> Result<Vec<Stored>, Error> {
        let Some(store) = &self.settings.store else { return Ok(Vec::new()) };
        let found = store.read(target, self.budget())?;
        if let (Subject::Adder(system), Some(stored)) = (&target.subject, found.first()) {
            store.check_representations(self.representations(system)?.base(stored.order), self.budget())?;
        }
        Ok(found)
    }

    /// Learns and proves the machine of `target`, whatever the store holds for it.
    pub fn learn(&self, target: &Target) -> Result<Outcome, Error> {
        let outcome = self.learn_as(target, true)?;
        for order in [target.order, Some(outcome.proved.base().order())] {
            self.proved.get(Target { order, ..target.clone() }, || Ok(outcome.proved.clone()))?;
        }
        Ok(outcome)
    }

    fn learn_as(&self, target: &Target, main: bool) -> Result<Outcome, Error> {
        let (name, system) = (target.to_string(), target.subject.system());
        self.representations(&system)?;
        let mut learning = Learning { main, ..self.learning(&name, state_limit(&system)) };
        learning.algorithm = match target.subject {
            _ if matches!(target.subject.name(), Some("adder" | "c-alpha" | "x3" | "x5")) => {
                Algorithm::RivestSchapire
            }
            Subject::Adder(_) => Algorithm::Ttt,
            _ => Algorithm::EagerTtt,
        };
        if main {
            learning.algorithm = self.settings.algorithm.unwrap_or(learning.algorithm);
            learning.max_states = self.settings.max_states.unwrap_or(learning.max_states);
        }
        if let (Subject::Adder(System::Ostrowski { 0: slope, .. }), None | Some(Order::Msd)) =
            (&target.subject, target.order)
            && slope.has_long_period()
        {
            let mirror =
                self.learn_in(target, Order::Lsd, learning).map_err(|error| learning.explain(error))?;
            let mirrored = mirror.proved.machine().automaton.reversed(self.budget())?;
            let proved = self.verify(&target.subject, Order::Msd, &mirrored)?;
            let algorithm = format!("{}, mirrored from lsd", learning.algorithm);
            let provenance = Provenance { algorithm, ..mirror.provenance };
            return Ok(Outcome { proved, provenance, table: None, ..mirror });
        }
        let outcome = match (target.order, &target.subject) {
            (None, Subject::Sturmian(_) | Subject::Balanced(_)) => self.smaller_order(target, learning),
            (order, _) => Ok(order.unwrap_or(Order::Msd)),
        }
        .and_then(|order| self.learn_in(target, order, learning));
        outcome.map_err(|error| not_pisot(learning.explain(error), &system))
    }

    fn learn_in(&self, target: &Target, order: Order, learning: Learning<'_>) -> Result<Outcome, LearnError> {
        let mut oracle = target.subject.oracle(order, self.budget()).map_err(OracleError::from)?;
        let (proved, learned) = learning.until_verified(&mut oracle, self.tests(), |candidate| {
            self.verify(&target.subject, order, candidate)
        })?;
        let provenance = learning.provenance(self.settings.seed, &learned);
        Ok(Outcome { proved, provenance, invalid_queries: oracle.invalid_queries(), table: learned.table })
    }

    /// The order in which the word's machine is smaller, as far as tests tell. One order can be
    /// thousands of times worse than the other, so both are tried under a growing limit.
    fn smaller_order(&self, target: &Target, learning: Learning<'_>) -> Result<Order, LearnError> {
        let size = |order: Order, max_states: usize| {
            if let (Subject::Balanced(colouring), Order::Lsd) = (&target.subject, order) {
                let built = construction::balanced(colouring, self.budget());
                let states = built.map_err(OracleError::from)?.state_count();
                return Ok((states <= max_states).then_some(states));
            }
            let mut oracle = target.subject.oracle(order, self.budget()).map_err(OracleError::from)?;
            let trial = Learning { main: false, algorithm: Algorithm::EagerTtt, max_states, ..learning };
            match trial.run(&mut oracle, Some(Tests::new(0, 64, TEST_DIGITS)), |candidate, _| {
                Ok(Ok(candidate.state_count()))
            }) {
                Err(LearnError::StateLimit { .. }) => Ok(None),
                outcome => outcome.map(|(states, _)| Some(states)),
            }
        };
        let mut limit = SMALL;
        if size(Order::Msd, limit)?.is_some() {
            return Ok(Order::Msd);
        }
        while limit < learning.max_states {
            limit *= 4;
            let lsd = size(Order::Lsd, limit)?;
            match (size(Order::Msd, lsd.unwrap_or(limit))?, lsd) {
                (Some(_), _) => return Ok(Order::Msd),
                (None, Some(_)) => break,
                (None, None) => {}
            }
        }
        Ok(Order::Lsd)
    }
}

fn state_limit(system: &System) -> usize {
    if looks_pisot(system) { MAX_STATES } else { MAX_STATES_UNPROMISED }
}

fn not_pisot(mut error: Error, system: &System) -> Error {
    if error.cause == crate::Cause::Undecided && !looks_pisot(system) {
        error.message += &format!(
            "\nnumerically, {system} is not a Pisot recurrence, so no finite automaton is to be expected"
        );
    }
    error
}
