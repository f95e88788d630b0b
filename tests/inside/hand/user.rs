//! What a user does to draw a formula: each piece in turn, and the lines of a term once its pieces stand.

use super::mouse::{Mouse, Outcome};
use crate::editor::command::{Ask, Command, Edit};
use crate::sheet::{Alteration, Drawing, Id, Part, Piece, Shape, Slot, Summand};
use susygraph_engine::{
    Accent, Atom, Coefficient, Index, Name, Printer, Product, Scope, Space, Statement, Wrap, plain_text,
};

/// An index of the typed drawing as a term sees it, with one slot that draws it, and that slot's index as the term sees it.
struct End {
    wanted: Index,
    slot: Slot,
    drawn: Index,
}

fn across(bracket: &Part, index: Index) -> Index {
    if bracket.wrap() == Some(Wrap::Conjugate) { index.conjugate() } else { index }
}

/// The ends that a term sees, free or not. Indices of different spaces may stand in any order on a part.
fn ends(typed: &Summand, drawn: &Summand) -> Vec<End> {
    let mut all = Vec::new();
    for (typed, drawn) in typed.parts.iter().zip(&drawn.parts) {
        let mut slots: Vec<(Slot, Index)> = drawn.slots().collect();
        for &wanted in &typed.indices {
            if let Some(at) = slots.iter().position(|(_, own)| own.space() == wanted.space()) {
                let (slot, drawn) = slots.remove(at);
                all.push(End { wanted, slot, drawn });
            }
        }
        let first = typed.inner().iter().zip(drawn.inner()).find(|(term, _)| !term.coefficient.is_zero());
        for End { wanted, slot, drawn } in first.map_or(Vec::new(), |(typed, drawn)| ends(typed, drawn)) {
            let (wanted, drawn) = (across(typed, wanted), across(typed, drawn));
            if typed.open_indices().contains(&wanted) {
                all.push(End { wanted, slot, drawn });
            }
        }
    }
    all
}

fn free(all: Vec<End>) -> Vec<End> {
    let wanted: Vec<Index> = all.iter().map(|end| end.wanted).collect();
    all.into_iter().filter(|end| wanted.iter().filter(|own| own.meets(end.wanted)).count() == 1).collect()
}

/// The term whose free ends are the same as those of the one at this position.
fn model(terms: &[Summand], position: usize, wrap: Option<Wrap>) -> Option<usize> {
    if wrap == Some(Wrap::Substitute) {
        return Some(position).filter(|own| *own > 0 && own.is_multiple_of(2)).map(|own| own - 1);
    }
    terms[..position].iter().position(|term| !term.parts.is_empty() && !term.coefficient.is_zero())
}

fn is_barred(part: &Part) -> bool {
    match part.atom() {
        Some(Atom::Symbol { barred, .. } | Atom::By { barred, .. }) => barred,
        Some(Atom::Function(function)) => function.barred,
        Some(_) | None => {
            part.indices.iter().rfind(|index| index.is_spinor()).is_some_and(|leg| leg.space() == Space::AntiChiral)
        }
    }
}

/// Roughly how many more clicks lead from a piece to the typed part. `None` if none do.
fn distance(piece: Piece, typed: &Part, scope: &Scope) -> Option<usize> {
    let offered = piece.part(None, &[], scope);
    let count = |part: &Part, is_kind: fn(Index) -> bool| part.indices.iter().filter(|index| is_kind(**index)).count();
    let has_space = |index: &Index| typed.indices.iter().any(|own| own.space() == index.space());
    let lacking_vectors = count(typed, Index::is_vector).checked_sub(count(&offered, Index::is_vector))?;
    if !offered.indices.iter().filter(|index| index.is_internal()).all(has_space) {
        return None;
    }

    let steps = match (offered.atom()?, typed.atom()?) {
        (Atom::Function(own), Atom::Function(function)) if (own.name, own.form) == (function.name, function.form) => {
            let lacking =
                own.orders.iter().zip(function.orders).map(|(has, wanted)| wanted.checked_sub(*has).map(usize::from));
            lacking.sum::<Option<usize>>()?
        }
        (own, atom) if own == atom => 0,
        (Atom::Symbol { name: own, .. }, Atom::Symbol { name, .. } | Atom::By { name, .. } | Atom::Variation(name)) => {
            let legs = |name: Name| {
                scope.signature(name).map(|own| own.spaces.iter().filter(|space| space.is_spinor()).count())
            };
            let is_near =
                own.letter == name.letter && own.primes <= name.primes && (own.word.is_none() || own.word == name.word);
            let is_alike =
                legs(own) == legs(name) && count(&offered, Index::is_internal) <= count(typed, Index::is_internal);
            if !is_near || !is_alike {
                return None;
            }
            1 + 2 * usize::from(own != name) + usize::from(own != name && own.label.is_some())
        }
        _ => return None,
    };
    Some(steps + usize::from(is_barred(&offered) != is_barred(typed)) + 8 * lacking_vectors)
}

