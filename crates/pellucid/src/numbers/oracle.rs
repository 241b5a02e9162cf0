//! Where the terms come from, and saying what was read.

use super::context::{Context, Part};
use crate::OracleError;
use num_bigint::{BigInt, BigUint};
use pellucid_conjecture::{Asking, BaseSearch, Problem};
use pellucid_core::{Error, counted, files};
use pellucid_data::{Data, Table};
use pellucid_oracle_external::{Program, ProgramError};
use serde::Serialize;
use std::path::PathBuf;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(10);
/// How many terms a description shows.
const SHOWN: usize = 6;
/// The most digits of a number that it shows.
const MAX_DIGITS: usize = 24;

type Function = Box<dyn FnMut(&[BigUint]) -> Result<Option<BigInt>, OracleError> + Send>;

/// The source of a sequence's terms: a file, a list, a program or a closure.
///
/// ```
/// use pellucid::{Oracle, Pellucid};
///
/// let mut paperfolding = Oracle::function(|n| u8::from(n.bit(n.trailing_zeros().unwrap_or(0) + 1)));
/// paperfolding.offset = Some(1);
/// assert_eq!(Pellucid::new().learn_sequence(paperfolding, &Default::default())?.summary.states, 4);
/// # Ok::<(), pellucid::Failure>(())
/// ```
pub struct Oracle {
    source: Source,
    /// The number of indices: by default 1, and for a relation that of its data, or 2.
    pub arity: Option<usize>,
    /// The first index of a list, a program or a closure: by default 0.
    pub offset: Option<u64>,
    /// No index above this is asked of a program or a closure. Without it, they are asked for as long as they
    /// answer promptly.
    pub max_index: Option<BigUint>,
    /// How long each reply of a program is awaited, ten seconds by default.
    pub reply_timeout: Option<Duration>,
}

enum Source {
    File(PathBuf),
    List(Vec<BigInt>),
    Table(Vec<(Vec<BigUint>, BigInt)>),
    Command(String),
    Function(Function),
}

impl Oracle {
    fn new(source: Source) -> Self {
        Oracle { source, arity: None, offset: None, max_index: None, reply_timeout: None }
    }

    /// A b-file, a list, a table, or what the OEIS or an algebra system prints; for a relation, its tuples.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self::new(Source::File(path.into()))
    }

    /// The first terms of a sequence of one index.
    pub fn terms(terms: impl IntoIterator<Item = impl Into<BigInt>>) -> Self {
        Oracle { arity: Some(1), ..Self::new(Source::List(terms.into_iter().map(Into::into).collect())) }
    }

    /// Terms with their indices, of which there may be several. A relation lists its members, each with the value 1.
    ///
    /// ```
    /// let odd_ones = pellucid::Oracle::table((1..200u32).map(|n| (vec![n.into()], (n % 2).into())));
    /// assert_eq!(pellucid::Pellucid::new().learn_sequence(odd_ones, &Default::default())?.from_index, 1u8.into());
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn table(entries: impl IntoIterator<Item = (Vec<BigUint>, BigInt)>) -> Self {
        Self::new(Source::Table(entries.into_iter().collect()))
    }

    /// A program that reads the indices on a line, and prints the value, or `?`, on a line.
    pub fn command(command: impl Into<String>) -> Self {
        Self::new(Source::Command(command.into()))
    }

    /// The term at one index.
    pub fn function<V: Into<BigInt>>(mut term: impl FnMut(&BigUint) -> V + Send + 'static) -> Self {
        Oracle { arity: Some(1), ..Self::try_function(move |indices| Ok(Some(term(&indices[0]).into()))) }
    }

    /// The term at [`arity`](Self::arity) indices, or `None` where it is not known. An error ends the job.
    pub fn try_function(
        term: impl FnMut(&[BigUint]) -> Result<Option<BigInt>, OracleError> + Send + 'static,
    ) -> Self {
        Self::new(Source::Function(Box::new(term)))
    }

    /// The error of a closure that cannot go as far as `indices`, where it does `what`. Among the first terms it ends the
    /// job like any other. Further on it only limits the tests, as when a program crashes.
    ///
    /// ```
    /// use pellucid::{Oracle, Pellucid};
    ///
    /// let parity = Oracle::try_function(|at| match u32::try_from(&at[0]) {
    ///     Ok(n) => Ok(Some((n.count_ones() % 2).into())),
    ///     Err(_) => Err(Oracle::out_of_reach(at, "overflowed")),
    /// });
    /// let guess = Pellucid::new().learn_sequence(parity, &Default::default())?.value;
    /// assert!(guess.evidence.tests_stopped_by.unwrap().ends_with("it overflowed"));
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn out_of_reach(indices: &[BigUint], what: &str) -> OracleError {
        ProgramError::OnTuple { query: point(indices), failure: what.into() }.into()
    }

    /// The name of a result's files. Starting it with `kind` keeps a data file's name from replacing a
    /// checked-in machine, or the data file itself.
    pub(super) fn file_stem(&self, kind: &str) -> String {
        let Source::File(path) = &self.source else { return kind.into() };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        format!("{kind}_{}", stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
    }

    pub(super) fn path(&self) -> Option<PathBuf> {
        if let Source::File(path) = &self.source { Some(path.clone()) } else { None }
    }

    /// `lists_members` says that a file has the tuples of a relation.
    pub(super) fn open(self, context: Context<'_>, lists_members: bool) -> Result<Opened, Error> {
        if self.arity.is_some_and(|arity| !(1..=Problem::MAX_ARITY).contains(&arity)) {
            return Err(Error::bad_input(format!("--arity must be from 1 to {}", Problem::MAX_ARITY)));
        }
        let (budget, first) = (context.budget(), BigUint::from(self.offset.unwrap_or(0)));
        let program = match self.source {
            Source::File(_) if lists_members && self.offset.is_some() => {
                return Err(Error::bad_input("--offset does not apply to the tuples of a relation"));
            }
            Source::File(path) => {
                context.job.charge_for(&path)?;
                let text = files::read_text(&path)?;
                let data = match lists_members {
                    true => Table::read_tuples(&text, self.arity),
                    false => Table::read_values(&text, self.arity.unwrap_or(1), self.offset),
                };
                let data = data.map_err(|error| Error::bad_input(format!("{}, {error}", path.display())))?;
                let read = Some(announce(context, &data, lists_members));
                return Ok(Opened { origin: Origin::Data(data.table), read });
            }
            Source::List(terms) => {
                let table = Table::new(1, (0u64..).zip(terms).map(|(at, term)| (vec![&first + at], term)));
                return Ok(Opened { origin: Origin::Data(table), read: None });
            }
            Source::Table(entries) => {
                let arity = self.arity.or(entries.first().map(|(indices, _)| indices.len())).unwrap_or(1);
                check_table(&entries, arity)?;
                return Ok(Opened { origin: Origin::Data(Table::new(arity, entries)), read: None });
            }
            Source::Command(command) => {
                Program::start(&command, self.reply_timeout.unwrap_or(PATIENCE), budget)
                    .map_err(|error| Error::bad_input(error.to_string()))?
            }
            Source::Function(function) => Program::from_function(function, budget),
        };
        if self.max_index.as_ref().is_some_and(|last| *last < first) {
            return Err(Error::bad_input("--max-index is below --offset"));
        }
        let mut asking = Asking::default();
        (asking.first, asking.last) = (first, self.max_index);
        let arity = self.arity.unwrap_or(1 + usize::from(lists_members));
        Ok(Opened { origin: Origin::Program { program: program.into(), arity, asking }, read: None })
    }
}

