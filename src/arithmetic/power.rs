//! Powers: by the multinomial theorem where terms seldom coincide, else by products.

use super::estimate::{self, Region};
use super::multiply::multiply_runs;
use super::{monomial, multinomial};
use crate::coefficient::{Coefficient, Ring};
use crate::error::or_panic;
use crate::nodes::{Builder, Packing, Path, Power};
use crate::{Error, Limits, Polynomial, Result};

/// The multinomial expansion may list this many terms for each one of the result.
const MAX_OVERLAP: f64 = 2.0;

/// Keeps the expansion's recursion under 40 deep, since it lists at least 2^depth terms.
const MAX_MULTINOMIAL_TERMS: f64 = 1e12;

/// What writing a term of an intermediate power costs, in word products.
const TERM_COST: f64 = 30.0;

impl Polynomial {
    /// The polynomial raised to a power. Anything to the power 0 is 1.
    ///
    /// # Panics
    ///
    /// Panics if an exponent overflows. [`Polynomial::checked_pow`] returns an error instead.
    ///
    /// # Example
    ///
    /// ```
    /// let p = polynest::Polynomial::var("x") + 1;
    /// assert_eq!(p.pow(3).to_string(), "x^3 + 3 x^2 + 3 x + 1");
    /// ```
    #[track_caller]
    pub fn pow(&self, exponent: u32) -> Self {
        or_panic(self.checked_pow(exponent))
    }

    /// Like [`Polynomial::pow`].
    ///
    /// # Errors
    ///
    /// Fails if an exponent overflows.
    pub fn checked_pow(&self, exponent: u32) -> Result<Self> {
        self.pow_within(exponent, &Limits::none())
    }

    /// Like [`Polynomial::pow`], with bounds on the result.
    ///
    /// # Errors
    ///
    /// Fails if a limit would be passed or an exponent overflows.
    pub fn pow_within(&self, exponent: u32, limits: &Limits) -> Result<Self> {
        if exponent == 0 {
            return Ok(self.domain.constant(&Coefficient::ONE));
        }
        if exponent == 1 || self.is_zero() {
            return Ok(self.clone());
        }
        if self.run().powers().any(|power| power.exponent().checked_mul(exponent).is_none()) {
            return Err(Error::exponent_overflow());
        }
        if let Some((powers, coefficient)) = self.run().single_term() {
            let coefficient =
                number_power(&coefficient.to_owned(), exponent, self.domain.ring, limits)?;
            let mut term = Builder::default();
            let raised = powers.iter().map(|&power| monomial::raise(power, exponent));
            term.push(&raised.collect::<Result<Path>>()?, coefficient.as_ref());
            return Ok(self.domain.with(term.finish()));
        }
        match self.modulus().and_then(|modulus| u32::try_from(modulus.get()).ok()) {
            Some(prime) if exponent >= prime => self.frobenius_power(exponent, prime, limits),
            _ => self.sum_power(exponent, limits),
        }
    }

    /// Modulo p, the p-th power only multiplies every exponent by p.
    fn frobenius_power(&self, exponent: u32, prime: u32, limits: &Limits) -> Result<Self> {
        let mut high = self.pow_within(exponent / prime, limits)?;
        high.nodes.map_powers(|power| match power {
            Power::ONE => power,
            _ => Power::new(power.variable(), power.exponent() * prime),
        });
        high.times(&self.pow_within(exponent % prime, limits)?, limits)
    }

    /// How many terms the multinomial theorem lists for a power, and how many can be distinct.
    pub(super) fn power_terms(&self, exponent: u32) -> (f64, f64) {
        let listed = estimate::monomial_count(self.term_count() as f64, exponent.into());
        (listed, Region::of_power(self.run(), exponent).points().min(listed))
    }

    pub(super) fn check_power_size(&self, exponent: u32, limits: &Limits) -> Result<()> {
        let bits = estimate::log2_norm(self) * f64::from(exponent);
        limits.check_expansion(estimate::bytes(self.power_terms(exponent).1, bits))?;
        limits.check_bits(bits)
    }

    fn sum_power(&self, exponent: u32, limits: &Limits) -> Result<Self> {
        if exponent == 2 {
            return self.times(self, limits);
        }
        self.check_power_size(exponent, limits)?;
        let (listed, distinct) = self.power_terms(exponent);
        if listed <= (MAX_OVERLAP * distinct).min(MAX_MULTINOMIAL_TERMS) {
            let (ring, mut degrees) = (self.domain.ring, self.run().degrees(self.table().len()));
            degrees.iter_mut().for_each(|degree| *degree *= exponent);
            let finish = |nodes| self.domain.with(nodes);
            if let Some(packing) = Packing::<1>::new(&degrees) {
                return multinomial::expand(self.run(), exponent, &packing, ring, limits)
                    .map(finish);
            } else if let Some(packing) = Packing::<6>::new(&degrees) {
                return multinomial::expand(self.run(), exponent, &packing, ring, limits)
                    .map(finish);
            }
        }

        let variables = self.run().variables().len() as f64;
        let last_step = distinct * (self.term_count() as f64 + TERM_COST);
        let stepwise = last_step * f64::from(exponent) / (variables + 1.0);
        if variables > 2.0 && stepwise < self.power_terms(exponent / 2).1.powi(2) {
            limits.check_work(stepwise)?;
            return (1..exponent).try_fold(self.clone(), |power, _| power.times(self, limits));
        }
        let root = self.pow_within(exponent / 2, limits)?;
        let square = root.times(&root, limits)?;
        if exponent.is_multiple_of(2) { Ok(square) } else { square.times(self, limits) }
    }

    /// The product with a polynomial of the same domain.
    fn times(&self, other: &Self, limits: &Limits) -> Result<Self> {
        Ok(self.domain.with(multiply_runs(self.run(), other.run(), &self.domain, limits)?))
    }
}

/// Raises an element of `ring` to a power, unless that would be too long.
pub(crate) fn number_power(
    base: &Coefficient,
    exponent: u32,
    ring: Ring,
    limits: &Limits,
) -> Result<Coefficient> {
    if ring == Ring::RATIONALS {
        limits.check_bits(base.log2_height() * f64::from(exponent))?;
    }
    Ok(ring.pow(base, exponent))
}
