//! What is read with a warning, and what must stay free of one.

use polynest::{ErrorKind, Form, Format, Reader, Syntax, WarningKind::*};

use crate::dialects::{assert_certain, run};
use crate::{poly, read_with};

#[test]
fn each_doubt_has_its_kind_and_place_and_is_an_error_when_strict() {
    let cases = [
        ("x*y z", "x y z", UnlikelyProduct, "1:5"),
        ("x y\n2*(z + 1)", "x y | 2 z + 2", UnlikelyProduct, "1:3"),
        ("y 2", "2 y", UnlikelyProduct, "1:3"),
        ("(x + 1)2", "2 x + 2", UnlikelyProduct, "1:8"),
        ("2\tx", "2 x", UnlikelyProduct, "1:3"),
        ("x + y (5-7)", "x - 2 y", UnlikelyProduct, "1:7"),
        (r"$x \quad y$", "x y", UnlikelyProduct, "1:10"),
        ("8u^5 ÷ 2 u^2", "4 u^7", Precedence, "1:10"),
        ("6x^2/2x", "3 x^3", Precedence, "1:7"),
        ("x.^2.^3", "x^8", Precedence, "1:6"),
        ("k*u(y + 1)", "k u y + k u", NameLikeFunction, "1:3"),
        ("u(t)", "t u", NameLikeFunction, "1:1"),
        ("S(1)/2", "1/2 S(1)", NameLikeFunction, "1:1"),
        ("Test polynomials\nx + 1", "x + 1", Prose, "1:1"),
        ("Cyclic roots\nx", "Cyclic roots | x", Prose, "1:1"),
        ("x\nthis holds always", "x | always holds this", Prose, "2:1"),
        ("x and y", "and x y", Prose, "1:3"),
        ("x -- y", "x + y", Prose, "1:3"),
        ("x + 1 -- circle", "x + 1", Prose, "1:7"),
        ("Let $x$ be", "x", Prose, "1:1"),
        ("x^2\n+ 3x", "x^2 | 3 x", Continuation, "2:1"),
        ("x^2+y+1\n     -x", "x^2 + y + 1 | -x", Continuation, "2:6"),
        (r"\begin{cases} x + y \\ -x \end{cases}", "y", Continuation, "1:24"),
        ("x2+y2-1", "x2 + y2 - 1", ShortNotation, "1:1"),
        ("_[1]=xy", "xy", ShortNotation, "1:6"),
        ("1.5d+2", "1.5 d + 2", ScientificNumber, "1:1"),
        ("1.5f*x", "1.5 f x", ScientificNumber, "1:1"),
        ("ax^2 + bx", "ax^2 + bx", NameLikeProduct, "1:1"),
        (r"\frac{1}{2} price", "1/2 price", NameLikeProduct, "1:13"),
        ("$rate$", "a e r t", NameLikeProduct, "1:2"),
        ("1\n x + 2*i;", "2 i + x", Constant, "2:8"),
        ("f = x\ng = f", "x | f", Label, "1:1"),
        ("a, b = 1", "a | 1", Label, "1:4"),
        ("  2\nx y", "2 | x y", Notation, "1:3"),
        ("f\tx + 1\ng\ty", "f | x + 1 | g | y", Notation, "1:1"),
        ("x + 1\t-y", "x - y + 1", Notation, "1:7"),
        ("? x\nx\n? y", "x", Notation, "3:1"),
    ];
    for (text, value, kind, place) in cases {
        assert_eq!(read_with(Reader::new(), text), value, "{text:?}");
        let mut reader = Reader::new();
        reader.read_all(text).unwrap();
        let warnings = reader.warnings();
        let found = Vec::from_iter(
            warnings
                .iter()
                .map(|warning| (warning.kind(), warning.location().unwrap().to_string())),
        );
        assert_eq!(found, [(kind, place.into())], "{text:?}");

        let error = Reader::new().strict(true).read_all(text).unwrap_err();
        assert_eq!((error.kind(), error.message()), (ErrorKind::Doubtful, warnings[0].message()));
        assert_eq!(error.location(), warnings[0].location());
    }
}

