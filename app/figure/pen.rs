//! What drawing a term depends on, besides the term.

use crate::sheet::Id;
use egui::{Pos2, Vec2};
use susygraph_engine::{Index, Scope};

#[derive(Clone, Copy)]
pub struct Pen<'a> {
    pub scope: &'a Scope,
    /// Whether blanks are shown, as on the canvas.
    pub editing: bool,
    /// Parts that a step acts on.
    pub marked: &'a [Id],
    /// Whether flavour and colour indices are letters rather than lines.
    pub letters: bool,
    /// Whether the flavour and colour lines that only join a field to the next are left out.
    pub omits_lines: bool,
    /// Whether equations are set as formulas rather than as diagrams.
    pub formulas: bool,
    /// How wide the inside of a bracket may grow before its sum goes on in another line.
    pub room: f32,
    /// The lines that leave the bracket in which it draws.
    pub through: &'a [Passing],
    /// Where the free legs of the colour factors in its equation end.
    pub rim: Option<&'a Rim>,
}

impl<'a> Pen<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        Pen {
            scope,
            editing: false,
            marked: &[],
            letters: false,
            omits_lines: false,
            formulas: false,
            room: f32::INFINITY,
            through: &[],
            rim: None,
        }
    }

    pub fn editing(scope: &'a Scope) -> Self {
        Pen { editing: true, ..Pen::new(scope) }
    }
}

/// An index whose other end is outside the bracket.
#[derive(Clone, Copy)]
pub struct Passing {
    pub index: Index,
    /// How many parts to the right of the bracket that end is.
    pub far: isize,
    pub level: f32,
}

#[derive(Clone, Copy)]
pub(super) struct RimEnd {
    pub index: Index,
    /// From the middle of the rim.
    pub at: Pos2,
    /// Where its letter stands.
    pub outwards: Vec2,
    /// Whether it is a row, if it is the end of a fundamental or a flavour line.
    pub is_row: Option<bool>,
}

/// Where the free legs of a sum of colour factors end.
pub struct Rim {
    pub(super) ends: Vec<RimEnd>,
}
