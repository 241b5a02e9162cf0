//! How a hypothesis is judged.

use pellucid_core::{Budget, counted};
use pellucid_lstar::{
    Around, Cached, Error, Focused, HsiMethod, Input, Machine, Model, RandomWalk, RandomWp, System, Tester,
    WpMethod,
};

type Hypothesis = Model<String, String>;
type Counterexample = Result<Option<Vec<String>>, Error>;

const FEWEST_TESTS: usize = 1000;
const TESTS_PER_TRANSITION: usize = 40;
/// Focused tests are shorter, and the cache answers more of them.
const FEWEST_FOCUSED: usize = 2000;
const FOCUSED_PER_TRANSITION: usize = 60;
const EXTRA_STATES: usize = 2;
/// The budget is looked at after this many tests, since those that the cache answers reach no system.
const BATCH: usize = 100_000;

/// A way to test a hypothesis, and how much.
///
/// Where the amount is `None` and the machine is known, a wrong hypothesis is tested until it fails, and a
/// right one is not tested. Where it is `None` for a program, there is a default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Testing {
    /// The partial W-method, for a system with this many states more than the hypothesis: 2 by default.
    Wp(Option<usize>),
    /// This many samples of it: by default 40 for each transition of the hypothesis, and 1,000 at least.
    RandomWp(Option<usize>),
    /// About this many random walks, with the same default.
    RandomWalk(Option<usize>),
    /// A complete suite for as many extra states as this many tests allow, from 0 to 2. Then this many
    /// random tests that avoid sinks and prefer inputs that do something: by default 60 for each transition,
    /// and 2,000 at least.
    Focused(Option<usize>),
}

/// The equivalence oracle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Equivalence {
    /// A comparison with the known machine, which gives a shortest counterexample.
    Exact,
    /// Runs of the system.
    Tests(Testing),
}

fn mean_walk(hypothesis: &Hypothesis) -> usize {
    20 + hypothesis.state_count()
}

impl Testing {
    pub(crate) fn is_open_ended(self) -> bool {
        matches!(
            self,
            Testing::Wp(None) | Testing::RandomWp(None) | Testing::RandomWalk(None) | Testing::Focused(None)
        )
    }

    fn amount(self, hypothesis: &Hypothesis) -> usize {
        let transitions = hypothesis.state_count() * hypothesis.alphabet().len();
        match self {
            Testing::Wp(extra_states) => extra_states.unwrap_or(EXTRA_STATES),
            Testing::Focused(tests) => {
                tests.unwrap_or(FEWEST_FOCUSED.max(FOCUSED_PER_TRANSITION * transitions))
            }
            Testing::RandomWp(tests) | Testing::RandomWalk(tests) => {
                tests.unwrap_or(FEWEST_TESTS.max(TESTS_PER_TRANSITION * transitions))
            }
        }
    }

    /// The complete suite that goes before the focused tests, and has no more tests than they.
    fn first_pass(self, hypothesis: &Hypothesis) -> HsiMethod {
        let suites = (1..=EXTRA_STATES).map(|extra_states| HsiMethod { extra_states });
        let affordable = suites.take_while(|suite| suite.size(hypothesis) <= self.amount(hypothesis));
        affordable.last().unwrap_or(HsiMethod { extra_states: 0 })
    }

    /// If `hypothesis` was accepted, it is right unless the system has more than this many states beyond its own.
    pub(crate) fn extra_states(self, hypothesis: &Hypothesis) -> Option<usize> {
        match self {
            Testing::Wp(_) => Some(self.amount(hypothesis)),
            Testing::Focused(_) => Some(self.first_pass(hypothesis).extra_states),
            Testing::RandomWp(_) | Testing::RandomWalk(_) => None,
        }
    }

