//! Numbers the monomials of a product's box, so that multiplying two adds their places.

use super::cell::with_signed_value;
use super::plan::{CellWidth, Operand, Plan};
use super::slice::{assemble, slice_count};
use crate::Result;
use crate::nodes::{Arena, Builder, Power};

/// The cost of turning one limb of a slot into part of a node, in word products.
const LIMB_COST: f64 = 20.0;

pub(super) struct Layout {
    /// How far one more factor of each variable moves a place.
    strides: Vec<usize>,
    pub(super) slots: usize,
}

impl Layout {
    /// The size of the box, if the operands are integers.
    pub(super) fn slots_for(plan: &Plan<'_>) -> Option<f64> {
        (plan.cell_width() != CellWidth::Fractions).then(|| volume(&plan.degrees))
    }

    /// By how much a kernel must win, given that an empty box is far larger than the result.
    pub(super) fn handicap(plan: &Plan<'_>) -> f64 {
        (volume(&plan.long.degrees) / plan.long.terms as f64 / 2.0).max(1.0)
    }

    pub(super) fn new(plan: &Plan<'_>) -> Self {
        let mut layout = Self { strides: Vec::new(), slots: 1 };
        for &degree in &plan.degrees {
            layout.strides.push(layout.slots);
            layout.slots *= degree as usize + 1;
        }
        layout
    }

    /// Gives `visit` each term's place, whether it is negative, and its magnitude.
    #[inline]
    pub(super) fn for_each_term(
        &self,
        operand: &Operand<'_>,
        mut visit: impl FnMut(usize, bool, &[u64]),
    ) {
        let extend = |place, power: Power| {
            place + self.strides[power.variable() as usize] * power.exponent() as usize
        };
        operand.run().fold_paths(0, extend, |place, coefficient| {
            let mut word = [0];
            let (negative, limbs) = coefficient.signed_limbs(&mut word).unwrap_or_default();
            visit(place, negative, limbs);
        });
    }

    /// Builds the product. `read` writes the sum at a place as `width` limbs of two's complement.
    pub(super) fn assemble(
        &self,
        plan: &Plan<'_>,
        width: usize,
        read: impl Fn(usize, &mut [u64]) + Sync,
    ) -> Result<Arena> {
        let slices = slice_count(LIMB_COST * (self.slots * width) as f64);
        let border = |slice: usize| self.slots * (slices - slice) / slices;
        assemble(plan, slices, &|slice| {
            let (mut builder, mut limbs, mut powers) =
                (Builder::default(), vec![0; width], Vec::new());
            for place in (border(slice + 1)..border(slice)).rev() {
                read(place, &mut limbs);
                if limbs.iter().any(|&limb| limb != 0) {
                    self.set_monomial(place, &mut powers);
                    with_signed_value(&mut limbs, |sum| {
                        plan.finish(sum, |value| builder.push(&powers, value));
                    });
                }
            }
            Ok(builder.finish())
        })
    }

    #[inline(always)]
    fn set_monomial(&self, mut place: usize, powers: &mut Vec<Power>) {
        powers.clear();
        for (variable, &stride) in self.strides.iter().enumerate().rev() {
            if place >= stride {
                powers.push(Power::new(variable as u32, (place / stride) as u32));
                place %= stride;
            }
        }
    }
}

/// The number of monomials up to these degrees.
pub(super) fn volume(degrees: &[u32]) -> f64 {
    degrees.iter().map(|&degree| f64::from(degree) + 1.0).product()
}
