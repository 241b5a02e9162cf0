//! A weighted automaton that reads the digits of numbers.

use crate::{Matrix, Rational, Span, Weighted};
use num_bigint::BigUint;
use pellucid_automata::{ACCEPT, Alphabet, Automaton, Budget, Order, Symbol};
use pellucid_logic::{Base, Error};
use std::sync::Arc;

/// Up to this rank a minimal representation is put in the form that depends on the sequence alone. In that
/// form the entries of a larger one can have thousands of digits.
const LARGEST_CANONICAL: usize = 64;
/// A start is sought for a sequence whose first index is at most this.
const LATEST_FIRST: u32 = 64;

/// A sequence with a(n) = v·M(d₁)…M(dₖ)·w, where d₁…dₖ are the digits of n without padding, in the order
/// of its base. With several indices, each d has a digit of each.
#[derive(Clone, Debug)]
pub struct Representation {
    bases: Vec<Arc<Base>>,
    alphabet: Alphabet,
    /// It reads the most significant digit first, whatever the bases' order.
    pub(crate) msd: Weighted,
}

impl Representation {
    /// `weighted` reads one track in each of `bases`, which have one digit order.
    pub fn new(bases: Vec<Arc<Base>>, weighted: Weighted) -> Result<Self, Error> {
        let order = bases.first().ok_or_else(|| Error::bad_input("a representation needs an index"))?.order();
        if bases.iter().any(|base| base.order() != order) {
            return Err(Error::bad_input("the indices of a representation must be read in one digit order"));
        }
        if bases.iter().any(|base| base.is_negative()) {
            return Err(Error::bad_input("the indices of a representation must be natural numbers"));
        }
        let alphabet = Alphabet::new(bases.iter().map(|base| base.radix()).collect())?;
        if weighted.moves.len() != alphabet.size() {
            let (found, wanted) = (weighted.moves.len(), alphabet.size());
            return Err(Error::bad_input(format!(
                "there are {found} matrices, but the digits call for {wanted}"
            )));
        }
        Ok(Representation {
            bases,
            alphabet,
            msd: if order == Order::Msd { weighted } else { weighted.reversed() },
        })
    }

    /// The base of each index.
    pub fn bases(&self) -> &[Arc<Base>] {
        &self.bases
    }

    /// The tuples of digits.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The size of the matrices.
    pub fn rank(&self) -> usize {
        self.msd.rank()
    }

    pub(crate) fn order(&self) -> Order {
        self.bases[0].order()
    }

    /// The vectors and matrices, for digits in the order of the bases.
    pub fn weighted(&self) -> Weighted {
        if self.order() == Order::Msd { self.msd.clone() } else { self.msd.reversed() }
    }

    pub(crate) fn with(&self, msd: Weighted) -> Self {
        Representation { bases: self.bases.clone(), alphabet: self.alphabet.clone(), msd }
    }

    /// The representations, most significant digit first.
    pub(crate) fn valid_words(&self, budget: &Budget) -> Result<Automaton, Error> {
        let domains = Vec::from_iter(self.bases.iter().map(|base| base.valid_msd()));
        Ok(Automaton::try_constant(self.alphabet.clone(), ACCEPT, budget)?.restricted(&domains, budget)?)
    }

    /// The function that gives a(n) on n with any padding, and zero on words that are no representation.
    pub(crate) fn on_all_words(&self, budget: &Budget) -> Result<Weighted, Error> {
        Ok(self.msd.blind_to_leading_zeros(budget)?.restricted(&self.valid_words(budget)?, budget)?)
    }

    /// The representation of least rank that allows padding, and gives zero on words that are no representation.
    pub fn minimized(&self, budget: &Budget) -> Result<Self, Error> {
        self.with(self.on_all_words(budget)?.minimized(budget)?).canonical(budget)
    }

    /// This minimal representation in the form that depends on the sequence alone, unless it is too large for that.
    pub(crate) fn canonical(self, budget: &Budget) -> Result<Self, Error> {
        Ok(if self.rank() <= LARGEST_CANONICAL { self.with(self.msd.by_suffixes(budget)?.0) } else { self })
    }

    /// Suffixes s, most significant digit first, such that each sequence x ↦ a(xt) is a combination of the
    /// x ↦ a(xs).
    pub fn kernel(&self, budget: &Budget) -> Result<Vec<Vec<Symbol>>, Error> {
        Ok(self.msd.by_suffixes(budget)?.1)
    }

    /// The word of `indices`, most significant digit first.
    pub fn word(&self, indices: &[BigUint]) -> Result<Vec<Symbol>, Error> {
        if indices.len() != self.bases.len() {
            return Err(Error::bad_input(format!(
                "expected {} indices, not {}",
                self.bases.len(),
                indices.len()
            )));
        }
        let digits = |(base, index): (&Arc<Base>, &BigUint)| Ok(base.order().arrange(base.digits(index)?));
        let tracks = self.bases.iter().zip(indices).map(digits).collect::<Result<Vec<_>, Error>>()?;
        let length = tracks.iter().map(Vec::len).max().unwrap_or(0);
        Ok(self.alphabet.zip(&Vec::from_iter(tracks.iter().map(|digits| Order::Msd.pad(digits, length, 0)))))
    }

    /// The indices that `word` spells, most significant digit first.
    pub(crate) fn indices(&self, word: &[Symbol]) -> Option<Vec<BigUint>> {
        let tracks = self.alphabet.unzip(word).into_iter().zip(&self.bases);
        tracks.map(|(digits, base)| base.value(&base.order().arrange(digits))).collect()
    }

    /// What computes terms.
    pub fn evaluator<'a>(&'a self, budget: &'a Budget) -> Evaluator<'a> {
        Evaluator { representation: self, word: Vec::new(), rows: vec![self.msd.initial.clone()], budget }
    }

