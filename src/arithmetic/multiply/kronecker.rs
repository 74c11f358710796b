//! The product by Kronecker substitution, for dense operands with very long coefficients.
//!
//! Each operand becomes one long integer with a slot for every monomial of the product's box, and
//! one long multiplication does the rest. Subquadratic in the size of that box.

use dashu_int::{IBig, Sign, UBig};

use super::layout::Layout;
use super::plan::{Operand, Plan};
use crate::Result;
use crate::nodes::Arena;

/// A long multiplication with a result of `n` limbs costs about this times `n log2 n`.
const LONG_PRODUCT_COST: f64 = 20.0;

/// The long integers and their transforms take about this many times the product's size.
const SCRATCH_FACTOR: f64 = 4.0;

/// The cost in word products, if the kernel applies.
pub(super) fn cost(plan: &Plan<'_>) -> Option<f64> {
    let limbs = Layout::slots_for(plan)? * slot_limbs(plan) as f64;
    let fits =
        plan.limits.allows_expansion(8.0 * limbs * SCRATCH_FACTOR) && limbs < f64::from(u32::MAX);
    fits.then(|| Layout::handicap(plan) * LONG_PRODUCT_COST * limbs * limbs.log2())
}

/// Room for any coefficient of the product, and its sign.
fn slot_limbs(plan: &Plan<'_>) -> usize {
    (plan.sum_bits() + 1).div_ceil(64) as usize
}

pub(super) fn multiply(plan: &Plan<'_>) -> Result<Arena> {
    let (layout, width) = (Layout::new(plan), slot_limbs(plan));
    let [a, b] = [&plan.short, &plan.long].map(|operand| substitute(operand, &layout, width));

    // Half a slot's range, added to each, keeps a negative coefficient from borrowing.
    let mut bias = vec![0; layout.slots * width];
    bias.iter_mut().skip(width - 1).step_by(width).for_each(|top| *top = 1 << 63);
    let biased = a * b + IBig::from_sign_words(Sign::Positive, &bias);
    drop(bias);
    let (_, product) = biased.as_sign_words();
    layout.assemble(plan, width, |place, limbs| {
        for (limb, at) in limbs.iter_mut().zip(place * width..) {
            *limb = product.get(at).copied().unwrap_or(0);
        }
        limbs[width - 1] ^= 1 << 63;
    })
}

fn substitute(operand: &Operand<'_>, layout: &Layout, width: usize) -> IBig {
    // The positive and the negative terms, apart.
    let mut sides = [Vec::new(), Vec::new()];
    layout.for_each_term(operand, |place, negative, limbs| {
        let side = &mut sides[usize::from(negative)];
        side.resize(side.len().max((place + 1) * width), 0);
        side[place * width..][..limbs.len()].copy_from_slice(limbs);
    });
    let [positive, negative] = sides.map(|side| IBig::from(UBig::from_words(&side)));
    positive - negative
}
