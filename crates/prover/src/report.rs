//! What a command has to say.

use crate::Solved;
use crate::named_count::NamedCount;
use crate::operation::listed;
use num_bigint::BigUint;
use pellucid_automata::{Budget, Kind, Machine, Symbol, TrackLabel, regex};
use pellucid_linear::Amount;
use pellucid_logic::{Binding, Error, Library, Witness};
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

/// The longest regular expression that is shown.
const LONGEST_PATTERN: usize = 160;

/// The start of a relation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing {
    /// The number of tuples, which saturates, or `None` for infinitely many.
    pub count: Option<u128>,
    /// The first tuples: those with fewer digits first, then by their digits from the most significant.
    pub tuples: Vec<Vec<Binding>>,
    /// The same tuples as words.
    pub words: Vec<String>,
    /// A regular expression for the relation, if a short one was found.
    pub pattern: Option<String>,
}

impl Listing {
    pub(crate) fn new(
        machine: &Machine,
        variables: &[String],
        wanted: usize,
        library: &dyn Library,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let words = machine.automaton.first_words(machine.order(), wanted, budget)?;
        let bind = |((name, track), digits): ((&String, &TrackLabel), Vec<u32>)| {
            let value = match track {
                TrackLabel::Base { name, .. } => library.base(name)?.value(&digits),
                TrackLabel::Set(_) => None,
            };
            Ok(Binding { name: name.clone(), track: track.clone(), digits, value })
        };
        let tuple = |word: &Vec<Symbol>| {
            variables
                .iter()
                .zip(&machine.tracks)
                .zip(machine.automaton.alphabet().unzip(word))
                .map(bind)
                .collect()
        };
        Ok(Listing {
            count: machine.automaton.count(machine.order(), budget)?,
            tuples: words.iter().map(tuple).collect::<Result<_, Error>>()?,
            words: words
                .iter()
                .map(|word| word.iter().map(|&symbol| machine.spell(symbol)).collect())
                .collect(),
            pattern: regex::describe(machine, LONGEST_PATTERN),
        })
    }

    /// Each tuple in decimal, as `7` or `(10,4)`.
    pub fn decimal(&self) -> Vec<String> {
        let value = |binding: &Binding| {
            binding.integer().map_or_else(|| format!("[{}]", binding.written()), |value| value.to_string())
        };
        let tuple = |bindings: &Vec<Binding>| match &bindings[..] {
            [only] => value(only),
            _ => format!("({})", bindings.iter().map(value).collect::<Vec<_>>().join(",")),
        };
        self.tuples.iter().map(tuple).collect()
    }

    fn extent(&self) -> String {
        match self.count {
            None => "infinitely many".into(),
            Some(0) => "finitely many (none)".into(),
            Some(u128::MAX) => "finitely many".into(),
            Some(count) => format!("finitely many ({count})"),
        }
    }
}

/// What is said of a count.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counted {
    /// The variables that it is a function of.
    pub indices: Vec<String>,
    /// The variables whose values it counts.
    pub counted: Vec<String>,
    /// Its first terms. Of two indices, a row for each value of the first.
    pub terms: Vec<Vec<Amount>>,
    /// The least rank of its finite part, unless that was too much work to find, or the session was told to
    /// [defer](crate::Session::deferring_ranks) it.
    pub rank: Option<usize>,
    /// The least indices at which it is infinite.
    pub infinite_at: Option<Vec<BigUint>>,
    /// The count, if its rank was deferred.
    pub(crate) deferred: Option<Arc<NamedCount>>,
}

impl Counted {
    /// [`rank`](Self::rank), which is found now if it was deferred. It is `None` only if that is too much work.
    pub fn find_rank(&self, budget: &Budget) -> Result<Option<usize>, Error> {
        let Some(named) = &self.deferred else { return Ok(self.rank) };
        Ok(named.least(budget)?.map(|least| least.finite_part().rank()))
    }
}

impl fmt::Display for Counted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |row: &Vec<Amount>| Vec::from_iter(row.iter().map(Amount::to_string)).join(", ") + ", …";
        let (counted, indices) = (self.counted.join(","), self.indices.join(","));
        write!(f, "  count of ({counted}) by ({indices})")?;
        if !self.terms.is_empty() {
            write!(f, ": {}", Vec::from_iter(self.terms.iter().map(row)).join("; "))?;
        }
        if let Some(point) = &self.infinite_at {
            let values = self.indices.iter().zip(point).map(|(name, value)| format!("{name} = {value}"));
            write!(f, "\n  the count is infinite, first at {}", Vec::from_iter(values).join(", "))?;
        }
        let part = if self.infinite_at.is_some() { ", with 0 for each infinite count" } else { "" };
        match self.rank {
            Some(rank) => write!(f, "\n  minimal rank: {rank}{part}"),
            None if self.deferred.is_some() => {
                write!(
                    f,
                    "\n  the minimal rank is left until it is asked for, by `prove --json` or `prove --out-dir`"
                )
            }
            None => write!(f, "\n  the minimal rank would take too long to find"),
        }
    }
}

