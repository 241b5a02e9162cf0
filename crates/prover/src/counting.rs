//! The commands that count: `eval` and `def` with variables after the name, `equal`, and `semigroup`.

use crate::named_count::{BRIEFLY, NamedCount, within};
use crate::session::Destination;
use crate::split::Piece;
use crate::timeline::{Phase, WRITING};
use crate::{Counted, Outcome, Report, Session};
use num_bigint::BigUint;
use pellucid_automata::format::record::Claim;
use pellucid_automata::{Automaton, Machine, Output, Track, TrackLabel};
use pellucid_linear::format::{Dialect, Export, json};
use pellucid_linear::{Amount, Count, Weighted};
use pellucid_logic::{Binding, Error, Library, Witness};
use pellucid_pipeline::files::Files;
use std::path::PathBuf;
use std::sync::Arc;

/// How many terms are shown of one index, and how many rows and columns of two.
const SHOWN: u32 = 16;
const SHOWN_SIDE: u32 = 4;
/// The most entries in the matrices of a file. They are written in full.
const MOST_ENTRIES: usize = 1 << 26;
/// The most states that `semigroup` looks through.
const MOST_STATES: usize = 50_000;

const COUNTING: Phase = "counting";
const MINIMIZING: Phase = "finding the minimal rank";

