//! Formulas in negation normal form. The constructors keep them so, and fold constants.

use crate::Span;
use crate::linear::{Linear, Var};
use crate::sort::{Shared, Sort};
use crate::syntax::{Comparison, Operation};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use pellucid_automata::Letter;
use std::collections::BTreeSet;

/// ⌊max(0, `linear`) / `divisor`⌋, of the given sort. It is always defined, so negation passes
/// through it; where Walnut's term is undefined, lowering adds a guard beside the atom.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Argument {
    pub linear: Linear,
    pub divisor: BigInt,
    pub sort: Sort,
}

impl Argument {
    pub fn new(linear: Linear, sort: Sort) -> Self {
        Argument { linear, divisor: BigInt::one(), sort }
    }

    pub fn as_variable(&self) -> Option<Var> {
        self.linear.as_variable().filter(|_| self.divisor.is_one())
    }
}

/// An automaton applied to arguments. It has no output on invalid words.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Read {
    pub automaton: Shared,
    /// Whether it has an output on every valid word.
    pub total: bool,
    pub arguments: Vec<Argument>,
}

/// Integer arithmetic on the letters that an atom reads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LetterTerm {
    Read(usize),
    Constant(i128),
    Apply(Operation, Box<[LetterTerm; 2]>),
}

impl LetterTerm {
    /// `None` if a letter is missing or a divisor is zero. Lowering rules out overflow.
    pub fn value(&self, letter: &impl Fn(usize) -> Option<Letter>) -> Option<i128> {
        match self {
            LetterTerm::Read(index) => letter(*index).map(i128::from),
            LetterTerm::Constant(value) => Some(*value),
            LetterTerm::Apply(operation, operands) => {
                Self::apply(*operation, operands[0].value(letter)?, operands[1].value(letter)?)
            }
        }
    }

    pub fn apply(operation: Operation, a: i128, b: i128) -> Option<i128> {
        match operation {
            Operation::Add => a.checked_add(b),
            Operation::Subtract => a.checked_sub(b),
            Operation::Multiply => a.checked_mul(b),
            Operation::Divide => a.checked_div(b).map(|_| Integer::div_floor(&a, &b)),
        }
    }

    /// The same term over a list of reads that has `count` more in front.
    pub fn shifted(self, count: usize) -> LetterTerm {
        match self {
            LetterTerm::Read(index) => LetterTerm::Read(index + count),
            LetterTerm::Constant(_) => self,
            LetterTerm::Apply(operation, operands) => {
                LetterTerm::Apply(operation, Box::new(operands.map(|term| term.shifted(count))))
            }
        }
    }
}

/// Holds if every read has an output and the letters pass the test, if there is one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Atom {
    pub reads: Vec<Read>,
    pub test: Option<(Comparison, [LetterTerm; 2])>,
}

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Constant(bool),
    /// The form is zero. Its coefficients are coprime.
    Zero(Linear),
    /// The form is at most zero. Its coefficients are coprime.
    NonPositive(Linear),
    Atom(Atom),
    /// Of `Zero`, `Atom` or `Exists` only.
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    /// The two have the same truth value, or with `false` different ones.
    Same(bool, Box<[Formula; 2]>),
    Exists(Vec<Var>, Box<Formula>),
}

/// Divides by the coefficients' common factor, rounding the constant up. Also says if that was exact.
fn primitive(mut linear: Linear) -> (Linear, bool) {
    let divisor =
        linear.terms.values().fold(BigInt::ZERO, |gcd, coefficient| gcd.gcd(coefficient)).max(BigInt::one());
    let exact = linear.constant.is_multiple_of(&divisor);
    linear.terms.values_mut().for_each(|coefficient| *coefficient /= &divisor);
    linear.constant = linear.constant.div_ceil(&divisor);
    (linear, exact)
}

impl Formula {
    pub fn constant(truth: bool, span: Span) -> Self {
        Formula { kind: Kind::Constant(truth), span }
    }

    /// `automaton` on `arguments`.
    pub fn call(automaton: Shared, arguments: Vec<Argument>, span: Span) -> Self {
        Formula {
            kind: Kind::Atom(Atom { reads: vec![Read { automaton, total: false, arguments }], test: None }),
            span,
        }
    }

    pub fn non_positive(linear: Linear, span: Span) -> Self {
        let (linear, _) = primitive(linear);
        if linear.negated().is_natural() || linear.plus(-1).is_natural() {
            return Self::constant(!linear.constant.is_positive(), span);
        }
        Formula { kind: Kind::NonPositive(linear), span }
    }

