//! Replacing each range in a formula by calls of a proved automaton.

use super::shape::{Ends, Range, recognize, solve_equations};
use crate::compile::{Compiler, Factor};
use crate::formula::{Argument, Atom, Formula, Kind, Read};
use crate::linear::Var;
use crate::sort::Shared;
use crate::{Error, Span};

/// The first allowance of plain projection, and of guessing where that is the better bet.
const FIRST_PROJECTION: usize = 4_000_000;
const FIRST_GUESS: usize = 200_000_000;

/// A range of at most this constant length is better projected.
const SHORT_RANGE: u32 = 8;

fn call(automaton: Shared, arguments: Vec<Argument>, span: Span) -> Formula {
    Formula {
        kind: Kind::Atom(Atom { reads: vec![Read { automaton, total: false, arguments }], test: None }),
        span,
    }
}

impl Compiler<'_> {
    /// An equivalent formula, in which ranges are calls of proved automata.
    pub fn without_ranges(&mut self, formula: &Formula) -> Result<Formula, Error> {
        if self.engine.guesser.is_none() || formula.children().is_empty() {
            return Ok(formula.clone());
        }
        let children =
            formula.children().iter().map(|child| self.without_ranges(child)).collect::<Result<_, _>>()?;
        self.replace_range(formula.with_children(children))
    }

    fn replace_range(&mut self, formula: Formula) -> Result<Formula, Error> {
        let span = formula.span;
        let Kind::Exists(vars, body) = &formula.kind else {
            return Ok(formula);
        };
        if !self.may_rearrange(&formula) || formula.free().is_empty() {
            return Ok(formula);
        }
        if let Kind::Or(parts) = &body.kind {
            let each = parts
                .iter()
                .map(|part| self.replace_range(Formula::exists(vars.clone(), part.clone(), span)));
            return Ok(Formula::or(each.collect::<Result<Vec<_>, _>>()?, span));
        }
        let (vars, body) = solve_equations(&formula);
        for &t in vars.iter().rev() {
            if let Some((ranges, others)) = recognize(t, &self.sorts[t.0], &body) {
                let rest: Vec<Var> = vars.iter().copied().filter(|&var| var != t).collect();
                let guessed = |compiler: &mut Self| {
                    let mut parts = others.clone();
                    for range in &ranges {
                        let Some(part) = compiler.instance(t, range, span)? else { return Ok(None) };
                        parts.push(part);
                    }
                    Ok(Some(Formula::exists(rest.clone(), Formula::or(parts, span), span)))
                };
                return self.race(&formula, self.favours_guessing(t, &ranges), guessed);
            }
        }
        Ok(formula)
    }

    /// Guessing is the better bet for letters along two lines, over a small alphabet and a long range.
    fn favours_guessing(&self, t: Var, ranges: &[Range]) -> bool {
        let short =
            |(.., count): &Ends| count.linear.terms.is_empty() && count.linear.constant <= SHORT_RANGE.into();
        let letters = |range: &Range| {
            range
                .case
                .fails
                .descendants()
                .all(|part| !matches!(&part.kind, Kind::Atom(atom) if atom.test.is_none()))
        };
        self.sorts[t.0].radix() <= 6
            && ranges
                .iter()
                .all(|range| range.steps.len() == 2 && letters(range) && !range.ends.iter().all(short))
    }

    /// Lets guessing and plain projection take turns, with growing allowances.
    fn race(
        &mut self,
        formula: &Formula,
        guess_first: bool,
        guessed: impl Fn(&mut Self) -> Result<Option<Formula>, Error>,
    ) -> Result<Formula, Error> {
        let (mut guessing, mut work) =
            if guess_first { (true, FIRST_GUESS) } else { (false, FIRST_PROJECTION) };
        loop {
            if guessing {
                if let Some(outcome) = self.attempt(work, &guessed)? {
                    return Ok(outcome.unwrap_or_else(|| formula.clone()));
                }
            } else if let Some(relation) = self.attempt(work, |compiler| compiler.relation(formula))? {
                let argument = |&var: &Var| Argument::new(var.into(), self.sorts[var.0].clone());
                return Ok(call(
                    relation.automaton,
                    relation.vars.iter().map(argument).collect(),
                    formula.span,
                ));
            } else {
                work = work.saturating_mul(4);
            }
            guessing = !guessing;
        }
    }

    /// `∃t` of one case, as calls of G; `None` if the guesser gives up.
    fn instance(
        &mut self,
        t: Var,
        Range { case, ends, steps }: &Range,
        span: Span,
    ) -> Result<Option<Formula>, Error> {
        let sort = self.sorts[t.0].clone();
        let starts: Vec<Var> = case.lines.iter().map(|_| self.fresh(sort.clone())).collect();
        let on_starts = case.fails.map_arguments(&|linear| {
            starts[case.lines.iter().position(|line| line == linear).unwrap_or(0)].into()
        });
        let holds: Factor = self.factor(&on_starts.not())?;
        let states = |found: &Option<Shared>| found.as_ref().map(|automaton| automaton.state_count());
        let Some(automaton) =
            self.step(span, states, |compiler| compiler.along_lines(&holds, &starts, steps))?
        else {
            return Ok(None);
        };
        let broken = |(tightest, first, count): &Ends| {
            let arguments = case
                .lines
                .iter()
                .map(|line| Argument::new(line.substituted(t, first), sort.clone()))
                .chain([count.clone()]);
            Formula::and([tightest.clone(), call(automaton.clone(), arguments.collect(), span).not()], span)
        };
        Ok(Some(Formula::and(
            case.outside.iter().cloned().chain([Formula::or(ends.iter().map(broken), span)]),
            span,
        )))
    }
}
