//! A range as calls of its proved automaton.

use super::shape::{Ends, Range};
use crate::compile::{Compiler, Factor};
use crate::formula::{Argument, Formula};
use crate::linear::Var;
use crate::plan::Alternative;
use crate::sort::{Shared, Sort};
use crate::{Error, Span};

impl Compiler<'_> {
    /// The disjunction of `alternatives` with each range replaced; `None` if the guesser gives up on one.
    pub fn learned(&mut self, alternatives: &[Alternative], span: Span) -> Result<Option<Formula>, Error> {
        let mut disjuncts = Vec::new();
        for Alternative { rest, ranges, others } in alternatives {
            let mut parts = others.clone();
            for range in ranges {
                let Some(part) = self.instance(range, span)? else { return Ok(None) };
                parts.push(part);
            }
            disjuncts.push(Formula::exists(rest.clone(), Formula::or(parts, span), span));
        }
        Ok(Some(Formula::or(disjuncts, span)))
    }

    /// A new variable for each line of `range`, and ψ on them.
    pub fn on_starts(&mut self, Range { t, case, .. }: &Range) -> (Vec<Var>, Formula) {
        let starts: Vec<Var> = case.lines.iter().map(|_| self.fresh(self.sorts[t.0].clone())).collect();
        let fails = case.fails.map_arguments(&|linear| {
            starts[case.lines.iter().position(|line| line == linear).unwrap_or(0)].into()
        });
        (starts, fails.not())
    }

    /// The proved automaton of G; `None` if the guesser gives up.
    pub fn proved_range(&mut self, range: &Range, span: Span) -> Result<Option<Shared>, Error> {
        let (starts, holds) = self.on_starts(range);
        let holds: Factor = self.factor(&holds)?;
        let states = |found: &Option<Shared>| found.as_ref().map(|automaton| automaton.state_count());
        self.step(span, states, |compiler| compiler.along_lines(&holds, &starts, &range.steps))
    }

    fn instance(&mut self, range: &Range, span: Span) -> Result<Option<Formula>, Error> {
        let automaton = self.proved_range(range, span)?;
        Ok(automaton.map(|automaton| range.as_calls(&automaton, &self.sorts[range.t.0], span)))
    }
}

impl Range {
    /// `∃t` of its case, as calls of G, which is `automaton`.
    pub fn as_calls(&self, automaton: &Shared, sort: &Sort, span: Span) -> Formula {
        let Range { t, case, ends, .. } = self;
        let broken = |(tightest, first, count): &Ends| {
            let arguments = case
                .lines
                .iter()
                .map(|line| Argument::new(line.substituted(*t, first), sort.clone()))
                .chain([count.clone()]);
            Formula::and(
                [tightest.clone(), Formula::call(automaton.clone(), arguments.collect(), span).not()],
                span,
            )
        };
        Formula::and(case.outside.iter().cloned().chain([Formula::or(ends.iter().map(broken), span)]), span)
    }
}
