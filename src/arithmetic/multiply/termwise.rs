//! The product for more variables than a packed monomial holds.
//!
//! Each pair of terms pays only for the variables it has. Costs a sort of all pairs.

use rayon::prelude::*;

use super::Plan;
use super::slice::slice_count;
use crate::arithmetic::buckets::TermSum;
use crate::arithmetic::monomial;
use crate::nodes::{Arena, Path, Run};
use crate::{Coefficient, Polynomial, Result};

/// The cost of one pair, in word products.
const PAIR_COST: f64 = 150.0;

pub(super) fn multiply(plan: &Plan<'_>) -> Result<Arena> {
    let [short, long] = [plan.short.run(), plan.long.run()].map(Run::list_terms);
    let partial_product = |rows: &[(Path, Coefficient)]| {
        let mut sum = TermSum::new(plan.domain);
        for (row, x) in rows {
            plan.limits.check_interrupt()?;
            for (column, y) in &short {
                sum.push(monomial::multiply(row, column)?, plan.domain.ring.mul(x, y))?;
            }
        }
        sum.total()
    };
    let product = match slice_count(plan.pairs() * PAIR_COST) {
        1 => partial_product(&long)?,
        _ => long
            .par_chunks(long.len().div_ceil(rayon::current_num_threads()))
            .map(partial_product)
            .try_reduce(Polynomial::zero, |a, b| Ok(a + b))?,
    };
    Ok(plan.finish_all(product.nodes))
}
