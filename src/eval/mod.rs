//! The value of an expression, from its tokens. Nothing here knows how they were spelled.
//!
//! ```text
//! token -> stack of open brackets -> frame -> value, which may be put off as a chain or deferred
//! ```

mod algebra;
mod arguments;
mod bindings;
mod bound;
mod chain;
mod context;
mod deferred;
mod frame;
mod functions;
mod stack;
mod token;
mod unreduced;
mod value;
mod wrappers;

pub use bindings::Bindings;
pub(crate) use context::{Context, missing_operand, symbolic_exponent};
pub use functions::FUNCTIONS;
pub(crate) use functions::Function;
pub(crate) use stack::{Stack, mismatched, never_closed};
pub(crate) use token::{Bracket, Label, Summands, Token};
pub(crate) use unreduced::Replay;
pub(crate) use wrappers::Wrapper;