    /// What `hypothesis` has passed, if it was accepted.
    pub(crate) fn describe(self, hypothesis: &Hypothesis) -> String {
        let amount = self.amount(hypothesis);
        match self {
            Testing::Wp(_) => format!(
                "all Wp tests for {amount} more states, so it is right if the system has no more than {}",
                hypothesis.state_count().saturating_add(amount)
            ),
            Testing::Focused(_) => {
                let extra = self.first_pass(hypothesis).extra_states;
                format!(
                    "{} and a complete suite for {}, so it is right if the system has no more than {}",
                    counted(amount, "focused test", "focused tests"),
                    counted(extra, "more state", "more states"),
                    hypothesis.state_count() + extra
                )
            }
            Testing::RandomWp(_) => counted(amount, "random Wp test", "random Wp tests"),
            Testing::RandomWalk(_) => {
                format!("about {amount} random walks of mean length {}", mean_walk(hypothesis))
            }
        }
    }
}

/// The tester for an [`Equivalence`].
pub(crate) struct Judge<'a> {
    /// The known machine, if it decides whether a hypothesis is right.
    pub reference: Option<&'a Hypothesis>,
    /// What finds the counterexamples, if the reference does not.
    pub testing: Option<Testing>,
    /// The user's words, which are tested first.
    pub words: Vec<Vec<Input>>,
    pub seed: u64,
    pub budget: &'a Budget,
}

impl Judge<'_> {
    /// Each batch has a seed of its own. The seeds depend on nothing that a cache holds, so that a second
    /// run repeats the first.
    fn next_seed(&mut self) -> u64 {
        self.seed = self.seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
        self.seed
    }

    fn test<S: System<Symbol = String, Output = String>>(
        &mut self,
        testing: Testing,
        hypothesis: &Hypothesis,
        system: &mut Cached<S>,
    ) -> Counterexample {
        let amount = if self.reference.is_some() { usize::MAX } else { testing.amount(hypothesis) };
        if let Some(word) = Around(&self.words).counterexample(hypothesis, system)? {
            return Ok(Some(word));
        }
        let first_pass = matches!(testing, Testing::Focused(_)).then(|| testing.first_pass(hypothesis));
        if self.reference.is_none() && !matches!(testing, Testing::Wp(_)) {
            system.plan_tests(first_pass.map_or(0, |suite| suite.size(hypothesis)).saturating_add(amount));
        }
        if let Some(mut suite) = first_pass
            && let Some(word) = suite.counterexample(hypothesis, system)?
        {
            return Ok(Some(word));
        }
        let batches: Box<dyn Iterator<Item = usize>> = match testing {
            Testing::Wp(_) if self.reference.is_some() => Box::new(0..amount),
            Testing::Wp(_) => Box::new(std::iter::once(amount)),
            _ => Box::new((0..amount).step_by(BATCH).map(move |done| BATCH.min(amount - done))),
        };
        for size in batches {
            self.budget.spend(1).map_err(|limit| Error::Oracle(limit.into()))?;
            let (seed, length) = (self.next_seed(), mean_walk(hypothesis));
            let found = match testing {
                Testing::Wp(_) => WpMethod { extra_states: size }.counterexample(hypothesis, system),
                Testing::RandomWp(_) => RandomWp::new(seed, size).counterexample(hypothesis, system),
                Testing::Focused(_) => {
                    Focused::new(seed, size).near(&self.words).counterexample(hypothesis, system)
                }
                Testing::RandomWalk(_) => {
                    RandomWalk::new(seed, size * length, length as u32).counterexample(hypothesis, system)
                }
            }?;
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }
}

impl<S: System<Symbol = String, Output = String>> Tester<S> for Judge<'_> {
    fn counterexample(&mut self, hypothesis: &Hypothesis, system: &mut Cached<S>) -> Counterexample {
        let difference = self.reference.map(|known| hypothesis.difference(known)).transpose()?;
        match (self.testing, difference) {
            (None, difference) | (_, difference @ Some(None)) => Ok(difference.flatten()),
            (Some(testing), _) => self.test(testing, hypothesis, system),
        }
    }

    fn is_exact(&self) -> bool {
        self.testing.is_none()
    }
}
