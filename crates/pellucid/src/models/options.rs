//! What a model is learned from, and how.

use crate::{Algorithm, Assumptions, Equivalence, Merging, Model, ModelKind, System};
use std::path::PathBuf;
use std::time::Duration;

type OnWords = Box<dyn FnMut(&[String]) -> String + Send>;

/// What a model is learned from.
///
/// ```
/// use pellucid::{ModelOptions, ModelSource, Pellucid};
///
/// let parity = ModelSource::function(|word| (word.iter().filter(|symbol| *symbol == "a").count() % 2).to_string());
/// let mut options = ModelOptions::default();
/// options.inputs = Some(vec!["a".into(), "b".into()]);
/// assert_eq!(Pellucid::new().learn_model(parity, &options)?.states, 2);
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[non_exhaustive]
pub enum ModelSource {
    /// A machine in a DOT or JSON file, which the learner sees through queries only.
    Dot(PathBuf),
    /// A regular expression that words must match from end to end.
    Regex(String),
    /// A file of recorded runs.
    Traces(PathBuf),
    /// The text of such a file.
    TraceText(String),
    /// A model in memory, which the learner sees through queries only.
    Model(Box<Model>),
    /// A program that reads an input on a line and prints its output. An empty line resets it.
    Command(String),
    /// A system in Rust that is reset and stepped.
    System(Box<dyn System<Symbol = String, Output = String> + Send>),
    /// The output of a Moore machine, or of a DFA, after each word.
    Function(OnWords),
}

impl ModelSource {
    /// [`Function`](Self::Function), from a closure.
    pub fn function(output: impl FnMut(&[String]) -> String + Send + 'static) -> Self {
        ModelSource::Function(Box::new(output))
    }
}

/// The options of [`learn_model`](crate::Pellucid::learn_model).
///
/// ```
/// use pellucid::{Algorithm, Equivalence, ModelOptions, ModelSource, Pellucid, Status, Testing};
///
/// let mut options = ModelOptions::default();
/// options.algorithm = Some(Algorithm::Ttt);
/// options.equivalence = Some(Equivalence::Tests(Testing::Wp(Some(3))));
/// let learned = Pellucid::new().learn_model(ModelSource::Regex("(a|b)*abb".into()), &options)?;
/// assert_eq!((learned.states, learned.status), (4, Status::Conjectured));
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ModelOptions {
    /// The alphabet. A program, a system and a function need it.
    pub inputs: Option<Vec<String>>,
    /// By default Mealy for a program or a system, Moore for a function, and otherwise what the input shows.
    pub kind: Option<ModelKind>,
    /// What a DOT file leaves open.
    pub assumptions: Assumptions,
    /// The learner that asks queries, L# by default.
    pub algorithm: Option<Algorithm>,
    /// The learner for traces.
    pub merging: Option<Merging>,
    /// By default exact for a file or a pattern, and otherwise focused tests.
    pub equivalence: Option<Equivalence>,
    /// A file of words, one on a line, on which each hypothesis is tested first.
    pub try_file: Option<PathBuf>,
    /// More such words.
    pub try_words: Vec<Vec<String>>,
    /// The most runs of the system, tests included.
    pub max_queries: Option<u64>,
    /// The most states, 10,000 by default.
    pub max_states: Option<usize>,
    /// A file that keeps the answers for later runs.
    pub cache: Option<PathBuf>,
    /// How long each reply of a program is awaited, ten seconds by default.
    pub reply_timeout: Option<Duration>,
    /// How many copies of a program run at once, 1 by default. Each finds its number, from 0, in `PELLUCID_JOB`.
    pub jobs: Option<usize>,
    /// Whether the listener is told each round.
    pub trace: bool,
    /// What the model is called, by default after its source.
    pub name: Option<String>,
    /// The file to write.
    pub out: Option<PathBuf>,
}
