//! The product by Kronecker substitution, for dense operands in few variables.
//!
//! Each operand becomes one long integer with a slot for every monomial of the product's box, and
//! one long multiplication does the rest. Subquadratic in the size of that box.

use dashu_int::{IBig, Sign, UBig};

use super::cell::with_signed_value;
use super::plan::{CellWidth, Operand, Plan};
use crate::Result;
use crate::nodes::{Arena, Builder, Path, Power};

/// A long multiplication with a result of `n` limbs costs about this times `n log2 n`.
const LONG_PRODUCT_COST: f64 = 20.0;

/// The long integers and their transforms take about this many times the product's size.
const SCRATCH_FACTOR: f64 = 4.0;

/// The cost in word products, if the kernel applies.
pub(super) fn cost(plan: &Plan<'_>) -> Option<f64> {
    let slots: f64 = plan.degrees.iter().map(|&degree| f64::from(degree) + 1.0).product();
    let limbs = slots * slot_limbs(plan) as f64;
    let fits =
        plan.limits.allows_expansion(8.0 * limbs * SCRATCH_FACTOR) && limbs < f64::from(u32::MAX);
    (fits && plan.cell_width() != CellWidth::Fractions)
        .then(|| LONG_PRODUCT_COST * limbs * limbs.log2())
}

/// Room for any coefficient of the product, and its sign.
fn slot_limbs(plan: &Plan<'_>) -> usize {
    (plan.sum_bits() + 1).div_ceil(64) as usize
}

pub(super) fn multiply(plan: &Plan<'_>) -> Result<Arena> {
    let width = slot_limbs(plan);
    let mut slots = 1;
    let mut strides = Vec::new();
    for &degree in &plan.degrees {
        strides.push(slots);
        slots *= degree as usize + 1;
    }
    let [a, b] = [&plan.short, &plan.long].map(|operand| substitute(operand, &strides, width));

    // Half a slot's range, added to each, keeps a negative coefficient from borrowing.
    let mut limbs = vec![0; slots * width];
    limbs.iter_mut().skip(width - 1).step_by(width).for_each(|top| *top = 1 << 63);
    let biased = a * b + IBig::from_sign_words(Sign::Positive, &limbs);
    limbs.fill(0);
    let (_, product) = biased.as_sign_words();
    limbs[..product.len()].copy_from_slice(product);
    plan.limits.check_interrupt()?;

    let mut builder = Builder::default();
    for (place, slot) in limbs.chunks_exact_mut(width).enumerate().rev() {
        slot[width - 1] ^= 1 << 63;
        if slot.iter().any(|&limb| limb != 0) {
            let powers = monomial_at(place, &strides);
            with_signed_value(slot, |sum| plan.finish(sum, |value| builder.push(&powers, value)));
        }
    }
    Ok(builder.finish())
}

fn substitute(operand: &Operand<'_>, strides: &[usize], width: usize) -> IBig {
    // The positive and the negative terms, apart.
    let mut sides = [Vec::new(), Vec::new()];
    let extend = |place, power: Power| {
        place + strides[power.variable() as usize] * power.exponent() as usize
    };
    operand.run().fold_paths(0, extend, |place, coefficient| {
        let mut word = [0];
        let (negative, limbs) = coefficient.signed_limbs(&mut word).unwrap_or_default();
        let side = &mut sides[usize::from(negative)];
        side.resize(side.len().max((place + 1) * width), 0);
        side[place * width..][..limbs.len()].copy_from_slice(limbs);
    });
    let [positive, negative] = sides.map(|side| IBig::from(UBig::from_words(&side)));
    positive - negative
}

fn monomial_at(mut place: usize, strides: &[usize]) -> Path {
    let mut powers = Path::new();
    for (variable, &stride) in strides.iter().enumerate().rev() {
        if place >= stride {
            powers.push(Power::new(variable as u32, (place / stride) as u32));
            place %= stride;
        }
    }
    powers
}