    /// The term at `indices`.
    pub fn at(&self, indices: &[BigUint], budget: &Budget) -> Result<Rational, Error> {
        self.evaluator(budget).at(indices)
    }

    /// The same sequence at the indices that `domain` accepts, in the order of the bases, and zero elsewhere.
    pub fn restricted(&self, domain: &Automaton, budget: &Budget) -> Result<Self, Error> {
        if *domain.alphabet() != self.alphabet {
            return Err(Error::bad_input("the domain does not read the digits of the representation"));
        }
        let domain = if self.order() == Order::Msd { domain.clone() } else { domain.reversed(budget)? };
        Ok(self.with(self.msd.restricted(&domain, budget)?))
    }

    /// The least indices at which the two sequences differ, or `None` if they are equal everywhere. Of several
    /// indices, those with the fewest digits come first. The bases must be the same, but for their digit order.
    pub fn first_difference(
        &self,
        other: &Representation,
        budget: &Budget,
    ) -> Result<Option<Vec<BigUint>>, Error> {
        let same = |(own, other): (&Arc<Base>, &Arc<Base>)| own.valid_msd() == other.valid_msd();
        if self.bases.len() != other.bases.len() || !self.bases.iter().zip(&other.bases).all(same) {
            let names =
                |side: &Representation| Vec::from_iter(side.bases.iter().map(|base| base.name())).join(", ");
            let (own, other) = (names(self), names(other));
            return Err(Error::bad_input(format!("one is indexed in {own}, and the other in {other}")));
        }
        let difference = self.with(self.msd.minus(&other.msd)).on_all_words(budget)?;
        let Some(word) = difference.first_weighty_word(budget)? else { return Ok(None) };
        self.indices(&word)
            .map(Some)
            .ok_or_else(|| Error::undecided("the two differ on a word that is no index"))
    }

    /// A minimal representation of smaller rank that has the same terms from index `first` on, if the rule
    /// for those goes on below it. This one must be minimal, with one index.
    pub fn continued_below(&self, first: &BigUint, budget: &Budget) -> Result<Option<Self>, Error> {
        let (Ok(first @ 1..=LATEST_FIRST), [base]) = (u32::try_from(first), &self.bases[..]) else {
            return Ok(None);
        };
        // Another start must be blind to padding, and lead to the same row on each of the least indices from
        // `first` on. Every larger index begins with the digits of one of those.
        let words = (first..(first + 1) * base.radix()).map(|index| self.word(&[index.into()]));
        let words = words.collect::<Result<Vec<_>, _>>()?;
        let demands = |start: &Matrix| -> Result<Vec<Rational>, Error> {
            let padded = start.times(&self.msd.moves[Symbol::ZERO.index()], budget)?.row(0);
            let mut values =
                Vec::from_iter(padded.into_iter().zip(start.row(0)).map(|(after, before)| after - before));
            let restarted = Weighted { initial: start.clone(), ..self.msd.clone() };
            for word in &words {
                values.extend(restarted.row_after(word, budget)?.row(0));
            }
            Ok(values)
        };
        let rows = words.iter().map(|word| Ok(self.msd.row_after(word, budget)?.row(0)));
        let rows = Matrix::from_rows(self.rank(), &rows.collect::<Result<Vec<_>, Error>>()?);
        let later = crate::closure::closure(&rows, &self.msd.moves, budget)?.basis;
        let (mut span, mut members) = (Span::default(), Vec::new());
        for row in (0..later.height()).map(|row| later.row(row)).take_while(|_| later.height() < self.rank())
        {
            if span.insert(demands(&Matrix::from_rows(self.rank(), std::slice::from_ref(&row)))?, budget)? {
                members.push(row);
            }
        }
        let Some(coefficients) = span.coefficients(demands(&self.msd.initial)?, budget)? else {
            return Ok(None);
        };
        let initial = Matrix::from_rows(members.len(), &[coefficients])
            .times(&Matrix::from_rows(self.rank(), &members), budget)?;
        let continued = self.with(Weighted { initial, ..self.msd.clone() }).minimized(budget)?;
        Ok((continued.rank() < self.rank()).then_some(continued))
    }
}

/// Computes terms, and reuses the work on the leading digits that one shares with the one before.
pub struct Evaluator<'a> {
    representation: &'a Representation,
    word: Vec<Symbol>,
    /// The row after each start of `word`.
    rows: Vec<Matrix>,
    budget: &'a Budget,
}

impl Evaluator<'_> {
    /// The term at `indices`.
    pub fn at(&mut self, indices: &[BigUint]) -> Result<Rational, Error> {
        let (representation, budget) = (self.representation, self.budget);
        Ok(representation.msd.weight_from(self.row(&representation.word(indices)?)?, budget)?)
    }

    /// The term whose indices `word` spells without padding, most significant digit first.
    pub fn on(&mut self, word: &[Symbol]) -> Result<Rational, Error> {
        let (representation, budget) = (self.representation, self.budget);
        Ok(representation.msd.weight_from(self.row(word)?, budget)?)
    }

    /// The row that such a word leads to.
    pub fn row(&mut self, word: &[Symbol]) -> Result<&Matrix, Error> {
        let shared = self.word.iter().zip(word).take_while(|(own, other)| own == other).count();
        self.word.truncate(shared);
        self.rows.truncate(shared + 1);
        for &symbol in &word[shared..] {
            let matrix = self.representation.msd.moves.get(symbol.index());
            let matrix = matrix.ok_or_else(|| Error::bad_input("a symbol is outside the alphabet"))?;
            self.rows.push(self.rows[self.word.len()].times(matrix, self.budget)?);
            self.word.push(symbol);
        }
        Ok(&self.rows[word.len()])
    }
}
