//! Expressions as people type and paste them.

use polynest::{ErrorKind, Polynomial, Reader, WarningKind};

use crate::{assert_reads, assert_refused, read_with, refusal_by};

#[test]
fn operators_bind_as_documented() {
    assert_reads(&[
        ("-x^2 + 2^3^2", "-x^2 + 512"),
        ("1/2 x + x/3", "5/6 x"),
        ("x/2 y, 6/2/3, 1/2^3, 2^2 x, 2x^2y", "1/2 x y | 1 | 1/8 | 4 x | 2 x^2 y"),
        ("(x+1)(x-1), x(y + 1), (x + 1)2, [x + 1]{x}", "x^2 - 1 | x y + x | 2 x + 2 | x^2 + x"),
        ("x - -y, x * -y + 1, +-+x, 2^-1 x, x^--2", "x + y | -x y + 1 | -x | 1/2 x | x^2"),
        ("y + x + y - x + x*x*y^0", "x^2 + 2 y"),
        ("x^0, 0^0, x^(1 + 1), x^2.0, x^007", "1 | 1 | x^2 | x^2 | x^7"),
        ("E*S + I^2 + 2e", "E S + I^2 + 2 e"),
        ("1 + 3x^10000 + 2x^4294967295", "2 x^4294967295 + 3 x^10000 + 1"),
    ]);
}

#[test]
fn numbers_are_exact() {
    assert_reads(&[
        ("0.1x + 0.2x - 0.3x", "0"),
        ("1.5x + 1 + 2.25x, .5 + x/3, 2.*x", "3.75 x + 1 | 1/3 x + 0.5 | 2 x"),
        ("1.5E-02*x + 2e3, 1e+2x, 1.5*^-3, 1/2e3", "0.015 x + 2000 | 100 x | 0.0015 | 0.0005"),
        ("1.5 × 10⁻³ x, 1//7*x, ½x, 1/2*x", "0.0015 x | 1/7 x | 1/2 x | 1/2 x"),
        (
            "1.5000000000000000000 E-2*x + 1.0000000000000000000 E3, 1.5 E-2",
            "0.015 x + 1000 | 1.5 E - 2",
        ),
        ("3*x/2 - y/3 - 1/2/2 - 1", "3/2 x - 1/3 y - 5/4"),
        ("9223372036854775807 x + 9223372036854775807 x", "18446744073709551614 x"),
        ("-9223372036854775808, 00000000000000000000012", "-9223372036854775808 | 12"),
    ]);
    for length in [19, 20, 38, 39, 304, 305, 5000] {
        let digits: String = "9876543210".chars().cycle().take(length).collect();
        assert_reads(&[(&digits, &digits), (&format!("({digits})^1"), &digits)]);
    }
}

#[test]
fn other_systems_and_scripts_are_read() {
    assert_reads(&[
        ("x**2 + x.^2.*y./2", "1/2 x^2 y + x^2"),
        ("3x²y − 2·x×y – x¹²", "-x^12 + 3 x^2 y - 2 x y"),
        ("（ｘ＋１）＾２， ２．５\u{a0}𝑥\u{2009}÷ 5", "x^2 + 2 x + 1 | 0.5 x"),
        ("x₁ x₂² + x_1*x_{2}^2, aₙ", "2 x_1 x_2^2 | a_n"),
        ("цена * 价格 + é - e\u{301} + µ - μ", "цена 价格"),
        ("x[1]*x[2] + x[2]*x[1], G[1, 0, -1] + G[1,0,-1]", "2 x[1] x[2] | 2 G[1,0,-1]"),
        ("x(1)*x(2) - x(2)*x(1), x(1)(2)^2, _xx[3]", "0 | x(1)(2)^2 | _xx[3]"),
    ]);
}

