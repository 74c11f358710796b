//! `serde` support, with the members of the JSON form.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::model::{Document, Heading};
use crate::{Coefficient, Limits, Polynomial, Result};

/// Every member is always written, since formats without field names cannot skip one.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Polynomial", deny_unknown_fields)]
struct Members {
    format: String,
    version: u32,
    variables: Vec<String>,
    #[serde(default)]
    modulus: Option<String>,
    #[serde(default)]
    decimal: bool,
    terms: Vec<TermMembers>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Term", deny_unknown_fields)]
struct TermMembers {
    coefficient: String,
    powers: Powers,
}

/// A map that keeps a repeated key, so that it can be refused.
struct Powers(Vec<(String, u32)>);

impl Serialize for Powers {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, exponent)| (name, exponent)))
    }
}

impl<'de> Deserialize<'de> for Powers {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> de::Visitor<'de> for Powers {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map from names to exponents")
    }

    fn visit_map<A: de::MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(power) = map.next_entry()? {
            self.0.push(power);
        }
        Ok(self)
    }
}

impl Members {
    fn into_polynomial(self) -> Result<Polynomial> {
        Document::check_version(&self.format, &self.version.to_string())?;
        let (mut document, limits) = (Document::default(), Limits::default());
        self.modulus.iter().try_for_each(|modulus| document.set_modulus(modulus))?;
        self.variables.iter().try_for_each(|name| document.declare(name))?;
        for term in self.terms {
            term.powers
                .0
                .iter()
                .try_for_each(|(name, exponent)| document.push_power(name, *exponent))?;
            document.end_term(&term.coefficient, &limits)?;
        }
        Ok(document.finish(self.decimal))
    }
}

impl Serialize for Polynomial {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let terms = self.terms().map(|term| {
            let mut powers: Vec<_> =
                term.powers().iter().map(|&(name, exponent)| (name.into(), exponent)).collect();
            powers.sort();
            TermMembers { coefficient: term.coefficient().to_string(), powers: Powers(powers) }
        });
        let Heading { format, version, variables, modulus, decimal } = Heading::of(self);
        let variables = variables.into_iter().map(String::from).collect();
        Members {
            format: format.into(),
            version,
            variables,
            modulus,
            decimal,
            terms: terms.collect(),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Polynomial {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Members::deserialize(deserializer)?.into_polynomial().map_err(de::Error::custom)
    }
}

impl Serialize for Coefficient {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Coefficient {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}
