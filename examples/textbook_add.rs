//! The textbook's add of two generalized lists, written on the public nodes alone.
//!
//! ```sh
//! cargo run --example textbook_add -- 'x^10 y^3 z^2 + 15' '2 x^6 y^3 z^2 - 15'
//! ```

use std::cmp::Ordering;

use polynest::{Coefficient, Level, MPNode, Polynomial};

/// What a node holds.
#[derive(Clone)]
enum Item<'a> {
    Atom(Coefficient),
    List(Level<'a>),
}

/// Adds two polynomials over the rationals whose variables are in natural order.
pub(crate) fn add(a: &Polynomial, b: &Polynomial) -> Polynomial {
    // With one table of variables, an index tells which of two levels is the outer.
    let names = Polynomial::from_terms(
        a.variables().into_iter().chain(b.variables()).map(|name| (1, [(name, 1)])),
    );
    let [a, b] = [a, b].map(|operand| operand.reorder(names.variables()));
    add_items(root(&a), root(&b))
}

fn add_items(a: Item<'_>, b: Item<'_>) -> Polynomial {
    let outer = match (&a, &b) {
        (Item::Atom(x), Item::Atom(y)) => return Polynomial::constant(x + y),
        (Item::List(x), Item::List(y)) if x.variable_index() < y.variable_index() => y.variable(),
        (Item::List(level), _) | (_, Item::List(level)) => level.variable(),
    };
    let (mut a, mut b) =
        (pairs(a, outer).into_iter().peekable(), pairs(b, outer).into_iter().peekable());
    let mut sum = Vec::new();
    while let (Some((p, p_exp)), Some((q, q_exp))) = (a.peek().cloned(), b.peek().cloned()) {
        sum.push(match p_exp.cmp(&q_exp) {
            Ordering::Greater => (copy(p), p_exp),
            Ordering::Less => (copy(q), q_exp),
            Ordering::Equal => (add_items(p, q), p_exp),
        });
        a.next_if(|_| p_exp >= q_exp);
        b.next_if(|_| q_exp >= p_exp);
    }
    sum.extend(a.chain(b).map(|(item, exp)| (copy(item), exp)));
    // A pair whose sum is zero drops out here.
    Polynomial::from_pairs(outer, sum)
}

/// An item as a level in `variable`. If it does not have that, it is the level's constant.
fn pairs<'a>(item: Item<'a>, variable: &str) -> Vec<(Item<'a>, u32)> {
    match item {
        Item::List(level) if level.variable() == variable => {
            level.nodes().map(|node| (body(node), node.exp())).collect()
        }
        constant => vec![(constant, 0)],
    }
}

fn body(node: MPNode<'_>) -> Item<'_> {
    node.sublist().map_or_else(|| Item::Atom(node.coefficient().unwrap_or_default()), Item::List)
}

fn root(polynomial: &Polynomial) -> Item<'_> {
    polynomial.root().map_or_else(|| Item::Atom(polynomial.coefficient(&[])), Item::List)
}

fn copy(item: Item<'_>) -> Polynomial {
    match item {
        Item::Atom(coefficient) => coefficient.into(),
        Item::List(level) => level.into(),
    }
}

fn main() -> polynest::Result<()> {
    let mut sum = Polynomial::zero();
    for operand in std::env::args().skip(1) {
        sum = add(&sum, &operand.parse()?);
    }
    println!("{}", sum.nested());
    Ok(())
}
