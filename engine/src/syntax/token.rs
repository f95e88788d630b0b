//! From TeX's many spellings to the few tokens of the language.

use super::macros::{Input, is_display, spelled};
use super::scan::{Lexeme, Placed};
use crate::error::{Error, Place, Result};
use crate::formula::{Relation, Series};
use crate::term::{Accent, Letter};
use Lexeme::{Char, Command};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
    /// TeX's own braces, which are not printed.
    Group,
    /// `\left.` … `\right|`
    Evaluated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Letter(Letter),
    Digit(u8),
    Point,
    Accent(Accent),
    Bar,
    Dot,
    Frac,
    Over,
    Partial,
    Box,
    Dagger,
    Star,
    Trace,
    Integral,
    Series(Series),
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
    Colon,
    Comma,
    // These only lay formulas out, and `split` removes them.
    Newline { indented: bool },
    Separator,
    RowEnd,
    Align,
    Gap,
}

#[rustfmt::skip]
const COMMANDS: &[(&[&str], Token)] = &[
    (&["bar", "overline"], Token::Bar), (&["dot"], Token::Dot),
    (&["tilde", "widetilde"], Token::Accent(Accent::Tilde)), (&["hat", "widehat"], Token::Accent(Accent::Hat)),
    (&["mathcal", "cal", "mathscr"], Token::Accent(Accent::Calligraphic)),
    (&["frac", "tfrac", "dfrac", "cfrac", "nicefrac"], Token::Frac), (&["over"], Token::Over),
    (&["partial"], Token::Partial), (&["Box", "square"], Token::Box),
    (&["dagger", "dag"], Token::Dagger), (&["ast", "star"], Token::Star),
    (&["Tr", "tr"], Token::Trace), (&["int"], Token::Integral), (&["ln"], Token::Series(Series::Log)),
    (&["{", "lbrace"], Token::Open(Bracket::Curly)), (&["}", "rbrace"], Token::Close(Bracket::Curly)),
    (&["lbrack"], Token::Open(Bracket::Square)), (&["rbrack"], Token::Close(Bracket::Square)),
    (&["vert", "mid", "lvert", "rvert"], Token::Pipe), (&["cdot", "times"], Token::Times),
    (&["neq", "ne"], Token::Relation(Relation::Unequal)), (&["simeq"], Token::Relation(Relation::Equivalent)),
    (&["coloneqq", "coloneq"], Token::Define), (&["colon"], Token::Colon), (&["quad", "qquad"], Token::Gap),
    (&["vartheta"], Token::Letter(Letter::of('θ'))), (&["varepsilon"], Token::Letter(Letter::of('ε'))),
];

#[rustfmt::skip]
const IGNORED: &[&str] = &[
    "", " ", "\t", ",", ";", ":", "!", ">", "/", "thinspace", "medspace", "thickspace", "enspace", "negthinspace",
    "nonumber", "notag", "displaystyle", "textstyle", "scriptstyle", "limits", "nolimits", "allowbreak", "relax",
    "big", "Big", "bigg", "Bigg", "bigl", "Bigl", "biggl", "Biggl", "bigr", "Bigr", "biggr", "Biggr", "bigm", "Bigm",
    "ensuremath", "boxed", "lefteqn",
];
const IGNORED_WITH_ARGUMENT: &[&str] =
    &["label", "tag", "hspace", "vspace", "mspace", "phantom", "hphantom", "vphantom", "usepackage"];
const UPRIGHT: &[&str] = &["mathrm", "text", "textrm", "operatorname", "mbox", "hbox"];

#[derive(Default)]
struct Tokens {
    out: Vec<(Token, Place)>,
    /// Inside `$…$` or an environment a new line is only a space.
    math_depth: usize,
    in_dollars: bool,
    /// Words are allowed after the colon of a declaration.
    declaring: bool,
    /// For each open `\left`, whether it is `\left.`
    lefts: Vec<bool>,
}

pub(super) fn tokens(lexemes: Vec<Placed>) -> Result<Vec<(Token, Place)>> {
    let mut tokens = Tokens { out: Vec::with_capacity(lexemes.len()), ..Tokens::default() };
    let mut input = Input::new(lexemes);
    while let Some((lexeme, place)) = input.next() {
        let token = match lexeme {
            Lexeme::Newline { indented } => {
                (tokens.math_depth == 0 && !tokens.in_dollars).then_some(Token::Newline { indented })
            }
            Char(character) => tokens.character(character, place, &mut input)?,
            Command(name) => tokens.command(name, place, &mut input)?,
        };
        match token {
            Some(Token::Colon) => tokens.declaring = true,
            Some(Token::Newline { .. } | Token::Separator | Token::RowEnd) => tokens.declaring = false,
            _ => {}
        }
        tokens.out.extend(token.map(|token| (token, place)));
    }
    Ok(tokens.out)
}

