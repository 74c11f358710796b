//! A short and certain text, for which setting up the general way would take most of the time.

use pest::Parser;

use super::plain_terms::PlainTerms;
use super::spellings::Spellings;
use crate::Polynomial;
use crate::eval::Token;
use crate::notation::{Grammar, Rule};
use crate::read::settings::Settings;
use crate::read::warnings::Observations;
use crate::text::Chunk;

const SHORT_BYTES: usize = 256;

/// `None` if the text must go the general way, which also words any error.
pub(in crate::read) fn read(
    chunk: &Chunk,
    settings: &Settings,
    seen: &mut Observations,
) -> Option<Polynomial> {
    let text = Some(&*chunk.text).filter(|text| text.len() <= SHORT_BYTES && seen.is_empty())?;
    Grammar::parse(Rule::certain_text, text).ok()?.next().is_none().then_some(())?;
    let (mut terms, mut spellings) = (PlainTerms::new(settings), Spellings::new(chunk, settings));
    terms.push(text, 0..text.len(), &mut spellings).ok()?;
    let (Token::Summands(summands), _) = terms.take()? else { return None };
    *seen = spellings.seen;
    summands.sum.into_ring(settings.context.ring).ok()
}
