//! Monomials packed into a few words: scratch forms that sort and multiply as integers do.

use std::cmp::Ordering;
use std::ops::Add;

use smallvec::SmallVec;

use super::arena::{Slot, TermWriter};
use super::{Arena, Power, Run};
use crate::coefficient::CoefRef;

/// The bits that a field needs to hold `value`.
#[inline]
pub(crate) fn bit_width(value: u32) -> u32 {
    u32::BITS - value.leading_zeros()
}

/// All exponents of a monomial as bit fields, with the highest variable first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Packed<const N: usize>(pub(crate) [u64; N]);

impl<const N: usize> Packed<N> {
    pub(crate) const ONE: Self = Self([0; N]);

    /// The number of leading bits that the two share.
    #[inline]
    fn shared_bits(self, other: Self) -> usize {
        let word = (0..N - 1).find(|&word| self.0[word] != other.0[word]).unwrap_or(N - 1);
        64 * word + (self.0[word] ^ other.0[word]).leading_zeros() as usize
    }
}

impl<const N: usize> Add for Packed<N> {
    type Output = Self;

    /// Multiplies the monomials. Their packing must leave room for the result.
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] + other.0[word]))
    }
}

impl<const N: usize> Ord for Packed<N> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let word = (0..N - 1).find(|&word| self.0[word] != other.0[word]).unwrap_or(N - 1);
        self.0[word].cmp(&other.0[word])
    }
}

impl<const N: usize> PartialOrd for Packed<N> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Clone, Copy)]
struct Field {
    /// The variable, with exponent 0.
    variable: Power,
    word: u8,
    shift: u8,
    /// As many low bits as the field is wide.
    mask: u32,
}

impl Field {
    #[inline]
    fn exponent<const N: usize>(self, monomial: Packed<N>) -> u32 {
        (monomial.0[self.word as usize % N] >> self.shift) as u32 & self.mask
    }
}

/// Where each variable's exponent lies in a [`Packed`]. No field crosses a word boundary.
pub(crate) struct Packing<const N: usize> {
    /// By variable. One that does not occur has an empty field.
    fields: SmallVec<[Field; 12]>,
    /// The fields that are not empty, lowest first.
    in_use: SmallVec<[Field; 12]>,
}

impl<const N: usize> Packing<N> {
    /// Room for exponents up to `degrees`, if that fits `N` words.
    pub(crate) fn new(degrees: &[u32]) -> Option<Self> {
        Self::with_widths(degrees.iter().copied().map(bit_width))
    }

    /// Gives each variable a field of this many bits, if that fits `N` words.
    pub(crate) fn with_widths(widths: impl Iterator<Item = u32>) -> Option<Self> {
        let mut packing = Self { fields: SmallVec::new(), in_use: SmallVec::new() };
        let (mut word, mut shift) = (N as u8 - 1, 0);
        for (variable, width) in (0..).zip(widths) {
            if shift + width > 64 {
                (word, shift) = (word.checked_sub(1)?, 0);
            }
            // A field of 33 bits has a spare one on top, which is never part of an exponent.
            let (variable, mask) = (Power::new(variable, 0), ((1u64 << width) - 1) as u32);
            let field = Field { variable, word, shift: shift as u8 % 64, mask };
            packing.fields.push(field);
            if width > 0 {
                packing.in_use.push(field);
            }
            shift += width;
        }
        Some(packing)
    }

    /// Multiplies `monomial` by a power.
    #[inline]
    pub(crate) fn times(&self, mut monomial: Packed<N>, variable: u32, exponent: u32) -> Packed<N> {
        let field = self.fields[variable as usize];
        monomial.0[field.word as usize % N] += u64::from(exponent) << field.shift;
        monomial
    }

    #[inline]
    pub(crate) fn pack(&self, powers: &[Power]) -> Packed<N> {
        powers.iter().fold(Packed::ONE, |packed, power| {
            self.times(packed, power.variable(), power.exponent())
        })
    }

    /// Gives `visit` each term of `run`, in descending order.
    #[inline]
    pub(crate) fn for_each_term<'a>(
        &self,
        run: Run<'a>,
        visit: impl FnMut(Packed<N>, CoefRef<'a>),
    ) {
        let extend = |packed, power: Power| self.times(packed, power.variable(), power.exponent());
        run.fold_paths(Packed::ONE, extend, visit);
    }

    /// The powers of `monomial`, highest variable first.
    #[inline]
    pub(crate) fn unpack(&self, monomial: Packed<N>) -> impl Iterator<Item = Power> {
        let powers = self
            .in_use
            .iter()
            .rev()
            .map(move |field| field.variable.raised(field.exponent(monomial)));
        powers.filter(|power| power.exponent() > 0)
    }
}

/// Builds nodes from strictly descending packed terms, unpacking only the fields that change.
pub(crate) struct PackedBuilder<const N: usize> {
    writer: TermWriter,
    /// One for each variable that has a field, outermost first.
    levels: Vec<(Field, Slot)>,
    /// The level that owns each bit, counted from the top.
    owners: [[u16; 64]; N],
    previous: Option<Packed<N>>,
}

impl<const N: usize> PackedBuilder<N> {
    pub(crate) fn new(packing: &Packing<N>) -> Self {
        let mut builder = Self {
            writer: TermWriter::default(),
            levels: Vec::with_capacity(8),
            owners: [[0; 64]; N],
            previous: None,
        };
        for &field in packing.in_use.iter().rev() {
            let end = 64 - field.shift as usize;
            builder.owners[field.word as usize][end - field.mask.count_ones() as usize..end]
                .fill(builder.levels.len() as u16);
            builder.levels.push((field, Slot::EMPTY));
        }
        builder
    }

    /// Makes room for about this many more terms.
    pub(crate) fn expect(&mut self, terms: usize) {
        const NODE_BYTES: usize = 16;
        self.writer.reserve(terms * NODE_BYTES * self.levels.len().clamp(1, 6));
    }

    /// Appends a term. Zero is skipped.
    #[inline(always)]
    pub(crate) fn push(&mut self, monomial: Packed<N>, coefficient: CoefRef<'_>) {
        if coefficient.is_zero() {
            return;
        }
        let changed = self.previous.replace(monomial).map_or(0, |previous| {
            debug_assert!(previous > monomial);
            let bit = monomial.shared_bits(previous);
            self.owners[bit / 64 % N][bit % 64].into()
        });
        let depth = self.levels.len();
        let levels = self.levels[changed..].iter_mut();
        let levels = levels.map(|(field, slot)| (field.variable, field.exponent(monomial), slot));
        self.writer.push(levels, depth, coefficient);
    }

    pub(crate) fn finish(self) -> Arena {
        self.writer.finish(self.levels.iter().map(|level| level.1))
    }
}
