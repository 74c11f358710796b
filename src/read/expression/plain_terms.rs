//! Adds up the `plain_term`s that stand in a row, which is most of any large input.
//!
//! pest has matched each term already, so this only picks the numbers and names out of it.

use std::collections::hash_map::Entry;
use std::ops::Range;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::spellings::Spellings;
use super::token::{Summands, Token};
use crate::coefficient::Ring;
use crate::nodes::Batch;
use crate::notation::{number_value, whole_number};
use crate::read::settings::Settings;
use crate::{Coefficient, Error, Polynomial, Result};

/// The batch's ids for the variables that one spelling stands for.
type Ids = SmallVec<[u32; 2]>;

pub(super) struct PlainTerms<'a> {
    settings: &'a Settings,
    batch: Batch,
    /// By spelling, and by whether it follows a digit.
    ids: HashMap<(&'a str, bool), Ids>,
    /// The same for single letters, which need no hashing.
    letters: [Option<u32>; 128],
    /// Where the row under way lies.
    span: Option<Range<usize>>,
    signed: bool,
    decimal: bool,
    unsigned_line: Option<usize>,
}

impl<'a> PlainTerms<'a> {
    pub(super) fn new(settings: &'a Settings) -> Self {
        Self {
            settings,
            batch: Batch::default(),
            ids: HashMap::default(),
            letters: [None; 128],
            span: None,
            signed: false,
            decimal: false,
            unsigned_line: None,
        }
    }

    pub(super) fn is_open(&self) -> bool {
        self.span.is_some()
    }

    /// Notes that the row goes on over a line break, with this term at `start`.
    pub(super) fn note_new_line(&mut self, term: &str, start: usize) {
        if !term.starts_with(['+', '-']) {
            self.unsigned_line.get_or_insert(start);
        }
    }

    /// Ends the row, and gives its sum.
    pub(super) fn take(&mut self) -> Option<(Token, Range<usize>)> {
        let span = self.span.take()?;
        // The sum stays exact under a modulus, since it may turn out to be an exponent.
        let sum = Polynomial::from_batch(
            &mut self.batch,
            Ring::RATIONALS,
            std::mem::take(&mut self.decimal),
        );
        let summands =
            Summands { sum, signed: self.signed, unsigned_line: self.unsigned_line.take() };
        Some((Token::Summands(Box::new(summands)), span))
    }

    /// Adds the term that lies at `span`. An error comes with the bytes at fault.
    #[inline]
    pub(super) fn push(
        &mut self,
        term: &'a str,
        span: Range<usize>,
        spellings: &mut Spellings<'a>,
    ) -> Result<(), (Error, Range<usize>)> {
        let mut cursor = Cursor { term, start: 0, at: 0 };
        match self.read_term(&mut cursor, spellings) {
            Ok(coefficient) => self.batch.end_term(coefficient),
            Err(error) => {
                self.batch.end_term(Coefficient::ZERO);
                return Err((error, span.start + cursor.start..span.start + cursor.at));
            }
        }
        if self.span.is_none() {
            self.signed = term.starts_with(['+', '-']);
        }
        self.span.get_or_insert(span.clone()).end = span.end;
        Ok(())
    }

    #[inline]
    fn read_term(
        &mut self,
        cursor: &mut Cursor<'a>,
        spellings: &mut Spellings<'a>,
    ) -> Result<Coefficient> {
        let negative = cursor.peek() == b'-';
        cursor.take_while(|byte| matches!(byte, b'+' | b'-' | b' '));
        let magnitude = if cursor.peek().is_ascii_digit() {
            self.read_number(cursor, spellings)?
        } else {
            Coefficient::ONE
        };
        loop {
            let follows_digit = cursor.take_while(|byte| matches!(byte, b'*' | b' ')).is_empty()
                && cursor.follows_digit();
            let spelling = cursor.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            let known = match *spelling.as_bytes() {
                [] => return Ok(if negative { -magnitude } else { magnitude }),
                [letter] => self.letters[usize::from(letter) % 128],
                _ => None,
            };
            let variable = match known {
                Some(id) => id,
                None => self.read_name(spelling, follows_digit, cursor.rest(), spellings)?,
            };
            self.batch.push_power(variable, cursor.exponent()?)?;
        }
    }

