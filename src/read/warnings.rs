//! Input that was read, but perhaps not as it was meant.

use std::fmt;

use super::settings::split_letters;
use crate::error::brief;
use crate::notation::{is_greek_letter_name, is_pronounceable};
use crate::text::Chunk;
use crate::variables::{Name, NameSet};
use crate::{Error, ErrorKind, Location, Result};

/// A doubt about input that was read all the same. See [`Reader::warnings`](crate::Reader::warnings).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    message: String,
    location: Option<Location>,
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
    /// A product without `*` may be two things side by side, such as `x 2` or two cells.
    UnlikelyProduct,
    /// Systems differ on how this groups, as on `a ÷ 2b` or `x.^2.^3`.
    Precedence,
    /// Words may be a title, a comment or a sentence.
    Prose,
    /// A line may continue the one above.
    Continuation,
    /// A name such as `x2y` may be a product of powers in Singular's short notation.
    ShortNotation,
    /// A name was read as a variable, though its file means a number such as the imaginary unit.
    Constant,
}

impl Warning {
    /// What the warning is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The doubt in words, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The place in the input, unless the doubt arises from two that lie far apart.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.location.iter().try_for_each(|at| write!(f, "{at}: "))?;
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
    /// The names that a script binds, which are no variables.
    pub(super) bound: NameSet,
    /// For each letter that has marked a scale, such as `e`, a number with it.
    scales: Vec<(char, String)>,
    pub(super) products: Products,
    certain: Vec<Warning>,
}

/// How one text writes its products.
#[derive(Clone, Debug, Default)]
pub(super) struct Products {
    pub(super) has_star: bool,
    /// The first without a `*`, which is a doubt only if another has one.
    pub(super) bare: Option<(WarningKind, Location, String)>,
}

impl Observations {
    /// Records a warning, unless there is one of its kind.
    pub(super) fn warn(&mut self, kind: WarningKind, doubt: impl FnOnce() -> (Location, String)) {
        if !self.has(kind) {
            let (location, message) = doubt();
            self.certain.push(Warning { kind, message, location: Some(location) });
        }
    }

    /// Whether no earlier input could raise a doubt about the next.
    pub(super) fn is_empty(&self) -> bool {
        self.variables.is_empty()
            && self.labels.is_empty()
            && self.scales.is_empty()
            && self.certain.is_empty()
    }

    fn has(&self, kind: WarningKind) -> bool {
        self.certain.iter().any(|warning| warning.kind == kind)
    }

    pub(super) fn note_scale(&mut self, letter: char, number: &str) {
        if self.scales.iter().all(|scale| scale.0 != letter) {
            self.scales.push((letter, brief(number)));
        }
    }

    pub(super) fn absorb(&mut self, later: Self) {
        self.variables.extend(later.variables);
        self.long_names.extend(later.long_names);
        self.labels.extend(later.labels);
        self.bound.extend(later.bound);
        later.scales.iter().for_each(|(letter, number)| self.note_scale(*letter, number));
        self.products.has_star |= later.products.has_star;
        self.products.bare = self.products.bare.take().or(later.products.bare);
        for warning in later.certain {
            if !self.has(warning.kind) {
                self.certain.push(warning);
            }
        }
    }

    /// Doubts a product without `*` if the text has one with it.
    fn settle_products(&mut self) {
        if let Some((kind, location, message)) =
            self.products.bare.take_if(|_| self.products.has_star)
        {
            self.warn(kind, || (location, message));
        }
    }

    /// Raises the doubts that come from two places, and points at one that lies in `chunk`.
    pub(super) fn settle(&mut self, chunk: &Chunk) {
        self.settle_products();
        let mut doubts = Vec::new();
        if let Some(name) = self.long_names.iter().find(|name| self.is_like_product(name)) {
            doubts.push((WarningKind::NameLikeProduct, name.to_string(), like_product(name)));
        }
        if let Some((letter, number)) =
            self.scales.iter().find(|scale| self.variables.contains(&*scale.0.to_string()))
        {
            let message = format!(
                "`{number}` was read as a number, though `{letter}` is also a variable; put `*` before the `{letter}` if a product was meant"
            );
            doubts.push((WarningKind::ScientificNumber, number.clone(), message));
        }
        if let Some(label) = self.labels.intersection(&self.variables).next() {
            let message = format!(
                "`{}` is both a label and a variable; a label is dropped, not substituted (`polynest run` binds it)",
                brief(label)
            );
            doubts.push((WarningKind::Label, label.to_string(), message));
        }
        for (kind, subject, message) in doubts {
            if !self.has(kind) {
                let is_whole = |&at: &usize| {
                    !chunk.text[..at].ends_with(char::is_alphabetic)
                        && !chunk.text[at + subject.len()..].starts_with(char::is_alphabetic)
                };
                let at = chunk.text.match_indices(&subject).map(|found| found.0).find(is_whole);
                self.certain.push(Warning {
                    kind,
                    message,
                    location: at.map(|at| chunk.locate(at..at + subject.len())),
                });
            }
        }
    }

    pub(super) fn warnings(&self) -> &[Warning] {
        &self.certain
    }

    /// Turns the first warning into an error, if the reader is strict.
    pub(super) fn check(&self, strict: bool) -> Result<()> {
        let Some(warning) = self.certain.first().filter(|_| strict) else { return Ok(()) };
        let error = Error::new(ErrorKind::Doubtful, &warning.message);
        Err(warning.location.iter().fold(error, |error, at| error.at(|| at.clone())))
    }

    /// True of `xy` beside `x` and `y`, of `x1x2` anywhere, and of a textbook's `ax + by`.
    fn is_like_product(&self, name: &Name) -> bool {
        let letters: Vec<&str> = split_letters(name, name.len()).collect();
        let differ = letters.iter().any(|letter| *letter != letters[0]);
        let are_variables = letters.iter().all(|letter| self.variables.contains(*letter));
        let is_from_textbook = !self.products.has_star
            && matches!(
                (name.as_bytes(), self.long_names.len()),
                ([b'a'..=b'c' | b'm', b'x'..=b'z', ..], 1..=6)
            )
            && name[1..].bytes().all(|byte| byte >= b'x')
            && (self.long_names.iter().any(|other| other.starts_with('b'))
                || self.variables.contains("b"));
        differ
            && !self.bound.contains(name)
            && (are_variables
                || is_from_textbook
                || letters.iter().all(|letter| letter.ends_with(|c: char| c.is_ascii_digit())))
    }
}

/// Whether a name of several letters is a likely product where it directly follows a digit.
pub(super) fn is_like_monomial(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    let is_subscripted = name.split_once('_').is_some_and(|(base, subscript)| {
        base.chars().count() == 1 && subscript.chars().all(char::is_alphabetic)
    });
    !is_pronounceable(name) && !is_greek_letter_name(stem) && !is_subscripted
}

pub(super) fn like_product(name: &str) -> String {
    format!("`{}` was read as one variable; use --letters if it is a product", brief(name))
}
