//! Arithmetic modulo a prime just below 2^62, without division (Montgomery's method).

use crate::Modulus;

/// Each prime has roots of unity of order 2 to this power, which bounds a transform's length.
pub(super) const MAX_LOG_LENGTH: u32 = 32;

/// Each prime is above 2 to this power.
pub(super) const PRIME_BITS: u64 = 61;

/// Four times the prime fits a word, so sums may stay unreduced for a step or two.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub(super) prime: u64,
    /// The prime's inverse modulo 2^64.
    inverse: u64,
    /// 2^128 modulo the prime.
    radix_squared: u64,
}

/// A residue times 2^64, which is the form that multiplies others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Factor(u64);

impl Field {
    /// All the fields, largest first.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        let multiples = 1 << (PRIME_BITS - MAX_LOG_LENGTH as u64);
        let candidates = (multiples..2 * multiples).rev().map(|n: u64| (n << MAX_LOG_LENGTH) + 1);
        candidates.filter(|&candidate| Modulus::new(candidate).is_ok()).map(|prime| Self {
            prime,
            // The prime is 1 + n, where n squared is a multiple of 2^64.
            inverse: 2u64.wrapping_sub(prime),
            radix_squared: (u128::MAX % u128::from(prime)) as u64 + 1,
        })
    }

    /// A product that lies below twice the prime. `value` may be any word.
    #[inline(always)]
    pub(super) fn loose_mul(self, value: u64, Factor(factor): Factor) -> u64 {
        let high = |a: u64, b: u64| ((u128::from(a) * u128::from(b)) >> 64) as u64;
        let multiple = value.wrapping_mul(factor.wrapping_mul(self.inverse));
        high(value, factor) + self.prime - high(multiple, self.prime)
    }

    #[inline(always)]
    pub(super) fn mul(self, value: u64, factor: Factor) -> u64 {
        below(self.prime, self.loose_mul(value, factor))
    }

    #[inline(always)]
    pub(super) fn add(self, a: u64, b: u64) -> u64 {
        below(self.prime, a + b)
    }

    #[inline(always)]
    pub(super) fn sub(self, a: u64, b: u64) -> u64 {
        below(self.prime, a + self.prime - b)
    }

    #[inline(always)]
    pub(super) fn factor(self, value: u64) -> Factor {
        Factor(self.mul(value, Factor(self.radix_squared)))
    }

    #[inline(always)]
    pub(super) fn times(self, Factor(a): Factor, b: Factor) -> Factor {
        Factor(self.mul(a, b))
    }

    pub(super) fn pow(self, base: Factor, exponent: u64) -> Factor {
        (0..u64::BITS - exponent.leading_zeros()).rfold(self.factor(1), |power, bit| {
            let square = self.times(power, power);
            if exponent >> bit & 1 == 1 { self.times(square, base) } else { square }
        })
    }

    pub(super) fn reciprocal(self, value: Factor) -> Factor {
        self.pow(value, self.prime - 2)
    }

    /// The residue of the integer with this sign and magnitude.
    #[inline]
    pub(super) fn residue(self, negative: bool, limbs: &[u64]) -> u64 {
        let reduce =
            |limb: u64| below(self.prime, below(2 * self.prime, below(4 * self.prime, limb)));
        let shift_in = |high, limb| self.add(self.factor(high).0, limb);
        let residue = limbs.iter().rev().copied().map(reduce).reduce(shift_in).unwrap_or(0);
        if negative { self.sub(0, residue) } else { residue }
    }

    /// A root of unity whose order is `order`, a power of two.
    pub(super) fn root_of_unity(self, order: usize) -> Factor {
        let is_square = |&base: &Factor| self.pow(base, self.prime / 2) == self.factor(1);
        let generator = (2..).map(|n| self.factor(n)).find(|base| !is_square(base));
        self.pow(
            generator.expect("half of all residues are no square"),
            (self.prime - 1) / order as u64,
        )
    }
}

/// Reduces a value that is below twice `bound`.
#[inline(always)]
pub(super) fn below(bound: u64, value: u64) -> u64 {
    value.min(value.wrapping_sub(bound))
}
