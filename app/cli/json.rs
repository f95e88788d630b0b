//! `--format json`. The terms of a result are written one by one, since all together they might not fit the memory.

use crate::words::latex;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};
use std::sync::Arc;
use susygraph_engine::{GraphIndices, Name, Printer, Product, Reduced};

pub enum Json {
    Plain(Value),
    Object(Vec<(&'static str, Json)>),
    List(Vec<Json>),
    /// A result as one formula, or as a list of terms; each with whether to write every index.
    Formula(Arc<Reduced>, bool),
    Terms(Arc<Reduced>, bool),
}

impl<T: Into<Value>> From<T> for Json {
    fn from(value: T) -> Json {
        Json::Plain(value.into())
    }
}

impl Json {
    pub fn object() -> Json {
        Json::Object(Vec::new())
    }

    pub fn result(result: Reduced, explicit: bool) -> Json {
        let result = Arc::new(result);
        let object = Json::object().with("latex", Json::Formula(result.clone(), explicit));
        object.with("minimal", result.is_minimal()).with("terms", Json::Terms(result, explicit))
    }

    /// An object with one more key.
    pub fn with(mut self, key: &'static str, value: impl Into<Json>) -> Json {
        if let Json::Object(entries) = &mut self {
            entries.push((key, value.into()));
        }
        self
    }
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Json::Plain(value) => value.serialize(serializer),
            Json::Object(entries) => serializer.collect_map(entries.iter().map(|(key, value)| (key, value))),
            Json::List(items) => serializer.collect_seq(items),
            Json::Formula(result, explicit) => serializer.serialize_str(&latex(result, *explicit).replace("\n  ", " ")),
Json::Terms(result, explicit) => serializer.collect_seq((0..result.len()).map(|number| {
                let (printer, product) = (Printer::new(result.scope()).explicit(*explicit), result.term(number));
                let coefficient = printer.term(&Product::new(product.coefficient.clone(), Vec::new()), true);
                json!({ "latex": printer.term(&product, true), "coefficient": coefficient, "indices": indices_json(&result.graph_indices(number)) })
            })),
        }
    }
}

pub fn indices_json(indices: &GraphIndices) -> Value {
    let sigma = &indices.sigma;
    let field = |&(name, conjugate, count): &(Name, bool, usize)| json!({ "name": name.to_string(), "conjugate": conjugate, "count": count });
    json!({
        "nsi": sigma.nsi,
        "vpairno": sigma.vpairno,
        "ncpair_o": sigma.ncpair_o,
        "ncpair_e": sigma.ncpair_e,
        "closed_loops": sigma.closed_loops,
        "gr_num": sigma.division.len(),
        "division": sigma.division,
        "sig_gra_n": sigma.sig_gra_n(),
        "theta": indices.theta,
        "theta_bar": indices.theta_bar,
        "derivatives": indices.derivatives,
        "left_wedges": indices.left_wedges,
        "right_wedges": indices.right_wedges,
        "dotted_lines": indices.dotted_lines,
        "fields": indices.fields.iter().map(field).collect::<Vec<_>>(),
        "dimension": indices.twice_dimension as f64 / 2.0,
    })
}