#[test]
fn latex_is_read() {
    assert_reads(&[
        (r"$\qquad P(x, y) = \left(x^{10}+2\right) y^{3}\,+15$", "x^10 y^3 + 2 y^3 + 15"),
        (r"\frac{1}{2} x_{1} \cdot x_2 + \dfrac{x_1 x_{2}}{2}", "x_1 x_2"),
        (r"\frac12 x + \frac x2 + 3\frac{x}{3} \times 2", "3 x"),
        (
            r"\alpha\beta_1^2 + α \mathrm{rate} + a_{n-1} x_{\text{max}}",
            "a_{n-1} x_max + rate α + α β_1^2",
        ),
        (r"x^2_1 + x^{2}_{1} + \bigl[x\bigr]\left\{y\right\}", "x y + 2 x_1^2"),
        (r"\[ x + 1 . \] $y$, $z$ $-z$", "x + 1 | y | z | -z"),
        ("\\begin{align*}\nf &= x \\\\\n&\\quad + y \\\\\ng &= z\n\\end{align*}", "x + y | z"),
    ]);
}

#[test]
fn labels_and_equals_zero_are_dropped() {
    assert_reads(&[
        ("f := x + 1", "x + 1"),
        ("P_2(x, y) = x y", "x y"),
        ("Local F = x; poly g = y; _[1]=z", "x | y | z"),
        ("x^2 - 1 = 0\n-x + y == 0\nf(x) = x - 2 = 0", "x^2 - 1 | -x + y | x - 2"),
        ("{x + y == 0, x - y == 0}", "x + y | x - y"),
    ]);
}

#[test]
fn nothing_is_guessed_at() {
    assert_refused(
        &Reader::new(),
        &[
            ("x + * y", "1:5", "before `*`"),
            ("x +", "1:3", "input ends"),
            ("* x", "1:1", "before `*`"),
            ("()", "1:2", "before `)`"),
            ("x\ny\n(z + 1\n", "3:1", "never closed"),
            ("x + 1)", "1:6", "never opened"),
            ("(x + 1]", "1:7", "does not match"),
            ("x^-1", "1:4", "negative exponent"),
            ("x⁻¹", "1:2", "negative exponent"),
            ("x^0.5", "1:3", "fractional exponent"),
            ("2^(1/2)", "1:3", "fractional exponent"),
            ("x^n", "1:3", "exponent must be a number"),
            ("xⁿ", "1:2", "exponent must be a number"),
            ("y + x^4294967296", "1:7", "exponent"),
            ("x^4294967295*x", "1:14", "exponent"),
            ("(x^2000000000)^2000000000", "1:16", "exponent"),
            ("1/0", "1:1", "zero"),
            ("x/(y - y)", "1:2", "zero"),
            ("0^-1", "1:4", "zero"),
            ("1/x", "1:2", "division"),
            ("sin(x) + 1", "1:1", "`sin` is a function"),
            ("2 sqrt(2)", "1:3", "`sqrt` is a function"),
            ("Sqrt[x]", "1:1", "`Sqrt` is a function"),
            ("cos (x)", "1:1", "`cos` is a function"),
            (r"\sqrt{x}", "1:1", "`sqrt` is a function"),
            ("gamma(x)", "1:1", "not a known function"),
            ("f[x]", "1:1", "function"),
            ("1 + x + O(x^2)", "1:9", "series"),
            ("1 + O((x - 1)^3)", "1:5", "series"),
            (r"1 + O\left(x^{2}\right)", "1:5", "series"),
            ("1,5x + 2", "1:2", "comma"),
            ("(1,5 + x)", "1:3", "comma"),
            ("f(x, y)", "1:4", "comma"),
            ("x,, y", "1:3", "before `,`"),
            ("1 000 x", "1:3", "two numbers"),
            ("1.2.3", "1:4", "two numbers"),
            ("x^2 3", "1:5", "two numbers"),
            (r"2\frac{1}{2}", "1:12", "two numbers"),
            ("1_000", "1:2", "subscript"),
            ("(x)_n", "1:4", "subscript"),
            ("x^2 = y", "1:5", "equation"),
            ("x + 1 = 0.5", "1:7", "equation"),
            ("(x = 1)", "1:2", "equation"),
            ("x < 1", "1:3", "inequality"),
            ("{x, y}^2", "1:7", "after a list"),
            ("1 + x + ...", "1:9", "dots"),
            ("α + β @", "1:7", "unexpected `@`"),
            (r"\frac{1}", "1:1", "never closed"),
        ],
    );
}

