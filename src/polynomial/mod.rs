//! The [`Polynomial`] type: nodes with their variable table, and what can be asked of them.

mod align;
mod build;
mod compare;
mod order;
mod query;
mod value;

pub(crate) use align::Aligned;
pub use query::{Term, Terms};
pub use value::Polynomial;
pub(crate) use value::{Domain, PendingSum};
