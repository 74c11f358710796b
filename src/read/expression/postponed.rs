//! A large product of powers, put off until the rest of the expression has been judged.
//!
//! In `(((x + 1)^2 + 1)^2 + 1)^2 ...` every step fits the limits until one does not. Waiting lets
//! that step be refused before the ones below it have taken minutes.

use super::chain::Chain;
use super::value::Value;
use crate::arithmetic::forecast;
use crate::coefficient::Ring;
use crate::read::input::Place;
use crate::{Error, Limits, Polynomial, Result};

/// A smaller result is computed at once, which takes a few hundredths of a second.
const LARGE_BYTES: f64 = 2e6;

/// Adding no more than this cannot cancel much of a large result.
const NEGLIGIBLE_BYTES: usize = LARGE_BYTES as usize / 16;

/// Bounds the recursion through postponed values.
const MAX_HEIGHT: usize = 16;

pub(super) struct Postponed {
    /// Each base with its exponent.
    powers: Vec<(Value, u32)>,
    ring: Ring,
    /// How many postponed values lie one inside the other, this one included.
    height: usize,
    pub(super) place: Option<Place>,
}

impl Postponed {
    /// The product of `powers`: computed if it is small, refused if too large, and else put off.
    pub(super) fn product(
        mut powers: Vec<(Value, u32)>,
        ring: Ring,
        limits: &Limits,
    ) -> Result<Value> {
        let mut height = 1;
        for (base, _) in &mut powers {
            match Self::behind(base).filter(|inner| inner.height < MAX_HEIGHT) {
                Some(inner) => height = height.max(inner.height + 1),
                None => *base = std::mem::take(base).settled()?,
            }
        }
        let product = Self { powers, ring, height, place: None };
        if product.is_large(limits)? {
            return Ok(Value::Deep(Chain::postponing(product, limits)));
        }
        product.evaluate(limits).map(Value::from)
    }

    pub(super) fn evaluate(self, limits: &Limits) -> Result<Polynomial> {
        let raise = |(base, exponent): (Value, u32)| {
            let base = base.into_polynomial(self.ring)?;
            if exponent == 1 { Ok(base) } else { base.pow_within(exponent, limits) }
        };
        let factors: Result<Vec<_>> = self.powers.into_iter().map(raise).collect();
        factors.and_then(|factors| Polynomial::product_within(factors, limits)).map_err(|error| {
            match &self.place {
                Some(place) => place.blame(error),
                None => error,
            }
        })
    }

    /// The postponed product that makes up nearly all of `value`, if there is one.
    fn behind(value: &Value) -> Option<&Self> {
        match value {
            Value::Deep(chain) => chain.postponed_but_for(NEGLIGIBLE_BYTES),
            _ => None,
        }
    }

    fn is_large(&self, limits: &Limits) -> Result<bool> {
        let is_trivial = |(base, exponent): &(Value, u32)| {
            *exponent == 0 || base.as_number().is_some_and(|number| number.is_zero())
        };
        if self.powers.iter().any(is_trivial) {
            return Ok(false);
        }
        let mut sums = Vec::new();
        self.list_sums(1, &mut sums)?;
        let (mut terms, mut bytes) = (1.0, 0.0);
        for &(sum, exponent) in &sums {
            terms *= (sum.term_count() as f64).powf(exponent.into());
            bytes += sum.byte_size() as f64 * f64::from(exponent);
        }
        // Most products are so small that a forecast would take as long as they do.
        if terms * bytes < LARGE_BYTES || matches!(sums[..], [(_, 1)]) {
            return Ok(false);
        }
        Ok(forecast(sums, limits)?.least_bytes > LARGE_BYTES)
    }

    /// Lists the sums at the bottom, each with the exponent it has in this product to the `outer`.
    fn list_sums<'a>(&'a self, outer: u32, sums: &mut Vec<(&'a Polynomial, u32)>) -> Result<()> {
        for (base, exponent) in &self.powers {
            let exponent = exponent.checked_mul(outer).ok_or_else(Error::exponent_overflow)?;
            if let Value::Polynomial(sum) = base {
                sums.push((sum, exponent));
            } else if let Some(inner) = Self::behind(base) {
                inner.list_sums(exponent, sums)?;
            }
        }
        Ok(())
    }
}
