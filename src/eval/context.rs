//! What an evaluation runs under, and the errors that reading gives too.

use std::sync::Arc;

use crate::error::brief;
use crate::ring::Ring;
use crate::variables::VarTable;
use crate::{Error, ErrorKind, Limits, Polynomial, Result};

#[derive(Clone, Debug, Default)]
pub(crate) struct Context {
    pub(crate) ring: Ring,
    pub(crate) limits: Limits,
    /// The order to give each polynomial, on which `quo` and `rem` depend.
    pub(crate) order: Option<Arc<VarTable>>,
}

impl Context {
    /// A saved polynomial keeps its own modulus unless one was asked for.
    pub(crate) fn in_ring(&self, polynomial: Polynomial) -> Result<Polynomial> {
        match self.ring {
            Ring::RATIONALS => Ok(polynomial),
            ring => polynomial.into_ring(ring),
        }
    }

    pub(crate) fn in_order(&self, polynomial: Polynomial) -> Polynomial {
        match &self.order {
            Some(order) => polynomial.ordered_like(order),
            None => polynomial,
        }
    }
}

pub(crate) fn missing_operand(found: &str) -> Error {
    Error::syntax(format!("expected a number, a variable or `(` before `{}`", brief(found)))
}

pub(crate) fn two_numbers() -> Error {
    Error::syntax("two numbers in a row; put an operator between them, or close the gap")
}

pub(crate) fn symbolic_exponent() -> Error {
    Error::new(ErrorKind::NotPolynomial, "an exponent must be a number, without variables")
}
