//! Any body under a right checksum is refused, or is a polynomial that survives every round trip.

#![no_main]

use libfuzzer_sys::fuzz_target;
use polynest::{Polynomial, Reader};

fuzz_target!(|body: &[u8]| {
    _ = Polynomial::from_bytes(body);
    let mut bytes =
        [b"\x89PNB\r\n\x1a\n\x01", &(body.len() as u64).to_le_bytes()[..], body].concat();
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    let Ok(loaded) = Polynomial::from_bytes(&bytes) else { return };

    assert_eq!(Polynomial::from_bytes(&loaded.to_bytes()).unwrap(), loaded);
    // Text is read into canonical form, and `==` compares nodes.
    let mut reader = Reader::new().modulus(loaded.modulus()).notation(polynest::Notation::Json);
    let json = polynest::Format::new().form(polynest::Form::Json).render(&loaded).unwrap();
    assert_eq!(reader.parse(&json).unwrap(), loaded);
    assert_eq!(&loaded + &loaded - &loaded, loaded);
});
