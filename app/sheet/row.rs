//! A sheet is a list of rows. Each may use the names that the rows above it give.

use super::{Draft, Drawing, Id, Link};
use std::collections::BTreeSet;
use std::sync::Arc;
use susygraph_engine::{Declaration, Expr, Formula, Modulo, Name, Scope, Statement};

/// Rows are shared between copies, so a copy for undo is cheap and an untouched row is known by its address.
#[derive(Clone, Debug, PartialEq)]
pub struct Sheet {
    pub rows: Vec<Arc<Row>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub id: Id,
    pub caption: String,
    /// Whether the row is reduced up to total derivatives.
    pub by_parts: bool,
    /// Set if it is a line of a derivation.
    pub link: Option<Link>,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Drawing(Drawing),
    Declaration(Declaration),
    Draft(Draft),
}

impl Row {
    pub fn new(content: Content) -> Self {
        Row { id: Id::new(), caption: String::new(), by_parts: false, link: None, content }
    }

    pub fn blank() -> Self {
        Row::new(Content::Drawing(Drawing::blank()))
    }

    pub fn drawing(&self) -> Option<&Drawing> {
        match &self.content {
            Content::Drawing(drawing) => Some(drawing),
            Content::Declaration(_) | Content::Draft(_) => None,
        }
    }

    pub fn draft(&self) -> Option<&Draft> {
        match &self.content {
            Content::Draft(draft) => Some(draft),
            Content::Drawing(_) | Content::Declaration(_) => None,
        }
    }

    /// Its drawing, or the one that its draft has replaced.
    pub fn last_drawing(&self) -> Option<&Drawing> {
        self.drawing().or_else(|| self.draft()?.last_drawing.as_ref())
    }

    pub fn is_blank(&self) -> bool {
        self.drawing().is_some_and(Drawing::is_blank)
    }

    pub fn modulo(&self) -> Modulo {
        if self.by_parts { Modulo::TotalDerivatives } else { Modulo::Nothing }
    }

    /// `None` while nothing is drawn, and for a draft.
    pub fn statement(&self) -> Option<Statement> {
        match &self.content {
            Content::Drawing(drawing) if drawing.is_blank() => None,
            Content::Drawing(drawing) => Some(Statement::Formula(drawing.formula())),
            Content::Declaration(declaration) => Some(Statement::Declaration(declaration.clone())),
            Content::Draft(_) => None,
        }
    }

    /// Whether the rows below may depend on it.
    pub fn gives_names(&self) -> bool {
        match &self.content {
            Content::Drawing(drawing) => drawing.name.is_some(),
            Content::Declaration(_) => true,
            Content::Draft(_) => false,
        }
    }

    /// A row that cannot be admitted shows its own fault, and gives no name.
    pub fn add_names_to(&self, scope: &mut Scope) {
        if self.gives_names()
            && let Some(statement) = self.statement()
        {
            let _ = scope.admit(&statement);
        }
    }
}

impl Default for Sheet {
    fn default() -> Self {
        Sheet::new([])
    }
}

impl Sheet {
    /// A sheet always has a row to draw in.
    pub fn new(rows: impl IntoIterator<Item = Row>) -> Self {
        let mut rows: Vec<_> = rows.into_iter().map(Arc::new).collect();
        if rows.is_empty() {
            rows.push(Arc::new(Row::blank()));
        }
        Sheet { rows }
    }

    pub fn of(statements: &[Statement]) -> Self {
        Sheet::new(statements.iter().map(|statement| Row::new(statement.into())))
    }

    /// Puts these statements above its rows.
    pub fn prepend(&mut self, statements: &[Statement]) {
        self.rows.splice(0..0, statements.iter().map(|statement| Arc::new(Row::new(statement.into()))));
    }

    /// The same as `==`, but quick for rows that are shared.
    pub fn is_same(&self, other: &Sheet) -> bool {
        self.rows.len() == other.rows.len()
            && self.rows.iter().zip(&other.rows).all(|(a, b)| Arc::ptr_eq(a, b) || a == b)
    }

    /// The names in force in this row.
    pub fn scope_at(&self, row: usize) -> Scope {
        let mut scope = Scope::default();
        for above in self.rows.iter().take(row) {
            above.add_names_to(&mut scope);
        }
        scope
    }

    /// The rows above `row` that its value depends on, in order, with their numbers.
    pub fn needed_by(&self, row: usize) -> Vec<(usize, Statement)> {
        let scope = self.scope_at(row);
        let names_in = |formula: &Formula| -> Vec<Name> {
            formula.sides().flat_map(Expr::names).flat_map(|name| scope.needed_by(name)).collect()
        };
        let own = self.claim(row).or_else(|| self.rows[row].drawing().map(Drawing::formula));
        let dropped = self.dropped(row).map(Formula::from);
        let first_line = self.first_expr(row).map(Formula::from);
        let mut wanted: BTreeSet<Name> = own.iter().chain(&dropped).chain(&first_line).flat_map(names_in).collect();

        let mut needed = Vec::new();
        for (number, above) in self.rows.iter().enumerate().take(row).rev() {
            let defines_wanted = |drawing: &Drawing| drawing.name.as_ref().is_some_and(|own| wanted.remove(&own.name));
            if above.drawing().is_none_or(defines_wanted)
                && let Some(statement) = above.statement()
            {
                if let Statement::Formula(formula) = &statement {
                    wanted.extend(names_in(formula));
                }
                needed.push((number, statement));
            }
        }
        needed.reverse();
        needed
    }
}
