//! The grammars, and what reading and writing must agree on: how names and numbers are spelled.

mod greek;
mod names;
mod numbers;

pub(crate) use greek::{greek_command, greek_letter, is_greek_letter_name};
pub(crate) use names::{
    canonical_name, is_foreign_function, is_pronounceable, is_word, quote_name, reads_back,
    subscripted,
};
pub(crate) use numbers::{
    exponent_of, is_decimal, number_value, parse_number, signed_value, superscript_value,
    whole_number,
};

pub(crate) use generated::{Grammar, Rule};

/// The `format` and `version` members of the JSON form.
pub(crate) const JSON_FORMAT: &str = "polynest";
pub(crate) const JSON_VERSION: u32 = 1;

pub(crate) type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The first token of `rule`, if `text` starts with it.
///
/// pest copies the line when it fails, so `text` should be short or likely to match.
pub(crate) fn leading(rule: Rule, text: &str) -> Option<Pair<'_>> {
    <Grammar as pest::Parser<Rule>>::parse(rule, text).ok()?.next()
}

/// No more than the first `bytes` of a text.
pub(crate) fn clipped(text: &str, bytes: usize) -> &str {
    &text[..(0..=bytes.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)]
}

#[allow(unreachable_pub, reason = "the derive makes `Rule` public")]
mod generated {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar/lexical.pest"]
    #[grammar = "grammar/names.pest"]
    #[grammar = "grammar/expression.pest"]
    #[grammar = "grammar/singular.pest"]
    #[grammar = "grammar/glist.pest"]
    #[grammar = "grammar/vectors.pest"]
    #[grammar = "grammar/systems.pest"]
    #[grammar = "grammar/json.pest"]
    #[grammar = "grammar/latex.pest"]
    #[grammar = "grammar/transcript.pest"]
    #[grammar = "grammar/cells.pest"]
    pub(crate) struct Grammar;
}
