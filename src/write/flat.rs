//! The flat form. It ranks the first variable highest and the nodes the last, so it must sort.

use super::Output;
use super::style::Style;
use crate::coefficient::CoefRef;
use crate::nodes::{Monomials, Packed, Packing, Power, sort_descending};
use crate::parallel::map_in_order;
use crate::{Polynomial, Result};

/// A thread writes this many terms at a time.
const TERMS_PER_JOB: usize = 4096;

pub(super) fn write(
    polynomial: &Polynomial,
    style: &Style<'_>,
    out: &mut Output<'_>,
) -> Result<()> {
    if polynomial.is_zero() {
        out.text.push('0');
        return Ok(());
    }
    let mut degrees = polynomial.run().degrees(polynomial.table().len());
    degrees.reverse();
    let flat = Flat { polynomial, style, last: (degrees.len() as u32).wrapping_sub(1) };
    if let Some(packing) = Packing::<1>::new(&degrees) {
        flat.write_packed(&packing, out)
    } else if let Some(packing) = Packing::<2>::new(&degrees) {
        flat.write_packed(&packing, out)
    } else {
        flat.write_sparse(out)
    }
}

struct Flat<'a> {
    polynomial: &'a Polynomial,
    style: &'a Style<'a>,
    /// The index of the last variable.
    last: u32,
}

impl Flat<'_> {
    fn write_packed<const N: usize>(
        &self,
        packing: &Packing<N>,
        out: &mut Output<'_>,
    ) -> Result<()> {
        let mut coefficients = Coefficients::default();
        let mut terms = Vec::new();
        let extend = |packed, power: Power| {
            packing.times(packed, self.last - power.variable(), power.exponent())
        };
        let collect =
            |monomial, coefficient| terms.push((monomial, coefficients.hold(coefficient)));
        self.polynomial.run().fold_paths(Packed::ONE, extend, collect);
        sort_descending(&mut terms);
        self.write_terms(terms, out, |text, is_first, (monomial, handle)| {
            let powers = packing.unpack(monomial).map(|power| power.mirrored(self.last));
            self.style.push_term(text, is_first, coefficients.get(handle), powers);
        })
    }

    fn write_sparse(&self, out: &mut Output<'_>) -> Result<()> {
        let (mut monomials, mut coefficients) = (Monomials::default(), Vec::new());
        let mut walk = self.polynomial.run().terms();
        while let Some((powers, coefficient)) = walk.next_term() {
            monomials.push(powers.iter().rev().map(|power| power.mirrored(self.last)));
            coefficients.push(coefficient);
        }
        self.write_terms(monomials.descending(), out, |text, is_first, index| {
            let powers = monomials.get(index).iter().map(|power| power.mirrored(self.last));
            self.style.push_term(text, is_first, coefficients[index], powers);
        })
    }

    fn write_terms<T: Copy + Sync>(
        &self,
        mut descending: Vec<T>,
        out: &mut Output<'_>,
        push_term: impl Fn(&mut String, bool, T) + Sync,
    ) -> Result<()> {
        if self.style.format.ascending {
            descending.reverse();
        }
        // Long coefficients make for smaller jobs.
        let bytes_per_term = self.polynomial.byte_size() / descending.len();
        let per_job = (TERMS_PER_JOB * 64 / bytes_per_term).clamp(1, TERMS_PER_JOB);
        let render = |(job, terms): (usize, &[T])| {
            let mut text = String::with_capacity(48 * terms.len());
            for (index, &term) in terms.iter().enumerate() {
                push_term(&mut text, job == 0 && index == 0, term);
            }
            text
        };
        map_in_order(descending.chunks(per_job).enumerate(), render, |text| (out.sink)(&text))
    }
}

/// Stands a word in for each coefficient, so that the terms are light to sort.
#[derive(Default)]
struct Coefficients<'a> {
    long: Vec<CoefRef<'a>>,
}

impl<'a> Coefficients<'a> {
    /// Twice the coefficient itself, or twice its index plus one.
    #[inline]
    fn hold(&mut self, coefficient: CoefRef<'a>) -> u64 {
        if let CoefRef::Small(value) = coefficient
            && let Some(doubled) = value.checked_mul(2)
        {
            return doubled as u64;
        }
        self.long.push(coefficient);
        2 * self.long.len() as u64 - 1
    }

    #[inline]
    fn get(&self, handle: u64) -> CoefRef<'a> {
        if handle & 1 == 0 {
            CoefRef::Small(handle as i64 >> 1)
        } else {
            self.long[handle as usize >> 1]
        }
    }
}
