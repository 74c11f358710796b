//! Puts in what names are bound to.

use super::bindings::Bindings;
use super::deferred::Deferred;
use super::stack::Stack;
use super::value::{Summand, Value};
use crate::error::brief;
use crate::{Coefficient, Error, ErrorKind, Polynomial, Result};

/// A smaller binding is copied wherever it is used.
const SHARED_FROM_BYTES: usize = 1024;

impl Stack<'_> {
    /// What a name is bound to. An exponent takes a number as it was before any modulus.
    pub(super) fn bound(&mut self, name: &str, bindings: &Bindings) -> Result<Option<Value>> {
        if let Some(quotient) = bindings.quotient(name) {
            self.decimal |= quotient.domain().decimal;
            return self.context.admit(quotient.clone()).map(|quotient| Some(quotient.into()));
        }
        let Some(bound) = bindings.shared(name) else { return Ok(None) };
        self.decimal |= bound.is_decimal();
        let is_large =
            bound.is_waiting() || bound.byte_size() > SHARED_FROM_BYTES && !bound.is_constant();
        if is_large && self.frame.operand_ring() == Some(bound.ring()) {
            return Ok(Some(Deferred::bound(bound.clone()).into()));
        }
        let Some(modulus) =
            bound.modulus().filter(|_| bound.is_constant() && self.frame.operand_ring().is_none())
        else {
            return Ok(Some(Polynomial::clone(bound).into()));
        };
        let unreduced = bindings.unreduced(name).ok_or_else(|| {
            let message = format!("`{}` is known only modulo {modulus}, so it cannot be an exponent or a count; bind it without a modulus", brief(name));
            Error::new(ErrorKind::Modulus, message)
        })?;
        Ok(Some(unreduced.clone().into()))
    }

    /// Adds summands that were added up without the bindings.
    pub(super) fn summands(&mut self, mut sum: Polynomial, bindings: &Bindings) -> Result<()> {
        self.decimal |= sum.is_decimal();
        let (scope, table, mut values) = (self.frame.scope, sum.table().clone(), Vec::new());
        for name in table.names().filter(|_| !bindings.is_empty()) {
            match self.bound(name, bindings)? {
                // The `p` of `p + x` stays a summand, so that it need not be copied.
                Some(bound @ Value::Deferred(_)) if sum.diff(name) == Polynomial::one() => {
                    sum = sum.coeff(&[(name, 0)]);
                    self.frame.summands(bound)?;
                }
                Some(bound) => values.push((name.clone(), bound.into_quotient(scope)?)),
                None => {}
            }
        }
        if values.is_empty() {
            return self.frame.summands(sum.into());
        } else if !scope.is_bounded && values.iter().all(|value| value.1.as_polynomial().is_some())
        {
            let values = values
                .into_iter()
                .map(|(name, value)| (name, value.into_polynomial().unwrap_or_default()));
            return self
                .frame
                .summands(sum.into_ring(scope.ring)?.subs_within(values, scope.limits)?.into());
        }
        // Each power of a binding must wait for the bound, or be cancelled by itself.
        for term in sum.terms() {
            let mut summand = Summand::one();
            summand.multiply(term.coefficient().clone().into(), scope)?;
            for &(name, exponent) in term.powers() {
                let value = values
                    .iter()
                    .find(|value| *value.0 == *name)
                    .map(|value| value.1.clone().into());
                let base = value.unwrap_or_else(|| Value::variable(name.into()));
                summand
                    .multiply(base.raised_to(&Coefficient::from(exponent).into(), scope)?, scope)?;
            }
            self.frame.summands(summand.finish(scope)?)?;
        }
        self.frame.summands(Value::default())
    }
}
