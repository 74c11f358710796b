//! From polynomials to text.

mod display;
mod explain;
mod flat;
mod format;
mod glist;
mod json;
mod names;
mod nested;
mod number;
mod picture;
mod style;
mod vectors;
mod wrap;

pub use explain::Explanation;
pub use format::{Form, Format, Numbers, Syntax};

use crate::Result;

/// Text is handed on in blocks of about this size.
const BLOCK_BYTES: usize = 64 << 10;

/// Text under way, and where it goes.
struct Output<'a> {
    text: String,
    sink: &'a mut dyn FnMut(&str) -> Result<()>,
}

impl Output<'_> {
    fn flush(&mut self) -> Result<()> {
        (self.sink)(&self.text)?;
        self.text.clear();
        Ok(())
    }

    /// Call this often, so that a long result is never held whole.
    #[inline]
    fn flush_if_full(&mut self) -> Result<()> {
        if self.text.len() < BLOCK_BYTES { Ok(()) } else { self.flush() }
    }
}