fn function(word: &str) -> Option<Token> {
    match word {
        "tr" | "Tr" => Some(Token::Trace),
        _ => Series::ALL.iter().find(|series| series.spelling() == word).map(|&series| Token::Series(series)),
    }
}

impl Tokens {
    fn character(&mut self, character: char, place: Place, input: &mut Input) -> Result<Option<Token>> {
        if let Some(letter) = Letter::new(character) {
            return Ok(Some(Self::spelled_function(character, place, input).unwrap_or(Token::Letter(letter))));
        }
        Ok(Some(match character {
            '0'..='9' => Token::Digit(character as u8 - b'0'),
            '.' => Token::Point,
            '^' => Token::Up,
            '_' => Token::Down,
            '(' => Token::Open(Bracket::Round),
            '[' => Token::Open(Bracket::Square),
            '{' if input.eat(Command("rm")) => {
                let words = input.until('}', place)?;
                return self.upright(words, place, input);
            }
            '{' => Token::Open(Bracket::Group),
            ')' => Token::Close(Bracket::Round),
            ']' => Token::Close(Bracket::Square),
            '}' => Token::Close(Bracket::Group),
            '|' => Token::Pipe,
            '+' => Token::Plus,
            '-' => Token::Minus,
            '/' => Token::Slash,
            '*' => Token::Star,
            '=' => Token::Relation(Relation::Equal),
            '!' if input.eat(Char('=')) => Token::Relation(Relation::Unequal),
            ':' if input.eat(Char('=')) => Token::Define,
            ':' => Token::Colon,
            ',' => Token::Comma,
            ';' => Token::Separator,
            '&' => Token::Align,
            '~' => return Ok(None),
            '$' => {
                input.eat(Char('$'));
                self.in_dollars ^= true;
                Token::Separator
            }
            _ => {
                let hint = if character == '\'' {
                    r"number things instead: \psi_1, or _{\alpha_1} for an index"
                } else {
                    "remove it, or start a comment with %"
                };
                return Err(Error::input(
                    place,
                    format!("the character {character:?} has no meaning in a formula"),
                    hint,
                ));
            }
        }))
    }

    /// `tr(` and `exp(` as plain letters.
    fn spelled_function(first: char, place: Place, input: &mut Input) -> Option<Token> {
        if !"tTelsc".contains(first) {
            return None;
        }
        let ahead: Vec<Placed> = input.ahead().take(4).collect();
        let length = ahead.iter().position(|(lexeme, _)| *lexeme == Char('('))?;
        let unspaced = ahead[length].1.start == place.end + length;
        let token = function(&format!("{first}{}", spelled(&ahead[..length]))).filter(|_| unspaced)?;
        (0..length).for_each(|_| _ = input.next());
        Some(token)
    }

