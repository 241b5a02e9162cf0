//! A linear representation, and its files.

use super::machine::write_record;
use crate::Failure;
use num_bigint::BigUint;
use pellucid_automata::format::record::{Claim, Record};
use pellucid_core::files::{self, has_extension};
use pellucid_core::{Budget, Error};
use pellucid_linear::format::{Dialect, Export, json};
use pellucid_linear::{Matrix, Rational, Representation};
use pellucid_logic::Base;
use serde::{Serialize, Serializer};
use std::fmt;
use std::path::Path;
use std::sync::Arc;

/// The largest rank whose matrices are printed, and the largest whose recurrences are.
const PRINTED_RANK: usize = 16;
const EXPLAINED_RANK: usize = 32;
/// The largest matrix that is printed on one line.
const INLINE_RANK: usize = 4;
/// The most matrices that are printed.
const PRINTED_MATRICES: usize = 16;

/// A sequence whose terms are products of matrices. It displays as those, and as recurrences.
///
/// ```
/// use pellucid::{Oracle, Pellucid};
///
/// let digit_sums = Oracle::terms((0..300u32).map(u32::count_ones));
/// let linear = Pellucid::new().learn_regular(digit_sums, &Default::default())?.value.linear;
/// assert_eq!(linear.rank(), 2);
/// assert_eq!(linear.at(&[u64::MAX.into()])?.to_string(), "64");
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug)]
pub struct Linear {
    pub(crate) title: String,
    pub(crate) representation: Representation,
    pub(crate) record: Record,
    explanation: Option<Explanation>,
}

/// The term at some indices is `initial`, times the matrix of each column of their digits, times `terminal`.
///
/// ```
/// let mut prover = pellucid::Pellucid::new().prover(&Default::default())?;
/// let matrices = prover.count("i<n", &["n"])?.matrices();
/// assert_eq!((matrices.initial.len(), &matrices.moves[1].0[..]), (2, &[1][..]));
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Matrices {
    /// The row vector.
    pub initial: Vec<Rational>,
    /// Each column of digits, with the rows of its matrix. Digits are read in the order of the base.
    pub moves: Vec<(Vec<u32>, Vec<Vec<Rational>>)>,
    /// The column vector.
    pub terminal: Vec<Rational>,
}

#[derive(Clone, Debug, Serialize)]
struct Explanation {
    recurrences: Vec<String>,
    recurrences_hold: String,
}

/// The algebra system that the extension of `path` asks for; `None` for our JSON.
pub(crate) fn dialect(path: &Path) -> Result<Option<Dialect>, Error> {
    match Dialect::ALL.into_iter().find(|dialect| has_extension(path, dialect.extension())) {
        None if !has_extension(path, "json") => {
            Err(Error::bad_input("a linear representation is written as .json, .mpl, .m, .wl or .sage")
                .within(path.display()))
        }
        dialect => Ok(dialect),
    }
}

impl Linear {
    pub(crate) fn new(title: String, representation: Representation, record: Record) -> Self {
        Linear { title, representation, record, explanation: None }
    }

    /// Reads the text of a `.json` file. `resolve` gives the base of a name.
    pub(super) fn read(
        title: String,
        text: &str,
        resolve: &dyn Fn(&str) -> Result<Arc<Base>, Error>,
    ) -> Result<Self, Error> {
        let (representation, provenance) = json::read(text, resolve)?;
        let claim = Claim::in_document(text).map_err(|error| Error::bad_input(error.to_string()))?;
        Ok(Linear::new(title, representation, Record::new(provenance, claim)))
    }

    /// The same with its recurrences, if they are few enough to read.
    pub(crate) fn explained(mut self, budget: &Budget) -> Result<Self, Error> {
        if self.rank() <= EXPLAINED_RANK {
            let (found, claim) =
                (self.representation.recurrences(budget)?, self.record.claim.clone().unwrap_or_default());
            let recurrences_hold = found.scope_from(&claim.from_index, claim.triangle);
            self.explanation = Some(Explanation { recurrences: found.equations, recurrences_hold });
        }
        Ok(self)
    }

    /// The size of its matrices.
    pub fn rank(&self) -> usize {
        self.representation.rank()
    }

    /// The base of its first index.
    pub fn base(&self) -> &str {
        self.representation.bases()[0].name()
    }

    /// The base of each index.
    pub fn tracks(&self) -> Vec<String> {
        self.representation.bases().iter().map(|base| base.name().into()).collect()
    }

