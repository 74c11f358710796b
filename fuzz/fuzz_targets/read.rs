//! Any bytes in any notation give an error or polynomials, and those read back from every form.
//!
//! The first two bytes pick the notation and the options.

#![no_main]

use polynest::{
    Answer, Bindings, Form, Format, Input, Limits, Modulus, Notation, Polynomial, Reader, Syntax,
};

const NOTATIONS: [Notation; 9] = [
    Notation::Auto,
    Notation::Expression,
    Notation::Glist,
    Notation::Phc,
    Notation::Msolve,
    Notation::Singular,
    Notation::Pairs,
    Notation::Coeffs,
    Notation::Bertini,
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [notation, choice, ref text @ ..] = *data else { return };
    let is_set = |bit: u8| choice >> bit & 1 == 1;
    let mut reader = Reader::new()
        // Most inputs go through detection and every dialect.
        .notation(NOTATIONS.get(usize::from(notation % 16)).copied().unwrap_or_default())
        .strict(is_set(0) && is_set(1))
        .letters(is_set(3))
        .modulus(Modulus::new(7).ok().filter(|_| is_set(4)))
        .limits(Limits::default().digits(300).expansion(20_000));
    if is_set(5) {
        reader = reader.variables(["y", "x", "xy", "e"]);
    }
    if is_set(6) {
        _ = reader.run(Input::bytes(text), &mut Bindings::new(), |_| Ok(()));
    }

    if is_set(7) {
        _ = reader.clone().rational(true).for_each_answer(Input::bytes(text), |answer| {
            check_quotient(&answer);
            Ok(())
        });
    }

    let sum = reader.sum(Input::bytes(text));
    let all = match reader.read_all(Input::bytes(text)) {
        Ok(all) => all,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    if is_set(0) && is_set(1) {
        assert_eq!(reader.warnings(), []);
    } else if all.is_empty() {
        // The header of an msolve file gives even an empty sum its modulus.
        assert!(sum.unwrap().is_zero());
    } else if all.iter().all(|polynomial| polynomial.modulus().is_none()) && !is_set(4) {
        assert_eq!(sum.unwrap(), all.iter().sum());
    }
    all.iter().take(2).for_each(check_round_trips);
});

fn check_round_trips(polynomial: &Polynomial) {
    let formats = [
        Format::new(),
        Format::new().form(Form::Nested).syntax(Syntax::Latex).width(12),
        Format::new().form(Form::Horner).syntax(Syntax::Python).width(12),
        Format::new().form(Form::Nested).syntax(Syntax::Unicode).ascending(true),
        Format::new().form(Form::Nested).syntax(Syntax::Cas).width(12).group(2),
        Format::new().form(Form::Glist),
        Format::new().form(Form::Defs),
        Format::new().form(Form::Json),
    ];
    for text in formats.iter().filter_map(|format| format.render(polynomial).ok()) {
        let read = Reader::new().modulus(polynomial.modulus()).parse(&text);
        assert_eq!(read.as_ref().ok(), Some(polynomial), "{text}");
    }
}

fn check_quotient(answer: &Answer) {
    for form in [Form::Laurent, Form::Factored, Form::Json] {
        let format =
            Format::new().form(form).limits(Limits::default().digits(300).expansion(20_000));
        let mut text = Vec::new();
        if format.write_answer(answer, &mut text).is_ok() {
            let mut reader = Reader::new().modulus(answer.value().modulus());
            assert_eq!(
                reader.parse_rational(Input::bytes(&text[..])).ok().as_ref(),
                Some(answer.value())
            );
        }
    }
}
