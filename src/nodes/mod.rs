//! The generalized list: its storage, and the ways into and out of it.

mod arena;
mod batch;
mod builder;
mod packed;
mod term_list;
mod view;
mod walk;

pub(crate) use arena::{Arena, Body, Closed, Node, OpenList, Power, Run};
pub(crate) use batch::Batch;
pub(crate) use builder::Builder;
pub(crate) use packed::{Packed, PackedBuilder, Packing};
pub(crate) use term_list::{Monomials, TermList};
pub use view::{Level, MPNode, Tag};
pub(crate) use walk::{Path, TermWalk};
