//! The primes of the transforms, and their residues in floating point.
//!
//! This stands beside [`Modulus`] because fused multiply-adds give exact products of 50 bits in
//! every lane of a vector, which makes a transform several times as fast as integers do.
//!
//! A residue is a whole number of either sign. Bounds are given in multiples of the prime.

use std::sync::{Mutex, PoisonError};

use pulp::Simd;

use crate::ring::Modulus;

/// Each prime has roots of unity of order 2 to this power, which bounds a transform's length.
pub(super) const MAX_LOG_LENGTH: u32 = 36;

/// Each prime is below 2^50. A product of k of them, up to 30, exceeds 2 to k times this power.
pub(super) const PRIME_BITS: f64 = 49.9;

/// Adding this and taking it off again rounds a number of up to 51 bits to a whole one.
const ROUNDER: f64 = (3u64 << 51) as f64;

#[derive(Clone, Copy)]
pub(super) struct Prime {
    pub(super) field: Modulus,
    /// Its order is 2^`MAX_LOG_LENGTH`.
    pub(super) root: u64,
    /// The reciprocal of the product of the primes before it.
    pub(super) weight: u64,
}

impl Prime {
    /// A residue of at most a half.
    pub(super) fn balanced(self, residue: u64) -> f64 {
        (residue as i64 - if residue > self.field.get() / 2 { self.field.get() as i64 } else { 0 })
            as f64
    }
}

/// The largest so many. They are searched for once.
pub(super) fn primes(count: usize) -> Vec<Prime> {
    static FOUND: Mutex<Vec<Prime>> = Mutex::new(Vec::new());
    let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    let mut multiple = found.last().map_or(1 << 50, |last| last.field.get()) >> MAX_LOG_LENGTH;
    while found.len() < count {
        multiple -= 1;
        let Some(field) = Modulus::if_prime((multiple << MAX_LOG_LENGTH) + 1) else { continue };
        let mut generator = 2;
        while field.pow(generator, field.get() / 2) == 1 {
            generator += 1;
        }
        let product = found.iter().fold(1, |product, prime| field.mul(product, prime.field.get()));
        found.push(Prime {
            field,
            root: field.pow(generator, multiple),
            weight: field.div(1, product).unwrap_or(0),
        });
    }
    found[..count].to_vec()
}

/// Arithmetic modulo one prime, in every lane.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd> {
    pub(super) simd: S,
    minus_prime: S::f64s,
    reciprocal: S::f64s,
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, prime: Prime) -> Self {
        let prime = prime.field.get() as f64;
        Self {
            simd,
            minus_prime: simd.splat_f64s(-prime),
            reciprocal: simd.splat_f64s(1.0 / prime),
        }
    }

    #[inline(always)]
    pub(super) fn splat(self, value: f64) -> S::f64s {
        self.simd.splat_f64s(value)
    }

    #[inline(always)]
    pub(super) fn add(self, a: S::f64s, b: S::f64s) -> S::f64s {
        self.simd.add_f64s(a, b)
    }

    #[inline(always)]
    pub(super) fn sub(self, a: S::f64s, b: S::f64s) -> S::f64s {
        self.simd.sub_f64s(a, b)
    }

    /// The same residue, of hardly more than a half.
    #[inline(always)]
    pub(super) fn reduce(self, value: S::f64s) -> S::f64s {
        let rounder = self.splat(ROUNDER);
        let quotient = self.sub(self.simd.mul_add_f64s(value, self.reciprocal, rounder), rounder);
        self.simd.mul_add_f64s(quotient, self.minus_prime, value)
    }

    /// If the bounds multiply to B, which must not pass 2, the product is at most 1/2 + B/4.
    #[inline(always)]
    pub(super) fn mul(self, a: S::f64s, b: S::f64s) -> S::f64s {
        let high = self.simd.mul_f64s(a, b);
        let low = self.simd.mul_add_f64s(a, b, self.simd.neg_f64s(high));
        self.add(self.reduce(high), low)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_are_as_large_as_is_promised() {
        let bits: f64 = primes(30).iter().map(|prime| (prime.field.get() as f64).log2()).sum();
        assert!(30.0 * PRIME_BITS < bits && bits < 30.0 * 50.0);
    }
}
