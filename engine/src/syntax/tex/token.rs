//! The few tokens of the language, and TeX's commands for them.

use crate::formula::{Relation, Series};
use crate::term::{Accent, Letter, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    Round,
    Square,
    Curly,
    /// TeX's own braces, which are not printed.
    Group,
    /// `\left.` … `\right|`
    Evaluated,
}

/// What a derivative under an arrow acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Left,
    Right,
    /// The right, minus the left.
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Letter(Letter),
    /// Upright letters in a subscript.
    Word(Word),
    Digit(u8),
    Point,
    Accent(Accent),
    Bar,
    Dot,
    Prime,
    Frac,
    Over,
    Partial,
    Nabla,
    Box,
    Dagger,
    Star,
    Trace,
    Determinant,
    Dual,
    /// An arrow over the derivative that follows.
    Directed(Direction),
    RealPart,
    ImaginaryPart,
    OnShell,
    /// h.c. or c.c.
    Conjugates,
    Integral,
    Sum,
    Series(Series),
    /// The first function over the second, as tan is.
    Quotient(Series, Series),
    Factorial,
    Up,
    Down,
    Open(Bracket),
    Close(Bracket),
    Pipe,
    Plus,
    Minus,
    Slash,
    Times,
    Relation(Relation),
    Define,
    Equiv,
    Arrow,
    Colon,
    Comma,
    /// What could not be understood, by its number in a list of errors.
    Fault(usize),
    // These only lay formulas out, and `split` removes them.
    Newline {
        indented: bool,
    },
    Separator,
    /// Where a display begins or ends.
    Edge,
    RowEnd,
    Align,
    Gap,
    /// An equation's label, by its number in a list.
    Label(usize),
}

#[rustfmt::skip]
pub(super) const COMMANDS: &[(&[&str], Token)] = &[
    (&["bar", "overline", "widebar"], Token::Bar), (&["dot"], Token::Dot), (&["prime"], Token::Prime),
    (&["tilde", "widetilde"], Token::Accent(Accent::Tilde)), (&["hat", "widehat"], Token::Accent(Accent::Hat)),
    (&["mathcal", "cal", "mathscr"], Token::Accent(Accent::Calligraphic)),
    (&["frac", "tfrac", "dfrac", "cfrac", "nicefrac"], Token::Frac), (&["over"], Token::Over),
    (&["partial"], Token::Partial), (&["nabla"], Token::Nabla), (&["Box", "square"], Token::Box),
    (&["dagger", "dag"], Token::Dagger), (&["ast", "star"], Token::Star),
    (&["int", "iint"], Token::Integral), (&["sum"], Token::Sum),
    (&["{", "lbrace"], Token::Open(Bracket::Curly)), (&["}", "rbrace"], Token::Close(Bracket::Curly)),
    (&["lbrack"], Token::Open(Bracket::Square)), (&["rbrack"], Token::Close(Bracket::Square)),
    (&["vert", "mid", "lvert", "rvert"], Token::Pipe), (&["cdot", "times"], Token::Times),
    (&["neq", "ne"], Token::Relation(Relation::Unequal)), (&["simeq"], Token::Relation(Relation::Equivalent)),
    (&["coloneqq", "coloneq"], Token::Define), (&["equiv"], Token::Equiv),
    (&["to", "rightarrow", "mapsto", "longrightarrow"], Token::Arrow),
    (&["colon"], Token::Colon), (&["quad", "qquad", "hfill"], Token::Gap),
    (&["Rightarrow", "Longrightarrow", "implies", "Leftrightarrow", "Longleftrightarrow", "iff", "therefore"], Token::Separator),
    (&["vartheta"], Token::Letter(Letter::of('θ'))), (&["varepsilon"], Token::Letter(Letter::of('ε'))),
    (&["varrho"], Token::Letter(Letter::of('ρ'))), (&["varPhi"], Token::Letter(Letter::of('Φ'))),
    (&["top", "intercal"], Token::Letter(Letter::of('T'))),
    (&["imath"], Token::Letter(Letter::of('i'))), (&["jmath"], Token::Letter(Letter::of('j'))),
];

const QUOTIENTS: [(&str, Series, Series); 4] = [
    ("tan", Series::Sin, Series::Cos),
    ("cot", Series::Cos, Series::Sin),
    ("tanh", Series::Sinh, Series::Cosh),
    ("coth", Series::Cosh, Series::Sinh),
];

