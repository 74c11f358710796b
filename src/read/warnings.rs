//! Input that was read, but perhaps not as it was meant.

use std::fmt;

use super::settings::split_letters;
use crate::error::brief;
use crate::notation::is_greek_letter_name;
use crate::variables::{Name, NameSet};

/// A doubt about input that was read all the same. See [`Reader::warnings`](crate::Reader::warnings).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    message: String,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// A name such as `xy` was read whole, but looks like a product.
    NameLikeProduct,
    /// A function's name, as in `sin x` or `f(x)`, was read as a variable.
    NameLikeFunction,
    /// Text such as `2e-3` could be a number or hold the variable `e`.
    ScientificNumber,
    /// A label was dropped, but looks like a variable.
    Label,
    /// The input could also be taken for another notation, or has text that was left unread.
    Notation,
}

impl Warning {
    /// What the warning is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// What has been seen so far. Some doubts arise only from two places that may lie far apart.
#[derive(Clone, Debug, Default)]
pub(super) struct Observations {
    pub(super) variables: NameSet,
    /// Names of several letters that were read whole without being declared.
    pub(super) long_names: NameSet,
    pub(super) labels: NameSet,
    /// A scientific number written with `e`, and one with `E`.
    pub(super) scientific: [Option<String>; 2],
    certain: Vec<Warning>,
}

impl Observations {
    /// Records a warning, unless there is one of its kind.
    pub(super) fn warn(&mut self, kind: WarningKind, message: impl FnOnce() -> String) {
        if self.certain.iter().all(|warning| warning.kind != kind) {
            self.certain.push(Warning { kind, message: message() });
        }
    }

    /// Notes a name of several letters that directly follows a digit, as in `2xy`.
    pub(super) fn follows_digit(&mut self, name: &str) {
        let letters: Vec<char> = name.chars().filter(|c| c.is_alphabetic()).collect();
        let is_pronounceable =
            letters.iter().any(|c| "aeiouAEIOU".contains(*c)) && !letters.is_sorted();
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        let is_subscripted = name.split_once('_').is_some_and(|(base, subscript)| {
            base.chars().count() == 1 && subscript.chars().all(char::is_alphabetic)
        });
        if (letters.len() <= 3 || !is_pronounceable)
            && !is_greek_letter_name(stem)
            && !is_subscripted
        {
            self.warn_of_product(name);
        }
    }

    pub(super) fn absorb(&mut self, later: Self) {
        self.variables.extend(later.variables);
        self.long_names.extend(later.long_names);
        self.labels.extend(later.labels);
        for (own, other) in self.scientific.iter_mut().zip(later.scientific) {
            *own = own.take().or(other);
        }
        for warning in later.certain {
            self.warn(warning.kind, || warning.message);
        }
    }

    pub(super) fn warnings(&self) -> Vec<Warning> {
        let mut found = Self { certain: self.certain.clone(), ..Self::default() };
        if let Some(name) = self.long_names.iter().find(|name| self.is_like_product(name)) {
            found.warn_of_product(name);
        }
        for (letter, number) in ["e", "E"].into_iter().zip(&self.scientific) {
            if let Some(number) = number.as_ref().filter(|_| self.variables.contains(letter)) {
                found.warn(WarningKind::ScientificNumber, || {
                    format!("`{number}` was read as a number, though `{letter}` is also a variable; put `*` before the `{letter}` if a product was meant")
                });
            }
        }
        if let Some(label) = self.labels.intersection(&self.variables).next() {
            found.warn(WarningKind::Label, || {
                format!("`{}` is both a label and a variable; a label is dropped, not substituted (`polynest run` binds it)", brief(label))
            });
        }
        found.certain
    }

    /// True of `xy` beside `x` and `y`, and of `x1x2` anywhere.
    fn is_like_product(&self, name: &Name) -> bool {
        let letters: Vec<&str> = split_letters(name, name.len()).collect();
        let differ = letters.iter().any(|letter| *letter != letters[0]);
        let are_variables = letters.iter().all(|letter| self.variables.contains(*letter));
        differ
            && (are_variables
                || letters.iter().all(|letter| letter.ends_with(|c: char| c.is_ascii_digit())))
    }

    fn warn_of_product(&mut self, name: &str) {
        self.warn(WarningKind::NameLikeProduct, || {
            format!("`{}` was read as one variable; use --letters if it is a product", brief(name))
        });
    }
}
