//! Evaluates the tokens of one polynomial, with a frame on the heap for each open bracket.

use super::chain::Chain;
use super::faults;
use super::frame::{Frame, Last};
use super::functions::{Argument, Function};
use super::token::{Bracket, Token};
use super::value::{Product, Value};
use super::wrappers::Wrapper;
use crate::coefficient::Ring;
use crate::error::brief;
use crate::read::Bindings;
use crate::read::input::Place;
use crate::read::settings::{Layout, Settings};
use crate::variables::Name;
use crate::{Error, ErrorKind, Polynomial, Result};

/// Brackets deeper than this are multiplied out as a [`Chain`].
const DEEP: usize = 32;

/// What opened a frame.
enum Opener {
    Group(Bracket),
    /// `from` is the bracket or comma before the argument under way.
    Call {
        callee: Callee,
        arguments: Vec<Argument>,
        label: Option<Name>,
        from: Place,
    },
    /// `\frac`, which takes the next two operands.
    Fraction {
        numerator: Option<Value>,
        follows_number: bool,
    },
}

#[derive(Clone, Copy)]
enum Callee {
    Function(Function),
    Wrapper(Wrapper),
}

/// An open bracket, and the frame that it interrupted.
struct Suspended<'a> {
    opener: Opener,
    place: Place,
    outer: Frame<'a>,
}

pub(super) struct Stack<'a> {
    settings: &'a Settings,
    /// The ring of this polynomial, which gp's `Mod` can change.
    ring: Ring,
    frame: Frame<'a>,
    open: Vec<Suspended<'a>>,
    /// Whether a decimal has gone into this polynomial.
    decimal: bool,
    /// Whether the last token ended in a digit of a number or an exponent.
    after_number: bool,
}

impl<'a> Stack<'a> {
    pub(super) fn new(settings: &'a Settings) -> Self {
        let frame = Frame::new(Some(settings.ring), &settings.limits);
        Self {
            settings,
            ring: settings.ring,
            frame,
            open: Vec::new(),
            decimal: false,
            after_number: false,
        }
    }

    pub(super) fn is_nested(&self) -> bool {
        !self.open.is_empty()
    }

    pub(super) fn has_begun(&self) -> bool {
        self.frame.last != Last::Nothing
    }

    pub(super) fn has_operand(&self) -> bool {
        self.frame.last == Last::Operand
    }

    pub(super) fn is_in_call(&self) -> bool {
        matches!(self.open.last(), Some(Suspended { opener: Opener::Call { .. }, .. }))
    }

    /// Takes any token that is not about where polynomials start and end.
    pub(super) fn take(&mut self, token: Token, place: Place, bindings: &Bindings) -> Result<()> {
        let is_number = matches!(token, Token::Number { .. } | Token::Superscript(_));
        let after_number = std::mem::replace(&mut self.after_number, is_number);
        if self.is_in_fraction() {
            let is_single = matches!(token, Token::Number { .. } | Token::Variable { .. })
                && place.text().len() == 1;
            if !(is_single || matches!(token, Token::Open(Bracket::Curly))) {
                return Err(Error::syntax(
                    "`\\frac` needs a numerator and a denominator in braces",
                ));
            }
        }
        match token {
            Token::Summands(summands) => {
                if let Some(span) =
                    summands.zero_divisor.filter(|_| self.frame.ring != Ring::RATIONALS)
                {
                    return Err(place.chunk.blame(span, self.frame.ring.division_by_zero()));
                }
                let sum = self.with_bindings(summands.sum, bindings)?;
                self.frame.summands(sum)
            }
            Token::Number { value, decimal } => {
                if self.has_operand() && (after_number || place.text().starts_with('.')) {
                    return Err(faults::two_numbers());
                }
                self.decimal |= decimal;
                self.operand(value.into(), place)
            }
            Token::Variable { name, quoted } => {
                let value = self.variable(name, (!quoted).then_some(bindings), &place)?;
                self.operand(value, place)
            }
            Token::Sign { negative } => self.frame.sign(negative, place),
            Token::Open(bracket) => {
                self.open(Opener::Group(bracket), self.frame.operand_ring(), place)
            }
            Token::Fraction => {
                let follows_number = after_number && self.frame.ends_in_plain_number();
                self.open(
                    Opener::Fraction { numerator: None, follows_number },
                    self.frame.operand_ring(),
                    place,
                )
            }
            Token::Call(function) => self.call(Callee::Function(function), Some(self.ring), place),
            Token::Wrap(wrapper) => {
                self.call(Callee::Wrapper(wrapper), self.frame.operand_ring(), place)
            }
            Token::Close(bracket) => self.close(bracket, &place),
            _ if !self.has_operand() => Err(faults::missing_operand(place.text())),
            Token::Times => self.frame.times_or_over(None),
            Token::Divide => self.frame.times_or_over(Some(place)),
            Token::Superscript(exponent) => self.frame.superscript(&exponent.into()),
            _ => {
                self.frame.last = Last::Raise { negated: false };
                Ok(())
            }
        }
    }

