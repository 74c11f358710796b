//! Slices of a product: computed apart, on any thread, and joined in order.

use super::Plan;
use super::cell::Cell;
use crate::Result;
use crate::coefficient::CoefRef;
use crate::nodes::{Arena, Packed, PackedBuilder, Packing, Power};
use crate::parallel::map_in_order;

/// A slice of less work than this, in word products, is not worth a thread's time.
const MIN_SLICE_COST: f64 = 400_000.0;

/// With this many slices, those in flight are a small part of the result.
const ENOUGH_SLICES: f64 = 256.0;

/// Past this much work a slice would make an interrupt wait.
const MAX_SLICE_COST: f64 = 1e8;

/// How many slices to cut this much work into.
pub(super) fn slice_count(cost: f64) -> usize {
    (cost / MIN_SLICE_COST).min(ENOUGH_SLICES).max(cost / MAX_SLICE_COST).max(1.0) as usize
}

/// Consecutive terms of the product, in descending order.
#[derive(Default)]
pub(super) struct Slice<const N: usize> {
    monomials: Vec<Packed<N>>,
    /// One atom for each monomial, so that long coefficients need no allocation of their own.
    coefficients: Arena,
}

impl<const N: usize> Slice<N> {
    pub(super) fn with_capacity(terms: usize) -> Self {
        const TWO_LIMB_ATOM_BYTES: usize = 32;
        let coefficients = Arena::with_capacity(terms * TWO_LIMB_ATOM_BYTES);
        Self { monomials: Vec::with_capacity(terms), coefficients }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, monomial: Packed<N>, sum: impl Cell, plan: &Plan<'_>) {
        sum.with_value(|sum| self.push_sum(monomial, sum, plan));
    }

    #[inline]
    fn push_sum(&mut self, monomial: Packed<N>, sum: CoefRef<'_>, plan: &Plan<'_>) {
        plan.finish(sum, |coefficient| {
            if !coefficient.is_zero() {
                self.monomials.push(monomial);
                self.coefficients.push_atom(Power::ONE, coefficient);
            }
        });
    }
}

/// Computes the slice of each of so many jobs, highest monomials first, and builds the nodes.
pub(super) fn assemble<const N: usize>(
    plan: &Plan<'_>,
    packing: &Packing<N>,
    jobs: usize,
    compute: &(dyn Fn(usize) -> Slice<N> + Sync),
) -> Result<Arena> {
    let mut builder = PackedBuilder::new(packing);
    let produce = |job| plan.limits.check_interrupt().map(|()| compute(job));
    map_in_order(0..jobs, produce, |slice| slice.map(|slice| append(&mut builder, &slice)))?;
    Ok(builder.finish())
}

fn append<const N: usize>(builder: &mut PackedBuilder<N>, slice: &Slice<N>) {
    builder.expect(slice.monomials.len(), slice.coefficients.run().bytes());
    for (&monomial, coefficient) in
        slice.monomials.iter().zip(slice.coefficients.run().coefficients())
    {
        builder.push(monomial, coefficient);
    }
}
