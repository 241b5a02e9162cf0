//! A formula as text that means the same to Walnut.

use crate::Span;
use crate::formula::{Formula, Kind};
use crate::linear::{Linear, Var};
use crate::lower::Lowered;
use crate::plan::Printer;
use crate::sort::{Shared, Sort};

/// Writes the formulas of one block, which is in one base.
#[derive(Clone)]
pub(super) struct Writer {
    pub base: String,
    /// The names that the user gave to variables, and those by which Walnut knows automata.
    pub names: Printer,
}

impl Writer {
    /// `None` if the variables of `lowered` are in several bases.
    pub fn new(lowered: &Lowered, automata: Vec<(Shared, String)>) -> Option<Self> {
        let base = lowered.sorts.first()?.base()?.name().to_owned();
        let names = Printer { variables: lowered.names.clone(), automata: automata.into_iter().collect() };
        let writer = Writer { base, names };
        lowered.sorts.iter().all(|sort| writer.is_own(sort)).then_some(writer)
    }

    fn is_own(&self, sort: &Sort) -> bool {
        sort.base().is_some_and(|base| base.name() == self.base)
    }

    /// A copy that calls `vars` a, b, c and so on. Those are then the tracks of a predicate, in that order.
    pub fn with_tracks(&self, vars: &[Var]) -> Writer {
        let mut variables = vec![String::new(); vars.iter().map(|var| var.0 + 1).max().unwrap_or(0)];
        vars.iter().zip('a'..='z').for_each(|(var, name)| variables[var.0] = name.into());
        Writer {
            base: self.base.clone(),
            names: Printer { variables, automata: self.names.automata.clone() },
        }
    }

    /// `formula` as a predicate whose free variables are `tracks`.
    pub fn predicate(&self, formula: &Formula, tracks: &[Var], sorts: &[Sort]) -> Option<String> {
        Some(format!("?{} {}", self.base, self.body(formula, tracks, sorts)?))
    }

    /// The same without its base. `None` if the formula reads an automaton that has no name, or another base.
    pub fn body(&self, formula: &Formula, tracks: &[Var], sorts: &[Sort]) -> Option<String> {
        let is_named = |automaton: &Shared| self.names.automata.contains_key(automaton);
        let is_in_base = formula.arguments().all(|argument| self.is_own(&argument.sort));
        (automata(formula).iter().all(is_named) && is_in_base).then_some(())?;
        let formula = unclamped(formula, &[]);
        // Walnut gives no track to a variable that has cancelled out.
        let kept = |&var: &Var| Formula { kind: Kind::NonPositive(Linear::from(var).negated()), ..formula };
        let cancelled = tracks.iter().filter(|&&var| !formula.mentions(var)).map(kept);
        let mut parts = Vec::from_iter([formula.clone()].into_iter().chain(cancelled));
        let whole = match parts.len() {
            1 => parts.remove(0),
            _ => Formula { kind: Kind::And(parts), span: Span::default() },
        };
        let variables = self.distinct_names(&whole, tracks, sorts.len());
        Some(Printer { variables, automata: self.names.automata.clone() }.formula(&whole))
    }

    /// A rewrite may bring two variables of one name together. Those of `tracks` keep theirs.
    fn distinct_names(&self, formula: &Formula, tracks: &[Var], count: usize) -> Vec<String> {
        let mut names = vec![String::new(); count];
        let bound = formula.variables().into_iter().filter(|var| !tracks.contains(var));
        for var in tracks.iter().copied().chain(bound) {
            let own = self.names.variables.get(var.0);
            let own = own.filter(|name| !name.is_empty() && !name.contains(' ') && *name != "I").cloned();
            let mut candidates = own.into_iter().chain((1..).map(|at| format!("v{at}")));
            names[var.0] = candidates.find(|name| !names.contains(name)).unwrap_or_default();
        }
        names
    }
}

/// The automata that `formula` reads.
pub(super) fn automata(formula: &Formula) -> Vec<Shared> {
    let reads = formula.descendants().flat_map(|part| match &part.kind {
        Kind::Atom(atom) => &atom.reads[..],
        _ => &[],
    });
    reads.map(|read| read.automaton.clone()).collect()
}

/// An equivalent formula in which no argument is negative where it matters. We take such an argument for 0, while
/// Walnut takes its atom to be false. Each of `known` is at most zero wherever the value of `formula` matters.
fn unclamped(formula: &Formula, known: &[Linear]) -> Formula {
    if !matches!(formula.kind, Kind::Atom(_)) {
        let known = formula.known_inside(known);
        return formula
            .with_children(formula.children().iter().map(|child| unclamped(child, &known)).collect());
    }
    let Some(doubtful) = formula.arguments().map(|own| &own.linear).find(|own| !own.is_natural_given(known))
    else {
        return formula.clone();
    };
    let (span, natural) = (formula.span, Formula::non_positive(doubtful.negated(), formula.span));
    let as_it_is = unclamped(formula, &[known, &[doubtful.negated()]].concat());
    let at_zero = formula.map_arguments(&|own| if own == doubtful { Linear::default() } else { own.clone() });
    let negative = Formula::and([natural.clone().not(), unclamped(&at_zero, known)], span);
    Formula::or([Formula::and([natural, as_it_is], span), negative], span)
}
