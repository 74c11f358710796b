//! The generalized list: its storage, and the ways into and out of it.

mod arena;
mod batch;
mod builder;
mod packed;
mod packed_batch;
mod sort;
mod term_list;
mod view;
mod walk;
mod word_terms;

pub(crate) use arena::{Arena, Body, Closed, Joiner, Node, OpenList, Power, Run, Workspace};
pub(crate) use batch::Batch;
pub(crate) use builder::Builder;
pub(crate) use packed::{Packed, PackedBuilder, Packing, bit_width};
pub(crate) use packed_batch::PackedBatch;
pub(crate) use sort::sort_descending;
pub(crate) use term_list::{Monomials, TermList, sum_packed};
pub use view::{Level, MPNode, Tag};
pub(crate) use walk::{Path, TermWalk};
pub(crate) use word_terms::WordTerms;
