//! Macros: how they are defined and called, and those that common packages bring.

use super::input::{Input, spelled};
use super::scan::{Lexeme, Placed, scan};
use crate::error::{Error, Place, Result};
use Lexeme::{Char, Command};
use std::collections::HashMap;
use std::sync::LazyLock;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Macro<'a> {
    Text {
        parameters: usize,
        /// The value of an optional first parameter.
        default: Option<Vec<Lexeme<'a>>>,
        body: Vec<Lexeme<'a>>,
        /// Whether TeX's own `\def` made it. `\ifx` can tell such a macro from one of LaTeX's with the same text.
        is_primitive: bool,
    },
    /// One of `\NewDocumentCommand` with a star or an optional argument.
    Patterned(Vec<Parameter<'a>>, Vec<Lexeme<'a>>),
    /// What `\let` makes of something that is no macro.
    Alias(Lexeme<'a>),
    /// With the reason.
    NotUnderstood(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Parameter<'a> {
    Star,
    /// With its default.
    Optional(Vec<Lexeme<'a>>),
    Mandatory,
}

/// What an optional argument is when it is left out.
pub(super) const NO_VALUE: Lexeme = Command("no@value");

/// `None` if it has other kinds of argument than `s`, `o`, `O{…}` and `m`.
fn pattern<'a>(written: Vec<Placed<'a>>, place: Place) -> Option<Vec<Parameter<'a>>> {
    let (mut input, mut parameters) = (Input::new(written), Vec::new());
    while let Some((kind, _)) = input.next() {
        parameters.push(match kind {
            Char('s') => Parameter::Star,
            Char('o') => Parameter::Optional(vec![NO_VALUE]),
            Char('O') => Parameter::Optional(unplaced(input.argument(place).ok()?)),
            Char('m') => Parameter::Mandatory,
            _ => return None,
        });
    }
    Some(parameters)
}

pub(super) const DEFINING: &[&str] = &[
    "newcommand",
    "renewcommand",
    "providecommand",
    "DeclareRobustCommand",
    "DeclareMathOperator",
    "def",
    "gdef",
    "edef",
    "xdef",
    "NewDocumentCommand",
    "RenewDocumentCommand",
    "ProvideDocumentCommand",
    "DeclareDocumentCommand",
    "DeclarePairedDelimiter",
];

/// From amsmath, physics, tensor and xcolor, and from LaTeX itself.
const PRELUDE: &str = r"
    \def\Bar{\bar} \def\Tilde{\tilde} \def\Hat{\hat} \def\Dot{\dot}
    \def\pqty#1{(#1)} \def\bqty#1{[#1]} \def\Bqty#1{\{#1\}} \def\vqty#1{|#1|} \def\abs#1{|#1|} \def\absolutevalue{\abs}
    \def\comm#1#2{[#1,#2]} \def\commutator{\comm} \def\acomm#1#2{\{#1,#2\}} \def\anticommutator{\acomm}
    \def\eval#1{\left.#1\right|} \def\evaluated{\eval} \def\flatfrac#1#2{\frac{#1}{#2}} \def\sfrac{\frac}
    \def\quantity{\qty} \def\differential{\dd} \def\partialderivative{\pdv} \def\functionalderivative{\fdv}
    \def\trace{\tr} \def\Trace{\Tr} \def\qq#1{\quad\text{#1}\quad} \def\qc{,\quad} \def\qand{\qq{and}} \def\qcc{\text{c.c.}}
    \newcommand\textcolor[3][]{#3} \newcommand\mathcolor[3][]{#3} \def\texorpdfstring#1#2{#1}
    \def\indices#1{#1} \newcommand\tensor[3][]{#2#3} \def\xrightarrow{\arrow@over} \newcommand\arrow@over[2][]{\to}
    \def\@namedef#1{\expandafter\def\csname#1\endcsname} \def\@nameuse#1{\csname#1\endcsname}
    \def\qopname#1#2#3{\mathrm{#3}} \def\@firstofone#1{#1} \def\@gobble#1{} \def\@firstoftwo#1#2{#1} \def\@secondoftwo#1#2{#2}
";

pub(super) fn from_packages(name: &str) -> Option<&'static Macro<'static>> {
    static MACROS: LazyLock<HashMap<&str, Macro>> = LazyLock::new(|| {
        let Ok(lexemes) = scan(PRELUDE, usize::MAX) else { unreachable!("there is no limit to reach") };
        let (mut input, mut macros) = (Input::new(lexemes), HashMap::new());
        while let Some((lexeme, place)) = input.next() {
            if let Command(word) = lexeme {
                let Ok((name, definition)) = define(&mut input, word, place) else {
                    unreachable!("the prelude is well formed")
                };
                macros.insert(name, definition);
            }
        }
        macros
    });
    MACROS.get(name)
}

fn malformed(place: Place) -> Error {
    Error::input(
        place,
        "this macro definition cannot be read",
        r"write it as \newcommand{\name}[2]{…} or \def\name#1#2{…}",
    )
}

fn unplaced<'a>(lexemes: Vec<Placed<'a>>) -> Vec<Lexeme<'a>> {
    lexemes.into_iter().map(|(lexeme, _)| lexeme).collect()
}

