//! Reads nodes.

use super::{Body, HEADER, KIND_MASK, Node, Power, Run, ShortNode, body_length, is_long_atom};
use crate::coefficient::CoefRef;

impl<'a> Run<'a> {
    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn bytes(self) -> usize {
        size_of_val(self.0)
    }

    #[inline]
    pub(crate) fn split_first(self) -> Option<(Node<'a>, Self)> {
        let &[head, payload] = self.0.first_chunk()?;
        let (words, rest) = self.0.split_at(HEADER + body_length(head, payload));
        Some((Node { head, payload, words }, Self(rest)))
    }

    #[inline]
    pub(crate) fn first(self) -> Option<Node<'a>> {
        self.split_first().map(|(node, _)| node)
    }

    /// The coefficient, if the run is a non-zero constant.
    pub(crate) fn constant(self) -> Option<CoefRef<'a>> {
        match self.first().filter(|node| node.power() == Power::ONE)?.body() {
            Body::Atom(coefficient) => Some(coefficient),
            Body::List(_) => None,
        }
    }

    /// Splits before the first node whose power is `bound` or lower.
    pub(crate) fn split_above(self, bound: Power) -> (Self, Self) {
        let mut rest = self;
        while let Some((_, after)) = rest.split_first().filter(|(node, _)| node.power() > bound) {
            rest = after;
        }
        (Self(&self.0[..self.0.len() - rest.0.len()]), rest)
    }

    /// As [`Run::preorder`], but faster, up to the first long coefficient, which gives `None`.
    #[inline]
    pub(crate) fn short_nodes(self) -> impl ExactSizeIterator<Item = Option<ShortNode>> {
        self.0.as_chunks::<HEADER>().0.iter().map(|&[head, payload]| {
            let (power, descendants) =
                (Power(head & !KIND_MASK), body_length(head, payload) / HEADER);
            let node = ShortNode { power, coefficient: payload as i64, descendants };
            (!is_long_atom(head)).then_some(node)
        })
    }

    /// Every node at every depth, parents first.
    #[inline]
    pub(crate) fn preorder(self) -> impl Iterator<Item = Node<'a>> {
        let mut words = self.0;
        std::iter::from_fn(move || {
            let (node, siblings) = Run(words).split_first()?;
            words = if is_long_atom(node.head) { siblings.0 } else { &words[HEADER..] };
            Some(node)
        })
    }
}

impl<'a> Iterator for Run<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        let (node, rest) = self.split_first()?;
        *self = rest;
        Some(node)
    }
}
