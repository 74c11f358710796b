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
mod paste;
mod raised;
mod scales;
mod singular;
mod transcript;

use paste::Paste;
pub(super) use scales::lettered_number;

use super::Notation;
use super::input::Input;
use super::settings::Settings;
use super::warnings::Observations;
use crate::Bindings;
use crate::Result;
use crate::text::Chunk;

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
