//! Times one library operation for `compare.py`, which runs the peers on the same operands.
//!
//! Usage: `library OPERATION THREADS OPERANDS RESULT`. It prints the best time in seconds, the
//! result's size, and how far the first run raised the peak resident memory, both in bytes.

mod memory;

use std::error::Error;
use std::fs::{self, File};
use std::hint::black_box;
use std::io::{BufWriter, Write};
use std::time::{Duration, Instant};

use polynest::{Format, Modulus, Polynomial, Syntax};

/// Runs repeat until they have taken this long together, as in `peers.py`.
const BUDGET: Duration = Duration::from_secs(1);

/// Shorter runs are timed in groups of about this length.
const GROUP: Duration = Duration::from_millis(1);

/// The modulus of `dense-rem`, by which the other `dense-` results are compared too.
const PRIME: u64 = 1_000_003;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The first operand, for the operations that read it back.
struct Saved {
    text: String,
    bytes: Vec<u8>,
}

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [operation, threads, operands, output] = &arguments[..] else {
        println!("Run `python3 benches/compare.py`, which drives this program and the peers.");
        return Ok(());
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.parse()?);
    pool.use_current_thread().build_global()?;
    // Each line is parsed alone, so that no two operands share a variable table.
    let mut operands: Vec<Polynomial> =
        fs::read_to_string(operands)?.lines().map(str::parse).collect::<Result<_, _>>()?;
    let prime = Modulus::new(PRIME)?;
    if operation == "dense-rem" {
        operands =
            operands.iter().map(|operand| operand.modulo(prime)).collect::<Result<_, _>>()?;
    }

    let saved = Saved {
        text: if operation == "parse" { operands[0].to_string() } else { String::new() },
        bytes: if operation == "load" { operands[0].to_bytes() } else { Vec::new() },
    };

    let ((result, mut best), peak) = memory::peak_of(|| {
        let start = Instant::now();
        (apply(operation, &operands, &saved), start.elapsed())
    });
    let result = result?;

    let mut file = BufWriter::new(File::create(output)?);
    let residues = operation.starts_with("dense-").then(|| result.modulo(prime)).transpose()?;
    Format::new().syntax(Syntax::Cas).write(residues.as_ref().unwrap_or(&result), &mut file)?;
    file.flush()?;
    let bytes = result.byte_size();
    drop(result);

    let begun = Instant::now();
    while begun.elapsed() < BUDGET {
        let runs = (GROUP.as_nanos() / best.as_nanos().max(1)).max(1) as u32;
        let start = Instant::now();
        let mut last = None;
        for _ in 0..runs {
            last = Some(apply(operation, black_box(&operands), &saved)?);
        }
        best = best.min(start.elapsed() / runs);
        black_box(last);
    }
    println!("{} {bytes} {peak}", best.as_secs_f64());
    Ok(())
}

fn apply(operation: &str, operands: &[Polynomial], saved: &Saved) -> Outcome<Polynomial> {
    Ok(match (operation, operands) {
        ("add", [a, b]) => a + b,
        ("add", all) => all.iter().sum(),
        ("mul", [a, b]) => a * b,
        ("div", [a, b]) => a.div_exact(b)?,
        ("dense-rem", [a, b]) => a.div_rem(b)?.1,
        ("dense-subs", [a, b]) => a.subs([("x", b)])?,
        ("parse", _) => saved.text.parse()?,
        ("load", _) => Polynomial::from_bytes(&saved.bytes)?,
        ("copy", all) => black_box(all.to_vec()).swap_remove(0),
        ("pow" | "dense-pow", [base, exponent]) => base.pow(exponent.to_string().parse()?),
        _ => return Err(format!("cannot apply `{operation}` to these operands").into()),
    })
}
