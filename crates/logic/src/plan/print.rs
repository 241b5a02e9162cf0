//! A formula as text, for `--explain` and for a replay. It is in Walnut's language, but a negative argument means 0.

use crate::formula::{Argument, Atom, Formula, Kind, LetterTerm, Read};
use crate::linear::{Linear, Var};
use crate::sort::Shared;
use crate::syntax::{Comparison, Operation};
use hashbrown::HashMap;
use num_bigint::BigInt;
use num_traits::{One, Signed};
use std::fmt;

/// The names that the predicate gave its variables and its automata.
#[derive(Clone, Default)]
pub(crate) struct Printer {
    pub variables: Vec<String>,
    pub automata: HashMap<Shared, String>,
}

impl Printer {
    pub fn formula(&self, formula: &Formula) -> String {
        let joined = |link: &str| {
            formula.children().iter().map(|child| self.operand(child)).collect::<Vec<_>>().join(link)
        };
        match &formula.kind {
            Kind::Constant(truth) => if *truth { "0=0" } else { "0=1" }.into(),
            Kind::Zero(linear) => self.constraint(linear, "="),
            Kind::NonPositive(linear) if linear.constant.is_positive() => {
                self.constraint(&linear.plus(-1), "<")
            }
            Kind::NonPositive(linear) => self.constraint(linear, "<="),
            Kind::Atom(atom) => self.atom(atom),
            Kind::Not(inner) => format!("~({})", self.formula(inner)),
            Kind::And(_) => joined(" & "),
            Kind::Or(_) => joined(" | "),
            Kind::Same(same, _) => joined(if *same { " <=> " } else { " ^ " }),
            Kind::Exists(vars, body) => {
                let vars: Vec<String> = vars.iter().map(|&var| self.variable(var)).collect();
                format!("E{} {}", vars.join(","), self.formula(body))
            }
        }
    }

    fn operand(&self, formula: &Formula) -> String {
        let bare = formula.children().is_empty() || matches!(formula.kind, Kind::Not(_));
        if bare { self.formula(formula) } else { format!("({})", self.formula(formula)) }
    }

    pub fn variable(&self, var: Var) -> String {
        let name = self.variables.get(var.0).filter(|name| !name.contains(' '));
        name.cloned().unwrap_or_else(|| format!("v{}", var.0))
    }

    /// The terms of `linear` whose coefficients have the sign of `sign`, made positive.
    fn side(&self, linear: &Linear, sign: i32) -> Vec<String> {
        let positive = |a: &BigInt| Some(a * sign).filter(Signed::is_positive);
        let term = |(&var, a)| {
            positive(a)
                .map(|a| if a.is_one() { self.variable(var) } else { format!("{a}*{}", self.variable(var)) })
        };
        linear
            .terms
            .iter()
            .filter_map(term)
            .chain(positive(&linear.constant).map(|constant| constant.to_string()))
            .collect()
    }

    fn sum(&self, linear: &Linear, sign: i32) -> String {
        Some(self.side(linear, sign).join("+")).filter(|sum| !sum.is_empty()).unwrap_or_else(|| "0".into())
    }

    fn constraint(&self, linear: &Linear, relation: &str) -> String {
        format!("{}{relation}{}", self.sum(linear, 1), self.sum(linear, -1))
    }

    pub fn argument(&self, Argument { linear, divisor, .. }: &Argument) -> String {
        let term =
            [self.sum(linear, 1)].into_iter().chain(self.side(linear, -1)).collect::<Vec<_>>().join("-");
        if divisor.is_one() { term } else { format!("({term})/{divisor}") }
    }

    fn read(&self, read: &Read) -> (String, Vec<String>) {
        let name = self.automata.get(&read.automaton).cloned();
        let name = name.unwrap_or_else(|| format!("found{}", read.automaton.state_count()));
        (name, read.arguments.iter().map(|argument| self.argument(argument)).collect())
    }

    fn atom(&self, atom: &Atom) -> String {
        let Some((comparison, [left, right])) = &atom.test else {
            let calls = atom.reads.iter().map(|read| self.read(read));
            return calls.map(|(name, arguments)| format!("${name}({})", arguments.join(","))).collect();
        };
        format!("{}{comparison}{}", self.letters(left, atom), self.letters(right, atom))
    }

    fn letters(&self, term: &LetterTerm, atom: &Atom) -> String {
        match term {
            LetterTerm::Read(index) => {
                let (name, arguments) = self.read(&atom.reads[*index]);
                format!("{name}[{}]", arguments.join("]["))
            }
            LetterTerm::Constant(letter) => format!("@{letter}"),
            LetterTerm::Apply(operation, operands) => {
                format!(
                    "({}{operation}{})",
                    self.letters(&operands[0], atom),
                    self.letters(&operands[1], atom)
                )
            }
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Comparison::Equal => "=",
            Comparison::Unequal => "!=",
            Comparison::Less => "<",
            Comparison::AtMost => "<=",
            Comparison::Greater => ">",
            Comparison::AtLeast => ">=",
        })
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Operation::Add => "+",
            Operation::Subtract => "-",
            Operation::Multiply => "*",
            Operation::Divide => "/",
        })
    }
}