#[test]
fn a_terminals_wrapping_is_doubted() {
    let line = "12*x^3+".repeat(40) + "1";
    let wrapped =
        Vec::from_iter(line.as_bytes().chunks(78).map(|part| str::from_utf8(part).unwrap()))
            .join("\n");
    assert!(
        Reader::new().strict(true).read_all(&wrapped).unwrap_err().message().contains("wrapped")
    );
}

#[test]
fn a_strict_reader_gives_out_nothing_doubtful_and_forgets_it() {
    let (mut reader, mut given) = (Reader::new().strict(true), 0);
    let outcome = reader.for_each("xy\nx + y", |_| {
        given += 1;
        Ok(())
    });
    assert_eq!((outcome.unwrap_err().kind(), given), (ErrorKind::Doubtful, 0));
    assert_eq!(reader.parse("x").unwrap(), poly("x"));
}

#[test]
fn a_script_is_doubted_line_by_line() {
    assert_eq!(run(Reader::new(), "a = 2*x\na y\npq = 1\np q + pq"), "2 x y | p q + 1");
    assert!(run(Reader::new(), "2*x y").contains("`*`"));
    assert!(run(Reader::new(), "f = x^2\nf(x + 1)").contains("subs(f"));
    assert!(run(Reader::new(), "x\n   + y").contains("continues"));
}

#[test]
fn plain_input_is_not_doubted() {
    for text in [
        "2x1 + 3x2",
        "1/2 x",
        "1/2x",
        "x/2 y",
        "price qty",
        "x - -y",
        "E*S + 2e",
        "x1+x2",
        "price+qty",
        "(x+1)(x-1)*2",
        "x\n-y",
        "x**2 y",
    ] {
        assert!(Reader::new().strict(true).read_all(text).is_ok(), "{text}");
    }
    assert_certain(
        Reader::new().notation(polynest::Notation::Coeffs),
        &[("1 2\n3", "2 x + 1 | 3")],
    );
}

#[test]
fn nothing_that_we_print_is_doubted() {
    let names = [
        "x", "x2", "y3", "price", "qty", "rate", "d", "d0", "D", "b", "E", "e", "a_{n-1}",
        "G[1,-1]", "t", "αβ", "Α", "ά", "pow", "Mod", "ideal", "цена",
    ];
    let numbers = ["1", "-1", "7", "1.5", "-2/3", "10^30"];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut checked = 0;
    for _ in 0..1500 {
        let mut term = || {
            let factors = Vec::from_iter(
                (0..rng.usize(..4))
                    .map(|_| format!("*{}^{}", names[rng.usize(..names.len())], rng.u32(1..3))),
            );
            format!("({}){}", numbers[rng.usize(..numbers.len())], factors.concat())
        };
        let p =
            poly(&Vec::from_iter((0..3).map(|_| term())).join(" + ")) * u8::from(rng.u8(..20) > 0);
        let (form, syntax) = (
            rng.choice([Form::Flat, Form::Nested, Form::Horner]).unwrap(),
            rng.choice([
                Syntax::Plain,
                Syntax::Cas,
                Syntax::Python,
                Syntax::Latex,
                Syntax::Unicode,
            ])
            .unwrap(),
        );
        let expression = Format::new()
            .form(form)
            .syntax(syntax)
            .width(rng.bool().then_some(20))
            .group(rng.bool().then_some(2));
        for text in [expression, Format::new().form(Form::Glist), Format::new().form(Form::Defs)]
            .iter()
            .filter_map(|format| format.render(&p).ok())
        {
            assert_eq!(
                Reader::new()
                    .strict(true)
                    .parse(&text)
                    .unwrap_or_else(|error| panic!("{text}\n{error}")),
                p,
                "{text}"
            );
            checked += 1;
        }
    }
    assert!(checked > 4000);
}
