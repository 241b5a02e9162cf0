//! The transitions of a model in plain text.

use super::wording::{inputs, length, name, shown, states, summary};
use crate::escape::one_line;
use pellucid_lstar::{Kind, Machine, State, TextModel};

/// The widest table that has a column for each input.
const MAX_WIDTH: usize = 100;
const GAP: usize = 2;

/// A summary and the transitions: a column for each input if that fits a terminal, or else a line for each
/// transition.
pub fn table(model: &TextModel, title: &str) -> String {
    let mut text = if title.is_empty() { String::new() } else { one_line(title) + "\n" };
    text += &format!("{}\n> marks the start state.", summary(model));
    let mut rows = by_input(model);
    if widths(&rows).iter().map(|width| width + GAP).sum::<usize>() > MAX_WIDTH {
        rows = by_transition(model);
    } else if model.kind() == Kind::Mealy {
        text += " A cell reads next state / output.";
    }
    text += "\n\n";
    let widths = widths(&rows);
    for row in rows {
        let pad = |(cell, width): (&String, &usize)| {
            cell.clone() + &" ".repeat(width.saturating_sub(length(cell)) + GAP)
        };
        text += row.iter().zip(&widths).map(pad).collect::<String>().trim_end();
        text.push('\n');
    }
    text
}

/// One very long cell does not widen its whole column.
fn widths(rows: &[Vec<String>]) -> Vec<usize> {
    let width = |column: usize| rows.iter().map(|row| length(&row[column])).max().unwrap_or(0).min(MAX_WIDTH);
    (0..rows[0].len()).map(width).collect()
}

fn state_headings(model: &TextModel) -> Vec<String> {
    let output = match model.kind() {
        Kind::Dfa => Some("accepts"),
        Kind::Moore => Some("output"),
        Kind::Mealy => None,
    };
    std::iter::once("state").chain(output).map(String::from).collect()
}

fn state_cells(model: &TextModel, state: State) -> Vec<String> {
    let mark = if state == model.model().start() { '>' } else { ' ' };
    let output = match model.kind() {
        Kind::Dfa => Some(String::from(if model.accepts(state) { "yes" } else { "no" })),
        _ => model.model().state_output(state).map(|output| shown(output)),
    };
    std::iter::once(format!("{mark} {}", name(state))).chain(output).collect()
}

fn by_input(model: &TextModel) -> Vec<Vec<String>> {
    let machine = model.model();
    let mut rows = vec![state_headings(model)];
    rows[0].extend(inputs(model).map(|(_, symbol)| format!("on {symbol}")));
    for state in states(model) {
        let mut row = state_cells(model, state);
        row.extend(inputs(model).map(|(input, _)| {
            let target = name(machine.step(state, input));
            match model.kind() {
                Kind::Mealy => format!("{target} / {}", shown(machine.move_output(state, input))),
                Kind::Dfa | Kind::Moore => target,
            }
        }));
        rows.push(row);
    }
    rows
}

fn by_transition(model: &TextModel) -> Vec<Vec<String>> {
    let (machine, is_mealy) = (model.model(), model.kind() == Kind::Mealy);
    let mut rows = vec![state_headings(model)];
    rows[0].extend(["on", "to"].into_iter().chain(is_mealy.then_some("output")).map(String::from));
    for state in states(model) {
        let mut heading = state_cells(model, state);
        for (input, symbol) in inputs(model) {
            let mut row: Vec<String> = heading.iter_mut().map(std::mem::take).collect();
            row.extend([symbol, name(machine.step(state, input))]);
            row.extend(is_mealy.then(|| shown(machine.move_output(state, input))));
            rows.push(row);
        }
    }
    if rows.len() == 1 {
        return by_input(model);
    }
    rows
}
