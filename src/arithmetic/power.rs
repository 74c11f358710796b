//! Powers: by the multinomial theorem where terms seldom coincide, else by products.

use super::buckets::TermSum;
use super::estimate::{self, Region};
use super::monomial;
use super::multiply::multiply_runs;
use crate::coefficient::{Coefficient, Ring};
use crate::error::or_panic;
use crate::nodes::{Builder, Path, Power};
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
            term.push(&raise_all(&powers, exponent)?, coefficient.as_ref());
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
    fn power_terms(&self, exponent: u32) -> (f64, f64) {
        let listed = estimate::monomial_count(self.term_count() as f64, exponent.into());
        let mut region = Region::default();
        region.include(self.run(), exponent, |variable| variable);
        (listed, region.points().min(listed))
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
            return Multinomial::expand(self, exponent, limits);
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

fn raise_all(powers: &[Power], times: u32) -> Result<Path> {
    powers.iter().map(|&power| monomial::raise(power, times)).collect()
}

/// Lists every way to share an exponent among the terms of the base.
struct Multinomial<'a> {
    sum: TermSum<'a>,
    ring: Ring,
    limits: &'a Limits,
    /// The base's lowest term raised to 0, 1, 2 and so on. It takes what the others leave.
    lowest: Vec<(Path, Coefficient)>,
}

impl Multinomial<'_> {
    fn expand(base: &Polynomial, exponent: u32, limits: &Limits) -> Result<Polynomial> {
        let ring = base.domain.ring;
        let mut terms = base.run().list_terms();
        let (powers, factor) = terms.pop().unwrap_or_default();
        let mut lowest = vec![(Path::new(), Coefficient::ONE)];
        for times in 1..=exponent {
            lowest
                .push((raise_all(&powers, times)?, ring.mul(&lowest[lowest.len() - 1].1, &factor)));
        }
        let mut expansion = Multinomial { sum: TermSum::new(&base.domain), ring, limits, lowest };
        expansion.share(&terms, exponent, &[], &Coefficient::ONE)?;
        expansion.sum.total()
    }

    /// Adds `powers` times `coefficient` times the sum of `terms` and the lowest, raised to `left`.
    fn share(
        &mut self,
        terms: &[(Path, Coefficient)],
        left: u32,
        powers: &[Power],
        coefficient: &Coefficient,
    ) -> Result<()> {
        let (ring, (last_powers, last_factor)) = (self.ring, &self.lowest[left as usize]);
        self.limits.check_interrupt()?;
        let finished = if last_factor.is_one() {
            coefficient.clone()
        } else {
            ring.mul(coefficient, last_factor)
        };
        self.sum.push(monomial::multiply(powers, last_powers)?.iter().copied(), finished)?;
        if left == 0 {
            return Ok(());
        }
        for (index, (own_powers, factor)) in terms.iter().enumerate().rev() {
            let (mut powers, mut coefficient) = (Path::from_slice(powers), coefficient.clone());
            for taken in 1..=left {
                powers = monomial::multiply(&powers, own_powers)?;
                let step = ring.mul(factor, &(left - taken + 1).into());
                coefficient = ring.div(&ring.mul(&coefficient, &step), &taken.into())?;
                self.share(&terms[index + 1..], left - taken, &powers, &coefficient)?;
            }
        }
        Ok(())
    }
}
