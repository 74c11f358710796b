//! What the scanner hands to the evaluator.

use super::functions::Function;
use crate::variables::Name;
use crate::{Coefficient, Error, Polynomial};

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
    /// LaTeX's `\frac`.
    Fraction,
    Label(Label),
    EqualsZero,
    Comma {
        between_digits: bool,
    },
    Semicolon,
    LineBreak,
    /// The edge of a LaTeX formula or row.
    Fence,
    Fault(Error),
}

pub(super) struct Summands {
    pub(super) sum: Polynomial,
    /// Whether the first term has a sign.
    pub(super) signed: bool,
    /// Where a line first starts without a sign, if lines were added together.
    pub(super) unsigned_line: Option<usize>,
}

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
