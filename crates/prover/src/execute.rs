//! Carrying out one command.

use crate::command::{Command, Evaluation};
use crate::counting::tracks_of;
use crate::split::Piece;
use crate::timeline::{BASES, Phase};
use crate::{Listing, Outcome, Report, Session, Source};
use pellucid_logic::{Error, Span};
use pellucid_numeration::{Slope, System};
use std::sync::Arc;

/// How many tuples of a relation are listed.
const LISTED: usize = 8;

/// The phase of a command's own work, outside its predicates and its files.
fn own_phase(command: &Command<'_>) -> Phase {
    match command {
        Command::Evaluate(_) => "listing and keeping the result",
        Command::Test { .. } | Command::Infinite(_) => "listing",
        Command::Define(_) => "learning and proving the definition",
        Command::Regex { .. } => "compiling the regular expression",
        Command::Macro { .. } | Command::Morphism { .. } => "reading the text",
        Command::Ostrowski { .. } => BASES,
        Command::Promote { .. } => "making the morphism's automaton",
        Command::Image { .. } | Command::Combine { .. } => "combining the letters",
        Command::Equal { .. } => "comparing the counts",
        Command::Semigroup { .. } => "searching the semigroup",
        Command::Inspect(_) | Command::Help(_) => "describing",
        Command::Exporting(_, command) => own_phase(command),
        _ => "making the automaton",
    }
}