    /// Takes the `x =` of an argument.
    pub(super) fn label_argument(&mut self, name: Name) {
        if let Some(Suspended { opener: Opener::Call { label, .. }, .. }) = self.open.last_mut() {
            *label = Some(name);
        }
    }

    /// Ends an argument at a comma or the closing bracket.
    pub(super) fn end_argument(&mut self, place: &Place) -> Result<()> {
        let value =
            self.frame.take()?.ok_or_else(|| faults::missing_operand(place.text()))?.settled()?;
        if let Some(Suspended {
            opener: Opener::Call { callee, arguments, label, from },
            outer,
            ..
        }) = self.open.last_mut()
        {
            arguments.push(Argument {
                label: label.take(),
                value,
                place: std::mem::replace(from, place.clone()),
            });
            let ring = match callee {
                Callee::Function(function) => {
                    Some(self.ring).filter(|_| !function.counts_at(arguments.len()))
                }
                Callee::Wrapper(wrapper) => {
                    outer.operand_ring().filter(|_| !wrapper.counts_at(arguments.len()))
                }
            };
            self.frame = Frame::new(ring, &self.settings.limits);
        }
        Ok(())
    }

    /// Gives up the open brackets if they turn out to open lists: square or curly, and first.
    pub(super) fn release_list_brackets(&mut self) -> Option<Vec<(Bracket, Place)>> {
        let as_list = |open: &Suspended<'_>| match open.opener {
            Opener::Group(bracket)
                if bracket != Bracket::Round && open.outer.last == Last::Nothing =>
            {
                Some((bracket, open.place.clone()))
            }
            _ => None,
        };
        let brackets = self.open.iter().map(as_list).collect::<Option<_>>()?;
        self.open.clear();
        Some(brackets)
    }

    /// The polynomial so far, if there is one. Leaves the stack empty.
    pub(super) fn finish(&mut self) -> Result<Option<Polynomial>> {
        if let Some(open) = self.open.pop() {
            return Err(never_closed(&open.place));
        }
        let decimal = std::mem::take(&mut self.decimal);
        let (value, ring) =
            (self.frame.take()?, std::mem::replace(&mut self.ring, self.settings.ring));
        self.frame.ring = self.ring;
        let mut polynomial = match value {
            None => return Ok(None),
            Some(Value::Count(count)) => Polynomial::constant(count),
            Some(value) => value.into_polynomial(ring)?,
        };
        polynomial.domain.decimal |= decimal;
        Ok(Some(polynomial))
    }

    fn is_in_fraction(&self) -> bool {
        matches!(self.open.last(), Some(Suspended { opener: Opener::Fraction { .. }, .. }))
    }

    fn operand(&mut self, value: Value, place: Place) -> Result<()> {
        let Some(Suspended { opener: Opener::Fraction { numerator, follows_number }, .. }) =
            self.open.last_mut()
        else {
            return self.frame.operand(value, place);
        };
        let Some(numerator) = numerator.take() else {
            *numerator = Some(value);
            return Ok(());
        };
        // `2\frac{1}{2}` is 1 to some and 2.5 to others.
        if *follows_number && numerator.as_number().is_some() && value.as_number().is_some() {
            return Err(faults::two_numbers());
        }
        let (ring, limits) = (self.frame.ring, &self.settings.limits);
        let mut quotient = Product::one();
        quotient.multiply(numerator, ring, limits)?;
        quotient.divide(value, ring, limits).map_err(|error| place.blame(error))?;
        let quotient = quotient.finish(ring, limits)?;
        let Some(fraction) = self.open.pop() else { return Ok(()) };
        (self.frame, self.after_number) = (fraction.outer, false);
        self.frame.operand(quotient, fraction.place)
    }

    fn call(&mut self, callee: Callee, ring: Option<Ring>, place: Place) -> Result<()> {
        let call = Opener::Call { callee, arguments: Vec::new(), label: None, from: place.clone() };
        self.open(call, ring, place)
    }

    /// Takes the whole polynomial modulo a prime, what has been read of it included.
    fn enter(&mut self, ring: Ring) -> Result<()> {
        if self.ring == ring {
            return Ok(());
        } else if self.ring != Ring::RATIONALS {
            return Err(self.ring.mismatch(ring));
        }
        self.ring = ring;
        self.open
            .iter_mut()
            .map(|open| &mut open.outer)
            .chain([&mut self.frame])
            .try_for_each(|frame| frame.enter(ring))
    }

    fn open(&mut self, opener: Opener, ring: Option<Ring>, place: Place) -> Result<()> {
        self.settings.limits.check_nesting(self.open.len() + 1)?;
        let outer = std::mem::replace(&mut self.frame, Frame::new(ring, &self.settings.limits));
        self.open.push(Suspended { opener, place, outer });
        Ok(())
    }

    fn close(&mut self, bracket: Bracket, closer: &Place) -> Result<()> {
        if self.is_in_call() {
            self.end_argument(closer)?;
        }
        let inside = self.frame.take()?;
        let Some(Suspended { opener, place, outer }) = self.open.pop() else {
            return Err(Error::syntax(format!(
                "`{}` closes a bracket that was never opened",
                closer.text()
            )));
        };
        self.frame = outer;
        let value = match opener {
            Opener::Group(opened) if opened == bracket => {
                inside.ok_or_else(|| faults::missing_operand(closer.text()))?
            }
            Opener::Call { callee, arguments, .. } if bracket == Bracket::of(place.text()) => {
                self.apply(callee, arguments).map_err(|error| place.blame(error))?
            }
            _ => return Err(mismatched(&place, closer)),
        };
        let value = match value {
            Value::Polynomial(sum) if self.open.len() > DEEP => Value::Deep(Chain::new(
                sum.into_ring(self.frame.operand_ring().unwrap_or_default())?,
                &self.settings.limits,
            )),
            other => other,
        };
        self.operand(value, place)
    }

    fn apply(&mut self, callee: Callee, arguments: Vec<Argument>) -> Result<Value> {
        match callee {
            Callee::Function(function) => function.apply(arguments, self.ring, self.settings),
            Callee::Wrapper(wrapper) => {
                if let Some(modulus) = wrapper.modulus(&arguments)? {
                    self.frame
                        .operand_ring()
                        .ok_or_else(|| Error::syntax("a residue cannot be an exponent"))?;
                    self.enter(Ring(Some(modulus)))?;
                }
                wrapper.apply(
                    arguments,
                    self.frame.operand_ring().unwrap_or_default(),
                    &self.settings.limits,
                )
            }
        }
    }

    /// What a name is bound to. An exponent takes a number as it was before any modulus.
    fn bound(&mut self, name: &str, bindings: &Bindings) -> Result<Option<Value>> {
        let Some(bound) = bindings.get(name) else { return Ok(None) };
        self.decimal |= bound.domain.decimal;
        let Some(modulus) =
            bound.modulus().filter(|_| bound.is_constant() && self.frame.operand_ring().is_none())
        else {
            return Ok(Some(bound.clone().into()));
        };
        let unreduced = bindings.unreduced(name).ok_or_else(|| {
            let message = format!("`{}` is known only modulo {modulus}, so it cannot be an exponent or a count; bind it without a modulus", brief(name));
            Error::new(ErrorKind::Modulus, message)
        })?;
        Ok(Some(unreduced.clone().into()))
    }

    /// A name's binding, or else the variable.
    fn variable(
        &mut self,
        name: Name,
        bindings: Option<&Bindings>,
        place: &Place,
    ) -> Result<Value> {
        let Some(bindings) = bindings
            .filter(|bindings| self.settings.layout == Layout::Script || !bindings.is_empty())
        else {
            return Ok(Value::variable(name));
        };
        if let Some(bound) = self.bound(&name, bindings)? {
            return Ok(bound);
        }
        let after = place.after();
        match name.split_once('(') {
            _ if &*name == "_" => {
                Err(Error::new(ErrorKind::Name, "`_` is the last result, and there is none yet"))
            }
            Some((stem, _)) if bindings.get(stem).is_some() => Err(Error::syntax(format!(
                "`{stem}` is a polynomial, not a function; write subs({stem}, x = ...) for its value"
            ))),
            _ if faults::looks_like_call(&name, after, self.settings) => {
                Err(faults::application(&name, after))
            }
            _ => Ok(Value::variable(name)),
        }
    }

    /// Puts the bindings into summands that were added up without them.
    fn with_bindings(&mut self, sum: Polynomial, bindings: &Bindings) -> Result<Value> {
        self.decimal |= sum.domain.decimal;
        if bindings.is_empty() {
            return Ok(sum.into());
        }
        let ring = self.frame.ring;
        let mut values = Vec::new();
        for name in sum.table().names() {
            if let Some(bound) = self.bound(name, bindings)? {
                values.push((name.clone(), bound.into_polynomial(ring)?));
            }
        }
        if values.is_empty() {
            return Ok(sum.into());
        }
        Ok(sum.into_ring(ring)?.subs_within(values, &self.settings.limits)?.into())
    }
}

pub(super) fn never_closed(opener: &Place) -> Error {
    opener.blame(Error::new(
        ErrorKind::Incomplete,
        format!("this `{}` is never closed", brief(opener.text())),
    ))
}

pub(super) fn mismatched(opener: &Place, closer: &Place) -> Error {
    Error::syntax(format!(
        "`{}` does not match the open `{}`",
        brief(closer.text()),
        brief(opener.text())
    ))
}