#[test]
fn an_error_shows_a_short_window_with_a_caret() {
    let text = format!("{}价 + * y{}", "x + ".repeat(100_000), " + x".repeat(100_000));
    let error = refusal_by(Reader::new(), &text);
    let shown = error.to_string();
    let [heading, window, caret] = Vec::from_iter(shown.lines())[..] else { panic!("{shown}") };
    assert!(heading.starts_with("1:400005: ") && window.len() < 100);
    assert_eq!(window.chars().nth(caret.len() - 2), Some('*'), "the wide letter takes two columns");
    assert_eq!(&text[error.span().unwrap()], "*");
}

#[test]
fn parse_wants_exactly_one_polynomial() {
    for text in ["", "# nothing", "x\ny", "{x, y}"] {
        assert_eq!(text.parse::<Polynomial>().unwrap_err().kind(), ErrorKind::Syntax);
    }
}

#[test]
fn names_are_split_only_when_asked() {
    assert_reads(&[("price*qty + 2xy", "price qty + 2 xy")]);
    for (text, expected) in [
        ("2xy^2 + yx(x + 1)", "x^2 y + 2 x y^2 + x y"),
        ("x1y2 + x_1y_2", "x1 y2 + x_1 y_2"),
        (r"ba_{ij} \mathit{rate} αβ", "a_ij b rate α β"),
    ] {
        assert_eq!(read_with(Reader::new().letters(true), text), expected);
    }
    let declared = Reader::new().variables(["y", "x", "ab", "c", "a", "bc"]);
    assert_eq!(read_with(declared.clone(), "2xy^2 + xab(x + 1)"), "2 y^2 x + x^2 ab + x ab");
    assert_refused(
        &declared,
        &[
            ("x + q", "1:5", "`q` is not among"),
            ("xq", "1:1", "`xq`"),
            ("abc", "1:1", "more than one way"),
        ],
    );
    assert_refused(&Reader::new().letters(true), &[("sin(x)", "1:1", "function")]);
}

#[test]
fn doubtful_input_is_warned_of_once() {
    let kinds = |text: &str| {
        let mut reader = Reader::new();
        reader.read_all(text).unwrap();
        Vec::from_iter(reader.warnings().iter().map(polynest::Warning::kind))
    };
    for product in ["2xy + 3yz", "x^2yz", "(3abcd)^2", "x²yz", "xy\nx + y", "x1x2"] {
        assert_eq!(kinds(product), [WarningKind::NameLikeProduct], "{product}");
    }
    for ordinary in [
        "price*qty + alpha",
        "2price + 3mu",
        "2*xy",
        "x10 + 2x_1 + 3a_ij",
        "2e-3 x",
        "2 e - 3",
        "f = x",
        "P = 0",
        "sin + 1",
        "f(x + 1) + O(x - 1) + x(y) + g (x) + p(1)",
        "O*(x)",
    ] {
        assert_eq!(kinds(ordinary), [], "{ordinary}");
    }
    assert_eq!(kinds("2e-3 + e"), [WarningKind::ScientificNumber]);
    assert_eq!(kinds("f = x\ng = f^2"), [WarningKind::Label]);
    assert_eq!(kinds("x = 0"), [WarningKind::Label]);
    for call in ["sin x", "f(x) + 1", "x T_2(y^2)", r"g\left(x\right)"] {
        assert_eq!(kinds(call), [WarningKind::NameLikeFunction], "{call}");
    }
}

#[test]
fn a_short_text_reads_as_it_does_with_a_line_end() {
    crate::model::for_seeds(3000, |random| {
        let pieces = ["x", "e", "d", "i", "2", "0", "17", "^3", "**2", "*", " ", " + ", " - ", "-"];
        let text: String =
            (0..random.0.usize(1..9)).map(|_| random.0.choice(pieces).unwrap()).collect();
        let [short, general] = [text.clone(), text + "\n"].map(|text| {
            let mut reader = Reader::new();
            let read = reader
                .read_all(&text)
                .ok()
                .map(|all| Vec::from_iter(all.iter().map(Polynomial::to_bytes)));
            // What the first text has shown makes these doubtful.
            let later = reader.read_all("xd + 1e3").ok();
            (read, later, reader.warnings().len())
        });
        assert_eq!(short, general);
    });
}
