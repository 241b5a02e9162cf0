//! Exact arithmetic and exact signs in ℚ(β).

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::cell::RefCell;
use std::cmp::Ordering;

/// (Σ `numerators[i]`·βⁱ) / `denominator`. The denominator is positive, and need not be least.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub numerators: Vec<BigInt>,
    pub denominator: BigInt,
}

impl Element {
    pub fn as_rational(&self) -> Option<BigRational> {
        self.numerators[1..]
            .iter()
            .all(Zero::is_zero)
            .then(|| BigRational::new(self.numerators[0].clone(), self.denominator.clone()))
    }

    pub fn reduced(mut self) -> Element {
        let common = self
            .numerators
            .iter()
            .fold(self.denominator.clone(), |common, each| common.gcd(&(each % &common)));
        self.numerators.iter_mut().chain([&mut self.denominator]).for_each(|each| *each /= &common);
        self
    }

    pub fn scaled(&self, factor: &BigInt) -> Element {
        Element {
            numerators: self.numerators.iter().map(|each| each * factor).collect(),
            denominator: self.denominator.clone(),
        }
    }

    pub fn negated(&self) -> Element {
        self.scaled(&BigInt::from(-1))
    }

    pub fn plus(&self, other: &Element) -> Element {
        let pairs = self.numerators.iter().zip(&other.numerators);
        if self.denominator == other.denominator {
            return Element {
                numerators: pairs.map(|(a, b)| a + b).collect(),
                denominator: self.denominator.clone(),
            };
        }
        // Along a path one denominator usually divides the other, which makes this gcd trivial.
        let (small, large) = if self.denominator < other.denominator { (self, other) } else { (other, self) };
        let common = small.denominator.gcd(&(&large.denominator % &small.denominator));
        let (mine, theirs) = (&other.denominator / &common, &self.denominator / &common);
        Element {
            numerators: pairs.map(|(a, b)| a * &mine + b * &theirs).collect(),
            denominator: &self.denominator * mine,
        }
    }

    pub fn minus(&self, other: &Element) -> Element {
        self.plus(&other.negated())
    }

    fn coordinates(&self) -> Vec<BigRational> {
        self.numerators.iter().map(|each| BigRational::new(each.clone(), self.denominator.clone())).collect()
    }
}

/// Bounds on β⁰, β¹, … in units of 2^−`bits`.
#[derive(Debug)]
struct Enclosure {
    bits: u64,
    powers: Vec<(BigInt, BigInt)>,
}

/// ℚ(β), for a real root β > 1 of xᵈ = c₀xᵈ⁻¹ + … + c_(d−1).
#[derive(Debug)]
pub(crate) struct Field {
    pub coefficients: Vec<BigInt>,
    /// Above the modulus of every root.
    root_bound: BigInt,
    enclosures: RefCell<Vec<Enclosure>>,
}

impl Field {
    /// `None` unless the polynomial is negative at 1, as that of a Pisot number is.
    pub fn new(coefficients: Vec<BigInt>) -> Option<Field> {
        let root_bound = coefficients.iter().map(Signed::abs).sum::<BigInt>() + 1;
        (coefficients.iter().sum::<BigInt>() > BigInt::one()).then(|| Field {
            coefficients,
            root_bound,
            enclosures: RefCell::default(),
        })
    }

    pub fn degree(&self) -> usize {
        self.coefficients.len()
    }

