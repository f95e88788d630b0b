//! Whole statements.

use super::chain::{name_unwritten, open_chain};
use super::cursor::Parser;
use super::token::Token;
use super::{macros, scan, split, token};
use crate::error::{Error, Result};
use crate::formula::{Defined, Expr, Formula, Product, Scope, Statement};
use crate::reduce::Limits;

/// Reads statements, with the names of `scope` and of the statements before each. Places are byte ranges of `text`.
///
/// What it returns is well formed, but may still have [faults](Scope::faults), such as free indices that differ.
pub fn parse(text: &str, scope: &Scope, limits: &Limits) -> Result<Vec<Statement>> {
    let lexemes = macros::expand(scan::scan(text, limits.tokens)?, limits.tokens)?;
    let mut scope = scope.clone();
    let mut statements = Vec::new();
    for tokens in split::split(&token::tokens(lexemes)?) {
        let mut parser = Parser::new(&tokens, text, &scope, limits);
        let statement = match parser.rest().any(|token| token == Token::Colon) {
            true => Statement::Declaration(parser.declaration()?),
            false => Statement::Formula(parser.formula()?),
        };
        scope.admit(&statement)?;
        statements.push(statement);
    }
    Ok(statements)
}

impl Parser<'_> {
    fn formula(&mut self) -> Result<Formula> {
        let start = self.here();
        let defines = self.rest().any(|token| token == Token::Define).then(|| self.defined()).transpose()?;
        let first = self.side()?;
        let mut relations = Vec::new();
        while let Some(Token::Relation(relation)) = self.peek() {
            self.at += 1;
            relations.push((relation, self.side()?));
        }
        if self.peek().is_some() {
            return Err(self.unexpected("a factor, a sign or a relation"));
        }
        Ok(Formula { defines, first, relations, place: self.since(start) })
    }

    fn defined(&mut self) -> Result<Defined> {
        let start = self.here();
        match self.head().and_then(|head| self.with_scripts(head)) {
            Ok(written) if !written.barred && written.power == 1 && self.eat(Token::Define) => {
                Ok(Defined { name: written.name, indices: written.indices, place: written.place })
            }
            _ => Err(Error::input(
                self.since(start),
                "this cannot be given a definition",
                r"the left of := is one letter without a bar, with its label and indices: K, L_1, X_\alpha",
            )),
        }
    }

    fn side(&mut self) -> Result<Expr> {
        let start = self.here();
        let mut sum = self.sum()?;
        if !sum.ends.is_empty() {
            let is_open = |term: &&Product| term.free_indices().iter().any(|index| index.is_summed());
            return Err(open_chain(sum.value.terms.iter().find(is_open).map_or(start, |term| term.place)));
        }
        sum.value.terms.iter_mut().for_each(name_unwritten);
        Ok(sum.value)
    }
}
