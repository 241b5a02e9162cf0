//! A whole predicate: by its plan, and beside that as it was written.
//!
//! No plan is good for every formula. So the predicate as `--plain` compiles it is a contestant from the start,
//! before any rewrite, and nothing that the plan does can take its share of the work or of the memory away.

use super::contest::{Contestant, Job, did_not_fit};
use super::{Compiler, Relation, Use, sentence};
use crate::formula::Formula;
use crate::linear::Var;
use crate::{Cause, Error, Span, Witness};
use pellucid_automata::Limit;
use pellucid_core::Share;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

/// Most predicates end within this much work, and never start a thread.
const FIRST_TURN: usize = 15_000;
/// The plain route has this many tenths of one thread, so it takes under twice its own time.
const TENTHS_FOR_PLAIN: u32 = 6;
/// The plan may be ahead by this much work, which is some milliseconds.
const HEAD_START: usize = 400_000;

/// The leading variables of a sentence, whose values settle it.
pub(crate) struct Leading<'a> {
    /// Those whose values are wanted.
    pub shown: &'a [(String, Var)],
    /// The truth of the sentence if there are such values.
    pub truth: bool,
    pub span: Span,
}

type Answer = (Relation, Option<Witness>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Planned,
    AsWritten,
}

/// A predicate, and what has come of the tries at it that did not end well.
struct Tries<'a> {
    formula: &'a Formula,
    leading: Option<&'a Leading<'a>>,
    failures: Mutex<Vec<(Form, Error)>>,
    /// A verdict whose witness may not be the least, because a limit cut the search short.
    second_best: OnceLock<Answer>,
}

impl Tries<'_> {
    /// Gives only the answer that any other try would give.
    fn run(&self, form: Form, compiler: &mut Compiler<'_>) -> Result<Answer, Error> {
        let result = compiler.answer(form, self.formula, self.leading).and_then(|answer| {
            if answer.1.as_ref().is_none_or(|witness| witness.least) {
                return Ok(answer);
            }
            _ = self.second_best.set(answer);
            Err(compiler.budget.spend(0).err().unwrap_or(Limit::Memory).into())
        });
        result.inspect_err(|error| self.failures().push((form, error.clone())))
    }

    fn failures(&self) -> MutexGuard<'_, Vec<(Form, Error)>> {
        self.failures.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Compiler<'_> {
    /// The relation of `formula`, or with `leading` the verdict on it.
    pub fn whole(&mut self, formula: &Formula, leading: Option<&Leading<'_>>) -> Result<Answer, Error> {
        if !self.engine.races_plain {
            return self.answer(Form::Planned, formula, leading);
        }
        let tries = Tries { formula, leading, failures: Mutex::default(), second_best: OnceLock::new() };
        self.in_both_forms(&tries).or_else(|error| tries.second_best.into_inner().ok_or(error))
    }

    fn in_both_forms(&mut self, tries: &Tries<'_>) -> Result<Answer, Error> {
        match self.attempt(FIRST_TURN, |compiler| tries.run(Form::Planned, compiler)) {
            Ok(Some(answer)) => return Ok(answer),
            Err(error) if !did_not_fit(&error) => return Err(error),
            _ => {}
        }
        self.engine.plan.clear();
        tries.failures().clear();
        let tenths = 10 * u32::try_from(rayon::current_num_threads()).unwrap_or(1);
        let planned = Contestant {
            name: "the plan",
            share: Share::of(tenths - TENTHS_FOR_PLAIN),
            job: |compiler: &mut Self| tries.run(Form::Planned, compiler).map(Some),
        };
        let as_written: Contestant<Job<'_, Answer>> = Contestant {
            name: "the predicate as written",
            share: Share { weight: TENTHS_FOR_PLAIN, handicap: HEAD_START, is_paced: true },
            job: Box::new(|compiler| tries.run(Form::AsWritten, compiler).map(Some)),
        };
        if let Some(answer) = self.contest(tries.formula, planned, vec![as_written])? {
            return Ok(answer);
        }
        let failures = std::mem::take(&mut *tries.failures());
        match failures[..] {
            // The first to fail had only half of the memory, so it has another go alone.
            [(form, Error { cause: Cause::Limit(Limit::Memory), .. }), ..] => tries.run(form, self),
            [(Form::Planned, ref error), ..] | [.., (_, ref error)] => Err(error.clone()),
            [] => Err(Limit::Memory.into()),
        }
    }

    fn answer(
        &mut self,
        form: Form,
        formula: &Formula,
        leading: Option<&Leading<'_>>,
    ) -> Result<Answer, Error> {
        let formula = match form {
            Form::Planned => {
                let usage = if leading.is_some() { Use::Conjunct } else { Use::Built { negated: false } };
                self.planned(formula, usage)?
            }
            Form::AsWritten => {
                let was_plain = std::mem::replace(&mut self.engine.plain, true);
                let call = self.as_call(formula);
                self.engine.plain = was_plain;
                call?
            }
        };
        self.engine.milestones.iter_mut().for_each(|[_, planned]| *planned = Instant::now());
        let Some(&Leading { shown, truth, span }) = leading else {
            return Ok((self.relation(&formula)?, None));
        };
        let witness = self.step(span, |_| None, |compiler| compiler.settle(&formula, shown, !truth))?;
        Ok((sentence(witness.is_some() == truth), witness))
    }
}
