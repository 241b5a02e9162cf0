//! What we accept and Walnut does not, or reads otherwise, put into Walnut's terms.

use super::tree::descendants;
use crate::syntax::{Comparison, Connective, Node, Operation, Quantifier, Shape};
use crate::{Error, Library};
use pellucid_automata::Kind;
use std::collections::BTreeSet;

/// Translates `node`, and says what that took. What cannot be translated gets one of the `remarks`.
pub(super) fn translate(
    node: &mut Node,
    library: &dyn Library,
    remarks: &mut String,
) -> Result<BTreeSet<&'static str>, Error> {
    let names = |node: &Node| match &node.shape {
        Shape::Variable(name) => vec![name.clone()],
        Shape::Quantify(_, names, _) => names.iter().map(|(name, _)| name.clone()).collect(),
        _ => Vec::new(),
    };
    let taken = descendants(node).flat_map(names).collect();
    let mut translation = Translation { library, taken, changes: BTreeSet::new(), remarks };
    translation.visit(node)?;
    Ok(translation.changes)
}

/// Whether `node` is an atom with a term that Walnut refuses: a letter as an index or a divisor, or a number that may
/// be negative beside a natural variable.
pub(super) fn has_foreign_terms(node: &Node) -> bool {
    let has_letter = |term: &Node| descendants(term).any(|part| matches!(part.shape, Shape::Index(..)));
    let beside_variable = node.shape.children().iter().any(Node::has_variable_operand);
    let is_foreign = |part: &Node| match &part.shape {
        Shape::Index(_, arguments) | Shape::Call(_, arguments) => {
            arguments.iter().any(|argument| !argument.shape.is_predicate() && has_letter(argument))
        }
        Shape::Arithmetic(Operation::Divide, operands) => has_letter(&operands[1]),
        Shape::Arithmetic(Operation::Subtract, _) => {
            beside_variable && has_letter(part) && !part.has_variable_operand()
        }
        Shape::Negative(_) => beside_variable && !part.base.name.contains("_neg_"),
        _ => false,
    };
    matches!(node.shape, Shape::Compare(..) | Shape::Call(..)) && descendants(node).any(is_foreign)
}

pub(super) fn free_variables(node: &Node) -> BTreeSet<String> {
    let mut free: BTreeSet<String> = node.shape.children().iter().flat_map(free_variables).collect();
    match &node.shape {
        Shape::Variable(name) => _ = free.insert(name.clone()),
        Shape::Quantify(_, names, _) => names.iter().for_each(|(name, _)| _ = free.remove(name)),
        _ => {}
    }
    free
}

fn rename(node: &mut Node, old: &str, new: &str) {
    match &mut node.shape {
        Shape::Variable(name) if name == old => *name = new.into(),
        shape => shape.children_mut().iter_mut().for_each(|child| rename(child, old, new)),
    }
}

struct Translation<'a> {
    library: &'a dyn Library,
    /// The names of variables.
    taken: BTreeSet<String>,
    changes: BTreeSet<&'static str>,
    remarks: &'a mut String,
}

