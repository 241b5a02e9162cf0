//! Making the lemma that a form calls: a range, a sum, or a part that Walnut builds by itself.

use super::choice::{Candidate, Chooser, HOPELESS};
use super::exact::automata;
use super::if_it_fits;
use super::induction::Claim;
use super::lemmas::{Script, Statement};
use crate::compile::Compiler;
use crate::formula::{Argument, Formula, Kind};
use crate::linear::{Linear, Var};
use crate::range::Range;
use crate::sort::Shared;
use crate::{Error, Reading, Span};
use num_bigint::BigInt;
use num_traits::{One, Signed};
use pellucid_automata::{Kind as MachineKind, Machine};

/// The work for the automaton of one lemma. Walnut could not check what takes more.
const LEMMA: usize = 1 << 29;
/// The same where Walnut can do without the lemma.
const OPTIONAL_LEMMA: usize = 1 << 25;
/// Walnut can build the automaton of a sum with fewer states.
const LARGE_SUM: usize = 2000;

impl Chooser<'_> {
    /// The automaton of the lemma for a range of `block`.
    pub fn range(&mut self, range: &Range, block: &Formula) -> Result<Option<Shared>, Error> {
        let (starts, holds) = self.compiler.on_starts(range);
        let Some(text) = self.writer.with_tracks(&starts).body(&holds, &starts, &self.compiler.sorts) else {
            return Ok(None);
        };
        let claim = Claim::Range { holds: &text, steps: &range.steps };
        let statement = (claim.meaning(&self.writer.base), automata(&holds));
        let known = self.lemmas.find(&statement);
        if known.is_some() || self.lemmas.failures.contains(&statement) {
            return Ok(known);
        }
        let mut learned = self.within(OPTIONAL_LEMMA, |compiler| compiler.proved_range(range, block.span))?;
        if learned.is_none() {
            if self.work(block, HOPELESS)? < HOPELESS {
                return Ok(None);
            }
            learned = self.within(LEMMA, |compiler| compiler.proved_range(range, block.span))?;
        }
        let Some(learned) = learned.flatten() else {
            self.lemmas.failures.push(statement);
            return Ok(None);
        };
        let name = self.lemmas.next_name("range");
        let script = Script::Proving(claim.proof(&name, &self.writer.base));
        self.keep(name, statement, script, &learned, range.t).map(Some)
    }

    /// The equation `linear` = 0 as the call of a lemma, if it gives one variable as a sum of multiples of others, and
    /// has a large automaton. Walnut would build that from adders, with far larger ones on the way.
    pub fn sum(&mut self, equation: &Formula, linear: &Linear) -> Result<Option<Formula>, Error> {
        let solved_for = |(&var, factor): (&Var, &BigInt)| {
            let value = linear.split(var).1.times(&-factor);
            (factor.abs().is_one() && value.is_natural() && value.terms.len() > 1).then_some((var, value))
        };
        let Some((last, value)) = linear.terms.iter().find_map(solved_for) else { return Ok(None) };
        let (mut tracks, factors): (Vec<Var>, Vec<BigInt>) = value.terms.into_iter().unzip();
        tracks.push(last);
        let claim = Claim::Sum { factors: &factors, constant: &value.constant };
        let statement = (claim.meaning(&self.writer.base), Vec::new());
        let automaton = match self.lemmas.find(&statement) {
            Some(known) => known,
            None => {
                let built = self.built(equation, &tracks, OPTIONAL_LEMMA)?;
                let Some(built) = built.filter(|built| built.state_count() >= LARGE_SUM) else {
                    return Ok(None);
                };
                let name = self.lemmas.next_name("sum");
                let script = Script::Proving(claim.proof(&name, &self.writer.base));
                self.keep(name, statement, script, &built, last)?
            }
        };
        self.note(&["sum"]);
        Ok(Some(self.call(automaton, &tracks, &[], equation.span)))
    }

    /// The automaton of `formula` on `tracks`, if `work` is enough for it.
    fn built(&mut self, formula: &Formula, tracks: &[Var], work: usize) -> Result<Option<Shared>, Error> {
        self.within(work, |compiler| {
            let relation = compiler.relation(formula)?;
            compiler.arranged(relation, tracks)
        })
    }

    /// `automaton` on `tracks`. One that has none of the `values` stands for itself.
    fn call(&self, automaton: Shared, tracks: &[Var], values: &[(Var, Argument)], span: Span) -> Formula {
        let argument = |var: &Var| match values.iter().find(|(parameter, _)| parameter == var) {
            Some((_, value)) => value.clone(),
            None => Argument::new((*var).into(), self.compiler.sorts[var.0].clone()),
        };
        Formula::call(automaton, tracks.iter().map(argument).collect(), span)
    }

    /// Keeps a lemma whose tracks are in the base of `var`, and gives the automaton by which formulas call it.
    fn keep(
        &mut self,
        name: String,
        statement: Statement,
        script: Script,
        automaton: &Shared,
        var: Var,
    ) -> Result<Shared, Error> {
        let (base, arity) = (self.compiler.base(var)?.0, automaton.alphabet().arity());
        let machine = Machine {
            kind: MachineKind::Relation,
            tracks: vec![base.label(); arity],
            automaton: (*automaton.0).clone(),
        };
        let reading = Reading::of_result(&machine, vec![Some(base); arity], &self.compiler.budget)?;
        let automaton = Shared(reading.automaton().clone());
        self.writer.names.automata.insert(automaton.clone(), name.clone());
        self.lemmas.add(name, statement, script, reading);
        Ok(automaton)
    }

    /// `block` as the call of a lemma that Walnut builds for itself, with the work of that.
    pub fn part(&mut self, block: &Formula, values: &[(Var, Argument)]) -> Result<Option<Candidate>, Error> {
        let tracks = Vec::from_iter(block.free());
        let text = self.writer.with_tracks(&tracks).predicate(block, &tracks, &self.compiler.sorts);
        let (Some(text), Some(&first)) = (text, tracks.first()) else { return Ok(None) };
        let (statement, mut work) = ((text, automata(block)), 0);
        let automaton = match self.lemmas.find(&statement) {
            Some(known) => known,
            None => {
                work = self.work(block, HOPELESS)?;
                let Some(built) = self.built(block, &tracks, LEMMA)? else { return Ok(None) };
                let name = self.lemmas.next_name("part");
                let is_reversed = work == HOPELESS && self.needs_reversal(block)?;
                let commands = is_reversed.then(|| self.by_reversal(&name, block, &tracks)).flatten();
                let commands = commands.unwrap_or_else(|| format!("def {name} \"{}\";\n", statement.0));
                let script = Script::Defining(format!("\n# A part of the next predicate.\n{commands}"));
                self.keep(name, statement, script, &built, first)?
            }
        };
        Ok(Some(Candidate { formula: self.call(automaton, &tracks, values, block.span), work }))
    }

    /// Commands that define `name` as `block` by Brzozowski's method. Walnut numbers the subset constructions of a
    /// command from 0, and makes one for the call, so the scope gets a command of its own.
    fn by_reversal(&self, name: &str, block: &Formula, tracks: &[Var]) -> Option<String> {
        let Kind::Exists(bound, scope) = &block.kind else { return None };
        let all = [tracks, bound].concat();
        let (writer, base) = (self.writer.with_tracks(&all), &self.writer.base);
        let scope = writer.predicate(scope, &all, &self.compiler.sorts)?;
        let listed =
            |vars: &[Var]| Vec::from_iter(vars.iter().map(|&var| writer.names.variable(var))).join(",");
        let projection = format!("?{base} E{} ${name}_scope({})", listed(bound), listed(&all));
        Some(format!("def {name}_scope \"{scope}\";\n[strategy 1 BRZ] def {name} \"{projection}\"::\n"))
    }

    /// What `job` gives, if `work` is enough for it.
    fn within<T>(
        &mut self,
        work: usize,
        job: impl FnOnce(&mut Compiler<'_>) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let outcome = self.compiler.attempt(work, job);
        Ok(if_it_fits(outcome, &self.compiler.budget)?.flatten())
    }
}
