//! Addition, subtraction and negation of whole polynomials.

use std::borrow::Cow;

use super::merge::{Step, merge};
use crate::coefficient::CoefRef;
use crate::polynomial::Aligned;
use crate::{Polynomial, Result};

impl Polynomial {
    /// Like `self + other`.
    ///
    /// # Errors
    ///
    /// Fails if the moduli differ.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        add(Cow::Borrowed(self), Cow::Borrowed(other))
    }

    /// Like `self - other`.
    ///
    /// # Errors
    ///
    /// Fails if the moduli differ.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        subtract(Cow::Borrowed(self), Cow::Borrowed(other))
    }

    pub(crate) fn negated(&self) -> Self {
        let negate = |coefficient: CoefRef<'_>| self.domain.ring.wrap(-coefficient.to_owned());
        self.domain.with(self.run().map_each_coefficient(negate))
    }
}

/// An owned operand lends its table to the result, and is renumbered in place.
pub(super) fn add(left: Cow<'_, Polynomial>, right: Cow<'_, Polynomial>) -> Result<Polynomial> {
    let Aligned { domain, left, right } = Aligned::new(left, right)?;
    let nodes = match (left, right) {
        (zero, other) | (other, zero) if zero.run().is_empty() => other.into_owned(),
        (left, right) => merge(&left, &right, domain.ring, |_| {}),
    };
    Ok(Polynomial { domain, nodes })
}

pub(super) fn subtract(
    left: Cow<'_, Polynomial>,
    right: Cow<'_, Polynomial>,
) -> Result<Polynomial> {
    add(left, Cow::Owned(right.negated()))
}

/// Adds, and tells `observe` each step.
pub(crate) fn add_observed(both: &Aligned<'_>, observe: impl FnMut(Step<'_>)) -> Polynomial {
    both.domain.with(merge(&both.left, &both.right, both.domain.ring, observe))
}
