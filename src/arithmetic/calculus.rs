//! Derivatives and antiderivatives. Both keep the order of the terms, so neither sorts.

use crate::nodes::Power;
use crate::{Limits, Polynomial, Result};

impl Polynomial {
    /// The partial derivative.
    ///
    /// # Example
    ///
    /// ```
    /// let p: polynest::Polynomial = "x^3 y + y".parse()?;
    /// assert_eq!(p.diff("x").to_string(), "3 x^2 y");
    /// # Ok::<(), polynest::Error>(())
    /// ```
    pub fn diff(&self, variable: &str) -> Self {
        let variable = self.table().index(variable);
        self.rewrite_terms(|powers, coefficient| {
            let place = powers.iter().position(|power| Some(power.variable()) == variable)?;
            let power = powers[place];
            match power.exponent() {
                1 => _ = powers.remove(place),
                exponent => powers[place] = Power::new(power.variable(), exponent - 1),
            }
            Some(self.domain.ring.mul(&coefficient, &power.exponent().into()))
        })
    }

    /// Differentiates several times.
    pub(crate) fn diff_times(self, variable: &str, times: u64, limits: &Limits) -> Result<Self> {
        const WORK_PER_BYTE: f64 = 10.0;
        let degree = self.degree(variable).unwrap_or(0);
        let times = times.min(u64::from(degree) + 1);
        let growth = if self.modulus().is_some() {
            0.0
        } else {
            times as f64 * f64::from(degree.max(1)).log2()
        };
        let bytes = self.byte_size() as f64 + self.term_count() as f64 * growth / 8.0;
        limits.check_bits(growth)?;
        limits.check_expansion(bytes)?;
        limits.check_work(times as f64 * bytes * WORK_PER_BYTE)?;
        (0..times).try_fold(self, |derivative, _| {
            limits.check_interrupt().map(|()| derivative.diff(variable))
        })
    }

    /// The antiderivative that vanishes where `variable` is 0.
    ///
    /// # Errors
    ///
    /// Fails if an exponent overflows, or becomes a multiple of the modulus.
    pub fn integrate(&self, variable: &str) -> Result<Self> {
        let ring = self.domain.ring;
        let raised = self.checked_mul(&Self::var(variable).into_ring(ring)?)?;
        let variable = raised.table().index(variable);
        let mut failure = None;
        let integral = raised.rewrite_terms(|powers, coefficient| {
            let power = powers.iter().find(|power| Some(power.variable()) == variable)?;
            ring.div(&coefficient, &power.exponent().into())
                .map_err(|error| failure = Some(error))
                .ok()
        });
        failure.map_or(Ok(integral), Err)
    }
}
