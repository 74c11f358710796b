//! The names that a script has given to polynomials.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::{Coefficient, Polynomial, Result};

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

    pub(crate) fn shared(&self, name: &str) -> Option<&Arc<Polynomial>> {
        self.0.get(name).map(|binding| &binding.value)
    }

    /// Adds a polynomial of the same ring to a binding, in place unless a clone shares it.
    pub(crate) fn increase(&mut self, name: &str, summand: Polynomial) -> Result<()> {
        let Some(binding) = self.0.get_mut(name) else { return Ok(()) };
        binding.unreduced = None;
        Arc::make_mut(&mut binding.value).increase(Cow::Owned(summand))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn bind(&mut self, name: &str, value: Polynomial, unreduced: Option<Coefficient>) {
        self.0.insert(name.into(), Binding { value: Arc::new(value), unreduced });
    }

    /// Every binding, in the order the names were first bound.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Polynomial)> {
        self.0.iter().map(|(name, binding)| (name.as_str(), &*binding.value))
    }
}
