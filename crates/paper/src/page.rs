//! The parts that both reports are made of.

use crate::Claim;
use pellucid_pictures::escape_html as text;
use pellucid_verifier::Obligation;

fn table(class: &str, headings: [&str; 3], rows: &str) -> String {
    let headings = headings.join("</th><th>");
    format!(
        "<table class=\"{class}\"><thead><tr><th>{headings}</th></tr></thead><tbody>\n{rows}</tbody></table>\n"
    )
}

/// Lines of a script or a shell, if there are any.
pub(crate) fn listing(lines: &[String]) -> String {
    if lines.is_empty() { String::new() } else { format!("<pre>{}</pre>", text(&lines.join("\n"))) }
}

/// Each claim with its place in the paper, and under it what was decided.
pub(crate) fn claims_table(claims: &[Claim]) -> String {
    let rows = |claim: &Claim| {
        let place = claim.place.map_or(String::new(), |place| format!(" <cite>{}</cite>", text(place)));
        let (class, verdict) = if claim.holds { ("yes", "holds") } else { ("no", "FAILS") };
        format!(
            "<tr class=\"claim\"><td>{}{place}</td><td>{}</td><td class=\"{class}\">{verdict}</td></tr>\n\
             <tr class=\"decided\"><td colspan=\"3\">{}</td></tr>\n",
            text(&claim.statement),
            text(&claim.computed),
            listing(&claim.predicates),
        )
    };
    table("claims", ["Claim", "Computed", "Verdict"], &claims.iter().map(rows).collect::<String>())
}

/// Only proved obligations exist: a machine that fails one never becomes a `Verified`.
pub(crate) fn obligations(heading: &str, obligations: &[Obligation]) -> String {
    let row = |obligation: &Obligation| {
        format!(
            "<tr><td><code>{}</code></td><td>{}{}</td><td class=\"yes\">proved</td></tr>\n",
            text(&obligation.name),
            text(&obligation.meaning),
            listing(&obligation.commands),
        )
    };
    let rows: String = obligations.iter().map(row).collect();
    format!(
        "<h3>{}</h3>\n{}",
        text(heading),
        table("obligations", ["Obligation", "Statement", "Verdict"], &rows)
    )
}

pub(crate) fn figure(picture: &str, caption: &str) -> String {
    format!("<figure>{picture}<figcaption>{}</figcaption></figure>\n", text(caption))
}

/// A page that needs no other file.
pub(crate) fn page(title: &str, body: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{}</title>\n<style>\n{}</style>\n</head>\n<body>\n{body}</body>\n</html>\n",
        text(title),
        include_str!("report.css"),
    )
}