    /// Its vectors and matrices.
    pub fn matrices(&self) -> Matrices {
        let (weighted, alphabet) = (self.representation.weighted(), self.representation.alphabet());
        let rows = |matrix: &Matrix| (0..matrix.height()).map(|row| matrix.row(row)).collect();
        let moves = alphabet.symbols().zip(weighted.moves());
        Matrices {
            initial: weighted.initial().row(0),
            moves: moves.map(|(symbol, matrix)| (alphabet.digits(symbol).collect(), rows(matrix))).collect(),
            terminal: weighted.terminal().transposed().row(0),
        }
    }

    /// The term at `indices`.
    pub fn at(&self, indices: &[BigUint]) -> Result<Rational, Failure> {
        Ok(self.representation.at(indices, &Budget::default())?)
    }

    /// Writes a `.json` file, or one for Maple, MATLAB, Mathematica or Sage: `.mpl`, `.m`, `.wl` or `.sage`.
    pub fn save(&self, path: &Path) -> Result<(), Failure> {
        Ok(files::write(&[(path.into(), self.text(path)?)])?)
    }

    pub(crate) fn text(&self, path: &Path) -> Result<String, Error> {
        let Linear { representation, record, .. } = self;
        let Some(dialect) = dialect(path)? else {
            return Ok(record.completed(json::write(representation, record.provenance.as_ref())));
        };
        let name = |at: usize| ["n", "k"].get(at).map_or(format!("n{at}"), |&name| name.into());
        let indices = Vec::from_iter(
            representation.bases().iter().enumerate().map(|(at, base)| (name(at), base.label())),
        );
        Ok(Export::new(&representation.weighted(), &indices).text(dialect))
    }

    /// The matrices and the recurrences, if they are small enough to read.
    pub(crate) fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (weighted, alphabet) = (self.representation.weighted(), self.representation.alphabet());
        if self.rank() <= PRINTED_RANK && weighted.moves().len() <= PRINTED_MATRICES {
            writeln!(f, "  v = {}", spelled(weighted.initial()))?;
            for (symbol, matrix) in alphabet.symbols().zip(weighted.moves()) {
                let digits = Vec::from_iter(alphabet.digits(symbol).map(|digit| digit.to_string()));
                writeln!(f, "  M({}) = {}", digits.join(","), spelled(matrix))?;
            }
            writeln!(f, "  w = {}", spelled(weighted.terminal()))?;
        } else {
            writeln!(f, "  the matrices are too large to print; the file has them")?;
        }
        let Some(Explanation { recurrences, recurrences_hold }) = &self.explanation else { return Ok(()) };
        writeln!(f, "recurrences, {recurrences_hold}:")?;
        recurrences.iter().try_for_each(|equation| writeln!(f, "  {equation}"))
    }
}

/// `[1 0; 1 1]`, or for a larger square matrix one row to a line.
fn spelled(matrix: &Matrix) -> String {
    let rows = Vec::from_iter(
        (0..matrix.height()).map(|row| Vec::from_iter(matrix.row(row).iter().map(ToString::to_string))),
    );
    if matrix.height().min(matrix.width()) <= INLINE_RANK {
        return format!("[{}]", Vec::from_iter(rows.iter().map(|row| row.join(" "))).join("; "));
    }
    let width = rows.iter().flatten().map(String::len).max().unwrap_or(0);
    let line = |row: &Vec<String>| {
        format!("\n    {}", Vec::from_iter(row.iter().map(|entry| format!("{entry:>width$}"))).join(" "))
    };
    format!("[{} ]", String::from_iter(rows.iter().map(line)))
}

impl fmt::Display for Linear {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bases = self.tracks().join(", ");
        writeln!(f, "{}: a linear representation of rank {} in {bases}", self.title, self.rank())?;
        write_record(f, &self.record)?;
        self.describe(f)
    }
}

impl Serialize for Linear {
    fn serialize<S: Serializer>(&self, sink: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Keys<'a> {
            rank: usize,
            base: &'a str,
            arity: usize,
            representation: Option<serde_json::Value>,
            #[serde(flatten)]
            explanation: &'a Option<Explanation>,
            #[serde(flatten)]
            record: &'a Record,
        }
        let Linear { representation, record, explanation, .. } = self;
        let (arity, representation) =
            (representation.bases().len(), json::write(representation, None).parse().ok());
        Keys { rank: self.rank(), base: self.base(), arity, representation, explanation, record }
            .serialize(sink)
    }
}
