//! Terms of two words each: a packed monomial and a short coefficient.

use super::{Arena, Packed, PackedBuilder, Packing, Run, sort_descending};
use crate::coefficient::{CoefRef, Coefficient, Ring};

/// Terms in any order, possibly repeated.
#[derive(Clone, Debug, Default)]
pub(crate) struct WordTerms {
    /// Each coefficient is an `i64`, held as the word that the sort carries along.
    pub(crate) terms: Vec<(Packed<1>, u64)>,
    /// For each node of the run in hand, the fields to clear on reaching it.
    endings: Vec<u64>,
}

impl WordTerms {
    pub(crate) fn with_capacity(terms: usize) -> Self {
        Self { terms: Vec::with_capacity(terms), endings: Vec::new() }
    }

    /// Adds every term of a run, with each variable's field at its `shift`.
    ///
    /// Returns the bitwise or of the exponents, which tells whether they fitted their fields.
    /// Adds none and returns `None` if a coefficient is long.
    ///
    /// A node's field is set from its own place to the end of its sublist. Noting that end ahead
    /// of time takes the place of a stack, and of its unpredictable branches.
    #[inline]
    pub(crate) fn push_run(&mut self, run: Run<'_>, shift: impl Fn(u32) -> u32) -> Option<u32> {
        let (start, nodes) = (self.terms.len(), run.short_nodes());
        self.terms.resize(start + nodes.len(), (Packed::ONE, 0));
        self.endings.clear();
        self.endings.resize(nodes.len() + 1, 0);
        let (terms, endings) = (&mut self.terms[start..], &mut self.endings[..]);

        let (mut count, mut monomial, mut exponents) = (0, 0u64, 0);
        for (place, node) in nodes.enumerate() {
            let Some(node) = node else {
                self.terms.truncate(start);
                return None;
            };
            let field = u64::from(node.power.exponent()).wrapping_shl(shift(node.power.variable()));
            monomial ^= endings[place] ^ field;
            endings[place + 1 + node.descendants] ^= field;
            exponents |= node.power.exponent();
            terms[count] = (Packed([monomial]), node.coefficient as u64);
            count += usize::from(node.descendants == 0);
        }
        self.terms.truncate(start + count);
        Some(exponents)
    }

    /// Empties the list into the nodes of its sum.
    pub(crate) fn take_sum(&mut self, packing: &Packing<1>, ring: Ring) -> Arena {
        sort_descending(&mut self.terms);
        let mut builder = PackedBuilder::new(packing);
        builder.expect(self.terms.len());
        for like in self.terms.chunk_by(|a, b| a.0 == b.0) {
            if let [(monomial, only)] = *like
                && ring == Ring::RATIONALS
            {
                builder.push(monomial, CoefRef::Small(only as i64));
            } else {
                let sum: i128 = like.iter().map(|term| i128::from(term.1 as i64)).sum();
                builder.push(like[0].0, ring.wrap_ref(Coefficient::from(sum).as_ref()));
            }
        }
        self.terms.clear();
        builder.finish()
    }
}
