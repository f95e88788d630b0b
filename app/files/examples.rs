//! The sheets in saves/, built into the program.

use crate::message::Message;
use crate::sheet::{Sheet, from_ron};
use susygraph_engine::Limits;

#[derive(Debug, PartialEq, Eq)]
pub struct Example {
    pub title: &'static str,
    text: &'static str,
}

impl Example {
    pub fn sheet(&self) -> Result<Sheet, Message> {
        from_ron(self.text, &Limits::default()).map_err(|message| message.in_file(self.title))
    }
}

macro_rules! examples {
    ($($title:literal $file:literal,)*) => {
        /// The first is what the first launch shows.
        pub const EXAMPLES: &[Example] = &[$(Example { title: $title, text: include_str!(concat!("../../saves/", $file, ".ron")) },)*];
    };
}

examples! {
    "First steps" "first-steps",
    "Wess-Zumino model" "wess-zumino",
    "Super QED" "super-qed",
    "The paper's Examples 1 and 2" "paper-examples",
    "θ identities" "theta-identities",
    "σ identities" "sigma-identities",
    "Table 2: two σ's" "table-2",
    "Table 3: three σ's" "table-3",
    "Table 4: four σ's" "table-4",
    "Fierz identities" "fierz",
    "The D algebra" "d-algebra",
    "Invariance of the Wess-Zumino model" "wess-zumino-invariance",
    "Invariance of super-Maxwell theory" "super-maxwell-invariance",
    "By hand: the free Wess-Zumino model" "wess-zumino-by-hand",
    "By hand: three gauginos" "three-gauginos",
    "The general Wess-Zumino model" "general-wess-zumino",
    "SQED with matter" "sqed-matter",
    "Super Yang-Mills" "super-yang-mills",
    "SQCD" "sqcd",
    "N = 2 super Yang-Mills" "n2",
    "N = 4 super Yang-Mills" "n4",
    "The CP¹ model" "cp1",
    "The MSSM" "mssm",
}
