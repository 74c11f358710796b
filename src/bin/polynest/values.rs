//! The values that options and settings take.

use std::path::PathBuf;

use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use polynest::Modulus;

use crate::argv;

/// A list that clap must take as one value.
pub(crate) type Names = Vec<String>;

/// The words for the values of one setting.
pub(crate) type Choices<T> = &'static [(&'static str, T)];

pub(crate) fn chosen<T: Copy>(choices: Choices<T>, word: &str) -> Result<T, String> {
    let found = choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1);
    found.ok_or_else(|| {
        format!("`{word}` is not one of: {}", words(choices).collect::<Vec<_>>().join(", "))
    })
}

pub(crate) fn word_for<T: PartialEq>(choices: Choices<T>, value: &T) -> &'static str {
    choices.iter().find(|choice| choice.1 == *value).map_or("", |choice| choice.0)
}

pub(crate) fn words<T>(choices: Choices<T>) -> impl Iterator<Item = &'static str> {
    choices.iter().map(|choice| choice.0)
}

pub(crate) fn choice<T: Copy + Send + Sync>(
    choices: Choices<T>,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(words(choices)).try_map(move |word| chosen(choices, &word))
}

pub(crate) fn path() -> impl TypedValueParser<Value = PathBuf> {
    OsStringValueParser::new().map(|path| argv::restored(path).into())
}

pub(crate) fn names(list: &str) -> Result<Names, String> {
    polynest::parse_names(list).map_err(|error| error.message().into())
}

pub(crate) fn modulus(prime: &str) -> Result<Modulus, String> {
    let prime = prime.parse().map_err(|_| "the modulus must be a prime below 2^63")?;
    Modulus::new(prime).map_err(|error| error.to_string())
}

pub(crate) fn amount(text: &str) -> Result<u64, String> {
    let units = [('K', 10), ('M', 20), ('G', 30), ('T', 40)];
    let unit = units.iter().find_map(|&(letter, shift)| Some((text.strip_suffix(letter)?, shift)));
    let (digits, shift) = unit.unwrap_or((text, 0));
    let number: u64 =
        digits.parse().map_err(|_| "expected a whole number, and perhaps K, M, G or T")?;
    Ok(number.saturating_mul(1 << shift))
}