/// Reads what follows one of the [`DEFINING`] commands.
pub(super) fn define<'a>(input: &mut Input<'a>, word: &str, place: Place) -> Result<(&'a str, Macro<'a>)> {
    input.eat(Char('*'));
    let [(Command(name), _)] = input.argument(place)?[..] else { return Err(malformed(place)) };
    let text = |parameters, body| Macro::Text { parameters, default: None, body, is_primitive: word.ends_with("def") };
    const UNUSUAL: Macro = Macro::NotUnderstood("it takes its arguments in a way that is not followed");

    let definition = if word.ends_with("def") {
        let pattern = unplaced(input.take_while(|(next, _)| !matches!(next, Char('{') | Lexeme::Newline { .. })));
        let is_plain = pattern.chunks(2).all(|pair| matches!(pair, [Char('#'), Char('1'..='9')]));
        let body = unplaced(input.argument(place)?);
        if is_plain { text(pattern.len() / 2, body) } else { UNUSUAL }
    } else if word.ends_with("DocumentCommand") {
        let parameters = pattern(input.argument(place)?, place);
        let body = unplaced(input.argument(place)?);
        parameters.map_or(UNUSUAL, |parameters| Macro::Patterned(parameters, body))
    } else if word == "DeclarePairedDelimiter" {
        let (open, close) = (unplaced(input.argument(place)?), unplaced(input.argument(place)?));
        text(1, [open, vec![Char('#'), Char('1')], close].concat())
    } else if word == "DeclareMathOperator" {
        text(0, [vec![Command("mathrm"), Char('{')], unplaced(input.argument(place)?), vec![Char('}')]].concat())
    } else {
        with_parameters(input, place)?
    };
    Ok((name, definition))
}

/// `[2][default]{body}`
pub(super) fn with_parameters<'a>(input: &mut Input<'a>, place: Place) -> Result<Macro<'a>> {
    let (mut parameters, mut default) = (0, None);
    if let Some(count) = input.optional(place)? {
        parameters = spelled(&count).parse().ok().filter(|&count| count < 10).ok_or_else(|| malformed(place))?;
        default = input.optional(place)?.map(unplaced);
    }
    Ok(Macro::Text { parameters, default, body: unplaced(input.argument(place)?), is_primitive: false })
}