/// The track of each of `listed` among `variables`.
pub(crate) fn tracks_of(listed: &[Piece<'_>], variables: &[String]) -> Result<Vec<Track>, Error> {
    let mut tracks = Vec::new();
    for piece in listed {
        let wrong = |cause: String| Error::bad_input(cause).at(piece.span);
        let track =
            variables.iter().position(|variable| variable == piece.text).map(Track).ok_or_else(|| {
                let free = if variables.is_empty() {
                    "it has none".into()
                } else {
                    format!("those are {}", variables.join(", "))
                };
                wrong(format!(
                    "`{}` is not a free variable of the predicate, so nothing can be counted by it; {free}",
                    piece.text
                ))
            })?;
        if tracks.contains(&track) {
            return Err(wrong(format!("`{}` is listed twice", piece.text)));
        }
        tracks.push(track);
    }
    Ok(tracks)
}

impl Session<'_> {
    /// Finds the minimal rank of a count only if that is quick, or if a folder of results needs it. Any other is
    /// left for [`Counted::find_rank`].
    pub fn deferring_ranks(mut self) -> Self {
        self.defers_ranks = true;
        self
    }

    /// Gives `count` a name, for `equal` and `semigroup`.
    pub fn define_count(&mut self, name: &str, count: Count) {
        self.define_partial_count(name, count, Claim::default());
    }

    /// The same for a sequence that has values only at the indices that `extent` covers.
    pub fn define_partial_count(&mut self, name: &str, count: Count, extent: Claim) {
        let arity = count.finite_part().bases().len();
        let indices = (0..arity).map(|at| if arity == 1 { "n".into() } else { format!("n{at}") }).collect();
        self.names.counts.insert(name.into(), Arc::new(NamedCount::new(count, indices, extent)));
    }

    /// The number of values of the other free variables of `predicate`, as a function of `indices`, and the
    /// warnings about it.
    pub fn count(&mut self, predicate: &str, indices: &[&str]) -> Result<(Count, Vec<String>), Error> {
        let (source, budget) = (crate::Source::new("the predicate", predicate), self.budget());
        let result =
            self.engine.evaluate(&source.text, &self.names, budget).map_err(|error| source.place(error))?;
        let listed = Vec::from_iter(indices.iter().map(|&text| Piece {
            text,
            span: Default::default(),
            quoted: false,
        }));
        let tracks = tracks_of(&listed, &result.variables).map_err(|error| Error { span: None, ..error })?;
        let count = self.count_of(&result.machine, &tracks)?;
        let count = count.ok_or_else(|| {
            Error::bad_input("only numbers in one digit order can be counted, by natural indices")
        })?;
        Ok((
            count,
            result.warnings.iter().map(|warning| source.point(warning.span, &warning.message)).collect(),
        ))
    }

    /// `None` unless the tracks are numbers in one digit order, and the indices natural ones.
    fn count_of(&self, relation: &Machine, indices: &[Track]) -> Result<Option<Count>, Error> {
        if relation.order().is_none() {
            return Ok(None);
        }
        let bases = relation
            .tracks
            .iter()
            .map(|track| self.names.base(&track.to_string()))
            .collect::<Result<Vec<_>, _>>()?;
        if indices.iter().any(|track| bases[track.0].is_negative()) {
            return Ok(None);
        }
        Count::new(&relation.automaton, &bases, indices, self.budget()).map(Some)
    }

    /// Names the count of `relation` by `indices`, and writes its files.
    pub(crate) fn keep_count(
        &mut self,
        name: &str,
        relation: &Machine,
        variables: &[String],
        indices: &[Track],
    ) -> Result<Option<Counted>, Error> {
        self.names.timeline.begin(COUNTING);
        let labelled = Vec::from_iter(
            indices.iter().map(|track| (variables[track.0].clone(), relation.tracks[track.0].clone())),
        );
        let Some(count) = self.count_of(relation, indices)? else {
            self.names.warnings.insert(
                "only numbers in one digit order are counted, by natural indices; so there are matrices, but no terms"
                    .into(),
            );
            self.write_matrices(name, relation, indices, &labelled, None)?;
            return Ok(None);
        };
        let (budget, names) = (self.budget(), Vec::from_iter(labelled.iter().map(|(name, _)| name.clone())));
        let infinite_at = count.first_infinite(budget)?;
        let row = |lead: &[BigUint], length: u32| -> Result<Vec<Amount>, Error> {
            (0..length).map(|last| count.at(&[lead, &[last.into()]].concat(), budget)).collect()
        };
        let terms = match indices.len() {
            1 => vec![row(&[], SHOWN)?],
            2 => (0..SHOWN_SIDE).map(|first| row(&[first.into()], SHOWN_SIDE)).collect::<Result<_, _>>()?,
            _ => Vec::new(),
        };
        self.write_matrices(name, relation, indices, &labelled, infinite_at.is_none().then_some(&count))?;

        self.names.timeline.begin(MINIMIZING);
        let named = Arc::new(NamedCount::new(count, names.clone(), Claim::default()));
        let defers = self.defers_ranks && !matches!(self.destination, Destination::Folder(_));
        let least = if defers { named.least_if_quick(budget) } else { named.least(budget) }?;
        self.write_minimal(name, least.filter(|_| infinite_at.is_none()), defers)?;
        let rank = least.map(|least| least.finite_part().rank());
        let deferred = (defers && rank.is_none()).then(|| named.clone());
        self.names.counts.insert(name.into(), named);
        let counted = variables.iter().filter(|variable| !names.contains(variable)).cloned().collect();
        Ok(Some(Counted { indices: names, counted, terms, rank, infinite_at, deferred }))
    }

    /// Writes a count of the `least` rank as JSON. If we must be `brief`, it may not get its canonical form.
    fn write_minimal(&self, name: &str, least: Option<&Count>, brief: bool) -> Result<(), Error> {
        let (file, budget) = (PathBuf::from(format!("{name}.json")), self.budget());
        let Some(least) = least.filter(|_| self.writes_results()) else {
            // The file of an earlier count with this name must not be taken for this one's.
            return self.home().map_or(Ok(()), |home| home.remove_result(&file));
        };
        let canonical = match brief {
            true => within(BRIEFLY, budget, |budget| least.minimized(budget))?,
            false => Some(least.minimized(budget)?),
        };
        self.write_results(|| {
            vec![(file, json::write(canonical.as_ref().unwrap_or(least).finite_part(), None))]
        })
    }

    /// Writes the incidence matrices. Those of a `finite` count come with the padding done.
    fn write_matrices(
        &mut self,
        name: &str,
        relation: &Machine,
        indices: &[Track],
        labelled: &[(String, TrackLabel)],
        finite: Option<&Count>,
    ) -> Result<(), Error> {
        let symbols: usize = labelled.iter().map(|(_, track)| track.radix() as usize).product();
        let entries = relation.automaton.state_count().saturating_pow(2).saturating_mul(symbols);
        if !self.writes_results() || entries > MOST_ENTRIES {
            let why = if self.writes_results() {
                format!("they would have {entries} entries")
            } else {
                "--out-dir is not given".into()
            };
            self.names.warnings.insert(format!("the matrices are not written, as {why}"));
            return Ok(());
        }
        self.names.timeline.begin(WRITING);
        let paths = || Weighted::of_paths(&relation.automaton, indices, self.budget());
        let weighted = finite.map_or_else(paths, |count| Ok(count.finite_part().weighted()))?;
        let export = Export::new(&weighted, labelled);
        let export = if finite.is_some() { export } else { export.unpadded() };
        self.budget().charge(4 * entries)?;
        for dialect in Dialect::ALL {
            self.write_results(|| {
                Files::from([(format!("{name}.{}", dialect.extension()).into(), export.text(dialect))])
            })?;
        }
        Ok(())
    }

    fn named_count(&self, name: Piece<'_>) -> Result<Arc<NamedCount>, Error> {
        if self.names.is_strict {
            return Err(
                Error::bad_input("a check cannot rest on a count; see `learn regular --count`").at(name.span)
            );
        }
        self.names.counts.get(name.text).cloned().ok_or_else(|| {
            let name_of = name.text;
            Error::bad_input(format!("`{name_of}` is not a count; make one with `def {name_of} n \"…\"`"))
                .at(name.span)
        })
    }

    /// Decides whether two counts are equal at every index at which both have values.
    pub(crate) fn equal(&mut self, name: Piece<'_>, sides: [Piece<'_>; 2]) -> Result<Report, Error> {
        let (left, right, budget) = (self.named_count(sides[0])?, self.named_count(sides[1])?, self.budget());
        let extents = [&left.extent, &right.extent];
        let compared = |side: &NamedCount| {
            let domain = side.domain(&extents, budget)?;
            self.names.timeline.during(MINIMIZING, || side.on(domain.as_ref(), budget))
        };
        let Some(point) = compared(&left)?.first_difference(&compared(&right)?, budget)? else {
            let partial = sides.iter().zip(extents).filter(|(_, extent)| extent.is_partial());
            let remarks =
                partial.map(|(side, extent)| format!("only where {} has values: {extent}", side.text));
            let outcome = Outcome::Sentence { truth: true, witness: None };
            return Ok(Report { remarks: remarks.collect(), ..Report::new(name.text, outcome) });
        };
        let mut bindings = Vec::new();
        for ((name, base), value) in left.indices.iter().zip(left.count.finite_part().bases()).zip(&point) {
            bindings.push(Binding {
                name: name.clone(),
                track: base.label(),
                digits: base.digits(value)?,
                value: Some(value.clone()),
            });
        }
        let witness = Some(Witness { bindings, least: point.len() == 1, refutes: true });
        let (own, other) = (left.count.at(&point, budget)?, right.count.at(&point, budget)?);
        let remarks = vec![format!("there {} is {own}, and {} is {other}", sides[0].text, sides[1].text)];
        Ok(Report { remarks, ..Report::new(name.text, Outcome::Sentence { truth: false, witness }) })
    }

    /// The word automaton of a count with finitely many values. It has no letter where the count has no value.
    pub(crate) fn semigroup(&mut self, count: Piece<'_>) -> Result<Machine, Error> {
        let named = self.named_count(count)?;
        if named.count.first_infinite(self.budget())?.is_some() {
            return Err(Error::bad_input(format!(
                "`{}` is infinite at some index, which is no letter",
                count.text
            ))
            .at(count.span));
        }
        let budget = self.budget();
        let domain = named.domain(&[&named.extent], budget)?;
        let count = self.names.timeline.during(MINIMIZING, || named.on(domain.as_ref(), budget))?;
        let word = count.finite_part().automaton(MOST_STATES, budget)?;
        let Some(domain) = domain else { return Ok(word) };
        let on_domain = |outputs: &[Output]| outputs[1].and(outputs[0]);
        let automaton =
            Automaton::combined(domain.alphabet(), &[&word.automaton, &domain], on_domain, budget)?;
        Ok(Machine { automaton, ..word })
    }
}
