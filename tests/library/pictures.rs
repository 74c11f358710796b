//! The tree, the diagrams and the explained add.

use polynest::{Form, Format, Polynomial};

use crate::model::for_seeds;
use crate::poly;
use crate::structure::TEXTBOOK;

fn picture(form: Form, polynomial: &Polynomial) -> String {
    Format::new().form(form).render(polynomial).unwrap()
}

#[test]
fn the_tree_shows_the_levels() {
    let expected = "list in y\n├─ y^3: list in x\n│  ├─ x^2: 1\n│  └─ x^0: -1/2\n└─ y^0: 15";
    assert_eq!(picture(Form::Tree, &poly("(x^2 - 1/2) y^3 + 15")), expected);
    assert_eq!(picture(Form::Tree, &poly("0")), "0");
}

#[test]
fn the_picture_in_the_readme_is_current() {
    assert!(include_str!("../../README.md").contains("docs/textbook.svg"));
    assert_eq!(
        include_str!("../../docs/textbook.svg").trim_end(),
        picture(Form::Svg, &poly(TEXTBOOK))
    );
}

#[test]
fn diagrams_have_a_box_for_each_node_and_a_head_for_each_level() {
    let p = poly(TEXTBOOK);
    let (svg, dot) = (picture(Form::Svg, &p), picture(Form::Dot, &p));
    let heads_in_the_legend = 1;
    assert_eq!(
        [">atom<", ">list<", ">head<"].map(|tag| svg.matches(tag).count()),
        [7, 5, 6 + heads_in_the_legend]
    );
    assert_eq!([">atom<", ">list<", ">head<"].map(|tag| dot.matches(tag).count()), [7, 5, 6]);
}

#[test]
fn boxes_never_overlap() {
    for_seeds(40, |random| {
        let p = random.pair(60).0;
        let svg = picture(Form::Svg, &p);
        let numbers = |line: &str| -> Vec<u32> {
            line.split('"').filter_map(|value| value.parse().ok()).collect()
        };
        let boxes: Vec<Vec<u32>> =
            svg.lines().filter(|line| line.starts_with("<rect x")).map(numbers).collect();
        assert!(boxes.iter().all(|numbers| numbers.len() >= 4 && numbers[2] * numbers[3] > 0));
        assert!(boxes.len() >= p.node_count() || svg.contains("Cut short"));
        assert!(!boxes.is_empty() || p.root().is_none());
        for (index, a) in boxes.iter().enumerate() {
            let is_apart = |b: &Vec<u32>| {
                (0..2).any(|axis| {
                    a[axis] + a[axis + 2] <= b[axis] || b[axis] + b[axis + 2] <= a[axis]
                })
            };
            assert!(boxes[..index].iter().all(is_apart));
        }
    });
}

#[test]
fn pictures_escape_names_and_say_what_they_leave_out() {
    for form in [Form::Svg, Form::Dot] {
        assert!(!picture(form, &Polynomial::var("<b>&\"")).contains("<b>"));
        assert!(picture(form, &poly("(x + 1)^30")).contains("Cut short: 10 of 31 nodes"));
        assert!(picture(form, &poly("2^200 x")).contains("shortened"));
    }
}

#[test]
fn the_add_explains_itself() {
    let explanation =
        poly("x^2 y z + x y + 3 y + x").explain_add(&poly("-x^2 y z - x y + 2")).unwrap();
    let expected = "\
z^1: in both, so their sublists are merged
  y^1: in both, so their sublists are merged
    x^2: in both, 1 + (-1) = 0, cancelled
  y^1: its sublist is empty, so the node is dropped
z^1: its sublist is empty, so the node is dropped
y^1: in both, so their sublists are merged
  x^1: in both, 1 + (-1) = 0, cancelled
  constant: only in A, copied: 3
  level x has only exponent 0 left, so it collapses
y^1: its sublist is a constant, so the node becomes an atom
x^1: only in A, copied: x
constant: only in B, copied: 2
level z has only exponent 0 left, so it collapses
";
    assert_eq!(explanation.to_string(), expected);
    for_seeds(100, |random| {
        let (a, b) = (random.pair(8).0, random.pair(8).0);
        assert_eq!(a.explain_add(&b).unwrap().sum(), &(a + b));
    });
}
