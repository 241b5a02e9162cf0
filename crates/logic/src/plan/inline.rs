//! Replacing a call of a helper by the helper's formula.
//!
//! A helper is known by its minimal automaton and its bases, not by its name: a relation with the same ones
//! is the same relation. An argument e is worth max(0, e), so a call is the formula at e where e ≥ 0 is known,
//! and otherwise has a second case for e < 0.
//!
//! Not for integers: their arguments are not clamped at 0.

use super::{Rewriting, Scope};
use crate::formula::{Argument, Formula, Kind, Read};
use crate::linear::{Linear, Var};
use crate::sort::{Shared, Sort};
use num_traits::One;

/// A larger formula would seldom expose a range.
const MAX_SUBFORMULAS: usize = 64;
/// Beyond these the oldest helpers are forgotten, so that they do not hold on to automata that were redefined.
const MAX_HELPERS: usize = 256;
const MAX_EDGES_IN_ALL: usize = 1 << 26;

/// Which calls are replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Inlining {
    All,
    /// Those of helpers that read no automaton.
    Arithmetic,
}

/// A formula without quantifiers, and its automaton.
#[derive(Clone)]
struct Helper {
    automaton: Shared,
    tracks: Vec<(Var, Sort)>,
    formula: Formula,
}

/// The predicates so far that are worth inlining.
#[derive(Clone, Default)]
pub(crate) struct Helpers(Vec<Helper>);

impl Helpers {
    /// Keeps `formula`, whose automaton has `tracks` as its tracks, if its quantifiers can be removed.
    pub fn remember(&mut self, formula: &Formula, tracks: &[Var], automaton: &Shared, scope: &mut Scope) {
        let is_small = |formula: &Formula| formula.descendants().nth(MAX_SUBFORMULAS).is_none();
        if tracks.is_empty() || !is_small(formula) {
            return;
        }
        let inlined = Rewriting::of(formula).apply("inline", |formula| self.inline(formula, Inlining::All));
        let formula = inlined.without_names(scope).formula;
        if is_small(&formula) && formula.is_quantifier_free() {
            let tracks = tracks.iter().map(|&var| (var, scope.sort(var).clone())).collect();
            while self.0.len() >= MAX_HELPERS || self.edge_count() > MAX_EDGES_IN_ALL {
                self.0.remove(0);
            }
            self.0.push(Helper { automaton: automaton.clone(), tracks, formula });
        }
    }

    fn edge_count(&self) -> usize {
        self.0.iter().map(|helper| helper.automaton.edge_count()).sum()
    }

    /// The formula with its calls replaced, if it has any.
    pub(super) fn inline(&self, formula: &Formula, inlining: Inlining) -> Option<Formula> {
        let mut fired = false;
        let inlined = self.visit(formula, inlining, &[], &mut fired);
        fired.then_some(inlined)
    }

    /// Each of `known` is at most zero wherever the value of `formula` matters.
    fn visit(&self, formula: &Formula, inlining: Inlining, known: &[Linear], fired: &mut bool) -> Formula {
        if let Kind::Atom(atom) = &formula.kind
            && let ([read], None) = (&atom.reads[..], &atom.test)
            && let Some(inlined) =
                self.find(read, inlining).and_then(|helper| helper.at(&read.arguments, known, formula))
        {
            *fired = true;
            return inlined;
        }
        let known = formula.known_inside(known);
        formula.with_children(
            formula.children().iter().map(|child| self.visit(child, inlining, &known, fired)).collect(),
        )
    }

    fn find(&self, read: &Read, inlining: Inlining) -> Option<&Helper> {
        let same_base = |((_, own), argument): (&(Var, Sort), &Argument)| {
            own.base().zip(argument.sort.base()).is_some_and(|(own, other)| own.is_same(other))
        };
        let is_called = |helper: &&Helper| {
            *helper.automaton == *read.automaton && helper.tracks.iter().zip(&read.arguments).all(same_base)
        };
        self.0
            .iter()
            .find(is_called)
            .filter(|helper| inlining == Inlining::All || helper.formula.arguments().next().is_none())
    }
}

impl Helper {
    /// The formula at `arguments`, placed at `call`; `None` unless at most one of them may be negative.
    fn at(&self, arguments: &[Argument], known: &[Linear], call: &Formula) -> Option<Formula> {
        let mut values: Vec<Linear> = arguments
            .iter()
            .map(|own| own.divisor.is_one().then(|| own.linear.clone()))
            .collect::<Option<_>>()?;
        let with = |values: &[Linear]| {
            let value =
                |var: Var| self.tracks.iter().position(|track| track.0 == var).map(|at| values[at].clone());
            self.formula.with_values(&value).placed(call.span)
        };
        match (0..values.len()).filter(|&at| !values[at].is_natural_given(known)).collect::<Vec<_>>()[..] {
            [] => Some(with(&values)),
            [doubtful] => {
                let natural = Formula::non_positive(values[doubtful].negated(), call.span);
                let as_it_is = Formula::and([natural.clone(), with(&values)], call.span);
                values[doubtful] = Linear::default();
                Some(Formula::or(
                    [as_it_is, Formula::and([natural.not(), with(&values)], call.span)],
                    call.span,
                ))
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Inlining;
    use crate::formula::{Formula, Kind};
    use crate::plan::testing::{holds_with_helpers, pairs_agree};

    #[test]
    fn it_keeps_the_meaning() {
        let texts = [
            "Ex x<8 & $h(%t,%t,%t)",
            "Ex x<8 & ~$h(x,%t,a) & %t<%t",
            "Ax x<6 => ($h(%t,b,x) <=> $h(a,%t,%t))",
        ];
        holds_with_helpers(&texts, |block, _, world| world.engine.helpers.inline(block, Inlining::All));
    }

    /// Lowering puts a guard beside each difference. Without it the argument is clamped.
    #[test]
    fn it_keeps_the_meaning_of_a_clamped_argument() {
        let unguarded = |block: &Formula| {
            block.map_leaves(&mut |leaf| {
                if matches!(leaf.kind, Kind::NonPositive(_)) {
                    Formula::constant(true, leaf.span)
                } else {
                    leaf.clone()
                }
            })
        };
        pairs_agree(&["$h(a-b,c,%s)", "$h(c,%s,(a+1)-c)"], |block, _, world| {
            let call = unguarded(block);
            Some((world.engine.helpers.inline(&call, Inlining::All)?, call))
        });
    }
}
