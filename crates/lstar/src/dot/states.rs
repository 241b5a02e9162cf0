//! What the nodes say: which are states, which is the start, and what each accepts or gives.

use super::escape::symbol;
use super::graph::{Edge, Graph, Node, value};
use super::label::{self, Line};
use super::{DotError, cited};
use crate::State;

/// An edge between two states.
pub(super) struct Arrow<'a> {
    pub from: State,
    pub to: State,
    pub edge: &'a Edge,
    /// The lines of its label. There is at least one.
    pub lines: Vec<Line>,
}

/// The graph without its start marker.
pub(super) struct Diagram<'a> {
    /// The start state, and then the others in the order of the file.
    pub states: Vec<&'a Node>,
    pub arrows: Vec<Arrow<'a>>,
}

impl<'a> Diagram<'a> {
    pub fn of(graph: &'a Graph) -> Result<Self, DotError> {
        let mut is_entered = vec![false; graph.nodes.len()];
        graph.edges.iter().for_each(|edge| is_entered[edge.to] = true);
        let may_mark: Vec<bool> = graph.nodes.iter().map(looks_like_marker).collect();

        let flagged =
            graph.nodes.iter().enumerate().filter(|(_, node)| value(&node.attributes.initial) == "true");
        let mut starts: Vec<(usize, usize)> = flagged.map(|(place, node)| (place, node.line)).collect();
        let mut labelled = Vec::new();
        for edge in &graph.edges {
            let (from, to) = (&graph.nodes[edge.from], &graph.nodes[edge.to]);
            let lines = edge.label.as_ref().map_or(Vec::new(), |label| label::lines(label, false));
            let leaves_marker = from.name.starts_with("__start") || (lines.is_empty() && may_mark[edge.from]);
            if leaves_marker && !is_entered[edge.from] {
                starts.push((edge.to, edge.line));
            } else if lines.is_empty() {
                let cause =
                    format!("the edge from {} to {} has no label", cited(&from.name), cited(&to.name));
                return Err(DotError::new(edge.line, cause));
            } else {
                labelled.push((edge, lines));
            }
        }
        let start = only_start(graph, &starts)?;

        // A node that no transition touches, such as a marker or a legend, is no state.
        let mut is_state = vec![false; graph.nodes.len()];
        labelled.iter().flat_map(|(edge, _)| [edge.from, edge.to]).for_each(|place| is_state[place] = true);
        let others = (0..graph.nodes.len()).filter(|&place| is_state[place] && place != start);
        let mut numbers = vec![State(0); graph.nodes.len()];
        let mut states = Vec::new();
        for place in std::iter::once(start).chain(others) {
            numbers[place] = State(states.len() as u32);
            states.push(&graph.nodes[place]);
        }
        let arrow = |(edge, lines): (&'a Edge, _)| Arrow {
            from: numbers[edge.from],
            to: numbers[edge.to],
            edge,
            lines,
        };
        Ok(Diagram { states, arrows: labelled.into_iter().map(arrow).collect() })
    }
}

fn looks_like_marker(node: &Node) -> bool {
    let attributes = &node.attributes;
    matches!(value(&attributes.shape), "none" | "point" | "plain" | "plaintext")
        || value(&attributes.style).contains("invis")
        || attributes.label.as_ref().is_some_and(|label| label.text.trim().is_empty())
        || ["", "start", "init", "initial"]
            .iter()
            .any(|name| node.name.trim_matches('_').eq_ignore_ascii_case(name))
}

/// The node that all of `starts`, which are nodes with lines, agree on.
fn only_start(graph: &Graph, starts: &[(usize, usize)]) -> Result<usize, DotError> {
    let Some(&(start, _)) = starts.first() else {
        return Err(DotError::new(graph.line, "there is no start state; mark it with `__start0 -> STATE`"));
    };
    match starts.iter().find(|(other, _)| *other != start) {
        None => Ok(start),
        Some(&(other, line)) => {
            let [first, second] = [start, other].map(|place| cited(&graph.nodes[place].name));
            Err(DotError::new(line, format!("there are two start states, {first} and {second}")))
        }
    }
}

pub(super) fn is_accepting(node: &Node) -> bool {
    matches!(value(&node.attributes.shape), "doublecircle" | "doubleoctagon")
        || value(&node.attributes.peripheries) == "2"
}

pub(super) fn is_record(node: &Node) -> bool {
    matches!(value(&node.attributes.shape), "record" | "Mrecord")
}

/// The label on one line, unless the node just shows its name.
pub(super) fn caption(node: &Node) -> Option<String> {
    let label = node.attributes.label.as_ref().filter(|label| &*label.text != "\\N")?;
    let text = |line| match line {
        Line::Text(text) => text,
        Line::Row { inputs: name, output } => format!("{name} / {output}"),
    };
    Some(label::lines(label, is_record(node)).into_iter().map(text).collect::<Vec<_>>().join(" "))
}

/// The output in a label `name|output`, `{name|output}` or `name / output`.
pub(super) fn output(node: &Node) -> Option<String> {
    let caption = caption(node)?;
    let trimmed = caption.trim();
    let fields = trimmed.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(trimmed);
    let as_record = fields.split_once('|').filter(|(name, _)| is_record(node) || !name.contains('/'));
    let (_, output) = as_record.or_else(|| caption.split_once(" / ")).or_else(|| caption.split_once('/'))?;
    Some(symbol(output))
}
