//! Singular prints `x2y` for x^2 y, but only if every variable is one letter.

use pest::Parser;

use super::paste::Paste;
use crate::error::brief;
use crate::notation::{Grammar, Rule, clipped, is_greek_letter_name, is_pronounceable};
use crate::read::warnings::WarningKind;
use crate::{Notation, Result};

const SAMPLE_BYTES: usize = 4 << 10;

/// Chooses between short and long names under `--from singular`, and else warns of short ones.
pub(super) fn judge_names(paste: &mut Paste<'_>) -> Result<()> {
    let is_asked = paste.notation == Notation::Singular;
    let sample = clipped(paste.text, if is_asked { 16 * SAMPLE_BYTES } else { SAMPLE_BYTES });
    let is_plain = || {
        let mut formulas = paste
            .rows()
            .take(16)
            .map(|row| clipped(row.1, SAMPLE_BYTES).rsplit('=').next().unwrap_or(row.1));
        paste.has_any(b"*^")
            || sample.contains("((")
            || formulas.any(|formula| formula.split(',').any(|part| part.trim().contains(' ')))
    };
    if !is_asked
        && (paste.notation != Notation::Auto
            || paste.settings.context.declared.is_some()
            || is_plain())
    {
        return Ok(());
    }
    let words: Vec<(usize, &str)> = Grammar::parse(Rule::singular_words, sample)
        .into_iter()
        .flatten()
        .filter(|pair| {
            pair.as_rule() == Rule::singular_word && !pair.as_str().eq_ignore_ascii_case("ideal")
        })
        .map(|word| (word.as_span().start(), word.as_str()))
        .collect();
    let has_digits = |word: &&(usize, &str)| word.1.contains(|c: char| c.is_ascii_digit());
    let after = |&(at, word): &(usize, &str)| &sample[at + word.len()..];
    let is_long = |word: &(usize, &str)| {
        let is_raised = has_digits(&word)
            && word.1.ends_with(|c: char| c.is_ascii_digit())
            && after(word).starts_with('^');
        is_raised || !can_be_short(word.1, sample.contains('*'))
    };
    if is_asked {
        let repeats = |pair: &[(usize, &str)]| {
            pair[0].1.chars().next() == pair[1].1.chars().next()
                && pair.iter().all(|word| has_digits(&word))
                && sample[pair[0].0 + pair[0].1.len()..pair[1].0] == *"*"
        };
        paste.settings.short = !(words.iter().any(is_long) || words.windows(2).any(repeats));
        let starred = words.iter().filter(has_digits).find(|word| after(word).starts_with('*'));
        if let Some(&(at, word)) =
            starred.filter(|_| paste.settings.short && paste.settings.context.declared.is_none())
        {
            paste.warn(WarningKind::ShortNotation, at, || {
                format!(
                    "`{}` was read as a power; leave out --from singular if it is a long name",
                    brief(word)
                )
            });
        }
        return Ok(());
    }
    let is_printed = sample.contains("]=")
        || sample
            .match_indices(['+', '-'])
            .any(|sign| sample[..sign.0].ends_with(|c: char| c.is_alphanumeric() || c == ')'));
    let is_short = |word: &&(usize, &str)| {
        let has_coefficient = sample[..word.0].ends_with(|c: char| c.is_ascii_digit());
        (has_digits(word) && (is_printed || has_coefficient))
            || (is_printed && word.1.chars().count() > 1 && !paste.settings.letters)
    };
    let is_word = |word: &(usize, &str)| is_long(word) || !can_be_short(word.1, true);
    let is_labelled = sample.trim_start().starts_with("_[");
    if let Some(&(at, word)) = words.iter().find(is_short).filter(|_| {
        !words.iter().any(|word| if is_labelled { is_long(word) } else { is_word(word) })
    }) {
        paste.warn(WarningKind::ShortNotation, at, || {
            format!("`{}` was read as one variable; use --from singular if it is Singular's short notation, or --letters for a product", brief(word))
        });
    }
    Ok(())
}

/// Short notation has no exponent 0 or 1, and no underscore.
fn can_be_short(word: &str, words_are_names: bool) -> bool {
    let mut exponents = word.split(|c: char| !c.is_ascii_digit());
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_name = words_are_names
        && !stem.contains(|c: char| c.is_ascii_digit())
        && (is_pronounceable(stem) || is_greek_letter_name(stem));
    !is_name
        && !word.contains('_')
        && !exponents.any(|digits| digits == "1" || digits.starts_with('0'))
}
