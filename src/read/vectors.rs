//! Polynomials in one variable as bare numbers: `pairs` and `coeffs`.

use super::Sink;
use super::whole::Text;
use crate::nodes::Batch;
use crate::notation::{Pair, Rule, is_decimal};
use crate::{Error, ErrorKind, Polynomial, Result};

pub(super) fn read_pairs(text: Text<'_>, sink: Sink<'_>) -> Result<()> {
    let mut terms = Univariate::new(text)?;
    let mut unfinished = None;
    for pair in text.parse(Rule::pairs_text, "coefficient and exponent pairs")? {
        let mut numbers = pair.clone().into_inner();
        let (Some(coefficient), Some(exponent)) = (numbers.next(), numbers.next()) else {
            continue;
        };
        if text.number(&exponent)?.to_i64() == Some(-1) && text.number(&coefficient)?.is_zero() {
            unfinished = None;
            sink(terms.take())?;
        } else {
            terms.push(&coefficient, text.exponent(&exponent)?)?;
            unfinished = Some(pair);
        }
    }
    let unended =
        || Error::new(ErrorKind::Incomplete, "the pair `0 -1` must follow, to end the polynomial");
    unfinished.map_or(Ok(()), |last| Err(text.blame(&last, unended())))
}

pub(super) fn read_coeffs(text: Text<'_>, sink: Sink<'_>) -> Result<()> {
    let mut terms = Univariate::new(text)?;
    let vectors = text.parse(Rule::coeffs_text, "a vector of coefficients")?;
    for vector in vectors.filter(|pair| pair.as_rule() == Rule::vector) {
        for (place, coefficient) in vector.into_inner().enumerate() {
            terms.push(&coefficient, place.try_into().map_err(|_| Error::exponent_overflow())?)?;
        }
        sink(terms.take())?;
    }
    Ok(())
}

/// Terms in `x`, or in the one declared variable.
struct Univariate<'a> {
    text: Text<'a>,
    batch: Batch,
    variable: u32,
    decimal: bool,
}

impl<'a> Univariate<'a> {
    fn new(text: Text<'a>) -> Result<Self> {
        let mut batch = Batch::default();
        let variable = match text.settings.declared.as_deref() {
            None => batch.id("x"),
            Some(declared) if declared.len() == 1 => batch.shared_id(&declared[0]),
            Some(_) => {
                let message =
                    "pairs and coeffs hold polynomials in one variable, so declare only one";
                return Err(Error::new(ErrorKind::Name, message));
            }
        };
        Ok(Self { text, batch, variable, decimal: false })
    }

    fn push(&mut self, coefficient: &Pair<'_>, exponent: u32) -> Result<()> {
        self.decimal |= is_decimal(coefficient.as_str());
        self.batch.push_power(self.variable, exponent)?;
        self.batch.end_term(self.text.coefficient(coefficient)?);
        Ok(())
    }

    fn take(&mut self) -> Polynomial {
        Polynomial::from_batch(
            &mut self.batch,
            self.text.settings.ring,
            std::mem::take(&mut self.decimal),
        )
    }
}
