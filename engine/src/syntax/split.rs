//! Finds where each statement ends, and drops the layout and punctuation around it.

use super::token::{Bracket, Token};
use crate::error::Place;

type Tokens = Vec<(Token, Place)>;

fn is_layout(token: Token) -> bool {
    matches!(token, Token::Newline { .. } | Token::Separator | Token::RowEnd | Token::Align | Token::Gap)
}

fn is_relation(token: Token) -> bool {
    matches!(token, Token::Relation(_) | Token::Define)
}

/// Whether a statement cannot end with this token.
fn joins(token: Token) -> bool {
    is_relation(token) || matches!(token, Token::Plus | Token::Minus | Token::Times)
}

pub(super) fn split(tokens: &[(Token, Place)]) -> Vec<Tokens> {
    let mut statements = vec![Tokens::new()];
    let (mut depth, mut related, mut declaring) = (0usize, false, false);
    for (at, &(token, place)) in tokens.iter().enumerate() {
        let Some(current) = statements.last_mut() else { break };
        let ahead = || tokens[at + 1..].iter().map(|&(token, _)| token);
        let row =
            || ahead().take_while(|token| !matches!(token, Token::Newline { .. } | Token::Separator | Token::RowEnd));
        let unfinished = depth > 0 || current.last().is_none_or(|&(last, _)| joins(last));
        let next = || ahead().find(|&token| !is_layout(token));
        let ends = match token {
            _ if current.is_empty() && is_layout(token) => false,
            Token::Separator => true,
            // Blank lines and comments may stand before the line that continues.
            Token::Newline { .. } if matches!(ahead().next(), Some(Token::Newline { .. })) => false,
            Token::Newline { indented } => !(indented && (next().is_some_and(joins) || unfinished)),
            // `-x &= y` starts a new equation; `& - x` and `&= y` go on with the old one.
            Token::RowEnd => {
                let starts_equation = row().take_while(|&token| token != Token::Align).any(|token| !is_layout(token))
                    && row().any(is_relation);
                !unfinished && (!next().is_some_and(joins) || starts_equation && !next().is_some_and(is_relation))
            }
            // Two equations side by side.
            Token::Align | Token::Gap => related && !unfinished && !next().is_some_and(joins) && row().any(is_relation),
            Token::Comma => depth == 0 && !declaring && (related || !row().any(|token| token == Token::Colon)),
            _ => false,
        };
        if ends {
            statements.push(Tokens::new());
            (depth, related, declaring) = (0, false, false);
        } else if !is_layout(token) {
            match token {
                Token::Open(_) => depth += 1,
                Token::Close(_) => depth = depth.saturating_sub(1),
                _ => {}
            }
            related |= is_relation(token);
            declaring |= token == Token::Colon;
            current.push((token, place));
            unwrap_group(current);
        }
    }
    for statement in &mut statements {
        while statement.pop_if(|(last, _)| matches!(last, Token::Point | Token::Comma)).is_some() {}
    }
    statements.retain(|statement| !statement.is_empty());
    statements
}

/// Drops braces that have just closed around nothing, or around one symbol and its scripts, as in `{\bar\psi}_1`
/// and `\bar{\psi}`. The braces of a script, a fraction or a root stay.
fn unwrap_group(tokens: &mut Tokens) {
    const LONGEST: usize = 48;
    if tokens.last().is_none_or(|&(last, _)| last != Token::Close(Bracket::Group)) {
        return;
    }
    let mut depth = 0;
    let opens = |&at: &usize| {
        depth += i32::from(tokens[at].0 == Token::Close(Bracket::Group))
            - i32::from(tokens[at].0 == Token::Open(Bracket::Group));
        depth == 0
    };
    let Some(open) = (0..tokens.len()).rev().take(LONGEST).find(opens) else { return };
    let before = |back: usize| open.checked_sub(back).map(|at| tokens[at].0);
    let contents: Vec<Token> = tokens[open + 1..tokens.len() - 1].iter().map(|&(token, _)| token).collect();
    // The second argument of a fraction follows a brace, or a single token.
    let is_argument = matches!(before(1), Some(Token::Up | Token::Down | Token::Frac | Token::Series(_)))
        || before(2) == Some(Token::Frac)
        || before(1) == Some(Token::Close(Bracket::Group)) && follows_numerator(&tokens[..open]);
    if !is_argument && (contents.is_empty() || is_one_symbol(&contents)) {
        tokens.pop();
        tokens.remove(open);
    }
}

/// Whether the braces that end `tokens` follow `\frac`.
fn follows_numerator(tokens: &[(Token, Place)]) -> bool {
    let mut depth = 0;
    let open = tokens.iter().rposition(|&(token, _)| {
        depth += i32::from(token == Token::Close(Bracket::Group)) - i32::from(token == Token::Open(Bracket::Group));
        depth == 0
    });
    open.and_then(|at| at.checked_sub(1)).is_some_and(|at| tokens[at].0 == Token::Frac)
}

fn is_one_symbol(tokens: &[Token]) -> bool {
    let mut rest =
        tokens.iter().copied().skip_while(|token| matches!(token, Token::Bar | Token::Dot | Token::Accent(_)));
    if !matches!(rest.next(), Some(Token::Letter(_) | Token::Partial | Token::Box | Token::Trace)) {
        return false;
    }
    let (mut depth, mut expects_script) = (0, false);
    rest.all(|token| {
        let fits = depth > 0 || expects_script || matches!(token, Token::Up | Token::Down);
        depth += i32::from(token == Token::Open(Bracket::Group)) - i32::from(token == Token::Close(Bracket::Group));
        expects_script = matches!(token, Token::Up | Token::Down | Token::Dot);
        fits
    })
}
