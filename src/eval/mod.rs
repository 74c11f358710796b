//! The value of an expression, from its tokens. Nothing here knows how they were spelled.
//!
//! ```text
//! token -> stack of open brackets -> frame -> value, which may be put off as a chain or deferred
//! ```
//!
//! A range, a series and a call of a script's function are recorded, and replayed on a stack of their own.

mod algebra;
mod arguments;
mod bindings;
mod bound;
mod calls;
mod chain;
mod context;
mod deferred;
mod definitions;
mod frame;
mod functions;
mod ranges;
mod recording;
mod series;
mod stack;
mod subscripts;
mod token;
mod unreduced;
mod value;
mod wrappers;

pub use bindings::Bindings;
pub(crate) use context::{Context, bad_index, equation, missing_operand, symbolic_exponent};
pub use functions::FUNCTIONS;
pub(crate) use functions::Function;
pub(crate) use stack::{Stack, mismatched, never_closed};
pub(crate) use token::{Bracket, Label, Summands, Token, Update, is_indexed};
pub(crate) use unreduced::Unreduced;
pub(crate) use wrappers::Wrapper;
