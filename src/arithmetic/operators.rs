//! `+`, `-` and `*` for every mix of polynomials, references and numbers.

use std::borrow::Cow;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::add::{add, subtract};
use super::multiply::multiply;
use crate::coefficient::{Coefficient, with_integer_types};
use crate::error::or_panic;
use crate::{Limits, Polynomial, Result};

/// Anything that may stand beside an operator.
trait Operand {
    fn operand<'a>(self) -> Cow<'a, Polynomial>
    where
        Self: 'a;
}

impl Operand for Polynomial {
    fn operand<'a>(self) -> Cow<'a, Polynomial> {
        Cow::Owned(self)
    }
}

impl Operand for &Polynomial {
    fn operand<'a>(self) -> Cow<'a, Polynomial>
    where
        Self: 'a,
    {
        Cow::Borrowed(self)
    }
}

impl<Number: Into<Coefficient>> Operand for Number {
    fn operand<'a>(self) -> Cow<'a, Polynomial>
    where
        Self: 'a,
    {
        Cow::Owned(Polynomial::constant(self))
    }
}

fn times(left: Cow<'_, Polynomial>, right: Cow<'_, Polynomial>) -> Result<Polynomial> {
    multiply(left, right, &Limits::none())
}

/// The brackets hold the generic parameters of the impl.
macro_rules! binary {
    ($generics:tt $left:ty, $right:ty) => {
        binary!($generics $left, $right, Add, add, add);
        binary!($generics $left, $right, Sub, sub, subtract);
        binary!($generics $left, $right, Mul, mul, times);
    };
    ([$($generics:tt)*] $left:ty, $right:ty, $trait:ident, $method:ident, $operation:ident) => {
        impl<$($generics)*> $trait<$right> for $left {
            type Output = Polynomial;

            #[inline]
            #[track_caller]
            fn $method(self, other: $right) -> Polynomial {
                or_panic($operation(self.operand(), other.operand()))
            }
        }
    };
}

macro_rules! polynomial_with {
    ($generics:tt $right:ty) => {
        binary!($generics Polynomial, $right);
        binary!($generics &Polynomial, $right);
        polynomial_with!($generics $right, AddAssign, add_assign, add);
        polynomial_with!($generics $right, SubAssign, sub_assign, subtract);
        polynomial_with!($generics $right, MulAssign, mul_assign, times);
    };
    ([$($generics:tt)*] $right:ty, $trait:ident, $method:ident, $operation:ident) => {
        impl<$($generics)*> $trait<$right> for Polynomial {
            #[track_caller]
            fn $method(&mut self, other: $right) {
                *self = or_panic($operation(std::mem::take(self).operand(), other.operand()));
            }
        }
    };
}

macro_rules! numbers_with_polynomial {
    ($($number:ty)*) => {$(
        binary!([] $number, Polynomial);
        binary!([] $number, &Polynomial);
    )*};
}

polynomial_with!([] Polynomial);
polynomial_with!([] & Polynomial);
polynomial_with!([Number: Into<Coefficient>] Number);
with_integer_types!(numbers_with_polynomial);
numbers_with_polynomial!(Coefficient & Coefficient);

impl Neg for Polynomial {
    type Output = Self;

    fn neg(self) -> Self {
        self.negated()
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        self.negated()
    }
}
