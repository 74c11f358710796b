//! A power by the multinomial theorem: one term for each way to share the exponent.
//!
//! One multiplication and one exact division by a short number a term. Modulo a prime, the
//! exponent must be below it.

use crate::coefficient::{Coefficient, Ring};
use crate::nodes::{Arena, Packed, Packing, Run, sum_packed};
use crate::{Limits, Result};

/// `packing` must have room for the result.
pub(super) fn expand<const N: usize>(
    base: Run<'_>,
    exponent: u32,
    packing: &Packing<N>,
    ring: Ring,
    limits: &Limits,
) -> Result<Arena> {
    let mut terms = Vec::new();
    packing.for_each_term(base, |monomial, coefficient| {
        terms.push((monomial, coefficient.to_owned()))
    });
    let Some((monomial, factor)) = terms.pop() else { return Ok(Arena::default()) };
    let next = |(power, coefficient): &Term<N>| (*power + monomial, ring.mul(coefficient, &factor));
    let mut lowest = vec![(Packed::ONE, Coefficient::ONE)];
    for times in 0..exponent as usize {
        limits.check_interrupt()?;
        lowest.push(next(&lowest[times]));
    }

    let mut expansion =
        Expansion { ring, limits, lowest, monomials: Vec::new(), coefficients: Vec::new() };
    expansion.share(&terms, exponent, Packed::ONE, &Coefficient::ONE)?;
    Ok(sum_packed(packing, expansion.monomials, &expansion.coefficients, ring))
}

type Term<const N: usize> = (Packed<N>, Coefficient);

struct Expansion<'a, const N: usize> {
    ring: Ring,
    limits: &'a Limits,
    /// The base's lowest term raised to 0, 1, 2 and so on. It takes what the others leave.
    lowest: Vec<Term<N>>,
    monomials: Vec<(Packed<N>, u64)>,
    coefficients: Vec<Coefficient>,
}

impl<const N: usize> Expansion<'_, N> {
    /// Lists the given term times the sum of `terms` and the lowest, raised to `left`.
    fn share(
        &mut self,
        terms: &[Term<N>],
        left: u32,
        monomial: Packed<N>,
        coefficient: &Coefficient,
    ) -> Result<()> {
        let (ring, (rest, factor)) = (self.ring, &self.lowest[left as usize]);
        self.limits.check_interrupt()?;
        self.monomials.push((monomial + *rest, self.coefficients.len() as u64));
        self.coefficients.push(if factor.is_one() {
            coefficient.clone()
        } else {
            ring.mul(coefficient, factor)
        });
        if left == 0 {
            return Ok(());
        }
        for (index, (own, factor)) in terms.iter().enumerate().rev() {
            let (mut monomial, mut coefficient) = (monomial, coefficient.clone());
            for taken in 1..=left {
                monomial = monomial + *own;
                coefficient = ring.times_ratio(&coefficient, left - taken + 1, taken)?;
                if !factor.is_one() {
                    coefficient = ring.mul(&coefficient, factor);
                }
                self.share(&terms[index + 1..], left - taken, monomial, &coefficient)?;
            }
        }
        Ok(())
    }
}
