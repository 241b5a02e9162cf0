//! A word, a function or a relation on numbers, and its files.

use crate::Failure;
use crate::numbers::context::Context;
use num_bigint::{BigInt, BigUint};
use pellucid_automata::format::json::{self, Provenance};
use pellucid_automata::format::record::Record;
use pellucid_automata::format::walnut;
use pellucid_automata::{self as automata, ACCEPT, Automaton, Kind, State};
use pellucid_core::files::{self, Files, has_extension};
use pellucid_core::{Budget, Error};
use pellucid_logic::Reading;
use pellucid_pictures::Picture;
use pellucid_pipeline::values::{Role, Values};
use serde::{Serialize, Serializer};
use std::fmt;
use std::path::{Path, PathBuf};

/// A word, a function or a relation on numbers, with its bases. It displays as a table.
///
/// ```
/// let x5 = pellucid::Pellucid::new().learn("x5", &Default::default())?.value.machine;
/// assert_eq!((x5.states(), x5.base().as_str()), (24, "msd_pell"));
/// assert_eq!(x5.at(&[1u8.into()])?, Some(3.into()));
/// # let folder = tempfile::tempdir()?;
/// x5.save(&folder.path().join("x5.svg"))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Machine {
    pub(crate) title: String,
    pub(crate) reading: Reading,
    /// What it is known to be meant as. A relation may happen to be a function.
    pub(crate) role: Option<Role>,
    pub(crate) record: Record,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Json,
    Walnut,
    Dot,
    Svg,
    Tikz,
}

impl Format {
    pub fn of(path: &Path) -> Result<Format, Error> {
        use Format::{Dot, Json, Svg, Tikz, Walnut};
        let formats = [("json", Json), ("txt", Walnut), ("dot", Dot), ("svg", Svg), ("tex", Tikz)];
        let found = formats.into_iter().find(|(extension, _)| has_extension(path, extension));
        let unknown = || Error::bad_input("the extension must be .json, .txt, .dot, .svg or .tex");
        found.map(|(_, format)| format).ok_or_else(|| unknown().within(path.display()))
    }
}

impl Machine {
    pub(crate) fn new(title: impl ToString, reading: Reading, provenance: Option<Provenance>) -> Self {
        Machine { title: title.to_string(), reading, role: None, record: Record::new(provenance, None) }
    }

    /// The number of its states, without the dead one.
    pub fn states(&self) -> usize {
        self.reading.to_machine().live_states()
    }

    /// What each track reads: a base, or a set of digits.
    pub fn tracks(&self) -> Vec<String> {
        self.reading.tracks().iter().map(ToString::to_string).collect()
    }

    /// What it is meant as, if that is known.
    pub fn role(&self) -> Option<Role> {
        self.role.or((self.reading.kind() == Kind::Word).then_some(Role::Word))
    }

    /// The same machine, meant as `role`. A job that uses it checks that.
    pub fn with_role(self, role: Role) -> Self {
        Machine { role: Some(role), ..self }
    }

    /// The base of its first track.
    pub fn base(&self) -> String {
        self.reading.tracks().first().map(ToString::to_string).unwrap_or_default()
    }

    /// A word's letter or a function's value at `indices`, or 1 for a member of a relation.
    pub fn at(&self, indices: &[BigUint]) -> Result<Option<BigInt>, Failure> {
        Ok(Values::new(self.reading.clone(), self.role, &Budget::default())?.at(indices)?)
    }

    /// Writes a `.json`, `.txt`, `.dot`, `.svg` or `.tex` file.
    pub fn save(&self, path: &Path) -> Result<(), Failure> {
        Ok(files::write(&self.files(vec![path.into()])?)?)
    }

    fn picture<'a>(&'a self, machine: &'a automata::Machine) -> Picture<'a> {
        let picture = Picture::new(machine, &self.title);
        if self.role == Some(Role::Function) { picture.of_function() } else { picture }
    }

