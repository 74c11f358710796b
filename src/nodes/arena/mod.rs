//! How a node is packed. Nothing outside this module knows.
//!
//! All nodes of a polynomial lie in one vector of words, in preorder. A node is two words and
//! then its body, so `next` is implicit and any sublist can be copied as one block:
//!
//! ```text
//! head      variable + 1 (30 bits) | exponent (32) | kind (2)
//! payload   a small coefficient, or:  sign (1) | numerator length (27) | body length (36)
//! body      nothing, the limbs of a long coefficient, or the nodes of the sublist
//! ```
//!
//! A *run* is a sequence of siblings. It holds a level with its exponent-0 sublist spliced in,
//! so its nodes descend by variable and then by exponent, and a constant comes last. That makes
//! `x1 + ... + x10000` one run instead of 10,000 nested levels.

mod append;
mod huge_pages;
mod joiner;
mod run;
mod term_writer;
mod zipper;

use std::hint::select_unpredictable;

pub(crate) use joiner::Joiner;
pub(crate) use term_writer::{Slot, TermWriter};
pub(crate) use zipper::Workspace;

use crate::coefficient::CoefRef;

const HEADER: usize = 2;

const KIND_BITS: u32 = 2;
const KIND_MASK: u64 = (1 << KIND_BITS) - 1;
const SMALL: u64 = 0;
const INTEGER: u64 = 1;
const FRACTION: u64 = 2;
const LIST: u64 = 3;

const VARIABLE_SHIFT: u32 = KIND_BITS + u32::BITS;
const LENGTH_BITS: u32 = 36;
const LENGTH_MASK: u64 = (1 << LENGTH_BITS) - 1;
const SIGN: u64 = 1 << 63;

/// A variable raised to a positive exponent, or [`Power::ONE`]. Siblings descend in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Power(u64);

impl Power {
    /// The power of a constant, below all others.
    pub(crate) const ONE: Self = Self(0);

    #[inline]
    pub(crate) fn new(variable: u32, exponent: u32) -> Self {
        Self((u64::from(variable) + 1) << VARIABLE_SHIFT | u64::from(exponent) << KIND_BITS)
    }

    /// The index in the variable table. [`Power::ONE`] has none, and gives `u32::MAX`.
    #[inline]
    pub(crate) fn variable(self) -> u32 {
        ((self.0 >> VARIABLE_SHIFT) as u32).wrapping_sub(1)
    }

    #[inline]
    pub(crate) fn exponent(self) -> u32 {
        (self.0 >> KIND_BITS) as u32
    }

    /// The same variable with this exponent, in place of one that is 0.
    #[inline]
    pub(crate) fn raised(self, exponent: u32) -> Self {
        Self(self.0 | u64::from(exponent) << KIND_BITS)
    }

    /// The same power with the variables 0 to `last` numbered backwards.
    #[inline]
    pub(crate) fn mirrored(self, last: u32) -> Self {
        Self::new(last - self.variable(), self.exponent())
    }

    #[inline]
    pub(crate) fn renumbered(self, indices: &[u32]) -> Self {
        if self == Self::ONE {
            self
        } else {
            Self::new(indices[self.variable() as usize], self.exponent())
        }
    }
}

/// The first two words of a node.
#[derive(Clone, Copy)]
pub(crate) struct Header {
    head: u64,
    payload: u64,
}

impl From<[u64; HEADER]> for Header {
    #[inline(always)]
    fn from([head, payload]: [u64; HEADER]) -> Self {
        Self { head, payload }
    }
}

impl Header {
    #[inline(always)]
    pub(crate) fn power(self) -> Power {
        Power(self.head & !KIND_MASK)
    }

    /// The coefficient, if this is an atom that fits a word.
    #[inline(always)]
    pub(crate) fn small(self) -> Option<i64> {
        (self.head & KIND_MASK == SMALL).then_some(self.payload as i64)
    }

    #[inline(always)]
    pub(crate) fn is_list(self) -> bool {
        self.head & KIND_MASK == LIST
    }

    /// The length of the whole node.
    #[inline(always)]
    fn words(self) -> usize {
        HEADER + body_length(self.head, self.payload)
    }
}

/// One stored node, body included.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    head: u64,
    payload: u64,
    words: &'a [u64],
}

/// A list node, or an atom of one word.
pub(crate) struct ShortNode {
    pub(crate) power: Power,
    /// Meaningless for a list node.
    pub(crate) coefficient: i64,
    /// How many nodes lie below it, if all are short.
    pub(crate) descendants: usize,
}

/// What a node's power is multiplied by.
#[derive(Clone, Copy)]
pub(crate) enum Body<'a> {
    Atom(CoefRef<'a>),
    List(Run<'a>),
}

impl<'a> Node<'a> {
    #[inline]
    pub(crate) fn power(self) -> Power {
        Power(self.head & !KIND_MASK)
    }

    /// The node without its siblings.
    #[inline]
    pub(crate) fn alone(self) -> Run<'a> {
        Run(self.words)
    }

    #[inline(always)]
    pub(crate) fn body(self) -> Body<'a> {
        let body = &self.words[HEADER..];
        let negative = self.payload & SIGN != 0;
        match self.head & KIND_MASK {
            SMALL => Body::Atom(CoefRef::Small(self.payload as i64)),
            LIST => Body::List(Run(body)),
            INTEGER => Body::Atom(CoefRef::Integer { negative, limbs: body }),
            _ => {
                let split = ((self.payload & !SIGN) >> LENGTH_BITS) as usize;
                let (numerator, denominator) = body.split_at(split);
                Body::Atom(CoefRef::Fraction { negative, numerator, denominator })
            }
        }
    }
}

#[inline]
fn is_long_atom(head: u64) -> bool {
    matches!(head & KIND_MASK, INTEGER | FRACTION)
}

#[inline]
fn body_length(head: u64, payload: u64) -> usize {
    select_unpredictable(head & KIND_MASK == SMALL, 0, (payload & LENGTH_MASK) as usize)
}

/// A sequence of sibling nodes. Iterating follows `next`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Run<'a>(&'a [u64]);

/// The nodes of one polynomial, written front to back.
///
/// It keeps a little spare capacity where it can, without which the merge must copy it first.
#[derive(Default)]
pub(crate) struct Arena(Vec<u64>);

/// A list node whose sublist is still being written.
#[derive(Clone, Copy)]
#[must_use]
pub(crate) struct OpenList(usize);

/// What became of a list node when it was closed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Closed {
    Kept,
    /// Its sublist was empty.
    Dropped,
    /// Its sublist was a constant, so it is now an atom.
    Collapsed,
}

/// An atom's header, and its body in two parts.
#[inline(always)]
fn encode(power: Power, coefficient: CoefRef<'_>) -> ([u64; HEADER], [&[u64]; 2]) {
    match coefficient {
        CoefRef::Small(value) => ([power.0 | SMALL, value as u64], [&[], &[]]),
        CoefRef::Integer { negative, limbs } => {
            ([power.0 | INTEGER, sign(negative) | limbs.len() as u64], [limbs, &[]])
        }
        CoefRef::Fraction { negative, numerator, denominator } => {
            let split = numerator.len() as u64;
            assert!(split < SIGN >> LENGTH_BITS, "a numerator must be smaller than 1 GiB");
            let payload =
                sign(negative) | split << LENGTH_BITS | (split + denominator.len() as u64);
            ([power.0 | FRACTION, payload], [numerator, denominator])
        }
    }
}

#[inline]
fn sign(negative: bool) -> u64 {
    if negative { SIGN } else { 0 }
}
