//! The public entry to writing.

use std::io;

use super::format::{Form, Format, Syntax};
use super::output::Output;
use super::style::Style;
use super::{flat, glist, json, names, nested, picture, vectors, wrap};
use crate::{Error, ErrorKind, Polynomial, Result};

impl Format {
    /// The text of a polynomial, without a final newline.
    ///
    /// # Errors
    ///
    /// Fails if the form or the syntax cannot hold the polynomial, or a limit would be passed.
    pub fn render(&self, polynomial: &Polynomial) -> Result<String> {
        let mut text = String::new();
        self.emit(polynomial, &mut |block| {
            text.push_str(block);
            Ok(())
        })?;
        Ok(text)
    }

    /// Writes what [`Format::render`] returns, a block at a time, or the binary form.
    ///
    /// # Errors
    ///
    /// Fails as `render` does, before anything is written, or if `writer` fails.
    pub fn write(&self, polynomial: &Polynomial, mut writer: impl io::Write) -> Result<()> {
        if (self.form, self.syntax) == (Form::Binary, Syntax::Plain) {
            return Ok(writer.write_all(&polynomial.to_bytes())?);
        }
        self.emit(polynomial, &mut |block| Ok(writer.write_all(block.as_bytes())?))
    }

    /// How a variable's name is spelled in this format's syntax.
    ///
    /// # Errors
    ///
    /// Fails if the syntax cannot hold the name.
    pub fn render_name(&self, name: &str) -> Result<String> {
        names::spell(name, self.syntax, self.quote_names).map(Into::into)
    }

    pub(super) fn emit(
        &self,
        polynomial: &Polynomial,
        sink: &mut dyn FnMut(&str) -> Result<()>,
    ) -> Result<()> {
        let is_expression = self.form.is_expression();
        if !is_expression && self.syntax != Syntax::Plain {
            return Err(Error::new(
                ErrorKind::Unwritable,
                "only the flat, nested and horner forms have a choice of syntax",
            ));
        }
        let style = Style::new(polynomial, self)?;
        if let Some(width) = self.width.filter(|_| is_expression) {
            let line = self.clone().width(None).render(polynomial)?;
            return sink(&wrap::wrap(&line, width, self.syntax));
        }

        let mut sink = |block: &str| self.limits.check_interrupt().and_then(|()| sink(block));
        let out = &mut Output { text: String::new(), sink: &mut sink };
        match self.form {
            Form::Flat => flat::write(polynomial, &style, out)?,
            Form::Nested | Form::Horner => nested::write(polynomial.run(), &style, out)?,
            Form::Glist => glist::write_inline(polynomial, &style, out)?,
            Form::Defs => glist::write_definitions(polynomial, &style, out)?,
            Form::Pairs => vectors::write_pairs(polynomial, &style, out)?,
            Form::Coeffs => vectors::write_coeffs(polynomial, &style, out)?,
            Form::Json => json::write(polynomial, out)?,
            Form::Tree => out.text = picture::tree(polynomial, &style),
            Form::Svg => out.text = picture::svg(polynomial, &style),
            Form::Dot => out.text = picture::dot(polynomial, &style),
            Form::Binary => {
                return Err(Error::new(
                    ErrorKind::Unwritable,
                    "the binary form is not text; write it to a file",
                ));
            }
        }
        out.flush()
    }
}
