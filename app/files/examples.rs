//! The sheets in saves/, built into the program.

use crate::message::Message;
use crate::sheet::{Sheet, from_ron};
use susygraph_engine::Limits;

#[derive(Debug, PartialEq, Eq)]
pub struct Example {
    pub topic: &'static str,
    pub title: &'static str,
    /// The row that it opens on, counted from 1.
    pub best_row: usize,
    text: &'static str,
}

impl Example {
    pub fn sheet(&self) -> Result<Sheet, Message> {
        from_ron(self.text, &Limits::default()).map_err(|message| message.in_file(self.title))
    }
}

macro_rules! examples {
    ($($topic:literal: [$($title:literal $file:literal $row:literal,)*])*) => {
        /// By topic, and from easy to hard. The first is what the first launch shows.
        pub const EXAMPLES: &[Example] = &[$($(Example {
            topic: $topic,
            title: $title,
            best_row: $row,
            text: include_str!(concat!("../../saves/", $file, ".ron")),
        },)*)*];
    };
}

examples! {
    "To begin with": [
        "First steps" "first-steps" 1,
        "Wess-Zumino model" "wess-zumino" 3,
        "Super QED" "super-qed" 3,
        "Ichinose's Examples 1 and 2" "paper-examples" 1,
    ]
    "Spinors and σ matrices": [
        "θ identities" "theta-identities" 1,
        "σ identities" "sigma-identities" 1,
        "Fierz identities" "fierz" 1,
        "Table 2: two σ's" "table-2" 1,
        "Table 3: three σ's" "table-3" 1,
        "Table 4: four σ's" "table-4" 1,
        "Tables 2 to 4, by enumeration" "sigma-classes" 1,
    ]
    "Invariance, and proofs by hand": [
        "Invariance of the Wess-Zumino model" "wess-zumino-invariance" 2,
        "The Wess-Zumino model from an ansatz" "ansatz" 3,
        "Invariance of super-Maxwell theory" "super-maxwell-invariance" 1,
        "By hand: the free Wess-Zumino model" "wess-zumino-by-hand" 1,
        "By hand: three gauginos" "three-gauginos" 4,
        "By hand: the interacting Wess-Zumino model" "wess-zumino-interacting" 1,
    ]
    "Superspace": [
        "The D algebra" "d-algebra" 2,
        "From components back to superfields" "way-back" 5,
        "The chiral projectors" "projectors" 8,
        "The general Wess-Zumino model" "general-wess-zumino" 6,
        "The CP¹ model" "cp1" 2,
        "The Kähler sigma model" "kahler" 5,
        "The Konishi identity" "konishi" 8,
        "The Ferrara-Zumino multiplet" "ferrara-zumino" 6,
    ]
    "Gauge theories": [
        "Colour identities" "colour" 3,
        "SQED with matter" "sqed-matter" 5,
        "Super Yang-Mills" "super-yang-mills" 5,
        "SQCD" "sqcd" 8,
        "N = 2 super Yang-Mills" "n2" 5,
        "N = 4 super Yang-Mills" "n4" 8,
        "The Standard Model" "standard-model" 15,
        "The MSSM" "mssm" 23,
    ]
}
