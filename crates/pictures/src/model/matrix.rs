//! The transition table as a figure: a row for each state and a column for each input.

use super::legend::{self, Entry};
use super::wording::{inputs, length, name, number, shown, states};
use crate::geometry::{Rect, point};
use crate::palette::{Colour, INK, PAPER, RULE, SHADE, tint};
use crate::scene::{Anchor, Scene, text_width};
use pellucid_lstar::{Kind, Machine, State, TextModel};

const FONT: f64 = 8.0;
const ROW_HEIGHT: f64 = 13.0;
const PADDING: f64 = 8.0;
/// The most characters of an output in a cell, and of an input above a column.
const MAX_OUTPUT: usize = 6;
const MAX_HEADING: usize = 40;

struct Cell {
    text: String,
    fill: Colour,
}

/// The distinct outputs in the order in which they were met.
struct Outputs {
    met: Vec<String>,
    are_numbered: bool,
}

impl Outputs {
    /// The cell `state/output`, tinted by its output.
    fn cell(&mut self, state: State, output: &str) -> Cell {
        let number = number(&mut self.met, shown(output));
        let output = if self.are_numbered { format!("[{number}]") } else { shown(output) };
        Cell { text: format!("{} / {output}", name(state)), fill: tint(number - 1) }
    }
}

/// The table, and the notes that say how to read it.
pub(super) fn matrix(model: &TextModel) -> (Scene, Vec<String>) {
    let machine = model.model();
    let states = states(model);
    let of_moves = states
        .iter()
        .flat_map(|&state| inputs(model).map(move |(input, _)| machine.move_output(state, input)));
    let mut all_outputs = of_moves.chain(states.iter().filter_map(|&state| machine.state_output(state)));
    let are_numbered = all_outputs.any(|output| length(output) > MAX_OUTPUT);
    let mut outputs = Outputs { met: Vec::new(), are_numbered };
    let rows: Vec<Vec<Cell>> = states.iter().map(|&state| row(model, state, &mut outputs)).collect();

    let mut entries = Vec::new();
    let mut headings = vec![String::new()];
    for (input, symbol) in inputs(model) {
        if length(&symbol) <= MAX_HEADING {
            headings.push(symbol);
        } else {
            let key = format!("input {}", input.0 + 1);
            headings.push(key.clone());
            entries.push(Entry { key, lines: vec![symbol] });
        }
    }
    let mut notes = vec![String::from(match model.kind() {
        Kind::Dfa => "A cell holds the next state. The arrow marks the start, and * an accepting state.",
        Kind::Moore => {
            "A row begins with state / output, and a cell holds the next state. The arrow marks the start."
        }
        Kind::Mealy => "A cell reads next state / output. The arrow marks the start.",
    })];
    if are_numbered {
        notes.push("A number in brackets stands for an output in the legend.".into());
        let entry = |(number, output)| Entry { key: format!("[{number}]"), lines: vec![output] };
        entries.extend((1..).zip(outputs.met).map(entry));
    }
    let mut scene = draw(&headings, &rows);
    legend::append(&mut scene, &entries);
    (scene, notes)
}

fn row(model: &TextModel, state: State, outputs: &mut Outputs) -> Vec<Cell> {
    let machine = model.model();
    let mut cells = vec![match machine.state_output(state) {
        Some(output) if model.kind() == Kind::Moore => outputs.cell(state, output),
        _ if model.accepts(state) => Cell { text: name(state) + " *", fill: tint(0) },
        _ => Cell { text: name(state), fill: SHADE },
    }];
    cells.extend(inputs(model).map(|(input, _)| match model.kind() {
        Kind::Mealy => outputs.cell(machine.step(state, input), machine.move_output(state, input)),
        Kind::Dfa | Kind::Moore => Cell { text: name(machine.step(state, input)), fill: PAPER },
    }));
    cells
}

fn draw(headings: &[String], rows: &[Vec<Cell>]) -> Scene {
    let width = |column: usize| {
        rows.iter().map(|row| text_width(&row[column].text, FONT)).fold(0.0, f64::max) + PADDING
    };
    let widths: Vec<f64> = (0..headings.len()).map(width).collect();
    let are_level = headings.iter().zip(&widths).all(|(heading, &width)| text_width(heading, FONT) < width);
    let bottom = rows.len() as f64 * ROW_HEIGHT;
    let mut scene = Scene::default();
    let mut borders = vec![0.0];
    for (column, (heading, width)) in headings.iter().zip(widths).enumerate() {
        let (left, right) = (borders[column], borders[column] + width);
        let (y, anchor) =
            if are_level { (-ROW_HEIGHT / 2.0, Anchor::Middle) } else { (-4.0, Anchor::Rising) };
        scene.text(point((left + right) / 2.0, y), heading, FONT, anchor, INK);
        for (index, row) in rows.iter().enumerate() {
            let top = index as f64 * ROW_HEIGHT;
            let area = Rect { min: point(left, top), max: point(right, top + ROW_HEIGHT) };
            scene.block(area, row[column].fill);
            scene.text(area.centre(), &row[column].text, FONT, Anchor::Middle, INK);
        }
        borders.push(right);
    }
    borders.iter().for_each(|&x| scene.line(point(x, 0.0), point(x, bottom), RULE));
    for y in (0..=rows.len()).map(|index| index as f64 * ROW_HEIGHT) {
        scene.line(point(0.0, y), point(borders[headings.len()], y), RULE);
    }
    let tip = point(-1.0, ROW_HEIGHT / 2.0);
    scene.line(tip - point(18.0, 0.0), tip - point(5.0, 0.0), INK);
    scene.arrowhead(tip, point(1.0, 0.0), INK);
    scene
}
