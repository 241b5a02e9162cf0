//! Sparse rational matrices.
//!
//! The entries are integers over one common denominator, so a product takes no greatest common divisors
//! until its end, and none at all if the matrices are integral.

use crate::Rational;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use pellucid_automata::{Budget, Limit};
use std::collections::BTreeMap;

/// How many products of machine integers make one unit of work.
const SMALL_PRODUCTS_PER_UNIT: usize = 4;

/// A matrix of rationals. A vector is a matrix with one row or one column.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    /// The numerators that are not zero, by row and then by increasing column.
    pub(crate) rows: Vec<Vec<(usize, BigInt)>>,
    width: usize,
    /// Positive, and as small as it can be, so that equal matrices are `==`.
    denominator: BigInt,
}

impl Matrix {
    /// The matrix with these entries, each a row, a column and a value. Those at one place are added up, and
    /// those outside are left out.
    pub fn from_entries(
        height: usize,
        width: usize,
        entries: impl IntoIterator<Item = (usize, usize, Rational)>,
    ) -> Self {
        let entries = Vec::from_iter(entries.into_iter().filter(|entry| entry.0 < height && entry.1 < width));
        let fractions = entries.iter().filter(|entry| !entry.2.is_integer());
        let denominator = fractions.fold(BigInt::one(), |common, entry| common.lcm(entry.2.denom()));
        let mut rows = vec![BTreeMap::<usize, BigInt>::new(); height];
        for (row, column, value) in entries {
            *rows[row].entry(column).or_default() += value.numer() * (&denominator / value.denom());
        }
        let rows =
            rows.into_iter().map(|row| row.into_iter().filter(|(_, value)| !value.is_zero()).collect());
        Matrix { rows: rows.collect(), width, denominator }.reduced()
    }

    /// The matrix with these rows, each of `width` entries.
    pub fn from_rows(width: usize, rows: &[Vec<Rational>]) -> Self {
        let entries = rows.iter().enumerate().flat_map(|(row, values)| {
            values
                .iter()
                .enumerate()
                .filter(|(_, value)| !value.is_zero())
                .map(move |(column, value)| (row, column, value.clone()))
        });
        Self::from_entries(rows.len(), width, entries)
    }

    /// The square matrix whose entry (p, q) is the number of times that `targets[p]` lists q.
    pub(crate) fn of_incidence(targets: Vec<Vec<usize>>) -> Self {
        let width = targets.len();
        let counted = |mut row: Vec<usize>| {
            row.sort_unstable();
            row.chunk_by(usize::eq).map(|same| (same[0], same.len().into())).collect()
        };
        Matrix { rows: targets.into_iter().map(counted).collect(), width, denominator: BigInt::one() }
    }

    fn reduced(mut self) -> Self {
        let mut common = self.denominator.clone();
        for (_, value) in self.rows.iter().flatten() {
            if common.is_one() {
                return self;
            }
            common = common.gcd(value);
        }
        self.rows.iter_mut().flatten().for_each(|(_, value)| *value /= &common);
        self.denominator /= common;
        self
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.rows.iter().all(Vec::is_empty)
    }

    /// Whether every entry is an integer.
    pub fn is_integral(&self) -> bool {
        self.denominator.is_one()
    }

    fn over_denominator(&self, numerator: &BigInt) -> Rational {
        match self.is_integral() {
            true => Rational::from_integer(numerator.clone()),
            false => Rational::new(numerator.clone(), self.denominator.clone()),
        }
    }

