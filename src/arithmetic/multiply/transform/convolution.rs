//! The product of two dense polynomials modulo a prime, by a truncated number-theoretic transform.
//!
//! A *block* of 2n coefficients holds a polynomial modulo x^2n - r^2. One step turns it into its
//! remainders by x^n - r and x^n + r, which are the blocks `2 index` and `2 index + 1` of the next
//! step. Blocks beyond the length of the product are never computed.

use rayon::prelude::*;

use super::field::{Factor, Field, below};

/// A block up to this long fits the first-level cache, and is done one step at a time.
const CACHED: usize = 1 << 10;

/// The steps within a block this long are unrolled, since their loops would be too short.
const LEAF: usize = 8;

/// Fewer than this many coefficients are not worth another thread's time.
pub(super) const PER_THREAD: usize = 1 << 13;

pub(super) struct Convolution {
    field: Field,
    /// The r of each block.
    roots: Vec<Factor>,
    /// The length of the product.
    length: usize,
}

impl Convolution {
    pub(super) fn new(field: Field, length: usize) -> Self {
        let size = length.next_power_of_two();
        let (mut roots, finest) = (Vec::with_capacity(size / 2), field.root_of_unity(size));
        roots.push(field.factor(1));
        while 2 * roots.len() < length {
            let known = roots.len();
            let step = field.pow(finest, (size / (4 * known)) as u64);
            roots.extend_from_within(..);
            roots[known..].iter_mut().for_each(|root| *root = field.times(*root, step));
        }
        Self { field, roots, length }
    }

    /// Room for a polynomial's residues, lowest power first.
    pub(super) fn zeros(&self) -> Vec<u64> {
        vec![0; self.length.next_power_of_two()]
    }

    /// Replaces residues by the polynomial's values at the roots.
    pub(super) fn evaluate(&self, residues: &mut [u64]) {
        self.forward(residues, 0, self.length);
    }

    /// The residues of the product of two evaluated polynomials, or of the square of one.
    pub(super) fn multiply(&self, mut a: Vec<u64>, b: Option<&[u64]>) -> Vec<u64> {
        let field = self.field;
        // The way back multiplies everything by the size.
        let scale = field.reciprocal(field.factor(a.len() as u64));
        let (values, unused) = a.split_at_mut(self.length);
        unused.fill(0);
        let multiply = |(part, values): (usize, &mut [u64])| {
            for (value, place) in values.iter_mut().zip(part * PER_THREAD..) {
                let other = field.times(field.factor(b.map_or(*value, |b| b[place])), scale);
                *value = field.loose_mul(*value, other);
            }
        };
        values.par_chunks_mut(PER_THREAD).enumerate().for_each(multiply);
        self.restore(&mut a, 0, self.length);
        a.truncate(self.length);
        a.shrink_to_fit();
        a.iter_mut().for_each(|residue| *residue = below(field.prime, *residue));
        a
    }

    /// Computes the first `wanted` values of a block. All stay below four times the prime.
    fn forward(&self, block: &mut [u64], index: usize, wanted: usize) {
        let size = block.len();
        if wanted == 0 {
            return;
        }
        if size <= CACHED {
            let steps = steps_above_leaves(size);
            self.split_steps(block, index, steps);
            for (leaf, index) in block.as_chunks_mut::<LEAF>().0.iter_mut().zip(index << steps..) {
                self.split_steps(leaf, index, LEAF.ilog2());
            }
        } else {
            self.split(block, self.roots[index]);
            let (low, high) = block.split_at_mut(size / 2);
            both(
                wanted.saturating_sub(size / 2),
                || self.forward(low, 2 * index, wanted.min(size / 2)),
                || self.forward(high, 2 * index + 1, wanted.saturating_sub(size / 2)),
            );
        }
    }

