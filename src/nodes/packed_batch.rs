//! Collects many small polynomials in a few variables, at two words a term.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Arena, Packed, PackedBuilder, Packing, Run, sort_descending};
use crate::coefficient::{Coefficient, Ring};
use crate::variables::VarTable;

/// With more variables than this, their equal shares of a word leave too little for an exponent.
const MAX_VARIABLES: usize = 16;

/// The terms then still fit the last-level cache.
const MAX_TERMS: usize = 1 << 18;

/// Terms with one-word coefficients, each variable having an equal field in one more word.
#[derive(Clone, Debug)]
pub(crate) struct PackedBatch {
    table: Arc<VarTable>,
    terms: Vec<(Packed<1>, u64)>,
    /// For each node of the operand in hand, the fields to clear on reaching it.
    endings: Vec<u64>,
}

impl PackedBatch {
    /// An empty batch for the variables of both tables, if they are few enough.
    pub(crate) fn covering(a: &Arc<VarTable>, b: &Arc<VarTable>) -> Option<Self> {
        let (table, _) = (a.len().max(b.len()) <= MAX_VARIABLES)
            .then(|| VarTable::union(a.clone(), b.clone()))?;
        (table.len() <= MAX_VARIABLES).then(|| Self {
            table,
            terms: Vec::new(),
            endings: Vec::new(),
        })
    }

    pub(crate) fn table(&self) -> &Arc<VarTable> {
        &self.table
    }

    pub(crate) fn is_full(&self) -> bool {
        self.terms.len() >= MAX_TERMS
    }

    fn field_bits(&self) -> u32 {
        64 / self.table.len().max(2) as u32
    }

    /// Where each variable of `table` has its field, if all have one.
    pub(crate) fn shifts(&self, table: &Arc<VarTable>) -> Option<[u8; MAX_VARIABLES]> {
        let (bits, is_same) = (self.field_bits(), self.table.has_same_names(table));
        let mut shifts = [0; MAX_VARIABLES];
        for variable in 0..table.len() as u32 {
            let own = if is_same { variable } else { self.table.index(table.name(variable))? };
            shifts[variable as usize] = (own * bits) as u8;
        }
        Some(shifts)
    }

    /// Adds every term of a run. False, and adds none, if a coefficient or exponent is too long.
    ///
    /// A node's field is set from its own place to the end of its sublist. Noting that end ahead
    /// of time takes the place of a stack, and of its unpredictable branches.
    pub(crate) fn try_push(&mut self, run: Run<'_>, shifts: &[u8; MAX_VARIABLES]) -> bool {
        let (start, nodes) = (self.terms.len(), run.short_nodes());
        self.terms.resize(start + nodes.len(), (Packed::ONE, 0));
        self.endings.clear();
        self.endings.resize(nodes.len() + 1, 0);
        let (terms, endings) = (&mut self.terms[start..], &mut self.endings[..]);

        let (mut count, mut monomial, mut exponents) = (0, 0u64, 0);
        for (place, node) in nodes.enumerate() {
            let Some(node) = node else {
                self.terms.truncate(start);
                return false;
            };
            let field = u64::from(node.power.exponent())
                << shifts[node.power.variable() as usize % MAX_VARIABLES];
            monomial ^= endings[place] ^ field;
            endings[place + 1 + node.descendants] ^= field;
            exponents |= node.power.exponent();
            terms[count] = (Packed([monomial]), node.coefficient as u64);
            count += usize::from(node.descendants == 0);
        }
        let fits = u64::from(exponents) >> self.field_bits() == 0;
        self.terms.truncate(if fits { start + count } else { start });
        fits
    }

    /// Empties the batch into the nodes of its sum.
    pub(crate) fn take(&mut self, ring: Ring) -> Arena {
        // Closing the gaps between the fields lets the sort spread the terms in one pass.
        let (bits, used) =
            (self.field_bits(), self.terms.iter().fold(0, |all, term| all | term.0.0[0]));
        let field =
            |word: u64, variable: u32| (word >> (variable * bits) & ((1 << bits) - 1)) as u32;
        let variables = 0..self.table.len() as u32;
        let degrees: SmallVec<[u32; MAX_VARIABLES]> =
            variables.clone().map(|variable| field(used, variable)).collect();
        let packing = Packing::<1>::new(&degrees).expect("no field grows wider");
        let units: SmallVec<[u64; MAX_VARIABLES]> =
            variables.map(|variable| packing.times(Packed::ONE, variable, 1).0[0]).collect();
        for (Packed([word]), _) in &mut self.terms {
            *word = (0..)
                .zip(&units)
                .map(|(variable, unit)| u64::from(field(*word, variable)) * unit)
                .sum();
        }
        sort_descending(&mut self.terms);

        let mut builder = PackedBuilder::new(&packing);
        builder.expect(self.terms.len());
        for like in self.terms.chunk_by(|a, b| a.0 == b.0) {
            let sum: i128 = like.iter().map(|term| i128::from(term.1 as i64)).sum();
            builder.push(like[0].0, ring.wrap_ref(Coefficient::from(sum).as_ref()));
        }
        self.terms.clear();
        builder.finish()
    }
}