    pub fn compare(left: &Linear, comparison: Comparison, right: &Linear, span: Span) -> Self {
        let difference = left.minus(right);
        match comparison {
            Comparison::AtMost => Self::non_positive(difference, span),
            Comparison::Less => Self::non_positive(difference.plus(1), span),
            Comparison::AtLeast => Self::non_positive(difference.negated(), span),
            Comparison::Greater => Self::non_positive(difference.negated().plus(1), span),
            Comparison::Unequal => Self::compare(left, Comparison::Equal, right, span).not(),
            Comparison::Equal => match primitive(difference) {
                (linear, _) if linear.terms.is_empty() => Self::constant(linear.constant.is_zero(), span),
                (linear, true)
                    if !linear.plus(-1).is_natural() && !linear.negated().plus(-1).is_natural() =>
                {
                    Formula { kind: Kind::Zero(linear), span }
                }
                _ => Self::constant(false, span),
            },
        }
    }

    pub fn not(self) -> Self {
        let span = self.span;
        let negated = |parts: Vec<Formula>| parts.into_iter().map(Formula::not).collect();
        let kind = match self.kind {
            Kind::Constant(truth) => Kind::Constant(!truth),
            Kind::NonPositive(linear) => Kind::NonPositive(linear.negated().plus(1)),
            Kind::Not(inner) => inner.kind,
            Kind::And(parts) => Kind::Or(negated(parts)),
            Kind::Or(parts) => Kind::And(negated(parts)),
            Kind::Same(same, sides) => Kind::Same(!same, sides),
            Kind::Zero(_) | Kind::Atom(_) | Kind::Exists(..) => Kind::Not(Box::new(self)),
        };
        Formula { kind, span }
    }

    pub fn and(parts: impl IntoIterator<Item = Formula>, span: Span) -> Self {
        Self::junction(true, parts, span)
    }

    pub fn or(parts: impl IntoIterator<Item = Formula>, span: Span) -> Self {
        Self::junction(false, parts, span)
    }

