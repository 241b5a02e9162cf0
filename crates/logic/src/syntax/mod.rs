//! From text to a tree.

mod functions;
mod hints;
mod implied;
mod lexer;
mod parser;

pub(crate) use hints::{usage, with_hint};
pub(crate) use parser::parse;

use crate::Span;
use num_bigint::BigInt;
use num_integer::Integer;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Exists,
    ForAll,
    Infinitely,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    And,
    Or,
    Xor,
    Implies,
    Iff,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    pub fn holds(self, ordering: std::cmp::Ordering) -> bool {
        match self {
            Comparison::Equal => ordering.is_eq(),
            Comparison::Unequal => ordering.is_ne(),
            Comparison::Less => ordering.is_lt(),
            Comparison::AtMost => ordering.is_le(),
            Comparison::Greater => ordering.is_gt(),
            Comparison::AtLeast => ordering.is_ge(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operation {
    /// The result on two constants. A divisor is not 0.
    pub fn on(self, a: &BigInt, b: &BigInt) -> BigInt {
        match self {
            Operation::Add => a + b,
            Operation::Subtract => a - b,
            Operation::Multiply => a * b,
            Operation::Divide => a.div_floor(b),
        }
    }
}

/// The base in force at a token, and the `?` that set it.
#[derive(Clone, Debug)]
pub(crate) struct Ambient {
    pub name: Rc<str>,
    pub span: Option<Span>,
}

/// A predicate or a term; lowering tells them apart.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub shape: Shape,
    pub span: Span,
    pub base: Ambient,
    height: usize,
}

/// The start of a predicate: any negations, and then quantifiers that are all `E` or all `A`.
pub(crate) struct Leading<'n> {
    pub is_negated: bool,
    pub quantifier: Quantifier,
    pub names: Vec<(String, Span)>,
    pub scope: &'n Node,
}

impl Leading<'_> {
    /// The truth of the sentence if the `E`s have a witness, or the `A`s a counterexample.
    pub fn holds_if_solved(&self) -> bool {
        (self.quantifier == Quantifier::ForAll) == self.is_negated
    }
}

impl Node {
    pub fn leading(&self) -> Option<Leading<'_>> {
        match &self.shape {
            Shape::Not(inner) => {
                inner.leading().map(|leading| Leading { is_negated: !leading.is_negated, ..leading })
            }
            Shape::Quantify(quantifier @ (Quantifier::Exists | Quantifier::ForAll), ..) => {
                let (mut names, mut scope) = (Vec::new(), self);
                while let Shape::Quantify(next, more, body) = &scope.shape
                    && next == quantifier
                {
                    names.extend_from_slice(more);
                    scope = body;
                }
                Some(Leading { is_negated: false, quantifier: *quantifier, names, scope })
            }
            _ => None,
        }
    }

    /// Whether it is a term with a variable outside its indices.
    pub fn has_variable_operand(&self) -> bool {
        match &self.shape {
            Shape::Variable(_) => true,
            Shape::Negative(_) | Shape::Arithmetic(..) => {
                self.shape.children().iter().any(Node::has_variable_operand)
            }
            _ => false,
        }
    }

    /// A node that was not in the text, with the place and the base of this one.
    pub fn with_shape(&self, shape: Shape) -> Node {
        Node { shape, span: self.span, base: self.base.clone(), height: self.height }
    }

    pub fn negated(self) -> Node {
        Node { span: self.span, base: self.base.clone(), height: self.height, shape: Shape::Not(self.into()) }
    }

    /// The same node, with another base in force at its own token.
    pub fn in_base(&self, name: &str) -> Node {
        Node { base: Ambient { name: name.into(), span: None }, ..self.clone() }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Variable(String),
    Number(BigInt),
    Letter(BigInt),
    Index(String, Vec<Node>),
    Call(String, Vec<Node>),
    /// A function as a term. None is left once the text is parsed.
    Value(String, Vec<Node>),
    Negative(Box<Node>),
    Arithmetic(Operation, Box<[Node; 2]>),
    Compare(Comparison, Box<[Node; 2]>),
    Not(Box<Node>),
    Reverse(Box<Node>),
    /// Two operands, or more for `&` and `|`.
    Connect(Connective, Vec<Node>),
    Quantify(Quantifier, Vec<(String, Span)>, Box<Node>),
}

impl Shape {
    pub fn children(&self) -> &[Node] {
        match self {
            Shape::Variable(_) | Shape::Number(_) | Shape::Letter(_) => &[],
            Shape::Index(_, nodes)
            | Shape::Call(_, nodes)
            | Shape::Value(_, nodes)
            | Shape::Connect(_, nodes) => nodes,
            Shape::Arithmetic(_, nodes) | Shape::Compare(_, nodes) => &nodes[..],
            Shape::Negative(node) | Shape::Not(node) | Shape::Reverse(node) | Shape::Quantify(_, _, node) => {
                std::slice::from_ref(node)
            }
        }
    }

    pub fn children_mut(&mut self) -> &mut [Node] {
        match self {
            Shape::Variable(_) | Shape::Number(_) | Shape::Letter(_) => &mut [],
            Shape::Index(_, nodes)
            | Shape::Call(_, nodes)
            | Shape::Value(_, nodes)
            | Shape::Connect(_, nodes) => nodes,
            Shape::Arithmetic(_, nodes) | Shape::Compare(_, nodes) => &mut nodes[..],
            Shape::Negative(node) | Shape::Not(node) | Shape::Reverse(node) | Shape::Quantify(_, _, node) => {
                std::slice::from_mut(node)
            }
        }
    }

    pub fn is_predicate(&self) -> bool {
        !matches!(
            self,
            Shape::Variable(_)
                | Shape::Number(_)
                | Shape::Letter(_)
                | Shape::Index(..)
                | Shape::Value(..)
                | Shape::Negative(_)
                | Shape::Arithmetic(..)
        )
    }
}
