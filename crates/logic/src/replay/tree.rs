//! A parsed predicate as text again, with its macros expanded and its bases named.

use crate::syntax::{Connective, Node, Operation, Quantifier, Shape};
use num_traits::Signed;

/// `node` and all those in it, outermost first.
pub(super) fn descendants(node: &Node) -> impl Iterator<Item = &Node> {
    let mut stack = vec![node];
    std::iter::from_fn(move || stack.pop().inspect(|node| stack.extend(node.shape.children().iter().rev())))
}

/// The name of a word where it is indexed. Without the dot, its first letter could be a quantifier.
pub(super) fn word(name: &str) -> String {
    if name.starts_with(['A', 'E', 'I']) { format!(".{name}") } else { name.into() }
}

/// The whole predicate `node`.
pub(super) fn predicate(node: &Node) -> String {
    format!("?{} {}", node.base.name, bare(node, &node.base.name))
}

/// How tightly the text of `node` holds together. An operand needs brackets unless it is tighter than its operator.
fn tightness(node: &Node) -> u8 {
    match &node.shape {
        Shape::Connect(_, parts) if parts.len() == 1 => tightness(&parts[0]),
        Shape::Quantify(..) => 0,
        // Readers do not agree on the precedence of connectives.
        Shape::Connect(..) => 1,
        Shape::Not(_) | Shape::Reverse(_) => 2,
        Shape::Compare(..) => 3,
        Shape::Negative(_) | Shape::Arithmetic(Operation::Add | Operation::Subtract, _) => 4,
        Shape::Arithmetic(..) => 5,
        _ => 6,
    }
}

/// `node` in a place that takes a tightness of at least `least`, where `base` is in force.
fn placed(node: &Node, least: u8, base: &str) -> String {
    let is_baseless = matches!(node.shape, Shape::Variable(_) | Shape::Letter(_));
    match (is_baseless || *node.base.name == *base, tightness(node) >= least) {
        (false, _) => format!("({})", predicate(node)),
        (true, false) => format!("({})", bare(node, base)),
        (true, true) => bare(node, base),
    }
}

fn bare(node: &Node, base: &str) -> String {
    let own = tightness(node);
    let each =
        |least: u8| Vec::from_iter(node.shape.children().iter().map(|child| placed(child, least, base)));
    match &node.shape {
        Shape::Variable(name) => name.clone(),
        Shape::Number(value) if !value.is_negative() => value.to_string(),
        Shape::Number(value) | Shape::Letter(value) => format!("@{value}"),
        Shape::Index(name, _) => format!("{}[{}]", word(name), each(0).join("][")),
        Shape::Call(name, _) => format!("${name}({})", each(1).join(",")),
        Shape::Value(name, _) => format!("{name}({})", each(1).join(",")),
        Shape::Negative(inner) => format!("_{}", placed(inner, 6, base)),
        Shape::Arithmetic(operation, operands) => {
            format!("{}{operation}{}", placed(&operands[0], own, base), placed(&operands[1], own + 1, base))
        }
        Shape::Compare(comparison, _) => each(own + 1).join(&comparison.to_string()),
        Shape::Not(inner) => format!("~{}", placed(inner, 6, base)),
        Shape::Reverse(inner) => format!("`{}", placed(inner, 6, base)),
        Shape::Connect(_, parts) if parts.len() == 1 => placed(&parts[0], own, base),
        Shape::Connect(connective, _) => each(own + 1).join(match connective {
            Connective::And => " & ",
            Connective::Or => " | ",
            Connective::Xor => " ^ ",
            Connective::Implies => " => ",
            Connective::Iff => " <=> ",
        }),
        Shape::Quantify(quantifier, names, body) => {
            let letter = match quantifier {
                Quantifier::Exists => 'E',
                Quantifier::ForAll => 'A',
                Quantifier::Infinitely => 'I',
            };
            let names = Vec::from_iter(names.iter().map(|(name, _)| name.as_str()));
            format!("{letter}{} {}", names.join(","), placed(body, 0, base))
        }
    }
}
