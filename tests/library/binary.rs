//! The binary form.

use polynest::{Error, Form, Format, Input, Limits, Modulus, Polynomial, Reader};

use crate::model::for_seeds;
use crate::poly;

/// A version 1 document around a body, with a checksum computed bit by bit.
fn document(body: &[u8]) -> Vec<u8> {
    let mut bytes =
        [b"\x89PNB\r\n\x1a\n\x01", &(body.len() as u64).to_le_bytes()[..], body].concat();
    let step = |sum: u32, _| sum >> 1 ^ (0xedb8_8320 * (sum & 1));
    let sum = bytes.iter().fold(!0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte), step));
    bytes.extend((!sum).to_le_bytes());
    bytes
}

fn read(mut reader: Reader, bytes: &[u8]) -> Result<Vec<Polynomial>, Error> {
    reader.read_all(Input::bytes(bytes).named("in"))
}

#[test]
fn version_1_keeps_its_bytes() {
    let body = b"\0\0\x02\0\x01x\x01y\
        \0\x0a\x02\x04\x03\x01\x02\x03\
        \x01\0\x0e\
        \x01\x05\x03\x01\x12\0\0\0\0\0\0\0\0\x01";
    let p = poly("-x^2 y/3 + 7 y + 2^64 x");
    assert_eq!(p.to_bytes(), document(body));
    assert_eq!(Polynomial::from_bytes(&document(body)).unwrap(), p);
}

#[test]
fn everything_about_a_polynomial_comes_back() {
    let json = |p: &Polynomial| Format::new().form(Form::Json).render(p).unwrap();
    for_seeds(400, |random| {
        let p = random.pair(30).0;
        let residues = p.modulo(Modulus::new((1 << 61) - 1).unwrap()).ok();
        let all: Vec<_> = residues.into_iter().chain([&p + poly("0.5 λ"), p]).collect();
        let bytes: Vec<u8> = all.iter().flat_map(Polynomial::to_bytes).collect();
        let back = read(Reader::new(), &bytes).unwrap();
        assert_eq!(back, all);
        assert!(back.iter().map(json).eq(all.iter().map(json)));
    });
    assert_eq!(poly("x + y - y").to_bytes(), poly("x").to_bytes());
}

#[test]
fn a_cut_or_a_flipped_bit_is_always_refused() {
    let bytes = poly("x y/3 + 10^30 - 2 z^200").to_bytes();
    for at in 0..bytes.len() {
        assert!(Polynomial::from_bytes(&bytes[..at]).is_err());
        assert!(at == 0 || read(Reader::new(), &bytes[..at]).is_err(), "cut at {at}");
        for bit in 0..8 {
            let mut damaged = bytes.clone();
            damaged[at] ^= 1 << bit;
            assert!(read(Reader::new(), &damaged).is_err(), "bit {bit} of byte {at}");
        }
    }
    assert!(Polynomial::from_bytes(&bytes.repeat(2)).is_err());
    let error = read(Reader::new(), &[&bytes[..], b"\n"].concat()).unwrap_err();
    assert!(error.message().starts_with(&format!("in: byte {} ", bytes.len())), "{error}");
}

#[test]
fn a_right_checksum_does_not_excuse_a_wrong_body() {
    let in_x = |terms: &[u8]| [b"\0\0\x01\0\x01x", terms].concat();
    for (body, cause) in [
        (in_x(b"\0\x04\x02\x02\x01\x04\x04\x02"), "out of order"),
        (in_x(b"\0\x04\x02\x02\0\0\x02"), "out of order"),
        (in_x(b"\0\x04\x02\0"), "is zero"),
        (in_x(b"\0\x04\0\x02"), "out of range"),
        (in_x(b"\0\x08\x02\x02\x02"), "out of range"),
        (in_x(b"\0\x04\x80\x80\x80\x80\x20\x02"), "out of range"),
        (in_x(b"\x01\0\x02"), "more levels"),
        (in_x(b"\0\x01\x02\x05"), "not reduced"),
        (in_x(b"\0\x02\x02\x02\x02\x04"), "not reduced"),
        (in_x(b"\0\x02\x02\x02\x02\x01"), "not reduced"),
        (in_x(b"\0\x02\x12\0\0\0\0\0\0\0\0\x01\x02\x02"), "not reduced"),
        (in_x(b"\0\x02\x02\x01\x03\x02"), "negative"),
        (in_x(b"\0\x01\x04\x05\0"), "starts with a zero"),
        (in_x(b"\0\x03"), "no known kind"),
        (in_x(b"\0\x04"), "past the end"),
        (in_x(&[0xff; 11]), "64 bits"),
        (b"\0\x07\0\0\0\0\x0e".to_vec(), "not reduced"),
        (b"\0\x08\0\0".to_vec(), "not a prime"),
        (b"\x02\0\0\0".to_vec(), "flags"),
        (b"\0\0\x02\0\x01y\x01x".to_vec(), "out of order"),
        (b"\0\0\x02\x02\x01x\x01x".to_vec(), "repeated"),
        (b"\0\0\x01\0\x01\xff".to_vec(), "UTF-8"),
    ] {
        let error = Polynomial::from_bytes(&document(&body)).unwrap_err();
        assert!(error.message().contains(cause), "{body:?} gave {error}");
    }
}

#[test]
fn whatever_loads_is_a_sound_polynomial() {
    for_seeds(3000, |random| {
        let bytes = random.pair(6).0.to_bytes();
        let mut body = bytes[17..bytes.len() - 4].to_vec();
        let at = random.0.usize(..body.len());
        body[at] = if random.0.bool() { random.0.u8(..) } else { random.0.u8(..6) };
        if let Ok(p) = Polynomial::from_bytes(&document(&body)) {
            assert_eq!(crate::model::Model::of(&p).0.len(), p.term_count());
        }
    });
}

#[test]
fn a_readers_settings_apply() {
    let bytes = poly("8 x y + 10^30").to_bytes();
    let modular = Reader::new().modulus(Modulus::new(7).unwrap()).order(["y", "x"]);
    assert_eq!(read(modular, &bytes).unwrap()[0].to_string(), "y x + 1");
    assert!(read(Reader::new().variables(["x"]), &bytes).unwrap_err().message().contains("`y`"));
    assert!(read(Reader::new().limits(Limits::default().digits(25)), &bytes).is_err());
    assert!(Format::new().form(Form::Binary).render(&poly("x")).is_err());
}
