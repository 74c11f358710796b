//! Adds many short fractions without a gcd, where their denominators divide one small number.

use std::hint::select_unpredictable;

use dashu_int::UBig;
use dashu_int::ops::Gcd;

use super::borrowed::{CoefRef, word_inverse};

/// A few sums do not repay factoring a denominator.
const FIRST_ATTEMPT: u32 = 32;

/// After this many misses the denominators are taken to be too various to widen for.
const LAST_ATTEMPT: u32 = 160;

/// A denominator is factored by trial up to here.
const LARGEST_TRIAL: u64 = 1 << 10;

const HASH_BITS: u32 = 8;

type Fraction = (i64, u64);
type Cofactors = [(u64, i64); 1 << HASH_BITS];

/// A common multiple of the denominators met so far, and its odd prime factors.
pub(crate) struct SharedDenominator {
    multiple: u64,
    primes: Vec<OddPrime>,
    /// Divisors of the multiple with their cofactors, each where its hash says.
    known: Option<Box<Cofactors>>,
    misses: u32,
}

impl Default for SharedDenominator {
    fn default() -> Self {
        Self { multiple: 1, primes: Vec::new(), known: None, misses: 0 }
    }
}

impl SharedDenominator {
    /// Adds for as long as the denominators are known ones.
    #[inline(always)]
    pub(crate) fn adder(&self) -> Option<impl Fn(Fraction, Fraction) -> Option<Fraction>> {
        let (known, multiple) = (self.known.as_deref()?, self.multiple);
        // Decimals have just one, which stays in registers.
        let (&first, others) = self.primes.split_first().unwrap_or((&OddPrime::NONE, &[]));
        let largest = (1 << 62) / multiple;
        Some(
            #[inline(always)]
            move |(a, b): Fraction, (c, d): Fraction| {
                let ((own_b, of_b), (own_d, of_d)) = (known[slot(b)], known[slot(d)]);
                if (own_b ^ b) | (own_d ^ d) != 0 || a.unsigned_abs() | c.unsigned_abs() >= largest
                {
                    return None;
                }
                let sum = a * of_b + c * of_d;
                let twos = (sum as u64 | multiple).trailing_zeros();
                let halved = first.cancel((sum.unsigned_abs() >> twos, multiple >> twos));
                let (numerator, denominator) = others.iter().fold(halved, |both, p| p.cancel(both));
                let sign = sum >> 63;
                Some(((numerator as i64 ^ sign) - sign, denominator))
            },
        )
    }

    /// Tries to make two denominators known ones.
    #[cold]
    pub(crate) fn learn(&mut self, denominators: [u64; 2]) {
        for divisor in denominators {
            if !self.multiple.is_multiple_of(divisor) {
                self.widen(divisor);
            }
            if let Some(known) =
                self.known.as_mut().filter(|_| self.multiple.is_multiple_of(divisor))
            {
                known[slot(divisor)] = (divisor, (self.multiple / divisor) as i64);
            }
        }
    }

    /// Whether a number is an integer, or its parts have no common factor.
    #[inline(always)]
    pub(crate) fn is_in_lowest_terms(&mut self, number: CoefRef<'_>) -> bool {
        match number {
            CoefRef::Fraction { numerator: &[above], denominator: &[below], .. } => {
                let reduced = i64::try_from(above)
                    .ok()
                    .and_then(|above| self.adder()?((above, below), (0, below)));
                if reduced.is_none() {
                    self.learn([below; 2]);
                }
                reduced.map_or_else(|| above.gcd(below) == 1, |reduced| reduced.1 == below)
            }
            CoefRef::Fraction { numerator, denominator, .. } => {
                UBig::from_words(numerator).gcd(UBig::from_words(denominator)).is_one()
            }
            _ => true,
        }
    }

    fn widen(&mut self, denominator: u64) {
        self.misses = self.misses.saturating_add(1);
        if !(FIRST_ATTEMPT..LAST_ATTEMPT).contains(&self.misses) {
            return;
        }
        let missing = denominator / denominator.gcd(self.multiple);
        if let Some(wider) =
            self.multiple.checked_mul(missing).filter(|wider| (2..1 << 62).contains(wider))
            && let Some(primes) = odd_primes(wider)
        {
            (self.multiple, self.primes) = (wider, primes);
            self.known = Some(Box::new([(1, wider as i64); 1 << HASH_BITS]));
        }
    }
}

#[inline(always)]
fn slot(divisor: u64) -> usize {
    (divisor.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - HASH_BITS)) as usize
}

/// Divides by multiplying with an inverse modulo 2^64.
#[derive(Clone, Copy)]
struct OddPrime {
    inverse: u64,
    largest_quotient: u64,
}

impl OddPrime {
    /// Divides nothing but 0, and leaves all as it is.
    const NONE: Self = Self { inverse: 1, largest_quotient: 0 };

    fn new(prime: u64) -> Self {
        Self { inverse: word_inverse(prime), largest_quotient: u64::MAX / prime }
    }

    /// Takes the prime out of a fraction whose denominator has it.
    #[inline(always)]
    fn cancel(&self, (above, below): (u64, u64)) -> (u64, u64) {
        // A prime cancels once too often to predict, and twice seldom.
        let cancels = self.divides(above);
        let mut above = select_unpredictable(cancels, self.quotient(above), above);
        let mut below = select_unpredictable(cancels, self.quotient(below), below);
        while self.divides(above) && self.divides(below) {
            (above, below) = (self.quotient(above), self.quotient(below));
        }
        (above, below)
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
