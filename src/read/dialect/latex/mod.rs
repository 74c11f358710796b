//! LaTeX: formulas become lines, layout goes, and letters multiply.

mod letters;
mod ranges;
mod rows;
mod token;

use pest::Parser;

use super::paste::{Paste, uncommented};
use crate::notation::{Grammar, Rule, clipped, leading};
use crate::read::settings::Separators;
use crate::text::lines;
use crate::{Error, ErrorKind, Result};
use token::Token;

pub(super) fn rewrite(paste: &mut Paste<'_>) -> Result<()> {
    if !paste.has_any(b"\\${") || !paste.rows().any(|row| is_latex(row.1)) {
        return Ok(());
    }
    let mut tokens = tokens(paste.text);
    if paste.settings.separators == Separators::Script {
        keep_latex_lines(paste.text, &mut tokens);
    }
    find_formulas(paste, &mut tokens)?;
    letters::spell(paste, &mut tokens);
    rows::lay_out(paste, &mut tokens)?;
    ranges::bracket(&mut tokens);
    for token in tokens {
        if let Some(new) = token.new.filter(|new| new != token.text) {
            paste.edits.replace(token.span, &new);
        }
    }
    paste.settings.is_typeset = true;
    Ok(())
}

fn is_latex(line: &str) -> bool {
    let bytes = line.as_bytes();
    memchr::memchr3_iter(b'\\', b'$', b'{', bytes).any(|at| match bytes[at] {
        b'{' => bytes[..at].ends_with(b"^"),
        // Maxima ends a statement with `$`, directly after an operand.
        b'$' => !line[..at].ends_with(|c: char| c.is_alphanumeric() || c == ')' || c == ']'),
        _ => leading(Rule::tex_evidence, clipped(&line[at..], 32)).is_some(),
    })
}

fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens: Vec<Token<'_>> = Vec::new();
    let mut done = 0;
    while let Some(Ok(pairs)) =
        (done < text.len()).then(|| Grammar::parse(Rule::tex_tokens, &text[done..]))
    {
        let start = done;
        for pair in pairs {
            let span = start + pair.as_span().start()..start + pair.as_span().end();
            done = span.end;
            let (rule, text) = (pair.as_rule(), pair.as_str());
            let inner = pair.into_inner().next().map_or("", |inner| inner.as_str());
            tokens.push(Token { rule, span, text, inner, new: None, in_formula: false });
        }
    }
    tokens
}

/// In a script, the lines around a formula are the script's own.
fn keep_latex_lines(text: &str, tokens: &mut Vec<Token<'_>>) {
    let mut own = lines(text).filter(|row| !is_latex(uncommented(row.1))).peekable();
    let mut depth = 0i64;
    let mut in_dollars = false;
    tokens.retain(|token| {
        match token.rule {
            Rule::tex_dollar => in_dollars ^= true,
            Rule::tex_begin => depth += 1,
            Rule::tex_formula_open if !token.text.starts_with('{') => depth += 1,
            Rule::tex_end | Rule::tex_formula_close => depth -= 1,
            _ => {}
        }
        while own.next_if(|&(start, line)| start + line.len() <= token.span.start).is_some() {}
        depth > 0 || in_dollars || own.peek().is_none_or(|row| token.span.start < row.0)
    });
}

/// Marks what lies in formulas, gives their delimiters one rule, and turns `\over` into `\frac`.
fn find_formulas(paste: &Paste<'_>, tokens: &mut [Token<'_>]) -> Result<()> {
    // The delimiters and braces that are open, each with whether an `\over` has followed it.
    let mut open: Vec<(usize, bool)> = Vec::new();
    let (mut formulas, mut in_dollars) = (0usize, false);
    for index in 0..tokens.len() {
        let token = &tokens[index];
        let top = open.last().map(|&(opener, _)| &tokens[opener]);
        let is_wiki_end = token.text == "}"
            && top
                .is_some_and(|top| top.rule == Rule::tex_formula_open && top.text.starts_with('{'));
        let rule = match token.rule {
            Rule::tex_dollar => {
                in_dollars ^= true;
                if in_dollars { Rule::tex_formula_open } else { Rule::tex_formula_close }
            }
            // Inside a formula, the brace before `\displaystyle` only groups.
            Rule::tex_formula_open if token.text.starts_with('{') && !open.is_empty() => {
                tokens[index].text = "{";
                tokens[index].new = Some("{ ".into());
                Rule::tex_open
            }
            Rule::tex_close if is_wiki_end => Rule::tex_formula_close,
            rule => rule,
        };
        tokens[index].rule = rule;
        let token = &tokens[index];
        let is_delimiter = matches!(rule, Rule::tex_formula_open | Rule::tex_begin);
        if is_delimiter || token.is_opening_brace() {
            formulas += usize::from(is_delimiter);
            open.push((index, false));
        } else if rule == Rule::tex_over {
            match open.last_mut() {
                Some((_, divides @ false)) => *divides = true,
                _ => {
                    return paste.refuse(
                        token.span.clone(),
                        Error::syntax("`\\over` needs braces around its own fraction"),
                    );
                }
            }
            tokens[index].set("}{");
        } else if matches!(rule, Rule::tex_formula_close | Rule::tex_end) || token.text == "}" {
            let is_delimiter = rule != Rule::tex_close;
            if let Some((opener, divides)) = open.pop() {
                if tokens[opener].is_opening_brace() == is_delimiter {
                    let culprit = &tokens[if is_delimiter { opener } else { index }];
                    return paste.refuse(
                        culprit.span.clone(),
                        Error::syntax("this brace has no partner in its formula"),
                    );
                }
                if divides {
                    tokens[opener].set("{\\frac{");
                    tokens[index].set("}}");
                } else if !is_delimiter
                    && tokens[opener + 1].rule == Rule::tex_begin
                    && tokens[index - 1].rule == Rule::tex_end
                {
                    // Wikipedia braces each environment, inside the brace that gathers a system.
                    let gathers = opener
                        .checked_sub(1)
                        .filter(|&before| tokens[before].text.ends_with("\\{"));
                    [opener, index]
                        .into_iter()
                        .chain(gathers)
                        .for_each(|brace| tokens[brace].rule = Rule::tex_skipped);
                }
            }
            formulas = formulas.saturating_sub(is_delimiter.into());
        }
        tokens[index].in_formula = formulas > 0;
    }
    match open.iter().find(|(_, divides)| *divides) {
        Some(&(opener, _)) => paste.refuse(
            tokens[opener].span.clone(),
            Error::new(ErrorKind::Incomplete, "this is never closed"),
        ),
        None => Ok(()),
    }
}
