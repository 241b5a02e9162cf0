//! A conjunct that is not yet an automaton: some automata, and a condition on their outputs.

use crate::formula::LetterTerm;
use crate::linear::Var;
use crate::sort::Shared;
use crate::syntax::Comparison;
use pellucid_automata::{ACCEPT, Output};

/// A minimal automaton and the variable on each of its tracks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Relation {
    pub automaton: Shared,
    pub vars: Vec<Var>,
}

/// A condition on the outputs of a factor's reads, which it names by index.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Condition {
    Has(usize),
    Letters(Comparison, Box<[LetterTerm; 2]>, Vec<usize>),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Same(Box<[Condition; 2]>),
}

impl Condition {
    pub fn holds(&self, outputs: &[Output]) -> bool {
        match self {
            Condition::Has(read) => outputs[*read].is_some(),
            Condition::Letters(comparison, sides, reads) => {
                let value = |side: &LetterTerm| side.value(&|index| outputs[reads[index]]);
                value(&sides[0])
                    .zip(value(&sides[1]))
                    .is_some_and(|(left, right)| comparison.holds(left.cmp(&right)))
            }
            Condition::Not(inner) => !inner.holds(outputs),
            Condition::All(parts) => parts.iter().all(|part| part.holds(outputs)),
            Condition::Any(parts) => parts.iter().any(|part| part.holds(outputs)),
            Condition::Same(sides) => sides[0].holds(outputs) == sides[1].holds(outputs),
        }
    }

    /// Its truth value, if the reads that are dead settle it.
    fn settled(&self, dead: &[bool]) -> Option<bool> {
        let junction = |parts: &[Condition], decisive: bool| {
            let values: Vec<Option<bool>> = parts.iter().map(|part| part.settled(dead)).collect();
            if values.contains(&Some(decisive)) {
                Some(decisive)
            } else {
                (!values.contains(&None)).then_some(!decisive)
            }
        };
        match self {
            Condition::Has(read) => dead[*read].then_some(false),
            Condition::Letters(_, _, reads) => reads.iter().any(|&read| dead[read]).then_some(false),
            Condition::Not(inner) => inner.settled(dead).map(|truth| !truth),
            Condition::All(parts) => junction(parts, false),
            Condition::Any(parts) => junction(parts, true),
            Condition::Same(sides) => Some(sides[0].settled(dead)? == sides[1].settled(dead)?),
        }
    }

    /// Marks the reads without whose output the condition cannot have the value `wanted`.
    pub fn mark_required(&self, wanted: bool, required: &mut [bool]) {
        match (self, wanted) {
            (Condition::Has(read), true) => required[*read] = true,
            (Condition::Letters(_, _, reads), true) => reads.iter().for_each(|&read| required[read] = true),
            (Condition::Not(inner), _) => inner.mark_required(!wanted, required),
            (Condition::All(parts), true) | (Condition::Any(parts), false) => {
                parts.iter().for_each(|part| part.mark_required(wanted, required))
            }
            _ => {}
        }
    }

    fn renumber(&mut self, numbers: &[usize]) {
        match self {
            Condition::Has(read) => *read = numbers[*read],
            Condition::Letters(_, _, reads) => reads.iter_mut().for_each(|read| *read = numbers[*read]),
            Condition::Not(inner) => inner.renumber(numbers),
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter_mut().for_each(|part| part.renumber(numbers))
            }
            Condition::Same(sides) => sides.iter_mut().for_each(|side| side.renumber(numbers)),
        }
    }
}

impl pellucid_automata::Condition for Condition {
    fn output(&self, outputs: &[Output]) -> Output {
        ACCEPT.filter(|_| self.holds(outputs))
    }

    fn hopeless(&self, dead: &[bool]) -> bool {
        self.settled(dead) == Some(false)
    }
}

/// Holds of the valid words on which the reads' outputs meet the condition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Factor {
    /// Each with whether it has an output on every valid word.
    pub reads: Vec<(Relation, bool)>,
    pub condition: Condition,
}

impl From<Relation> for Factor {
    fn from(relation: Relation) -> Self {
        Factor { reads: vec![(relation, false)], condition: Condition::Has(0) }
    }
}

impl Factor {
    /// The reads of all the parts, each once, and the parts' conditions over that list.
    fn merged(
        parts: impl IntoIterator<Item = Factor>,
        connect: impl FnOnce(Vec<Condition>) -> Condition,
    ) -> Factor {
        let (mut reads, mut conditions) = (Vec::new(), Vec::new());
        for mut part in parts {
            let place = |read| {
                reads.iter().position(|known| *known == read).unwrap_or_else(|| {
                    reads.push(read);
                    reads.len() - 1
                })
            };
            part.condition.renumber(&part.reads.into_iter().map(place).collect::<Vec<_>>());
            conditions.push(part.condition);
        }
        Factor { reads, condition: connect(conditions) }
    }

    pub fn all(parts: impl IntoIterator<Item = Factor>) -> Factor {
        Self::merged(
            parts,
            |mut parts| if parts.len() == 1 { parts.remove(0) } else { Condition::All(parts) },
        )
    }

    pub fn any(parts: impl IntoIterator<Item = Factor>) -> Factor {
        Self::merged(
            parts,
            |mut parts| if parts.len() == 1 { parts.remove(0) } else { Condition::Any(parts) },
        )
    }

    pub fn same(same: bool, sides: [Factor; 2]) -> Factor {
        let equal =
            Self::merged(sides, |mut sides| Condition::Same(Box::new([sides.remove(0), sides.remove(0)])));
        if same { equal } else { equal.negated() }
    }

    pub fn negated(self) -> Factor {
        let condition = match self.condition {
            Condition::Not(inner) => *inner,
            other => Condition::Not(Box::new(other)),
        };
        Factor { condition, ..self }
    }

    /// Its variables, each once, in order of first occurrence.
    pub fn vars(&self) -> Vec<Var> {
        let mut vars = Vec::new();
        for &var in self.reads.iter().flat_map(|(read, _)| &read.vars) {
            if !vars.contains(&var) {
                vars.push(var);
            }
        }
        vars
    }

    pub fn has(&self, var: Var) -> bool {
        self.reads.iter().any(|(read, _)| read.vars.contains(&var))
    }

    /// The number of moves stored in its automata.
    pub fn size(&self) -> usize {
        self.reads.iter().map(|(read, _)| read.automaton.edge_count()).sum()
    }

    /// The same factor with each variable in `from` replaced by the one at its place in `to`.
    pub fn renamed(&self, from: &[Var], to: &[Var]) -> Factor {
        let mut renamed = self.clone();
        for var in renamed.reads.iter_mut().flat_map(|(read, _)| &mut read.vars) {
            *var = from.iter().position(|old| old == var).map_or(*var, |at| to[at]);
        }
        renamed
    }
}
