//! A machine as DOT.

use super::escape::escaped;
use super::{Kind, TextModel};
use crate::machine::inputs;
use crate::{Input, Machine, State};
use std::fmt::Write;

/// The machine in the form that LearnLib, AALpy and Graphviz all read: a line for each state and for each
/// transition, and an arrow from `__start0`.
pub fn write(model: &TextModel) -> String {
    let machine = model.model();
    let states = (0..machine.state_count() as u32).map(State);
    let mut text = format!("digraph model {{\nkind=\"{}\";\n", model.kind());
    for state in states.clone() {
        let _ = writeln!(text, "s{} [{}];", state.0, state_attributes(model, state));
    }
    for (state, input) in states.flat_map(|state| inputs(machine).map(move |input| (state, input))) {
        let (target, label) = (machine.step(state, input), edge_label(model, state, input));
        let _ = writeln!(text, "s{} -> s{} [label=\"{label}\"];", state.0, target.0);
    }
    let _ = writeln!(
        text,
        "__start0 [label=\"\", shape=none];\n__start0 -> s{} [label=\"\"];",
        machine.start().0
    );
    text + "}\n"
}

/// AALpy tells the lines of a file apart by `->` and `__start0`, wherever in the line they are.
fn disguised(label: &str) -> String {
    label.replace("->", "-&#62;").replace("__start0", "_&#95;start0")
}

fn state_attributes(model: &TextModel, state: State) -> String {
    let name = format!("s{}", state.0);
    match model.model().state_output(state) {
        // LearnLib wants `name / output` and AALpy `name|output`. AALpy takes the first attribute whose name
        // ends in `label`, so each can have its own.
        Some(output) if model.kind() == Kind::Moore => {
            let [for_aalpy, shown] = ["", "/"].map(|reserved| disguised(&escaped(output, reserved)));
            format!("aalpy_label=\"{name}|{for_aalpy}\", label=\"{name} / {shown}\"")
        }
        _ if model.accepts(state) => format!("label=\"{name}\", shape=doublecircle"),
        _ => format!("label=\"{name}\", shape=circle"),
    }
}

fn edge_label(model: &TextModel, state: State, input: Input) -> String {
    let symbol = &model.model().alphabet()[input.index()];
    // A lone symbol with a comma would be read as a list.
    let comma = if model.model().alphabet().len() == 1 { "," } else { "" };
    let label = if model.kind() == Kind::Mealy {
        let output = model.model().move_output(state, input);
        // The first slash ends the input. A later one is safe unless it looks like ` / ` or `a/x, b/y`.
        let reserved = if output.contains(" / ") || output.contains(',') { "/" } else { "" };
        format!("{}/{}", escaped(symbol, &format!("/{comma}")), escaped(output, reserved))
    } else {
        escaped(symbol, comma)
    };
    // AALpy strips braces from around a label. Escaping the last leaves a Mealy input the same in every state.
    let label = match label.strip_suffix('}') {
        Some(rest) if label.starts_with('{') => format!("{rest}&#125;"),
        _ => label,
    };
    label.replace("__start0 ->", "_&#95;start0 ->")
}
