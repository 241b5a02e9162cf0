//! Traces as a JSON list, or as one JSON value to a line.

use super::{Trace, fault};
use crate::Error;
use serde_json::{Deserializer, Map, Value};

const SHAPES: &str =
    r#"expected [["a","x"],["b","y"]], [["a","b"],"y"] or {"inputs":["a","b"],"outputs":["x","y"]}"#;

/// The values of `text` from `offset` on, each with its line. Commas between them are skipped.
fn values(text: &str, mut offset: usize) -> Vec<(usize, Value)> {
    let (mut values, mut line, mut counted) = (Vec::new(), 1, 0);
    loop {
        let rest = text[offset..].trim_start_matches([' ', '\t', '\r', '\n', ',']);
        let start = text.len() - rest.len();
        let mut stream = Deserializer::from_str(rest).into_iter();
        let Some(Ok(value)) = stream.next() else { return values };
        line += text[counted..start].matches('\n').count();
        values.push((line, value));
        (counted, offset) = (start, start + stream.byte_offset());
    }
}

/// A string, a number or a truth value as a symbol.
fn symbol(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        _ => None,
    }
}

fn symbols(value: &Value) -> Option<Vec<String>> {
    value.as_array()?.iter().map(symbol).collect()
}

/// A word with its last output, with one output for each input, or with the start's output before those.
fn word_with(line: usize, word: &Value, outputs: &Value) -> Option<Trace> {
    if let Value::String(text) = word {
        let word = Vec::from_iter((!text.is_empty()).then(|| text.clone()));
        return Some(Trace { is_unsplit: true, ..Trace::ending(line, word, symbol(outputs)?) });
    }
    let word = symbols(word)?;
    let Some(mut outputs) = symbols(outputs) else {
        return Some(Trace::ending(line, word, symbol(outputs)?));
    };
    let start = (outputs.len() == word.len() + 1).then(|| outputs.remove(0));
    (outputs.len() == word.len()).then_some(Trace { line, word, start, outputs, is_unsplit: false })
}

/// Pairs of an input and an output, perhaps after the start's output.
fn steps(line: usize, items: &[Value]) -> Option<Trace> {
    let start = items.first().and_then(symbol);
    let pair = |item| <[String; 2]>::try_from(symbols(item)?).ok().map(<(String, String)>::from);
    let (word, outputs) = items[usize::from(start.is_some())..].iter().map(pair).collect::<Option<_>>()?;
    Some(Trace { line, word, start, outputs, is_unsplit: false })
}

fn object(line: usize, fields: &Map<String, Value>) -> Option<Trace> {
    let only =
        |names: [&str; 3]| match names.iter().filter_map(|&name| fields.get(name)).collect::<Vec<_>>()[..] {
            [value] => Some(value),
            _ => None,
        };
    word_with(line, only(["inputs", "input", "word"])?, only(["outputs", "output", "label"])?)
}

/// Whether `[[a,b],[c,d]]` is a list of inputs and a list of outputs, and not two steps. The other entries tell.
fn has_parallel_lists(entries: &[(usize, Value)]) -> Result<bool, Error> {
    let lengths = |entry: &Value| -> Option<Vec<usize>> {
        entry.as_array()?.iter().map(|item| Some(item.as_array()?.len())).collect()
    };
    let shapes: Vec<(usize, Vec<usize>)> =
        entries.iter().filter_map(|(line, entry)| Some((*line, lengths(entry)?))).collect();
    let Some((line, _)) = shapes.iter().find(|(_, shape)| shape == &[2, 2]) else { return Ok(false) };
    let shows_steps = shapes.iter().any(|(_, shape)| shape.len() != 2 && !shape.is_empty());
    let shows_lists = shapes.iter().any(|(_, shape)| shape.len() == 2 && shape != &[2, 2]);
    if shows_steps == shows_lists {
        let cause =
            r#"this may be two steps, or two inputs and their outputs; write {"inputs":[…],"outputs":[…]}"#;
        return Err(fault(*line, cause));
    }
    Ok(shows_lists)
}

pub(super) fn parse(text: &str) -> Result<Vec<Trace>, Error> {
    let count = Deserializer::from_str(text)
        .into_iter::<Value>()
        .try_fold(0, |count, value| value.map(|_| count + 1));
    let count = count.map_err(|error| {
        fault(error.line(), format!("a file that starts with a bracket must be JSON: {error}"))
    })?;
    let list_start = text.find('[').filter(|_| count == 1 && text.trim_start().starts_with('['));
    let entries = values(text, list_start.map_or(0, |bracket| bracket + 1));
    let is_parallel = has_parallel_lists(&entries)?;
    let read = |(line, entry): &(usize, Value)| {
        let trace = match entry {
            Value::Object(fields) => object(*line, fields),
            Value::Array(items) => {
                let as_word =
                    || if let [word, outputs] = &items[..] { word_with(*line, word, outputs) } else { None };
                if is_parallel { as_word() } else { steps(*line, items).or_else(as_word) }
            }
            _ => None,
        };
        trace.ok_or_else(|| fault(*line, SHAPES))
    };
    entries.iter().map(read).collect()
}
