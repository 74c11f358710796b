//! Numbers as spreadsheets write them.

use std::borrow::Cow;

use polynest::{Coefficient, ErrorKind};

/// What may group thousands, besides the point or comma that is not the decimal mark.
const SPACES: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The decimal mark of a table. It matters only to a number such as `1,234`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
    Unknown,
}

impl Mark {
    pub(super) fn of<'a>(cells: impl Iterator<Item = &'a str>, has_semicolons: bool) -> Self {
        let mut shown = cells.filter_map(|cell| Self::shown_by(cell.trim()));
        shown.next().unwrap_or(if has_semicolons { Self::Comma } else { Self::Unknown })
    }

    fn shown_by(cell: &str) -> Option<Self> {
        let last = cell.chars().rfind(|&c| c == '.' || c == ',')?;
        let (own, other) =
            if last == '.' { (Self::Point, Self::Comma) } else { (Self::Comma, Self::Point) };
        match (is_grouped(cell, &[last]), cell.matches(last).count()) {
            (true, 1) => None,
            (true, _) => Some(other),
            (false, _) => Some(own),
        }
    }

    /// With a point for the decimal mark, and no grouping.
    pub(super) fn plain(self, cell: &str) -> Result<Cow<'_, str>, String> {
        if cell.is_empty() {
            return Err("is empty".into());
        }
        let is_usual = |byte: u8| {
            byte.is_ascii_digit()
                || b"+-eE/".contains(&byte)
                || (byte == b'.' && self != Self::Comma)
        };
        if cell.bytes().all(is_usual) {
            return Ok(cell.into());
        }
        let (decimal, grouping) = match Self::shown_by(cell).unwrap_or(self) {
            Self::Comma => (',', '.'),
            Self::Unknown if cell.contains(',') => {
                return Err(
                    "may have a decimal comma or thousands; write it without the comma".into()
                );
            }
            _ => ('.', ','),
        };
        let (whole, decimals) =
            cell.split_once(decimal).map_or((cell, None), |own| (own.0, Some(own.1)));
        let marks = [&SPACES[..], &[grouping]].concat();
        let mut number =
            if is_grouped(whole, &marks) { whole.replace(&marks[..], "") } else { whole.into() };
        number.extend(decimals.into_iter().flat_map(|decimals| [".", decimals]));
        Ok(number.into())
    }
}

/// Whether this is a whole number with one of `marks` before each three digits.
fn is_grouped(number: &str, marks: &[char]) -> bool {
    let mut groups = number.trim_start_matches(['+', '-', '−']).split(marks);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    groups.next().is_some_and(|first| {
        matches!(first.as_bytes(), [b'1'..=b'9', ..]) && first.len() <= 3 && is_digits(first)
    }) && groups.all(|group| group.len() == 3 && is_digits(group))
}

pub(super) fn is_number(cell: &str) -> bool {
    Mark::Comma.plain(cell.trim()).is_ok_and(|number| exact(&number).is_ok())
}

pub(super) fn exact(number: &str) -> Result<Coefficient, String> {
    number.parse().map_err(|error: polynest::Error| match error.kind() {
        ErrorKind::Syntax => "is not a number".into(),
        _ => format!("has no value: {error}"),
    })
}

pub(super) fn float(number: &str) -> Result<f64, String> {
    let quick = number.parse().ok().filter(|value: &f64| value.is_finite());
    let value = quick.map_or_else(|| exact(number).map(|value| value.to_f64()), Ok)?;
    if value.is_finite() { Ok(value) } else { Err("is too large for --float".into()) }
}
