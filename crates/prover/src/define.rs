//! `define`. Learning lies above this crate, so a session is given a [`Definer`] that does it.

use crate::split::Piece;
use crate::{Outcome, Report, Session, Source};
use pellucid_automata::Kind;
use pellucid_automata::format::record::Claim;
use pellucid_linear::Count;
use pellucid_logic::{Error, Reading, Span, Warning};
use pellucid_pipeline::{Catalog, WalnutProof};
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

/// From the name, the text and any base of a `define` to what it defines. The spans of its errors and warnings are
/// places in the text.
pub type Definer =
    Arc<dyn Fn(&Catalog, &str, &str, Option<&str>) -> Result<Solved, Error> + Send + Sync + 'static>;

/// What a definition was proved to define.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Solved {
    /// The base of the indices.
    pub base: String,
    /// The words, functions and relations, with their names.
    pub machines: Vec<(String, Reading)>,
    /// The sequences that have a linear representation instead.
    pub counts: Vec<(String, Count)>,
    /// The indices at which each of those has values. One that is not here has them at all.
    pub extents: BTreeMap<String, Claim>,
    /// What looked unintended.
    pub warnings: Vec<Warning>,
    /// The size of the machine that has the command's name, and a line on each name.
    pub summary: String,
    /// The proof, if Walnut can repeat it.
    pub proof: Option<WalnutProof>,
}

impl fmt::Display for Solved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.summary)
    }
}

#[derive(Debug)]
pub(crate) struct Define<'a> {
    pub name: Piece<'a>,
    pub base: Option<Piece<'a>>,
    pub text: Piece<'a>,
}

impl Session<'_> {
    /// Lets scripts use `define`.
    pub fn with_definer(mut self, definer: Definer) -> Self {
        self.definer = Some(definer);
        self
    }

    pub(crate) fn solve(&mut self, command: &Define<'_>, source: &Source) -> Result<Report, Error> {
        let Define { name, base, text } = *command;
        let definer =
            self.definer.clone().ok_or_else(|| Error::bad_input("this session cannot run `define`"))?;
        let base = base.map(|base| self.names.lasting_name(base.text).map_err(|error| error.at(base.span)));
        let placed = |span: Span| span.shifted(text.span.start);
        let solved = definer(self.names.catalog, name.text, text.text, base.transpose()?.as_deref())
            .map_err(|error| Error { span: error.span.map(placed), ..error })?;

        let names =
            solved.machines.iter().map(|(name, _)| name).chain(solved.counts.iter().map(|(name, _)| name));
        for name in names {
            self.check_is_free(name)?;
        }
        for (name, reading) in &solved.machines {
            self.write_machine(name, &reading.to_machine(), &[])?;
        }
        for (name, reading) in &solved.machines {
            self.names.withdraw(name);
            self.define_reading(name, reading.clone());
            self.names.from_definitions.insert((reading.kind(), name.clone()));
        }
        for (name, count) in &solved.counts {
            self.names.withdraw(name);
            self.define_partial_count(
                name,
                count.clone(),
                solved.extents.get(name).cloned().unwrap_or_default(),
            );
        }
        let warnings =
            solved.warnings.iter().map(|each| source.point(placed(each.span), &each.message)).collect();
        Ok(Report { warnings, ..Report::new(name.text, Outcome::Solved(solved)) })
    }

    /// A check follows each name back to the one command that made it, and a `define` makes several.
    fn check_is_free(&self, name: &str) -> Result<(), Error> {
        let is_taken = [Kind::Word, Kind::Relation].into_iter().any(|kind| self.names.is_own(name, kind));
        if self.protected.iter().any(|protected| protected == name) || (self.names.is_strict && is_taken) {
            return Err(Error::bad_input(format!(
                "`{name}` is taken, and a check may not `define` it again"
            )));
        }
        Ok(())
    }
}
