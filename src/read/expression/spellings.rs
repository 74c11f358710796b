//! Remembers which variables each spelling in a chunk stands for, and notes what is doubtful.

use foldhash::HashMap;

use super::faults;
use crate::Result;
use crate::error::brief;
use crate::notation::is_foreign_function;
use crate::read::settings::{Factors, Layout, Settings, split_letters};
use crate::read::warnings::{Observations, WarningKind};
use crate::read::whole::name_of;

/// How far into a bracket to look for its end.
const SHORT_ARGUMENT: usize = 64;

pub(super) struct Spellings<'a> {
    settings: &'a Settings,
    /// By spelling, and by whether it follows a digit.
    known: HashMap<(&'a str, bool), Factors>,
    pub(super) seen: Observations,
}

impl<'a> Spellings<'a> {
    pub(super) fn new(settings: &'a Settings) -> Self {
        Self { settings, known: HashMap::default(), seen: Observations::default() }
    }

    /// The variables that `spelling` stands for. `after` is the text that follows it.
    pub(super) fn factors(
        &mut self,
        spelling: &'a str,
        follows_digit: bool,
        after: &str,
    ) -> Result<&Factors> {
        let key = (spelling, follows_digit);
        if !self.known.contains_key(&key) {
            if let Some((stem, _)) = spelling.split_once(['(', '[']) {
                self.refuse_function(stem)?;
            }
            let name = name_of(spelling)?;
            let factors = self.resolve(&name, spelling)?;
            if follows_digit && self.seen.long_names.contains(&name) {
                self.seen.follows_digit(&name);
            }
            let has_argument =
                after.strip_prefix(' ').is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
            if has_argument && is_foreign_function(spelling) && !self.settings.is_declared(spelling)
            {
                self.seen.warn(WarningKind::NameLikeFunction, || {
                    format!("`{spelling}` was read as a factor, not as a function")
                });
            }
            self.known.insert(key, factors);
        }
        Ok(&self.known[&key])
    }

    /// Fails if a name that stands before a bracket is a function's.
    pub(super) fn refuse_function(&self, name: &str) -> Result<()> {
        if is_foreign_function(name) && !self.settings.is_declared(name) {
            Err(faults::function(name))
        } else {
            Ok(())
        }
    }

    /// Fails at the `O(x^3)` of a series and warns of `f(x)`: no product brackets a single term.
    pub(super) fn doubt_call(&mut self, name: &str, after: &str) -> Result<()> {
        let Some(inside) = after.strip_prefix('(').or(after.strip_prefix("\\left(")) else {
            return Ok(());
        };
        let mut marks = inside.chars().take(SHORT_ARGUMENT).filter(|c| "()+-−".contains(*c));
        let mark = marks.next().filter(|_| !self.settings.is_declared(name));
        if name == "O" && matches!(mark, Some('(' | ')')) {
            return Err(faults::series());
        }
        if mark == Some(')') && name.starts_with(|c: char| "fghpq".contains(c) || c.is_uppercase())
        {
            self.seen.warn(WarningKind::NameLikeFunction, || {
                let name = brief(name);
                format!("`{name}(...)` was read as a product, not as a function's value")
            });
        }
        Ok(())
    }

    pub(super) fn resolve(&mut self, name: &str, spelling: &str) -> Result<Factors> {
        let factors = self.settings.factors(name, spelling)?;
        // A solver's file means its names whole, and reserves `e` for numbers.
        if matches!(self.settings.layout, Layout::Free | Layout::Script) {
            self.seen.variables.extend(factors.iter().cloned());
            let is_bare = !spelling.contains(['\\', '{'])
                && self.settings.declared.is_none()
                && !self.settings.letters;
            if is_bare && split_letters(name, name.len()).nth(1).is_some() {
                self.seen.long_names.insert(factors[0].clone());
            }
        }
        Ok(factors)
    }

    pub(super) fn note_number(&mut self, number: &str) {
        for (letter, example) in ['e', 'E'].into_iter().zip(&mut self.seen.scientific) {
            if example.is_none() && number.contains(letter) {
                *example = Some(brief(number));
            }
        }
    }
}