    /// The entries that are not zero.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, Rational)> {
        let rows = self.rows.iter().enumerate();
        rows.flat_map(move |(row, values)| {
            values.iter().map(move |(column, value)| (row, *column, self.over_denominator(value)))
        })
    }

    /// One row in full; zeros if there is no such row.
    pub fn row(&self, row: usize) -> Vec<Rational> {
        let mut values = vec![Rational::zero(); self.width];
        for (column, value) in self.rows.get(row).into_iter().flatten() {
            values[*column] = self.over_denominator(value);
        }
        values
    }

    /// The mirror image in the diagonal.
    pub fn transposed(&self) -> Self {
        let mut rows = vec![Vec::new(); self.width];
        for (row, values) in self.rows.iter().enumerate() {
            values.iter().for_each(|(column, value)| rows[*column].push((row, value.clone())));
        }
        Matrix { rows, width: self.height(), denominator: self.denominator.clone() }
    }

    /// The product. `other` has as many rows as this has columns.
    pub(crate) fn times(&self, other: &Matrix, budget: &Budget) -> Result<Self, Limit> {
        let (mut sums, mut rows) = (Sums::new(other.width), Vec::with_capacity(self.height()));
        for values in &self.rows {
            let mut work = 0;
            for (middle, value) in values {
                work += sums.add_multiple(value, &other.rows[*middle]);
            }
            budget.spend(work.div_ceil(SMALL_PRODUCTS_PER_UNIT))?;
            budget.charge_for::<(usize, BigInt, u64)>(sums.touched.len())?;
            rows.push(sums.take());
        }
        Ok(Matrix { rows, width: other.width, denominator: &self.denominator * &other.denominator }.reduced())
    }

    /// The matrix of just these columns, which are in increasing order.
    pub(crate) fn columns(&self, kept: &[usize]) -> Self {
        let keep =
            |(column, value): &(usize, BigInt)| Some((kept.binary_search(column).ok()?, value.clone()));
        let rows = self.rows.iter().map(|values| values.iter().filter_map(keep).collect()).collect();
        Matrix { rows, width: kept.len(), denominator: self.denominator.clone() }.reduced()
    }

    /// The entries, moved down and to the right.
    pub(crate) fn shifted(
        &self,
        down: usize,
        right: usize,
    ) -> impl Iterator<Item = (usize, usize, Rational)> {
        self.entries().map(move |(row, column, value)| (row + down, column + right, value))
    }

    /// The entry of a matrix with one row and one column.
    pub(crate) fn scalar(&self) -> Rational {
        self.entries().next().map_or_else(Rational::zero, |(.., value)| value)
    }
}

/// One row of a product while it is added up. An entry is its `small` part plus its `large` one, and only what
/// does not fit a machine integer goes to the latter.
struct Sums {
    small: Vec<i128>,
    /// Empty until it is needed.
    large: Vec<BigInt>,
    is_touched: Vec<bool>,
    touched: Vec<usize>,
}

impl Sums {
    fn new(width: usize) -> Self {
        Sums { small: vec![0; width], large: Vec::new(), is_touched: vec![false; width], touched: Vec::new() }
    }

    /// Adds `factor` times `row`, and gives the work, in products of machine integers.
    fn add_multiple(&mut self, factor: &BigInt, row: &[(usize, BigInt)]) -> usize {
        let (small_factor, mut large_products) = (factor.to_i64(), 0);
        for (column, value) in row {
            if !std::mem::replace(&mut self.is_touched[*column], true) {
                self.touched.push(*column);
            }
            let product = small_factor.zip(value.to_i64()).map(|(a, b)| i128::from(a) * i128::from(b));
            if let Some(sum) = product.and_then(|product| self.small[*column].checked_add(product)) {
                self.small[*column] = sum;
                continue;
            }
            self.large.resize(self.small.len(), BigInt::ZERO);
            if value.is_one() {
                self.large[*column] += factor
            } else {
                self.large[*column] += factor * value
            }
            large_products += 1;
        }
        row.len() + large_products * SMALL_PRODUCTS_PER_UNIT * (2 + factor.bits() as usize / 256)
    }

    /// The entries that are not zero. All are zero afterwards.
    fn take(&mut self) -> Vec<(usize, BigInt)> {
        self.touched.sort_unstable();
        let entries = self.touched.drain(..).filter_map(|column| {
            self.is_touched[column] = false;
            let small = std::mem::take(&mut self.small[column]);
            let sum = self
                .large
                .get_mut(column)
                .map_or_else(|| small.into(), |large| std::mem::take(large) + small);
            (!sum.is_zero()).then_some((column, sum))
        });
        entries.collect()
    }
}
