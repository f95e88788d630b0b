//! From TeX's many spellings to tokens.

use super::expand::is_display;
use super::input::{Input, spelled};
use super::scan::{Lexeme, Placed};
use super::split::Tokens;
use super::token::{Bracket, COMMANDS, Direction, Token, function};
use crate::error::{Error, Misfit, Place, Result};
use crate::formula::{Relation, Series};
use crate::term::{Letter, Word};
use Lexeme::{Char, Command};

#[rustfmt::skip]
const IGNORED: &[&str] = &[
    "", " ", "\t", ",", ";", ":", "!", ">", "/", "@", "thinspace", "medspace", "thickspace", "enspace", "negthinspace",
    "nonumber", "notag", "displaystyle", "textstyle", "scriptstyle", "scriptscriptstyle", "limits", "nolimits",
    "big", "Big", "bigg", "Bigg", "bigl", "Bigl", "biggl", "Biggl", "bigr", "Bigr", "biggr", "Biggr", "bigm", "Bigm", "middle",
    "allowbreak", "relax", "protect", "xspace", "strut", "mathstrut", "displaybreak", "qedhere", "makeatletter", "makeatother",
];
const IGNORED_WITH_ARGUMENT: &[&str] = &[
    "tag",
    "hspace",
    "vspace",
    "mspace",
    "phantom",
    "hphantom",
    "vphantom",
    "usepackage",
    "color",
    "footnote",
    "index",
];
/// These only style their argument.
#[rustfmt::skip]
const TRANSPARENT: &[&str] = &[
    "ensuremath", "boxed", "lefteqn", "mathop", "mathord", "mathrel", "mathbin", "mathopen", "mathclose", "smash", "mathit",
    "mathnormal", "shoveleft", "shoveright",
];
const UPRIGHT: &[&str] = &["mathrm", "text", "textrm", "textnormal", "textup", "operatorname", "mbox", "hbox"];
/// These begin a line that sets conventions.
const KEYWORDS: &[&str] = &["convention", "conventions", "letters"];
/// Text that joins two relations.
const CONJUNCTIONS: &[&str] =
    &["and", "where", "with", "so", "or", "thus", "hence", "while", "whereas", "ie", "sothat"];

#[derive(Default)]
struct Tokenizer {
    out: Tokens,
    labels: Vec<String>,
    /// Inside `$…$` or an environment a new line is only a space.
    math_depth: usize,
    in_dollars: bool,
    /// Words are allowed after the colon of a declaration.
    declaring: bool,
    /// For each open `\left`, whether it is `\left.`
    lefts: Vec<bool>,
    /// For each open brace, whether it is in a subscript.
    braces: Vec<bool>,
}

/// The tokens, the labels and the faults that they refer to.
pub(super) fn tokenize(lexemes: Vec<Placed>, mut faults: Vec<Error>) -> (Tokens, Vec<String>, Vec<Error>) {
    let mut tokenizer = Tokenizer { out: Vec::with_capacity(lexemes.len()), ..Tokenizer::default() };
    let mut input = Input::new(lexemes);
    while let Some((lexeme, place)) = input.next() {
        input.latest = place;
        let is_in_mathematics = tokenizer.math_depth > 0 || tokenizer.in_dollars;
        let token = match lexeme {
            Lexeme::Newline { .. } if is_in_mathematics => Ok(None),
            Lexeme::Newline { indented } => Ok(Some(Token::Newline { indented })),
            Lexeme::EndOfFile => Ok(None),
            Lexeme::Directive => Ok(Some(Token::Separator)),
            Lexeme::Fault(number) => Ok(Some(Token::Fault(number))),
            Char(character) => tokenizer.character(character, place, &mut input),
            Command(name) => tokenizer.command(name, place, &mut input),
        };
        match token {
            Ok(None) => {}
            Ok(Some(token)) => tokenizer.push(token, place),
            Err(error) => {
                // Its place holds all that it took, so that a draft of it loses nothing.
                let place = place.to(input.latest);
                tokenizer.push(Token::Fault(faults.len()), place);
                faults.push(error);
            }
        }
    }
    (tokenizer.out, tokenizer.labels, faults)
}

