//! Fortran's continuation lines, in fixed and in free form.

use super::paste::{Paste, ends_in_operator, indent};
use crate::Result;
use crate::text::lines;

/// Fixed form has its marker in the column before the statement's.
const STATEMENT_COLUMN: usize = 6;

/// A line that a printer has filled to the 72nd column, give or take a token.
const FULL_LINE: usize = 60;

pub(super) fn join_lines(paste: &mut Paste<'_>) -> Result<()> {
    let text = paste.text;
    let may_be_fixed = memchr::memmem::find(text.as_bytes(), b"      ").is_some();
    if !(may_be_fixed || paste.has_any(b"&")) || text.contains("\\\\") || text.contains("\\begin") {
        return Ok(());
    }
    let rows = || lines(text).filter(|row| !row.1.trim().is_empty());
    let mut code = rows().filter(|row| !is_comment(row.1));
    let is_fixed = may_be_fixed
        && code
            .clone()
            .next()
            .is_some_and(|row| indent(row.1) >= STATEMENT_COLUMN || text.contains("\n     &"));
    let has_comments = is_fixed && code.all(|row| indent(row.1) >= STATEMENT_COLUMN - 1);

    let mut above: Option<(usize, &str)> = None;
    let mut comments = Vec::new();
    for (start, line) in rows() {
        if has_comments && is_comment(line) {
            comments.push(start..start + line.len());
            continue;
        }
        let previous = above.replace((start, line.trim_end()));
        let join = previous.and_then(|(above_start, above)| {
            let above_end = above_start + above.len();
            if above.ends_with('&') {
                let resumed =
                    line.trim_start().strip_prefix('&').map(|rest| line.len() - rest.len());
                return Some((
                    above_end - 1..start + resumed.unwrap_or(0),
                    if resumed.is_some() { "" } else { " " },
                ));
            }
            let rest = continued(above, line).filter(|_| is_fixed)?;
            Some((above_end..start + line.len() - rest.len(), ""))
        });
        let comments = comments.drain(..);
        match join {
            Some((gap, glue)) => paste.edits.replace(gap, glue),
            None => comments.for_each(|comment| paste.edits.replace(comment, "")),
        }
    }
    comments.into_iter().for_each(|comment| paste.edits.replace(comment, ""));
    Ok(())
}

fn is_comment(line: &str) -> bool {
    matches!(
        line.as_bytes(),
        [b'C' | b'c' | b'*'] | [b'C' | b'c' | b'*', b' ', b' ' | b'A'..=b'z', ..]
    )
}

/// What `line` adds to the one above, if it is a continuation. Blanks mean nothing in fixed form.
fn continued<'a>(above: &str, line: &'a str) -> Option<&'a str> {
    let mut rest =
        line.strip_prefix("     ").filter(|_| indent(above) >= STATEMENT_COLUMN - 1)?.chars();
    let (marker, after) = (rest.next()?, rest.as_str());
    let rest = after.trim_start();
    let is_broken = ends_in_operator(above) || rest.starts_with(['+', '-', '*', '/']);
    let is_marker = match marker {
        '&' | '$' | '@' | '>' => true,
        '#' | '.' | '*' => above.len() >= FULL_LINE && above.contains('='),
        '+' if !is_broken && above.len() >= FULL_LINE => return Some(line.trim_start()),
        '+' => is_broken,
        // In a column that is flush right, the first character of a polynomial may fall here.
        _ if marker.is_ascii_graphic() && marker != '-' && above.len() != line.len() => {
            above.len() == 72 || (is_broken && above.contains('=') && after.starts_with(' '))
        }
        _ => marker.is_ascii_graphic() && above.len() == 72 && after.starts_with("  "),
    };
    is_marker.then_some(rest)
}
