//! The product through packed monomials, for exponents that leave their box mostly empty.
//!
//! The monomials of the result are cut into *windows* that hold about as many pairs as fit the
//! cache. Each term of the short operand keeps a cursor into the long one, and hands a window its
//! pairs. A window hashes them if many coincide, and otherwise sorts them as they are.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::cell::Cell;
use super::plan::{Operand, Plan};
use super::slice::{Slice, assemble, slice_count};
use crate::Result;
use crate::arithmetic::estimate::scattered_pairs;
use crate::nodes::{Arena, Packed, Packing};

const WINDOW_PAIRS: usize = 1 << 13;

/// A window visits every cursor, so it should take this many pairs from each on average.
const PAIRS_PER_CURSOR: usize = 16;

/// Random pairs drawn for each window to place the cuts.
const SAMPLES_PER_WINDOW: usize = 4;

/// Hashing wins once this many pairs share a monomial on average.
const HASH_FROM_OVERLAP: f64 = 1.5;

/// The cost of filing one pair, in word products.
const FILING_COST: f64 = 8.0;

pub(super) fn cost(plan: &Plan<'_>) -> f64 {
    plan.pairs() * (plan.pair_cost() + FILING_COST)
}

struct Terms<C: Cell, const N: usize> {
    monomials: Vec<Packed<N>>,
    factors: Vec<C::Factor>,
}

impl<C: Cell, const N: usize> Terms<C, N> {
    fn new(operand: &Operand<'_>, packing: &Packing<N>) -> Self {
        let mut monomials = Vec::with_capacity(operand.terms);
        let mut factors = Vec::with_capacity(operand.terms);
        packing.for_each_term(operand.run(), |monomial, coefficient| {
            monomials.push(monomial);
            factors.push(C::factor(coefficient));
        });
        Self { monomials, factors }
    }
}

pub(super) fn multiply<C: Cell, const N: usize>(
    plan: &Plan<'_>,
    packing: &Packing<N>,
) -> Result<Arena> {
    let [rows, columns] =
        [&plan.short, &plan.long].map(|operand| Terms::<C, N>::new(operand, packing));
    let floors = window_floors(&rows.monomials, &columns.monomials);
    let per_job = floors.len().div_ceil(slice_count(cost(plan)));

    assemble(plan, packing, (0..floors.len()).step_by(per_job), |first| {
        let start = |&row: &Packed<N>| match first.checked_sub(1) {
            Some(above) => {
                columns.monomials.partition_point(|&column| row + column >= floors[above])
            }
            None => 0,
        };
        let capacity = (plan.pairs() as usize).min(WINDOW_PAIRS);
        let mut sweep = Sweep {
            plan,
            rows: &rows,
            columns: &columns,
            cursors: rows.monomials.iter().map(start).collect(),
            pairs: Vec::with_capacity(capacity),
            sums: HashMap::default(),
            slice: Slice::with_capacity(capacity),
        };
        let mut overlap =
            if rows.monomials.len() > 4 * PAIRS_PER_CURSOR { f64::INFINITY } else { 1.0 };
        for &floor in floors[first..].iter().take(per_job) {
            overlap = if overlap >= HASH_FROM_OVERLAP {
                sweep.hash_window(floor)
            } else {
                sweep.sort_window(floor)
            };
        }
        sweep.slice
    })
}

/// The lowest monomial of each window, descending.
fn window_floors<const N: usize>(rows: &[Packed<N>], columns: &[Packed<N>]) -> Vec<Packed<N>> {
    let cuts = rows.len() * columns.len() / WINDOW_PAIRS.max(PAIRS_PER_CURSOR * rows.len());
    let pairs = scattered_pairs(rows.len(), columns.len()).take(cuts * SAMPLES_PER_WINDOW);
    let mut samples: Vec<_> = pairs.map(|(i, j)| rows[i] + columns[j]).collect();
    samples.sort_unstable_by_key(|&sample| Reverse(sample));
    let cuts = samples.into_iter().skip(SAMPLES_PER_WINDOW / 2).step_by(SAMPLES_PER_WINDOW);
    cuts.chain([Packed::ONE]).collect()
}

/// A pass over consecutive windows.
struct Sweep<'a, C: Cell, const N: usize> {
    plan: &'a Plan<'a>,
    rows: &'a Terms<C, N>,
    columns: &'a Terms<C, N>,
    cursors: Vec<usize>,
    pairs: Vec<(Packed<N>, u32, u32)>,
    sums: HashMap<Packed<N>, C>,
    slice: Slice<N>,
}

impl<C: Cell, const N: usize> Sweep<'_, C, N> {
    /// Returns how many pairs shared a monomial on average.
    fn sort_window(&mut self, floor: Packed<N>) -> f64 {
        let (rows, columns) = (self.rows, self.columns);
        self.pairs.clear();
        let file = |monomial, i, j| self.pairs.push((monomial, i as u32, j as u32));
        let pairs = advance(&mut self.cursors, &rows.monomials, &columns.monomials, floor, file);
        self.pairs.sort_by_key(|pair| Reverse(pair.0));
        let mut distinct = 0;
        for like in self.pairs.chunk_by(|a, b| a.0 == b.0) {
            let mut sum = C::default();
            for &(_, i, j) in like {
                sum.add_product(&rows.factors[i as usize], &columns.factors[j as usize]);
            }
            self.slice.push(like[0].0, sum, self.plan);
            distinct += 1;
        }
        pairs as f64 / f64::from(distinct.max(1))
    }

    /// Returns how many pairs shared a monomial on average.
    fn hash_window(&mut self, floor: Packed<N>) -> f64 {
        let (rows, columns) = (self.rows, self.columns);
        let file = |monomial, i: usize, j: usize| {
            self.sums
                .entry(monomial)
                .or_default()
                .add_product(&rows.factors[i], &columns.factors[j]);
        };
        let pairs = advance(&mut self.cursors, &rows.monomials, &columns.monomials, floor, file);
        let mut sums: Vec<_> = self.sums.drain().collect();
        sums.sort_unstable_by_key(|sum| Reverse(sum.0));
        let overlap = pairs as f64 / sums.len().max(1) as f64;
        sums.into_iter().for_each(|(monomial, sum)| self.slice.push(monomial, sum, self.plan));
        overlap
    }
}

/// Moves every cursor past the pairs at or above `floor`, files them, and counts them.
#[inline(always)]
fn advance<const N: usize>(
    cursors: &mut [usize],
    rows: &[Packed<N>],
    columns: &[Packed<N>],
    floor: Packed<N>,
    mut file: impl FnMut(Packed<N>, usize, usize),
) -> usize {
    let mut pairs = 0;
    for (i, (&row, cursor)) in rows.iter().zip(cursors).enumerate() {
        let mut j = *cursor;
        while let Some(monomial) =
            columns.get(j).map(|&column| row + column).filter(|&m| m >= floor)
        {
            file(monomial, i, j);
            j += 1;
        }
        pairs += j - std::mem::replace(cursor, j);
    }
    pairs
}