impl Tokenizer {
    fn last(&self) -> Option<Token> {
        self.out.last().map(|&(token, _)| token)
    }

    fn is_in_subscript(&self) -> bool {
        match self.last() {
            Some(Token::Down) => true,
            Some(Token::Up) => false,
            Some(_) | None => self.braces.last() == Some(&true),
        }
    }

    fn push(&mut self, token: Token, place: Place) {
        match token {
            Token::Colon => {
                let ends_with = |word: &str| {
                    self.out
                        .iter()
                        .rev()
                        .map(|&(token, _)| token)
                        .take(word.len())
                        .eq(word.chars().rev().map(Token::of))
                };
                self.declaring = !ends_with("convention");
            }
            Token::Newline { .. } | Token::Separator | Token::RowEnd => self.declaring = false,
            Token::Edge => (self.declaring, self.braces, self.lefts) = Default::default(),
            Token::Open(Bracket::Group) => self.braces.push(self.is_in_subscript()),
            Token::Close(Bracket::Group) => _ = self.braces.pop(),
            _ => {}
        }
        self.out.push((token, place));
    }

    fn character(&mut self, character: char, place: Place, input: &mut Input) -> Result<Option<Token>> {
        if let Some(letter) = Letter::new(character) {
            return Ok(Some(spelled_word(character, place, input).unwrap_or(Token::Letter(letter))));
        }
        Ok(Some(match character {
            '0'..='9' => Token::Digit(character as u8 - b'0'),
            '.' => Token::Point,
            '^' => Token::Up,
            '_' => Token::Down,
            '\'' => Token::Prime,
            '(' => Token::Open(Bracket::Round),
            '[' => Token::Open(Bracket::Square),
            '{' if input.eat(Command("rm")) => {
                let words = input.until('}', place)?;
                return self.upright(words, place, input);
            }
            // The braces that end a colour are no bracket.
            '{' if input.peek() == Some(Command("color"))
                && !matches!(
                    self.last(),
                    Some(Token::Up | Token::Down | Token::Frac | Token::Close(Bracket::Group))
                ) =>
            {
                let coloured = input.until('}', place)?;
                input.put_back(coloured);
                return Ok(None);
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
            '!' if input
                .ahead()
                .next()
                .is_some_and(|(next, at)| next == Char('=') && (at.start == place.end || at == place)) =>
            {
                let end = input.next().map_or(place, |(_, at)| at);
                self.push(Token::Relation(Relation::Unequal), place.to(end));
                return Ok(None);
            }
            '!' => Token::Factorial,
            ':' if input.eat(Char('=')) => Token::Define,
            ':' => Token::Colon,
            ',' => Token::Comma,
            ';' => Token::Separator,
            '&' => Token::Align,
            '~' => return Ok(None),
            '$' => {
                input.eat(Char('$'));
                self.in_dollars ^= true;
                Token::Edge
            }
            _ => {
                let cause = format!("the character {character:?} has no meaning in a formula");
                return Err(Error::input(place, cause, "remove it, or start a comment with %"));
            }
        }))
    }

    fn command<'a>(&mut self, name: &str, place: Place, input: &mut Input<'a>) -> Result<Option<Token>> {
        let greek = Letter::spelled(name).filter(|letter| letter.is_greek()).map(Token::Letter);
        let listed = || COMMANDS.iter().find(|(names, _)| names.contains(&name)).map(|&(_, token)| token);
        if let Some(token) = greek.or_else(listed).or_else(|| function(name)) {
            return Ok(Some(token));
        }

        Ok(match name {
            "\\" | "cr" => {
                skip_row_spacing(input, place)?;
                Some(Token::RowEnd)
            }
            "[" | "(" | "]" | ")" => Some(self.edge(matches!(name, "[" | "("))),
            "begin" | "end" => self.environment(name == "begin", place, input)?,
            "left" => {
                let is_invisible = input.eat(Char('.'));
                self.lefts.push(is_invisible);
                if is_invisible { Some(Token::Open(Bracket::Evaluated)) } else { None }
            }
            "right" => self.right(input),
            "overleftrightarrow" | "overleftarrow" | "overrightarrow" | "overset" | "underset" | "stackrel" => {
                decorated(name, place, input)?
            }
            "underbrace" | "overbrace" | "underbracket" | "overbracket" => {
                unbrace(name, place, input)?;
                None
            }
            "not" if input.eat(Char('=')) => Some(Token::Relation(Relation::Unequal)),
            "not" if input.eat(Command("simeq")) => Some(Token::Relation(Relation::Inequivalent)),
            "label" => {
                self.labels.push(spelled(&input.argument(place)?));
                Some(Token::Label(self.labels.len() - 1))
            }
            "intertext" | "shortintertext" => input.argument(place).map(|_| Some(Token::RowEnd))?,
            "kern" | "mkern" | "hskip" | "mskip" => {
                skip_length(input);
                None
            }
            "rm" => {
                let words = input.take_while(|(next, _)| matches!(next, Char('a'..='z' | 'A'..='Z' | '.')));
                self.upright(words, place, input)?
            }
            _ if IGNORED.contains(&name) => None,
            _ if TRANSPARENT.contains(&name) => {
                unstyle(place, input)?;
                None
            }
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

    fn environment(&mut self, begins: bool, place: Place, input: &mut Input) -> Result<Option<Token>> {
        let environment = spelled(&input.argument(place)?);
        let stem = environment.trim_end_matches('*');
        let takes_columns = stem.ends_with("alignat") || ["alignedat", "IEEEeqnarray", "empheq"].contains(&stem);
        if begins
            && (takes_columns || stem == "aligned" && input.ahead().nth(2).is_some_and(|(next, _)| next == Char(']')))
        {
            input.optional(place)?;
        }
        if begins && takes_columns {
            input.argument(place)?;
        }

        match stem {
            _ if is_display(stem) => Ok(Some(self.edge(begins))),
            "split" | "aligned" | "alignedat" | "gathered" | "multlined" | "subequations" => Ok(None),
            _ => {
                // All of it is one fault, so that no row of a matrix is taken for a formula.
                let mut depth = i32::from(begins);
                input.take_while(|(next, _)| {
                    let is_inside = depth > 0;
                    depth += i32::from(next == Command("begin")) - i32::from(next == Command("end"));
                    is_inside
                });
                if begins && input.peek() == Some(Char('{')) {
                    input.argument(place)?;
                }
                let cause = format!("the environment {environment} holds no formula that can be read");
                Err(Error::input(place, cause, "use equation, align or eqnarray"))
            }
        }
    }

    fn right(&mut self, input: &mut Input) -> Option<Token> {
        let began_invisibly = self.lefts.pop() == Some(true);
        if began_invisibly && matches!(input.peek(), Some(Char('|') | Command("vert" | "rvert"))) {
            return Some(Token::Close(Bracket::Evaluated));
        }

        // `\left.` only carried a bracket over from the row before.
        if began_invisibly
            && let Some(opened) = self.out.iter().rposition(|&(token, _)| token == Token::Open(Bracket::Evaluated))
        {
            self.out.remove(opened);
        }
        input.eat(Char('.'));
        None
    }

    fn edge(&mut self, begins: bool) -> Token {
        self.math_depth = if begins { self.math_depth + 1 } else { self.math_depth.saturating_sub(1) };
        Token::Edge
    }

    fn upright<'a>(
        &mut self,
        mut lexemes: Vec<Placed<'a>>,
        place: Place,
        input: &mut Input<'a>,
    ) -> Result<Option<Token>> {
        lexemes
            .retain(|(lexeme, _)| !matches!(lexeme, Command(name) if IGNORED.contains(name)) && *lexeme != Char('~'));
        let words = spelled(&lexemes);
        let plain: String =
            words.chars().filter(|character| character.is_alphanumeric()).collect::<String>().to_lowercase();
        let is_only_text = words.chars().count() == lexemes.len();

        if let Some(word) = Word::new(&words.replace(['.', '-'], "")).filter(|_| is_only_text && self.is_in_subscript())
        {
            return Ok(Some(Token::Word(word)));
        }
        // \operatorname{\mathrm{Tr}} has braces left in it.
        if let Some(token) = function(words.trim_matches(['{', '}'])) {
            return Ok(Some(token));
        }
        if self.declaring || words.chars().count() < 2 || KEYWORDS.contains(&words.as_str()) {
            input.put_back(lexemes);
            return Ok(None);
        }
        if ["hc", "cc"].contains(&plain.as_str()) {
            return Ok(Some(Token::Conjugates));
        }

        let stands_apart = matches!(
            self.last(),
            None | Some(Token::Gap | Token::Comma | Token::Point | Token::RowEnd | Token::Edge | Token::Separator)
        );
        let is_a_side = input.ahead().map(|(next, _)| next).find(|next| *next != Char('&')) == Some(Char('='));
        // STr(m²) is no remark before m².
        let is_applied = matches!(input.peek(), Some(Char('(' | '[' | '^' | '_') | Command("left")))
            && words.chars().all(|character| character.is_ascii_alphabetic());
        let is_operator = is_applied || ["str", "sdet", "pf", "diag"].contains(&plain.as_str());
        if stands_apart && !is_a_side && !is_operator || CONJUNCTIONS.contains(&plain.as_str()) {
            return Ok(Some(Token::Separator));
        }

        let cause = format!("the words \"{words}\" have no meaning in a formula");
        let error = Error::input(place, cause, "remove them, or start a comment with %");
        let names_derivatives = ["derivative", "surface", "boundary"].iter().any(|word| words.contains(word));
        Err(if names_derivatives { error.being(Misfit::DroppedDerivatives) } else { error })
    }
}

/// Takes `\underbrace` and its remark off an argument.
fn unbrace(name: &str, place: Place, input: &mut Input) -> Result<()> {
    let braced = input.argument(place)?;
    if input.eat(Char(if name.starts_with("under") { '_' } else { '^' })) {
        skip_remark(input, place)?;
    }
    // The brace is printed, but is no bracket.
    input.put_back(braced);
    Ok(())
}

/// Takes the style off an argument.
fn unstyle(place: Place, input: &mut Input) -> Result<()> {
    // A sign or a relation in it belongs to the formula around it.
    let mut argument = input.argument(place)?;
    if !argument.iter().any(|(lexeme, _)| matches!(lexeme, Char('=') | Command("equiv" | "simeq")))
        && argument.len() > 1
    {
        argument = [vec![(Char('{'), place)], argument, vec![(Char('}'), place)]].concat();
    }
    input.put_back(argument);
    Ok(())
}

/// The `-2pt` of a kern.
fn skip_length(input: &mut Input) {
    input.take_while(|(next, _)| matches!(next, Char('0'..='9' | '.' | '-' | '+')));
    let mut unit = 0..2;
    input.take_while(|(next, _)| matches!(next, Char('a'..='z')) && unit.next().is_some());
}

/// `tr(`, `exp(` and `h.c.` as plain letters.
fn spelled_word(first: char, place: Place, input: &mut Input) -> Option<Token> {
    if !"tTelschHod".contains(first) {
        return None;
    }
    let ahead: Vec<Placed> = input.ahead().take(7).collect();
    let (token, length) = if "hHc".contains(first) && matches!(ahead[..], [(Char('.'), _), (Char('c'), _), ..]) {
        (Token::Conjugates, if matches!(ahead[..], [_, _, (Char('.'), _), ..]) { 3 } else { 2 })
    } else {
        let length = ahead.iter().position(|(lexeme, _)| *lexeme == Char('('))?;
        let is_unspaced = ahead[length].1.start == place.end + length;
        (function(&format!("{first}{}", spelled(&ahead[..length]))).filter(|_| is_unspaced)?, length)
    };

    for _ in 0..length {
        input.next();
    }
    Some(token)
}

/// The arrow of `\overleftarrow{\partial}` or `\overset{\leftrightarrow}{\partial}`. What is under it comes next.
/// A remark over a relation is dropped.
fn decorated(command: &str, place: Place, input: &mut Input) -> Result<Option<Token>> {
    let above = match command.strip_prefix("over").filter(|rest| rest.ends_with("arrow")) {
        Some(arrow) => arrow,
        None => match input.argument(place)?[..] {
            [(Command(name), _)] => name,
            _ => "",
        },
    };
    let below = input.argument(place)?;
    let is_relation =
        matches!(below[..], [(Char('=') | Command("equiv" | "simeq" | "to" | "rightarrow" | "longrightarrow"), _)]);
    input.put_back(below);

    match above {
        _ if is_relation => Ok(None),
        "leftarrow" => Ok(Some(Token::Directed(Direction::Left))),
        "rightarrow" => Ok(Some(Token::Directed(Direction::Right))),
        "leftrightarrow" => Ok(Some(Token::Directed(Direction::Both))),
        _ => Err(unknown_command(command, place)),
    }
}

/// What is written under a brace: braces, or a command with its own.
fn skip_remark(input: &mut Input, place: Place) -> Result<()> {
    let is_command = matches!(input.peek(), Some(Command(_)));
    input.argument(place)?;
    if is_command && input.peek() == Some(Char('{')) {
        input.argument(place)?;
    }
    Ok(())
}

/// `\\[2pt]`, but not a bracket that starts the next row.
fn skip_row_spacing(input: &mut Input, place: Place) -> Result<()> {
    input.eat(Char('*'));
    let inside: Vec<Placed> = input.ahead().take(12).take_while(|(next, _)| *next != Char(']')).collect();
    let text = spelled(&inside);
    let has_unit = ["pt", "mm", "cm", "ex", "em", "in"].iter().any(|unit| text.ends_with(unit));
    let is_length =
        inside.last().is_some_and(|(last, _)| matches!(last, Command("jot" | "baselineskip" | "smallskipamount")));
    if has_unit && text.contains(|character: char| character.is_ascii_digit()) || is_length {
        input.optional(place)?;
    }
    Ok(())
}

fn unknown_command(name: &str, place: Place) -> Error {
    const OWN_MACRO: &str = r"macro of your own needs its \newcommand in the same input";
    let hint = match name {
        "sim" | "approx" | "cong" => r"write \simeq for equality up to a total derivative".into(),
        "pm" | "mp" => "write one line for each sign".into(),
        "not" | "slashed" => r"write the σ out: \sigma^m\partial_m".into(),
        "dots" | "ldots" | "cdots" | "prod" => "write every factor and term out".into(),
        "mathbf" | "boldsymbol" | "bm" | "vec" | "mathbb" => {
            "this may be another symbol than the plain letter; give it a label".into()
        }
        _ => {
            let greek = Letter::all().filter(|letter| letter.is_greek()).map(Letter::spelling);
            let listed = COMMANDS.iter().flat_map(|(names, _)| names.iter().copied());
            let known = greek.chain(listed).chain(Series::ALL.iter().map(|series| series.spelling()));
            let short: String = name.chars().take(40).collect();
            let nearest =
                known.map(|known| (strsim::jaro_winkler(&short, known), known)).max_by(|a, b| a.0.total_cmp(&b.0));
            match nearest.filter(|&(likeness, _)| likeness > 0.75) {
                Some((_, known)) => format!(r"did you mean \{known}? A {OWN_MACRO}"),
                None => format!("a {OWN_MACRO}"),
            }
        }
    };
    Error::input(place, format!(r"unknown command \{name}"), hint)
}
