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
    /// A coefficient of 0 stands for the next of `long`.
    terms: Vec<(Packed<N>, i64)>,
    /// The coefficients of more than a word, as atoms, so that they need no allocation each.
    long: Arena,
}

impl<const N: usize> Slice<N> {
    pub(super) fn with_capacity(terms: usize) -> Self {
        Self { terms: Vec::with_capacity(terms), long: Arena::default() }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, monomial: Packed<N>, sum: impl Cell, plan: &Plan<'_>) {
        match sum.to_word().filter(|_| plan.is_over_integers()) {
            Some(0) => {}
            Some(word) => self.terms.push((monomial, word)),
            None => sum.with_value(|sum| self.push_any(monomial, sum, plan)),
        }
    }

    #[inline]
    fn push_any(&mut self, monomial: Packed<N>, sum: CoefRef<'_>, plan: &Plan<'_>) {
        plan.finish(sum, |coefficient| match coefficient {
            CoefRef::Small(0) => {}
            CoefRef::Small(word) => self.terms.push((monomial, word)),
            long => {
                self.terms.push((monomial, 0));
                self.long.push_atom(Power::ONE, long);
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
    let mut long = slice.long.run().coefficients();
    builder.expect(slice.terms.len(), slice.long.run().bytes());
    for &(monomial, word) in &slice.terms {
        match word {
            0 => builder.push(monomial, long.next().unwrap_or(CoefRef::Small(0))),
            _ => builder.push(monomial, CoefRef::Small(word)),
        }
    }
}