    pub fn fraction(&self, numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Element {
        let mut numerators = vec![BigInt::ZERO; self.degree()];
        numerators[0] = numerator.into();
        Element { numerators, denominator: denominator.into() }
    }

    pub fn integer(&self, value: impl Into<BigInt>) -> Element {
        self.fraction(value, 1)
    }

    pub fn beta(&self) -> Element {
        self.reduce_polynomial(vec![BigInt::ZERO, BigInt::one()], BigInt::one())
    }

    fn reduce_polynomial(&self, mut numerators: Vec<BigInt>, denominator: BigInt) -> Element {
        while numerators.len() > self.degree() {
            let top = numerators.pop().unwrap_or_default();
            numerators.iter_mut().rev().zip(&self.coefficients).for_each(|(lower, c)| *lower += c * &top);
        }
        numerators.resize(self.degree(), BigInt::ZERO);
        Element { numerators, denominator }
    }

    pub fn times(&self, a: &Element, b: &Element) -> Element {
        let mut product = vec![BigInt::ZERO; 2 * self.degree() - 1];
        for (i, x) in a.numerators.iter().enumerate() {
            product[i..].iter_mut().zip(&b.numerators).for_each(|(sum, y)| *sum += x * y);
        }
        self.reduce_polynomial(product, &a.denominator * &b.denominator)
    }

    pub fn power(&self, a: &Element, exponent: usize) -> Element {
        (0..exponent).fold(self.integer(1), |power, _| self.times(&power, a))
    }

    /// `None` for zero, and for a zero divisor if the polynomial factors.
    pub fn inverse(&self, a: &Element) -> Option<Element> {
        let multiples: Vec<_> =
            std::iter::successors(Some(a.clone()), |last| Some(self.times(last, &self.beta())))
                .take(self.degree())
                .collect();
        let (numerators, denominator) = over_one_denominator(&combination(&multiples, &self.integer(1))?);
        Some(Element { numerators, denominator })
    }

    /// The coprime integer coefficients of the minimal polynomial, constant term first.
    pub fn minimal_polynomial(&self, a: &Element) -> Vec<BigInt> {
        let powers: Vec<Element> = (0..=self.degree()).map(|exponent| self.power(a, exponent)).collect();
        let lower =
            (1..=self.degree()).find_map(|degree| combination(&powers[..degree], &powers[degree].negated()));
        let (mut coefficients, leading) = over_one_denominator(&lower.unwrap_or_default());
        coefficients.push(leading);
        coefficients
    }

    fn enclosure(&self, bits: u64) -> Enclosure {
        let excess = |x: &BigInt| {
            self.coefficients
                .iter()
                .zip(1..)
                .fold(BigInt::one(), |value, (c, at)| value * x - (c << (bits * at)))
        };
        let (mut low, mut high) = (BigInt::one() << bits, &self.root_bound << bits);
        while &high - &low > BigInt::one() {
            let middle: BigInt = (&low + &high) >> 1;
            if excess(&middle).is_positive() { high = middle } else { low = middle }
        }
        let unit = (BigInt::one() << bits, BigInt::one() << bits);
        let next =
            |(below, above): &(BigInt, BigInt)| Some(((below * &low) >> bits, ((above * &high) >> bits) + 1));
        Enclosure { bits, powers: std::iter::successors(Some(unit), next).take(self.degree()).collect() }
    }

    /// Bounds on Σ `numerators[i]`·βⁱ in units of 2^−bits, and bits, which doubles with each `level`.
    fn bounds(&self, numerators: &[BigInt], level: usize) -> (BigInt, BigInt, u64) {
        let mut enclosures = self.enclosures.borrow_mut();
        while enclosures.len() <= level {
            let bits = 96 << enclosures.len();
            enclosures.push(self.enclosure(bits));
        }
        let (mut low, mut high) = (BigInt::ZERO, BigInt::ZERO);
        for (a, (below, above)) in numerators.iter().zip(&enclosures[level].powers) {
            let (least, most) = if a.is_negative() { (above, below) } else { (below, above) };
            low += a * least;
            high += a * most;
        }
        (low, high, enclosures[level].bits)
    }

    /// The sign of Σ `numerators[i]`·βⁱ.
    ///
    /// The sum is an algebraic integer, so unless it is zero, its product with its conjugates is at
    /// least 1 in modulus. That ends the refinement even if the polynomial should factor.
    pub fn sign_of(&self, numerators: &[BigInt]) -> Ordering {
        if numerators[1..].iter().all(Zero::is_zero) {
            return numerators[0].sign().cmp(&Sign::NoSign);
        }
        let degree = self.degree() as u64;
        let conjugate_bits =
            numerators.iter().map(BigInt::bits).max().unwrap_or(0) + degree * (self.root_bound.bits() + 1);
        for level in 0.. {
            let (low, high, bits) = self.bounds(numerators, level);
            if low.is_positive() || high.is_negative() {
                return low.sign().cmp(&Sign::NoSign);
            }
            if (high - low).bits() + degree * conjugate_bits < bits {
                break;
            }
        }
        Ordering::Equal
    }

    pub fn sign(&self, a: &Element) -> Ordering {
        self.sign_of(&a.numerators)
    }

    pub fn compare(&self, a: &Element, b: &Element) -> Ordering {
        let pairs = a.numerators.iter().zip(&b.numerators);
        if a.denominator == b.denominator {
            return self.sign_of(&pairs.map(|(x, y)| x - y).collect::<Vec<_>>());
        }
        self.sign_of(&pairs.map(|(x, y)| x * &b.denominator - y * &a.denominator).collect::<Vec<_>>())
    }

    pub fn max(&self, elements: impl IntoIterator<Item = Element>) -> Option<Element> {
        elements.into_iter().max_by(|a, b| self.compare(a, b))
    }

    pub fn abs(&self, a: Element) -> Element {
        if self.sign(&a).is_lt() { a.negated() } else { a }
    }

    /// ⌊a⌋.
    pub fn floor(&self, a: &Element) -> BigInt {
        let mut level = 0;
        loop {
            let (low, high, bits) = self.bounds(&a.numerators, level);
            let [low, high] = [low, high].map(|bound| (bound >> bits).div_floor(&a.denominator));
            if &high - &low <= BigInt::one() {
                return if self.compare(a, &self.integer(high.clone())).is_ge() { high } else { low };
            }
            level += 1;
        }
    }
}

fn over_one_denominator(fractions: &[BigRational]) -> (Vec<BigInt>, BigInt) {
    let denominator = fractions.iter().fold(BigInt::one(), |common, each| common.lcm(each.denom()));
    (fractions.iter().map(|each| (each * &denominator).to_integer()).collect(), denominator)
}

/// The rational weights with which `elements` add up to `goal`, if they are independent and there
/// are any. This is Gauss–Jordan elimination.
fn combination(elements: &[Element], goal: &Element) -> Option<Vec<BigRational>> {
    let columns: Vec<Vec<BigRational>> = elements.iter().chain([goal]).map(Element::coordinates).collect();
    let mut rows: Vec<Vec<BigRational>> = (0..goal.numerators.len())
        .map(|at| columns.iter().map(|column| column[at].clone()).collect())
        .collect();
    for at in 0..elements.len() {
        let pivot = (at..rows.len()).find(|&row| !rows[row][at].is_zero())?;
        rows.swap(at, pivot);
        let unit: Vec<BigRational> = rows[at].iter().map(|entry| entry / &rows[at][at]).collect();
        for row in &mut rows {
            let factor = row[at].clone();
            row.iter_mut().zip(&unit).for_each(|(entry, own)| *entry -= own * &factor);
        }
        rows[at] = unit;
    }
    let mut last = rows.into_iter().filter_map(|mut row| row.pop());
    let weights = last.by_ref().take(elements.len()).collect();
    last.all(|rest| rest.is_zero()).then_some(weights)
}
