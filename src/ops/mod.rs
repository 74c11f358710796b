//! Operations on polynomials, one a file or folder. Nothing here knows about text.

mod accumulator;
mod add;
mod assign;
mod buckets;
mod calculus;
mod divide;
mod estimate;
mod evaluate;
mod forecast;
mod grid;
mod horner;
mod multiply;
mod operators;
mod pairs;
mod power;
mod product;
mod select;
mod substitute;
mod truncated;

pub use accumulator::Accumulator;
pub(crate) use forecast::forecast;
pub(crate) use truncated::Bound;
