//! Cells from a spreadsheet: tabs, quotes, `;` with decimal commas, and empty cells.

use std::ops::Range;

use pest::Parser;

use super::paste::{Paste, ends_in_operator};
use crate::error::brief;
use crate::notation::{Grammar, Rule};
use crate::read::warnings::WarningKind;
use crate::{Error, Notation, Result};

/// The rows that are searched for evidence, and the longest that a spreadsheet would hold.
const SAMPLE_ROWS: usize = 200;
const ROW_BYTES: usize = 1 << 20;

struct Cell<'a> {
    /// Without its quotes and the spaces around it.
    text: &'a str,
    start: usize,
    is_quoted: bool,
}

impl Cell<'_> {
    fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    fn is_bare(&self) -> bool {
        self.text.chars().all(|c| c.is_alphanumeric() || "_. ".contains(c))
    }
}

pub(super) fn separate(paste: &mut Paste<'_>) -> Result<()> {
    if !paste.has_any(b"\t;,\"'\xe2") {
        return Ok(());
    }
    let Some(separator) = ["\t", ";", ","].into_iter().find(|separator| is_table(paste, separator))
    else {
        return unquote_items(paste);
    };
    let glue = match paste.notation {
        Notation::Coeffs | Notation::Pairs => " ",
        _ => "\n",
    };
    let mut first_column = Vec::new();
    for (start, line) in paste.rows() {
        let mut row = cells(start, line, separator);
        row.truncate(row.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1));
        first_column
            .extend((row.len() > 1).then(|| (start, row[0].is_bare() && !row[0].text.is_empty())));
        let mut done = start;
        for cell in row {
            if cell.text.is_empty() && paste.notation == Notation::Coeffs && done > start {
                return paste.refuse(
                    cell.span(),
                    Error::syntax("this cell is empty; write 0 for a missing power"),
                );
            } else if cell.text.is_empty() {
                continue;
            } else if ends_in_operator(cell.text) {
                return paste.refuse(
                    cell.span(),
                    Error::syntax("this cell ends in an operator; put each polynomial in one cell"),
                );
            }
            if cell.text.len() > 3
                && cell.text.starts_with(char::is_uppercase)
                && cell.text.chars().skip(1).all(char::is_lowercase)
            {
                paste.warn(WarningKind::Prose, cell.start, || {
                    format!(
                        "the word `{}` was read as a polynomial; leave out headings and remarks",
                        brief(cell.text)
                    )
                });
            }
            paste.edits.replace(done..cell.start, if done > start { glue } else { "" });
            if separator != "," {
                make_commas_points(paste, &cell);
            }
            done = cell.span().end;
        }
        paste.edits.replace(done..start + line.len(), "");
    }
    paste.settings.lines_stand_alone = true;
    if !paste.holds_numbers() && first_column.len() > 1 && first_column.iter().all(|cell| cell.1) {
        paste.warn(WarningKind::Notation, first_column[0].0, || {
            "each cell was read as a polynomial, those of the first column too; leave that out if it names the rows".into()
        });
    }
    Ok(())
}

/// Splits a row at the separators outside quotes and brackets.
fn cells<'a>(start: usize, line: &'a str, separator: &str) -> Vec<Cell<'a>> {
    let (mut ends, mut depth) = (Vec::new(), 0usize);
    for token in Grammar::parse(Rule::cell_row, line).into_iter().flatten() {
        match token.as_rule() {
            Rule::cell_open => depth += 1,
            Rule::cell_close => depth = depth.saturating_sub(1),
            Rule::cell_separator if depth == 0 && token.as_str() == separator => {
                ends.push(token.as_span().start())
            }
            _ => {}
        }
    }
    let mut from = 0;
    let cell = |end: usize| {
        let whole = line[std::mem::replace(&mut from, end + 1)..end].trim();
        let inside = unquoted(whole);
        // A spreadsheet marks text that starts with a sign by an apostrophe.
        let text = inside.map_or(whole.trim_start_matches('\''), str::trim);
        Cell {
            text,
            start: start + text.as_ptr().addr() - line.as_ptr().addr(),
            is_quoted: inside.is_some(),
        }
    };
    ends.into_iter().chain([line.len()]).map(cell).collect()
}

fn unquoted(cell: &str) -> Option<&str> {
    let inside = |(open, close)| {
        cell.strip_prefix(open)?.strip_suffix(close).filter(|text: &&str| !text.contains(close))
    };
    [('"', '"'), ('\'', '\''), ('“', '”')].into_iter().find_map(inside)
}

