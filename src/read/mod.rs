//! From text to polynomials.

mod bertini;
mod bindings;
mod detect;
mod dialect;
mod expression;
mod glist;
mod input;
mod json;
mod reader;
mod script;
mod settings;
mod vectors;
mod warnings;
mod whole;

pub use bindings::Bindings;
pub use detect::Notation;
pub use expression::FUNCTIONS;
pub use input::Input;
#[cfg(feature = "serde")]
pub(crate) use json::Document;
pub use reader::{Reader, parse_names};
pub use warnings::{Warning, WarningKind};

use crate::{Polynomial, Result};

/// Where each polynomial goes as it is read.
type Sink<'a> = &'a mut dyn FnMut(Polynomial) -> Result<()>;