impl Session<'_> {
    pub(crate) fn execute(&mut self, command: Command<'_>, source: &Source) -> Result<Report, Error> {
        self.names.timeline.begin(own_phase(&command));
        let (name, machine) = match command {
            Command::Evaluate(evaluation) => return self.evaluate(&evaluation, source),
            Command::Define(command) => return self.solve(&command, source),
            Command::Regex { name, tracks, tracks_span, pattern } => {
                (name, self.regex(&tracks, tracks_span, pattern)?)
            }
            Command::Promote { name, morphism } => (name, self.promote(morphism)?),
            Command::Image { name, morphism, word } => (name, self.image(morphism, word)?),
            Command::Combine { name, parts } => (name, self.combine(&parts)?),
            Command::Language(command) => (command.name, self.language(&command)?),
            Command::Recode(command) => (command.name, self.recode(&command)?),
            Command::Join(command) => (command.name, self.join(&command)?),
            Command::Split(command) => (command.name, self.split(&command)?),
            Command::Transduce(command) => (command.name, self.transduce(&command)?),
            Command::Inspect(command) => return self.inspect(&command),
            Command::Help(command) => return Ok(command.report()),
            Command::Exporting(format, command) => {
                let report = self.execute(*command, source)?;
                return self.export_result(report, format);
            }
            Command::Equal { name, sides } => return self.equal(name, sides),
            Command::Semigroup { name, count } => (name, self.semigroup(count)?),
            Command::Macro { name, text } => return self.keep_macro(name, text, source),
            Command::Morphism { name, rules } => return self.keep_morphism(name, rules),
            Command::Ostrowski { name, preperiod, period } => {
                return self.ostrowski(name.text, preperiod, period);
            }
            Command::Test { relation, count } => {
                // As in Walnut, the empty word is not listed.
                let mut listing = self.listing(relation, count + 1)?;
                let skip = usize::from(listing.words.first().is_some_and(String::is_empty));
                listing.words = listing.words.into_iter().skip(skip).take(count).collect();
                listing.tuples = listing.tuples.into_iter().skip(skip).take(count).collect();
                return Ok(Report {
                    wanted: Some(count),
                    ..Report::new(relation.text, Outcome::Inputs(listing))
                });
            }
            Command::Infinite(relation) => {
                return Ok(Report::new(relation.text, Outcome::Count(self.listing(relation, 0)?)));
            }
            Command::Load(_) | Command::Quit => unreachable!("these steer the script, and are not executed"),
        };
        let machine = Some(self.keep(name, machine, false, &[])?);
        Ok(Report { machine, ..Report::new(name.text, Outcome::Automaton) })
    }

    fn evaluate(&mut self, evaluation: &Evaluation<'_>, source: &Source) -> Result<Report, Error> {
        let Evaluation { name, predicate, .. } = *evaluation;
        let placed = |span: Span| span.shifted(predicate.span.start);
        let budget = self.budget();
        let result = self
            .decide(predicate.text, source, predicate.span.start)
            .map_err(|error| Error { span: error.span.map(placed), ..error })?;
        let mut warnings: Vec<String> = result
            .warnings
            .iter()
            .take(LISTED)
            .map(|warning| source.point(placed(warning.span), &warning.message))
            .collect();
        let more = result.warnings.len() - warnings.len();
        warnings.extend((more > 0).then(|| format!("and {more} more warnings about this predicate")));
        let (variables, indices) =
            (result.variables.clone(), tracks_of(&evaluation.indices, &result.variables)?);
        let outcome = match result.truth() {
            Some(truth) => Outcome::Sentence { truth, witness: result.witness },
            None => Outcome::Relation {
                listing: Listing::new(&result.machine, &result.variables, LISTED, &self.names, budget)?,
                variables: result.variables,
            },
        };
        let machine = match name {
            Some(name) => self.keep(name, result.machine, true, &variables)?,
            None => Arc::new(result.machine),
        };
        // A check has no use for a count, and replays its commands many times.
        let counted = name.filter(|_| !indices.is_empty() && !self.names.is_strict);
        let count = counted
            .map(|name| self.keep_count(name.text, &machine, &variables, &indices))
            .transpose()?
            .flatten();
        self.demand_verdict(evaluation, &outcome)?;
        Ok(Report {
            machine: Some(machine),
            count,
            warnings,
            predicate: Some(Vec::from_iter(predicate.text.split_whitespace()).join(" ")),
            quoted: Some(source.written(predicate.span).into()),
            is_unnamed: name.is_none(),
            ..Report::new(name.map_or("result", |name| name.text), outcome)
        })
    }

    /// In a strict session only a named `def` may have free variables, since only it can be called later.
    fn demand_verdict(&self, evaluation: &Evaluation<'_>, outcome: &Outcome) -> Result<(), Error> {
        let Outcome::Relation { variables, .. } = outcome else {
            return Ok(());
        };
        let command = match (evaluation.name, evaluation.is_def) {
            _ if !self.names.is_strict => return Ok(()),
            (Some(_), true) => return Ok(()),
            (Some(name), false) => format!("`{}`", name.text),
            (None, true) => "this `def`".into(),
            (None, false) => "this `eval`".into(),
        };
        let (plural, variables) = (if variables.len() == 1 { "" } else { "s" }, variables.join(", "));
        Err(Error::bad_input(format!(
            "{command} has the free variable{plural} {variables}, so it is neither true nor false; \
             add a quantifier, or use `def NAME` for a relation"
        )))
    }

    fn listing(&mut self, relation: Piece<'_>, wanted: usize) -> Result<Listing, Error> {
        let (variables, machine) = self.on_valid_words(relation)?;
        if variables.is_empty() {
            return Err(Error::bad_input(format!("`{}` is a sentence, and has no inputs", relation.text))
                .at(relation.span));
        }
        Listing::new(&machine, &variables, wanted, &self.names, self.budget())
    }

    fn ostrowski(&mut self, name: &str, preperiod: Vec<u32>, period: Vec<u32>) -> Result<Report, Error> {
        let preperiod = preperiod.into_iter().skip_while(|&quotient| quotient == 0).collect();
        let system = System::ostrowski(
            &Slope::new(preperiod, period).map_err(|error| Error::bad_input(error.to_string()))?,
        );
        self.names.define_base(name, &system)?;
        self.write_base(name, &system)?;
        Ok(Report::new(name, Outcome::Defined(format!("msd_{name} and lsd_{name} are {system}"))))
    }
}