    /// Turns the values of a block into its coefficients times its size, below twice the prime.
    fn backward(&self, block: &mut [u64], index: usize) {
        let size = block.len();
        if size <= CACHED {
            let steps = steps_above_leaves(size);
            for (leaf, index) in block.as_chunks_mut::<LEAF>().0.iter_mut().zip(index << steps..) {
                self.join_steps(leaf, index, LEAF.ilog2());
            }
            self.join_steps(block, index, steps);
        } else {
            let (low, high) = block.split_at_mut(size / 2);
            both(size / 2, || self.backward(low, 2 * index), || self.backward(high, 2 * index + 1));
            self.join(low, high, index);
        }
    }

    /// As [`Self::backward`] for the first `known` entries, given coefficients in place of the rest.
    fn restore(&self, block: &mut [u64], index: usize, known: usize) {
        if known == block.len() {
            return self.backward(block, index);
        } else if known == 0 {
            return;
        }
        let (field, root, half) = (self.field, self.roots[index], block.len() / 2);
        let reduced = |value| below(field.prime, value);
        let (low, high) = block.split_at_mut(half);
        if let Some(in_high) = known.checked_sub(half) {
            self.backward(low, 2 * index);
            for (a, b) in low.iter_mut().zip(&mut *high).skip(in_high) {
                *b = field.sub(reduced(*a), field.mul(*b, root));
                *a = field.add(reduced(*a), *b);
            }
            self.restore(high, 2 * index + 1, in_high);
            self.join(&mut low[..in_high], high, index);
        } else {
            let one_half = field.factor(field.prime / 2 + 1);
            for (a, b) in low.iter_mut().zip(&*high).skip(known) {
                *a = field.mul(*a + field.mul(*b, root), one_half);
            }
            self.restore(low, 2 * index, known);
            for (a, b) in low.iter_mut().zip(&*high).take(known) {
                *a = field.sub(field.add(reduced(*a), reduced(*a)), field.mul(*b, root));
            }
        }
    }

    #[inline(always)]
    fn split_steps(&self, block: &mut [u64], index: usize, steps: u32) {
        let size = block.len();
        for step in 0..steps {
            let roots = &self.roots[index << step..][..1 << step];
            for (part, &root) in roots.iter().enumerate() {
                self.split(&mut block[part * (size >> step)..][..size >> step], root);
            }
        }
    }

    #[inline(always)]
    fn join_steps(&self, block: &mut [u64], index: usize, steps: u32) {
        let size = block.len();
        for step in (0..steps).rev() {
            for part in 0..1 << step {
                let (low, high) =
                    block[part * (size >> step)..][..size >> step].split_at_mut(size >> step >> 1);
                self.join(low, high, (index << step) + part);
            }
        }
    }

    #[inline(always)]
    fn split(&self, block: &mut [u64], root: Factor) {
        let (field, twice) = (self.field, 2 * self.field.prime);
        let (low, high) = block.split_at_mut(block.len() / 2);
        for (a, b) in low.iter_mut().zip(high) {
            let (x, y) = (below(twice, *a), field.loose_mul(*b, root));
            (*a, *b) = (x + y, x + twice - y);
        }
    }

    #[inline(always)]
    fn join(&self, low: &mut [u64], high: &mut [u64], index: usize) {
        let (field, twice) = (self.field, 2 * self.field.prime);
        // Between two powers of two, the roots in reverse order are minus their reciprocals.
        let root = match index.checked_ilog2() {
            Some(top) => self.roots[index ^ ((1 << top) - 1)],
            None => field.factor(field.prime - 1),
        };
        for (a, b) in low.iter_mut().zip(high) {
            (*a, *b) = (below(twice, *a + *b), field.loose_mul(*b + twice - *a, root));
        }
    }
}

/// A block shorter than a leaf has none, and takes all its steps the usual way.
fn steps_above_leaves(size: usize) -> u32 {
    size.ilog2().checked_sub(LEAF.ilog2()).unwrap_or(size.ilog2())
}

/// Runs two tasks, on two threads if the smaller has this many coefficients and they are enough.
pub(super) fn both<T: Send>(
    size: usize,
    first: impl FnOnce() -> T + Send,
    second: impl FnOnce() -> T + Send,
) -> (T, T) {
    if size < PER_THREAD { (first(), second()) } else { rayon::join(first, second) }
}
