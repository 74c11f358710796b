//! Exact polynomials in any number of variables, stored as generalized lists.
//!
//! A polynomial is a list of powers of its main variable, whose coefficients are numbers or lists
//! in the other variables. Adding merges corresponding levels. There is no ring to declare:
//! variables match by name.
//!
//! ```
//! use polynest::Polynomial;
//!
//! let p: Polynomial = "x^10 y^3 z^2 + 2 x^6 y^3 z^2 + 15".parse()?;
//! let q: Polynomial = "w - 15".parse()?;
//! assert_eq!((&p + &q).nested().to_string(), "(x^10 + 2 x^6) y^3 z^2 + w");
//!
//! let total: Polynomial = [p, q].iter().sum();
//! assert_eq!(total.term_count(), 3);
//! # Ok::<(), polynest::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Build and compute | [`Polynomial`], [`Coefficient`], [`Modulus`] |
//! | Sum in a loop | [`Accumulator`] |
//! | Read files and other notations | [`Reader`], [`Input`], [`Limits`] |
//! | Write other forms | [`Format`] |
//! | Walk the nodes | [`Polynomial::root`], [`Level`], [`MPNode`] |
//!
//! Long reads, large products and long flat output run on rayon's current thread pool. No result
//! depends on its size.
//!
//! # Features
//!
//! - `cli` (default): the `polynest` command. Turn it off when you need only the library.
//! - `serde`: `Serialize` and `Deserialize` for [`Polynomial`] and [`Coefficient`].

#[cfg(not(target_pointer_width = "64"))]
compile_error!("polynest stores coefficients as 64-bit limbs, and needs a 64-bit target");

mod arithmetic;
mod coefficient;
mod error;
mod limits;
mod nodes;
mod notation;
mod parallel;
mod polynomial;
mod read;
#[cfg(feature = "serde")]
mod serialize;
mod variables;
mod write;

pub use arithmetic::Accumulator;
pub use coefficient::{Coefficient, Modulus};
pub use error::{Error, ErrorKind, Location, Result};
pub use limits::Limits;
pub use nodes::{Level, MPNode, Tag};
pub use polynomial::{Polynomial, Term, Terms};
pub use read::{Bindings, FUNCTIONS, Input, Notation, Reader, Warning, WarningKind, parse_names};
pub use write::{Explanation, Form, Format, Numbers, Syntax};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
