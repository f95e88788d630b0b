//! Everything that the user can ask for.

use crate::sheet::{Alteration, Piece};
use susygraph_engine::{Form, Height, Name, Relation, Wrap};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    Edit(Edit),
    File(FileAction),
    Ask(Ask),
    Show(Question),
    /// Of the current row's result and moves.
    Form(Form),
    View(View),
    Copy(Clip),
    Cut,
    Paste,
    Export,
    SendResult,
    CancelWork,
    FocusFormula,
    Search,
    /// Lists the moves that fit the selection.
    Moves,
    Suggest,
    /// Takes the offer that has this number.
    Take(usize),
    Declare,
    /// Opens this column of the current declaration for typing.
    EditCell(usize),
    /// Adds the declaration that the row's fault asks for.
    Mend,
    Conventions,
    /// Opens the list of all terms: of the fields of the current term, or of those that are ticked.
    Terms {
        of_drawing: bool,
    },
    PutSolution,
    Examples,
    Guide,
    Shortcuts,
}

/// What needs nothing but the desk.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    Undo,
    Redo,
    /// A built-in piece, in the letter that the sheet's conventions have for it.
    Insert(Piece),
    /// This very piece.
    Put(Piece),
    Alter(Alteration),
    /// Inserts one that the sheet does not have yet.
    Unknown,
    /// Gives the chosen symbols another name.
    Replace(Name),
    /// Chooses the spinor that a stroke draws.
    Pen(Name),
    Digit(u8),
    Power(i32),
    Bracket(Wrap),
    LeaveBracket,
    Unwrap,
    /// Brackets the selection, with room for a field and its value.
    Substitute,
    /// Turns the chosen field into the derivative by it.
    Differentiate {
        variational: bool,
    },
    NewTerm {
        negative: bool,
    },
    Relation(Relation),
    Times(Multiplier),
    Bar,
    Move(Height),
    /// Joins the last two free ports, or the last two free feet that fit.
    JoinLast {
        ports: bool,
    },
    NextSlot,
    HoldSlot,
    CutLines,
    Delete {
        backwards: bool,
    },
    Duplicate,
    Conjugate,
    Tidy,
    /// Changes places with the neighbour on this side.
    Exchange(Side),
    /// By grid steps.
    Nudge(i8, i8),
    Step(Side),
    Select(Side),
    Jump(Side),
    SelectAll,
    Deselect,
    GoToRow(Side),
    /// To the first or the last row.
    GoToEnd(Side),
    MoveRow(Side),
    NewRow,
    DuplicateRow,
    DeleteRow,
    ByParts,
    NextLine,
    CutLaterLines,
    GroupSteps,
    UngroupSteps,
}

/// Left or up, and right or down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Before,
    After,
}

impl Side {
    pub fn of(self, position: usize) -> Option<usize> {
        if self == Side::Before { position.checked_sub(1) } else { position.checked_add(1) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Multiplier {
    MinusOne,
    I,
    Two,
    Half,
    RootTwo,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileAction {
    New,
    Open,
    Save,
    SaveAs,
    Recent(usize),
    Recover(usize),
    Example(usize),
    Quit,
}

/// What needs a line of text first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ask {
    /// With a digit that is typed already.
    Coefficient(Option<u8>),
    Power,
    Subscript,
    /// The degree of a new root.
    Root,
    IndexName,
    RowName,
    Caption,
    Formula,
}

/// What the result panel answers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Question {
    #[default]
    Result,
    Steps,
    Invariance,
    /// The terms that make it invariant.
    Completion,
    Superfield,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    ZoomIn,
    ZoomOut,
    ActualSize,
    Fit,
    Page(Side),
    FoldUnchanged,
    FoldTable,
    Snap,
    Colour,
    Letters,
    OmitLines,
    Theme(egui::ThemePreference),
    Larger,
    Smaller,
    OwnFileDialog,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Clip {
    Selection,
    Result,
    Lines,
    Tikz,
    Svg,
    Image,
}
