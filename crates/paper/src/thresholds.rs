//! The claims about the least critical exponent on d letters.

use crate::{Claim, Reproduction};
use pellucid_exponent::balanced_predicates;
use pellucid_logic::Error;
use pellucid_pipeline::{Catalog, Proved};
use pellucid_threshold::{Threshold, threshold};
use rayon::prelude::*;
use std::fmt::Display;

/// The letters, the value that is claimed here, and the one in arXiv:2112.02854. They are only compared with
/// what is found.
const CLAIMED: [(usize, &str, &str); 5] =
    [(6, "4/3", "4/3"), (7, "6/5", "5/4"), (8, "6/5", "6/5"), (9, "8/7", "7/6"), (10, "9/8", "8/7")];

/// How the exponent of a balanced word is decided.
pub(crate) fn exponent_steps(proved: &Proved) -> Vec<String> {
    let Proved::Balanced(balanced) = proved else { return Vec::new() };
    let base = proved.base().name();
    let definitions = balanced_predicates(balanced).into_iter();
    let mut steps: Vec<String> =
        definitions.map(|(name, text)| format!("def {name} \"?{base} {text}\";")).collect();
    steps.insert(
        0,
        "# C is the Sturmian word, and K0 and K1 count its zeros and ones modulo the two periods.".into(),
    );
    steps.push(
        "# The exponent is 1 + sup m/p over $pairs(m,p) and a finite list of short repetitions.".into(),
    );
    steps
}

/// What a search decides.
pub(crate) fn search_steps(letters: usize, bound: impl Display) -> [String; 2] {
    [
        format!(
            "# Every balanced word on at most {letters} letters with all exponents below {bound} is visited by"
        ),
        format!("#   pellucid search --letters {letters} --below {bound}"),
    ]
}

/// A claim for each bound that was proved.
pub(crate) fn halves(threshold: &Threshold) -> Vec<Claim> {
    let (letters, mut found) = (threshold.letters, Reproduction::default());
    // The paper has the same two steps for five letters, and for no other number.
    let in_paper = |place| (letters == 5).then_some(place);
    if let Some(lower) = &threshold.lower {
        let (bound, search) = (lower.bound, &lower.search);
        let statement = format!(
            "Every infinite balanced word on {letters} letters has a factor of exponent at least {bound}"
        );
        let computed = format!(
            "the longest word below it has length {}, in a tree of {}",
            search.longest, search.visited
        );
        found.claim(statement, computed, true).by(search_steps(letters, bound)).place = in_paper("Section 4");
    }
    if let Some(upper) = &threshold.upper
        && let Some(value) = upper.answer.exponent.value()
    {
        let statement = format!("Some balanced word on {letters} letters has the critical exponent {value}");
        let computed = format!("{}; arithmetic on the slope agrees", upper.answer.exponent);
        let claim = found.claim(statement, computed, true);
        claim.by([format!("# pellucid exponent {}", upper.arguments())]).by(exponent_steps(&upper.proved));
        claim.place = in_paper("Section 3.1");
    }
    found.claims
}

pub(crate) fn larger_alphabets(catalog: &Catalog) -> Result<Reproduction, Error> {
    let one = |&(letters, claimed, published): &(usize, &str, &str)| {
        let found = threshold(letters, catalog, &|_, _| ())?;
        if let Some(error) = found.stopped {
            return Err(error);
        }
        let remark =
            if claimed == published { String::new() } else { format!(", not the published {published}") };
        let computed = match (found.value(), &found.lower, &found.upper) {
            (Some(value), Some(lower), Some(upper)) => {
                format!(
                    "{value} by {}; none below it is longer than {}",
                    upper.arguments(),
                    lower.search.longest
                )
            }
            _ => "the bounds do not meet".into(),
        };
        let mut claim = Claim::new(
            format!("The least critical exponent on {letters} letters is {claimed}{remark}"),
            computed,
            found.value().is_some_and(|value| value.to_string() == claimed),
        );
        claim.by(halves(&found).into_iter().flat_map(|half| half.predicates));
        Ok(claim)
    };
    Ok(Reproduction {
        claims: CLAIMED.par_iter().map(one).collect::<Result<_, _>>()?,
        ..Reproduction::default()
    })
}
