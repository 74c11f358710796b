//! `serde` support, with the members of the JSON form.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::notation::{JSON_FORMAT, JSON_VERSION};
use crate::read::Document;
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
    powers: BTreeMap<String, u32>,
}

impl Members {
    fn into_polynomial(self) -> Result<Polynomial> {
        Document::check_version(&self.format, &self.version.to_string())?;
        let (mut document, limits) = (Document::default(), Limits::default());
        self.modulus.iter().try_for_each(|modulus| document.set_modulus(modulus))?;
        self.variables.iter().try_for_each(|name| document.declare(name))?;
        for term in self.terms {
            term.powers
                .iter()
                .try_for_each(|(name, &exponent)| document.push_power(name, exponent))?;
            document.end_term(&term.coefficient, &limits)?;
        }
        Ok(document.finish(self.decimal))
    }
}

impl Serialize for Polynomial {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let terms = self.terms().map(|term| TermMembers {
            coefficient: term.coefficient().to_string(),
            powers: term.powers().iter().map(|&(name, exponent)| (name.into(), exponent)).collect(),
        });
        let members = Members {
            format: JSON_FORMAT.into(),
            version: JSON_VERSION,
            variables: self.variables().into_iter().map(String::from).collect(),
            modulus: self.modulus().map(|modulus| modulus.to_string()),
            decimal: self.domain.decimal,
            terms: terms.collect(),
        };
        members.serialize(serializer)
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