/// The body's lexemes take the place of the call, so that an error points at the formula.
pub(super) fn call<'a>(
    name: &str,
    definition: &Macro<'a>,
    input: &mut Input<'a>,
    place: Place,
    limit: usize,
) -> Result<Vec<Placed<'a>>> {
    let (parameters, body) = match definition {
        Macro::Text { parameters, default, body, .. } => {
            let is_of_physics = name.ends_with("abs") || name.ends_with("comm") || name == "eval";
            if *parameters > 0 && is_of_physics {
                input.eat(Char('*'));
            }
            let optional = default.clone().map(Parameter::Optional);
            (optional.into_iter().chain(std::iter::repeat(Parameter::Mandatory)).take(*parameters).collect(), body)
        }
        Macro::Patterned(parameters, body) => (parameters.clone(), body),
        Macro::Alias(lexeme) => return Ok(vec![(*lexeme, place)]),
        Macro::NotUnderstood(reason) => {
            let hint = r"define it again after that, with a plain \newcommand";
            return Err(Error::input(place, format!(r"the macro \{name} cannot be expanded: {reason}"), hint));
        }
    };

    let mut arguments: Vec<Vec<Placed>> = Vec::new();
    for parameter in parameters {
        arguments.push(match parameter {
            Parameter::Star => {
                vec![(Command(if input.eat(Char('*')) { "BooleanTrue" } else { "BooleanFalse" }), place)]
            }
            Parameter::Optional(default) => {
                input.optional(place)?.unwrap_or_else(|| default.into_iter().map(|lexeme| (lexeme, place)).collect())
            }
            Parameter::Mandatory => input.argument(place)?,
        });
    }

    let mut expansion = Vec::new();
    let mut body = body.iter().copied().peekable();
    while let Some(lexeme) = body.next().filter(|_| expansion.len() <= limit) {
        match (lexeme, body.peek().copied()) {
            (Char('#'), Some(Char('#'))) => expansion.extend(body.next().map(|second| (second, place))),
            (Char('#'), Some(Char(digit @ '1'..='9'))) if digit as usize - ('1' as usize) < arguments.len() => {
                body.next();
                expansion.extend_from_slice(&arguments[digit as usize - '1' as usize]);
            }
            _ => expansion.push((lexeme, place)),
        }
    }
    Ok(expansion)
}

/// The commands of the physics package whose number of arguments varies. `None` for any other name.
pub(super) fn call_physics<'a>(name: &str, input: &mut Input<'a>, place: Place) -> Result<Option<Vec<Placed<'a>>>> {
    let own = |lexemes: &[Lexeme<'a>]| -> Vec<Placed<'a>> { lexemes.iter().map(|&lexeme| (lexeme, place)).collect() };
    let braced = |input: &mut Input<'a>, most: usize| -> Result<Vec<Vec<Placed<'a>>>> {
        let mut arguments = Vec::new();
        while arguments.len() < most && input.peek() == Some(Char('{')) {
            arguments.push(input.argument(place)?);
        }
        Ok(arguments)
    };
    let raised = |order: Option<Vec<Placed<'a>>>| {
        order.map_or(Vec::new(), |order| [own(&[Char('^'), Char('{')]), order, own(&[Char('}')])].concat())
    };

    Ok(Some(match name {
        "qty" => match braced(input, 1)?.pop() {
            Some(body) => [own(&[Command("{")]), body, own(&[Command("}")])].concat(),
            None => Vec::new(),
        },
        "dd" => [own(&[Char('d')]), raised(input.optional(place)?), braced(input, 1)?.concat()].concat(),
        "pdv" | "fdv" => {
            let sign = own(&[Command(if name == "pdv" { "partial" } else { "delta" })]);
            input.eat(Char('*'));
            let written = input.optional(place)?;
            let mut variables = braced(input, 3)?;
            let function = if variables.len() > 1 { variables.remove(0) } else { Vec::new() };
            if let (Some(written), [variable]) = (&written, &variables[..]) {
                let Some(order) = spelled(written).parse::<u8>().ok().filter(|&order| order < 10) else {
                    return Err(Error::input(
                        place,
                        "the order of this derivative is no digit",
                        "write the derivative out",
                    ));
                };
                variables = vec![variable.clone(); order.into()];
            }
            let order = raised(written.or_else(|| (variables.len() == 2).then(|| own(&[Char('2')]))));
            let below = variables.into_iter().flat_map(|variable| [sign.clone(), variable].concat()).collect();
            let (open, between) = (own(&[Command("frac"), Char('{')]), own(&[Char('}'), Char('{')]));
            [open, sign.clone(), order, function, between, below, own(&[Char('}')])].concat()
        }
        _ => return Ok(None),
    }))
}
