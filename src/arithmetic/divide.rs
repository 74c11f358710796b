//! Division: exact, or with a remainder.
//!
//! The quotient depends only on the few terms that the divisor's leading monomial divides. The
//! remainder then comes from one fast product.

use super::merge::merge;
use super::multiply::multiply_runs;
use super::quotient::{Goal, quotient};
use crate::nodes::Arena;
use crate::polynomial::Aligned;
use crate::{Error, ErrorKind, Limits, Polynomial, Result};

impl Polynomial {
    /// The exact quotient.
    ///
    /// # Errors
    ///
    /// Fails if `divisor` is zero or does not divide the polynomial, or if the moduli differ.
    ///
    /// # Example
    ///
    /// ```
    /// use polynest::Polynomial;
    ///
    /// let p: Polynomial = "x^3 - y^3".parse()?;
    /// assert_eq!(p.div_exact(&"x - y".parse()?)?.to_string(), "x^2 + x y + y^2");
    /// assert!(p.div_exact(&"x + y".parse()?).is_err());
    /// # Ok::<(), polynest::Error>(())
    /// ```
    pub fn div_exact(&self, divisor: &Self) -> Result<Self> {
        self.div_exact_within(divisor, &Limits::none())
    }

    /// The quotient and remainder, by leading terms in the order of the flat form.
    ///
    /// No term of the remainder is divisible by the divisor's leading monomial.
    ///
    /// # Errors
    ///
    /// Fails if `divisor` is zero, an exponent overflows or the moduli differ.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        self.div_rem_within(divisor, &Limits::none())
    }

    /// Like [`Polynomial::div_exact`], with bounds on the result.
    ///
    /// # Errors
    ///
    /// Also fails if a limit would be passed.
    pub fn div_exact_within(&self, divisor: &Self, limits: &Limits) -> Result<Self> {
        let both = Aligned::borrowing(self, divisor)?;
        match quotient(&both, Goal::Exact, limits)? {
            Some(quotient) if times_divisor(&quotient, &both, limits)?.run() == both.left.run() => {
                Ok(quotient)
            }
            _ => {
                let message = "inexact division: the divisor leaves a remainder, so the result is \
                               no polynomial (quo and rem divide with a remainder)";
                Err(Error::new(ErrorKind::InexactDivision, message))
            }
        }
    }

    /// Like [`Polynomial::div_rem`], with bounds on the result.
    ///
    /// # Errors
    ///
    /// Also fails if a limit would be passed.
    pub fn div_rem_within(&self, divisor: &Self, limits: &Limits) -> Result<(Self, Self)> {
        let both = Aligned::borrowing(self, divisor)?;
        let quotient = quotient(&both, Goal::WithRemainder, limits)?.unwrap_or_default();
        let taken = times_divisor(&quotient.negated(), &both, limits)?;
        let remainder = merge(&both.left, &taken, both.domain.ring, |_| {});
        Ok((quotient, both.domain.with(remainder)))
    }
}

fn times_divisor(quotient: &Polynomial, both: &Aligned<'_>, limits: &Limits) -> Result<Arena> {
    multiply_runs(quotient.run(), both.right.run(), &both.domain, limits)
}
