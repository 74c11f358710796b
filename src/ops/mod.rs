//! Operations on polynomials, one a file or folder. Nothing here knows about text.

mod accumulator;
mod add;
mod assign;
mod buckets;
mod calculus;
mod collected;
mod deflate;
mod divide;
mod eliminate;
mod estimate;
mod evaluate;
mod factor;
mod floats;
mod forecast;
mod gcd;
mod grid;
mod horner;
mod horner_order;
mod multiply;
mod normal;
mod operators;
mod pairs;
mod power;
mod product;
mod rewrite;
mod select;
mod series;
mod substitute;
mod truncated;

pub use accumulator::Accumulator;
pub use factor::Factors;
pub(crate) use forecast::forecast;
pub(crate) use gcd::{Split, primitive_gcd};
pub(crate) use normal::flat_rank;
pub(crate) use series::Series;
pub(crate) use truncated::Bound;
