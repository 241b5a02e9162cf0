//! What `--explain` prints of a command: the plan of each predicate, and where the time went.

use crate::timeline::{DECIDING, Times};
use crate::{Session, Source};
use pellucid_logic::{Cause, Error, Evaluation, PlannedRoute, Span, Step, Unfinished};
use std::time::{Duration, Instant};

impl Session<'_> {
    /// Leaves the explanation of each report empty, and keeps no times.
    pub fn without_explanations(mut self) -> Self {
        self.explains = false;
        self
    }

    /// The explanation of the command that a limit has just stopped, as far as it came. The steps and the phase
    /// that were under way are marked as stopped. It is given once, and is empty after any other error.
    pub fn take_stopped_explanation(&self) -> Vec<String> {
        self.explanation.take()
    }

    /// Evaluates `predicate`, which starts at `offset` in `source`, and adds its rows to the explanation.
    pub(crate) fn decide(
        &mut self,
        predicate: &str,
        source: &Source,
        offset: usize,
    ) -> Result<Evaluation, Error> {
        let (budget, timeline) = (self.budget(), &self.names.timeline);
        if !timeline.is_running() {
            return self.engine.evaluate(predicate, &self.names, budget);
        }
        let started = Instant::now();
        let result = timeline.during(DECIDING, || self.engine.evaluate(predicate, &self.names, budget));
        let quote = |span: Span| source.quote(span.shifted(offset));
        let rows = match &result {
            Ok(Evaluation { plan, steps, phases, .. }) => {
                timeline.divide(started, phases);
                rows(plan, steps, &[], quote)
            }
            Err(_) => {
                timeline.divide(started, &[(DECIDING, started.elapsed())]);
                let Unfinished { plan, steps, stopped, .. } = self.engine.unfinished();
                rows(&plan, &steps, &stopped, quote)
            }
        };
        self.explanation.get_mut().extend(rows);
        result
    }

    /// Ends the explanation of a command with its phases, and gives it. That of a failure is dropped, or if the
    /// cause is a limit, is kept for [`take_stopped_explanation`](Self::take_stopped_explanation).
    pub(crate) fn end_explanation(&mut self, failure: Option<Cause>) -> Vec<String> {
        let mut lines = self.explanation.take();
        lines.extend(self.names.timeline.finish().map(|times| in_all(&times, failure.is_some())));
        if let Some(Cause::Limit(_)) = failure {
            std::mem::swap(self.explanation.get_mut(), &mut lines);
        }
        lines
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

/// The routes of each block, then the steps that ended, and then those that were `stopped`.
fn rows(
    plan: &[PlannedRoute],
    steps: &[Step],
    stopped: &[Step],
    quote: impl Fn(Span) -> String,
) -> Vec<String> {
    let mut lines = Vec::new();
    for PlannedRoute { span, route, rewrites, formula, .. } in plan {
        // Each block's routes begin with this one.
        if *route == "projection" {
            lines.push(format!("plan for {}", quote(*span)));
        }
        let after =
            if rewrites.is_empty() { String::new() } else { format!(", after {}", rewrites.join(", ")) };
        lines.push(format!("  {route}{after}: {formula}"));
    }
    let row = |step: &Step, route: &str| {
        let states = step.states.map_or("-".into(), |states| states.to_string());
        format!("{:>9.2} ms {states:>8} states  {}  [{route}]", milliseconds(step.time), quote(step.span))
    };
    lines.extend(steps.iter().map(|step| row(step, &step.route)));
    lines.extend(stopped.iter().map(|step| match step.route.as_str() {
        "" => row(step, "stopped"),
        route => row(step, &format!("stopped, after {route}")),
    }));
    lines
}

fn in_all(Times { phases, last }: &Times, is_stopped: bool) -> String {
    let total = milliseconds(phases.iter().map(|(_, time)| *time).sum());
    let parts =
        Vec::from_iter(phases.iter().map(|(name, time)| format!("{name} {:.2}", milliseconds(*time))));
    let end = if is_stopped { format!(", stopped while {last}") } else { String::new() };
    format!("{total:>9.2} ms in all{end}: {}", parts.join(", "))
}
