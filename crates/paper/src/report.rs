//! The reproduction as one self-contained page.

use crate::page::{claims_table, figure, obligations, page};
use crate::repetitions::profile;
use crate::{Reproduction, fresh_catalog};
use pellucid_automata::{Machine, Output, Symbol};
use pellucid_logic::Error;
use pellucid_pictures::{escape_html as text, exponent_plot, heat_map, svg};
use pellucid_pipeline::{Outcome, Settings, Target};

const TRUST: &str = "<h2>What is proved, and what is trusted</h2>
<p><b>Proved</b>, for all inputs: that the automaton of valid representations matches the weights, that each
machine below meets its definition, and each sentence and exponent above. The longest words come from an
exhaustive search.</p>
<p><b>Not trusted</b>: the learner, its oracles and their random tests. They only propose machines. No file
was read.</p>
<p><b>Trusted</b>: the verifier, the decision procedure, the exact arithmetic behind the exponents, and the
compiler that built them; the trailing-zeros rule for characteristic words (Allouche and Shallit,
<i>Automatic Sequences</i>, Theorem 9.1.15); and the lemmas proved in <code>docs/proofs.md</code> and
<code>docs/exponents.md</code>. <code>pellucid verify x5 --emit-walnut DIR</code> writes the obligations for
Walnut to repeat.</p>
<p><b>A gap in the paper.</b> Its base case and inductive step say nothing of a sum of zero, because zero is
no successor. The obligation <code>adder_zero_sum</code> closes the gap.</p>";

fn drawing(title: &str, machine: &Machine) -> String {
    let caption = format!("{title}: {} states.", machine.live_states());
    svg(machine, title).map_or_else(
        |too_large| format!("<p>{}</p>\n", text(&format!("{title}: {too_large}."))),
        |picture| figure(&picture, &caption),
    )
}

fn hankel_block(name: &str, outcome: &Outcome) -> Option<String> {
    let (table, machine) = (outcome.table.as_ref()?, outcome.proved.machine());
    let spell = |word: &[Symbol]| {
        if word.is_empty() {
            "ε".into()
        } else {
            word.iter().map(|&symbol| machine.spell(symbol)).collect::<String>()
        }
    };
    let (rows, cells): (Vec<String>, Vec<Vec<Output>>) =
        table.access_rows().map(|(prefix, cells)| (spell(&prefix), cells.to_vec())).unzip();
    let columns: Vec<String> = table.suffixes().iter().map(|suffix| spell(suffix)).collect();
    let caption = format!(
        "{name}: the output on each access prefix (row) followed by each suffix (column). Each distinct row is a state, and the blank one is the dead state."
    );
    Some(figure(&heat_map(name, &rows, &columns, &cells), &caption))
}

/// The page. It computes the best exponent at each period, under `settings`, for its plots.
pub fn html(reproduction: &Reproduction, settings: &Settings) -> Result<String, Error> {
    let Reproduction { claims, machines, relations } = reproduction;
    let catalog = fresh_catalog(settings)?;
    let mut body = format!(
        "<h1>The critical exponent of x5, reproduced</h1>\n<p>A. R. Baranwal and J. Shallit, <i>Critical exponent of infinite balanced \
         words via the Pell number system</i>, arXiv:1902.00503. Pellucid {} learned each automaton from arithmetic, proved it by induction, \
         and decided the claims with it. <b>{} of {} claims hold.</b></p>\n<h2>Claims</h2>\n",
        env!("CARGO_PKG_VERSION"),
        claims.iter().filter(|claim| claim.holds).count(),
        claims.len(),
    );
    body += &(claims_table(claims) + TRUST);

    body += "<h2>Best exponent at each period</h2>\n";
    for (word, above, shown) in [("x3", (2, 1), "2"), ("x5", (7, 5), "7/5")] {
        let answer = catalog.exponent(&catalog.workshop().obtain(&Target::named(word)?)?)?;
        if let Some(value) = answer.exponent.value() {
            let plot = exponent_plot(
                word,
                &profile(&catalog, word, above)?,
                value.approximation(),
                &value.to_string(),
            );
            body += &figure(
                &plot,
                &format!(
                    "{word}: every period up to 300, and those up to a million with an exponent above {shown}. The critical exponent is {}.",
                    answer.exponent
                ),
            );
        }
    }
    body += "<h2>Automata</h2>\n";
    body.extend(machines.iter().map(|(name, outcome)| drawing(name, outcome.proved.machine())));
    body.extend(relations.iter().map(|(title, machine)| drawing(title, machine)));
    body += "<h2>What the learner saw: blocks of the Hankel matrix</h2>\n";
    body.extend(machines.iter().filter_map(|(name, outcome)| hankel_block(name, outcome)));

    body += "<h2>Proof obligations</h2>\n";
    let mut shown: Vec<&Machine> = Vec::new();
    let mut bases = Vec::new();
    for (name, outcome) in machines {
        let base = outcome.proved.base();
        if !bases.contains(&base.name()) {
            bases.push(base.name());
            let representations = catalog.representations(base)?;
            body += &obligations(
                &format!("The representations of {}", base.name()),
                representations.obligations(),
            );
            let adder = catalog.adder(base)?;
            if machines.iter().all(|(_, other)| *other.proved.machine() != adder.machine) {
                body += &obligations(&format!("The adder of {}", base.name()), adder.obligations());
            }
        }
        for (part, machine, proved) in outcome.proved.parts() {
            if !shown.contains(&&**machine) {
                shown.push(machine);
                body += &obligations(&format!("{name}: the machine {part}"), proved);
            }
        }
    }
    Ok(page("The critical exponent of x5, reproduced", &body))
}
