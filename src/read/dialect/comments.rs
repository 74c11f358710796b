//! Comments of other languages. Most of their markers are operators too, so the context decides.

use super::paste::{Paste, uncommented};
use crate::error::brief;
use crate::notation::{Rule, clipped, leading};
use crate::read::warnings::WarningKind;
use crate::text::lines;
use crate::{Error, ErrorKind, Result};

/// The last is the fence around code in Markdown.
const MARKERS: [&str; 6] = ["//", "--", "%", "!", "\\\\", "```"];

/// These would pass for comments, and hide the rest of their row.
const CELL_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];

/// How much of a comment is looked at for words.
const REMARK_BYTES: usize = 80;

pub(super) fn remove(paste: &mut Paste<'_>) -> Result<()> {
    let text = paste.text;
    for at in memchr::memchr_iter(b'#', text.as_bytes()) {
        if let Some(error) = CELL_ERRORS.iter().find(|error| text[at..].starts_with(**error)) {
            return paste.refuse(
                at..at + error.len(),
                Error::syntax("this cell holds a spreadsheet's error"),
            );
        }
    }
    let occurs = |marker: &&str| memchr::memmem::find(text.as_bytes(), marker.as_bytes()).is_some();
    // In LaTeX, two backslashes end a row.
    let is_gp = || !text.replace("\\\\", "").contains(['\\', '&', '$']);
    let markers: Vec<&str> = MARKERS
        .into_iter()
        .chain(["/*", "(*"])
        .filter(occurs)
        .filter(|&marker| marker != "\\\\" || is_gp())
        .collect();
    if markers.is_empty() {
        return Ok(());
    }
    // A marker that has started a line as a comment starts one everywhere.
    let mut proven = Vec::new();
    let mut done = 0;
    for (start, line) in lines(text) {
        let end = start + line.len();
        let mut places: Vec<(usize, &str)> = Vec::new();
        for &marker in &markers {
            places.extend(
                uncommented(line).match_indices(marker).map(|(at, _)| (start + at, marker)),
            );
        }
        places.sort_unstable();
        for (at, marker) in places {
            if at < done {
                continue;
            }
            if marker.ends_with('*') {
                done = at + block_length(paste, at)?;
                let spans_lines = text[at..done].contains(['\n', '\r']);
                paste.edits.replace(at..done, if spans_lines { "\n" } else { " " });
                continue;
            }
            let (before, rest) = (&text[start..at], &text[at..end]);
            if before.trim_start().is_empty() && starts_line(marker, rest) {
                proven.extend((!proven.contains(&marker)).then_some(marker));
            } else if !ends_line(paste, before, marker, at..end, proven.contains(&marker)) {
                continue;
            }
            paste.edits.replace(at..end, "");
            done = end;
        }
    }
    Ok(())
}

fn block_length(paste: &Paste<'_>, at: usize) -> Result<usize> {
    match leading(Rule::block_comment, &paste.text[at..]) {
        Some(comment) => Ok(comment.as_str().len()),
        None => paste
            .refuse(at..at + 2, Error::new(ErrorKind::Incomplete, "this comment is never closed")),
    }
}

/// Whether `line`, which starts with `marker`, is a comment.
fn starts_line(marker: &str, line: &str) -> bool {
    let after = clipped(&line[marker.len()..], REMARK_BYTES);
    let has_words = || leading(Rule::remark, after).is_some();
    match marker {
        "%" => leading(Rule::percent_name, clipped(line, REMARK_BYTES)).is_none(),
        "//" => !after.trim_start().starts_with(|c: char| c.is_ascii_digit()) || has_words(),
        "--" | "\\\\" => after.starts_with([' ', '-']) && has_words(),
        "```" => after.trim_end().chars().all(char::is_alphanumeric),
        _ => true,
    }
}

/// Whether `marker` starts a comment after the code `before`.
fn ends_line(
    paste: &mut Paste<'_>,
    before: &str,
    marker: &str,
    rest: std::ops::Range<usize>,
    is_proven: bool,
) -> bool {
    let after = clipped(&paste.text[rest.start + marker.len()..rest.end], REMARK_BYTES);
    let code = before.trim_end();
    if code.ends_with(';') || (marker == "!" && code.ends_with('&')) {
        return starts_line(marker, &paste.text[rest]);
    }
    let is_spaced = after.starts_with(' ');
    if code.len() == before.len() || (!is_spaced && matches!(marker, "--" | "%")) {
        return false;
    }
    let Some(remark) = leading(Rule::remark, after) else { return is_proven };
    let mut parts = remark.into_inner();
    let word = parts.next().map_or("", |word| word.as_str());
    if is_proven || parts.any(|part| part.as_rule() == Rule::more_words) {
        return true;
    }
    // One word that the line has already used is an operand.
    if clipped(code, 4096).split(|c: char| !c.is_alphanumeric()).any(|used| used == word) {
        return false;
    }
    if marker == "--" {
        paste.warn(WarningKind::Prose, rest.start, || {
            format!(
                "`--{}` was read as a comment; write `- -` for two signs, or `#` for a comment",
                brief(after)
            )
        });
    }
    true
}
