//! Evaluates the tokens of one polynomial, with a frame on the heap for each open bracket.

use std::sync::Arc;

use super::algebra::Algebra;
use super::arguments::Argument;
use super::bindings::Bindings;
use super::chain::Chain;
use super::context::{Context, missing_operand, two_numbers};
use super::frame::{Frame, Last};
use super::functions::Function;
use super::token::{Bracket, Token};
use super::value::{Scope, Summand, Value};
use super::wrappers::Wrapper;
use crate::error::brief;
use crate::rational::Shown;
use crate::ring::Ring;
use crate::text::Place;
use crate::variables::Name;
use crate::{Answer, Error, ErrorKind, Polynomial, Result};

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

impl Callee {
    fn defers(self) -> bool {
        match self {
            Self::Function(function) => function.defers(),
            Self::Wrapper(wrapper) => matches!(wrapper, Wrapper::Same | Wrapper::Power),
        }
    }
}

/// An open bracket, and the frame that it interrupted.
struct Suspended<'a> {
    opener: Opener,
    place: Place,
    outer: Frame<'a>,
}

pub(crate) struct Stack<'a> {
    pub(super) context: &'a Context,
    /// The ring of this polynomial, which gp's `Mod` can change.
    ring: Ring,
    pub(super) frame: Frame<'a>,
    open: Vec<Suspended<'a>>,
    /// Whether a decimal has gone into this polynomial.
    pub(super) decimal: bool,
    /// The shape that the last token asked for, if it closed a call that is all there is.
    shown: Shown,
    /// Whether the last token ended in a digit of a number or an exponent.
    after_number: bool,
}

impl<'a> Stack<'a> {
    pub(crate) fn new(context: &'a Context) -> Self {
        let frame = Frame::new(Some(context.ring), false, context);
        Self {
            context,
            ring: context.ring,
            frame,
            open: Vec::new(),
            decimal: false,
            shown: Shown::Expanded,
            after_number: false,
        }
    }

    pub(crate) fn is_nested(&self) -> bool {
        !self.open.is_empty()
    }

    pub(crate) fn has_begun(&self) -> bool {
        self.frame.last != Last::Nothing
    }

    pub(crate) fn has_operand(&self) -> bool {
        self.frame.last == Last::Operand
    }

    pub(crate) fn is_in_call(&self) -> bool {
        matches!(self.open.last(), Some(Suspended { opener: Opener::Call { .. }, .. }))
    }

    /// Takes any token that is not about where polynomials start and end.
    pub(crate) fn take(&mut self, token: Token, place: Place, bindings: &Bindings) -> Result<()> {
        let is_number = matches!(token, Token::Number { .. } | Token::Superscript(_));
        let after_number = std::mem::replace(&mut self.after_number, is_number);
        self.shown = Shown::Expanded;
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
                    summands.zero_divisor.filter(|_| self.frame.scope.ring != Ring::RATIONALS)
                {
                    return Err(place.chunk.blame(span, self.frame.scope.ring.division_by_zero()));
                }
                self.summands(summands.sum, bindings)
            }
            Token::Number { value, decimal } => {
                if self.has_operand() && (after_number || place.text().starts_with('.')) {
                    return Err(two_numbers());
                }
                self.decimal |= decimal;
                self.operand(value.into(), place)
            }
            Token::Variable { name, quoted } => {
                let bound = if quoted { None } else { self.bound(&name, bindings)? };
                self.operand(bound.unwrap_or_else(|| Value::variable(name)), place)
            }
            Token::Sign { negative } => self.frame.sign(negative, place),
            Token::Open(Bracket::Square | Bracket::Curly) if self.wants_list() => {
                self.call(Callee::Wrapper(Wrapper::List), Some(self.ring), place)
            }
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
            _ if !self.has_operand() => Err(missing_operand(place.text())),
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
    pub(crate) fn label_argument(&mut self, name: Name) {
        if let Some(Suspended { opener: Opener::Call { label, .. }, .. }) = self.open.last_mut() {
            *label = Some(name);
        }
    }

    /// Ends an argument at a comma or the closing bracket.
    pub(crate) fn end_argument(&mut self, place: &Place) -> Result<()> {
        let mut value = self.frame.take()?.ok_or_else(|| missing_operand(place.text()))?;
        if let Some(Suspended {
            opener: Opener::Call { callee, arguments, label, from },
            outer,
            ..
        }) = self.open.last_mut()
        {
            if !(arguments.is_empty() && callee.defers()) {
                value = value.settled(self.frame.scope)?;
            }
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
            self.frame = Frame::new(ring, false, self.context);
        }
        Ok(())
    }