    fn junction(conjunction: bool, parts: impl IntoIterator<Item = Formula>, span: Span) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match (part.kind, conjunction) {
                (Kind::Constant(truth), _) if truth == conjunction => {}
                (Kind::Constant(truth), _) => return Self::constant(truth, span),
                (Kind::And(inner), true) | (Kind::Or(inner), false) => flat.extend(inner),
                (kind, _) => flat.push(Formula { kind, ..part }),
            }
        }
        match flat.len() {
            0 => Self::constant(conjunction, span),
            1 => flat.remove(0),
            _ => Formula { kind: if conjunction { Kind::And(flat) } else { Kind::Or(flat) }, span },
        }
    }

    pub fn same(same: bool, sides: [Formula; 2], span: Span) -> Self {
        match sides {
            [Formula { kind: Kind::Constant(truth), .. }, other]
            | [other, Formula { kind: Kind::Constant(truth), .. }] => {
                if truth == same {
                    other
                } else {
                    other.not()
                }
            }
            sides => Formula { kind: Kind::Same(same, Box::new(sides)), span },
        }
    }

    pub fn exists(mut vars: Vec<Var>, body: Formula, span: Span) -> Self {
        let free = body.free();
        vars.retain(|var| free.contains(var));
        if vars.is_empty() { body } else { Formula { kind: Kind::Exists(vars, Box::new(body)), span } }
    }

    pub fn children(&self) -> &[Formula] {
        match &self.kind {
            Kind::Constant(_) | Kind::Zero(_) | Kind::NonPositive(_) | Kind::Atom(_) => &[],
            Kind::Not(inner) | Kind::Exists(_, inner) => std::slice::from_ref(inner),
            Kind::And(parts) | Kind::Or(parts) => parts,
            Kind::Same(_, sides) => &sides[..],
        }
    }

    /// This formula and all those in it, outermost first.
    pub fn descendants(&self) -> impl Iterator<Item = &Formula> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            stack.pop().inspect(|formula| stack.extend(formula.children().iter().rev()))
        })
    }

    /// The arguments of all the atoms in it.
    pub fn arguments(&self) -> impl Iterator<Item = &Argument> {
        let atoms = self
            .descendants()
            .filter_map(|formula| if let Kind::Atom(atom) = &formula.kind { Some(atom) } else { None });
        atoms.flat_map(|atom| &atom.reads).flat_map(|read| &read.arguments)
    }

    /// All the variables that occur in it, bound or free.
    pub fn variables(&self) -> BTreeSet<Var> {
        let constraints = self.descendants().filter_map(|formula| match &formula.kind {
            Kind::Zero(linear) | Kind::NonPositive(linear) => Some(linear),
            _ => None,
        });
        constraints
            .chain(self.arguments().map(|argument| &argument.linear))
            .flat_map(|linear| linear.terms.keys().copied())
            .collect()
    }

    pub fn free(&self) -> BTreeSet<Var> {
        let mut free = self.variables();
        for formula in self.descendants() {
            if let Kind::Exists(bound, _) = &formula.kind {
                bound.iter().for_each(|var| _ = free.remove(var));
            }
        }
        free
    }

    pub fn is_quantifier_free(&self) -> bool {
        self.descendants().all(|part| !matches!(part.kind, Kind::Exists(..)))
    }

    /// Whether it does more with its variables than to compare them with each other and with constants.
    pub fn has_sum(&self) -> bool {
        let adds = |formula: &Formula| match &formula.kind {
            Kind::Zero(linear) | Kind::NonPositive(linear) if linear.terms.len() > 1 => {
                let is_order = linear.terms.values().map(Signed::abs).sum::<BigInt>() == 2.into()
                    && linear.terms.values().sum::<BigInt>().is_zero();
                !is_order || !(linear.constant.is_zero() || linear.constant.is_one())
            }
            _ => false,
        };
        let is_term = |own: &Argument| !own.linear.terms.is_empty() && own.as_variable().is_none();
        self.descendants().any(adds) || self.arguments().any(is_term)
    }

    pub fn mentions(&self, var: Var) -> bool {
        self.variables().contains(&var)
    }

    /// Its variables and its body as one block: the [`conjuncts`](Self::conjuncts), and those that they free.
    pub fn block(&self) -> (Vec<Var>, Formula) {
        let mut vars = Vec::new();
        let parts: Vec<Formula> = self.conjuncts(&mut vars).into_iter().cloned().collect();
        (vars, Formula::and(parts, self.span))
    }

    /// The same formula with all its parts at `span`.
    pub fn placed(&self, span: Span) -> Formula {
        Formula { kind: self.kind.clone(), span }
            .with_children(self.children().iter().map(|child| child.placed(span)).collect())
    }

    /// The parts of a conjunction; any other formula is its own one part.
    pub fn and_parts(&self) -> &[Formula] {
        if let Kind::And(parts) = &self.kind { parts } else { std::slice::from_ref(self) }
    }

    /// Its conjuncts, with those of the existential ones in their place. The variables that this
    /// frees are added to `bound`.
    pub fn conjuncts<'a>(&'a self, bound: &mut Vec<Var>) -> Vec<&'a Formula> {
        match &self.kind {
            Kind::And(parts) => parts.iter().flat_map(|part| part.conjuncts(bound)).collect(),
            Kind::Exists(vars, body) => {
                bound.extend(vars);
                body.conjuncts(bound)
            }
            _ => vec![self],
        }
    }

    /// The forms that are at most zero wherever an atom among its children matters, if `known` are wherever it
    /// does. A conjunct matters only where its fellows hold, and a disjunct only where they fail.
    pub fn known_inside(&self, known: &[Linear]) -> Vec<Linear> {
        let fellows = self.children().iter().filter_map(|child| match (&self.kind, &child.kind) {
            (Kind::And(_), Kind::NonPositive(linear)) => Some(linear.clone()),
            (Kind::Or(_), Kind::NonPositive(linear)) => Some(linear.negated().plus(1)),
            _ => None,
        });
        known.iter().cloned().chain(fellows).collect()
    }

    /// The same connective over other children, simplified again.
    pub fn with_children(&self, mut children: Vec<Formula>) -> Formula {
        match &self.kind {
            Kind::And(_) => Self::and(children, self.span),
            Kind::Or(_) => Self::or(children, self.span),
            Kind::Not(_) => children.remove(0).not(),
            Kind::Same(same, _) => Self::same(*same, [children.remove(0), children.remove(0)], self.span),
            Kind::Exists(vars, _) => Self::exists(vars.clone(), children.remove(0), self.span),
            _ => self.clone(),
        }
    }

    /// Replaces each constraint and atom.
    pub fn map_leaves(&self, replace: &mut impl FnMut(&Formula) -> Formula) -> Formula {
        match self.children() {
            [] => replace(self),
            children => self.with_children(children.iter().map(|child| child.map_leaves(replace)).collect()),
        }
    }

    /// Replaces the linear form of each argument.
    pub fn map_arguments(&self, replace: &impl Fn(&Linear) -> Linear) -> Formula {
        self.map_leaves(&mut |leaf| {
            let mut leaf = leaf.clone();
            if let Kind::Atom(atom) = &mut leaf.kind {
                atom.reads
                    .iter_mut()
                    .flat_map(|read| &mut read.arguments)
                    .for_each(|argument| argument.linear = replace(&argument.linear));
            }
            leaf
        })
    }

    pub fn substituted(&self, var: Var, value: &Linear) -> Formula {
        self.with_values(&|other| (other == var).then(|| value.clone()))
    }

    /// Replaces, all at once, each variable for which `value` gives a form.
    pub fn with_values(&self, value: &impl Fn(Var) -> Option<Linear>) -> Formula {
        let replace = |linear: &Linear| {
            let add = |sum: Linear, (&var, a): (&Var, &BigInt)| {
                sum.plus_times(a, &value(var).unwrap_or_else(|| var.into()))
            };
            linear.terms.iter().fold(Linear::constant(linear.constant.clone()), add)
        };
        self.map_arguments(&replace).map_leaves(&mut |leaf| match &leaf.kind {
            Kind::Zero(linear) => {
                Self::compare(&replace(linear), Comparison::Equal, &Linear::default(), leaf.span)
            }
            Kind::NonPositive(linear) => Self::non_positive(replace(linear), leaf.span),
            _ => leaf.clone(),
        })
    }
}
