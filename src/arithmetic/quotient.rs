//! The quotient by leading terms in the flat order, where the first variable is the highest.
//!
//! Costs a hash look-up for each pair of a quotient term and a divisor term whose product the
//! leading monomial divides.

use std::collections::BinaryHeap;
use std::hash::Hash;

use foldhash::HashMap;

use super::buckets::TermSum;
use super::{estimate, monomial};
use crate::coefficient::{CoefRef, Coefficient, Tally};
use crate::nodes::{Packed, Packing, Path, Power, Run, bit_width};
use crate::polynomial::Aligned;
use crate::{Error, ErrorKind, Limits, Polynomial, Result};

/// Only past this size, and far past the dividend's, is a quotient's final size projected.
const PROJECT_FROM_BYTES: f64 = 8e6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Exact,
    WithRemainder,
}

/// The quotient of `both.left` by `both.right`. `None` if an exact division is seen to fail.
pub(super) fn quotient(
    both: &Aligned<'_>,
    goal: Goal,
    limits: &Limits,
) -> Result<Option<Polynomial>> {
    let ring = both.domain.ring;
    if both.right.run().is_empty() {
        return Err(ring.division_by_zero());
    }
    if let Some(constant) = both.right.run().constant() {
        let reciprocal = ring.div(&Coefficient::ONE, &constant.to_owned())?;
        let scaled =
            both.left.run().map_each_coefficient(|atom| ring.mul(&atom.to_owned(), &reciprocal));
        return Ok(Some(both.domain.with(scaled)));
    }

    let variables = both.domain.table.len();
    let degrees = [both.left.run(), both.right.run()].map(|run| run.degrees(variables));
    let division = Division { both, goal, limits, degrees };
    let last = variables as u32 - 1;
    let attempt = if let Some(form) = PackedForm::<1>::new(&division.degrees) {
        division.run(&form)
    } else if let Some(form) = PackedForm::<3>::new(&division.degrees) {
        division.run(&form)
    } else {
        return division.run(&SparseForm { last });
    };
    match attempt {
        // Later variables can outgrow every degree of the operands, as in x^9 / (x - y^9).
        Err(error) if error.kind() == ErrorKind::ExponentOverflow => {
            division.run(&SparseForm { last })
        }
        outcome => outcome,
    }
}

/// A way to hold monomials such that they compare in the flat order.
trait Form {
    type Monomial: Clone + Ord + Hash;

    fn for_each_term<'a>(&self, run: Run<'a>, visit: impl FnMut(Self::Monomial, CoefRef<'a>));

    fn multiply(&self, a: &Self::Monomial, b: &Self::Monomial) -> Result<Self::Monomial>;

    fn divide(&self, a: &Self::Monomial, b: &Self::Monomial) -> Option<Self::Monomial>;

    /// The powers under the table's own numbering, first variable first.
    fn powers(&self, monomial: &Self::Monomial) -> Path;
}

/// Packed with a spare top bit in each field, which shows an overflow or a borrow.
struct PackedForm<const N: usize> {
    packing: Packing<N>,
    spare: Packed<N>,
    last: u32,
}

impl<const N: usize> PackedForm<N> {
    fn new([a, b]: &[Vec<u32>; 2]) -> Option<Self> {
        let bits = || a.iter().zip(b).rev().map(|(a, b)| bit_width(*a.max(b)));
        let packing = Packing::with_widths(bits().map(|bits| bits + u32::from(bits > 0)))?;
        let mut spare = Packed::ONE;
        for (variable, bits) in (0..).zip(bits()).filter(|&(_, bits)| bits > 0) {
            let half = packing.times(Packed::ONE, variable, 1 << (bits - 1));
            spare = spare + half + half;
        }
        Some(Self { packing, spare, last: a.len() as u32 - 1 })
    }
}

impl<const N: usize> Form for PackedForm<N> {
    type Monomial = Packed<N>;

    fn for_each_term<'a>(&self, run: Run<'a>, visit: impl FnMut(Packed<N>, CoefRef<'a>)) {
        let extend = |packed, power: Power| {
            self.packing.times(packed, self.last - power.variable(), power.exponent())
        };
        run.fold_paths(Packed::ONE, extend, visit);
    }

    #[inline]
    fn multiply(&self, a: &Packed<N>, b: &Packed<N>) -> Result<Packed<N>> {
        let product = *a + *b;
        let fits = (0..N).all(|word| product.0[word] & self.spare.0[word] == 0);
        if fits { Ok(product) } else { Err(Error::exponent_overflow()) }
    }

    #[inline]
    fn divide(&self, a: &Packed<N>, b: &Packed<N>) -> Option<Packed<N>> {
        let spare = self.spare.0;
        let quotient = Packed(std::array::from_fn(|word| {
            ((a.0[word] | spare[word]) - b.0[word]) ^ spare[word]
        }));
        (0..N).all(|word| quotient.0[word] & spare[word] == 0).then_some(quotient)
    }

    fn powers(&self, monomial: &Packed<N>) -> Path {
        self.packing.unpack(*monomial).map(|power| power.mirrored(self.last)).collect()
    }
}

/// Lists of powers, with the variables numbered backwards.
struct SparseForm {
    last: u32,
}

impl Form for SparseForm {
    type Monomial = Path;

