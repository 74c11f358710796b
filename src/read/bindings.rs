//! The names that a script has given to polynomials.

use std::sync::Arc;

use indexmap::IndexMap;

use crate::Polynomial;

/// Named polynomials, for [`Reader::run`](crate::Reader::run). A clone shares their nodes.
#[derive(Clone, Debug, Default)]
pub struct Bindings(IndexMap<String, Arc<Polynomial>>);

impl Bindings {
    /// No bindings.
    pub fn new() -> Self {
        Self::default()
    }

    /// The polynomial that `name` stands for. `_` is the value of the last expression.
    pub fn get(&self, name: &str) -> Option<&Polynomial> {
        self.0.get(name).map(Arc::as_ref)
    }

    /// Binds `name`, in place of any earlier binding.
    pub fn insert(&mut self, name: &str, value: Polynomial) {
        self.0.insert(name.into(), Arc::new(value));
    }

    /// Every binding, in the order the names were first bound.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Polynomial)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_ref()))
    }
}
