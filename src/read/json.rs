//! The JSON form.

use std::borrow::Cow;

use super::Sink;
use super::whole::Text;
use crate::coefficient::Ring;
use crate::error::brief;
use crate::nodes::Batch;
use crate::notation::{
    JSON_FORMAT, JSON_VERSION, Pair, Rule, exponent_of, number_value, parse_number,
};
use crate::variables::{NameSet, natural_order};
use crate::{Error, ErrorKind, Limits, Modulus, Polynomial, Result};

/// A polynomial put together from the members of the JSON form, whatever decoded them.
#[derive(Default)]
pub(crate) struct Document {
    variables: NameSet,
    ring: Ring,
    terms: Batch,
    /// For each variable, how many terms had begun when it was last given a power.
    last_use: Vec<usize>,
    term_count: usize,
}

impl Document {
    pub(crate) fn check_version(format: &str, version: &str) -> Result<()> {
        if format != JSON_FORMAT {
            return Err(Error::syntax(format!("the JSON's format is not \"{JSON_FORMAT}\"")));
        }
        if version != JSON_VERSION.to_string() {
            let message = format!(
                "JSON format version {} is unknown; this release reads version {JSON_VERSION}",
                brief(version)
            );
            return Err(Error::syntax(message));
        }
        Ok(())
    }

    pub(crate) fn set_modulus(&mut self, digits: &str) -> Result<()> {
        self.ring =
            Ring(Some(Modulus::new(digits.parse().map_err(|_| Modulus::unfit(brief(digits)))?)?));
        Ok(())
    }

    pub(crate) fn declare(&mut self, name: &str) -> Result<()> {
        let is_new = self.variables.insert(name.into());
        if is_new {
            Ok(())
        } else {
            Err(Error::new(ErrorKind::Name, format!("`{}` is listed twice", brief(name))))
        }
    }

    pub(crate) fn push_power(&mut self, name: &str, exponent: u32) -> Result<()> {
        let unlisted = || {
            Error::new(ErrorKind::Name, format!("`{}` is not listed in \"variables\"", brief(name)))
        };
        let (index, name) = self.variables.get_full(name).ok_or_else(unlisted)?;
        self.last_use.resize(self.variables.len(), 0);
        if std::mem::replace(&mut self.last_use[index], self.term_count + 1) > self.term_count {
            return Err(Error::syntax(format!("the key \"{}\" is given twice", brief(name))));
        }
        let id = self.terms.shared_id(name);
        self.terms.push_power(id, exponent)
    }

    pub(crate) fn end_term(&mut self, coefficient: &str, limits: &Limits) -> Result<()> {
        self.terms.end_term(self.ring.reduce(parse_number(coefficient, limits)?.as_ref())?);
        self.term_count += 1;
        Ok(())
    }

    pub(crate) fn finish(mut self, decimal: bool) -> Polynomial {
        let polynomial = Polynomial::from_batch(&mut self.terms, self.ring, decimal);
        let is_natural = self.variables.iter().is_sorted_by(|a, b| natural_order(a, b).is_lt());
        if is_natural { polynomial } else { polynomial.reorder(&self.variables) }
    }
}

