//! Abbadingo's format: the numbers of words and of symbols, and then each word after its label and length.

use super::{Trace, fault};
use crate::Error;
use pellucid_lstar::Kind;
use std::collections::HashSet;

/// The label of a word that is only there to be classified.
const UNKNOWN: &str = "-1";

pub(super) fn header(line: &str) -> Option<[usize; 2]> {
    let numbers: Option<Vec<usize>> = line.split_whitespace().map(|field| field.parse().ok()).collect();
    numbers.filter(|_| !line.contains('+'))?.try_into().ok()
}

/// Reads `lines`, the first of which is a header. Labels other than 0 and 1 are a Moore machine's.
pub(super) fn parse(lines: &[(usize, &str)]) -> Result<(Vec<Trace>, Kind), Error> {
    let ((header_line, first), words) = (lines[0], &lines[1..]);
    let [word_count, symbol_count] = header(first).unwrap_or_default();
    let (mut traces, mut symbols) = (Vec::new(), HashSet::new());
    for &(line, text) in words {
        let fields: Vec<&str> = text.split_whitespace().collect();
        let (label, word) = match &fields[..] {
            [label, length, word @ ..] if length.parse() == Ok(word.len()) => (*label, word),
            _ => {
                return Err(fault(
                    line,
                    "after an Abbadingo header, expected a label, a length, and that many symbols",
                ));
            }
        };
        symbols.extend(word.iter().copied());
        if symbols.len() > symbol_count {
            return Err(fault(line, format!("there are more symbols than the header's {symbol_count}")));
        }
        if label != UNKNOWN && label != "?" {
            traces.push(Trace::ending(
                line,
                word.iter().map(|&symbol| symbol.into()).collect(),
                label.into(),
            ));
        }
    }
    if words.len() != word_count {
        let cause =
            format!("the Abbadingo header promises {word_count} words, but there are {}", words.len());
        return Err(fault(header_line, cause));
    }
    let is_binary = traces.iter().flat_map(Trace::all_outputs).all(|label| label == "0" || label == "1");
    Ok((traces, if is_binary { Kind::Dfa } else { Kind::Moore }))
}
