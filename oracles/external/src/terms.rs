//! The terms of a sequence, from a b-file or a list.

use crate::{Unknown, integer};
use num_bigint::{BigInt, BigUint};
use pellucid_automata::format::excerpt;
use pellucid_oracle::{Definition, OracleError};

/// Why a text is not a list of terms.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct DataError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

/// Finitely many terms of a sequence, by increasing index. Nothing is known of any other.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Terms(Vec<(BigUint, BigInt)>);

/// What a spreadsheet writes after `#` in a cell without a value. These are not comments.
const SPREADSHEET_ERRORS: [&str; 6] = ["N/A", "DIV/0!", "VALUE!", "REF!", "NUM!", "NAME?"];

/// A line's number and its integers.
type Line = (usize, Vec<BigInt>);

impl Terms {
    /// Reads a b-file, which has an index and a term on each line, or else a list of terms from index 0.
    /// With `offset` it is a list from that index, whatever it looks like. Terms at negative indices
    /// are left out.
    ///
    /// `#` starts a comment, and lines of text before the first number are titles.
    pub fn parse(text: &str, offset: Option<u64>) -> Result<Terms, DataError> {
        let lines = integer_lines(text)?;
        let most = |count: usize, of: usize| of > 0 && 2 * count >= of;
        let pairs =
            lines.len() > 1 && most(lines.iter().filter(|(_, items)| items.len() == 2).count(), lines.len());
        let counts_up = most(
            lines.windows(2).filter(|two| &two[0].1[0] + 1 == two[1].1[0]).count(),
            lines.len().saturating_sub(1),
        );
        let table = lines.len() > 2 && counts_up && lines.iter().all(|(_, items)| items.len() > 2);
        let terms = match (offset, pairs, counts_up) {
            (None, ..) if table => indexed(lines)?,
            (Some(_), true, true) => {
                return Err(DataError {
                    line: lines[0].0,
                    cause: "this is a b-file, which gives its own indices; leave out --offset".into(),
                });
            }
            (None, true, true) => indexed(lines)?,
            (None, true, false) => {
                let cause = "two numbers to a line, but the first do not count up as in a b-file; for a list of terms, give --offset".into();
                return Err(DataError { line: lines[0].0, cause });
            }
            _ => (u128::from(offset.unwrap_or(0))..)
                .map(BigUint::from)
                .zip(lines.into_iter().flat_map(|(_, items)| items))
                .collect(),
        };
        if terms.is_empty() {
            return Err(DataError {
                line: text.lines().count().max(1),
                cause: "the file holds no terms".into(),
            });
        }
        Ok(Terms(terms))
    }

    /// Each index with its term.
    pub fn all(&self) -> &[(BigUint, BigInt)] {
        &self.0
    }

    /// The place of index `n` in [`all`](Self::all).
    pub fn position(&self, n: &BigUint) -> Option<usize> {
        self.0.binary_search_by(|(index, _)| index.cmp(n)).ok()
    }
}

impl FromIterator<(BigUint, BigInt)> for Terms {
    /// Of two terms with one index, the first is kept.
    fn from_iter<T: IntoIterator<Item = (BigUint, BigInt)>>(terms: T) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|a, b| a.0 == b.0);
        Terms(terms)
    }
}

impl Definition for &Terms {
    fn value(&mut self, inputs: &[BigUint]) -> Result<BigInt, OracleError> {
        Ok(self.0[self.position(&inputs[0]).ok_or_else(|| Unknown(inputs[0].clone()))?].1.clone())
    }
}

/// A spreadsheet may write 12 as `12.0`.
fn term(item: &str) -> Option<BigInt> {
    let whole = item
        .split_once('.')
        .filter(|(_, zeros)| matches!(*zeros, "0" | "00"))
        .map_or(item, |(whole, _)| whole);
    // `007` is a part of a number with separators, or a word written without any.
    integer(whole).filter(|_| whole.len() == 1 || !whole.starts_with('0'))
}

/// A title starts with a word and does not end with a number. A label before the first term is no title,
/// since skipping that line would shift every later term.
fn is_title(items: &[&str]) -> bool {
    let numbers = items.iter().filter(|item| term(item).is_some()).count();
    !items[0].starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+')
        && items.iter().any(|item| item.contains(char::is_alphabetic))
        && term(items[items.len() - 1]).is_none()
        && 2 * numbers <= items.len()
}

fn integer_lines(text: &str) -> Result<Vec<Line>, DataError> {
    let mut lines = Vec::new();
    // Dots may end the data; anywhere else they stand for missing terms.
    let text = text.trim_end_matches(|c: char| c.is_whitespace() || ".…]}".contains(c));
    for (line, content) in (1..).zip(text.lines()) {
        let (content, comment) = content.split_once('#').unwrap_or((content, ""));
        if let Some(cell) = SPREADSHEET_ERRORS.iter().find(|cell| comment.starts_with(**cell)) {
            return Err(DataError { line, cause: format!("a term is missing: its cell says `#{cell}`") });
        }
        let separator = |c: char| c.is_whitespace() || ",;|\"'[]{}".contains(c);
        let items: Vec<&str> = content.split(separator).filter(|item| !item.is_empty()).collect();
        if items.is_empty() || (lines.is_empty() && is_title(&items)) {
            continue;
        }
        let cells = content.trim_end_matches(|c: char| c.is_whitespace() || c == ',' || c == ';');
        if cells.split([',', ';']).any(|cell| cell.trim().is_empty()) {
            return Err(DataError { line, cause: "a term is missing before a separator".into() });
        }
        let read = |item: &&str| {
            term(item).ok_or_else(|| DataError {
                line,
                cause: format!("`{}` is not an integer term; a comment starts with `#`", excerpt(item)),
            })
        };
        lines.push((line, items.iter().map(read).collect::<Result<_, _>>()?));
    }
    Ok(lines)
}

fn indexed(lines: Vec<Line>) -> Result<Vec<(BigUint, BigInt)>, DataError> {
    let mut terms = Vec::new();
    let mut previous: Option<BigInt> = None;
    for (line, items) in lines {
        let wrong = |cause: String| DataError { line, cause };
        let [index, value] = <[BigInt; 2]>::try_from(items)
            .map_err(|items| wrong(format!("expected an index and a term, found {} numbers", items.len())))?;
        if let Some(previous) = previous.filter(|previous| index <= *previous) {
            return Err(wrong(format!(
                "index {index} follows index {previous}, but the indices of a b-file increase"
            )));
        }
        terms.extend(index.to_biguint().map(|index| (index, value)));
        previous = Some(index);
    }
    Ok(terms)
}
