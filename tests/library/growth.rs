//! The paths that dense operands and small answers take, each held against a plain way.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use polynest::{ErrorKind, Limits, Modulus, Polynomial, Progress, Reader};

use crate::model::{Random, for_seeds};
use crate::{assert_reads, poly};

/// A polynomial that fills most of a box, perhaps in steps, over the rationals or a prime.
fn dense(random: &mut Random, degrees: [u32; 2], step: u32, ring: Option<Modulus>) -> Polynomial {
    let bits = random.0.choice([2, 40, 100]).unwrap();
    let cells = (0..=degrees[0]).flat_map(|x| (0..=degrees[1]).map(move |y| (x, y)));
    let terms =
        cells.map(|(x, y)| (random.0.i128(-1 << bits..1 << bits), [("x", x * step), ("y", y)]));
    let p = Polynomial::from_terms(terms) + Polynomial::var("x").pow((degrees[0] + 1) * step);
    ring.map_or(p.clone(), |modulus| p.modulo(modulus).unwrap())
}

fn ring(random: &mut Random) -> Option<Modulus> {
    Modulus::new(random.0.choice([0, 0, 0, 2, 101, (1 << 61) - 1]).unwrap()).ok()
}

/// A product that only ever multiplies by one term.
fn termwise(a: &Polynomial, b: &Polynomial) -> Polynomial {
    let single = |term: polynest::Term<'_>| {
        let single = Polynomial::from_terms([(term.coefficient(), term.powers().to_vec())]);
        b.modulus().map_or(single.clone(), |modulus| single.modulo(modulus).unwrap())
    };
    b.terms().map(|term| a * single(term)).sum()
}

#[test]
fn a_power_of_a_dense_base_is_its_repeated_product() {
    for_seeds(40, |random| {
        let (ring, step) = (ring(random), random.0.u32(1..4));
        let (degrees, exponent) =
            random.0.choice([([2, 0], 70), ([6, 0], 25), ([60, 0], 5), ([2, 2], 9)]).unwrap();
        let base = dense(random, degrees, step, ring) * poly("1/3");
        let expected = (1..exponent).fold(base.clone(), |power, _| termwise(&power, &base));
        assert!(base.pow(exponent) == expected);
    });
}

#[test]
fn dense_division_finds_the_planted_quotient_and_remainder() {
    for_seeds(24, |random| {
        let (ring, step) = (ring(random), random.0.u32(1..3));
        let degrees = random.0.choice([[900, 0], [300, 0], [40, 20]]).unwrap();
        let [quotient, divisor] = [(); 2].map(|()| dense(random, degrees, step, ring));
        let product = &quotient * &divisor;
        assert!(product.div_exact(&divisor).unwrap() == quotient);
        let remainder = dense(random, [degrees[0] - 1, degrees[1]], step, ring);
        let dividend = product + &remainder;
        assert_eq!(dividend.div_exact(&divisor).unwrap_err().kind(), ErrorKind::InexactDivision);
        let both = dividend.div_rem_in(&divisor, "x", &Limits::default()).unwrap();
        assert!(both == (quotient, remainder));
    });
}

#[test]
fn a_dense_substitution_follows_horners_rule() {
    for_seeds(20, |random| {
        let ring = ring(random);
        let others = random.0.u32(..2);
        let p = dense(random, [90, others], 1, ring);
        let value =
            poly(random.0.choice(["x - 2", "x/3 + 1/2", "x^2 + x", "3 z + 1", "y + 1"]).unwrap());
        let Ok(value) = ring.map_or(Ok(value.clone()), |modulus| value.modulo(modulus)) else {
            return;
        };
        let step = |sum: Polynomial, n| termwise(&sum, &value) + p.coeff(&[("x", n)]);
        let expected = (0..=91).rfold(&value - &value, step);
        assert!(p.subs([("x", value)]).unwrap() == expected);
    });
}

#[test]
fn a_bound_that_is_passed_down_changes_no_value() {
    for_seeds(150, |random| {
        let [a, b, c] = [(); 3].map(|()| random.model(4).to_polynomial());
        let (text, whole) = (
            format!("(({a})^5 - ({c}))^2 ({b})^3 + ({c})"),
            (a.pow(5) - &c).pow(2) * b.pow(3) + &c,
        );
        let (degree, exponent) = (random.0.u64(..12), random.0.u32(1..5));
        assert_eq!(poly(&format!("truncate({text}, {degree})")), whole.truncate(degree));
        assert_eq!(poly(&format!("coeff({text}, y^{exponent})")), whole.coeff(&[("y", exponent)]));
        assert_eq!(poly(&format!("diff({a}, y, 3)")), a.diff("y").diff("y").diff("y"));
    });
}

#[test]
fn a_small_answer_needs_no_large_steps() {
    assert_reads(&[
        ("truncate((1 + x + y)^1000000, 1)", "1000000 x + 1000000 y + 1"),
        ("coeff((1 + x)^1000000 (1 - x)^1000000, x^2)", "-1000000"),
        ("rem(x^4000000000, x^2 + x + 1)", "x"),
        ("diff(x^3 + y^9, x, 4000000000)", "0"),
        ("quo(x^2 y + y^3, x + y, x), rem(x^2 y + y^3, x + y, x)", "x y - y^2 | 2 y^3"),
        ("quo(x^2 y + y^3, x + y, y), rem(x^2 y + y^3, x + y, y)", "2 x^2 - x y + y^2 | -2 x^3"),
    ]);
}

#[test]
fn long_work_shows_progress_and_stops_when_told() {
    for text in ["(1 + x + y + z + t)^30 ((1 + x + y + z + t)^30 + 1)", "(1 + x + x^2)^40000"] {
        let (flag, progress) = (Arc::new(AtomicBool::new(false)), Progress::new());
        let mut reader = Reader::new()
            .limits(Limits::default().interrupt(flag.clone()).progress(progress.clone()));
        let outcome = std::thread::scope(|scope| {
            let work = scope.spawn(move || reader.parse(text));
            while !work.is_finished() && !(0.001..0.5).contains(&progress.fraction()) {
                std::thread::yield_now();
            }
            flag.store(true, Ordering::Relaxed);
            work.join().unwrap()
        });
        assert!(outcome.is_err_and(|error| error.kind() == ErrorKind::Interrupted), "{text}");
    }
}
