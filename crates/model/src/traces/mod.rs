//! Files of traces: which format one has, and which kind of machine it speaks of.

mod abbadingo;
mod json;
mod lines;
mod tokens;

use crate::symbols::{check_inputs, truth};
use crate::{Error, quoted};
use pellucid_lstar::Kind;
use std::collections::{BTreeSet, HashSet};

/// One recorded run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trace {
    pub line: usize,
    pub word: Vec<String>,
    /// The output on the empty word, if it is given.
    pub start: Option<String>,
    /// The output after each symbol, or after the last only.
    pub outputs: Vec<String>,
    /// Whether the word is one run of text, which may be meant as one symbol or as its characters.
    is_unsplit: bool,
}

impl Trace {
    /// A word with its last output.
    fn ending(line: usize, word: Vec<String>, output: String) -> Self {
        let (start, outputs) =
            if word.is_empty() { (Some(output), Vec::new()) } else { (None, vec![output]) };
        Trace { line, word, start, outputs, is_unsplit: false }
    }

    /// The output after `length` symbols, if it is given.
    pub fn output_after(&self, length: usize) -> Option<&String> {
        match length {
            0 => self.start.as_ref(),
            _ => self.outputs.get((length + self.outputs.len()).checked_sub(self.word.len() + 1)?),
        }
    }

    fn all_outputs(&self) -> impl Iterator<Item = &String> {
        self.start.iter().chain(&self.outputs)
    }
}

fn fault(line: usize, cause: impl std::fmt::Display) -> Error {
    Error::bad_input(format!("line {line}: {cause}"))
}

/// The traces of one file.
#[derive(Clone, Debug)]
pub struct TraceSet {
    pub(crate) traces: Vec<Trace>,
    pub(crate) kind: Kind,
    pub(crate) alphabet: Vec<String>,
}

impl TraceSet {
    /// Reads JSON, Abbadingo's format, or lines such as `a/x b/y`, `a b -> y` and `+ a b`.
    ///
    /// Without a `kind`, words that are labelled true or false are a DFA's, traces with an output on the empty
    /// word a Moore machine's, and all others a Mealy machine's. Without `inputs` the alphabet is the symbols
    /// that occur.
    pub fn parse(text: &str, kind: Option<Kind>, inputs: Option<&[String]>) -> Result<Self, Error> {
        let numbered = text.lines().map(str::trim).zip(1..).map(|(text, line)| (line, text));
        let content: Vec<(usize, &str)> =
            numbered.filter(|(_, text)| !text.is_empty() && !text.starts_with('#')).collect();
        let (mut traces, stated_kind) = match content.first() {
            Some((_, first)) if first.starts_with(['[', '{']) => (json::parse(text)?, None),
            Some((_, first)) if abbadingo::header(first).is_some() => {
                let (traces, kind) = abbadingo::parse(&content)?;
                (traces, Some(kind))
            }
            _ => (lines::parse(&content)?, None),
        };
        if traces.iter().all(|trace| trace.all_outputs().next().is_none()) {
            return Err(Error::bad_input("no line has a trace"));
        }
        split_words(&mut traces, inputs)?;
        let kind = kind.or(stated_kind).unwrap_or_else(|| evident_kind(&traces));
        traces.iter_mut().try_for_each(|trace| fit_kind(trace, kind))?;
        let alphabet = alphabet(&traces, inputs)?;
        Ok(TraceSet { traces, kind, alphabet })
    }

    /// The number of traces.
    pub fn count(&self) -> usize {
        self.traces.len()
    }
}

/// Where no word of the file shows how symbols are set apart, only the alphabet tells what `abba` means.
fn split_words(traces: &mut [Trace], inputs: Option<&[String]>) -> Result<(), Error> {
    let is_long = |symbol: &String| symbol.chars().nth(1).is_some();
    if !traces.iter().all(|trace| trace.is_unsplit || trace.word.is_empty()) {
        return Ok(());
    }
    for trace in traces.iter_mut().filter(|trace| trace.word.iter().any(is_long)) {
        match inputs {
            Some(inputs) if inputs.iter().any(is_long) => {}
            Some(_) => trace.word = trace.word[0].chars().map(String::from).collect(),
            None => {
                let word = quoted(&trace.word[0]);
                return Err(fault(
                    trace.line,
                    format!("{word} may be one input or several; list them with --inputs"),
                ));
            }
        }
    }
    Ok(())
}

fn evident_kind(traces: &[Trace]) -> Kind {
    let is_boolean = |output: &String| truth(output).is_some_and(|truth| truth.eq_ignore_ascii_case(output));
    let has_start = traces.iter().any(|trace| trace.start.is_some());
    let has_only_last = traces.iter().all(|trace| trace.outputs.len() <= 1);
    match traces.iter().flat_map(Trace::all_outputs).all(is_boolean) {
        true if has_start || has_only_last => Kind::Dfa,
        _ if has_start => Kind::Moore,
        _ => Kind::Mealy,
    }
}

fn fit_kind(trace: &mut Trace, kind: Kind) -> Result<(), Error> {
    if kind == Kind::Mealy && trace.start.is_some() {
        return Err(fault(
            trace.line,
            "a Mealy machine has no output on the empty word; give --kind moore or dfa",
        ));
    }
    for output in trace.start.iter_mut().chain(&mut trace.outputs).filter(|_| kind == Kind::Dfa) {
        let value = truth(output).or_else(|| lines::label(output)).ok_or_else(|| {
            let output = quoted(output);
            fault(
                trace.line,
                format!("{output} is no output of a DFA: true or false, 1 or 0, yes or no, + or -"),
            )
        })?;
        *output = value.into();
    }
    Ok(())
}

fn alphabet(traces: &[Trace], inputs: Option<&[String]>) -> Result<Vec<String>, Error> {
    inputs.map_or(Ok(()), check_inputs)?;
    let allowed: Option<HashSet<&String>> = inputs.map(|inputs| inputs.iter().collect());
    let mut seen = BTreeSet::new();
    for trace in traces {
        for symbol in &trace.word {
            if symbol.is_empty() {
                return Err(fault(trace.line, "an input is empty"));
            }
            if allowed.as_ref().is_some_and(|allowed| !allowed.contains(symbol)) {
                return Err(fault(trace.line, format!("{} is not among the --inputs", quoted(symbol))));
            }
            seen.insert(symbol);
        }
    }
    match inputs {
        Some(inputs) => Ok(inputs.to_vec()),
        None if seen.is_empty() => Err(Error::bad_input("no trace has an input")),
        None => Ok(seen.into_iter().cloned().collect()),
    }
}
