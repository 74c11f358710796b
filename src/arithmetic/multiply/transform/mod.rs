//! The product by transforms modulo a few primes, for dense operands in few variables.
//!
//! The product's box is laid out as one long polynomial, multiplied modulo each prime, and its
//! coefficients are put together by the Chinese remainder theorem. For a box of n monomials that
//! takes about n log n steps for each prime, and n more for each pair of primes.

mod convolution;
mod field;

use convolution::{Convolution, PER_THREAD, both};
use field::{Field, MAX_LOG_LENGTH, PRIME_BITS};
use rayon::prelude::*;

use super::layout::Layout;
use super::plan::{Operand, Plan};
use crate::Result;
use crate::nodes::Arena;

/// Costs in word products: of finding a prime and its roots, and for each monomial, of a step of
/// the transforms and of a pair of primes.
const PRIME_COST: f64 = 40_000.0;
const STEP_COST: f64 = 7.0;
const REMAINDER_COST: f64 = 6.0;

/// The cost in word products, if the kernel applies.
pub(super) fn cost(plan: &Plan<'_>) -> Option<f64> {
    let (slots, primes) = (Layout::slots_for(plan)?, prime_count(plan) as f64);
    let fits = slots.log2() < MAX_LOG_LENGTH.into()
        && plan.limits.allows_expansion(8.0 * slots * (primes + 4.0));
    let per_slot = STEP_COST * slots.log2() + REMAINDER_COST * primes;
    fits.then_some(Layout::handicap(plan) * primes * (PRIME_COST + slots * per_slot))
}

/// Enough to tell every coefficient of the product from all others of either sign.
fn prime_count(plan: &Plan<'_>) -> usize {
    (plan.sum_bits() + 1).div_ceil(PRIME_BITS) as usize
}

pub(super) fn multiply(plan: &Plan<'_>) -> Result<Arena> {
    let layout = Layout::new(plan);
    let fields = Vec::from_iter(Field::all().take(prime_count(plan)));
    let product = |&field| plan.limits.check_interrupt().map(|()| residues(plan, &layout, field));
    let products: Vec<_> = fields.par_iter().map(product).collect::<Result<_>>()?;
    let mut digits: Vec<Digits> = Vec::new();
    for (field, residues) in fields.into_iter().zip(products) {
        plan.limits.check_interrupt()?;
        digits.push(Digits::new(field, residues, &digits));
    }
    layout.assemble(plan, digits.len(), |place, limbs| value_at(place, &digits, limbs))
}

/// Every coefficient of the product, modulo one prime.
fn residues(plan: &Plan<'_>, layout: &Layout, field: Field) -> Vec<u64> {
    let convolution = Convolution::new(field, layout.slots);
    let values = |operand: &Operand<'_>| {
        let mut values = convolution.zeros();
        layout.for_each_term(operand, |place, negative, limbs| {
            values[place] = field.residue(negative, limbs);
        });
        convolution.evaluate(&mut values);
        values
    };
    if plan.short.run() == plan.long.run() {
        return convolution.multiply(values(&plan.short), None);
    }
    let (a, b) = both(layout.slots, || values(&plan.short), || values(&plan.long));
    convolution.multiply(a, Some(&b))
}

/// One digit of every coefficient, in the number system whose bases are the primes.
struct Digits {
    field: Field,
    values: Vec<u64>,
}

impl Digits {
    /// The digits that make each coefficient agree with its residue, given the `lower` ones.
    fn new(field: Field, mut values: Vec<u64>, lower: &[Self]) -> Self {
        let bases = Vec::from_iter(lower.iter().map(|digits| field.factor(digits.field.prime)));
        if let Some(weight) = bases.iter().copied().reduce(|a, b| field.times(a, b)) {
            let reciprocal = field.reciprocal(weight);
            values.par_iter_mut().with_min_len(PER_THREAD / lower.len()).enumerate().for_each(
                |(place, value)| {
                    let so_far = lower.iter().zip(&bases).rfold(0, |high, (digits, &base)| {
                        field.mul(high, base) + digits.values[place]
                    });
                    *value = field.mul(*value + 3 * field.prime - so_far, reciprocal);
                },
            );
        }
        Self { field, values }
    }
}

/// Writes a coefficient in two's complement. A top digit in its upper half makes it negative.
#[inline]
fn value_at(place: usize, digits: &[Digits], limbs: &mut [u64]) {
    let Some((top, lower)) = digits.split_last() else { return };
    let is_negative = top.values[place] > top.field.prime / 2;
    limbs.fill(u64::from(is_negative).wrapping_neg());
    limbs[0] = top.values[place].wrapping_sub(limbs[0] & top.field.prime);
    for digit in lower.iter().rev() {
        let mut carry = u128::from(digit.values[place]);
        for limb in &mut *limbs {
            carry += u128::from(*limb) * u128::from(digit.field.prime);
            (*limb, carry) = (carry as u64, carry >> 64);
        }
    }
}
