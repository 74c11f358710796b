//! Terms in any order, and the sort that turns them into nodes.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::walk::degrees_of;
use super::{Arena, Builder, Packed, PackedBuilder, Packing, Power, bit_width, sort_descending};
use crate::coefficient::{Coefficient, Ring};

/// Many monomials in one vector. Each has distinct variables and no zero exponent.
#[derive(Clone, Debug, Default)]
pub(crate) struct Monomials {
    pub(super) powers: Vec<Power>,
    pub(super) ends: Vec<usize>,
}

impl Monomials {
    #[inline]
    pub(crate) fn push(&mut self, powers: impl IntoIterator<Item = Power>) {
        self.powers.extend(powers);
        self.ends.push(self.powers.len());
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &[Power] {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.powers[start..self.ends[index]]
    }

    /// Sorts each monomial's powers, highest first, and returns the indices in descending order.
    pub(crate) fn descending(&mut self) -> Vec<usize> {
        let mut start = 0;
        for &end in &self.ends {
            self.powers[start..end].sort_unstable_by_key(|&power| Reverse(power));
            start = end;
        }

        // The leading powers, squeezed into a word, settle most comparisons without a look-up.

        let exponent_bits =
            bit_width(self.powers.iter().fold(0, |all, power| all | power.exponent()));
        let variable_bits =
            bit_width(self.powers.iter().fold(0, |all, power| all | power.variable()));
        let bits = (exponent_bits + variable_bits).max(1);
        let prefix = |powers: &[Power]| -> u64 {
            let squeeze = |(power, place): (&Power, u32)| {
                let both =
                    u64::from(power.variable()) << exponent_bits | u64::from(power.exponent());
                both << (64 - bits * place)
            };
            powers.iter().zip(1..=64 / bits).map(squeeze).sum()
        };
        let mut order: Vec<_> = (0..self.ends.len())
            .map(|index| (Packed([prefix(self.get(index))]), index as u64))
            .collect();
        sort_descending(&mut order);
        for tied in order.chunk_by_mut(|a, b| a.0 == b.0) {
            tied.sort_unstable_by_key(|&(_, index)| Reverse(self.get(index as usize)));
        }
        order.into_iter().map(|(_, index)| index as usize).collect()
    }
}

/// Terms in any order, possibly repeated or zero.
#[derive(Clone, Debug, Default)]
pub(crate) struct TermList {
    pub(super) monomials: Monomials,
    pub(super) coefficients: Vec<Coefficient>,
}

impl TermList {
    #[inline]
    pub(crate) fn push(
        &mut self,
        powers: impl IntoIterator<Item = Power>,
        coefficient: Coefficient,
    ) {
        self.monomials.push(powers);
        self.coefficients.push(coefficient);
    }

    /// Whether sorting now and merging later beats growing out of the cache.
    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.coefficients.len() >= 1 << 16 || self.monomials.powers.len() >= 1 << 19
    }

    /// Empties the list into the nodes of its sum, over a table of this many `variables`.
    pub(crate) fn take_nodes(&mut self, variables: usize, ring: Ring) -> Arena {
        let degrees = degrees_of(self.monomials.powers.iter().copied(), variables);
        let nodes = match Packing::<1>::new(&degrees) {
            Some(packing) => self.build_packed(&packing, ring),
            None => self.build_sparse(ring),
        };
        self.monomials.powers.clear();
        self.monomials.ends.clear();
        self.coefficients.clear();
        nodes
    }

    fn build_packed(&self, packing: &Packing<1>, ring: Ring) -> Arena {
        let keyed = |index| (packing.pack(self.monomials.get(index)), index as u64);
        sum_packed(
            packing,
            (0..self.coefficients.len()).map(keyed).collect(),
            &self.coefficients,
            ring,
        )
    }

    fn build_sparse(&mut self, ring: Ring) -> Arena {
        let order = self.monomials.descending();
        let mut builder = Builder::default();
        for like in order.chunk_by(|&a, &b| self.monomials.get(a) == self.monomials.get(b)) {
            let sum = sum_of(like.iter().map(|&index| &self.coefficients[index]), ring);
            builder.push(self.monomials.get(like[0]), Coefficient::as_ref(&sum));
        }
        builder.finish()
    }
}

/// The nodes of a sum of packed monomials, each with the index of its coefficient.
pub(crate) fn sum_packed<const N: usize>(
    packing: &Packing<N>,
    mut terms: Vec<(Packed<N>, u64)>,
    coefficients: &[Coefficient],
    ring: Ring,
) -> Arena {
    sort_descending(&mut terms);
    let mut builder = PackedBuilder::new(packing);
    builder.expect(terms.len());
    for like in terms.chunk_by(|a, b| a.0 == b.0) {
        let sum = sum_of(like.iter().map(|term| &coefficients[term.1 as usize]), ring);
        builder.push(like[0].0, Coefficient::as_ref(&sum));
    }
    builder.finish()
}

#[inline(always)]
fn sum_of<'a>(
    mut addends: impl ExactSizeIterator<Item = &'a Coefficient>,
    ring: Ring,
) -> Cow<'a, Coefficient> {
    if addends.len() == 1
        && let Some(only) = addends.next()
    {
        return Cow::Borrowed(only);
    }
    Cow::Owned(ring.wrap(addends.cloned().sum()))
}