/// The operator of this name, as a command or as upright letters.
pub(super) fn function(word: &str) -> Option<Token> {
    match word {
        "tr" | "Tr" => Some(Token::Trace),
        "det" | "Det" => Some(Token::Determinant),
        "dual" => Some(Token::Dual),
        "Re" => Some(Token::RealPart),
        "Im" => Some(Token::ImaginaryPart),
        "onshell" => Some(Token::OnShell),
        "ln" => Some(Token::Series(Series::Log)),
        _ if let Some(&(_, above, below)) = QUOTIENTS.iter().find(|own| own.0 == word) => {
            Some(Token::Quotient(above, below))
        }
        _ => Series::ALL.iter().find(|series| series.spelling() == word).map(|&series| Token::Series(series)),
    }
}

impl Token {
    pub const fn of(character: char) -> Token {
        Token::Letter(Letter::of(character))
    }

    pub fn starts_factor(self) -> bool {
        use Token::{
            Accent, Bar, Box, Digit, Frac, ImaginaryPart, Integral, Letter, Nabla, OnShell, Open, Partial, Point,
        };
        use Token::{RealPart, Series, Sum, Trace};
        let is_symbol = matches!(self, Letter(_) | Accent(_) | Bar | Partial | Nabla | Box);
        let is_function = matches!(self, Trace | RealPart | ImaginaryPart | OnShell | Integral | Sum | Series(_));
        let is_other = matches!(self, Token::Determinant | Token::Dual | Token::Directed(_) | Token::Quotient(..));
        is_symbol || is_function || is_other || matches!(self, Digit(_) | Point | Frac | Open(_))
    }

    /// Whether it stands between two sides.
    pub fn relates(self) -> bool {
        matches!(self, Token::Relation(_) | Token::Define | Token::Equiv)
    }

    /// +1 for an opening bracket and −1 for a closing one.
    pub fn nesting(self) -> i32 {
        i32::from(matches!(self, Token::Open(_))) - i32::from(matches!(self, Token::Close(_)))
    }

    /// LaTeX that reads as this token. A fault has none.
    pub fn latex(self) -> Option<String> {
        let plain = match self {
            Token::Fault(_) => return None,
            Token::Letter(letter) => return Some(letter.to_string()),
            Token::Word(word) => return Some(word.latex()),
            Token::Digit(digit) => return Some(digit.to_string()),
            Token::Series(series) => return Some(format!(r"\{}", series.spelling())),
            Token::Quotient(above, _) => {
                return QUOTIENTS.iter().find(|own| own.1 == above).map(|own| format!(r"\{}", own.0));
            }
            Token::Factorial => "! ",
            Token::Relation(relation) => relation.latex(),
            Token::Accent(Accent::None) => "",
            Token::Accent(Accent::Tilde) => r"\tilde",
            Token::Accent(Accent::Hat) => r"\hat",
            Token::Accent(Accent::Calligraphic) => r"\mathcal",
            Token::Open(bracket) => bracket.latex()[0],
            Token::Close(bracket) => bracket.latex()[1],
            Token::Point => ".",
            Token::Bar => r"\bar",
            Token::Dot => r"\dot",
            Token::Prime => r"\prime",
            Token::Frac => r"\frac",
            Token::Over => r"\over",
            Token::Partial => r"\partial",
            Token::Nabla => r"\nabla",
            Token::Box => r"\Box",
            Token::Dagger => r"\dagger",
            Token::Star => "*",
            Token::Trace => r"\mathrm{tr}",
            Token::Determinant => r"\det",
            Token::Dual => r"\mathrm{dual}",
            Token::Directed(Direction::Left) => r"\overleftarrow",
            Token::Directed(Direction::Right) => r"\overrightarrow",
            Token::Directed(Direction::Both) => r"\overleftrightarrow",
            Token::RealPart => r"\mathrm{Re}",
            Token::ImaginaryPart => r"\mathrm{Im}",
            Token::OnShell => r"\mathrm{onshell}",
            Token::Conjugates => r"\mathrm{h.c.}",
            Token::Integral => r"\int",
            Token::Sum => r"\sum",
            Token::Up => "^",
            Token::Down => "_",
            Token::Pipe => "|",
            Token::Plus => "+",
            Token::Minus => "-",
            Token::Slash => "/",
            Token::Times => r"\cdot",
            Token::Define => ":=",
            Token::Equiv => r"\equiv",
            Token::Arrow => r"\to",
            Token::Colon => ":",
            Token::Comma => ",",
            Token::Newline { .. } | Token::Separator | Token::Edge | Token::RowEnd => ";",
            Token::Align | Token::Gap | Token::Label(_) => " ",
        };
        Some(plain.into())
    }
}

impl Bracket {
    /// How it opens and closes.
    pub fn latex(self) -> [&'static str; 2] {
        match self {
            Bracket::Round => ["(", ")"],
            Bracket::Square => ["[", "]"],
            Bracket::Curly => [r"\{", r"\}"],
            Bracket::Group => ["{", "}"],
            Bracket::Evaluated => [r"\left.", r"\right|"],
        }
    }
}
