//! Edits to a text, after which an error still points at what the user wrote.

use std::ops::Range;
use std::sync::Arc;

use super::Chunk;
use crate::Location;

/// Replacements, made in the order of the text.
#[derive(Default)]
pub(in crate::read) struct Edits {
    /// The bytes replaced, the place to blame for what replaces them, and where that ends in `new`.
    edits: Vec<(Range<usize>, usize, usize)>,
    new: String,
}

impl Edits {
    pub(in crate::read) fn is_empty(&self) -> bool {
        self.edits.is_empty()
    }

    /// Replaces `old`, or as much of it as the edits before have left.
    pub(in crate::read) fn replace(&mut self, old: Range<usize>, new: &str) {
        let done = self.edits.last().map_or(0, |edit| edit.0.end);
        self.new.push_str(new);
        self.edits.push((old.start.max(done)..old.end.max(done), old.start, self.new.len()));
    }

    /// Adds to the last replacement some text that stands for what is at `origin`.
    pub(in crate::read) fn append(&mut self, origin: usize, new: &str) {
        self.replace(origin..0, new);
    }

    pub(super) fn apply(self, source: &Arc<Chunk>) -> Chunk {
        let (mut chunk, mut stretches) = (Chunk::default(), Vec::new());
        let mut push = |text: &str, origin, is_copy| {
            if !text.is_empty() {
                stretches.push(Stretch { start: chunk.text.len(), origin, is_copy });
                chunk.text.push_str(text);
            }
        };
        let (mut kept, mut taken) = (0, 0);
        for (old, origin, end) in self.edits {
            push(&source.text[kept..old.start], kept, true);
            push(&self.new[taken..end], origin, false);
            (kept, taken) = (old.end, end);
        }
        push(&source.text[kept..], kept, true);
        chunk.input = source.input.clone();
        chunk.origin = Some(Arc::new(Origin { source: source.clone(), stretches }));
        chunk
    }
}

/// The text before the edits, and where each stretch of the new text came from.
#[derive(Debug)]
pub(super) struct Origin {
    source: Arc<Chunk>,
    stretches: Vec<Stretch>,
}

#[derive(Debug)]
struct Stretch {
    start: usize,
    origin: usize,
    is_copy: bool,
}

impl Origin {
    pub(super) fn locate(&self, span: Range<usize>) -> Location {
        // An end belongs to the stretch that it ends, not to the one that starts there.
        let back = |offset: usize, is_end: bool| {
            let count =
                self.stretches.partition_point(|at| at.start + usize::from(is_end) <= offset);
            self.stretches[..count]
                .last()
                .map_or(0, |at| at.origin + if at.is_copy { offset - at.start } else { 0 })
        };
        let start = back(span.start, false);
        self.source.locate(start..back(span.end, true).max(start))
    }
}

/// Each line with its offset, and without its end.
pub(in crate::read) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (start, rest) = (next, text.get(next..).filter(|rest| !rest.is_empty())?);
        let length = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        next += length + 1 + usize::from(rest[length..].starts_with("\r\n"));
        Some((start, &rest[..length]))
    })
}
