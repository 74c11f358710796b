//! Adds many short fractions without a gcd, where their denominators divide one small number.

use std::hint::select_unpredictable;

use dashu_int::UBig;
use dashu_int::ops::Gcd;

use super::borrowed::{CoefRef, word_inverse};

/// A few sums do not repay factoring a denominator.
const FIRST_ATTEMPT: u32 = 16;

/// After this many misses the denominators are taken to be too various to widen for.
const LAST_ATTEMPT: u32 = 80;

/// A denominator is factored by trial up to here.
const LARGEST_TRIAL: u64 = 1 << 10;

const HASH_BITS: u32 = 8;

/// A common multiple of the denominators met so far, and its odd prime factors.
pub(crate) struct SharedDenominator {
    multiple: u64,
    primes: Vec<OddPrime>,
    /// Divisors of the multiple with their cofactors, each where its hash says.
    known: Option<Box<[(u64, i64); 1 << HASH_BITS]>>,
    misses: u32,
}

impl Default for SharedDenominator {
    fn default() -> Self {
        Self { multiple: 1, primes: Vec::new(), known: None, misses: 0 }
    }
}

impl SharedDenominator {
    /// The sum in lowest terms, if it is short and both denominators divide the multiple.
    #[inline(always)]
    pub(crate) fn add(&mut self, (a, b): (i64, u64), (c, d): (i64, u64)) -> Option<(i64, u64)> {
        let (Some(of_b), Some(of_d)) = (self.cofactor(b), self.cofactor(d)) else {
            self.widen(b, d);
            return None;
        };
        let (a, c, multiple) = (a.checked_mul(of_b)?, c.checked_mul(of_d)?, self.multiple);
        let sum = a.checked_add(c)?;
        let twos = (sum as u64 | multiple).trailing_zeros();
        let (mut numerator, mut denominator) = (sum.unsigned_abs() >> twos, multiple >> twos);
        for prime in &self.primes {
            // A prime cancels once too often to predict, and twice seldom.
            let cancels = prime.divides(numerator);
            numerator = select_unpredictable(cancels, prime.quotient(numerator), numerator);
            denominator = select_unpredictable(cancels, prime.quotient(denominator), denominator);
            while prime.divides(numerator) && prime.divides(denominator) {
                (numerator, denominator) = (prime.quotient(numerator), prime.quotient(denominator));
            }
        }
        let numerator = numerator as i64;
        Some((select_unpredictable(sum < 0, numerator.wrapping_neg(), numerator), denominator))
    }

    /// Whether a number is an integer, or its parts have no common factor.
    #[inline(always)]
    pub(crate) fn is_in_lowest_terms(&mut self, number: CoefRef<'_>) -> bool {
        match number {
            CoefRef::Fraction { numerator: &[above], denominator: &[below], .. } => {
                let reduced =
                    i64::try_from(above).ok().and_then(|above| self.add((above, below), (0, 1)));
                reduced.map_or_else(|| above.gcd(below) == 1, |reduced| reduced.1 == below)
            }
            CoefRef::Fraction { numerator, denominator, .. } => {
                UBig::from_words(numerator).gcd(UBig::from_words(denominator)).is_one()
            }
            _ => true,
        }
    }

    #[inline(always)]
    fn cofactor(&mut self, divisor: u64) -> Option<i64> {
        let hash = divisor.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - HASH_BITS);
        let known = &mut self.known.as_mut()?[hash as usize];
        if known.0 != divisor {
            self.multiple.checked_rem(divisor).filter(|&rest| rest == 0)?;
            *known = (divisor, (self.multiple / divisor) as i64);
        }
        Some(known.1)
    }

    #[cold]
    fn widen(&mut self, b: u64, d: u64) {
        self.misses = self.misses.saturating_add(1);
        if !(FIRST_ATTEMPT..LAST_ATTEMPT).contains(&self.misses) {
            return;
        }
        for denominator in [b, d] {
            let missing = denominator / denominator.gcd(self.multiple);
            if let Some(wider) =
                self.multiple.checked_mul(missing).filter(|&wider| wider < 1 << 62 && missing > 1)
                && let Some(primes) = odd_primes(wider)
            {
                (self.multiple, self.primes) = (wider, primes);
                self.known = Some(Box::new([(1, wider as i64); 1 << HASH_BITS]));
            }
        }
    }
}

/// Divides by multiplying with an inverse modulo 2^64.
struct OddPrime {
    inverse: u64,
    largest_quotient: u64,
}

impl OddPrime {
    fn new(prime: u64) -> Self {
        Self { inverse: word_inverse(prime), largest_quotient: u64::MAX / prime }
    }

    #[inline(always)]
    fn quotient(&self, multiple: u64) -> u64 {
        multiple.wrapping_mul(self.inverse)
    }

    #[inline(always)]
    fn divides(&self, number: u64) -> bool {
        self.quotient(number) <= self.largest_quotient
    }
}

fn odd_primes(number: u64) -> Option<Vec<OddPrime>> {
    let (mut rest, mut primes) = (number >> number.trailing_zeros(), Vec::new());
    for trial in (3..LARGEST_TRIAL).step_by(2) {
        if trial * trial > rest {
            primes.extend((rest > 1).then(|| OddPrime::new(rest)));
            return Some(primes);
        }
        primes.extend((rest % trial == 0).then(|| OddPrime::new(trial)));
        while rest % trial == 0 {
            rest /= trial;
        }
    }
    None
}
