//! What may be wrong with the `name =` before a polynomial.

use crate::error::brief;
use crate::eval::Label;
use crate::read::settings::{Separators, Settings};
use crate::read::warnings::{Observations, WarningKind};
use crate::text::Place;
use crate::{Error, Result};

pub(super) fn check(
    label: &Label,
    place: &Place,
    settings: &Settings,
    seen: &mut Observations,
) -> Result<()> {
    if follows_bare_name(place) {
        let message =
            "the names before this were read as polynomials; bind or label one name at a time";
        seen.warn(WarningKind::Label, || (place.locate(), message.into()));
    }
    if settings.separators != Separators::Script {
        Ok(())
    } else if label.has_parameters {
        Err(Error::syntax(
            "a binding takes no parameters; write `name = polynomial`, and subs for its values",
        ))
    } else if settings.factors(&label.name, &label.name)?.len() > 1 {
        Err(Error::syntax(
            "with --letters this name would be read as a product; bind a single letter",
        ))
    } else {
        Ok(())
    }
}

/// `x = 0` is likelier an equation than a label for 0.
pub(super) fn doubt_before_zero(label: &Label, place: &Place, seen: &mut Observations) {
    if label.bare && !label.name.starts_with(|c: char| c.is_uppercase() || c == '_') {
        seen.warn(WarningKind::Label, || {
            let name = brief(&label.name);
            (place.locate(), format!("`{name} = 0` was read as a label and the polynomial 0; write `{name}` alone for the equation"))
        });
    }
}

/// True of the `b =` in `a, b = 1, 2`.
fn follows_bare_name(label: &Place) -> bool {
    let Some(before) = label.before().trim_end_matches(' ').strip_suffix(',') else { return false };
    let stem = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
    before[stem.len()..].starts_with(char::is_alphabetic)
        && stem.trim_end_matches(' ').chars().next_back().is_none_or(|c| ",\n\r".contains(c))
}