    #[inline]
    fn read_number(
        &mut self,
        cursor: &mut Cursor<'a>,
        spellings: &mut Spellings<'a>,
    ) -> Result<Coefficient> {
        let limits = &self.settings.limits;
        let digits = cursor.take_while(|byte| byte.is_ascii_digit());
        if !matches!(cursor.peek(), b'/' | b'.' | b'e' | b'E') {
            return whole_number(digits, limits);
        }
        let number = cursor.take_rest_of_number();
        self.decimal |= number.len() > digits.len() && !number.contains('/');
        spellings.note_number(number);
        let value = number_value(number, limits)?;
        // Fail here, where the place is known, if the modulus divides the denominator.
        if self.settings.ring != Ring::RATIONALS {
            self.settings.ring.reduce(value.as_ref())?;
        }
        Ok(value)
    }

    /// Pushes all but the last variable of a spelling, and returns that: it takes the exponent.
    fn read_name(
        &mut self,
        spelling: &'a str,
        follows_digit: bool,
        after: &str,
        spellings: &mut Spellings<'a>,
    ) -> Result<u32> {
        let ids = match self.ids.entry((spelling, follows_digit)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let factors = spellings.factors(spelling, follows_digit, after)?;
                new.insert(factors.iter().map(|name| self.batch.shared_id(name)).collect())
            }
        };
        let last = ids[ids.len() - 1];
        if let [letter] = *spelling.as_bytes() {
            self.letters[usize::from(letter)] = Some(last);
        }
        ids[..ids.len() - 1].iter().try_for_each(|&id| self.batch.push_power(id, 1))?;
        Ok(last)
    }
}

/// A position in a term, and the start of the part last taken.
struct Cursor<'a> {
    term: &'a str,
    start: usize,
    at: usize,
}

impl<'a> Cursor<'a> {
    #[inline]
    fn peek(&self) -> u8 {
        self.peek_ahead(0)
    }

    #[inline]
    fn peek_ahead(&self, distance: usize) -> u8 {
        self.term.as_bytes().get(self.at + distance).copied().unwrap_or(0)
    }

    fn rest(&self) -> &'a str {
        &self.term[self.at..]
    }

    #[inline]
    fn follows_digit(&self) -> bool {
        self.term.as_bytes()[..self.at].last().is_some_and(u8::is_ascii_digit)
    }

    #[inline]
    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a str {
        self.start = self.at;
        while wanted(self.peek()) {
            self.at += 1;
        }
        &self.term[self.start..self.at]
    }

    /// Extends the digits last taken by a denominator, or by decimals and a scale.
    fn take_rest_of_number(&mut self) -> &'a str {
        let start = self.start;
        self.take_while(|byte| byte.is_ascii_digit() || byte == b'/' || byte == b'.');
        let marker = 1 + usize::from(matches!(self.peek_ahead(1), b'+' | b'-'));
        if matches!(self.peek(), b'e' | b'E') && self.peek_ahead(marker).is_ascii_digit() {
            self.at += marker;
            self.take_while(|byte| byte.is_ascii_digit());
        }
        self.start = start;
        &self.term[start..self.at]
    }

    /// The exponent that comes next, or 1.
    #[inline]
    fn exponent(&mut self) -> Result<u32> {
        self.at += match self.peek() {
            b'^' => 1,
            b'*' if self.peek_ahead(1) == b'*' => 2,
            _ => return Ok(1),
        };
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        let next =
            |value: u32, digit: u8| value.checked_mul(10)?.checked_add(u32::from(digit - b'0'));
        digits.bytes().try_fold(0, next).ok_or_else(Error::exponent_overflow)
    }
}