    /// Gives up the open brackets if they turn out to open lists: square or curly, and first.
    pub(crate) fn release_list_brackets(&mut self) -> Option<Vec<(Bracket, Place)>> {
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

    /// Gives up the summands that are finished and in no bracket. The polynomial goes on from 0.
    pub(crate) fn release_summands(&mut self) -> Option<Polynomial> {
        self.open.first_mut().map_or(&mut self.frame, |open| &mut open.outer).release_summands()
    }

    /// The value so far, if there is one. Leaves the stack empty.
    pub(crate) fn finish(&mut self) -> Result<Option<Answer>> {
        Ok(self.finish_after(None)?.map(|(answer, _)| answer))
    }

    /// The same, but without `binding` if that is one of the summands, and whether it was.
    pub(crate) fn finish_after(
        &mut self,
        binding: Option<&Arc<Polynomial>>,
    ) -> Result<Option<(Answer, bool)>> {
        if let Some(open) = self.open.pop() {
            return Err(never_closed(&open.place));
        }
        let (value, scope, decimal) =
            (self.frame.take()?, self.frame.scope, std::mem::take(&mut self.decimal));
        (self.ring, self.frame.scope.ring) = (self.context.ring, self.context.ring);
        let Some(mut value) = value else { return Ok(None) };
        let is_increment = match (&mut value, binding) {
            (Value::Deferred(sum), Some(binding)) => {
                binding.ring() == scope.ring && sum.take_summand(binding)
            }
            _ => false,
        };
        let value = match value {
            Value::Count(count) => Polynomial::constant(count).into(),
            value => value.into_quotient(scope)?,
        };
        let value = if decimal { value.map_parts(|part| part.with_decimal(true)) } else { value };
        Ok(Some((Answer { value, shown: std::mem::take(&mut self.shown) }, is_increment)))
    }

    /// Whether the matrix of `det` starts here, or a row of it.
    fn wants_list(&self) -> bool {
        let callees = self.open.iter().rev().take(2).map_while(|open| match open.opener {
            Opener::Call { callee, .. } => Some(callee),
            _ => None,
        });
        let mut callees =
            callees.skip_while(|callee| matches!(callee, Callee::Wrapper(Wrapper::List)));
        !self.has_begun()
            && matches!(callees.next(), Some(Callee::Function(Function::Algebra(Algebra::Det))))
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
            return Err(two_numbers());
        }
        let scope = self.frame.scope;
        let mut quotient = Summand::one();
        quotient.multiply(numerator, scope)?;
        quotient.divide(value, scope).map_err(|error| place.blame(error))?;
        let quotient = quotient.finish(scope)?;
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
        self.context.limits.check_nesting(self.open.len() + 1)?;
        let is_bounded = match opener {
            Opener::Call { callee: Callee::Function(function), .. } => function.is_bounded(),
            _ => self.frame.operand_scope().is_bounded,
        };
        let outer = std::mem::replace(&mut self.frame, Frame::new(ring, is_bounded, self.context));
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
                inside.ok_or_else(|| missing_operand(closer.text()))?
            }
            Opener::Call { callee, arguments, .. } if bracket == Bracket::of(place.text()) => {
                Value::at(&place, self.apply(callee, arguments))?
            }
            _ => return Err(mismatched(&place, closer)),
        };
        let value = match value {
            Value::Polynomial(sum) if self.open.len() > DEEP => Value::Nest(Chain::new(
                sum.into_ring(self.frame.operand_ring().unwrap_or_default())?,
                &self.context.limits,
            )),
            other => other,
        };
        self.operand(value, place)
    }

    fn apply(&mut self, callee: Callee, arguments: Vec<Argument>) -> Result<Value> {
        match callee {
            Callee::Function(function) => {
                if let (Function::Algebra(function), false) =
                    (function, self.is_nested() || self.has_begun())
                {
                    self.shown = function.shown(&arguments)?;
                }
                let scope = Scope { ring: self.ring, ..self.frame.scope };
                let value = function.apply(arguments, scope, self.context)?;
                if self.frame.operand_ring().is_none() { value.settled(scope) } else { Ok(value) }
            }
            Callee::Wrapper(wrapper) => {
                if let Some(modulus) = wrapper.modulus(&arguments)? {
                    self.frame
                        .operand_ring()
                        .ok_or_else(|| Error::syntax("a residue cannot be an exponent"))?;
                    self.enter(Ring(Some(modulus)))?;
                }
                wrapper.apply(arguments, self.frame.operand_scope())
            }
        }
    }
}

pub(crate) fn never_closed(opener: &Place) -> Error {
    opener.blame(Error::new(
        ErrorKind::Incomplete,
        format!("this `{}` is never closed", brief(opener.text())),
    ))
}

pub(crate) fn mismatched(opener: &Place, closer: &Place) -> Error {
    Error::syntax(format!(
        "`{}` does not match the open `{}`",
        brief(closer.text()),
        brief(opener.text())
    ))
}
