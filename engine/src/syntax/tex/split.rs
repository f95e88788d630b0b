//! Finds where each statement ends, and drops the layout and punctuation around it.

use super::token::{Bracket, Token};
use crate::error::Place;

pub(crate) type Tokens = Vec<(Token, Place)>;

const OPEN: Token = Token::Open(Bracket::Group);
const CLOSE: Token = Token::Close(Bracket::Group);

fn ends_row(token: Token) -> bool {
    matches!(token, Token::Newline { .. } | Token::Separator | Token::Edge | Token::RowEnd)
}

fn is_layout(token: Token) -> bool {
    ends_row(token) || matches!(token, Token::Align | Token::Gap | Token::Label(_))
}

/// Whether a statement cannot end with this token.
fn joins(token: Token) -> bool {
    token.relates() || matches!(token, Token::Plus | Token::Minus | Token::Times | Token::Arrow)
}

/// The statement that is being read.
#[derive(Default)]
struct Current {
    tokens: Tokens,
    depth: usize,
    is_related: bool,
    is_declaration: bool,
    /// How many `&` stand before its first relation in that row.
    column: Option<usize>,
    /// Its number, if it was ended once and is being continued.
    continued: Option<usize>,
}

impl Current {
    /// Whether `token` ends it, if `rest` follows.
    fn ends_at(&self, token: Token, rest: &[(Token, Place)]) -> bool {
        let ahead = || rest.iter().map(|&(token, _)| token);
        let row = || ahead().take_while(|&token| !ends_row(token));
        let next = || ahead().find(|&token| !is_layout(token));
        let is_unfinished = self.depth > 0 || self.tokens.last().is_none_or(|&(last, _)| joins(last));

        match token {
            Token::Separator | Token::Edge => true,
            // Blank lines and comments may stand before the line that continues.
            Token::Newline { .. } if matches!(ahead().next(), Some(Token::Newline { .. })) => false,
            Token::Newline { indented } => !(indented && (next().is_some_and(joins) || is_unfinished)),
            // `-x &= y` starts a new equation; `& - x`, `& x` and `&= y` go on with the old one.
            Token::RowEnd => {
                let has_left_side = row().take_while(|&token| token != Token::Align).any(|token| !is_layout(token));
                let has_relation = row().any(Token::relates);
                let starts_equation = has_left_side && has_relation && !next().is_some_and(Token::relates);
                let is_more_of_a_product = self.is_related
                    && !has_left_side
                    && !has_relation
                    && row().any(|token| !is_layout(token))
                    && self.tokens.last().is_some_and(|&(last, _)| last != Token::Point);
                !is_unfinished && !is_more_of_a_product && (!next().is_some_and(joins) || starts_equation)
            }
            // Two equations side by side.
            Token::Align | Token::Gap => {
                self.is_related && !is_unfinished && !next().is_some_and(joins) && row().any(Token::relates)
            }
            Token::Comma => {
                let is_between_digits = matches!((self.tokens.last(), rest.first()), (Some((Token::Digit(_), before)), Some((Token::Digit(_), after))) if before.end + 1 == after.start);
                let lists_names = !self.is_related && row().any(|token| token == Token::Colon);
                self.depth == 0 && !self.is_declaration && !lists_names && !is_between_digits
            }
            _ => false,
        }
    }

    fn push(&mut self, token: Token, place: Place) {
        self.depth = self.depth.saturating_add_signed(token.nesting() as isize);
        self.is_related |= token.relates() || token == Token::Arrow && self.depth == 0;
        self.is_declaration |= token == Token::Colon;
        self.tokens.push((token, place));
        unwrap_group(&mut self.tokens);
    }
}

/// The statements that have ended, each with the number of the label of its equation.
#[derive(Default)]
struct Ended {
    statements: Vec<(Tokens, Option<usize>)>,
    /// The column and the number of each relation in this display.
    columns: Vec<(usize, usize)>,
}

