//! The class of quotients.

use pyo3::prelude::*;

use crate::arithmetic::divide;
use crate::expression::Expression;
use crate::factors::Factors;
use crate::numbers::Object;
use crate::reading::{Keywords, converted};
use crate::value::Value;

/// A quotient of polynomials in lowest terms, from what Polynomial takes, or from two such.
///
/// An operation whose result has no variable in its denominator gives a Polynomial.
#[pyclass(module = "polynest", frozen, extends = Expression)]
pub(crate) struct RationalFunction;

#[pymethods]
impl RationalFunction {
    #[new]
    #[pyo3(signature = (value, denominator=None, /, **options))]
    fn new(
        value: &Object<'_>,
        denominator: Option<&Object<'_>>,
        options: Option<&Keywords<'_>>,
    ) -> PyResult<PyClassInitializer<Self>> {
        let mut own = converted(value, true, options)?;
        if let Some(below) = denominator {
            own = divide(value.py(), &own, &converted(below, true, options)?)?;
        }
        Ok(PyClassInitializer::from(Expression(Value::Ready(own))).add_subclass(Self))
    }

    /// The irreducible factors of the numerator, and those of the denominator.
    fn factor(own: &Bound<'_, Self>) -> PyResult<(Factors, Factors)> {
        own.as_super().get().run(own.py(), |own, limits| {
            Ok((
                Factors(own.numerator().factor_within(limits)?),
                Factors(own.denominator().factor_within(limits)?),
            ))
        })
    }
}
