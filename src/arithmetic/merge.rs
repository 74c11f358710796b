//! The add: a merge of corresponding levels.
//!
//! Linear in the size of both operands.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::coefficient::{CoefRef, Ring};
use crate::nodes::{Arena, Body, Closed, Node, OpenList, Power, Run};

/// One thing that the merge did.
#[derive(Clone, Copy)]
pub(crate) enum Step<'a> {
    /// Only this operand (0 or 1) has these nodes.
    Copied(usize, Run<'a>),
    /// Two atoms of this power met, and gave the third number.
    Added(Power, [CoefRef<'a>; 3]),
    /// Two nodes of this power met, and at least one has a sublist.
    Descended(Power),
    /// The merge of the sublists under this power is over.
    Returned(Power, Closed),
}

/// Adds two runs over the same variable table, and tells `observe` each step.
///
/// Where two sublists meet, the textbook calls itself. Here the call pushes the caller's place on
/// `callers` and the return pops it, so that 40,000 levels need no more stack than one.
pub(super) fn merge(
    mut a: Run<'_>,
    mut b: Run<'_>,
    ring: Ring,
    observe: impl FnMut(Step<'_>),
) -> Arena {
    let nodes = Arena::with_capacity(a.bytes() + b.bytes());
    let mut sum = Sum { nodes, ring, scratch: Vec::new(), observe };
    let mut callers: SmallVec<[_; 8]> = SmallVec::new();
    loop {
        while let (Some((p, after_p)), Some((q, after_q))) = (a.split_first(), b.split_first()) {
            let power = p.power();
            match power.cmp(&q.power()) {
                Ordering::Greater => {
                    sum.copy(0, p.alone());
                    a = after_p;
                }
                Ordering::Less => {
                    sum.copy(1, q.alone());
                    b = after_q;
                }
                Ordering::Equal => {
                    (a, b) = (after_p, after_q);
                    if let (Some(below_p), Some(below_q)) = (p.sublist(), q.sublist()) {
                        (sum.observe)(Step::Descended(power));
                        callers.push((a, b, sum.nodes.open(power)));
                        (a, b) = (below_p, below_q);
                    } else {
                        sum.add_with_atom(p, q);
                    }
                }
            }
        }
        sum.copy(0, a);
        sum.copy(1, b);

        let Some((rest_of_a, rest_of_b, list)) = callers.pop() else { break };
        sum.close(list);
        (a, b) = (rest_of_a, rest_of_b);
    }
    sum.nodes.trim();
    sum.nodes
}

/// The result under way.
struct Sum<Observer> {
    nodes: Arena,
    ring: Ring,
    scratch: Vec<u64>,
    observe: Observer,
}

impl<Observer: FnMut(Step<'_>)> Sum<Observer> {
    #[inline(always)]
    fn copy(&mut self, operand: usize, run: Run<'_>) {
        if !run.is_empty() {
            (self.observe)(Step::Copied(operand, run));
            self.nodes.push_run(run);
        }
    }

    /// Ends a sublist: an empty one is dropped, and a lone constant collapses into its parent.
    #[inline(always)]
    fn close(&mut self, list: OpenList) {
        let power = self.nodes.power_of(list);
        let outcome = self.nodes.close(list);
        (self.observe)(Step::Returned(power, outcome));
    }

    /// Adds two nodes of equal power, of which at least one is an atom.
    #[inline(always)]
    fn add_with_atom(&mut self, p: Node<'_>, q: Node<'_>) {
        if let (Some(x), Some(y)) = (p.small(), q.small())
            && let Some(sum) = self.ring.add_small(x, y)
        {
            (self.observe)(Step::Added(p.power(), [x, y, sum].map(CoefRef::Small)));
            self.nodes.push_atom(p.power(), CoefRef::Small(sum));
        } else {
            self.add_bodies(p.power(), p.body(), q.body());
        }
    }

    #[inline(never)]
    fn add_bodies(&mut self, power: Power, p: Body<'_>, q: Body<'_>) {
        let (operand, sublist, atom) = match (p, q) {
            (Body::Atom(x), Body::Atom(y)) => return self.add_atoms(power, x, y),
            (Body::List(sublist), Body::Atom(atom)) => (0, sublist, atom),
            (Body::Atom(atom), Body::List(sublist)) => (1, sublist, atom),
            (Body::List(_), Body::List(_)) => unreachable!("the merge descends into two sublists"),
        };
        // An atom is a constant, so it meets only the end of the other's sublist.
        (self.observe)(Step::Descended(power));
        let list = self.nodes.open(power);
        let (variable_part, constant) = sublist.split_above(Power::ONE);
        self.copy(operand, variable_part);
        let mut pair = [atom; 2];
        pair[operand] = constant.constant().unwrap_or(CoefRef::Small(0));
        self.add_atoms(Power::ONE, pair[0], pair[1]);
        self.close(list);
    }

    #[inline(always)]
    fn add_atoms(&mut self, power: Power, x: CoefRef<'_>, y: CoefRef<'_>) {
        let general;
        let exact = match x.quick_sum(y, &mut self.scratch) {
            Some(sum) => sum,
            None => {
                general = x.to_owned() + y.to_owned();
                general.as_ref()
            }
        };
        let sum = self.ring.wrap_ref(exact);
        (self.observe)(Step::Added(power, [x, y, sum]));
        self.nodes.push_atom(power, sum);
    }
}
