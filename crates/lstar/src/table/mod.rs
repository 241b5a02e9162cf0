//! The observation table: a block of the Hankel matrix.

mod lstar;

pub(crate) use lstar::LStar;

use crate::{Input, Value};
use std::fmt;

/// The target's output on each prefix followed by each suffix.
///
/// The prefixes are the access prefixes, and below them their extensions by one symbol.
#[derive(Clone, Debug)]
pub struct ObservationTable<I, O> {
    alphabet: Vec<I>,
    suffixes: Vec<Vec<Input>>,
    rows: Vec<Row<O>>,
    /// The rows of the access prefixes, in the order in which they became so.
    access: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Row<O> {
    prefix: Vec<Input>,
    cells: Vec<O>,
    /// For an access prefix, the first of the consecutive rows of its extensions.
    extensions: Option<usize>,
}

impl<I: Value, O: Value> ObservationTable<I, O> {
    fn decode(&self, word: &[Input]) -> Vec<I> {
        word.iter().map(|input| self.alphabet[input.index()].clone()).collect()
    }

    /// The suffixes that head the columns.
    pub fn suffixes(&self) -> Vec<Vec<I>> {
        self.suffixes.iter().map(|suffix| self.decode(suffix)).collect()
    }

    /// Each access prefix with its row.
    pub fn access_rows(&self) -> impl Iterator<Item = (Vec<I>, &[O])> {
        self.access.iter().map(|&at| (self.decode(&self.rows[at].prefix), &self.rows[at].cells[..]))
    }

    /// Each extension that is not itself an access prefix, with its row.
    pub fn extension_rows(&self) -> impl Iterator<Item = (Vec<I>, &[O])> {
        self.rows
            .iter()
            .filter(|row| row.extensions.is_none())
            .map(|row| (self.decode(&row.prefix), &row.cells[..]))
    }

    /// The table as aligned text, with a rule under the access prefixes and at most `extensions`
    /// rows below it.
    pub fn render(
        &self,
        extensions: usize,
        word: impl Fn(&[I]) -> String,
        output: impl Fn(&O) -> String,
    ) -> String {
        let line = |(prefix, cells): (Vec<I>, &[O])| {
            [word(&prefix)].into_iter().chain(cells.iter().map(&output)).collect()
        };
        let mut lines: Vec<Vec<String>> =
            vec![[String::new()].into_iter().chain(self.suffixes().iter().map(|s| word(s))).collect()];
        lines.extend(self.access_rows().chain(self.extension_rows().take(extensions)).map(line));
        let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..=self.suffixes.len()).map(width).collect();
        let rule = format!(
            "{}-+{}\n",
            "-".repeat(widths[0]),
            "-".repeat(widths[1..].iter().map(|width| width + 1).sum())
        );
        let mut text = String::new();
        for (at, line) in lines.iter().enumerate() {
            let cells: Vec<String> =
                line.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
            text += format!("{} | {}", cells[0], cells[1..].join(" ")).trim_end();
            text.push('\n');
            if at == 0 || (at == self.access.len() && at + 1 < lines.len()) {
                text += &rule;
            }
        }
        match self.rows.len() + 1 - lines.len() {
            0 => text,
            hidden => format!("{text}({hidden} more rows of extensions)\n"),
        }
    }
}

impl<I: Value + fmt::Display, O: Value + fmt::Display> fmt::Display for ObservationTable<I, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word =
            |word: &[I]| if word.is_empty() { "ε".into() } else { word.iter().map(I::to_string).collect() };
        f.write_str(&self.render(usize::MAX, word, O::to_string))
    }
}
