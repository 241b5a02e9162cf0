//! One trace to a line: `a/x b/y`, `a b -> y`, `+ a b` or `a b +`.

use super::tokens::{self, Token};
use super::{Trace, fault};
use crate::Error;

const ARROWS: [&str; 4] = ["->", "=>", "→", ":"];

/// The DFA's output for `+` or `-`.
pub(super) fn label(text: &str) -> Option<&'static str> {
    match text {
        "+" => Some("true"),
        "-" | "−" => Some("false"),
        _ => None,
    }
}

fn label_of(token: Option<&Token>) -> Option<&'static str> {
    label(token?.bare()?)
}

fn is_arrow(token: &Token) -> bool {
    token.bare().is_some_and(|text| ARROWS.contains(&text))
}

/// A word without slashes, and its last output.
fn ending(line: usize, word: &[Token], output: String) -> Trace {
    let single = if let [Token::Bare(text)] = word { Some(text) } else { None };
    let word = if single.is_some_and(|text| text == "ε") { &[] } else { word };
    Trace {
        is_unsplit: single.is_some(),
        ..Trace::ending(line, word.iter().filter_map(Token::text).collect(), output)
    }
}

/// `a/x b/y`, perhaps after `/start`.
fn steps(line: usize, tokens: &[(Token, bool)]) -> Result<Trace, Error> {
    let (start, tokens) = match tokens {
        [(Token::Slash, _), (start, _), rest @ ..] if *start != Token::Slash => (start.text(), rest),
        _ => (None, tokens),
    };
    let step = |step: &[(Token, bool)]| match step {
        // In `a/ b` an output is more likely missing than set apart.
        [(input, _), (Token::Slash, before), (output, after)] if !before || *after => {
            input.text().zip(output.text())
        }
        _ => None,
    };
    let steps = tokens.chunks(3).zip(1..).map(|(tokens, number)| {
        step(tokens).ok_or_else(|| {
            fault(line, format!("step {number} is not INPUT/OUTPUT; quote a symbol that is empty or has a space or a slash"))
        })
    });
    let (word, outputs) = steps.collect::<Result<_, _>>()?;
    Ok(Trace { line, word, start, outputs, is_unsplit: false })
}

/// `a b -> y`.
fn arrowed(line: usize, tokens: &[Token]) -> Result<Trace, Error> {
    match tokens {
        [word @ .., arrow, output] if is_arrow(arrow) && !word.iter().any(is_arrow) => {
            Ok(ending(line, word, output.text().unwrap_or_default()))
        }
        _ => Err(fault(
            line,
            "expected one arrow and then one output; quote an output with spaces, and an input like an arrow",
        )),
    }
}

/// Lines with `+` or `-`, all at the start or all at the end.
fn labelled(lines: &[(usize, Vec<Token>)]) -> Result<Vec<Trace>, Error> {
    let no_first = lines.iter().find(|(_, tokens)| label_of(tokens.first()).is_none());
    let no_last = lines.iter().find(|(_, tokens)| label_of(tokens.last()).is_none());
    match (no_first, no_last, lines.iter().find(|(_, tokens)| tokens.len() > 1)) {
        (Some((a, _)), Some((b, _)), _) => {
            Err(fault(*a.max(b), format!("the label is not at the same end as on line {}", a.min(b))))
        }
        (None, None, Some((line, _))) => {
            Err(fault(*line, "either end may be the label; quote the inputs + and -"))
        }
        _ => {
            let read = |(line, tokens): &(usize, Vec<Token>)| {
                let (label, word) =
                    if no_first.is_none() { tokens.split_first() } else { tokens.split_last() }?;
                Some(ending(*line, word, label_of(Some(label))?.into()))
            };
            Ok(lines.iter().filter_map(read).collect())
        }
    }
}

pub(super) fn parse(lines: &[(usize, &str)]) -> Result<Vec<Trace>, Error> {
    let (mut traces, mut with_labels) = (Vec::new(), Vec::new());
    for &(line, text) in lines {
        if text.starts_with("//") {
            return Err(fault(line, "a comment starts with #, and JSON has none"));
        }
        let spaced = tokens::split(text).map_err(|cause| fault(line, cause))?;
        if spaced.iter().any(|(token, _)| *token == Token::Slash) {
            traces.push(steps(line, &spaced)?);
            continue;
        }
        let tokens: Vec<Token> = spaced.into_iter().map(|(token, _)| token).collect();
        if tokens.iter().any(is_arrow) {
            traces.push(arrowed(line, &tokens)?);
        } else if label_of(tokens.first()).or(label_of(tokens.last())).is_some() {
            with_labels.push((line, tokens));
        } else {
            return Err(fault(
                line,
                "nothing marks an output; write `a/x b/y`, `a b -> y`, or `+ a b` and `- a b`",
            ));
        }
    }
    traces.extend(labelled(&with_labels)?);
    traces.sort_by_key(|trace| trace.line);
    Ok(traces)
}
