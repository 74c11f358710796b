//! The notations other than expressions.

use polynest::{ErrorKind, Input, Modulus, Notation, Reader, WarningKind};

use crate::structure::TEXTBOOK;
use crate::{assert_reads, assert_refused, read_with};

fn from(notation: Notation) -> Reader {
    Reader::new().notation(notation)
}

#[test]
fn generalized_lists_are_read_inline_or_by_name() {
    let definitions = [
        "P = z((A, 2),(B, 1),(15,0))",
        "A = y((C, 3),(D, 2))",
        "C = x((1,10),(2,6))",
        "D = x((3,5))",
        "B = y((E, 4),(F, 1))",
        "E = x((1,4),(6,3))",
        "F = x((2,0))",
    ];
    for first in 0..definitions.len() {
        assert_reads(&[(
            &[&definitions[first..], &definitions[..first]].concat().join("\n"),
            TEXTBOOK,
        )]);
    }
    assert_reads(&[
        ("7\nx((-1/2,1),(0.5,0))", "7 | -0.5 x + 0.5"),
        ("x((y((1,1)),0),(2,3),(0,9),(x((1,1)),2))", "3 x^3 + y"),
        ("P = y((A,2),(A,1))\nA = x((1,1))\nP = x((A,1))\nA = 5", "x y^2 + x y | 5 x"),
    ]);
    assert_refused(
        &Reader::new(),
        &[
            ("P = x((A,1))", "1:8", "undefined"),
            ("P = x((A,1))\nA = y((P,1))", "2:8", "cycle"),
            ("P = x((1,1))\nA = y((A,1))", "2:8", "cycle"),
            ("P = x((A,1))\nA = 1\nA = 2", "3:1", "twice"),
            ("x((1,-1))", "1:6", "negative"),
            ("x((1,2)(3,1))", "1:8", "`,`"),
            ("y((x((1,2)),1)", "1:15", "closing bracket"),
        ],
    );
}

