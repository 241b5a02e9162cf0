//! A real algebraic number, written for people.

use crate::field::{Element, Field};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::fmt;

const PLACES: usize = 15;

/// A positive real algebraic number. Two from one field are equal exactly when they print alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Algebraic {
    exact: String,
    decimal: String,
    polynomial: Vec<BigInt>,
}

impl Algebraic {
    pub(crate) fn new(field: &Field, value: &Element) -> Self {
        let value = value.clone().reduced();
        let polynomial = field.minimal_polynomial(&value);
        let exact = match value.as_rational() {
            Some(rational) => rational.to_string(),
            None if field.degree() == 2 => surd(field, &value),
            None => root(field, &value, &polynomial),
        };
        let decimal = decimal(&truncated(field, &value, PLACES), PLACES);
        let ends = value
            .as_rational()
            .is_some_and(|rational| (rational * BigInt::from(10).pow(PLACES as u32)).is_integer());
        let decimal =
            if ends { decimal.trim_end_matches('0').trim_end_matches('.').into() } else { decimal + "…" };
        Algebraic { exact, decimal, polynomial }
    }

    /// Its decimal digits, cut off with `…` unless they end.
    pub fn decimal(&self) -> &str {
        &self.decimal
    }

    /// A float near it, for plots and JSON.
    pub fn approximation(&self) -> f64 {
        self.decimal.trim_end_matches('…').parse().unwrap_or(f64::NAN)
    }

    /// The coprime integer coefficients of its minimal polynomial, constant term first.
    pub fn minimal_polynomial(&self) -> &[BigInt] {
        &self.polynomial
    }
}

impl fmt::Display for Algebraic {
    /// `3/2`, `2 + √2/2`, or a minimal polynomial with an isolating interval.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.exact)
    }
}

fn truncated(field: &Field, value: &Element, places: usize) -> BigInt {
    field.floor(&value.scaled(&BigInt::from(10).pow(places as u32)))
}

fn decimal(scaled: &BigInt, places: usize) -> String {
    let digits = format!("{scaled:0>width$}", width = places + 1);
    format!("{}.{}", &digits[..digits.len() - places], &digits[digits.len() - places..])
}

/// With β = (c₀ + √Δ)/2, the value as (a + b√d)/c, small square factors taken out of d.
fn surd(field: &Field, value: &Element) -> String {
    let mut radicand: BigInt = field.coefficients[0].pow(2) + 4 * &field.coefficients[1];
    let (a, mut b, c): (BigInt, BigInt, BigInt) = (
        2 * &value.numerators[0] + &value.numerators[1] * &field.coefficients[0],
        value.numerators[1].clone(),
        2 * &value.denominator,
    );
    for factor in (2..100_000u64).map(BigInt::from) {
        let square = &factor * &factor;
        if square > radicand {
            break;
        }
        while radicand.is_multiple_of(&square) {
            (radicand, b) = (radicand / &square, b * &factor);
        }
    }
    let common = a.gcd(&b).gcd(&c);
    let (a, b, c) = (a / &common, b / &common, c / &common);
    let root = if b.abs().is_one() { format!("√{radicand}") } else { format!("{}√{radicand}", b.abs()) };
    let (sign, over) =
        (if b.is_negative() { '−' } else { '+' }, if c.is_one() { String::new() } else { format!("/{c}") });
    let text = match a.div_rem(&c) {
        _ if a.is_zero() => format!("{root}{over}"),
        (whole, rest) if rest.is_zero() => format!("{whole} {sign} {root}{over}"),
        _ => format!("({a} {sign} {root}){over}"),
    };
    text.replace('-', "−")
}

/// An interval is isolating once the derivative is too large at its start to vanish within it.
fn root(field: &Field, value: &Element, polynomial: &[BigInt]) -> String {
    let derivative = |polynomial: &[BigInt]| -> Vec<BigInt> {
        polynomial.iter().zip(0u32..).skip(1).map(|(c, power)| c * power).collect()
    };
    let at = |polynomial: &[BigInt], x: &BigRational| {
        polynomial.iter().rev().fold(BigRational::zero(), |sum, c| sum * x + c)
    };
    let slope = derivative(polynomial);
    let curvature: Vec<BigInt> = derivative(&slope).iter().map(Signed::abs).collect();
    let mut places = 8;
    loop {
        let (low, width) = (
            truncated(field, value, places),
            BigRational::new(1.into(), BigInt::from(10).pow(places as u32)),
        );
        if at(&slope, &(&width * &low)).abs() > &width * at(&curvature, &(&width * (&low + 1))) {
            return format!(
                "the root of {} in [{}, {}]",
                written(polynomial),
                decimal(&low, places),
                decimal(&(&low + 1), places)
            );
        }
        places *= 2;
    }
}

fn written(polynomial: &[BigInt]) -> String {
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize - '0' as usize);
    let mut text = String::new();
    for (power, coefficient) in polynomial.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
        if !text.is_empty() {
            text += if coefficient.is_negative() { " − " } else { " + " };
        }
        if power == 0 || !coefficient.abs().is_one() {
            text += &coefficient.abs().to_string();
        }
        text.extend((power > 0).then_some('x'));
        text.extend(power.to_string().chars().filter(|_| power > 1).filter_map(raised));
    }
    text
}