    pub(crate) fn text(&self, path: &Path) -> Result<String, Error> {
        let machine = &self.reading.to_machine();
        let drawn = match Format::of(path)? {
            Format::Json => Ok(json::write_recorded(machine, &self.record)),
            Format::Walnut => Ok(walnut::write_recorded(machine, &self.record)),
            Format::Dot => Ok(self.picture(machine).dot()),
            Format::Svg => self.picture(machine).svg(),
            Format::Tikz => self.picture(machine).tikz(),
        };
        drawn.map_err(|too_large| Error::undecided(too_large.to_string()))
    }

    pub(crate) fn files(&self, paths: Vec<PathBuf>) -> Result<Files, Error> {
        paths.into_iter().map(|path| self.text(&path).map(|text| (path, text))).collect()
    }
}

impl Context<'_> {
    /// Walnut's text gives every state an output, so the user is told if Walnut will find a letter in one of
    /// `paths` where we find none. They are written by now, so a limit that strikes here costs only the note.
    pub fn note_extra_letter(self, word: &Machine, paths: &[PathBuf]) {
        if let Some(path) = paths.iter().find(|path| has_extension(path, "txt"))
            && word.reading.kind() == Kind::Word
            && self.is_silent_at_some_index(&word.reading).unwrap_or(false)
        {
            self.job.note(&format!(
                "the word has no letter at some indices; there Walnut will read the extra letter that {} names",
                path.display()
            ));
        }
    }

    /// Whether some representation leads to a stored state that has no output.
    fn is_silent_at_some_index(self, word: &Reading) -> Result<bool, Error> {
        let automaton = word.automaton();
        let step = |&state: &State, symbol| automaton.step(state, symbol);
        let is_silent = |&state: &State| ACCEPT.filter(|_| automaton.output(state).is_none());
        let silent =
            Automaton::explore(automaton.alphabet().clone(), State::START, step, is_silent, self.budget())?;
        let gaps =
            automata::Machine { kind: Kind::Relation, tracks: word.tracks().to_vec(), automaton: silent };
        Ok(!self.catalog.restricted(gaps, &|name| self.catalog.base(name))?.automaton.is_empty())
    }
}

/// Whether `record` is of a user's own terms, and says `verified` without a claim, as older files do.
pub(super) fn is_unclaimed(record: &Record) -> bool {
    let is_own = |made: &Provenance| ["sequence", "function", "relation"].contains(&learned_as(made));
    record.claim.is_none() && record.provenance.as_ref().is_some_and(|made| made.verified && is_own(made))
}

/// The word after `learn` that made the machine.
pub(super) fn learned_as(provenance: &Provenance) -> &str {
    provenance.target.split(' ').next().unwrap_or_default()
}

/// The lines on what a file records.
pub(super) fn write_record(f: &mut fmt::Formatter<'_>, record: &Record) -> fmt::Result {
    const HEADING: &str = "recorded, and not checked here";
    let plain = |text: &str| text.replace(char::is_control, " ");
    match (&record.claim, &record.provenance) {
        (Some(claim), _) => {
            writeln!(f, "{HEADING}: {claim}")?;
            let mut lines = claim.statement.iter().flat_map(|statement| statement.lines());
            lines.try_for_each(|line| writeln!(f, "  {}", plain(line)))
        }
        (None, Some(made)) if made.verified && !is_unclaimed(record) => {
            writeln!(f, "{HEADING}: proved, by `learn {}`", plain(&made.target))
        }
        (None, _) => Ok(()),
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.picture(&self.reading.to_machine()).table().trim_end())?;
        write_record(f, &self.record)
    }
}

impl Serialize for Machine {
    fn serialize<S: Serializer>(&self, sink: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Keys<'a> {
            name: &'a str,
            states: usize,
            machine: Option<serde_json::Value>,
            #[serde(flatten)]
            record: &'a Record,
        }
        let machine = self.reading.to_machine();
        let (states, machine) = (machine.live_states(), json::write(&machine, None).parse().ok());
        Keys { name: &self.title, states, machine, record: &self.record }.serialize(sink)
    }
}
