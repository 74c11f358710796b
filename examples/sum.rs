//! Sums polynomials in m variables: the squared distances between all pairs of m points on a line.
//!
//! Run it with `cargo run --example sum -- 4`.

use polynest::{Accumulator, Polynomial};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let m: usize = std::env::args().nth(1).map_or(Ok(3), |m| m.parse())?;
    let x: Vec<Polynomial> = (1..=m).map(|i| Polynomial::var(&format!("x{i}"))).collect();

    let mut sum = Accumulator::new();
    for (i, a) in x.iter().enumerate() {
        for b in &x[..i] {
            sum += (a - b).pow(2);
        }
    }
    let sum = sum.finish();

    println!("{:#}", sum.nested());
    println!("{} terms in {} variables", sum.term_count(), sum.variables().len());
    Ok(())
}
