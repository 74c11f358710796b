//! Arithmetic on nodes, one operation a file. Nothing here knows about text.

mod accumulator;
mod add;
mod buckets;
mod calculus;
mod divide;
mod estimate;
mod evaluate;
mod forecast;
mod horner;
mod merge;
mod monomial;
mod multinomial;
mod multiply;
mod operators;
mod power;
mod product;
mod quotient;
mod select;
mod substitute;

pub use accumulator::Accumulator;
pub(crate) use add::add_observed;
pub(crate) use forecast::forecast;
pub(crate) use merge::Step;
pub(crate) use power::number_power;
