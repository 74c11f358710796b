//! Slices of a product: computed apart, on any thread, and joined in order.

use super::Plan;
use super::cell::Cell;
use crate::Result;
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
        sum.with_value(|sum| {
            plan.finish(sum, |coefficient| {
                if !coefficient.is_zero() {
                    self.monomials.push(monomial);
                    self.coefficients.push_atom(Power::ONE, coefficient);
                }
            });
        });
    }
}

/// Computes the slice of each job, highest monomials first, and builds the product's nodes.
pub(super) fn assemble<Job: Send, const N: usize>(
    plan: &Plan<'_>,
    packing: &Packing<N>,
    jobs: impl Iterator<Item = Job>,
    compute: impl Fn(Job) -> Slice<N> + Sync,
) -> Result<Arena> {
    const SMALL_PRODUCT: f64 = 1024.0;
    let mut builder = PackedBuilder::new(packing, plan.pairs().min(SMALL_PRODUCT) as usize);
    let produce = |job| plan.limits.check_interrupt().map(|()| compute(job));
    map_in_order(jobs, produce, |slice| slice.map(|slice| append(&mut builder, &slice)))?;
    Ok(builder.finish())
}

fn append<const N: usize>(builder: &mut PackedBuilder<'_, N>, slice: &Slice<N>) {
    for (&monomial, coefficient) in
        slice.monomials.iter().zip(slice.coefficients.run().coefficients())
    {
        builder.push(monomial, coefficient);
    }
}