fn is_table(paste: &mut Paste<'_>, separator: &str) -> bool {
    let sample = paste.rows().take(SAMPLE_ROWS).filter(|row| row.1.len() < ROW_BYTES);
    // A final separator and an indent are no evidence, and spare most files a closer look.
    let is_marked = |line: &str| match separator {
        "," => {
            line.contains(['"', '\'', '“'])
                || line.contains(",,")
                || line.starts_with(',')
                || paste.holds_numbers()
        }
        _ => line.trim().trim_end_matches(';').contains(separator) || line.contains(";;"),
    };
    if !sample.clone().any(|row| is_marked(row.1)) {
        return false;
    }
    let rows: Vec<Vec<Cell<'_>>> =
        sample.map(|(start, line)| cells(start, line, separator)).collect();
    let filled = || rows.iter().flatten().filter(|cell| !cell.text.is_empty());
    let neighbours = || {
        rows.iter().flat_map(|row| {
            let filled = || row.iter().filter(|cell| !cell.text.is_empty());
            filled().zip(filled().skip(1))
        })
    };
    if filled().any(|cell| cell.is_quoted) {
        return filled().all(|cell| cell.is_quoted || !cell.text.contains(['"', '“']));
    }
    if filled()
        .any(|cell| ends_in_operator(cell.text) || cell.text.starts_with(['*', '/', '^', '=']))
    {
        return false;
    }
    let is_even = rows.iter().all(|row| row.len() == rows[0].len());
    let has_comma = |cell: &Cell<'_>| decimal_commas(cell.text).next().is_some();
    match separator {
        "\t" if paste.holds_numbers() => neighbours().next().is_some(),
        "\t" => {
            let is_signed = |cell: &Cell<'_>| cell.text.starts_with(['+', '-', '−']);
            let parts =
                neighbours().any(|(_, right)| !is_signed(right)) && !filled().all(Cell::is_bare);
            if let Some((_, right)) = neighbours().find(|(_, right)| {
                !parts && right.text.starts_with('-') && !right.text.starts_with("- ")
            }) {
                paste.warn(WarningKind::Notation, right.start, || {
                    "this goes on after a tab, which was read as a space; write a comma if it is another cell".into()
                });
            }
            parts
                || (rows.len() > 1
                    && is_even
                    && neighbours().next().is_some()
                    && filled().all(Cell::is_bare))
        }
        ";" if paste.holds_numbers() => {
            let is_number = |cell: &Cell<'_>| {
                !cell.text.contains([' ', '(', '[', '{']) && cell.text.matches(',').count() < 2
            };
            if filled().all(is_number)
                && filled().all(has_comma)
                && paste.notation == Notation::Coeffs
            {
                paste.warn(WarningKind::Notation, rows[0][0].start, || {
                    "each comma was read as a separator; write points if they are decimal commas".into()
                });
                return false;
            }
            filled().all(is_number) && neighbours().next().is_some()
        }
        ";" => {
            let is_statement =
                |cell: &Cell<'_>| cell.text.contains('=') || cell.text.contains(", ");
            is_even && rows[0].len() > 1 && !filled().any(is_statement)
        }
        _ if paste.notation == Notation::Pairs => {
            is_even
                && rows.len() > 1
                && rows[0].len() == 2
                && !filled().any(|cell| cell.text.contains(' '))
        }
        _ if paste.notation == Notation::Coeffs
            && rows.len() > 1
            && is_even
            && rows[0].len() > 2 =>
        {
            let is_open = |row: &Vec<Cell<'_>>| row[row.len() - 1].text.is_empty();
            if let Some(row) =
                rows.iter().find(|row| is_open(row)).filter(|_| !is_open(&rows[rows.len() - 1]))
            {
                paste.warn(WarningKind::Continuation, row[row.len() - 1].start, || {
                    "the next line was read as more of this vector; write 0 if this cell is empty".into()
                });
            }
            rows.iter().all(is_open)
                || rows.iter().flatten().count()
                    > filled().count() + rows.iter().filter(|row| is_open(row)).count()
        }
        _ => {
            let has_gap =
                |row: &Vec<Cell<'_>>| row[..row.len() - 1].iter().any(|cell| cell.text.is_empty());
            rows.iter().any(has_gap)
                && !paste.rows().take(SAMPLE_ROWS).any(|row| row.1.contains(", "))
        }
    }
}

/// The commas between digits and outside brackets.
fn decimal_commas(cell: &str) -> impl Iterator<Item = usize> {
    let (bytes, mut depth) = (cell.as_bytes(), 0i64);
    (1..bytes.len()).filter(move |&at| {
        depth +=
            i64::from(b"[{".contains(&bytes[at - 1])) - i64::from(b"]}".contains(&bytes[at - 1]));
        depth == 0 && matches!(bytes[at - 1..], [b'0'..=b'9', b',', b'0'..=b'9', ..])
    })
}

fn make_commas_points(paste: &mut Paste<'_>, cell: &Cell<'_>) {
    for at in decimal_commas(cell.text) {
        let digits =
            |bytes: &mut dyn Iterator<Item = u8>| bytes.take_while(u8::is_ascii_digit).count();
        let whole = &cell.text[..at - digits(&mut cell.text[..at].bytes().rev())];
        // In `f(1,2)` and `x^2,3*y` the comma separates.
        if whole.ends_with(|c: char| c.is_alphabetic() || "^_".contains(c))
            || whole.trim_end_matches('(').ends_with(char::is_alphabetic)
        {
            continue;
        }
        if digits(&mut cell.text[at + 1..].bytes()) == 3
            && !cell.text[whole.len()..].starts_with('0')
        {
            paste.warn(WarningKind::Notation, cell.start + at, || {
                "this was read as a decimal comma; leave it out if it groups thousands".into()
            });
        }
        paste.edits.replace(cell.start + at..cell.start + at + 1, ".");
    }
}

/// Strings in a list, as Python and JSON write them.
fn unquote_items(paste: &mut Paste<'_>) -> Result<()> {
    if !paste.text.trim_start().starts_with(['[', '{']) || !paste.has_any(b"\"'") {
        return Ok(());
    }
    for (start, line) in paste.rows() {
        for item in Grammar::parse(Rule::cell_row, line).into_iter().flatten() {
            let (span, text) = (item.as_span(), item.as_str());
            let is_item = line[..span.start()]
                .trim_end()
                .chars()
                .next_back()
                .is_none_or(|c| "[{,".contains(c));
            if item.as_rule() == Rule::quoted_cell
                && is_item
                && text.is_ascii()
                && !text.contains(',')
            {
                paste.edits.replace(start + span.start()..start + span.start() + 1, "");
                paste.edits.replace(start + span.end() - 1..start + span.end(), " ");
            }
        }
    }
    Ok(())
}
