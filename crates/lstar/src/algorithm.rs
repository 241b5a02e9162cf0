//! The algorithms and their names.

use std::fmt;
use std::str::FromStr;

/// A learning algorithm. Each finds the same minimal automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// L* as Angluin gave it: every prefix of a counterexample becomes a row.
    Angluin,
    /// L* with Rivest and Schapire's handling: one suffix of a counterexample becomes a column.
    #[default]
    RivestSchapire,
    /// TTT, which keeps a discrimination tree in place of the table. Given
    /// [`MembershipOracle::dead_output`], it takes each transition to be dead until a counterexample
    /// shows otherwise. On a sparse target that saves many membership queries, at the price of more rounds.
    Ttt,
    /// TTT that sifts every transition at once, unless it [looks dead](MembershipOracle::looks_dead). It
    /// suits a dense target, or an equivalence oracle that is costly or weak.
    EagerTtt,
    /// L#, which identifies states by adaptive distinguishing sequences. It needs the fewest runs of a
    /// system, whose every output it uses. With a membership oracle each symbol of a run is a query.
    LSharp,
}

const NAMES: [(&str, Algorithm); 8] = [
    ("lstar", Algorithm::RivestSchapire),
    ("angluin", Algorithm::Angluin),
    ("ttt", Algorithm::Ttt),
    ("eager-ttt", Algorithm::EagerTtt),
    ("lsharp", Algorithm::LSharp),
    ("l#", Algorithm::LSharp),
    ("rivest-schapire", Algorithm::RivestSchapire),
    ("rs", Algorithm::RivestSchapire),
];

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(NAMES.iter().find(|(_, algorithm)| algorithm == self).map_or("", |(name, _)| name))
    }
}

impl FromStr for Algorithm {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = NAMES.iter().find(|(name, _)| *name == text).map(|&(_, algorithm)| algorithm);
        found.ok_or_else(|| "the algorithms are lstar, angluin, ttt, eager-ttt and lsharp".into())
    }
}
