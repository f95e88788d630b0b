//! The word of a tensor stands where a variant of [`Shape`] does, but comes from the engine's description of it.

use super::schema::Shape;
use serde::de::value::{EnumAccessDeserializer, StringDeserializer};
use serde::de::{DeserializeSeed, EnumAccess, VariantAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use susygraph_engine::Atom;

impl Serialize for Shape {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.atom().and_then(Atom::tensor) {
            Some(tensor) => serializer.serialize_unit_variant("Shape", 0, tensor.word),
            None => Shape::serialize(self, serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Shape {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("Shape", &[], ShapeVisitor)
    }
}

struct ShapeVisitor;

#[derive(Deserialize)]
#[serde(field_identifier)]
enum Word {
    Any(String),
}

impl<'de> Visitor<'de> for ShapeVisitor {
    type Value = Shape;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a kind of part")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Shape, A::Error> {
        let (Word::Any(word), contents) = access.variant()?;
        match Atom::tensors().find(|(_, tensor)| tensor.word == word) {
            Some((atom, _)) => contents.unit_variant().map(|()| Shape::Tensor(atom)),
            None => Shape::deserialize(EnumAccessDeserializer::new(Replay(word, contents))),
        }
    }
}

/// A variant whose word has been read already.
struct Replay<V>(String, V);

impl<'de, V: VariantAccess<'de>> EnumAccess<'de> for Replay<V> {
    type Error = V::Error;
    type Variant = V;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, V), V::Error> {
        Ok((seed.deserialize(StringDeserializer::new(self.0))?, self.1))
    }
}
