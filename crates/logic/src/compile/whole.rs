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
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// Most predicates end within this much work, and never start a thread.
const FIRST_TURN: usize = 40_000;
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

impl Compiler<'_> {
    /// The relation of `formula`, or with `leading` the verdict on it.
    pub fn whole(&mut self, formula: &Formula, leading: Option<&Leading<'_>>) -> Result<Answer, Error> {
        if !self.engine.races_plain {
            return self.answer(Form::Planned, formula, leading);
        }
        match self.attempt(FIRST_TURN, |compiler| compiler.answer(Form::Planned, formula, leading)) {
            Ok(Some(answer)) => return Ok(answer),
            Err(error) if !did_not_fit(&error) => return Err(error),
            _ => self.engine.plan.clear(),
        }
        let failures = Mutex::new(Vec::new());
        let job = |form: Form, compiler: &mut Compiler<'_>| {
            let note = |error: &Error| {
                failures.lock().unwrap_or_else(PoisonError::into_inner).push((form, error.clone()));
            };
            compiler.answer(form, formula, leading).inspect_err(note).map(Some)
        };
        let tenths = 10 * u32::try_from(rayon::current_num_threads()).unwrap_or(1);
        let planned = Contestant {
            name: "the plan",
            share: Share::of(tenths - TENTHS_FOR_PLAIN),
            job: |compiler: &mut Self| job(Form::Planned, compiler),
        };
        let as_written = Contestant {
            name: "the predicate as written",
            share: Share { weight: TENTHS_FOR_PLAIN, handicap: HEAD_START, is_paced: true },
            job: Box::new(|compiler: &mut Compiler<'_>| job(Form::AsWritten, compiler)) as Job<'_, Answer>,
        };
        if let Some(answer) = self.contest(formula, planned, vec![as_written])? {
            return Ok(answer);
        }
        // The first to fail had only half of the memory, so it has another go alone.
        match failures.into_inner().unwrap_or_else(PoisonError::into_inner)[..] {
            [(form, Error { cause: Cause::Limit(Limit::Memory), .. }), ..] => {
                self.answer(form, formula, leading)
            }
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
        // A turn that ends before the least witness is found has not given the answer that the other would.
        if self.engine.races_plain && self.budget.spend(0) == Err(Limit::Work) {
            return Err(Limit::Work.into());
        }
        Ok((sentence(witness.is_some() == truth), witness))
    }
}
