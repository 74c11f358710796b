//! A sum that has spilled writes what the sum in memory does.

use polynest::{Form, Format, Modulus, Polynomial, Reader, SpillingSum, Syntax};

use crate::model::{NAMES, Random, for_seeds};
use crate::poly;

fn spilled(summands: &[Polynomial]) -> SpillingSum {
    let mut sum = SpillingSum::new().memory(0);
    summands.iter().for_each(|summand| sum.add(summand.clone()).unwrap());
    assert!(sum.has_spilled());
    sum
}

fn written(sum: SpillingSum, format: &Format) -> String {
    let mut text = Vec::new();
    sum.write(format, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// Some are large, some cancel others, and late ones bring new variables and an order.
fn summands(random: &mut Random) -> Vec<Polynomial> {
    let below = random.0.choice([3, 5, 40]).unwrap();
    let mut all = Vec::new();
    for count in 0..12 {
        let terms =
            (0..600).map(|_| (random.0.i8(-2..3), NAMES.map(|name| (name, random.0.u32(..below)))));
        let late = Polynomial::var(&format!("m{count}"));
        all.extend([Polynomial::from_terms(terms), late * random.model(9).to_polynomial()]);
    }
    all.extend([-&all[0], random.pair(5).0, poly("0.5")]);
    all
}

#[test]
fn every_form_is_that_of_the_sum_in_memory() {
    for_seeds(24, |random| {
        let mut summands = summands(random);
        if random.0.u8(..4) == 0 {
            let modulus = Modulus::new(101).unwrap();
            summands = summands.iter().filter_map(|summand| summand.modulo(modulus).ok()).collect();
        }
        let main = &NAMES[..random.0.usize(..3)];
        let whole = summands.iter().sum::<Polynomial>().collect_by(main);
        let syntax = random.0.choice([Syntax::Plain, Syntax::Python, Syntax::Latex]).unwrap();
        let format = Format::new().syntax(syntax).ascending(random.0.bool());
        for format in [
            format.clone().form(Form::Nested),
            format.clone().width(70),
            format,
            Format::new().form(Form::Json),
        ] {
            let text = written(spilled(&summands).collect_by(main), &format);
            assert!(text == format.render(&whole).unwrap(), "{format:?}");
        }
    });
}

#[test]
fn a_bracket_opens_however_late_it_turns_out_to_be_needed() {
    let long = Polynomial::from_terms((0..5000).map(|n| (-1, [("x", n), ("y", 1), ("z", 1)])));
    for rest in ["0", "z", "1", "y^2 z - z + z^2", "x z + w"] {
        for ascending in [false, true] {
            let format = Format::new().form(Form::Nested).ascending(ascending);
            let text = written(spilled(&[long.clone(), poly(rest)]), &format);
            assert!(text == format.render(&(&long + poly(rest))).unwrap(), "{rest}");
        }
    }
}

#[test]
fn what_cancels_on_disk_is_gone() {
    let long = poly("(1 + x + y + z)^20") * Polynomial::var("no name in code");
    for form in [Form::Flat, Form::Nested] {
        let format = Format::new().form(form).syntax(Syntax::Cas);
        for rest in ["0", "-3", "x"] {
            assert_eq!(written(spilled(&[long.clone(), poly(rest), -&long]), &format), rest);
        }
        assert!(spilled(&[long.clone(), poly("x")]).write(&format, Vec::new()).is_err());
    }
}

#[test]
fn one_long_polynomial_goes_in_by_parts() {
    let text: String =
        (0..60_000).map(|n| format!(" + {n}*x^{}*y^{}", n % 307 + 1, n / 300 + 1)).collect();
    let (mut sum, mut reader) = (SpillingSum::new().memory(0), Reader::new());
    sum.read(&mut reader, &format!("f = 1{text};")).unwrap();
    assert!(sum.has_spilled() && reader.warnings().is_empty());
    assert!(sum.finish().unwrap() == poly(&text) + 1);
}

#[test]
fn a_failure_to_spill_loses_nothing() {
    let long = poly("(1 + x + y + z)^20");
    let mut sum = SpillingSum::new().memory(0).folder("no such folder");
    sum.add(long.clone()).unwrap();
    let error = sum.add(poly("w")).unwrap_err();
    assert!(error.io_error().is_some() && error.message().contains("no such folder"), "{error}");
    assert_eq!(sum.finish().unwrap(), long);

    let residue = poly("x").modulo(Modulus::new(7).unwrap()).unwrap();
    assert!(
        spilled(&[long, poly("1")]).add(residue).unwrap_err().message().contains("mixed moduli")
    );
}