fn check_table(entries: &[(Vec<BigUint>, BigInt)], arity: usize) -> Result<(), Error> {
    let fault = match entries.iter().find(|(indices, _)| indices.len() != arity) {
        Some((indices, _)) => {
            format!("the term at {} should have {}", point(indices), counted(arity, "index", "indices"))
        }
        None if entries.is_empty() => "there are no terms".into(),
        None if !(1..=Problem::MAX_ARITY).contains(&arity) => {
            format!("a term must have from 1 to {} indices", Problem::MAX_ARITY)
        }
        None => return Ok(()),
    };
    Err(Error::bad_input(fault))
}

pub(super) struct Opened {
    pub origin: Origin,
    /// What was read from a file, in words.
    pub read: Option<String>,
}

pub(super) enum Origin {
    Data(Table),
    Program { program: Box<Program>, arity: usize, asking: Asking },
}

impl Origin {
    pub fn arity(&self) -> usize {
        match self {
            Origin::Data(table) => table.arity(),
            Origin::Program { arity, .. } => *arity,
        }
    }

    /// The data, or the first terms of the program.
    pub fn first_terms(&mut self) -> Result<Table, Error> {
        match self {
            Origin::Data(table) => Ok(table.clone()),
            Origin::Program { program, arity, asking } => BaseSearch::first_terms(program, *arity, asking),
        }
    }
}

/// Tells the listener how many terms there are, from which index, and the first few.
fn announce(context: Context<'_>, data: &Data, lists_members: bool) -> String {
    #[derive(Serialize)]
    struct Keys<'a> {
        read: &'a str,
        terms: usize,
    }
    let (entries, terms) = (data.table.entries(), data.table.entries().len());
    let mut text =
        if lists_members { counted(terms, "tuple", "tuples") } else { counted(terms, "term", "terms") };
    if let (Some((first, _)), Some((last, _)), false) = (entries.first(), entries.last(), lists_members) {
        text += &format!(" from index {} to {}", point(first), point(last));
    }
    let item = |(at, value): &(Vec<BigUint>, BigInt)| if lists_members { point(at) } else { brief(value) };
    let mut items = Vec::from_iter(entries.iter().take(SHOWN).map(item));
    items.extend((terms > SHOWN).then(|| "…".into()));
    let read = format!("read {text}, as {}: {}", data.form, items.join(", "));
    data.notes.iter().for_each(|note| context.job.note(note));
    context.job.found(Part { text: read.clone(), keys: Keys { read: &read, terms } });
    read
}

/// `5`, or `(2, 3)`.
pub(super) fn point(indices: &[BigUint]) -> String {
    match indices {
        [index] => brief(index),
        _ => format!("({})", Vec::from_iter(indices.iter().map(brief)).join(", ")),
    }
}

/// A number, without its middle if it is long.
fn brief(number: &impl ToString) -> String {
    let digits = number.to_string();
    if digits.len() <= MAX_DIGITS {
        return digits;
    }
    format!("{}…{}", &digits[..MAX_DIGITS / 2], &digits[digits.len() - MAX_DIGITS / 2..])
}
