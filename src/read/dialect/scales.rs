//! Fortran's `1.5D-3` and Maxima's `1.5b-3`, which could also be products with `D` or `b`.

use super::paste::Paste;
use crate::Result;
use crate::error::brief;
use crate::notation::{Rule, clipped, leading};
use crate::read::warnings::WarningKind;

/// A number with a letter in its scale, or a product that looks like one.
pub(crate) struct Lettered<'a> {
    pub(crate) text: &'a str,
    mantissa: &'a str,
    scale: &'a str,
    /// Whether `*` or `/` follows, which nobody writes after a product without one.
    is_factor: bool,
}

/// The one that `text` starts with.
pub(crate) fn lettered_number(text: &str) -> Option<Lettered<'_>> {
    let digits = text.bytes().take_while(|&byte| byte.is_ascii_digit() || byte == b'.').count();
    if !matches!(
        text.as_bytes()[digits..],
        [b'd' | b'D' | b'b' | b'B', b'0'..=b'9' | b'+' | b'-', ..]
    ) {
        return None;
    }
    let number = leading(Rule::lettered_number, clipped(text, digits + 32))?;
    let mut parts = number.clone().into_inner().map(|part| part.as_str());
    let (mantissa, scale) = (parts.next()?, parts.nth(1)?);
    let is_factor = text[number.as_str().len()..].starts_with(['*', '/']);
    Some(Lettered { text: number.as_str(), mantissa, scale, is_factor })
}

impl Lettered<'_> {
    fn letter(&self) -> u8 {
        self.text.as_bytes()[self.mantissa.len()].to_ascii_lowercase()
    }

    /// Whether nobody would write a product so.
    fn is_certain(&self) -> bool {
        let is_padded = self.scale.trim_start_matches(['+', '-']).starts_with('0');
        match self.mantissa.split_once('.') {
            Some((_, decimals)) => {
                decimals.is_empty()
                    || decimals.ends_with('0')
                    || decimals.len() > 4
                    || is_padded
                    || self.is_factor
            }
            None => self.letter() == b'd' && self.scale == "0" && self.is_factor,
        }
    }

    /// Whether it is worth a warning where it is read as a product.
    pub(crate) fn is_likely(&self) -> bool {
        self.mantissa.contains('.')
            || (self.letter() == b'd' && (self.scale == "0" || self.is_factor))
    }
}

/// Writes `e` for a letter that some number in the text shows to be a scale.
pub(super) fn respell(paste: &mut Paste<'_>) -> Result<()> {
    let (text, bytes) = (paste.text, paste.text.as_bytes());
    let mut places: Vec<usize> = memchr::memchr2_iter(b'd', b'D', bytes)
        .chain(memchr::memchr2_iter(b'b', b'B', bytes))
        .collect();
    let is_alone = |at: usize| {
        !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '.')
            && !text[at + 1..].starts_with(char::is_alphanumeric)
    };
    let lone_letters: Vec<u8> = b"dDbB"
        .iter()
        .copied()
        .filter(|&letter| places.iter().any(|&at| bytes[at] == letter && is_alone(at)))
        .collect();
    places.retain(|&at| matches!(bytes[..at], [.., b'0'..=b'9' | b'.']));
    places.sort_unstable();
    let found = |at: usize| {
        let before = text[..at].trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        let is_own = !before
            .ends_with(|c: char| c.is_alphabetic() || c == '_' || c == '^' || c == '%')
            && !before.ends_with("**");
        let name = || {
            &text[at..at
                + 1
                + bytes[at + 1..].iter().take_while(|byte| byte.is_ascii_digit()).count()]
        };
        let is_known = || paste.settings.is_declared(name()) || paste.bindings.contains(name());
        Some((at, lettered_number(&text[before.len()..]).filter(|_| is_own && !is_known())?))
    };
    let numbers: Vec<(usize, Lettered<'_>)> = places.into_iter().filter_map(found).collect();
    let is_scale = [b'b', b'd'].map(|letter| {
        numbers.iter().any(|(_, number)| number.letter() == letter && number.is_certain())
    });
    for (at, number) in numbers {
        if is_scale[usize::from(number.letter() == b'd')]
            && (number.letter() == b'd' || number.mantissa.contains('.'))
        {
            let letter = &text[at..at + 1];
            if lone_letters.contains(&bytes[at]) {
                paste.warn(WarningKind::ScientificNumber, at, || {
                    format!("`{}` was read as a number, though `{letter}` is also a variable; put `*` before the `{letter}` if a product was meant", brief(number.text))
                });
            }
            paste
                .edits
                .replace(at..at + 1, if number.mantissa.ends_with('.') { "0E" } else { "E" });
        }
    }
    Ok(())
}