struct User<'a> {
    mouse: &'a mut Mouse,
}

impl User<'_> {
    fn click(&mut self, edit: Edit) -> Outcome {
        self.mouse.click_tile(Command::Edit(edit))
    }

    fn term_at_caret(&self) -> Id {
        self.mouse.desk.state().caret.unwrap().term
    }

    fn last_part(&self) -> Part {
        self.mouse.drawing().part(self.mouse.desk.targets()[0]).unwrap().clone()
    }

    fn ends(&self, typed: &Summand, drawn: Id) -> Vec<End> {
        ends(typed, self.mouse.drawing().term(drawn).unwrap())
    }

    fn sum(&mut self, terms: &[Summand], wrap: Option<Wrap>) -> Outcome {
        let mut drawn = Vec::new();
        for (position, term) in terms.iter().enumerate() {
            match term.relation {
                Some(relation) => self.click(Edit::Relation(relation))?,
                // A substitution comes with room for one field and its value.
                None if wrap == Some(Wrap::Substitute) && position < 3 => {
                    let room =
                        self.mouse.drawing().bracket_around(self.term_at_caret()).unwrap().inner()[position].end();
                    self.mouse.click_in(room)?;
                }
                None if position > 0 => self.click(Edit::NewTerm { negative: false })?,
                None => {}
            }
            drawn.push(self.term_at_caret());
            self.term(term)?;

            if let Some(model) = model(terms, position, wrap) {
                for end in free(self.ends(&terms[model], drawn[model])) {
                    let own =
                        free(self.ends(term, drawn[position])).into_iter().find(|own| own.wanted.meets(end.wanted));
                    if let Some(own) = own.filter(|own| !own.drawn.meets(end.drawn)) {
                        self.mouse.drag(own.slot, end.slot)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn term(&mut self, typed: &Summand) -> Outcome {
        let term = self.term_at_caret();
        if typed.coefficient != Coefficient::ONE || typed.is_number {
            let number =
                Printer::new(self.mouse.desk.scope()).term(&Product::new(typed.coefficient.clone(), Vec::new()), true);
            self.mouse.answer(Ask::Coefficient(None), &plain_text(&number).replace(' ', ""))?;
        }
        for part in &typed.parts {
            match &part.shape {
                Shape::Atom(atom) => self.atom(*atom, part)?,
                Shape::Bracket(wrap, terms) => self.bracket(*wrap, terms)?,
            }
            if part.power != 1 {
                self.mouse.answer(Ask::Power, &part.power.to_string())?;
            }
        }
        self.lines(typed, term)?;
        self.mouse.click_in(self.mouse.drawing().term(term).unwrap().end())
    }

    fn bracket(&mut self, wrap: Wrap, terms: &[Summand]) -> Outcome {
        match wrap {
            Wrap::Root(degree) => self.mouse.answer(Ask::Root, &degree.to_string())?,
            Wrap::Substitute => self.click(Edit::Substitute)?,
            other => self.click(Edit::Bracket(other))?,
        }
        self.sum(terms, Some(wrap))?;
        self.click(Edit::LeaveBracket)
    }

    /// The tile that is nearest to it, and then the changes that it needs.
    fn atom(&mut self, atom: Atom, typed: &Part) -> Outcome {
        let scope = self.mouse.desk.scope().clone();
        let stock = self.mouse.stock();
        let near = stock
            .tiles()
            .filter_map(|tile| tile.piece())
            .filter_map(|piece| Some((distance(piece, typed, &scope)?, piece)));
        let (_, piece) = near.min_by_key(|(distance, _)| *distance).ok_or(format!("no tile leads to {atom:?}"))?;
        self.click(Edit::Put(piece))?;
        self.alter(atom, typed)
    }

    fn alter(&mut self, atom: Atom, typed: &Part) -> Outcome {
        match (self.last_part().atom(), atom) {
            (Some(Atom::Function(own)), Atom::Function(function)) => {
                for (argument, (has, wanted)) in own.orders.into_iter().zip(function.orders).enumerate() {
                    (has..wanted).try_for_each(|_| self.click(Edit::Alter(Alteration::Derivative(argument))))?;
                }
            }
            (Some(Atom::Symbol { name: own, .. }), _) => self.spell(own, atom.name().unwrap())?,
            _ => {}
        }
        if is_barred(&self.last_part()) != is_barred(typed) {
            self.click(Edit::Bar)?;
        }
        let mut indices = typed.indices.clone();
        indices.sort_by_key(|index| index.is_internal());
        for (at, index) in indices.iter().enumerate() {
            let count = |indices: &[Index]| indices.iter().filter(|own| own.space() == index.space()).count();
            if count(&self.last_part().indices) < count(&indices[..=at]) {
                self.click(Edit::Alter(Alteration::Index(index.space())))?;
            }
        }
        match atom {
            Atom::Delta if typed.indices.len() == 1 => self.click(Edit::Alter(Alteration::FewerIndices)),
            Atom::By { variational, .. } => self.click(Edit::Differentiate { variational }),
            Atom::Variation(_) if self.last_part().atom() != Some(atom) => {
                self.click(Edit::Alter(Alteration::Variation))
            }
            _ => Ok(()),
        }
    }

    fn spell(&mut self, has: Name, wanted: Name) -> Outcome {
        if has.accent != wanted.accent {
            let accent = if wanted.accent == Accent::None { has.accent } else { wanted.accent };
            self.click(Edit::Alter(Alteration::Accent(accent)))?;
        }
        (has.primes..wanted.primes).try_for_each(|_| self.click(Edit::Alter(Alteration::Prime)))?;
        if (has.label, has.word) != (wanted.label, wanted.word) {
            let (digits, word) = (wanted.label.map(|own| own.to_string()), wanted.word.map(|own| own.to_string()));
            self.mouse.answer(Ask::Subscript, &(digits.unwrap_or_default() + &word.unwrap_or_default()))?;
        }
        Ok(())
    }

    /// Cuts what has chained but should not, turns each leg up or down, and drags the lines that are missing.
    fn lines(&mut self, typed: &Summand, term: Id) -> Outcome {
        let count = self.ends(typed, term).len();
        let pairs = || (0..count).flat_map(|second| (0..second).map(move |first| (first, second)));
        let is_turned = |end: &End| end.wanted.is_spinor() && end.wanted.height() != end.drawn.height();

        for (first, second) in pairs() {
            let all = self.ends(typed, term);
            let (one, other) = (&all[first], &all[second]);
            if one.drawn.meets(other.drawn) && !one.wanted.meets(other.wanted) {
                self.mouse.drag_away(other.slot)?;
            }
        }
        for end in self.ends(typed, term).into_iter().filter(is_turned) {
            self.mouse.select_end(end.slot)?;
            self.click(Edit::Move(end.wanted.height()))?;
        }
        for (first, second) in pairs() {
            let all = self.ends(typed, term);
            let (one, other) = (&all[first], &all[second]);
            if one.wanted.meets(other.wanted) && !one.drawn.meets(other.drawn) {
                self.mouse.drag(one.slot, other.slot)?;
            }
        }
        Ok(())
    }
}

/// Whether two sums are the same but for the letters of their indices, and the heights of those that are no spinor's.
fn is_same(typed: &[Summand], drawn: &[Summand], wrap: Option<Wrap>) -> bool {
    let is_same_part = |(typed, drawn): (&Part, &Part)| {
        let is_alike = (typed.atom(), typed.wrap(), typed.power) == (drawn.atom(), drawn.wrap(), drawn.power);
        is_alike && typed.indices.len() == drawn.indices.len() && is_same(typed.inner(), drawn.inner(), typed.wrap())
    };
    let is_same_term = |position: usize| {
        let (one, other) = (&typed[position], &drawn[position]);
        let is_alike = (one.relation, &one.coefficient, one.is_blank(), one.parts.len())
            == (other.relation, &other.coefficient, other.is_blank(), other.parts.len());
        let own = ends(one, other);
        let are_joined_alike = |ends: &[End], others: &[End]| {
            ends.iter().all(|a| others.iter().all(|b| a.wanted.meets(b.wanted) == a.drawn.meets(b.drawn)))
        };
        let shared = model(typed, position, wrap).map_or(Vec::new(), |model| free(ends(&typed[model], &drawn[model])));
        is_alike
            && one.parts.iter().zip(&other.parts).all(is_same_part)
            && own.len() == one.parts.iter().flat_map(Part::open_indices).count()
            && own.iter().all(|end| !end.wanted.is_spinor() || end.wanted.height() == end.drawn.height())
            && are_joined_alike(&own, &own)
            && are_joined_alike(&free(own), &shared)
    };
    typed.len() == drawn.len() && (0..typed.len()).all(is_same_term)
}

/// In the current row, which is blank. A row's name is typed, and is left out.
pub fn draw(mouse: &mut Mouse, typed: &Drawing) -> Outcome {
    User { mouse }.sum(&typed.terms, None)?;
    let (drawn, scope) = (mouse.drawing(), mouse.desk.scope());
    if is_same(&typed.terms, &drawn.terms, None) && scope.faults(&drawn.formula()).is_empty() {
        return Ok(());
    }
    Err(format!("came out as {}", Printer::new(scope).explicit(true).statement(&Statement::Formula(drawn.formula()))))
}
