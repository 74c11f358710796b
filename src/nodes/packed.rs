//! Monomials packed into a few words: scratch forms that sort and multiply as integers do.

use std::cmp::Ordering;
use std::ops::Add;

use smallvec::SmallVec;

use super::{Arena, OpenList, Power, Run};
use crate::coefficient::CoefRef;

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

#[derive(Clone, Copy, Default)]
struct Field {
    word: u32,
    shift: u32,
    /// The field's bits and all below it.
    mask: u64,
}

/// Where each variable's exponent lies in a [`Packed`]. No field crosses a word boundary.
pub(crate) struct Packing<const N: usize> {
    fields: SmallVec<[Field; 12]>,
    /// The variable that owns each bit, counted from the top.
    owners: [[u32; 64]; N],
}

impl<const N: usize> Packing<N> {
    /// Room for exponents up to `degrees`, if that fits `N` words.
    pub(crate) fn new(degrees: &[u32]) -> Option<Self> {
        Self::with_widths(degrees.iter().map(|degree| u32::BITS - degree.leading_zeros()))
    }

    /// Gives each variable a field of this many bits, if that fits `N` words.
    pub(crate) fn with_widths(widths: impl Iterator<Item = u32>) -> Option<Self> {
        let mut packing = Self { fields: SmallVec::new(), owners: [[0; 64]; N] };
        let (mut word, mut shift) = (N - 1, 0);
        for (variable, width) in widths.enumerate() {
            if width == 0 {
                packing.fields.push(Field::default());
                continue;
            }
            if shift + width > 64 {
                (word, shift) = (word.checked_sub(1)?, 0);
            }
            let above = 64 - shift - width;
            packing.fields.push(Field { word: word as u32, shift, mask: u64::MAX >> above });
            packing.owners[word][above as usize..][..width as usize].fill(variable as u32);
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
    pub(crate) fn unpack(&self, mut monomial: Packed<N>) -> impl Iterator<Item = Power> {
        std::iter::from_fn(move || {
            (monomial != Packed::ONE).then(|| self.take_first(&mut monomial))
        })
    }

    #[inline]
    fn owner(&self, bit: usize) -> u32 {
        self.owners[bit / 64 % N][bit % 64]
    }

    /// Divides a monomial other than 1 by its highest power, and returns that.
    #[inline]
    fn take_first(&self, monomial: &mut Packed<N>) -> Power {
        let variable = self.owner(monomial.shared_bits(Packed::ONE));
        let field = self.fields[variable as usize];
        let word = &mut monomial.0[field.word as usize % N];
        let exponent = *word >> field.shift;
        *word ^= exponent << field.shift;
        Power::new(variable, exponent as u32)
    }

    /// Clears the fields above that of `variable`.
    #[inline]
    fn without_higher(&self, monomial: Packed<N>, variable: u32) -> Packed<N> {
        let field = self.fields[variable as usize];
        Packed(std::array::from_fn(|word| match word.cmp(&(field.word as usize % N)) {
            Ordering::Less => 0,
            Ordering::Equal => monomial.0[word] & field.mask,
            Ordering::Greater => monomial.0[word],
        }))
    }
}

/// Builds nodes from strictly descending packed terms, unpacking only the fields that change.
pub(crate) struct PackedBuilder<'a, const N: usize> {
    packing: &'a Packing<N>,
    arena: Arena,
    open: Vec<(u32, OpenList)>,
    previous: Option<Packed<N>>,
}

impl<'a, const N: usize> PackedBuilder<'a, N> {
    pub(crate) fn new(packing: &'a Packing<N>, expected_terms: usize) -> Self {
        const TYPICAL_TERM_BYTES: usize = 64;
        let arena = Arena::with_capacity(expected_terms * TYPICAL_TERM_BYTES);
        Self { packing, arena, open: Vec::with_capacity(8), previous: None }
    }

    /// Appends a term. Zero is skipped.
    #[inline(always)]
    pub(crate) fn push(&mut self, monomial: Packed<N>, coefficient: CoefRef<'_>) {
        if coefficient.is_zero() {
            return;
        }
        let mut rest = monomial;
        if let Some(previous) = self.previous.replace(monomial) {
            debug_assert!(previous > monomial);
            let changed = self.packing.owner(monomial.shared_bits(previous));
            while let Some((_, list)) = self.open.pop_if(|(variable, _)| *variable <= changed) {
                self.arena.close_unchanged(list);
            }
            rest = self.packing.without_higher(monomial, changed);
        }
        let mut power = Power::ONE;
        while rest != Packed::ONE {
            power = self.packing.take_first(&mut rest);
            if rest != Packed::ONE {
                self.open.push((power.variable(), self.arena.open(power)));
            }
        }
        self.arena.push_atom(power, coefficient);
    }

    pub(crate) fn finish(mut self) -> Arena {
        for (_, list) in self.open {
            self.arena.close_unchanged(list);
        }
        self.arena.trim();
        self.arena
    }
}
