//! Obligations, and the proof that discharges them one by one.

use crate::Verified;
use pellucid_automata::{Automaton, Budget, Kind, Limit, Machine, Symbol, regex};
use pellucid_logic::{Base, Binding, Definitions, Engine, Error};
use std::fmt;
use std::sync::Arc;

/// The most counterexamples that one refutation carries back to a learner.
const BATCH: usize = 512;

/// One step of a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obligation {
    /// Its name, which is also a Walnut identifier.
    pub name: String,
    /// What it says, in words.
    pub meaning: String,
    /// The Walnut commands that repeat it: any definitions, then the sentence. There are none for
    /// a check on the automaton itself.
    pub commands: Vec<String>,
}

/// An obligation that does not hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refutation {
    /// The obligation.
    pub obligation: Obligation,
    /// Values at which it fails.
    pub counterexample: Vec<Binding>,
    /// Words, on at least one of which the candidate is wrong.
    pub suspects: Vec<Vec<Symbol>>,
}

impl fmt::Display for Refutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the obligation `{}` fails ({})", self.obligation.name, self.obligation.meaning)?;
        let decimal: Vec<String> = self.counterexample.iter().map(Binding::to_string).collect();
        let digits: Vec<String> =
            self.counterexample.iter().map(|each| format!("{} = {}", each.name, each.written())).collect();
        write!(f, "\n  counterexample: {}\n  in digits:      {}", decimal.join(", "), digits.join(", "))
    }
}

/// Why a machine was not verified.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Failure {
    /// It is wrong.
    #[error("{0}")]
    Refuted(Box<Refutation>),
    /// It has the wrong shape, or the proof met a limit.
    #[error(transparent)]
    Stopped(#[from] Error),
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Failure::Stopped(limit.into())
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Refuted(refutation) => Error::refuted(refutation.to_string()),
            Failure::Stopped(error) => error,
        }
    }
}

/// Records a check on the automaton itself, or fails with what it found.
pub(crate) fn direct(
    name: &str,
    meaning: &str,
    found: Option<(Vec<Binding>, Vec<Vec<Symbol>>)>,
) -> Result<Obligation, Failure> {
    let obligation = Obligation { name: name.into(), meaning: meaning.into(), commands: Vec::new() };
    match found {
        None => Ok(obligation),
        Some((counterexample, suspects)) => {
            Err(Failure::Refuted(Box::new(Refutation { obligation, counterexample, suspects })))
        }
    }
}

/// A proof about one candidate.
pub(crate) struct Proof<'a> {
    base: &'a Arc<Base>,
    pub candidate: Arc<Machine>,
    names: Definitions,
    engine: Engine,
    budget: &'a Budget,
    obligations: Vec<Obligation>,
    /// Definitions that the next sentence is the first to use.
    pending: Vec<String>,
}

impl<'a> Proof<'a> {
    /// Starts with the two obligations that let the engine read `candidate` as a function of
    /// numbers, one for each of `variables`. Sentences know it as `name`.
    pub fn new(
        name: &str,
        kind: Kind,
        variables: &[&str],
        candidate: &Automaton,
        base: &'a Arc<Base>,
        budget: &'a Budget,
    ) -> Result<Self, Failure> {
        let alphabet = candidate.alphabet();
        if alphabet.radices() != vec![base.radix(); variables.len()] {
            let (tracks, radix, found) = (variables.len(), base.radix(), alphabet.radices());
            let message = format!(
                "expected {tracks} track(s) with the {radix} digits of {}, found tracks with {found:?} digits",
                base.name()
            );
            return Err(Error::bad_input(message).into());
        }
        let automaton = candidate.minimized(budget)?;
        let shown = |word: &[Symbol]| {
            let bind = |(name, digits): (&&str, Vec<u32>)| Binding {
                name: (*name).into(),
                track: base.label(),
                value: base.value(&digits),
                digits,
            };
            variables.iter().zip(alphabet.unzip(word)).map(bind).collect()
        };
        let invalid = automaton.outside(&vec![&**base.valid(); variables.len()], budget)?;
        let canonical = direct(
            "canonical",
            "no output on a word that is not a representation",
            invalid.map(|word| (shown(&word), vec![word])),
        )?;
        let padded =
            automaton.padding_defect(base.order()).map(|word| (shown(&word), base.order().padded_pair(word)));
        let padding = direct("padding", "one more padding zero changes nothing", padded)?;

        let candidate = Arc::new(Machine { kind, tracks: vec![base.label(); variables.len()], automaton });
        let mut names = Definitions::order_only(base.clone());
        names.define(name, candidate.clone());
        Ok(Proof {
            base,
            candidate,
            names,
            engine: Engine::new(),
            budget,
            obligations: vec![canonical, padding],
            pending: Vec::new(),
        })
    }

    /// Makes a verified word known to the sentences.
    pub fn given(&mut self, name: &str, word: &Arc<Machine>) {
        self.names.define(name, word.clone());
    }

    pub fn define_successor(&mut self) -> Result<(), Failure> {
        let text = format!("?{} x<y & Az (z<=x | z>=y)", self.base.name());
        let successor = self.engine.evaluate(&text, &self.names, self.budget)?.machine;
        self.names.define("successor", successor);
        self.pending.push(format!("def successor \"{text}\";"));
        Ok(())
    }

    pub fn define_pattern(&mut self, name: &str, pattern: &str) -> Result<(), Failure> {
        let tracks = vec![self.base.label()];
        let automaton = regex::compile(pattern, &tracks, self.budget).map_err(|error| match error {
            regex::RegexError::Limit(limit) => limit.into(),
            syntax => Error::bad_input(syntax.to_string()),
        })?;
        self.names.define(name, Machine { kind: Kind::Relation, tracks, automaton });
        self.pending.push(format!("reg {name} {} \"{pattern}\";", self.base.name()));
        Ok(())
    }

    /// Decides a universal sentence. `calls` lists the variables at which it consults the candidate.
    pub fn require(
        &mut self,
        name: &str,
        meaning: &str,
        sentence: &str,
        calls: &[&[&str]],
    ) -> Result<(), Failure> {
        let text = format!("?{} {sentence}", self.base.name());
        self.pending.push(format!("eval {name} \"{text}\";"));
        let obligation = Obligation {
            name: name.into(),
            meaning: meaning.into(),
            commands: std::mem::take(&mut self.pending),
        };
        let wanted = (self.candidate.automaton.state_count() / 16).pow(2).clamp(1, BATCH);
        let mut found = self
            .engine
            .counterexamples(&text, wanted, &self.names, self.budget)
            .map_err(|error| error.within(format!("proving `{name}`")))?;
        if found.is_empty() {
            self.obligations.push(obligation);
            return Ok(());
        }
        let word = |bindings: &[Binding], call: &[&str]| {
            let tracks = call
                .iter()
                .filter_map(|name| bindings.iter().find(|binding| binding.name == *name))
                .map(|binding| &binding.digits);
            self.candidate.automaton.alphabet().zip(&tracks.collect::<Vec<_>>())
        };
        let suspects =
            found.iter().flat_map(|bindings| calls.iter().map(|call| word(bindings, call))).collect();
        Err(Failure::Refuted(Box::new(Refutation {
            obligation,
            counterexample: found.swap_remove(0),
            suspects,
        })))
    }

    pub fn conclude<T>(self, value: impl FnOnce(Arc<Machine>) -> T) -> Verified<T> {
        Verified { value: value(self.candidate), obligations: self.obligations }
    }
}
