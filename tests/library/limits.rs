//! Runaway input is refused by name, and each limit can be moved.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use polynest::{ErrorKind, Form, Format, Limits, Reader};

use crate::{poly, refusal_by};

#[test]
fn each_limit_names_itself() {
    let product =
        |count: usize, factor: fn(usize) -> String| (0..count).map(factor).collect::<String>();
    let tower = format!("{}x{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
    for (text, limit) in [
        (tower.as_str(), "nesting"),
        ("99999^2000000000", "number size"),
        ("1e99999999999 x", "number size"),
        ("1e-99999999999999999999999", "number size"),
        ("subs(x^2000000000, x = 3)", "number size"),
        ("diff(x^2000000000, x, 1000000000)", "number size"),
        ("(a + b + c + d + e + f + g + h)^1000", "expansion"),
        ("(x + 1)^4000000000", "expansion"),
        ("(a + b + c + d)^50 (e + f + g + h)^50", "expansion"),
        (&product(60, |n| format!("(x{n} + x{})", n + 1)), "expansion"),
        ("(x^2000000000 - 1)/(x - 1)", "expansion"),
        ("subs(x^2000000000, x = y + 1)", "expansion"),
    ] {
        let error = refusal_by(Reader::new(), text);
        assert!(
            error.kind() == ErrorKind::Limit
                && error.message().contains(&format!("the {limit} limit")),
            "{error}"
        );
    }
    let dense = Format::new().form(Form::Coeffs).render(&poly("x^2000000000")).unwrap_err();
    assert!(dense.message().contains("the dense length limit"));
}

#[test]
fn limits_can_be_moved() {
    let limits = Limits::default;
    for (text, too_low, enough) in [
        ("(((x)))", limits().nesting(2), limits().nesting(3)),
        ("123456 x", limits().digits(5), limits().digits(6)),
        ("(x + y + z)^20", limits().expansion(5000), limits().expansion(10_000)),
    ] {
        assert_eq!(refusal_by(Reader::new().limits(too_low), text).kind(), ErrorKind::Limit);
        assert_eq!(Reader::new().limits(enough).parse(text).unwrap(), poly(text));
    }
    let coeffs = |length| {
        Format::new().form(Form::Coeffs).limits(limits().dense_length(length)).render(&poly("x^2"))
    };
    assert!(coeffs(2).is_err() && coeffs(3).is_ok());
}

#[test]
fn a_product_whose_terms_coincide_is_judged_by_its_real_size() {
    let mut reader = Reader::new().limits(Limits::default().expansion(1 << 20));
    assert_eq!(
        reader.parse("(1 + a b + c d + e f)^12 (2 + a b + c d + e f)^12").unwrap().term_count(),
        2925
    );
}

#[test]
fn a_raised_flag_interrupts() {
    let limits = Limits::default().interrupt(Arc::new(AtomicBool::new(true)));
    let p = poly("(1 + x + y)^9");
    for result in [
        p.pow_within(2, &limits),
        poly("x + 1").pow_within(9, &limits),
        p.div_exact_within(&poly("1 + x + y"), &limits),
    ] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Interrupted);
    }
}
