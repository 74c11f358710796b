//! An argument of a call, and the kinds of thing that it may have to be.

use super::value::Value;
use crate::text::Place;
use crate::variables::Name;
use crate::{Error, Result};

pub(crate) struct Argument {
    /// The `x` of `x = value`.
    pub(crate) label: Option<Name>,
    pub(crate) value: Value,
    /// The bracket or comma before it.
    pub(crate) place: Place,
}

impl Argument {
    pub(crate) fn monomial(&self) -> Result<Vec<(Name, u32)>> {
        let powers = match &self.value {
            Value::Term(term) if term.coefficient.is_one() => Some(term.powers.to_vec()),
            Value::Polynomial(polynomial) => {
                polynomial.run().single_term().and_then(|(powers, coefficient)| {
                    let named = powers.iter().map(|power| {
                        (polynomial.table().name(power.variable()).clone(), power.exponent())
                    });
                    coefficient.to_owned().is_one().then(|| named.collect())
                })
            }
            _ => None,
        };
        powers
            .ok_or_else(|| self.must_be("a product of powers of variables, without a coefficient"))
    }

    pub(crate) fn variable(&self) -> Result<Name> {
        match self.monomial().as_deref() {
            Ok([(name, 1)]) => Ok(name.clone()),
            _ => Err(self.must_be("a variable")),
        }
    }

    pub(crate) fn count(&self) -> Result<u64> {
        let count =
            self.value.as_number().filter(|number| number.is_integer() && !number.is_negative());
        let count = count.ok_or_else(|| self.must_be("a whole number, 0 or more"))?;
        Ok(count.to_i64().map_or(u64::MAX, i64::unsigned_abs))
    }

    fn must_be(&self, what: &str) -> Error {
        self.place.blame(Error::syntax(format!("the argument after this must be {what}")))
    }
}
