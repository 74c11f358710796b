//! The functions of the expression language.

use super::context::Context;
use super::deferred::Deferred;
use super::value::{Scope, Value};
use crate::ops::Bound;
use crate::text::Place;
use crate::variables::Name;
use crate::{Coefficient, Error, ErrorKind, Polynomial, Result};

/// The names of the functions that expressions may call.
pub const FUNCTIONS: &[&str] =
    &["coeff", "degree", "diff", "integrate", "quo", "rem", "subs", "terms", "truncate"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Function {
    Coeff,
    Degree,
    Diff,
    Integrate,
    Quo,
    Rem,
    Subs,
    Terms,
    Truncate,
}

pub(crate) struct Argument {
    /// The `x` of `x = value`.
    pub(crate) label: Option<Name>,
    pub(crate) value: Value,
    /// The bracket or comma before it.
    pub(crate) place: Place,
}

impl Function {
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "coeff" => Self::Coeff,
            "degree" => Self::Degree,
            "diff" => Self::Diff,
            "integrate" => Self::Integrate,
            "quo" => Self::Quo,
            "rem" => Self::Rem,
            "subs" => Self::Subs,
            "terms" => Self::Terms,
            "truncate" => Self::Truncate,
            _ => return None,
        })
    }

    fn usage(self) -> Error {
        let forms = match self {
            Self::Coeff => "coeff(p, monomial) or coeff(p, x, n)",
            Self::Degree => "degree(p) or degree(p, x)",
            Self::Diff => "diff(p, x), diff(p, x, y, ...) or diff(p, x, n)",
            Self::Integrate => "integrate(p, x)",
            Self::Quo => "quo(p, divisor) or quo(p, divisor, x)",
            Self::Rem => "rem(p, divisor) or rem(p, divisor, x)",
            Self::Subs => "subs(p, x = value, y = value, ...)",
            Self::Terms => "terms(p)",
            Self::Truncate => "truncate(p, degree)",
        };
        Error::syntax(format!("wrong arguments: write {forms}"))
    }

    /// Whether the argument at `index` may be a count, which a modulus must not reduce.
    pub(crate) fn counts_at(self, index: usize) -> bool {
        matches!((self, index), (Self::Truncate, 1) | (Self::Coeff | Self::Diff, 2..))
    }

    /// Whether the first argument may wait for the others.
    pub(crate) fn defers(self) -> bool {
        self.is_bounded() || self == Self::Subs
    }

    /// Whether only low terms of the first argument matter.
    pub(crate) fn is_bounded(self) -> bool {
        matches!(self, Self::Truncate | Self::Coeff)
    }

    pub(crate) fn apply(
        self,
        arguments: Vec<Argument>,
        scope: Scope<'_>,
        context: &Context,
    ) -> Result<Value> {
        let is_labelled_rightly = |(index, argument): (usize, &Argument)| {
            argument.label.is_some() == (self == Self::Subs && index > 0)
        };
        if !arguments.iter().enumerate().all(is_labelled_rightly) {
            return Err(self.usage());
        }
        let mut arguments = arguments.into_iter();
        let (target, Scope { ring, limits, .. }) =
            (arguments.next().ok_or_else(|| self.usage())?.value, scope);
        let within = |target: Value, bound: Bound| {
            target.into_deferred(scope)?.evaluate(Some(&bound), ring, limits)
        };
        let result = match (self, arguments.as_slice()) {
            (Self::Terms, []) => {
                return Ok(Value::Count(target.into_polynomial(scope)?.term_count().into()));
            }
            (Self::Degree, []) => return degree(target.into_polynomial(scope)?.total_degree()),
            (Self::Degree, [variable]) => {
                return degree(
                    target.into_polynomial(scope)?.degree(&variable.variable()?).map(u64::from),
                );
            }
            (Self::Truncate, [degree]) => {
                within(target, Bound::TotalDegree(degree.count()?))?.truncate(degree.count()?)
            }
            (Self::Integrate, [variable]) => {
                target.into_polynomial(scope)?.integrate(&variable.variable()?)?
            }
            (Self::Diff, variables @ [_, ..]) => {
                derivative(target.into_polynomial(scope)?, variables, context)?
            }
            (Self::Coeff, [monomial, exponent @ ..]) if exponent.len() < 2 => {
                let monomial = match exponent.first() {
                    Some(exponent) => vec![(
                        monomial.variable()?,
                        exponent.count()?.try_into().map_err(|_| Error::exponent_overflow())?,
                    )],
                    None => monomial.monomial()?,
                };
                let powers =
                    Vec::from_iter(monomial.iter().map(|(name, exponent)| (&**name, *exponent)));
                // The monomial 1 asks for the constant term.
                if powers.is_empty() {
                    within(target, Bound::TotalDegree(0))?.truncate(0)
                } else {
                    within(target, Bound::Exponents(monomial.clone()))?.coeff(&powers)
                }
            }
            (Self::Quo | Self::Rem, [_, variable @ ..]) if variable.len() < 2 => {
                let variable = variable.first().map(Argument::variable).transpose()?;
                let divisor =
                    arguments.next().ok_or_else(|| self.usage())?.value.into_polynomial(scope)?;
                let dividend = context.in_order(target.into_polynomial(scope)?);
                match (self, variable.as_deref()) {
                    (Self::Rem, variable) => {
                        dividend.remainder_within(&divisor, variable, limits)?
                    }
                    (_, Some(variable)) => dividend.div_rem_in(&divisor, variable, limits)?.0,
                    (_, None) => dividend.quotient_within(&divisor, limits)?,
                }
                .reorder([""; 0])
            }
            (Self::Subs, [_, ..]) => {
                let named = |argument: Argument| {
                    Ok((argument.label.unwrap_or_default(), argument.value.into_polynomial(scope)?))
                };
                let values = arguments.map(named).collect::<Result<_>>()?;
                return Deferred::substitution(target.into_deferred(scope)?, values, ring, limits)
                    .map(Value::from);
            }
            _ => return Err(self.usage()),
        };
        Ok(result.into())
    }
}

impl Argument {
    fn monomial(&self) -> Result<Vec<(Name, u32)>> {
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

fn degree(degree: Option<u64>) -> Result<Value> {
    let none = || Error::new(ErrorKind::NotPolynomial, "the zero polynomial has no degree");
    Ok(Value::Count(Coefficient::from(degree.ok_or_else(none)?)))
}

/// Each variable may be followed by how many times to differentiate by it.
fn derivative(
    mut target: Polynomial,
    arguments: &[Argument],
    context: &Context,
) -> Result<Polynomial> {
    let mut arguments = arguments.iter().peekable();
    while let Some(argument) = arguments.next() {
        let variable = argument.variable()?;
        let times = arguments
            .next_if(|next| next.value.as_number().is_some())
            .map_or(Ok(1), Argument::count)?;
        target = target.diff_times(&variable, times, &context.limits)?;
    }
    Ok(target)
}