    fn for_each_term<'a>(&self, run: Run<'a>, mut visit: impl FnMut(Path, CoefRef<'a>)) {
        let mut terms = run.terms();
        while let Some((powers, coefficient)) = terms.next_term() {
            visit(
                powers.iter().rev().map(|&power| power.mirrored(self.last)).collect(),
                coefficient,
            );
        }
    }

    fn multiply(&self, a: &Path, b: &Path) -> Result<Path> {
        monomial::multiply(a, b)
    }

    fn divide(&self, a: &Path, b: &Path) -> Option<Path> {
        monomial::divide(a, b)
    }

    fn powers(&self, monomial: &Path) -> Path {
        monomial.iter().map(|&power| power.mirrored(self.last)).collect()
    }
}

struct Division<'a> {
    both: &'a Aligned<'a>,
    goal: Goal,
    limits: &'a Limits,
    /// Of the dividend and of the divisor, in each variable.
    degrees: [Vec<u32>; 2],
}

impl Division<'_> {
    fn run<F: Form>(&self, form: &F) -> Result<Option<Polynomial>> {
        let ring = self.both.domain.ring;
        let mut tail = Vec::new();
        form.for_each_term(self.both.right.run(), |monomial, atom| {
            tail.push((monomial, atom.to_owned()))
        });
        tail.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        let (lead, lead_coefficient) = tail.remove(0);
        let reciprocal = ring.div(&Coefficient::ONE, &lead_coefficient)?;

        // Both hold a term under the monomial it would have in the quotient.
        let mut dividend = Vec::new();
        form.for_each_term(self.both.left.run(), |monomial, atom| {
            dividend.extend(form.divide(&monomial, &lead).map(|reduced| (reduced, atom)));
        });
        dividend.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let mut corrections: HashMap<F::Monomial, Tally> = HashMap::default();
        let mut queue: BinaryHeap<F::Monomial> = BinaryHeap::new();

        let mut quotient = TermSum::new(&self.both.domain);
        let mut growth = Growth::new(form.powers(&lead)[0].variable(), self.both.left.run());
        while let Some(next) = dividend.last().map(|term| &term.0).max(queue.peek()).cloned() {
            let mut value = dividend
                .pop_if(|term| term.0 == next)
                .map_or(Coefficient::ZERO, |term| term.1.to_owned());
            if let Some(correction) = corrections.remove(&next) {
                queue.pop();
                value = ring.add(&value, &correction.total(ring));
            }
            if value.is_zero() {
                continue;
            }
            let (powers, coefficient) = (form.powers(&next), ring.mul(&value, &reciprocal));
            if self.goal == Goal::Exact
                && powers.iter().any(|&power| self.exceeds_exact_degree(power))
            {
                return Ok(None);
            }
            growth.note(&powers, &coefficient, tail.len(), self.limits)?;

            let negated = -&coefficient;
            for (monomial, factor) in &tail {
                let product = form.multiply(&next, monomial)?;
                if product < lead {
                    break;
                }
                if let Some(reduced) = form.divide(&product, &lead) {
                    let correction = corrections.entry(reduced).or_insert_with_key(|new| {
                        queue.push(new.clone());
                        Tally::default()
                    });
                    correction.add_product(&negated, factor);
                }
            }
            quotient.push(powers, coefficient)?;
        }
        quotient.total().map(Some)
    }

    /// Degrees add in a product, so they bound an exact quotient's.
    fn exceeds_exact_degree(&self, power: Power) -> bool {
        let [dividend, divisor] =
            self.degrees.each_ref().map(|degrees| degrees[power.variable() as usize]);
        u64::from(power.exponent()) + u64::from(divisor) > u64::from(dividend)
    }
}

/// Watches a quotient grow, to refuse one like that of x^2000000000 by x - 1 early.
struct Growth {
    /// The divisor's leading variable, whose exponent falls toward 0 as the division goes on.
    variable: u32,
    lowest: u32,
    highest: u32,
    bytes: f64,
    pairs: f64,
    project_from: f64,
}

impl Growth {
    fn new(variable: u32, dividend: Run<'_>) -> Self {
        let project_from = PROJECT_FROM_BYTES + 16.0 * dividend.bytes() as f64;
        Self { variable, lowest: u32::MAX, highest: 0, bytes: 0.0, pairs: 0.0, project_from }
    }

    fn note(
        &mut self,
        powers: &[Power],
        coefficient: &Coefficient,
        pairs: usize,
        limits: &Limits,
    ) -> Result<()> {
        let own = powers.iter().find(|power| power.variable() == self.variable);
        let exponent = own.map_or(0, |power| power.exponent());
        (self.lowest, self.highest) = (self.lowest.min(exponent), self.highest.max(exponent));
        let bits = coefficient.as_ref().bits() as f64;
        self.bytes += estimate::bytes(1.0, bits);
        self.pairs += pairs as f64;

        let done = (f64::from(self.highest - self.lowest) + 1.0) / (f64::from(self.highest) + 1.0);
        let scale = if self.bytes > self.project_from { 1.0 / done } else { 1.0 };
        limits.check_interrupt()?;
        limits.check_bits(bits)?;
        limits.check_work(self.pairs * scale)?;
        limits.check_expansion(self.bytes * scale)
    }
}
