//! Karp–Rabin fingerprints, modulo a Mersenne prime.

const MODULUS: u64 = (1 << 61) - 1;
const ROOT: u64 = 0x0b5a_d4ec_eda1_ce2a;

fn times(a: u64, b: u64) -> u64 {
    let wide = u128::from(a) * u128::from(b);
    reduced((wide as u64 & MODULUS) + (wide >> 61) as u64)
}

fn reduced(sum: u64) -> u64 {
    if sum >= MODULUS { sum - MODULUS } else { sum }
}

fn inverse(a: u64) -> u64 {
    (0..61)
        .rev()
        .fold(1, |power, bit| times(times(power, power), if (MODULUS - 2) >> bit & 1 == 1 { a } else { 1 }))
}

/// Σ colour(xₜ)·rᵗ over a word x, and r to its length.
#[derive(Clone, Copy)]
pub(crate) struct Print {
    sum: u64,
    power: u64,
}

impl Print {
    pub const EMPTY: Print = Print { sum: 0, power: 1 };

    /// The print of a letter of each colour. Read backwards, the powers of the root fall as the place
    /// rises.
    pub fn of_letters(colours: &[u64], backwards: bool) -> Vec<Print> {
        let power = if backwards { inverse(ROOT) } else { ROOT };
        colours.iter().map(|&sum| Print { sum, power }).collect()
    }

    #[inline]
    pub fn then(self, next: Print) -> Print {
        Print { sum: reduced(self.sum + times(self.power, next.sum)), power: times(self.power, next.power) }
    }
}

/// The fingerprint of a factor, as a fraction.
#[derive(Clone, Copy)]
pub(crate) struct FactorPrint {
    numerator: u64,
    denominator: u64,
}

impl FactorPrint {
    /// Of the letters that the prefix `long` has beyond the prefix `short`.
    pub fn between(short: Print, long: Print, backwards: bool) -> Self {
        FactorPrint {
            numerator: reduced(long.sum + MODULUS - short.sum),
            denominator: if backwards { times(long.power, ROOT) } else { short.power },
        }
    }

    pub fn matches(self, other: FactorPrint) -> bool {
        times(self.numerator, other.denominator) == times(other.numerator, self.denominator)
    }
}
