//! The values of subexpressions. A single term stays a list of names until it must become nodes.

use smallvec::SmallVec;

use super::chain::Chain;
use super::faults;
use super::postponed::Postponed;
use crate::arithmetic::number_power;
use crate::coefficient::Ring;
use crate::nodes::Batch;
use crate::notation::exponent_of;
use crate::read::input::Place;
use crate::variables::Name;
use crate::{Accumulator, Coefficient, Error, Limits, Polynomial, Result};

/// A number times powers, which may repeat a name or have an exponent of 0.
///
/// The number is reduced by a modulus only when it is used, since it may yet be an exponent.
pub(super) struct Term {
    pub(super) coefficient: Coefficient,
    pub(super) powers: SmallVec<[(Name, u32); 1]>,
}

pub(super) enum Value {
    Term(Term),
    /// Not a constant.
    Polynomial(Polynomial),
    /// A degree or a number of terms, which a modulus leaves alone unless it is computed with.
    Count(Coefficient),
    /// May turn out to be anything, so it must be [`Value::settled`] before it is looked at.
    Deep(Box<Chain>),
}

impl Default for Value {
    fn default() -> Self {
        Coefficient::ZERO.into()
    }
}

impl From<Coefficient> for Value {
    fn from(coefficient: Coefficient) -> Self {
        Self::Term(Term { coefficient, powers: SmallVec::new() })
    }
}

impl From<Polynomial> for Value {
    fn from(polynomial: Polynomial) -> Self {
        polynomial.to_constant().map_or(Self::Polynomial(polynomial), Self::from)
    }
}

impl Value {
    pub(super) fn variable(name: Name) -> Self {
        Self::Term(Term { coefficient: Coefficient::ONE, powers: [(name, 1)].into() })
    }

    pub(super) fn settled(self) -> Result<Self> {
        match self {
            Self::Deep(chain) => chain.evaluate().map(Self::from),
            settled => Ok(settled),
        }
    }

    /// Gives `place` to the error of an operation, whether it fails now or was put off.
    pub(super) fn at(place: &Place, outcome: Result<Self>) -> Result<Self> {
        let mut value = outcome.map_err(|error| place.blame(error))?;
        if let Self::Deep(chain) = &mut value {
            chain.locate(place);
        }
        Ok(value)
    }

    pub(super) fn as_number(&self) -> Option<&Coefficient> {
        match self {
            Self::Term(term)
                if term.powers.iter().all(|power| power.1 == 0) || term.coefficient.is_zero() =>
            {
                Some(&term.coefficient)
            }
            Self::Count(count) => Some(count),
            _ => None,
        }
    }

    pub(super) fn into_polynomial(self, ring: Ring) -> Result<Polynomial> {
        match self {
            Self::Polynomial(polynomial) => polynomial.into_ring(ring),
            Self::Count(count) => Self::from(count).into_polynomial(ring),
            Self::Deep(_) => self.settled()?.into_polynomial(ring),
            Self::Term(term) => {
                let mut batch = Batch::default();
                for (name, exponent) in &term.powers {
                    let id = batch.shared_id(name);
                    batch.push_power(id, *exponent)?;
                }
                batch.end_term(ring.reduce(term.coefficient.as_ref())?);
                Ok(Polynomial::from_batch(&mut batch, ring, false))
            }
        }
    }

    pub(super) fn add_to(self, sum: &mut Accumulator, ring: Ring) -> Result<()> {
        match self {
            Self::Term(Term { coefficient, powers }) => sum.push_term(
                ring.reduce(coefficient.as_ref())?,
                powers.iter().map(|(name, exponent)| (name, *exponent)),
            ),
            other => sum.checked_add(other.into_polynomial(ring)?),
        }
    }

    /// Only a number may have a negative exponent, as in `1.5 * 10^-3`.
    pub(super) fn raised_to(self, exponent: &Self, ring: Ring, limits: &Limits) -> Result<Self> {
        let exponent = exponent.as_number().ok_or_else(faults::symbolic_exponent)?;
        if matches!(self, Self::Deep(_)) && exponent.is_negative() {
            return self.settled()?.raised_to(&exponent.clone().into(), ring, limits);
        }
        if let Some(base) = self.as_number().filter(|_| exponent.is_negative()) {
            return Self::from(ring.div(&Coefficient::ONE, base)?).raised_to(
                &(-exponent).into(),
                ring,
                limits,
            );
        }
        let exponent = exponent_of(exponent)?;
        match self {
            Self::Term(Term { coefficient, mut powers }) => {
                for (_, own) in &mut powers {
                    *own = own.checked_mul(exponent).ok_or_else(Error::exponent_overflow)?;
                }
                let coefficient =
                    number_power(&ring.reduce(coefficient.as_ref())?, exponent, ring, limits)?;
                Ok(Self::Term(Term { coefficient, powers }))
            }
            Self::Deep(_) => Postponed::product(vec![(self, exponent)], ring, limits),
            other => {
                let base = other.into_polynomial(ring)?.into();
                Postponed::product(vec![(base, exponent)], ring, limits)
            }
        }
    }
}

/// The factors of one summand. Sums among them are multiplied last, when all are known.
pub(super) struct Product {
    term: Term,
    /// Each with the exponent 1.
    sums: Vec<(Value, u32)>,
}

impl Product {
    pub(super) fn one() -> Self {
        Self {
            term: Term { coefficient: Coefficient::ONE, powers: SmallVec::new() },
            sums: Vec::new(),
        }
    }

    pub(super) fn negate(&mut self) {
        self.term.coefficient = -&self.term.coefficient;
    }

    pub(super) fn multiply(&mut self, factor: Value, ring: Ring, limits: &Limits) -> Result<()> {
        match factor {
            Value::Polynomial(sum) => self.sums.push((sum.into_ring(ring)?.into(), 1)),
            Value::Count(count) => self.multiply(count.into(), ring, limits)?,
            Value::Deep(_) => self.sums.push((factor, 1)),
            Value::Term(term) => {
                self.term.coefficient =
                    ring.mul(&self.term.coefficient, &ring.reduce(term.coefficient.as_ref())?);
                self.term.powers.extend(term.powers);
            }
        }
        limits.check_bits(self.term.coefficient.as_ref().bits() as f64)
    }

    pub(super) fn divide(&mut self, divisor: Value, ring: Ring, limits: &Limits) -> Result<()> {
        let divisor = divisor.settled()?;
        let factor = match divisor.as_number() {
            Some(number) => ring.div(&Coefficient::ONE, number)?.into(),
            None => {
                let dividend = std::mem::replace(self, Self::one())
                    .finish(ring, limits)?
                    .into_polynomial(ring)?;
                dividend.div_exact_within(&divisor.into_polynomial(ring)?, limits)?.into()
            }
        };
        self.multiply(factor, ring, limits)
    }

    pub(super) fn finish(mut self, ring: Ring, limits: &Limits) -> Result<Value> {
        let is_one = self.term.coefficient.is_one() && self.term.powers.is_empty();
        let term = Value::Term(self.term);
        match &mut self.sums[..] {
            [] => return Ok(term),
            [(Value::Deep(chain), _)] => {
                chain.push(term.into_polynomial(ring)?, Polynomial::zero())?;
                return Ok(self.sums.swap_remove(0).0);
            }
            _ if is_one => {}
            _ => self.sums.push((term, 1)),
        }
        Postponed::product(self.sums, ring, limits)
    }
}
