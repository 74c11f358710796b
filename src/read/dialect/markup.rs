//! HTML and wiki text, which say with tags what LaTeX says with commands.

use super::paste::Paste;
use crate::notation::{Pair, Rule, clipped, greek_letter, leading};
use crate::{Error, Result};

const TAG_BYTES: usize = 400;

#[rustfmt::skip]
const ENTITIES: [(&str, char); 14] = [
    ("minus", '−'), ("ndash", '−'), ("plus", '+'), ("times", '×'), ("middot", '·'), ("sdot", '⋅'),
    ("divide", '÷'), ("nbsp", ' '), ("thinsp", ' '), ("ensp", ' '), ("amp", '&'), ("sup2", '²'),
    ("sup3", '³'), ("frac12", '½'),
];

pub(super) fn to_latex(paste: &mut Paste<'_>) -> Result<()> {
    let mut done = 0;
    for at in memchr::memchr3_iter(b'<', b'&', b'\'', paste.text.as_bytes()) {
        let Some(item) =
            leading(Rule::markup, clipped(&paste.text[at..], TAG_BYTES)).filter(|_| at >= done)
        else {
            continue;
        };
        done = at + item.as_str().len();
        let text = match item.as_rule() {
            Rule::html_tag => tag(item).into(),
            Rule::wiki_italics => item.as_str().trim_matches('\'').into(),
            _ => match entity(item.as_str().trim_matches(['&', ';'])) {
                Some(character) => character.to_string(),
                // In LaTeX this is a column mark and a product.
                None if paste.text.contains("\\begin") => continue,
                None => {
                    return paste.refuse(
                        at..done,
                        Error::syntax("this HTML entity has no meaning in a polynomial"),
                    );
                }
            },
        };
        paste.edits.replace(at..done, &text);
    }
    Ok(())
}

fn tag(tag: Pair<'_>) -> &'static str {
    let parts: Vec<String> =
        tag.into_inner().map(|part| part.as_str().to_ascii_lowercase()).collect();
    match (parts.len(), parts.last().map_or("", String::as_str)) {
        (1, "sup") => "^{",
        (1, "sub") => "_{",
        (_, "sup" | "sub") => "}",
        (1, "math") => "\\(",
        (_, "math") => "\\)",
        (_, "br" | "p" | "div") => "\n",
        _ => "",
    }
}

fn entity(name: &str) -> Option<char> {
    match name.strip_prefix('#') {
        Some(code) => {
            let hex = code.strip_prefix(['x', 'X']);
            char::from_u32(
                u32::from_str_radix(hex.unwrap_or(code), if hex.is_some() { 16 } else { 10 })
                    .ok()?,
            )
        }
        None => ENTITIES
            .iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
            .or(greek_letter(name)),
    }
}
