//! The add: a merge of corresponding levels.
//!
//! Linear in the size of both operands.

use smallvec::SmallVec;

use crate::coefficient::{CoefRef, Ring};
use crate::nodes::{Arena, Body, Closed, Node, Power, Run, Workspace};

/// One thing that the merge did.
#[derive(Clone, Copy)]
pub(crate) enum Step<'a> {
    /// Only this operand (0 or 1) has these nodes.
    Copied(usize, Run<'a>),
    /// Two atoms of this power met.
    Added(Power, [CoefRef<'a>; 2]),
    /// Two nodes of this power met, and at least one has a sublist.
    Descended(Power),
    /// The merge of the sublists under this power is over.
    Returned(Power, Closed),
}

/// Adds two polynomials over the same variable table, and tells `observe` each step.
///
/// Where two sublists meet, the textbook calls itself. Here `descend` is that call and `ascend`
/// its return, with the callers on the heap, so that 40,000 levels need no more stack than one.
pub(super) fn merge(a: &Arena, b: &Arena, ring: Ring, mut observe: impl FnMut(Step<'_>)) -> Arena {
    let mut workspace = Workspace::new(a, b);
    let mut zipper = workspace.zipper();
    loop {
        while let Some(fronts) = zipper.fronts() {
            let (p, q) = fronts.headers();
            if p.power() != q.power() {
                let (operand, node) = fronts.copy_higher();
                observe(Step::Copied(operand, node));
            } else if p.is_list() && q.is_list() {
                observe(Step::Descended(p.power()));
                fronts.descend();
            } else if let (Some(x), Some(y)) = (p.small(), q.small())
                && let Some(total) = ring.add_small(x, y)
            {
                observe(Step::Added(p.power(), [x, y].map(CoefRef::Small)));
                fronts.replace_by_small(total);
            } else {
                rarely();
                fronts.replace(|p, q, sum| add_with_atom(p, q, ring, sum, &mut observe));
            }
        }
        let (operand, rest) = zipper.copy_rest();
        observe(Step::Copied(operand, rest));

        // An empty sublist is dropped here, and a lone constant collapses into its parent.
        let Some((power, outcome)) = zipper.ascend() else { break };
        observe(Step::Returned(power, outcome));
    }
    workspace.finish()
}

/// Tells the compiler to keep its registers for the other branches.
#[cold]
fn rarely() {}

/// Adds two nodes of equal power, of which at least one is an atom.
#[inline(always)]
fn add_with_atom(
    p: Node<'_>,
    q: Node<'_>,
    ring: Ring,
    sum: &mut Arena,
    observe: &mut impl FnMut(Step<'_>),
) {
    if let (Body::Atom(x @ CoefRef::Integer { .. }), Body::Atom(y @ CoefRef::Integer { .. })) =
        (p.body(), q.body())
        && let Some((negative, limbs)) = x.short_integer_sum(y)
    {
        observe(Step::Added(p.power(), [x, y]));
        return sum.push_integer(p.power(), negative, &limbs);
    }
    add_any_with_atom(p, q, ring, sum, observe);
}

/// The same without the shortcut for integers of a few limbs.
#[inline(never)]
fn add_any_with_atom(
    p: Node<'_>,
    q: Node<'_>,
    ring: Ring,
    sum: &mut Arena,
    observe: &mut impl FnMut(Step<'_>),
) {
    let power = p.power();
    let (operand, sublist, atom) = match (p.body(), q.body()) {
        (Body::Atom(x), Body::Atom(y)) => {
            observe(Step::Added(power, [x, y]));
            return add_atoms(power, x, y, ring, sum);
        }
        (Body::List(sublist), Body::Atom(atom)) => (0, sublist, atom),
        (Body::Atom(atom), Body::List(sublist)) => (1, sublist, atom),
        (Body::List(_), Body::List(_)) => unreachable!("the merge descends into two sublists"),
    };

    // An atom is a constant, so it meets only the end of the other's sublist.
    observe(Step::Descended(power));
    let list = sum.open(power);
    let (variable_part, constant) = sublist.split_above(Power::ONE);
    observe(Step::Copied(operand, variable_part));
    sum.push_run(variable_part);
    let mut pair = [atom; 2];
    pair[operand] = constant.constant().unwrap_or(CoefRef::Small(0));
    observe(Step::Added(Power::ONE, pair));
    add_atoms(Power::ONE, pair[0], pair[1], ring, sum);
    observe(Step::Returned(power, sum.close(list)));
}

#[inline(always)]
fn add_atoms(power: Power, x: CoefRef<'_>, y: CoefRef<'_>, ring: Ring, sum: &mut Arena) {
    let (mut limbs, mut fraction) = (SmallVec::new(), [0; 2]);
    if ring != Ring::RATIONALS {
        sum.push_atom(power, ring.add(&x.to_owned(), &y.to_owned()).as_ref());
    } else if let Some(total) = x.integer_sum(y, &mut limbs) {
        sum.push_atom(power, total);
    } else if let Some(total) = x.short_fraction_sum(y, &mut fraction) {
        sum.push_atom(power, total);
    } else {
        sum.push_atom(power, (x.to_owned() + y.to_owned()).as_ref());
    }
}
