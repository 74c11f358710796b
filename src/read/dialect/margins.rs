//! What a page or a terminal puts around formulas: a title, equation numbers and a right margin.

use super::paste::{Paste, ends_in_operator};
use crate::error::brief;
use crate::notation::{Rule, leading};
use crate::read::warnings::WarningKind;
use crate::{Notation, Result};

/// Words that head a list of polynomials, and that nobody names a variable.
#[rustfmt::skip]
const HEADING_WORDS: [&str; 24] = [
    "polynomial", "polynom", "poly", "equation", "expression", "formula", "system", "example",
    "exercise", "test", "table", "sheet", "column", "report", "export", "exported", "generated",
    "title", "list", "result", "coefficient", "exponent", "the", "of",
];

const TITLE_BYTES: usize = 200;

/// Titles and column headings take no more lines than this.
const TITLE_LINES: usize = 3;

/// Drops the lines of words above the polynomials, or doubts one that could be a product.
pub(super) fn drop_title(paste: &mut Paste<'_>) -> Result<()> {
    let mut rows =
        paste.rows().filter(|row| !row.1.trim_matches([',', ';', '\t', ' ']).is_empty()).peekable();
    for _ in 0..TITLE_LINES {
        let Some((start, line)) = rows.next().filter(|row| row.1.len() <= TITLE_BYTES) else {
            break;
        };
        let (end, title) = (start + line.len(), line.trim_matches([' ', '"', ',', ';', '\t']));
        if line.starts_with("sep=") && line.len() == 5 {
            paste.edits.replace(start..end, "");
            continue;
        }
        let is_formula =
            title.contains(['+', '*', '^', '=', '\\', '[', '{']) || ends_in_operator(title);
        if is_formula || !title.starts_with(char::is_alphabetic) || rows.peek().is_none() {
            break;
        }
        let words: Vec<&str> =
            title.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
        let is_variable = |word: &&str| {
            paste.settings.is_declared(word)
                || paste.rows().skip_while(|row| row.0 <= start).take(1000).any(|row| {
                    row.1.contains(['+', '*', '^', '-'])
                        && row.1.split(|c: char| !c.is_alphabetic()).any(|used| used == *word)
                })
        };
        let long: Vec<&str> =
            words.iter().copied().filter(|word| word.chars().count() > 2).collect();
        if !paste.holds_numbers() && (long.is_empty() || long.iter().all(is_variable)) {
            break;
        }
        if paste.holds_numbers() || words.iter().any(|word| is_heading_word(word)) {
            paste.warn(WarningKind::Prose, start, || {
                format!(
                    "`{}` was taken for a title and left out; start it with `#` to say so",
                    brief(title)
                )
            });
            paste.edits.replace(start..end, "");
            continue;
        }
        let is_capitalised = title.chars().take(2).map(char::is_uppercase).eq([true, false]);
        if (words.len() > 1 || is_capitalised) && !title.contains(" - ") && !paste.settings.letters
        {
            paste.warn(WarningKind::Prose, start, || {
                format!("the words `{}` were read as a polynomial; start the line with `#` if it is a title", brief(title))
            });
        }
        break;
    }
    Ok(())
}

fn is_heading_word(word: &str) -> bool {
    let word = word.to_lowercase();
    HEADING_WORDS
        .iter()
        .any(|heading| word.strip_prefix(heading).is_some_and(|rest| ["", "s"].contains(&rest)))
}

/// Drops a number in brackets that stands apart at the end of a line.
pub(super) fn drop_equation_numbers(paste: &mut Paste<'_>) -> Result<()> {
    if paste.notation == Notation::Pairs {
        return Ok(());
    }
    for (start, line) in paste.rows() {
        let line = line.trim_end();
        let Some(at) = line.ends_with([')', '）']).then(|| line.rfind(['(', '（'])).flatten()
        else {
            continue;
        };
        let formula = line[..at].trim_end();
        let gap = &line[formula.len()..at];
        let is_apart =
            !gap.is_empty() && (gap != " " || formula.ends_with([',', '.', ';', '，', '。']));
        if is_apart
            && !formula.is_empty()
            && !ends_in_operator(formula)
            && leading(Rule::equation_number, &line[at..])
                .is_some_and(|number| number.as_str() == &line[at..])
        {
            paste.edits.replace(start + formula.len()..start + line.len(), "");
        }
    }
    Ok(())
}

/// A terminal breaks a long line at its last column, even inside a number.
pub(super) fn doubt_hard_wrap(paste: &mut Paste<'_>) -> Result<()> {
    const WIDTHS: std::ops::RangeInclusive<usize> = 72..=300;
    let Some((start, first)) = paste.rows().next().filter(|row| WIDTHS.contains(&row.1.len()))
    else {
        return Ok(());
    };
    let full = paste.rows().take_while(|row| row.1.len() == first.len()).count();
    let breaks = || {
        paste.rows().zip(paste.rows().skip(1)).take(full).map(|(above, below)| (above.1, below.1))
    };
    let is_inside = |(above, below): (&str, &str)| {
        ends_in_operator(above) || below.starts_with(['+', '*', '^', '/', ' '])
    };
    let is_silent =
        |pair: (&str, &str)| !is_inside(pair) && !pair.0.ends_with([',', ';', '\\', ' ']);
    if full > 1 && breaks().any(is_inside) && breaks().any(is_silent) {
        paste.warn(WarningKind::Continuation, start, || {
            format!("these lines are all {} columns wide, as if a terminal had wrapped them; join those that continue", first.len())
        });
    }
    Ok(())
}
