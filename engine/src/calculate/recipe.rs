//! What decides whether a definition must be calculated again.

use crate::evaluate::Value;
use crate::formula::{Declared, Formula, Meaning};
use std::sync::Arc;

/// All that the value of a definition depends on.
#[derive(Debug)]
pub(super) struct Recipe {
    pub formula: Formula,
    /// All of them, since a variation depends on fields that are not named.
    pub declarations: Vec<Declared>,
    pub ingredients: Vec<(Option<Meaning>, Option<Arc<Value>>)>,
}

impl PartialEq for Recipe {
    fn eq(&self, other: &Self) -> bool {
        // A value that was not calculated again is the same allocation, so its terms need no comparing.
        let key = |(meaning, value): &(Option<Meaning>, Option<Arc<Value>>)| {
            (meaning.clone(), value.as_ref().map(Arc::as_ptr))
        };
        let has_same_ingredients = self.ingredients.iter().map(key).eq(other.ingredients.iter().map(key));
        self.formula == other.formula && self.declarations == other.declarations && has_same_ingredients
    }
}
