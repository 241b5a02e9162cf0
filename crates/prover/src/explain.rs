//! What `--explain` prints of a predicate: its plan, and where the time went.

use crate::Source;
use pellucid_logic::{Evaluation, PlannedRoute, Step};
use std::time::Duration;

fn timed(time: Duration, states: Option<usize>, what: &str) -> String {
    let states = states.map_or("-".into(), |states| states.to_string());
    format!("{:>9.2} ms {states:>8} states  {what}", time.as_secs_f64() * 1e3)
}

/// The routes of each block, and then the steps. The predicate starts at `offset` in `source`.
pub(crate) fn plan_and_steps(result: &Evaluation, source: &Source, offset: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for PlannedRoute { span, route, rewrites, formula, .. } in &result.plan {
        // Each block's routes begin with this one.
        if *route == "projection" {
            lines.push(format!("plan for {}", source.quote(span.shifted(offset))));
        }
        let after =
            if rewrites.is_empty() { String::new() } else { format!(", after {}", rewrites.join(", ")) };
        lines.push(format!("  {route}{after}: {formula}"));
    }
    let step = |Step { span, route, states, time }: &Step| {
        timed(*time, *states, &format!("{}  [{route}]", source.quote(span.shifted(offset))))
    };
    lines.extend(result.steps.iter().map(step));
    lines
}

/// The phases, which follow one another and so add up to the whole command.
pub(crate) fn phases(phases: &[(&'static str, Duration)], total: Duration) -> String {
    let listing = total.saturating_sub(phases.iter().map(|(_, time)| *time).sum());
    let all = phases.iter().copied().chain([("listing and keeping the result", listing)]);
    let parts: Vec<String> =
        all.map(|(name, time)| format!("{name} {:.2}", time.as_secs_f64() * 1e3)).collect();
    format!("{:>9.2} ms in all: {}", total.as_secs_f64() * 1e3, parts.join(", "))
}