#[test]
fn shared_definitions_cannot_blow_up() {
    let doubling: String =
        (0..80).map(|n| format!("L{n} = x{n}((L{0},1),(L{0},0))\n", n + 1)).collect();
    assert_eq!(Reader::new().parse(&(doubling + "L80 = 1")).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn phcpack_files_are_read() {
    assert_reads(&[
        ("2\n x**2\n - y;\n x*y - 1;\n\nTITLE : two; curves\n", "x^2 - y | x y - 1"),
        (" 2 3 \n-x\n*z + (1.5E-01 + 2.0*i);\n y;", "2 i - x z + 0.15 | y"),
        ("2\n- x;\n- y;", "-x | -y"),
        ("2\nx\ny", "2 | x | y"),
    ]);
    assert_refused(
        &Reader::new(),
        &[("3\n x;\n y;", "1:1", "only 2"), ("1\n - x;", "1:1", "--from")],
    );
    assert_eq!(read_with(from(Notation::Phc), "1\n - x;"), "-x");
    assert_eq!(read_with(from(Notation::Expression), "1\n - x;"), "-x + 1");

    let mut reader = Reader::new();
    assert_eq!(reader.read_all("1\n x;\n y - 1;\nTITLE : one more").unwrap().len(), 1);
    assert_eq!(reader.warnings()[0].kind(), WarningKind::Notation);
}

#[test]
fn msolve_files_bring_their_order_and_characteristic() {
    assert_reads(&[
        ("y,x\n0\nx^2-y,\n2/3*x*y\n-1\n", "-y + x^2 | 2/3 y x - 1"),
        ("_v[2], _v[1] \r\n7\r\n-_v[1]+_v[2]/2,1", "4 _v[2] + 6 _v[1] | 1"),
        ("x\n5\nx^2-1,\nx\n", "x^2 + 4 | x"),
        ("x\n5\nx^2-1\n", "x | 5 | x^2 - 1"),
    ]);
    assert_eq!(
        Reader::new().parse(Input::from("x\n5\nx^2-1\n").named("one.ms")).unwrap().to_string(),
        "x^2 + 4"
    );
    assert_refused(
        &Reader::new(),
        &[
            ("x,y\n16\nx", "2:1", "not a prime"),
            ("x,y\n0\nx*z", "3:3", "`z`"),
            ("x,x\n0\nx", "1:3", "twice"),
        ],
    );

    assert_refused(
        &from(Notation::Msolve),
        &[("x + 1", "1:3", "end of the line"), ("x\ny", "2:1", "whole number")],
    );

    let seven = Reader::new().modulus(Modulus::new(7).unwrap());
    assert_eq!(read_with(seven.clone(), "x,y\n0\n-x"), "6 x");
    assert_refused(&seven, &[("x,y\n5\nx", "2:1", "mixed moduli")]);
}

#[test]
fn singular_pairs_and_coeffs_are_read_when_asked() {
    assert_eq!(
        read_with(from(Notation::Singular), "-2xz3+x2yz\n_[1]=2e3-1/2x(1)^2,\n(a+b)^2"),
        "x^2 y z - 2 x z^3 | 2 e^3 - 1/2 x(1)^2 | a^2 + 2 a b + b^2"
    );
    assert_eq!(
        read_with(from(Notation::Pairs), "2 1\n5 0\n8 15\n0 -1\n(-2, 1) (1/2, 1) (0, -1) 0 -1"),
        "8 x^15 + 2 x + 5 | -3/2 x | 0"
    );
    assert_eq!(
        read_with(from(Notation::Coeffs), "(1, 0, 3)\n[0 -2]\n1.5 2\n1,2\n()"),
        "3 x^2 + 1 | -2 x | 2 x + 1.5 | 2 x + 1 | 0"
    );
    assert_eq!(read_with(from(Notation::Coeffs).variables(["t"]), "(1, 2)"), "2 t + 1");
    assert_refused(
        &from(Notation::Pairs),
        &[
            ("2 1 5 0", "1:5", "`0 -1`"),
            ("2 -1 0 -1", "1:3", "negative"),
            ("2 x", "1:3", "a number"),
        ],
    );
    assert_refused(
        &from(Notation::Coeffs),
        &[("(1, 2", "1:6", "closing bracket"), ("1,5 2", "1:5", "end of the line")],
    );
}

/// Saved data must keep opening: this text stays as it is in every release.
pub(crate) const JSON_VERSION_1: &str = r#"{"format":"polynest","version":1,"variables":["y","x"],"modulus":"7","terms":[{"coefficient":"5","powers":{"y":1,"x":2}},{"coefficient":"1","powers":{}}]}"#;

#[test]
fn json_is_read_however_it_is_laid_out() {
    let p = Reader::new().parse(JSON_VERSION_1).unwrap();
    assert_eq!(format!("{p:?}"), "Polynomial(5 y x^2 + 1 mod 7)");
    let value: serde_json::Value = serde_json::from_str(JSON_VERSION_1).unwrap();
    let pretty =
        serde_json::to_string_pretty(&[&value, &value]).unwrap().replace("\"x\"", "\"\\u0078\"");
    assert_eq!(Reader::new().read_all(&pretty).unwrap(), [p.clone(), p]);

    for (from, to, cause) in [
        ("\"version\":1", "\"version\":2,\"new\":1", "version 2"),
        ("\"modulus\"", "\"modulo\"", "unknown"),
        ("\"x\":2", "\"z\":2", "not listed"),
        ("\"x\":2", "\"x\":2,\"x\":0", "twice"),
        ("\"version\":1", "\"version\":1,\"version\":1", "twice"),
        ("\"x\":2", "\"x\":-2", "negative"),
        ("\"5\"", "\"5x\"", "not an integer"),
        ("\"5\"", "\"1/7\"", "modulo 7"),
        ("\"7\",", "\"7\"", "`,`"),
        (",\"powers\":{}", "", "lacks"),
    ] {
        let error = Reader::new().parse(&JSON_VERSION_1.replace(from, to)).unwrap_err();
        assert!(error.message().contains(cause) && error.location().is_some(), "{error}");
    }
}

#[cfg(feature = "serde")]
#[test]
fn serde_shares_the_json_form() {
    let p: polynest::Polynomial = serde_json::from_str(JSON_VERSION_1).unwrap();
    assert_eq!(format!("{p:?}"), "Polynomial(5 y x^2 + 1 mod 7)");
    for p in [p, crate::poly("0.5 x^2 - 10^30 y/3")] {
        assert_eq!(
            format!("{:?}", crate::poly(&serde_json::to_string(&p).unwrap())),
            format!("{p:?}")
        );
    }
    assert!(
        serde_json::from_str::<polynest::Polynomial>(&JSON_VERSION_1.replace(":1,", ":2,"))
            .is_err()
    );
    let repeated = JSON_VERSION_1.replace("\"x\":2", "\"x\":2,\"x\":1");
    assert!(
        serde_json::from_str::<polynest::Polynomial>(&repeated)
            .unwrap_err()
            .to_string()
            .contains("twice")
    );
}

#[test]
fn an_msolve_file_without_polynomials_sums_to_zero_in_its_field() {
    let sum = Reader::new().notation(Notation::Msolve).sum("x\n2\n").unwrap();
    assert!(sum.is_zero());
    assert_eq!(sum.modulus().map(|prime| prime.get()), Some(2));
}
