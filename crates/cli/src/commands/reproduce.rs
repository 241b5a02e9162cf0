//! `reproduce`.

use super::Context;
use pellucid_logic::Error;
use serde_json::json;
use std::path::Path;

pub fn run(context: &Context<'_>, extended: bool, report: Option<&Path>) -> Result<(), Error> {
    let (console, settings) = (context.console, context.workshop().settings());
    let reproduction = pellucid_paper::reproduce(settings, extended)?;
    for claim in &reproduction.claims {
        console.line(format_args!(
            "{} {}: {}",
            console.paint(if claim.holds { "ok  " } else { "FAIL" }, claim.holds),
            claim.statement,
            claim.computed
        ));
        console.append(
            "claims",
            json!({ "statement": claim.statement, "computed": claim.computed, "holds": claim.holds, "place": claim.place, "predicates": claim.predicates }),
        );
    }
    let (total, failed) =
        (reproduction.claims.len(), reproduction.claims.iter().filter(|claim| !claim.holds).count());
    console.line(format_args!("{} of {total} claims hold", total - failed));
    console.record(json!({ "holds": failed == 0 }));
    if let Some(path) = report {
        context.write(&vec![(path.into(), pellucid_paper::html(&reproduction, settings)?)])?;
    }
    if failed == 0 { Ok(()) } else { Err(Error::refuted(format!("{failed} claims do not hold"))) }
}
