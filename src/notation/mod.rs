//! The grammars, and what reading and writing must agree on: how names and numbers are spelled.

mod greek;
mod names;
mod numbers;

pub(crate) use greek::{greek_command, is_greek_letter_name};
pub(crate) use names::{
    canonical_name, is_foreign_function, is_word, quote_name, reads_back, subscripted,
};
pub(crate) use numbers::{
    exponent_of, is_decimal, number_value, parse_number, signed_value, whole_number,
};

pub(crate) use generated::{Grammar, Rule};

/// The `format` and `version` members of the JSON form.
pub(crate) const JSON_FORMAT: &str = "polynest";
pub(crate) const JSON_VERSION: u32 = 1;

pub(crate) type Pair<'a> = pest::iterators::Pair<'a, Rule>;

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
    pub(crate) struct Grammar;
}
