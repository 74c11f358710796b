//! The functions of the expression language.

use super::value::Value;
use crate::coefficient::Ring;
use crate::read::input::Place;
use crate::read::settings::Settings;
use crate::variables::Name;
use crate::{Coefficient, Error, ErrorKind, Polynomial, Result};

/// The names of the functions that expressions may call.
pub const FUNCTIONS: &[&str] =
    &["coeff", "degree", "diff", "integrate", "quo", "rem", "subs", "terms", "truncate"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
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

pub(super) struct Argument {
    /// The `x` of `x = value`.
    pub(super) label: Option<Name>,
    pub(super) value: Value,
    /// The bracket or comma before it.
    pub(super) place: Place,
}

impl Function {
    pub(super) fn named(name: &str) -> Option<Self> {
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
            Self::Quo => "quo(p, divisor)",
            Self::Rem => "rem(p, divisor)",
            Self::Subs => "subs(p, x = value, y = value, ...)",
            Self::Terms => "terms(p)",
            Self::Truncate => "truncate(p, degree)",
        };
        Error::syntax(format!("wrong arguments: write {forms}"))
    }

    /// Whether the argument at `index` may be a count, which a modulus must not reduce.
    pub(super) fn counts_at(self, index: usize) -> bool {
        matches!((self, index), (Self::Truncate, 1) | (Self::Coeff | Self::Diff, 2..))
    }

    pub(super) fn apply(
        self,
        arguments: Vec<Argument>,
        ring: Ring,
        settings: &Settings,
    ) -> Result<Value> {
        let is_labelled_rightly = |(index, argument): (usize, &Argument)| {
            argument.label.is_some() == (self == Self::Subs && index > 0)
        };
        if !arguments.iter().enumerate().all(is_labelled_rightly) {
            return Err(self.usage());
        }
        let mut arguments = arguments.into_iter();
        let target = arguments.next().ok_or_else(|| self.usage())?.value.into_polynomial(ring)?;
        let result = match (self, arguments.as_slice()) {
            (Self::Terms, []) => return Ok(Value::Count(target.term_count().into())),
            (Self::Degree, []) => return degree(target.total_degree()),
            (Self::Degree, [variable]) => {
                return degree(target.degree(&variable.variable()?).map(u64::from));
            }
            (Self::Truncate, [degree]) => target.truncate(degree.count()?),
            (Self::Integrate, [variable]) => target.integrate(&variable.variable()?)?,
            (Self::Diff, variables @ [_, ..]) => derivative(target, variables, settings)?,
            (Self::Coeff, [monomial]) => coeff(&target, &monomial.monomial()?),
            (Self::Coeff, [variable, exponent]) => {
                let exponent =
                    exponent.count()?.try_into().map_err(|_| Error::exponent_overflow())?;
                coeff(&target, &[(variable.variable()?, exponent)])
            }
            (Self::Quo | Self::Rem, [_]) => {
                let divisor =
                    arguments.next().ok_or_else(|| self.usage())?.value.into_polynomial(ring)?;
                let (quotient, remainder) =
                    settings.in_order(target).div_rem_within(&divisor, &settings.limits)?;
                if self == Self::Quo { quotient } else { remainder }.reorder([""; 0])
            }
            (Self::Subs, [_, ..]) => substitute(&target, arguments, settings)?,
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

    pub(super) fn variable(&self) -> Result<Name> {
        match self.monomial().as_deref() {
            Ok([(name, 1)]) => Ok(name.clone()),
            _ => Err(self.must_be("a variable")),
        }
    }

    pub(super) fn count(&self) -> Result<u64> {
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

/// The monomial 1 asks for the constant term.
fn coeff(target: &Polynomial, monomial: &[(Name, u32)]) -> Polynomial {
    let powers: Vec<(&str, u32)> =
        monomial.iter().map(|(name, exponent)| (&**name, *exponent)).collect();
    if powers.is_empty() { target.truncate(0) } else { target.coeff(&powers) }
}

/// Each variable may be followed by how many times to differentiate by it.
fn derivative(
    mut target: Polynomial,
    arguments: &[Argument],
    settings: &Settings,
) -> Result<Polynomial> {
    let mut arguments = arguments.iter().peekable();
    while let Some(argument) = arguments.next() {
        let variable = argument.variable()?;
        let times = arguments
            .next_if(|next| next.value.as_number().is_some())
            .map_or(Ok(1), Argument::count)?;
        target = target.diff_times(&variable, times, &settings.limits)?;
    }
    Ok(target)
}

fn substitute(
    target: &Polynomial,
    arguments: impl Iterator<Item = Argument>,
    settings: &Settings,
) -> Result<Polynomial> {
    let named = |argument: Argument| {
        Ok((
            argument.label.unwrap_or_default(),
            argument.value.into_polynomial(target.domain.ring)?,
        ))
    };
    target.subs_within(arguments.map(named).collect::<Result<Vec<_>>>()?, &settings.limits)
}
