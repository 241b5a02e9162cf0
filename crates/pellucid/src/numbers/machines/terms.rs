//! `terms`. They come by their largest index, and then from the first index on.

use super::Subject;
use crate::numbers::context::Context;
use crate::numbers::oracle::point;
use crate::numbers::{definitions, json};
use crate::{Failure, Outcome, Pellucid, Rational, Role};
use num_bigint::{BigInt, BigUint};
use pellucid_core::Error;
use pellucid_data::Table;
use serde::Serialize;
use std::io::Write;
use std::ops::ControlFlow;

/// How many of the indices without a value are named.
const NAMED_GAPS: usize = 5;
/// Lines are written in pieces of about this many bytes.
const PIECE: usize = 1 << 12;

/// The options of [`terms`](Pellucid::terms).
///
/// ```
/// let mut options = pellucid::TermsOptions::default();
/// (options.from, options.count) = (pellucid::BigUint::from(10u8).pow(30), 2);
/// assert_eq!(pellucid::Pellucid::new().terms("x5", &options)?.terms[0][0].to_string().len(), 31);
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TermsOptions {
    /// What to take the machine for, where it could be several.
    pub role: Option<Role>,
    /// The first index; of several indices, the largest starts here.
    pub from: BigUint,
    /// How many terms are wanted, 100 by default.
    pub count: u64,
}

impl Default for TermsOptions {
    fn default() -> Self {
        TermsOptions { role: None, from: BigUint::ZERO, count: 100 }
    }
}

/// The result of [`terms`](Pellucid::terms).
///
/// ```
/// let x5 = pellucid::Pellucid::new().terms("x5", &Default::default())?;
/// assert_eq!((x5.count, x5.terms[1][1].to_string()), (100, "3".into()));
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Terms {
    /// For each term, its indices and then its value; for a relation, each tuple.
    #[serde(serialize_with = "json::numeric")]
    pub terms: Vec<Vec<Rational>>,
    /// How many there are.
    pub count: u64,
    /// Whether the last entry of each is a value, as it is but for a relation.
    #[serde(skip)]
    pub has_values: bool,
}

impl Pellucid {
    /// The values of a machine or of a linear representation. An index without a value is left out, with a note.
    ///
    /// ```
    /// let word = pellucid::Pellucid::new().terms("c-alpha", &Default::default())?;
    /// assert_eq!(word.terms.len(), 100);
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn terms(
        &self,
        subject: impl Into<Subject>,
        options: &TermsOptions,
    ) -> Result<Outcome<Terms>, Failure> {
        let subject = &subject.into();
        self.run_on_numbers(|context| {
            let mut terms = Vec::new();
            let listing = list(context, subject, options, &mut |row, _| {
                terms.push(row);
                ControlFlow::Continue(())
            })?;
            Ok(Terms { terms, has_values: listing.expected.is_some(), count: listing.finish(context) })
        })
    }

