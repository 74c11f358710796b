//! What a statement does in a script: it binds its label, or else `_`.

use super::{Statements, faults};
use crate::error::brief;
use crate::eval::Token;
use crate::read::warnings::WarningKind;
use crate::ring::Ring;
use crate::text::Place;
use crate::{Polynomial, Result};

impl Statements<'_> {
    pub(super) fn note_in_script(&mut self, token: &Token, place: &Place) -> Result<()> {
        if self.settings.context.ring != Ring::RATIONALS {
            self.replay.note(token, place, self.bindings);
        }
        let Token::Variable { name, quoted: false } = token else { return Ok(()) };
        if !self.bindings.contains(name) {
            return faults::check_unbound(name, place.after(), self.bindings, self.settings);
        }
        if place.after().starts_with('(')
            && !self.bindings.get(name).is_some_and(Polynomial::is_constant)
        {
            self.seen.warn(WarningKind::NameLikeFunction, || {
                let name = brief(name);
                let message = format!("`{name}(...)` was read as a product, not as a function's value; write subs({name}, x = ...) for that, or `{name}*(...)`");
                (place.locate(), message)
            });
        }
        Ok(())
    }

    pub(super) fn end_statement(&mut self) -> Result<()> {
        let target = self.label.as_ref().and_then(|label| self.bindings.shared(&label.0.name));
        let Some((answer, is_increment)) = self.stack.finish_after(target)? else { return Ok(()) };
        let unreduced = self.replay.finish(answer.value(), &self.settings.context);
        self.seen.check(self.settings.strict)?;
        match self.label.take() {
            Some((label, _)) if is_increment => {
                self.bindings.increase(&label.name, answer.into_polynomial()?)
            }
            Some((label, _)) => {
                self.bindings.bind(&label.name, answer, unreduced);
                Ok(())
            }
            None => {
                self.bindings.bind("_", answer.clone(), unreduced);
                (self.sink)(answer)
            }
        }
    }
}