/// What `describe` says of a machine, as it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// Whether it is a word or a relation.
    pub kind: Kind,
    /// Its file in the home, unless the script defined it.
    pub file: Option<PathBuf>,
    /// The comment lines of that file, each with its `#`.
    pub comments: Vec<String>,
    /// The number of states.
    pub states: usize,
    /// The number of moves.
    pub moves: usize,
    /// The number of symbols.
    pub symbols: usize,
    /// What each track reads.
    pub tracks: Vec<TrackLabel>,
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.kind == Kind::Word { "word" } else { "relation" };
        writeln!(f, "a {kind} over {}", listed(&self.tracks))?;
        write!(f, "  states: {}, moves: {}, symbols: {}", self.states, self.moves, self.symbols)?;
        self.file.iter().try_for_each(|file| write!(f, "\n  file: {}", file.display()))?;
        self.comments.iter().try_for_each(|comment| write!(f, "\n  {comment}"))
    }
}

/// The result of one command.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// A sentence was decided.
    Sentence {
        /// Its truth value.
        truth: bool,
        /// The values that settle it, if values do.
        witness: Option<Witness>,
    },
    /// A predicate with free variables became a relation.
    Relation {
        /// The variables, one for each track.
        variables: Vec<String>,
        /// Its first tuples.
        listing: Listing,
    },
    /// A command without a predicate, such as `reg` or `combine`, made an automaton.
    Automaton,
    /// `test` listed accepted inputs.
    Inputs(Listing),
    /// `inf` counted them.
    Count(Listing),
    /// A macro, a morphism or a base was defined; the text says which.
    Defined(String),
    /// `define` learned and proved its machines.
    Solved(Solved),
    /// `describe` looked at a machine.
    Described(Description),
    /// `export` ran.
    Exported {
        /// The bare name of the file.
        file: String,
        /// Whether there is a folder of results, and so the file was written.
        written: bool,
    },
    /// What `help` says.
    Help(String),
    /// `clear` or `cls` asks for the terminal to be cleared.
    Clear,
}

/// The name and the result of a command.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The name that the command defined or asked about.
    pub name: String,
    /// The result.
    pub outcome: Outcome,
    /// The automaton that the command made, if any.
    pub machine: Option<Arc<Machine>>,
    /// The count, if variables were listed after the name.
    pub count: Option<Counted>,
    /// Further lines of the result.
    pub remarks: Vec<String>,
    /// Each with its place in the script.
    pub warnings: Vec<String>,
    /// The route, states and time of each subformula, inner ones first, and last the time of each phase.
    pub explanation: Vec<String>,
    /// The words and relations that the command looked up.
    pub uses: Vec<String>,
    /// The command as it was written, from its keyword to a closing `;`.
    pub command: String,
    /// The predicate of an `eval` or a `def`, on one line and without its comment lines.
    pub predicate: Option<String>,
    /// The text between the quotes of an `eval`, a `def` or a `macro`, as it was written.
    pub quoted: Option<String>,
    /// How many inputs a `test` asked for.
    pub wanted: Option<usize>,
    pub(crate) is_unnamed: bool,
}

impl Report {
    pub(crate) fn new(name: &str, outcome: Outcome) -> Self {
        Report {
            name: name.into(),
            outcome,
            machine: None,
            count: None,
            remarks: Vec::new(),
            warnings: Vec::new(),
            explanation: Vec::new(),
            uses: Vec::new(),
            command: String::new(),
            predicate: None,
            quoted: None,
            wanted: None,
            is_unnamed: false,
        }
    }

    /// Whether the command is an `eval` or a `def` without a name, which defines nothing.
    pub fn is_unnamed(&self) -> bool {
        self.is_unnamed
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let states = self.machine.as_ref().map_or(0, |machine| machine.live_states());
        let states = format!("{states} state{}", if states == 1 { "" } else { "s" });
        write!(f, "{}: ", self.name)?;
        match &self.outcome {
            Outcome::Sentence { truth, witness } => {
                f.write_str(if *truth { "TRUE" } else { "FALSE" })?;
                witness.iter().try_for_each(|Witness { bindings, refutes, .. }| {
                    let values: Vec<String> = bindings.iter().map(Binding::to_string).collect();
                    write!(
                        f,
                        "\n  {}: {}",
                        if *refutes { "counterexample" } else { "witness" },
                        values.join(", ")
                    )
                })
            }
            Outcome::Relation { variables, listing } => {
                write!(f, "{states} over ({})\n  {}", variables.join(","), listing.extent())?;
                if !listing.tuples.is_empty() {
                    let more = if listing.count == Some(listing.tuples.len() as u128) { "" } else { " …" };
                    write!(f, ": {}{more}", listing.decimal().join(" "))?;
                }
                listing.pattern.iter().try_for_each(|pattern| write!(f, "\n  regex: {pattern}"))
            }
            Outcome::Automaton => f.write_str(&states),
            Outcome::Inputs(listing) => {
                write!(f, "{} accepted inputs", listing.words.len())?;
                listing
                    .words
                    .iter()
                    .zip(listing.decimal())
                    .try_for_each(|(word, decimal)| write!(f, "\n  {word}  = {decimal}"))
            }
            Outcome::Count(listing) => write!(f, "accepts {} values", listing.extent()),
            Outcome::Defined(text) | Outcome::Help(text) => f.write_str(text),
            Outcome::Solved(solved) => write!(f, "{solved}"),
            Outcome::Described(description) => write!(f, "{description}"),
            Outcome::Exported { file, written: true } => write!(f, "exported as {file}"),
            Outcome::Exported { file, .. } => {
                write!(f, "{file} is not written, since no --out-dir was given")
            }
            Outcome::Clear => f.write_str("only a terminal is cleared"),
        }?;
        self.count.iter().try_for_each(|count| write!(f, "\n{count}"))?;
        self.remarks.iter().try_for_each(|remark| write!(f, "\n  {remark}"))
    }
}