    fn command(&mut self, name: &str, place: Place, input: &mut Input) -> Result<Option<Token>> {
        let greek = Letter::spelled(name).filter(|letter| letter.is_greek()).map(Token::Letter);
        let listed = || COMMANDS.iter().find(|(names, _)| names.contains(&name)).map(|&(_, token)| token);
        if let Some(token) = greek.or_else(listed).or_else(|| function(name)) {
            return Ok(Some(token));
        }
        Ok(match name {
            "\\" | "cr" => {
                // `\\[2pt]`, but not a bracket that starts the next row.
                let unit = input
                    .ahead()
                    .take(12)
                    .skip_while(|(lexeme, _)| !matches!(lexeme, Char('0'..='9' | '.')))
                    .take_while(|(l, _)| *l != Char(']'));
                let unit = spelled(&unit.collect::<Vec<_>>());
                if ["pt", "mm", "cm", "ex", "em", "in"].iter().any(|suffix| unit.ends_with(suffix)) {
                    input.optional(place)?;
                }
                Some(Token::RowEnd)
            }
            "[" | "(" | "]" | ")" => Some(self.math(matches!(name, "[" | "("))),
            "begin" | "end" => match spelled(&input.argument(place)?).as_str() {
                environment if is_display(environment) => Some(self.math(name == "begin")),
                "split" | "aligned" | "gathered" | "subequations" => None,
                other => {
                    return Err(Error::input(
                        place,
                        format!("the environment {other} holds no formula that can be read"),
                        "use equation, align or eqnarray",
                    ));
                }
            },
            "left" => {
                self.lefts.push(input.eat(Char('.')));
                (self.lefts.last() == Some(&true)).then_some(Token::Open(Bracket::Evaluated))
            }
            "right" => {
                let evaluated = self.lefts.pop() == Some(true);
                let pipe = matches!(input.peek(), Some(Char('|') | Command("vert" | "rvert")));
                if evaluated && !pipe {
                    // `\left.` only carried a bracket over from the row before.
                    let opened = self.out.iter().rposition(|&(token, _)| token == Token::Open(Bracket::Evaluated));
                    opened.map(|at| self.out.remove(at));
                }
                input.eat(Char('.'));
                (evaluated && pipe).then_some(Token::Close(Bracket::Evaluated))
            }
            "not" if input.eat(Char('=')) => Some(Token::Relation(Relation::Unequal)),
            "not" if input.eat(Command("simeq")) => Some(Token::Relation(Relation::Inequivalent)),
            _ if IGNORED.contains(&name) => None,
            _ if IGNORED_WITH_ARGUMENT.contains(&name) => {
                input.eat(Char('*'));
                input.optional(place)?;
                input.argument(place).map(|_| None)?
            }
            _ if UPRIGHT.contains(&name) => {
                let words = input.argument(place)?;
                self.upright(words, place, input)?
            }
            _ => return Err(unknown_command(name, place)),
        })
    }

    fn math(&mut self, begins: bool) -> Token {
        self.math_depth = if begins { self.math_depth + 1 } else { self.math_depth.saturating_sub(1) };
        Token::Separator
    }

    fn upright<'a>(&mut self, lexemes: Vec<Placed<'a>>, place: Place, input: &mut Input<'a>) -> Result<Option<Token>> {
        let words = spelled(&lexemes).replace('~', "");
        if let Some(token) = function(&words) {
            Ok(Some(token))
        } else if self.declaring || words.chars().count() < 2 {
            input.put_back(lexemes);
            Ok(None)
        } else if matches!(words.to_lowercase().replace('.', "").as_str(), "hc" | "cc") {
            Err(Error::input(
                place,
                format!("{words} does not say which terms it conjugates"),
                r"write X + (X)^\dagger, or name the terms first with :=",
            ))
        } else {
            Err(Error::input(
                place,
                format!("the words \"{words}\" have no meaning in a formula"),
                "remove them, or start a comment with %",
            ))
        }
    }
}

fn unknown_command(name: &str, place: Place) -> Error {
    let hint = match name {
        "equiv" => "write := for a definition, or = for a relation".into(),
        "sim" | "approx" | "cong" => r"write \simeq for equality up to a total derivative".into(),
        "pm" | "mp" => "write one line for each sign".into(),
        "not" | "slashed" => r"write the σ out: \sigma^m\partial_m".into(),
        "dots" | "ldots" | "cdots" | "sum" | "prod" => "write every factor and term out".into(),
        "nabla" => r"write \partial for a derivative, or \mathcal{D} for the spinor derivative".into(),
        _ => {
            let greek = Letter::all().filter(|letter| letter.is_greek()).map(Letter::spelling);
            let known = greek
                .chain(COMMANDS.iter().flat_map(|(names, _)| names.iter().copied()))
                .chain(Series::ALL.iter().map(|s| s.spelling()));
            let short: String = name.chars().take(40).collect();
            let nearest =
                known.map(|known| (strsim::jaro_winkler(&short, known), known)).max_by(|a, b| a.0.total_cmp(&b.0));
            match nearest.filter(|&(likeness, _)| likeness > 0.75) {
                Some((_, known)) => {
                    format!(r"did you mean \{known}? A macro of your own needs its \newcommand in the same input")
                }
                None => r"a macro of your own needs its \newcommand in the same input".into(),
            }
        }
    };
    Error::input(place, format!(r"unknown command \{name}"), hint)
}

impl Token {
    pub fn starts_factor(self) -> bool {
        use Token::{Accent, Bar, Box, Digit, Frac, Integral, Letter, Open, Partial, Point, Series, Trace};
        matches!(
            self,
            Letter(_)
                | Digit(_)
                | Point
                | Accent(_)
                | Bar
                | Frac
                | Partial
                | Box
                | Trace
                | Integral
                | Series(_)
                | Open(_)
        )
    }
}
