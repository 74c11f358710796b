//! The [`Polynomial`] type: nodes with their variable table, and what can be asked of them.

mod align;
mod compare;
mod order;
mod query;

use std::sync::Arc;

pub(crate) use align::Aligned;
pub use query::{Term, Terms};

use crate::Result;
use crate::coefficient::{Coefficient, Modulus, Ring, with_integer_types};
use crate::error::or_panic;
use crate::nodes::{Arena, Batch, Power, Run};
use crate::variables::VarTable;

/// An exact polynomial in any number of variables, stored as a generalized list.
///
/// There is no ring to declare: variables match by name. `==` and `Hash` ignore the order of the
/// variables. `+`, `-` and `*` take polynomials, references to them, [`Coefficient`]s and Rust's
/// integers. They panic on exponent overflow and on mixed moduli; each has a `checked_` twin.
/// After an integer literal on the left of an operator, Rust needs the result's type spelled out.
///
/// # Example
///
/// ```
/// use polynest::Polynomial;
///
/// let p: Polynomial = "x^10 y^3 z^2 + 15".parse()?;
/// let (x, z) = (Polynomial::var("x"), Polynomial::var("z"));
/// let sum: Polynomial = p + 2 * x * z.pow(2) - 15;
/// assert_eq!(sum.to_string(), "x^10 y^3 z^2 + 2 x z^2");
/// assert_eq!(sum.nested().to_string(), "(x^10 y^3 + 2 x) z^2");
/// # Ok::<(), polynest::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Polynomial {
    pub(crate) domain: Domain,
    pub(crate) nodes: Arena,
}

/// All that gives the nodes their meaning.
#[derive(Clone, Debug)]
pub(crate) struct Domain {
    pub(crate) table: Arc<VarTable>,
    pub(crate) ring: Ring,
    /// Whether a decimal went into the polynomial, so that it should print with decimals.
    pub(crate) decimal: bool,
}

impl Default for Domain {
    fn default() -> Self {
        Self { table: VarTable::empty(), ring: Ring::RATIONALS, decimal: false }
    }
}

impl Domain {
    pub(crate) fn with(&self, nodes: Arena) -> Polynomial {
        Polynomial { domain: self.clone(), nodes }
    }

    /// An element of the ring as a polynomial.
    pub(crate) fn constant(&self, value: &Coefficient) -> Polynomial {
        let mut nodes = Arena::default();
        nodes.push_atom(Power::ONE, value.as_ref());
        self.with(nodes)
    }
}

impl Polynomial {
    /// The polynomial 0.
    pub fn zero() -> Self {
        Self::default()
    }

    /// The polynomial 1.
    pub fn one() -> Self {
        Self::constant(1)
    }

    /// A constant.
    pub fn constant(value: impl Into<Coefficient>) -> Self {
        Domain::default().constant(&value.into())
    }

    /// A variable. Any text can name one; an unusual name prints as `\name{...}`.
    pub fn var(name: &str) -> Self {
        let mut nodes = Arena::default();
        nodes.push_atom(Power::new(0, 1), Coefficient::ONE.as_ref());
        let table = VarTable::from_sorted([name.into()]);
        Self { domain: Domain { table, ring: Ring::RATIONALS, decimal: false }, nodes }
    }

    /// The sum of (coefficient, powers) terms, which may come in any order and repeat.
    ///
    /// # Panics
    ///
    /// Panics if a variable repeats within a term and its exponents add up to more than
    /// `u32::MAX`. [`Polynomial::checked_from_terms`] returns an error instead.
    ///
    /// # Example
    ///
    /// ```
    /// use polynest::Polynomial;
    ///
    /// let p = Polynomial::from_terms([(15, vec![]), (2, vec![("z", 1), ("y", 3)])]);
    /// assert_eq!(p.to_string(), "2 y^3 z + 15");
    /// ```
    #[track_caller]
    pub fn from_terms<C, P, S>(terms: impl IntoIterator<Item = (C, P)>) -> Self
    where
        C: Into<Coefficient>,
        P: IntoIterator<Item = (S, u32)>,
        S: AsRef<str>,
    {
        or_panic(Self::checked_from_terms(terms))
    }

    /// Like [`Polynomial::from_terms`].
    ///
    /// # Errors
    ///
    /// Fails if an exponent overflows.
    pub fn checked_from_terms<C, P, S>(terms: impl IntoIterator<Item = (C, P)>) -> Result<Self>
    where
        C: Into<Coefficient>,
        P: IntoIterator<Item = (S, u32)>,
        S: AsRef<str>,
    {
        let mut batch = Batch::default();
        for (coefficient, powers) in terms {
            for (name, exponent) in powers {
                let id = batch.id(name.as_ref());
                batch.push_power(id, exponent)?;
            }
            batch.end_term(coefficient.into());
        }
        Ok(Self::from_batch(&mut batch, Ring::RATIONALS, false))
    }

    pub(crate) fn from_batch(batch: &mut Batch, ring: Ring, decimal: bool) -> Self {
        let (table, nodes) = batch.take(ring);
        Self { domain: Domain { table, ring, decimal }, nodes }
    }

    /// Reduces the coefficients modulo a prime. Arithmetic on the result stays modulo that prime.
    ///
    /// # Errors
    ///
    /// Fails if the prime divides a denominator, or if the polynomial has another modulus.
    pub fn modulo(&self, modulus: Modulus) -> Result<Self> {
        self.clone().into_ring(Ring(Some(modulus)))
    }

    pub(crate) fn into_ring(self, ring: Ring) -> Result<Self> {
        if self.domain.ring == ring {
            return Ok(self);
        }
        if self.domain.ring != Ring::RATIONALS {
            return Err(self.domain.ring.mismatch(ring));
        }
        let mut nodes = Arena::with_capacity(self.run().bytes());
        self.run().map_coefficients(&mut nodes, |coefficient| ring.reduce(coefficient))?;
        Ok(Self { domain: Domain { ring, ..self.domain }, nodes })
    }

    #[inline]
    pub(crate) fn run(&self) -> Run<'_> {
        self.nodes.run()
    }

    pub(crate) fn table(&self) -> &Arc<VarTable> {
        &self.domain.table
    }
}

impl From<&Polynomial> for Polynomial {
    fn from(polynomial: &Polynomial) -> Self {
        polynomial.clone()
    }
}

macro_rules! from_numbers {
    ($($number:ty)*) => {$(
        impl From<$number> for Polynomial {
            fn from(value: $number) -> Self {
                Self::constant(value)
            }
        }
    )*};
}
with_integer_types!(from_numbers);
from_numbers!(Coefficient);
