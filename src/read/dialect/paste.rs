//! A text under one dialect's eyes.

use std::ops::Range;

use crate::read::settings::Settings;
use crate::read::warnings::{Observations, WarningKind};
use crate::text::{Chunk, Edits, lines};
use crate::{Bindings, Error, Notation, Result};

pub(crate) struct Paste<'a> {
    pub(super) chunk: &'a Chunk,
    pub(super) text: &'a str,
    pub(super) notation: Notation,
    pub(super) settings: &'a mut Settings,
    pub(super) bindings: &'a Bindings,
    pub(super) edits: Edits,
    pub(super) seen: Observations,
}

impl<'a> Paste<'a> {
    /// Whether any of these bytes occurs, which is how most dialects pass over plain text at once.
    pub(super) fn has_any(&self, bytes: &[u8]) -> bool {
        bytes.iter().any(|&byte| memchr::memchr(byte, self.text.as_bytes()).is_some())
    }

    /// The lines that are not blank, each with its offset and without a `#` comment.
    pub(super) fn rows(&self) -> impl Iterator<Item = (usize, &'a str)> + Clone + use<'a> {
        lines(self.text)
            .map(|(start, line)| (start, uncommented(line)))
            .filter(|row| !row.1.trim().is_empty())
    }

    pub(super) fn holds_numbers(&self) -> bool {
        matches!(self.notation, Notation::Pairs | Notation::Coeffs)
    }

    pub(super) fn warn(&mut self, kind: WarningKind, at: usize, message: impl FnOnce() -> String) {
        self.seen.warn(kind, || (self.chunk.locate(at..at), message()));
    }

    pub(super) fn refuse<T>(&self, span: Range<usize>, error: Error) -> Result<T> {
        Err(self.chunk.blame(span, error))
    }
}

pub(super) fn uncommented(line: &str) -> &str {
    &line[..memchr::memchr(b'#', line.as_bytes()).unwrap_or(line.len())]
}

pub(super) fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

pub(super) fn ends_in_operator(text: &str) -> bool {
    text.trim_end().ends_with(['+', '-', '−', '*', '/', '^', '=', '(', '[', '{', '·', '⋅', '×'])
}