    /// Writes those terms as a b-file, as they come, and gives their number. It ends early if `out` fails.
    ///
    /// ```
    /// let mut text = Vec::new();
    /// pellucid::Pellucid::new().write_terms("x5", &Default::default(), &mut text)?;
    /// assert!(text.starts_with(b"0 0\n1 3\n2 1\n"));
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn write_terms(
        &self,
        subject: impl Into<Subject>,
        options: &TermsOptions,
        out: &mut (dyn Write + Send),
    ) -> Result<Outcome<u64>, Failure> {
        let subject = &subject.into();
        self.run_on_numbers(|context| {
            let (mut lines, mut has_begun, mut is_closed) = (String::new(), false, false);
            let mut flush = |lines: &mut String, listing: &Listing| {
                // Indices that leap often could pass for a list of terms.
                let is_first = !std::mem::replace(&mut has_begun, true);
                if is_first && listing.leaps() && Table::read_values(lines, 1, None).is_err() {
                    lines.insert_str(0, "n a(n)\n");
                }
                out.write_all(std::mem::take(lines).as_bytes())
            };
            let listing = list(context, subject, options, &mut |row, listing| {
                lines.extend([&Vec::from_iter(row.iter().map(Rational::to_string)).join(" "), "\n"]);
                is_closed = lines.len() >= PIECE && flush(&mut lines, listing).is_err();
                if is_closed { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })?;
            Ok(if !is_closed && flush(&mut lines, &listing).is_ok() {
                listing.finish(context)
            } else {
                listing.count
            })
        })
    }
}

/// What has been listed so far.
struct Listing {
    wanted: u64,
    count: u64,
    /// The indices that come next if none is skipped. Tuples have no values, and so no gaps.
    expected: Option<Vec<BigUint>>,
    /// The first indices that were skipped.
    gaps: Vec<Vec<BigUint>>,
    /// What cut the terms short.
    error: Option<Error>,
}

type Sink<'a> = &'a mut dyn FnMut(Vec<Rational>, &Listing) -> ControlFlow<()>;

fn list(
    context: Context<'_>,
    subject: &Subject,
    options: &TermsOptions,
    sink: Sink<'_>,
) -> Result<Listing, Error> {
    let mut listing =
        Listing { wanted: options.count, count: 0, expected: None, gaps: Vec::new(), error: None };
    if subject.definition.is_some() {
        let end = definitions::terms::visit(context, subject, options, &mut |indices, value| {
            // No index of a definition is skipped.
            listing.expected = value.as_ref().map(|_| indices.to_vec());
            listing.push(indices, value.unwrap_or_default(), sink)
        });
        return if listing.count == 0 {
            end.map(|()| listing)
        } else {
            Ok(Listing { error: end.err(), ..listing })
        };
    }
    if let Some(linear) = context.linear(subject)? {
        context.note_extent(subject, &linear.record);
        subject.allow_only(&[])?;
        if options.role.is_some() || subject.order.is_some() {
            return Err(Error::bad_input("--kind and --order do not apply to a linear representation"));
        }
        let mut evaluator = linear.representation.evaluator(context.budget());
        listing.expected =
            Some(first_with_largest(&origin(linear.representation.bases().len()), options.from.clone()));
        while let Some(indices) = listing.expected.clone().filter(|_| options.count > 0) {
            match evaluator.at(&indices).map(|value| listing.push(&indices, value, sink)) {
                Ok(ControlFlow::Continue(())) => {}
                last => return Ok(Listing { error: last.err(), ..listing }),
            }
        }
        return Ok(listing);
    }
    let values = context.values(subject, options.role)?;
    if values.role() != Role::Relation {
        listing.expected = Some(first_with_largest(&origin(values.arity()), options.from.clone()));
    }
    if options.count > 0 {
        let visit = &mut |indices: &[BigUint], value: BigInt| listing.push(indices, value.into(), sink);
        listing.error = values.visit(&options.from, visit).err();
    }
    Ok(listing)
}

impl Listing {
    /// Hands on a term, and says whether more are wanted.
    fn push(&mut self, indices: &[BigUint], value: Rational, sink: Sink<'_>) -> ControlFlow<()> {
        let mut row = Vec::from_iter(indices.iter().map(|index| BigInt::from(index.clone()).into()));
        if let Some(mut skipped) = self.expected.take() {
            let origin = origin(indices.len());
            while skipped != indices && self.gaps.len() <= NAMED_GAPS {
                let next = successor(&skipped, &origin);
                self.gaps.push(std::mem::replace(&mut skipped, next));
            }
            self.expected = Some(successor(indices, &origin));
            row.push(value);
        }
        self.count += 1;
        sink(row, self)?;
        if self.count < self.wanted { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    /// Whether there is one index, and it has skipped some numbers.
    fn leaps(&self) -> bool {
        self.expected.as_ref().is_some_and(|indices| indices.len() == 1) && !self.gaps.is_empty()
    }

    /// Says what is missing, and gives the count.
    fn finish(self, context: Context<'_>) -> u64 {
        if !self.gaps.is_empty() {
            let mut named = Vec::from_iter(self.gaps.iter().take(NAMED_GAPS).map(|gap| point(gap)));
            named.extend((self.gaps.len() > NAMED_GAPS).then(|| "…".into()));
            context
                .job
                .note(&format!("left out, as the machine has no value there: index {}", named.join(", ")));
        }
        if let Some(error) = self.error {
            context.job.fall_short(error);
        } else if self.count < self.wanted {
            let noun = if self.expected.is_some() { "values" } else { "tuples" };
            context.job.note(&format!("the machine has no more {noun}"));
        }
        self.count
    }
}

fn origin(arity: usize) -> Vec<BigUint> {
    vec![BigUint::ZERO; arity]
}

/// The first indices, from `starts` on, whose largest is `largest`. That is no less than any start.
pub(crate) fn first_with_largest(starts: &[BigUint], largest: BigUint) -> Vec<BigUint> {
    if starts.contains(&largest) {
        return starts.to_vec();
    }
    starts[..starts.len().saturating_sub(1)].iter().cloned().chain([largest]).collect()
}

/// The indices that follow these, among those from `starts` on.
pub(crate) fn successor(indices: &[BigUint], starts: &[BigUint]) -> Vec<BigUint> {
    let largest = indices.iter().max().cloned().unwrap_or_default();
    let Some(place) = indices.iter().rposition(|index| *index < largest) else {
        return first_with_largest(starts, largest + 1u8);
    };
    let mut next = indices.to_vec();
    next[place] += 1u8;
    next[place + 1..].clone_from_slice(&starts[place + 1..]);
    if !next.contains(&largest) {
        next[indices.len() - 1] = largest;
    }
    next
}
