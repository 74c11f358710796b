//! The product of many polynomials.

use std::borrow::Cow;
use std::iter::Product;

use foldhash::HashSet;

use super::estimate::{self, Region};
use super::multiply::multiply;
use crate::error::or_panic;
use crate::nodes::Power;
use crate::{Limits, Polynomial, Result};

/// An upper bound on a long product can be far above the truth, so it refuses only by this margin.
const UPPER_BOUND_MARGIN: f64 = 256.0;

impl Polynomial {
    /// The product of all `factors`. [`Iterator::product`] does the same without limits.
    ///
    /// # Errors
    ///
    /// Fails if a limit would be passed, an exponent overflows or the moduli differ.
    ///
    /// # Example
    ///
    /// ```
    /// use polynest::{Limits, Polynomial};
    ///
    /// let factors = (1..=3).map(|root| Polynomial::var("x") - root);
    /// let product = Polynomial::product_within(factors, &Limits::default())?;
    /// assert_eq!(product.to_string(), "x^3 - 6 x^2 + 11 x - 6");
    /// # Ok::<(), polynest::Error>(())
    /// ```
    pub fn product_within(
        factors: impl IntoIterator<Item = Self>,
        limits: &Limits,
    ) -> Result<Self> {
        let times = |a, b| multiply(Cow::Owned(a), Cow::Owned(b), limits);
        let factors: Vec<Self> = factors.into_iter().collect();
        if factors.len() <= 2 {
            return balanced(factors, times);
        }
        let order = factors.iter().map(Self::table).find(|table| table.is_pinned()).cloned();
        let (terms, sums): (Vec<_>, Vec<_>) = factors
            .into_iter()
            .partition(|factor| factor.is_zero() || factor.run().single_term().is_some());

        let term = balanced(terms, times)?;
        // In few variables, equal halves reach the subquadratic kernel. In many, the halves are
        // nearly as long as the whole, and taking one short factor at a time is far cheaper.
        let product = if term.is_zero() {
            sums.into_iter().try_fold(term, times)?
        } else if check_size(&sums, limits)? <= 2 {
            times(balanced(sums, times)?, term)?
        } else {
            sums.into_iter().chain([term]).try_fold(Self::one(), times)?
        };
        Ok(match order {
            Some(order) => product.ordered_like(&order),
            None => product,
        })
    }
}

fn balanced(
    mut factors: Vec<Polynomial>,
    times: impl Fn(Polynomial, Polynomial) -> Result<Polynomial> + Copy,
) -> Result<Polynomial> {
    if factors.len() <= 1 {
        return Ok(factors.pop().unwrap_or_else(Polynomial::one));
    }
    let second_half = factors.split_off(factors.len() / 2);
    times(balanced(factors, times)?, balanced(second_half, times)?)
}

/// Refuses at once what would otherwise grow step by step to the limit. Counts the variables.
fn check_size(factors: &[Polynomial], limits: &Limits) -> Result<usize> {
    let mut region = Region::default();
    let mut seen = HashSet::default();
    let (mut at_least, mut at_most, mut bits) = (1.0, 1.0, 0.0);
    let mut dense_in = usize::MAX;
    for factor in factors {
        let name = |variable| &**factor.table().name(variable);
        region.include(factor.run(), 1, name);
        at_most *= factor.term_count() as f64;
        let own = Region::of_power(factor.run(), 1);
        let is_dense = 2.0 * factor.term_count() as f64 > own.points() && own.variables() > 1;
        dense_in = dense_in.min(if is_dense { own.variables() } else { 0 });
        bits += estimate::log2_norm(factor);

        // Terms that differ in variables no earlier factor has can never fall together.
        let mut new_parts = HashSet::default();
        let keep_new = |part, power: Power| {
            if seen.contains(name(power.variable())) {
                part
            } else {
                estimate::fingerprint(part, power)
            }
        };
        factor.run().fold_paths(0, keep_new, |part, _| _ = new_parts.insert(part));
        at_least *= new_parts.len() as f64;
        seen.extend(factor.run().powers().map(|power| name(power.variable())));
    }
    limits.check_expansion(estimate::bytes(at_least, 0.0))?;
    let at_most = estimate::bytes(region.points().min(at_most), bits);
    // Factors that are dense in all the variables do reach the bound.
    if dense_in == region.variables() || !limits.allows_expansion(at_most / UPPER_BOUND_MARGIN) {
        limits.check_expansion(at_most)?;
    }
    Ok(region.variables())
}

impl Product for Polynomial {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        or_panic(Self::product_within(factors, &Limits::none()))
    }
}

impl<'a> Product<&'a Polynomial> for Polynomial {
    fn product<I: Iterator<Item = &'a Self>>(factors: I) -> Self {
        factors.cloned().product()
    }
}
