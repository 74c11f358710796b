//! Names in LaTeX, where a run of letters is a product.

use foldhash::HashSet;

use super::token::Token;
use crate::error::brief;
use crate::notation::{
    Rule, clipped, is_foreign_function, is_greek_letter_name, is_pronounceable, leading,
};
use crate::read::dialect::paste::Paste;
use crate::read::settings::{Separators, split_letters};
use crate::read::warnings::WarningKind;

pub(super) fn spell(paste: &mut Paste<'_>, tokens: &mut [Token<'_>]) {
    drop_prose(paste, tokens);
    let text = paste.text;
    let is_label = |token: &Token<'_>| {
        text[token.span.end..].trim_start_matches([' ', '&', ':']).starts_with('=')
    };
    let is_script = paste.settings.separators == Separators::Script;
    let bound: HashSet<&str> = paste
        .rows()
        .filter_map(|row| {
            let label = row.1.split_once('=').filter(|_| is_script)?.0;
            label.trim_matches([' ', ':', '+', '-', '*']).split('(').next()
        })
        .collect();
    let is_run = |token: &Token<'_>| {
        let rest = clipped(&text[token.span.start..], 32);
        token.rule == Rule::tex_letters
            && split_letters(token.text, token.text.len()).nth(1).is_some()
            && !(bound.contains(token.text) || paste.bindings.contains(token.text))
            && !is_foreign_function(token.text)
            && [Rule::call, Rule::ideal].iter().all(|&rule| leading(rule, rest).is_none())
            && !(is_label(token)
                && (is_word(token.text) || token.text.starts_with(char::is_uppercase)))
    };
    // Declared variables and `--letters` have rules of their own for a run.
    let is_up_to_us = paste.settings.context.declared.is_none() && !paste.settings.letters;
    let runs: Vec<usize> =
        (0..tokens.len()).filter(|&index| is_up_to_us && is_run(&tokens[index])).collect();

    // A text that writes `*`, or has words outside any formula, is code with a little LaTeX in it.
    let has_stars = tokens.iter().any(|token| token.text == "*");
    let are_names =
        has_stars || runs.iter().any(|&run| !tokens[run].in_formula && is_word(tokens[run].text));
    for run in runs {
        let (word, at) = (tokens[run].text, tokens[run].span.start);
        if has_stars || (are_names && !tokens[run].in_formula) {
            if !is_word(word) || !has_stars {
                paste.warn(WarningKind::NameLikeProduct, at, || {
                    format!("`{}` was read as one variable, though LaTeX sets it as a product; use --letters, or write it in \\mathit", brief(word))
                });
            }
            continue;
        }
        if is_word(word) {
            paste.warn(WarningKind::NameLikeProduct, at, || {
                format!("`{}` was read as a product of letters, as LaTeX sets it; write it in \\mathit if it is one name", brief(word))
            });
        }
        tokens[run].set(&split_letters(word, word.len()).collect::<Vec<_>>().join(" "));
    }
    tokens.iter_mut().for_each(|token| respell(token, text));
}

fn is_word(run: &str) -> bool {
    is_pronounceable(run) || (run.len() > 2 && is_greek_letter_name(run))
}

/// Writes a name as expression.pest has it.
fn respell(token: &mut Token<'_>, text: &str) {
    match token.rule {
        Rule::tex_italic => token.set(&format!("\\mathit{{{}}}", token.inner)),
        Rule::tex_braced_letter => token.set(&format!(" {}", token.inner)),
        Rule::tex_subscript => {
            let mut subscript = token.text.replace("\\,", "").replace("\\rm ", "");
            subscript.retain(|c| !c.is_whitespace() || (c == ' ' && token.text.contains('\\')));
            let is_followed = text[token.span.end..].starts_with(char::is_alphanumeric);
            token.set(&(subscript.replacen("_ ", "_", 1) + if is_followed { " " } else { "" }));
        }
        _ => {}
    }
}

/// Leaves out the sentences around formulas.
fn drop_prose(paste: &mut Paste<'_>, tokens: &mut [Token<'_>]) {
    if !tokens.iter().any(|token| token.in_formula) {
        return;
    }
    let is_edge = |token: &Token<'_>| {
        token.in_formula
            || matches!(token.rule, Rule::tex_formula_close | Rule::tex_end | Rule::tex_newline)
    };
    for stretch in tokens.split_mut(is_edge) {
        let is_mark = |token: &Token<'_>| {
            matches!(token.rule, Rule::tex_punctuation | Rule::tex_equation_number)
                || token.text == ":"
        };
        let words = || stretch.iter().filter(|token| token.rule == Rule::tex_letters);
        let is_linking = |word: &Token<'_>| leading(Rule::linking_word, word.text).is_some();
        let has_operator = stretch.iter().any(|token| {
            matches!(token.text, "+" | "*" | "^" | "=") || token.rule == Rule::tex_command
        });
        let is_prose = words().any(|word| is_linking(word) || word.text.chars().count() > 1);
        if has_operator
            || !(is_prose || stretch.iter().all(|token| token.is_blank() || is_mark(token)))
        {
            continue;
        }
        if let Some(first) = words().find(|word| word.text != "and") {
            let prose = &paste.text[first.span.start..stretch[stretch.len() - 1].span.end];
            paste.warn(WarningKind::Prose, first.span.start, || {
                format!(
                    "the words `{}` lie outside every formula, and were left out",
                    brief(prose.trim())
                )
            });
        }
        stretch.iter_mut().for_each(|token| token.rule = Rule::tex_skipped);
    }
}
