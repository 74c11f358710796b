//! The add: it merges two levels, and calls itself where both have a sublist for one power.
//!
//! Linear in the size of both operands.

use std::hint::select_unpredictable;

use smallvec::SmallVec;

use super::arena::{Arena, Closed};
use super::node::{Body, HEADER, KIND_MASK, LIST, Node, Run, SMALL};
use crate::monomial::Power;
use crate::ring::{CoefRef, Ring};

/// Any thread has the stack for this many levels, even in a debug build.
const SHALLOW: usize = 256;

/// More than one call of [`Adder::merge`] takes, even in a debug build.
const STACK_PER_LEVEL: usize = 4 << 10;

/// A node of up to this many words is copied as one block, with no branch on its length.
const BLOCK: usize = 12;

/// One thing that the add did.
#[derive(Clone, Copy)]
pub(crate) enum AddStep<'a> {
    /// Only this operand (0 or 1) has these nodes.
    Copied(usize, Run<'a>),
    /// Two atoms of this power met.
    Added(Power, [CoefRef<'a>; 2]),
    /// Two nodes of this power met, and at least one has a sublist.
    Descended(Power),
    /// The merge of the sublists under this power is over.
    Returned(Power, Closed),
}

/// Adds two polynomials over the same variable table.
pub(crate) fn add(a: Run<'_>, b: Run<'_>, ring: Ring) -> Arena {
    add_observed(a, b, ring, |_| {})
}

/// The same, telling `observe` each step.
pub(crate) fn add_observed(
    a: Run<'_>,
    b: Run<'_>,
    ring: Ring,
    observe: impl FnMut(AddStep<'_>) + Send,
) -> Arena {
    let sum = Arena::with_capacity(a.bytes() + b.bytes() + size_of::<[u64; BLOCK]>());
    let mut adder = Adder { sum, ring, observe };
    with_stack_for(a, b, || adder.merge(a, b));
    adder.sum.trim();
    adder.sum
}

struct Adder<Observer> {
    sum: Arena,
    ring: Ring,
    observe: Observer,
}

impl<Observer: FnMut(AddStep<'_>)> Adder<Observer> {
    /// Appends the sum of two runs, whose powers descend.
    fn merge(&mut self, mut a: Run<'_>, mut b: Run<'_>) {
        while let (Some((p, after_p)), Some((q, after_q))) = (a.split_first(), b.split_first()) {
            let power = p.power();
            if power != q.power() {
                let is_a = power > q.power();
                self.copy(is_a, select_unpredictable(is_a, p.alone(), q.alone()));
                (a, b) = (
                    select_unpredictable(is_a, after_p, a),
                    select_unpredictable(is_a, b, after_q),
                );
                continue;
            }
            if p.head & q.head & KIND_MASK == LIST {
                (self.observe)(AddStep::Descended(power));
                let list = self.sum.open(power);
                self.merge(Run(&p.words[HEADER..]), Run(&q.words[HEADER..]));
                // An empty sublist is dropped here, and a lone constant collapses into its parent.
                (self.observe)(AddStep::Returned(power, self.sum.close(list)));
            } else {
                self.add_with_atom(p, q);
            }
            (a, b) = (after_p, after_q);
        }
        self.copy(b.is_empty(), select_unpredictable(b.is_empty(), a, b));
    }

    #[inline(always)]
    fn copy(&mut self, is_a: bool, nodes: Run<'_>) {
        (self.observe)(AddStep::Copied(usize::from(!is_a), nodes));
        self.sum.push_run(nodes);
    }

    /// Adds two nodes of equal power, of which at least one is an atom.
    #[inline(always)]
    fn add_with_atom(&mut self, p: Node<'_>, q: Node<'_>) {
        let (x, y) = (p.payload as i64, q.payload as i64);
        if (p.head | q.head) & KIND_MASK == SMALL
            && let Some(total) = self.ring.add_small(x, y)
        {
            (self.observe)(AddStep::Added(p.power(), [x, y].map(CoefRef::Small)));
            return self.sum.push_atom(p.power(), CoefRef::Small(total));
        }
        self.add_with_any_atom(p.alone(), q.alone());
    }

    #[inline(never)]
    fn add_with_any_atom(&mut self, p: Run<'_>, q: Run<'_>) {
        let (Some(p), Some(q)) = (p.first(), q.first()) else { return };
        let (power, is_a, sublist, atom) = match (p.body(), q.body()) {
            (Body::Atom(x), Body::Atom(y)) => return self.add_atoms(p.power(), x, y),
            (Body::List(sublist), Body::Atom(atom)) => (p.power(), true, sublist, atom),
            (Body::Atom(atom), Body::List(sublist)) => (p.power(), false, sublist, atom),
            (Body::List(_), Body::List(_)) => unreachable!("two sublists are merged"),
        };
        // An atom is a constant, so it meets only the end of the other's sublist.
        (self.observe)(AddStep::Descended(power));
        let list = self.sum.open(power);
        let (variable_part, constant) = sublist.split_above(Power::ONE);
        self.copy(is_a, variable_part);
        let constant = constant.constant().unwrap_or(CoefRef::Small(0));
        let (x, y) = if is_a { (constant, atom) } else { (atom, constant) };
        self.add_atoms(Power::ONE, x, y);
        (self.observe)(AddStep::Returned(power, self.sum.close(list)));
    }

    #[inline(always)]
    fn add_atoms(&mut self, power: Power, x: CoefRef<'_>, y: CoefRef<'_>) {
        (self.observe)(AddStep::Added(power, [x, y]));
        let (mut limbs, mut fraction) = (SmallVec::new(), [0; 2]);
        if self.ring != Ring::RATIONALS {
            self.sum.push_atom(power, self.ring.add(&x.to_owned(), &y.to_owned()).as_ref());
        } else if let Some((negative, limbs)) = x.short_integer_sum(y) {
            self.sum.push_integer(power, negative, &limbs);
        } else if let Some(total) = x.integer_sum(y, &mut limbs) {
            self.sum.push_atom(power, total);
        } else if let Some(total) = x.short_fraction_sum(y, &mut fraction) {
            self.sum.push_atom(power, total);
        } else {
            self.sum.push_atom(power, (x.to_owned() + y.to_owned()).as_ref());
        }
    }
}

/// Runs the merge of `a` and `b` on this thread or, if both are deep, on one with enough stack.
fn with_stack_for(a: Run<'_>, b: Run<'_>, merge: impl FnOnce() + Send) {
    // Each level down has an earlier variable.
    let levels = |run: Run<'_>| {
        run.first().map_or(0, |node| node.power().variable().wrapping_add(1) as usize)
    };
    let levels = levels(a).min(levels(b));
    if levels <= SHALLOW || !is_deep(a) || !is_deep(b) {
        return merge();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(levels * STACK_PER_LEVEL);
        thread.spawn_scoped(scope, merge).expect("the system has memory for a stack");
    });
}

/// Looks only into nodes that are long enough to hold the levels that are missing.
fn is_deep(run: Run<'_>) -> bool {
    let mut pending = vec![(run, SHALLOW)];
    while let Some((run, missing)) = pending.pop() {
        if missing == 0 {
            return true;
        }
        let long =
            run.filter(|node| node.words.len() > HEADER * missing && node.head & KIND_MASK == LIST);
        pending.extend(long.map(|node| (Run(&node.words[HEADER..]), missing - 1)));
    }
    false
}
