//! `--at`.

use crate::{assert_transcript, run};

#[test]
fn a_table_is_read_however_it_was_saved() {
    for table in [
        r"x,y\n1,2\n1234.5,-0.5",
        r"\357\273\277x;y\r\n1;2\r\n;\r\n\r\n1234,5;-0,5\r\n",
        r"sep=;\nPoints, 2024\n\nnote;y;x\ncaf\351;2;1\n;-0,5;1.234,5\n",
        r"x\ty\r1\t2\r1 234,5\t-0,5\r",
        r#""x", y,\n1,2,\n"1,234.5",-5e-1\n"#,
        r"Values of x and y\nx y\n1 2\n1234.5 -0.5\n",
    ] {
        for option in ["", "--float"] {
            let printed = run(&format!("printf '{table}' | polynest 'x + 3y' --at - {option}"));
            assert_eq!(printed, "7\n1233\n", "{table}");
        }
    }
    assert_eq!(run(r"printf '\377\376x\0\n\0002\0,\0005\0' | polynest 2x --at -"), "5\n");
}

#[test]
fn a_long_table_keeps_its_order() {
    for option in ["", "--float"] {
        let table = "(echo x; seq 70000)";
        let command =
            format!("{table} | polynest x --at - {option} > a; seq 70000 | cmp - a && echo same");
        assert_eq!(run(&command), "same\n");
    }
}

#[test]
fn a_bad_row_is_named() {
    assert_transcript(
        r#"
$ printf 'x,y\r\n1,2\r\n\r\n3,four\r\n' > a.csv; polynest 'x + y' --at a.csv --float
3
error: a.csv:4:2: `four` in the column of `y` is not a number
[1]
$ printf 'x,y\n1,5,2\n' > a.csv; polynest 'x + y' --at a.csv
error: a.csv:2:3: this cell has no heading; a number with a comma in it needs quotes
[1]
$ printf 'x,y\n"1,234",2\n' > a.csv; polynest 'x + y' --at a.csv
error: a.csv:2:1: `1,234` in the column of `x` may have a decimal comma or thousands; write it without the comma
[1]
$ printf 'x\n0\n' > a.csv; polynest --rational 1/x --at a.csv
error: a.csv:2: division by zero: the denominator becomes zero
[1]
$ printf '1,2\n3,4\n' > a.csv; polynest x --at a.csv
error: a.csv:1: the table needs a header that names its variables
[1]
$ printf 'X,Y\n1,2\n' > a.csv; polynest x --at a.csv
warning: a.csv:1: no heading is exactly `x`, so it stays a variable
x
"#,
    );
}
