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

fn times(left: Cow<'_, Polynomial>, right: Cow<'_, Polynomial>) -> Result<Polynomial> {
    multiply(left, right, &Limits::none())
}

macro_rules! binary {
    ($left:ty, $right:ty) => {
        binary!($left, $right, Add, add, add);
        binary!($left, $right, Sub, sub, subtract);
        binary!($left, $right, Mul, mul, times);
    };
    ($left:ty, $right:ty, $trait:ident, $method:ident, $operation:ident) => {
        impl $trait<$right> for $left {
            type Output = Polynomial;

            #[track_caller]
            fn $method(self, other: $right) -> Polynomial {
                or_panic($operation(self.operand(), other.operand()))
            }
        }
    };
}

macro_rules! with_polynomial_on_the_left {
    ($right:ty) => {
        binary!(Polynomial, $right);
        binary!(&Polynomial, $right);
        with_polynomial_on_the_left!($right, AddAssign, add_assign, add);
        with_polynomial_on_the_left!($right, SubAssign, sub_assign, subtract);
        with_polynomial_on_the_left!($right, MulAssign, mul_assign, times);
    };
    ($right:ty, $trait:ident, $method:ident, $operation:ident) => {
        impl $trait<$right> for Polynomial {
            #[track_caller]
            fn $method(&mut self, other: $right) {
                *self = or_panic($operation(std::mem::take(self).operand(), other.operand()));
            }
        }
    };
}

macro_rules! with_numbers {
    ($($number:ty)*) => {$(
        impl Operand for $number {
            fn operand<'a>(self) -> Cow<'a, Polynomial> {
                Cow::Owned(self.into())
            }
        }
        with_polynomial_on_the_left!($number);
        binary!($number, Polynomial);
        binary!($number, &Polynomial);
    )*};
}

with_polynomial_on_the_left!(Polynomial);
with_polynomial_on_the_left!(&Polynomial);
with_integer_types!(with_numbers);
with_numbers!(Coefficient);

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
