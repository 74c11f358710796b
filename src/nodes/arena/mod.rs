//! How a node is packed. No other module knows.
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

mod huge_pages;
mod joiner;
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

impl<'a> Run<'a> {
    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn bytes(self) -> usize {
        size_of_val(self.0)
    }

    #[inline]
    pub(crate) fn split_first(self) -> Option<(Node<'a>, Self)> {
        let &[head, payload] = self.0.first_chunk()?;
        let (words, rest) = self.0.split_at(HEADER + body_length(head, payload));
        Some((Node { head, payload, words }, Self(rest)))
    }

    #[inline]
    pub(crate) fn first(self) -> Option<Node<'a>> {
        self.split_first().map(|(node, _)| node)
    }

    /// The coefficient, if the run is a non-zero constant.
    pub(crate) fn constant(self) -> Option<CoefRef<'a>> {
        match self.first().filter(|node| node.power() == Power::ONE)?.body() {
            Body::Atom(coefficient) => Some(coefficient),
            Body::List(_) => None,
        }
    }

    /// Splits before the first node whose power is `bound` or lower.
    pub(crate) fn split_above(self, bound: Power) -> (Self, Self) {
        let mut rest = self;
        while let Some((_, after)) = rest.split_first().filter(|(node, _)| node.power() > bound) {
            rest = after;
        }
        (Self(&self.0[..self.0.len() - rest.0.len()]), rest)
    }

    /// As [`Run::preorder`], but faster, up to the first long coefficient, which gives `None`.
    #[inline]
    pub(crate) fn short_nodes(self) -> impl ExactSizeIterator<Item = Option<ShortNode>> {
        self.0.as_chunks::<HEADER>().0.iter().map(|&[head, payload]| {
            let (power, descendants) =
                (Power(head & !KIND_MASK), body_length(head, payload) / HEADER);
            let node = ShortNode { power, coefficient: payload as i64, descendants };
            (!is_long_atom(head)).then_some(node)
        })
    }

    /// Every node at every depth, parents first.
    #[inline]
    pub(crate) fn preorder(self) -> impl Iterator<Item = Node<'a>> {
        let mut words = self.0;
        std::iter::from_fn(move || {
            let (node, siblings) = Run(words).split_first()?;
            words = if is_long_atom(node.head) { siblings.0 } else { &words[HEADER..] };
            Some(node)
        })
    }
}

impl<'a> Iterator for Run<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        let (node, rest) = self.split_first()?;
        *self = rest;
        Some(node)
    }
}

/// The nodes of one polynomial, written front to back.
///
/// It keeps a little spare capacity where it can, without which the merge must copy it first.
#[derive(Default)]
pub(crate) struct Arena(Vec<u64>);

impl Clone for Arena {
    fn clone(&self) -> Self {
        let mut copy = Self::with_capacity(self.run().bytes());
        copy.push_run(self.run());
        copy
    }
}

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

impl Arena {
    pub(crate) fn with_capacity(bytes: usize) -> Self {
        let mut arena = Self::default();
        arena.reserve(bytes);
        arena
    }

    pub(crate) fn reserve(&mut self, bytes: usize) {
        self.reserve_words(bytes / size_of::<u64>());
    }

    #[inline(always)]
    fn reserve_words(&mut self, words: usize) {
        if self.0.capacity() - self.0.len() < words {
            self.grow(words);
        }
    }

    #[cold]
    fn grow(&mut self, words: usize) {
        self.0.reserve(words + zipper::BLOCK);
        huge_pages::advise(&mut self.0);
    }

    #[inline]
    pub(crate) fn run(&self) -> Run<'_> {
        Run(&self.0)
    }

    /// Gives memory back if most of it went unused.
    pub(crate) fn trim(&mut self) {
        if self.0.len() < self.0.capacity() / 4 {
            self.0.shrink_to(self.0.len() + zipper::BLOCK);
        }
    }

    /// Appends an atom, unless it is zero.
    #[inline(always)]
    pub(crate) fn push_atom(&mut self, power: Power, coefficient: CoefRef<'_>) {
        match coefficient {
            CoefRef::Small(0) => {}
            CoefRef::Small(value) => self.0.extend([power.0 | SMALL, value as u64]),
            long => self.push_long_atom(power, long),
        }
    }

    #[inline]
    fn push_long_atom(&mut self, power: Power, coefficient: CoefRef<'_>) {
        let (header, [first, second]) = encode(power, coefficient);
        self.0.extend(header.iter().chain(first).chain(second));
    }

    /// Appends an integer atom from limbs that may end in zeros, unless it is zero.
    #[inline(always)]
    pub(crate) fn push_integer<const N: usize>(
        &mut self,
        power: Power,
        negative: bool,
        limbs: &[u64; N],
    ) {
        let length = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        if length <= 1 {
            return self.push_atom(power, CoefRef::from_limbs(negative, &[limbs[0]]));
        }
        self.0.extend([power.0 | INTEGER, sign(negative) | length as u64]);
        self.0.extend(*limbs);
        self.0.truncate(self.0.len() - (N - length));
    }

    #[inline]
    pub(crate) fn push_run(&mut self, run: Run<'_>) {
        self.0.extend_from_slice(run.0);
    }

    /// Appends a list node. What is appended until it is closed becomes its sublist.
    #[inline]
    pub(crate) fn open(&mut self, power: Power) -> OpenList {
        let start = self.0.len();
        self.0.extend([power.0 | LIST, 0]);
        OpenList(start)
    }

    #[inline]
    fn power_of(&self, OpenList(start): OpenList) -> Power {
        Power(self.0.get(start).map_or(0, |head| head & !KIND_MASK))
    }

    /// Ends a sublist that is known to hold a variable.
    #[inline]
    pub(crate) fn close_unchanged(&mut self, OpenList(start): OpenList) {
        self.0[start + 1] = (self.0.len() - start - HEADER) as u64;
    }

    /// Ends a sublist and restores canonical form.
    #[inline]
    pub(crate) fn close(&mut self, list: OpenList) -> Closed {
        let start = list.0;
        match self.0.get(start + HEADER) {
            None => {
                self.0.truncate(start);
                Closed::Dropped
            }
            Some(&head) if Power(head & !KIND_MASK) == Power::ONE => {
                self.0[start + HEADER] |= self.0[start] & !KIND_MASK;
                self.0.drain(start..start + HEADER);
                Closed::Collapsed
            }
            Some(_) => {
                self.close_unchanged(list);
                Closed::Kept
            }
        }
    }

    /// Changes every power in place. `change` must keep their order.
    pub(crate) fn map_powers(&mut self, mut change: impl FnMut(Power) -> Power) {
        let mut at = 0;
        while let Some(&[head, payload]) = self.0[at..].first_chunk() {
            let kind = head & KIND_MASK;
            self.0[at] = change(Power(head & !KIND_MASK)).0 | kind;
            at += HEADER + if is_long_atom(head) { body_length(head, payload) } else { 0 };
        }
    }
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