impl Ended {
    fn add(&mut self, Current { mut tokens, column, continued, .. }: Current, label: Option<usize>) {
        // A macro may hold the punctuation in braces.
        while let Some(kept) = match tokens[..] {
            [ref kept @ .., (Token::Point | Token::Comma, _)] => Some(kept.len()),
            [
                ref kept @ ..,
                (Token::Open(Bracket::Group), _),
                (Token::Point | Token::Comma, _),
                (Token::Close(Bracket::Group), _),
            ] => Some(kept.len()),
            _ => None,
        } {
            tokens.truncate(kept);
        }
        if let Some(number) = continued {
            self.statements[number].0 = tokens;
        } else if !tokens.is_empty() {
            if let Some(column) = column {
                self.columns.push((column, self.statements.len()));
            }
            self.statements.push((tokens, label));
        }
    }

    /// The latest relation in this column, to be continued.
    fn take(&mut self, column: usize) -> Option<Current> {
        let &(_, number) = self.columns.iter().rfind(|(own, _)| *own == column)?;
        let tokens = std::mem::take(&mut self.statements[number].0);
        Some(Current { tokens, is_related: true, column: Some(column), continued: Some(number), ..Current::default() })
    }
}

/// Each statement, with the number of the label of its equation.
pub(super) fn split(tokens: &[(Token, Place)]) -> Vec<(Tokens, Option<usize>)> {
    let (mut ended, mut current) = (Ended::default(), Current::default());
    // The statements of this display from here on have no label yet, and take the next. The row may have had one.
    let (mut unlabelled, mut row_label) = (0, None);
    // How many `&` this row has had, and the column of its last token that was no layout.
    let (mut column, mut last_filled) = (0, None);

    let end = [(Token::Edge, Place::default())];
    for (at, &(token, place)) in tokens.iter().chain(&end).enumerate() {
        if let Token::Label(label) = token {
            for statement in &mut ended.statements[unlabelled..] {
                statement.1 = statement.1.or(Some(label));
            }
            row_label = Some(label);
        }

        // Of two equations side by side, `&= x` goes on with the one that it stands under.
        let has_no_left_side = last_filled.is_none_or(|filled| filled + 1 < column);
        let is_elsewhere = current.column.is_some_and(|own| own != column) && current.depth == 0;
        if joins(token)
            && has_no_left_side
            && is_elsewhere
            && let Some(above) = ended.take(column)
        {
            ended.add(std::mem::replace(&mut current, above), row_label);
        }

        if !current.tokens.is_empty() && current.ends_at(token, tokens.get(at + 1..).unwrap_or(&[])) {
            ended.add(std::mem::take(&mut current), row_label);
        } else if !(is_layout(token) || token == Token::Comma && current.tokens.is_empty()) {
            if token.relates() && current.depth == 0 && !current.is_related {
                current.column = Some(column);
            }
            current.push(token, place);
            last_filled = Some(column);
        }

        column += usize::from(token == Token::Align);
        if matches!(token, Token::Edge | Token::RowEnd | Token::Newline { .. }) {
            (column, last_filled) = (0, None);
            if current.tokens.is_empty() {
                row_label = None;
            }
        }
        if matches!(token, Token::Edge | Token::Newline { .. }) {
            unlabelled = ended.statements.len();
            ended.columns.clear();
        }
    }
    ended.statements
}

/// Whether the brace after these tokens opens the argument of a script, a fraction or a function.
fn takes_argument(before: &[(Token, Place)]) -> bool {
    let back = |steps: usize| before.len().checked_sub(steps).map(|at| before[at].0);
    // The second argument of a fraction follows a brace, or a single token.
    matches!(back(1), Some(Token::Up | Token::Down | Token::Frac | Token::Series(_)))
        || back(2) == Some(Token::Frac)
        || back(1) == Some(CLOSE) && follows_numerator(before)
}