pub(super) fn read(text: Text<'_>, sink: Sink<'_>) -> Result<()> {
    for object in text
        .parse(Rule::json_text, "the JSON form")?
        .filter(|pair| pair.as_rule() == Rule::json_document)
    {
        let polynomial = Json(text).document(&object)?;
        let in_ring = match text.settings.ring {
            Ring::RATIONALS => Ok(polynomial),
            ring => polynomial.into_ring(ring),
        };
        sink(in_ring.map_err(|error| text.blame(&object, error))?)?;
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Json<'a>(Text<'a>);

impl<'a> Json<'a> {
    fn document(self, object: &Pair<'a>) -> Result<Polynomial> {
        let keys = ["format", "version", "variables", "terms", "modulus", "decimal"];
        let (known, unknown) = self.members(object, keys)?;
        let [format, version, variables, terms, modulus, decimal] = known;
        let required =
            |member: Option<Pair<'a>>, key| member.ok_or_else(|| self.lacks(object, key));
        let (format, version) = (required(format, "format")?, required(version, "version")?);
        self.at(&version, Document::check_version(&self.scalar(&format)?, version.as_str()))?;
        unknown?;

        let mut document = Document::default();
        if let Some(modulus) = modulus.filter(|value| value.as_str() != "null") {
            self.at(&modulus, document.set_modulus(&self.scalar(&modulus)?))?;
        }
        for name in self
            .expect(required(variables, "variables")?, Rule::json_array, "an array")?
            .into_inner()
        {
            let variable = self.0.settings.variable(&self.scalar(&name)?);
            self.at(&name, variable.and_then(|variable| document.declare(&variable)))?;
        }
        for term in
            self.expect(required(terms, "terms")?, Rule::json_array, "an array")?.into_inner()
        {
            self.term(&self.expect(term, Rule::json_term, "an object")?, &mut document)?;
        }
        let decimal =
            decimal.map(|word| self.expect(word, Rule::json_word, "true or false")).transpose()?;
        Ok(document.finish(decimal.is_some_and(|word| word.as_str() == "true")))
    }

    fn term(self, object: &Pair<'a>, document: &mut Document) -> Result<()> {
        let limits = &self.0.settings.limits;
        let ([coefficient, powers], unknown) = self.members(object, ["coefficient", "powers"])?;
        unknown?;
        let powers = powers.ok_or_else(|| self.lacks(object, "powers"))?;
        let mut powers = self.expect(powers, Rule::json_powers, "an object")?.into_inner();
        while let (Some(name), Some(exponent)) = (powers.next(), powers.next()) {
            let value =
                number_value(exponent.as_str(), limits).and_then(|value| exponent_of(&value));
            self.at(&name, document.push_power(&self.scalar(&name)?, self.at(&exponent, value)?))?;
        }
        let coefficient = coefficient.ok_or_else(|| self.lacks(object, "coefficient"))?;
        self.at(&coefficient, document.end_term(&self.scalar(&coefficient)?, limits))
    }

    /// The value of each of `keys`, and apart from them the error for any other key.
    fn members<const N: usize>(
        self,
        object: &Pair<'a>,
        keys: [&str; N],
    ) -> Result<([Option<Pair<'a>>; N], Result<()>)> {
        let mut values = [const { None }; N];
        let mut unknown = Ok(());
        let mut tokens = object.clone().into_inner();
        while let (Some(key), Some(value)) = (tokens.next(), tokens.next()) {
            let fault = |what| {
                self.0.blame(
                    &key,
                    Error::syntax(format!("the key {} is {what}", brief(key.as_str()))),
                )
            };
            let name = self.scalar(&key)?;
            match keys.iter().position(|known| *known == name) {
                Some(index) if values[index].is_some() => return Err(fault("given twice")),
                Some(index) => values[index] = Some(value),
                None => unknown = unknown.and_then(|()| Err(fault("unknown"))),
            }
        }
        Ok((values, unknown))
    }

    /// The text of a string or a number.
    fn scalar(self, value: &Pair<'a>) -> Result<Cow<'a, str>> {
        let text = value.as_str();
        match value.as_rule() {
            Rule::json_number => Ok(Cow::Borrowed(text)),
            Rule::json_string => self.at(value, unescape(&text[1..text.len() - 1])),
            _ => self.at(value, Err(Error::syntax("expected a string"))),
        }
    }

    fn expect(self, value: Pair<'a>, rule: Rule, what: &str) -> Result<Pair<'a>> {
        if value.as_rule() == rule {
            Ok(value)
        } else {
            self.at(&value, Err(Error::syntax(format!("expected {what}"))))
        }
    }

    fn lacks(self, object: &Pair<'a>, key: &str) -> Error {
        self.0.blame(object, Error::syntax(format!("this JSON object lacks \"{key}\"")))
    }

    fn at<T>(self, pair: &Pair<'a>, result: Result<T>) -> Result<T> {
        result.map_err(|error| self.0.blame(pair, error))
    }
}

fn unescape(text: &str) -> Result<Cow<'_, str>> {
    if !text.contains('\\') {
        return Ok(Cow::Borrowed(text));
    }
    let mut units = Vec::new();
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16).unwrap_or_default(), 5),
            b'b' => (0x08, 1),
            b't' => (0x09, 1),
            b'n' => (0x0a, 1),
            b'f' => (0x0c, 1),
            b'r' => (0x0d, 1),
            itself => (itself.into(), 1),
        };
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16(&units)
        .map(Cow::Owned)
        .map_err(|_| Error::syntax("this string has half a surrogate pair"))
}
