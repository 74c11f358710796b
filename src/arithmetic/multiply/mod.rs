//! The product of two polynomials: a small dispatcher over kernels.

mod by_term;
mod cell;
mod dense;
mod kronecker;
mod layout;
mod plan;
mod slice;
mod sparse;
mod termwise;
#[cfg(test)]
mod tests;
mod tiny;
mod transform;

use std::borrow::Cow;

use cell::{Cell, Limbs, ThreeWords};
use plan::{CellWidth, Plan};

use crate::coefficient::Tally;
use crate::nodes::{Arena, Packing, Run};
use crate::polynomial::{Aligned, Domain};
use crate::{Limits, Polynomial, Result};

impl Polynomial {
    /// Like `self * other`.
    ///
    /// # Errors
    ///
    /// Fails if an exponent overflows or the moduli differ.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        multiply(Cow::Borrowed(self), Cow::Borrowed(other), &Limits::none())
    }
}

pub(super) fn multiply(
    left: Cow<'_, Polynomial>,
    right: Cow<'_, Polynomial>,
    limits: &Limits,
) -> Result<Polynomial> {
    let Aligned { domain, left, right } = Aligned::new(left, right)?;
    let nodes = multiply_runs(left.run(), right.run(), &domain, limits)?;
    Ok(Polynomial { domain, nodes })
}

pub(super) fn multiply_runs(
    a: Run<'_>,
    b: Run<'_>,
    domain: &Domain,
    limits: &Limits,
) -> Result<Arena> {
    limits.check_interrupt()?;
    if a.is_empty() || b.is_empty() {
        return Ok(Arena::default());
    }
    for (one, other) in [(b, a), (a, b)] {
        if let Some((powers, coefficient)) = one.single_term() {
            return by_term::multiply(other, &powers, coefficient, domain.ring, limits);
        }
    }
    if let Some(product) = tiny::multiply(a, b, domain, limits) {
        return Ok(product);
    }
    let plan = Plan::new(a, b, domain, limits)?;
    let (kernel, cost) = Kernel::cheapest(&plan);
    limits.check_work(cost)?;
    kernel.run(&plan)
}

#[derive(Clone, Copy, Debug)]
enum Kernel {
    Dense(dense::Tiling),
    Transform,
    Kronecker,
    Sparse,
}

impl Kernel {
    /// The kernel with the lowest estimated cost, and that cost in word products.
    fn cheapest(plan: &Plan<'_>) -> (Self, f64) {
        let others = [
            dense::cost(plan).map(|(tiling, cost)| (Self::Dense(tiling), cost)),
            transform::cost(plan).map(|cost| (Self::Transform, cost)),
            kronecker::cost(plan).map(|cost| (Self::Kronecker, cost)),
        ];
        let cheaper =
            |best: (Self, f64), other: (Self, f64)| if other.1 < best.1 { other } else { best };
        others.into_iter().flatten().fold((Self::Sparse, sparse::cost(plan)), cheaper)
    }

    fn run(self, plan: &Plan<'_>) -> Result<Arena> {
        match plan.cell_width() {
            CellWidth::OneWord => self.run_with::<i64>(plan),
            CellWidth::TwoWords => self.run_with::<i128>(plan),
            CellWidth::ThreeWords => self.run_with::<ThreeWords>(plan),
            CellWidth::FactorLimbs(2) => self.run_with::<Limbs<2, 5>>(plan),
            CellWidth::FactorLimbs(3..=4) => self.run_with::<Limbs<4, 9>>(plan),
            CellWidth::FactorLimbs(5..=8) => self.run_with::<Limbs<8, 17>>(plan),
            CellWidth::FactorLimbs(_) | CellWidth::Fractions => self.run_with::<Tally>(plan),
        }
    }

    fn run_with<C: Cell>(self, plan: &Plan<'_>) -> Result<Arena> {
        match self {
            Self::Dense(tiling) => dense::multiply::<C>(plan, tiling),
            Self::Transform => transform::multiply(plan),
            Self::Kronecker => kronecker::multiply(plan),
            Self::Sparse => {
                if let Some(packing) = Packing::<1>::new(&plan.degrees) {
                    sparse::multiply::<C, 1>(plan, &packing)
                } else if let Some(packing) = Packing::<2>::new(&plan.degrees) {
                    sparse::multiply::<C, 2>(plan, &packing)
                } else if let Some(packing) = Packing::<6>::new(&plan.degrees) {
                    sparse::multiply::<C, 6>(plan, &packing)
                } else {
                    termwise::multiply(plan)
                }
            }
        }
    }
}
