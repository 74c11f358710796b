//! The names that a script has given to polynomials.

use std::sync::Arc;

use indexmap::IndexMap;

use crate::{Coefficient, Polynomial};

/// Named polynomials, for [`Reader::run`](crate::Reader::run). A clone shares their nodes.
#[derive(Clone, Debug, Default)]
pub struct Bindings(IndexMap<String, Binding>);

#[derive(Clone, Debug)]
struct Binding {
    value: Arc<Polynomial>,
    unreduced: Option<Coefficient>,
}

impl Bindings {
    /// No bindings.
    pub fn new() -> Self {
        Self::default()
    }

    /// The polynomial that `name` stands for. `_` is the value of the last expression.
    pub fn get(&self, name: &str) -> Option<&Polynomial> {
        self.0.get(name).map(|binding| &*binding.value)
    }

    /// The number that `name` was bound to before a modulus reduced it, which an exponent uses.
    pub fn unreduced(&self, name: &str) -> Option<&Coefficient> {
        self.0.get(name)?.unreduced.as_ref()
    }

    /// Binds `name`, in place of any earlier binding.
    pub fn insert(&mut self, name: &str, value: Polynomial) {
        self.bind(name, value, None);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn bind(&mut self, name: &str, value: Polynomial, unreduced: Option<Coefficient>) {
        self.0.insert(name.into(), Binding { value: Arc::new(value), unreduced });
    }

    /// Every binding, in the order the names were first bound.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Polynomial)> {
        self.0.iter().map(|(name, binding)| (name.as_str(), &*binding.value))
    }
}
