//! What the scanner hands to the evaluator.

use std::ops::Range;

use super::functions::Function;
use super::wrappers::Wrapper;
use crate::variables::Name;
use crate::{Coefficient, Error, Polynomial};

#[derive(Clone)]
pub(super) enum Token {
    /// Plain terms in a row, already added up.
    Summands(Box<Summands>),
    Number {
        value: Coefficient,
        decimal: bool,
    },
    /// `quoted` is true of `\name{x}`, which never refers to a binding.
    Variable {
        name: Name,
        quoted: bool,
    },
    Sign {
        negative: bool,
    },
    Times,
    Divide,
    Raise,
    Superscript(Coefficient),
    Open(Bracket),
    Close(Bracket),
    /// A function's name with its opening parenthesis.
    Call(Function),
    /// The same for another system's wrapper.
    Wrap(Wrapper),
    /// `ideal(`.
    OpenList,
    EmptyList,
    /// What a system prints before a result, such as `%1 =`.
    Prompt,
    /// LaTeX's `\frac`.
    Fraction,
    Label(Label),
    EqualsZero,
    Comma {
        between_digits: bool,
    },
    Semicolon,
    LineBreak,
    /// A full stop, or Maxima's `$`.
    Fence,
    Fault(Error),
}

#[derive(Clone)]
pub(super) struct Summands {
    pub(super) sum: Polynomial,
    /// Whether the first term has a sign.
    pub(super) signed: bool,
    /// Where a line first starts without a sign, if lines were added together.
    pub(super) unsigned_line: Option<usize>,
    /// Where a term divides by a multiple of the modulus, as only an exponent may.
    pub(super) zero_divisor: Option<Range<usize>>,
}

#[derive(Clone)]
pub(super) struct Label {
    pub(super) name: Name,
    /// Whether it is just `name =`, which could also start an equation.
    pub(super) bare: bool,
    pub(super) has_parameters: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
}

impl Bracket {
    pub(super) fn of(token: &str) -> Self {
        match token.chars().next_back() {
            Some('[' | ']' | '［' | '］') => Self::Square,
            Some('{' | '}' | '｛' | '｝') => Self::Curly,
            _ => Self::Round,
        }
    }
}
