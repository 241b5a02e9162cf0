//! The kinds of numeration system, their weights and their names.

use crate::{Invalid, Recurrence, Slope, joined, numbers};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use std::fmt;
use std::str::FromStr;

/// How many weights of a recurrence are looked at to find its digits.
const INSPECTED: usize = 200;

/// The systems that have a short name, which is Walnut's.
const NAMED: [(&str, &str); 5] = [
    ("fib", "ost:[0;2,(1)]"),
    ("pell", "ost:[0;(2)]"),
    ("trib", "rec:1,1,1:1,2,4"),
    ("nara", "rec:1,0,1:1,2,3"),
    ("pisot4", "rec:2,-1,1:1,2,4"),
];

/// A sequence of weights.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum System {
    /// The powers of a number from 2 to [`System::MAX_RADIX`].
    #[non_exhaustive]
    Radix(u32),
    /// The denominators of the convergents of a slope below 1/2.
    #[non_exhaustive]
    Ostrowski(Slope),
    /// Any other linear recurrence.
    Linear(LinearSystem),
}

/// Weights that begin with `first` and go on by a recurrence.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LinearSystem {
    coefficients: Vec<i64>,
    first: Vec<u64>,
    radix: u32,
}

impl LinearSystem {
    fn next(&self, weights: &[BigUint]) -> BigInt {
        match self.first.get(weights.len()) {
            Some(&weight) => weight.into(),
            None => self
                .coefficients
                .iter()
                .zip(weights.iter().rev())
                .map(|(c, weight)| BigInt::from(weight.clone()) * c)
                .sum(),
        }
    }
}

impl System {
    /// The most digits that a system may have.
    pub const MAX_RADIX: u32 = 1 << 16;

    /// Base `radix`.
    pub fn positional(radix: u32) -> Result<System, Invalid> {
        if (2..=Self::MAX_RADIX).contains(&radix) {
            Ok(System::Radix(radix))
        } else {
            Err(Invalid(format!("a base must be from 2 to {}", Self::MAX_RADIX)))
        }
    }

    /// The Ostrowski system of `slope`. Like Walnut, it takes 1 − α for a slope above 1/2, whose own
    /// first two weights would both be 1.
    pub fn ostrowski(slope: &Slope) -> System {
        System::Ostrowski(slope.shallow())
    }

    /// The weights that begin with `first` and then obey Uₙ = c₁Uₙ₋₁ + c₂Uₙ₋₂ + ….
    pub fn linear(coefficients: Vec<i64>, first: Vec<u64>) -> Result<System, Invalid> {
        if coefficients.is_empty() || first.len() < coefficients.len() || first.len() > INSPECTED / 4 {
            let most = INSPECTED / 4;
            return Err(Invalid(format!(
                "a recurrence needs as many first weights as coefficients, and at most {most}"
            )));
        }
        if first[0] != 1 {
            return Err(Invalid("the first weight must be 1".into()));
        }
        let mut system = LinearSystem { coefficients, first, radix: 2 };
        let mut weights = vec![BigUint::one()];
        while weights.len() < INSPECTED {
            let (last, next) = (&weights[weights.len() - 1], system.next(&weights));
            let Some(next) = next.to_biguint().filter(|next| next > last) else {
                return Err(Invalid(format!("the weights must increase, but {last} is followed by {next}")));
            };
            let digits = next.div_ceil(last).to_u32().filter(|&digits| digits <= Self::MAX_RADIX);
            let too_many = || Invalid(format!("the weights call for more than {} digits", Self::MAX_RADIX));
            system.radix = system.radix.max(digits.ok_or_else(too_many)?);
            weights.push(next);
        }
        Ok(Self::simple(&weights).unwrap_or(System::Linear(system)))
    }

    /// The system whose weights begin like this, if one fits with terms to spare. It is a guess.
    pub fn recognize(weights: &[BigUint]) -> Option<System> {
        Self::simple(weights).or_else(|| {
            let recurrence =
                Recurrence::shortest(weights).filter(|found| 2 * found.span() < weights.len())?;
            let coefficients = recurrence.coefficients.iter().map(BigInt::to_i64).collect::<Option<_>>()?;
            Self::linear(
                coefficients,
                weights[..recurrence.span()].iter().map(BigUint::to_u64).collect::<Option<_>>()?,
            )
            .ok()
        })
    }

    /// The positional or Ostrowski system with these weights, its period shown at least twice in
    /// their second half.
    fn simple(weights: &[BigUint]) -> Option<System> {
        let second = weights.get(1)?.to_u32()?;
        let mut quotients = vec![second];
        quotients.extend(
            weights.windows(3).map_while(|three| (&three[2] / three[1].clone().max(BigUint::one())).to_u32()),
        );
        let half = quotients.len() / 2;
        let period = (1..=half / 2)
            .find(|&period| quotients[half + period..] == quotients[half..quotients.len() - period]);
        let slope = period.and_then(|period| {
            Slope::new(quotients[..half].to_vec(), quotients[half..half + period].to_vec()).ok()
        });
        let candidates =
            Self::positional(second).ok().into_iter().chain(slope.map(|slope| Self::ostrowski(&slope)));
        candidates.into_iter().find(|system| system.weights(weights.len()) == weights)
    }

