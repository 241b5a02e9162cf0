//! The ways in which learning fails.

/// Whatever stopped an oracle. The learner hands it back untouched.
pub type OracleError = Box<dyn std::error::Error + Send + Sync>;

/// Why there is no automaton.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The hypothesis already agrees with the membership oracle on every word offered.
    #[error("false counterexample: the hypothesis agrees with the membership oracle on {word}")]
    FalseCounterexample {
        /// The first word offered.
        word: String,
    },
    /// The membership oracle is not a function of the word.
    #[error("the membership oracle contradicts itself on {word}")]
    Contradiction {
        /// The word with two answers, or the counterexample that exposed one.
        word: String,
    },
    /// A counterexample has a symbol that the learner was not given.
    #[error("the counterexample {word} has a symbol outside the alphabet")]
    ForeignSymbol {
        /// The counterexample.
        word: String,
    },
    /// The target has more states than allowed, or infinitely many.
    #[error("the target has more than {limit} states")]
    StateLimit {
        /// The limit.
        limit: usize,
        /// The membership queries asked, and the distinct Hankel rows found, at each hypothesis.
        growth: Vec<(u64, usize)>,
    },
    /// An oracle failed.
    #[error(transparent)]
    Oracle(#[from] OracleError),
}
