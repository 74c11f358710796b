//! `Display` and `Debug`.

use std::fmt;
use std::io;

use super::number::Numerals;
use crate::{Coefficient, Form, Format, Limits, Polynomial};

/// The line width of `{:#}`, unless it gives one of its own.
const DEFAULT_WIDTH: usize = 80;

struct Shown<'a>(&'a Polynomial, Form);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = f.alternate().then(|| f.width().unwrap_or(DEFAULT_WIDTH));
        let format =
            Format::new().form(self.1).width(width).digits(f.precision()).limits(Limits::none());
        if !f.alternate() && f.width().is_some() {
            return pad(&format.render(self.0).map_err(|_| fmt::Error)?, f);
        }
        let mut sink =
            |block: &str| f.write_str(block).map_err(|error| io::Error::other(error).into());
        format.emit(self.0, &mut sink).map_err(|_| fmt::Error)
    }
}

/// Like `Formatter::pad`, which would cut the text to the precision.
fn pad(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let spare = f.width().unwrap_or(0).saturating_sub(text.chars().count());
    let before = match f.align() {
        Some(fmt::Alignment::Right) => spare,
        Some(fmt::Alignment::Center) => spare / 2,
        _ => 0,
    };
    let fill = f.fill().to_string();
    write!(f, "{}{text}{}", fill.repeat(before), fill.repeat(spare - before))
}

impl Polynomial {
    /// Displays the nested form. `{:#}` breaks it into indented lines, `{:#40}` at 40 columns.
    ///
    /// # Example
    ///
    /// ```
    /// let p: polynest::Polynomial = "(x^2 + 20 x + 300) y + 1".parse()?;
    /// assert_eq!(p.nested().to_string(), "(x^2 + 20 x + 300) y + 1");
    /// assert_eq!(format!("{:#20}", p.nested()), "(\n  x^2 + 20 x + 300\n) y + 1");
    /// # Ok::<(), polynest::Error>(())
    /// ```
    pub fn nested(&self) -> impl fmt::Display {
        Shown(self, Form::Nested)
    }

    /// Displays the generalized list, such as `y((x((1,2)),1),(15,0))`.
    pub fn glist(&self) -> impl fmt::Display {
        Shown(self, Form::Glist)
    }
}

impl fmt::Display for Polynomial {
    /// The flat form. `{:#}` breaks it into lines, and `{:.3}` rounds to 3 significant digits.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Shown(self, Form::Flat).fmt(f)
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Polynomial({}", self.nested())?;
        self.modulus().map_or(Ok(()), |modulus| write!(f, " mod {modulus}"))?;
        f.write_str(")")
    }
}

impl fmt::Display for Coefficient {
    /// An integer, or a fraction such as `-1/3`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut magnitude = String::new();
        Numerals::default().push_magnitude(&mut magnitude, self.as_ref());
        f.pad_integral(!self.is_negative(), "", &magnitude)
    }
}

impl fmt::Debug for Coefficient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