    /// The number of digits.
    pub fn radix(&self) -> u32 {
        match self {
            System::Radix(radix) => *radix,
            System::Ostrowski(slope) => {
                let listed = slope.preperiod().len() + slope.period().len();
                let counts =
                    slope.quotients().take(listed + 1).enumerate().map(|(at, a)| a + u32::from(at > 0));
                counts.max().unwrap_or(2)
            }
            System::Linear(system) => system.radix,
        }
    }

    /// Appends the weight that follows `weights`.
    pub(crate) fn extend(&self, weights: &mut Vec<BigUint>) {
        let next = match (self, &weights[..]) {
            (_, []) => BigUint::one(),
            (System::Radix(radix), [.., last]) => last * radix,
            (System::Ostrowski(slope), [earlier @ .., last]) => {
                let quotient = slope.quotients().nth(earlier.len()).unwrap_or(1);
                last * quotient + earlier.last().unwrap_or(&BigUint::ZERO)
            }
            // A recurrence that stops increasing only after the inspected weights fails the
            // verifier's count; until then it must not divide by zero.
            (System::Linear(system), [.., last]) => {
                system.next(weights).to_biguint().unwrap_or_default().max(last + 1u32)
            }
        };
        weights.push(next);
    }

    /// The first `count` weights.
    pub fn weights(&self, count: usize) -> Vec<BigUint> {
        let mut weights = Vec::with_capacity(count);
        (0..count).for_each(|_| self.extend(&mut weights));
        weights
    }

    /// A shortest recurrence for the weights; in an Ostrowski system, with the period as its step.
    pub fn recurrence(&self) -> Recurrence {
        match self {
            System::Radix(radix) => Recurrence { start: 0, step: 1, coefficients: vec![(*radix).into()] },
            System::Ostrowski(slope) => {
                // Cayley–Hamilton, for the matrix that advances two weights by one period.
                let [a, b, c, d] = slope.period_matrix();
                let coefficients = vec![&a + &d, b * c - a * d];
                Recurrence { start: slope.preperiod().len(), step: slope.period().len(), coefficients }
            }
            System::Linear(system) => Recurrence::shortest(&self.weights(2 * system.first.len()))
                .unwrap_or_else(|| {
                    let coefficients: Vec<BigInt> = system.coefficients.iter().map(|&c| c.into()).collect();
                    let order = coefficients.iter().rposition(|c| !c.is_zero()).map_or(1, |last| last + 1);
                    Recurrence {
                        start: system.first.len() - order,
                        step: 1,
                        coefficients: coefficients[..order].to_vec(),
                    }
                }),
        }
    }

    /// A name that Walnut accepts after `msd_` or `lsd_`, and that parses back to this system:
    /// `10`, `fib`, `ost_4_1_p_2` for [0;4,1,(2)], `rec_3_m1_w_1_3` for `rec:3,-1:1,3`.
    pub fn name(&self) -> String {
        let definition = self.to_string();
        if let Some((name, _)) = NAMED.iter().find(|(_, named)| *named == definition) {
            return (*name).into();
        }
        match self {
            System::Radix(_) => definition,
            System::Ostrowski(slope) => {
                let preperiod: String =
                    slope.preperiod().iter().map(|quotient| format!("{quotient}_")).collect();
                format!("ost_{preperiod}p_{}", joined(slope.period(), "_"))
            }
            System::Linear(system) => {
                format!(
                    "rec_{}_w_{}",
                    joined(&system.coefficients, "_").replace('-', "m"),
                    joined(&system.first, "_")
                )
            }
        }
    }

    /// The short names that parse, besides numbers.
    pub fn short_names() -> impl Iterator<Item = &'static str> {
        NAMED.iter().map(|(name, _)| *name)
    }
}

impl fmt::Display for System {
    /// The definition, as the command line takes it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            System::Radix(radix) => write!(f, "{radix}"),
            System::Ostrowski(slope) => write!(f, "ost:{slope}"),
            System::Linear(system) => {
                write!(f, "rec:{}:{}", joined(&system.coefficients, ","), joined(&system.first, ","))
            }
        }
    }
}

impl FromStr for System {
    type Err = Invalid;

    /// Reads a [`name`](System::name) or a definition.
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = NAMED.iter().find(|(name, _)| *name == text).map_or(text, |(_, definition)| definition);
        let unknown = || Invalid(format!("`{text}` is not a known base"));
        if let Some(slope) = text.strip_prefix("ost:") {
            Ok(Self::ostrowski(&slope.parse()?))
        } else if let Some((preperiod, period)) =
            text.strip_prefix("ost_").and_then(|rest| rest.split_once("p_"))
        {
            let quotients = |part: &str| numbers(&part.replace('_', ",")).ok_or_else(unknown);
            Ok(Self::ostrowski(&Slope::new(quotients(preperiod)?, quotients(period)?)?))
        } else if let Some(rest) = text.strip_prefix("rec:").or_else(|| text.strip_prefix("rec_")) {
            let rest = rest.replace("_w_", ":").replace('_', ",").replace('m', "-");
            let parts = rest
                .split_once(':')
                .and_then(|(coefficients, first)| Some((numbers(coefficients)?, numbers(first)?)));
            let wrong =
                || Invalid(format!("`{text}` is not rec:COEFFICIENTS:FIRST_WEIGHTS, as in rec:1,0,1:1,2,3"));
            let (coefficients, first) = parts.ok_or_else(wrong)?;
            Self::linear(coefficients, first)
        } else if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) {
            Self::positional(text.parse().unwrap_or(0))
        } else {
            Err(unknown())
        }
    }
}
