//! Walks the nodes of a polynomial by their textbook fields: tag, exp, coefficient or sublist, next.
//!
//! Run it with `cargo run --example walk -- '(x + 1)^2 y + 15'`.

use polynest::Polynomial;

fn main() -> Result<(), polynest::Error> {
    let text = std::env::args().nth(1).unwrap_or_else(|| "(x^10 + 2 x^6) y^3 z^2 + 15".into());
    let polynomial: Polynomial = text.parse()?;
    let Some(root) = polynomial.root() else {
        println!("the constant {polynomial}, which has no levels");
        return Ok(());
    };

    // A stack in place of recursion, since a list can be as deep as it has variables.
    let mut pending = vec![(root.first(), 0)];
    while let Some((node, depth)) = pending.pop() {
        let indent = "  ".repeat(depth);
        let held = node.coefficient().map_or("sublist".into(), |value| value.to_string());
        println!("{indent}{:?} {}^{}: {held}", node.tag(), node.variable(), node.exp());
        pending.extend(node.next().map(|next| (next, depth)));
        pending.extend(node.sublist().map(|level| (level.first(), depth + 1)));
    }
    Ok(())
}
