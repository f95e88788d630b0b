//! Changes that go through the whole sheet: new names, another group, other conventions, and an excerpt.

use super::{Content, Drawing, Row, Sheet, Summand, id_at};
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;
use susygraph_engine::{Conventions, Error, Followed, Node, Product, SheetTranslation, Statement, follow};

impl Row {
    pub fn is_convention(&self) -> bool {
        matches!(&self.content, Content::Declaration(declaration) if declaration.is_convention())
    }

    /// What it says, or said before it became a draft.
    fn last_statement(&self) -> Option<Statement> {
        let Some(draft) = self.draft() else { return self.statement() };
        let drawn = || Some(Statement::Formula(draft.last_drawing.as_ref()?.formula()));
        draft.last_declaration.clone().map(Statement::Declaration).or_else(drawn)
    }

    /// With a statement that was made from its own. Its parts stay where they are.
    fn rewritten(&self, statement: &Statement) -> Arc<Row> {
        let mut content = Content::from(statement);
        if let (Statement::Formula(formula), Content::Drawing(new), Some(old)) =
            (statement, &mut content, self.drawing())
        {
            let sides = new.terms.chunk_by_mut(|_, next| next.relation.is_none());
            for (side, terms) in formula.sides().zip(sides) {
                keep_parts(&side.terms, terms, old);
            }
        }
        Arc::new(Row { content, ..self.clone() })
    }
}

fn keep_parts(products: &[Product], terms: &mut [Summand], old: &Drawing) {
    for (product, term) in products.iter().zip(terms) {
        term.id = old.term(id_at(product.place)).map_or(term.id, |own| own.id);
        for (item, part) in product.items.iter().zip(&mut term.parts) {
            if let Some(own) = old.part(id_at(item.place)) {
                (part.id, part.at) = (own.id, own.at);
            }
            if let Node::Bracket(_, body) = &item.node {
                keep_parts(&body.terms, part.inner_mut(), old);
            }
        }
    }
}

impl Sheet {
    /// What follows if this row, which says `old`, comes to say `new`. All positions in it are row numbers.
    fn followed(&self, row: usize, old: Statement, new: Option<&Statement>) -> Followed {
        let said = |(number, own): (usize, &Arc<Row>)| {
            Some((number, if number == row { old.clone() } else { own.statement()? }))
        };
        let (numbers, statements): (Vec<usize>, Vec<Statement>) = self.rows.iter().enumerate().filter_map(said).unzip();

        let mut followed = follow(&statements, numbers.partition_point(|&number| number < row), new);
        for position in followed.users.iter_mut().chain(followed.changed.iter_mut().map(|(position, _)| position)) {
            *position = numbers[*position];
        }
        followed
    }

    /// The rows that use what this one gives, and what they use.
    pub fn users_of(&self, row: usize) -> Followed {
        match self.rows[row].statement().filter(|_| self.rows[row].gives_names()) {
            Some(statement) => self.followed(row, statement, None),
            None => Followed::default(),
        }
    }

    /// Lets the other rows follow this one, which was `old`. A draft is still being typed, so nothing follows it yet.
    pub fn follow(&mut self, row: usize, old: &Row) -> Followed {
        let defines = |own: &Row| Some(own.last_drawing()?.name.as_ref()?.name);
        let was_declared = matches!(old.last_statement(), Some(Statement::Declaration(_)));
        let is_renamed = defines(old).is_some() && defines(old) != defines(&self.rows[row]);
        let Some(old) =
            old.last_statement().filter(|_| (was_declared || is_renamed) && self.rows[row].draft().is_none())
        else {
            return Followed::default();
        };

        let followed = self.followed(row, old, self.rows[row].statement().as_ref());
        for (number, statement) in &followed.changed {
            self.rows[*number] = self.rows[*number].rewritten(statement);
        }
        followed
    }

    /// Its rows in other conventions, without those that set conventions. Fails with the row that cannot be written there.
    pub fn translated(&self, from: Conventions, to: Conventions, keeps_values: bool) -> Result<Sheet, (usize, Error)> {
        let statements: Vec<Statement> = self.rows.iter().filter_map(|row| row.statement()).collect();
        let (mut translation, mut rows) = (SheetTranslation::new(from, to, keeps_values, &statements), Vec::new());
        for (number, row) in self.rows.iter().enumerate().filter(|(_, row)| !row.is_convention()) {
            let Some(old) = row.statement() else {
                rows.push(row.clone());
                continue;
            };
            let new =
                translation.statement(&old, self.lines_around(number).len() == 1).map_err(|error| (number, error))?;
            rows.push(if new == old { row.clone() } else { row.rewritten(&new) });
        }
        Ok(Sheet { rows })
    }

    /// Only these rows, the lemmas that they cite, and all that either needs.
    pub fn excerpt(&self, shown: Range<usize>) -> Sheet {
        let (mut kept, mut open): (BTreeSet<usize>, Vec<usize>) = (BTreeSet::new(), shown.collect());
        while let Some(row) = open.pop() {
            if kept.insert(row) {
                let cites = self.rows[row].link.as_ref().and_then(|link| link.cites);
                let cited = self.rows.iter().position(|other| Some(other.id) == cites);
                open.extend(cited.into_iter().flat_map(|cited| self.lines_around(cited)));
                open.extend(self.needed_by(row).into_iter().map(|(number, _)| number));
            }
        }

        // A line that has lost the one above must not continue whatever stands there now.
        let alone = |&row: &usize| {
            let is_cut_off =
                self.rows[row].link.is_some() && !row.checked_sub(1).is_some_and(|above| kept.contains(&above));
            if is_cut_off {
                Arc::new(Row { link: None, ..Row::clone(&self.rows[row]) })
            } else {
                self.rows[row].clone()
            }
        };
        Sheet { rows: kept.iter().map(alone).collect() }
    }
}
