//! The value of a deep nest such as `((p m + a) n + b) ...`, put off until it is needed.
//!
//! Multiplying out at every bracket is quadratic in the depth, and a Horner form is as deep as its
//! degree. The steps `p -> p m + a` compose, so they are combined in a balanced tree instead.
//! The innermost value may itself be a large product that is still to be computed.

use super::postponed::Postponed;
use crate::read::input::Place;
use crate::{Limits, Polynomial, Result};

/// The step `p -> p * times + plus`, made of this many brackets.
struct Step {
    times: Polynomial,
    plus: Polynomial,
    brackets: usize,
}

impl Step {
    fn apply(&self, value: Polynomial, limits: &Limits) -> Result<Polynomial> {
        let product = if self.times.to_constant().is_some_and(|number| number.is_one()) {
            value
        } else {
            let product = Polynomial::product_within([value, self.times.clone()], limits)?;
            limits.check_expansion((product.byte_size() + self.plus.byte_size()) as f64)?;
            product
        };
        if self.plus.is_zero() { Ok(product) } else { product.checked_add(&self.plus) }
    }
}

enum Innermost {
    Known(Polynomial),
    Postponed(Postponed),
}

pub(super) struct Chain {
    innermost: Innermost,
    /// Innermost first, each made of more brackets than the next.
    steps: Vec<Step>,
    limits: Limits,
}

impl Chain {
    pub(super) fn new(innermost: Polynomial, limits: &Limits) -> Box<Self> {
        Self::around(Innermost::Known(innermost), limits)
    }

    pub(super) fn postponing(innermost: Postponed, limits: &Limits) -> Box<Self> {
        Self::around(Innermost::Postponed(innermost), limits)
    }

    fn around(innermost: Innermost, limits: &Limits) -> Box<Self> {
        Box::new(Self { innermost, steps: Vec::new(), limits: limits.clone() })
    }

    /// The postponed product inside, if the steps keep it and add no more than so many bytes.
    pub(super) fn postponed_but_for(&self, bytes: usize) -> Option<&Postponed> {
        let Innermost::Postponed(product) = &self.innermost else { return None };
        let added: usize = self.steps.iter().map(|step| step.plus.byte_size()).sum();
        (added <= bytes && self.steps.iter().all(|step| !step.times.is_zero())).then_some(product)
    }

    /// Tells a postponed product where its errors belong, unless it knows.
    pub(super) fn locate(&mut self, place: &Place) {
        if let Innermost::Postponed(product) = &mut self.innermost {
            product.place.get_or_insert_with(|| place.clone());
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.steps.iter().map(|step| step.brackets).sum()
    }

    /// Multiplies by a single term, and then adds `plus`.
    pub(super) fn push(&mut self, times: Polynomial, plus: Polynomial) -> Result<()> {
        let limits = &self.limits;
        let mut outer = Step { times, plus, brackets: 1 };
        while let Some(inner) = self.steps.pop_if(|inner| inner.brackets <= outer.brackets) {
            outer = Step {
                plus: outer.apply(inner.plus, limits)?,
                times: Polynomial::product_within([inner.times, outer.times], limits)?,
                brackets: inner.brackets + outer.brackets,
            };
        }
        self.steps.push(outer);
        Ok(())
    }

    pub(super) fn evaluate(self) -> Result<Polynomial> {
        let innermost = match self.innermost {
            Innermost::Known(value) => value,
            Innermost::Postponed(product) => product.evaluate(&self.limits)?,
        };
        self.steps.iter().try_fold(innermost, |value, step| step.apply(value, &self.limits))
    }
}