impl Translation<'_> {
    fn fresh(&mut self, stem: &str) -> String {
        let name = (1..).map(|at| format!("{stem}{at}")).find(|name| !self.taken.contains(name));
        name.inspect(|name| _ = self.taken.insert(name.clone())).unwrap_or_default()
    }

    fn visit(&mut self, node: &mut Node) -> Result<(), Error> {
        node.shape.children_mut().iter_mut().try_for_each(|child| self.visit(child))?;
        match &node.shape {
            Shape::Index(name, _) => self.read(&name.clone(), Kind::Word, node),
            Shape::Call(name, _) => self.read(&name.clone(), Kind::Relation, node),
            Shape::Compare(..) => self.guard_letters(node),
            Shape::Quantify(Quantifier::Infinitely, ..) => self.unbounded(node),
            Shape::Quantify(..) => {
                self.tidy_variables(node);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Walnut writes a constant in the base in force, and we in that of its track.
    fn read(&mut self, name: &str, kind: Kind, node: &mut Node) -> Result<(), Error> {
        let Some(reading) = self.library.reading(name, kind)? else { return Ok(()) };
        let remark =
            format!("# Beware: `{name}` depends on padding, and Walnut reads it as it is written.\n");
        if reading.padding_defect().is_some() && !self.remarks.contains(&remark) {
            *self.remarks += &remark;
        }
        for (argument, base) in node.shape.children_mut().iter_mut().zip(reading.bases()) {
            if let (Shape::Number(_), Some(base)) = (&argument.shape, base)
                && base.name() != &*argument.base.name
            {
                *argument = argument.in_base(base.name());
                self.changes.insert("a constant is in the base of its track");
            }
        }
        Ok(())
    }

    /// Where a word has no letter, its file has an output above all its letters. A comparison is false there.
    fn guard_letters(&mut self, node: &mut Node) -> Result<(), Error> {
        let mut parts = Vec::new();
        for read in descendants(node) {
            let Shape::Index(name, _) = &read.shape else { continue };
            let Some(word) = self.library.reading(name, Kind::Word)? else { continue };
            let automaton = word.automaton();
            if !word.is_total() && automaton.states().any(|state| automaton.output(state).is_none()) {
                let largest = automaton.letters().last().copied().unwrap_or(-1);
                let sides = [read.clone(), node.with_shape(Shape::Letter(largest.into()))];
                parts.push(node.with_shape(Shape::Compare(Comparison::AtMost, sides.into())));
            }
        }
        if !parts.is_empty() {
            parts.push(node.clone());
            node.shape = Shape::Connect(Connective::And, parts);
            self.changes.insert("a comparison is false where a word has no letter");
        }
        Ok(())
    }

    /// Gives the values of functions names that can be written, and drops the variables that are not used.
    fn tidy_variables(&mut self, node: &mut Node) {
        let Shape::Quantify(_, names, body) = &mut node.shape else { return };
        for (name, _) in names.iter_mut().filter(|(name, _)| name.contains(' ')) {
            let new = self.fresh("value");
            rename(body, name, &new);
            *name = new;
            self.changes.insert("the value of a function is a bound variable");
        }
        let (free, count) = (free_variables(body), names.len());
        names.retain(|(name, _)| free.contains(name));
        if names.len() < count {
            self.changes.insert("an unused variable is dropped");
        }
        if names.is_empty() {
            *node = (**body).clone();
        }
    }

    /// Walnut's `I` gives one truth value even if other variables are free. Infinitely many tuples of natural numbers
    /// satisfy φ exactly when, for each bound, some tuple that does has a coordinate above it.
    fn unbounded(&mut self, node: &mut Node) -> Result<(), Error> {
        let Shape::Quantify(_, names, body) = &node.shape else { return Ok(()) };
        if free_variables(node).is_empty() {
            return Ok(());
        }
        if descendants(node).any(|part| part.base.name != node.base.name)
            || self.library.base(&node.base.name)?.is_negative()
        {
            *self.remarks +=
                "# Beware: Walnut takes this `I` for one truth value, and so answers otherwise.\n";
            return Ok(());
        }
        let (bound, new) = (self.fresh("bound"), |shape| node.with_shape(shape));
        let above = |(name, _): &(String, _)| {
            let sides = [name, &bound].map(|name| new(Shape::Variable(name.clone())));
            new(Shape::Compare(Comparison::Greater, sides.into()))
        };
        let beyond = new(Shape::Connect(Connective::Or, names.iter().map(above).collect()));
        let scope = new(Shape::Connect(Connective::And, vec![beyond, (**body).clone()]));
        let passed = new(Shape::Quantify(Quantifier::Exists, names.clone(), scope.into()));
        node.shape = Shape::Quantify(Quantifier::ForAll, vec![(bound, node.span)], passed.into());
        self.changes.insert("infinitely many are those that pass every bound");
        Ok(())
    }
}
