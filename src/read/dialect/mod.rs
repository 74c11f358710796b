//! Tells from the evidence in a text what wrote it, and rewrites that into the common language.
//!
//! Each dialect is a function that looks at a [`Paste`] and edits it, or leaves it alone. It sees
//! the head of the input first, so plain text is never held whole.

mod cells;
mod comments;
mod fortran;
mod latex;
mod margins;
mod markup;
mod raised;
mod scales;
mod singular;
mod transcript;

use std::ops::Range;

pub(super) use scales::lettered_number;

use super::input::{Chunk, Edits, Input, lines};
use super::settings::Settings;
use super::warnings::{Observations, WarningKind};
use super::{Bindings, Notation};
use crate::{Error, Result};

pub(super) type Dialect = fn(&mut Paste<'_>) -> Result<()>;

/// From the outermost layer in.
pub(super) const PASTED: &[Dialect] = &[
    comments::remove,
    fortran::join_lines,
    transcript::keep_results,
    markup::to_latex,
    latex::rewrite,
    margins::drop_title,
    margins::drop_equation_numbers,
    cells::separate,
    raised::lower,
    margins::doubt_hard_wrap,
    scales::respell,
    singular::judge_names,
];

/// A script has its own layout, but takes formulas as they are copied.
pub(super) const IN_SCRIPT: &[Dialect] = &[
    comments::remove,
    markup::to_latex,
    latex::rewrite,
    margins::drop_equation_numbers,
    raised::lower,
    scales::respell,
];

/// A solver's file has its own frame, around numbers that Fortran may have written.
pub(super) const IN_SYSTEM: &[Dialect] = &[scales::respell];

/// A text under one dialect's eyes.
pub(super) struct Paste<'a> {
    chunk: &'a Chunk,
    text: &'a str,
    notation: Notation,
    settings: &'a mut Settings,
    bindings: &'a Bindings,
    edits: Edits,
    seen: Observations,
}

impl<'a> Paste<'a> {
    /// Whether any of these bytes occurs, which is how most dialects pass over plain text at once.
    fn has_any(&self, bytes: &[u8]) -> bool {
        bytes.iter().any(|&byte| memchr::memchr(byte, self.text.as_bytes()).is_some())
    }

    /// The lines that are not blank, each with its offset and without a `#` comment.
    fn rows(&self) -> impl Iterator<Item = (usize, &'a str)> + Clone + use<'a> {
        lines(self.text)
            .map(|(start, line)| (start, uncommented(line)))
            .filter(|row| !row.1.trim().is_empty())
    }

    fn holds_numbers(&self) -> bool {
        matches!(self.notation, Notation::Pairs | Notation::Coeffs)
    }

    fn warn(&mut self, kind: WarningKind, at: usize, message: impl FnOnce() -> String) {
        self.seen.warn(kind, || (self.chunk.locate(at..at), message()));
    }

    fn refuse<T>(&self, span: Range<usize>, error: Error) -> Result<T> {
        Err(self.chunk.blame(span, error))
    }
}

fn uncommented(line: &str) -> &str {
    &line[..memchr::memchr(b'#', line.as_bytes()).unwrap_or(line.len())]
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn ends_in_operator(text: &str) -> bool {
    text.trim_end().ends_with(['+', '-', '−', '*', '/', '^', '=', '(', '[', '{', '·', '⋅', '×'])
}

/// Applies each dialect in turn. True if any changed the text.
pub(super) fn translate(
    input: &mut Input<'_>,
    dialects: &[Dialect],
    notation: Notation,
    settings: &mut Settings,
    bindings: &Bindings,
    seen: &mut Observations,
) -> Result<bool> {
    let mut is_changed = false;
    for dialect in dialects {
        let mut judge = |chunk: &Chunk| {
            let (edits, seen) = Default::default();
            let mut paste =
                Paste { chunk, text: &chunk.text, notation, settings, bindings, edits, seen };
            dialect(&mut paste).map(|()| (paste.edits, paste.seen))
        };
        let mut outcome = judge(input.head()?);
        if !input.is_all_read() && !outcome.as_ref().is_ok_and(|(edits, _)| edits.is_empty()) {
            outcome = judge(input.whole()?);
        }
        let (edits, found) = outcome?;
        seen.absorb(found);
        if !edits.is_empty() {
            input.edit(edits);
            is_changed = true;
        }
    }
    Ok(is_changed)
}