/// A reader of a document does not see braces, so `a - {b + c}` is a − b + c there.
pub(super) fn drop_unprinted_braces(tokens: &mut Tokens) {
    // For each open bracket: where it is, and whether it has had a sign or a relation, and an `\over`.
    let mut open: Vec<(usize, bool, bool)> = Vec::new();
    let mut dropped = vec![false; tokens.len()];
    for (at, &(token, _)) in tokens.iter().enumerate() {
        match (token, open.last_mut()) {
            (Token::Edge, _) => open.clear(),
            (Token::Open(_), _) => open.push((at, false, false)),
            (Token::Over, Some(innermost)) => innermost.2 = true,
            (_, Some(innermost)) if joins(token) => innermost.1 = true,
            (Token::Close(_), Some(&mut (start, has_sign, is_fraction))) => {
                open.pop();
                let follows_operator = start > 0
                    && matches!(
                        tokens[start - 1].0,
                        Token::Bar
                            | Token::Trace
                            | Token::Determinant
                            | Token::Dual
                            | Token::RealPart
                            | Token::ImaginaryPart
                            | Token::OnShell
                    );
                let has_script = tokens.get(at + 1).is_some_and(|(next, _)| matches!(next, Token::Up | Token::Down));
                let is_bracket = is_fraction || has_script || follows_operator || takes_argument(&tokens[..start]);
                if (tokens[start].0, token) == (OPEN, CLOSE) && has_sign && !is_bracket {
                    (dropped[start], dropped[at]) = (true, true);
                    if let Some(outer) = open.last_mut() {
                        outer.1 = true;
                    }
                }
            }
            _ => {}
        }
    }
    let mut dropped = dropped.into_iter();
    tokens.retain(|_| dropped.next() == Some(false));
}

/// Drops braces that have just closed around nothing, or around one symbol and its scripts, as in `{\bar\psi}_1`
/// and `\bar{\psi}`. The braces of a script, a fraction or a root stay.
fn unwrap_group(tokens: &mut Tokens) {
    const LONGEST: usize = 48;
    if tokens.last().is_none_or(|&(last, _)| last != CLOSE) {
        return;
    }
    let Some(open) = opening_brace(tokens, LONGEST) else { return };
    let contents: Vec<Token> = tokens[open + 1..tokens.len() - 1].iter().map(|&(token, _)| token).collect();
    if !takes_argument(&tokens[..open]) && (contents.is_empty() || is_one_symbol(&contents)) {
        tokens.pop();
        tokens.remove(open);
    }
}

/// Where the braces that end `tokens` open, if that is among the last `longest`.
fn opening_brace(tokens: &[(Token, Place)], longest: usize) -> Option<usize> {
    let mut depth = 0;
    (0..tokens.len()).rev().take(longest).find(|&at| {
        depth += i32::from(tokens[at].0 == CLOSE) - i32::from(tokens[at].0 == OPEN);
        depth == 0
    })
}

/// Whether the braces that end `tokens` follow `\frac`.
fn follows_numerator(tokens: &[(Token, Place)]) -> bool {
    opening_brace(tokens, usize::MAX).and_then(|at| at.checked_sub(1)).is_some_and(|at| tokens[at].0 == Token::Frac)
}

fn is_one_symbol(tokens: &[Token]) -> bool {
    let mut rest =
        tokens.iter().copied().skip_while(|token| matches!(token, Token::Bar | Token::Dot | Token::Accent(_)));
    use Token::{Box, Conjugates, Dagger, Determinant, ImaginaryPart, Letter, Nabla, Partial, RealPart, Trace};
    if !matches!(
        rest.next(),
        Some(Letter(_) | Partial | Nabla | Box | Trace | Determinant | RealPart | ImaginaryPart | Conjugates | Dagger)
    ) {
        return false;
    }

    let (mut depth, mut expects_script) = (0, false);
    rest.all(|token| {
        let fits = depth > 0 || expects_script || matches!(token, Token::Up | Token::Down | Token::Prime);
        depth += i32::from(token == OPEN) - i32::from(token == CLOSE);
        expects_script = matches!(token, Token::Up | Token::Down | Token::Dot);
        fits
    })
}
