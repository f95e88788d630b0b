//! A superfield is known by its expansion in θ, which names its components, or by its constraint.

use super::reading::{Guess, Lore, Reader, Reading, Step, as_definition};
use super::uses::left_side;
use crate::formula::{Atom, Expr, Item, Meaning, Node, Product, Scope};
use crate::syntax::{Passage, Token};
use crate::term::{Name, Space, Spin};

/// The orders in θ and θ̄ of the components, as a declaration lists them.
const CHIRAL: [(usize, usize); 3] = [(0, 0), (1, 0), (2, 0)];
const VECTOR: [(usize, usize); 3] = [(1, 1), (1, 2), (2, 2)];
const GENERAL: [(usize, usize); 9] = [(0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (1, 1), (2, 1), (1, 2), (2, 2)];

/// The order of a term in θ and θ̄, and its one field if that has no derivative.
fn component(term: &Product, scope: &Scope) -> Option<((usize, usize), Name)> {
    let whole = Expr::from(term.clone());
    let items = whole.all_items();
    let is_sum = |item: &&Item| matches!(&item.node, Node::Bracket(_, body) if body.terms.len() > 1);
    if items.iter().any(|item| item.is_operator() || is_sum(item) || item.power != 1) {
        return None;
    }

    let symbols: Vec<(Name, bool)> = items
        .iter()
        .filter_map(|item| Some((scope.resolve(item.as_symbol()?.0, &item.indices), item.as_symbol()?.1)))
        .collect();
    let thetas = |barred| symbols.iter().filter(|&&symbol| symbol == (Name::of('θ'), barred)).count();
    let fields: Vec<Name> = symbols.iter().map(|&(name, _)| name).filter(|&name| name != Name::of('θ')).collect();
    let [field] = fields[..] else { return None };
    let is_spinor = scope.field(field)?.spin == Spin::Spinor;
    if is_spinor == ((thetas(false) + thetas(true)) % 2 == 1) {
        Some(((thetas(false), thetas(true)), field))
    } else {
        None
    }
}

impl Reader<'_> {
    /// If the passage is `X = …` with a θ expansion on the right: what that makes of X.
    pub fn expansion(&self, passage: &Passage, guesses: &[Guess]) -> Option<Lore> {
        let first = guesses.first()?;
        let spelled = self.spelled(passage, &first.labelling);
        let (left, sign) = left_side(&spelled.tokens)?;
        let name = left.name().filter(|name| *name == name.bare() && !self.root.scope().declares(*name))?;
        if left.marks.iter().any(|mark| self.evidence.is_spinor(mark) || self.evidence.is_vector(mark)) {
            return None;
        }

        let mut right = spelled.clone();
        right.tokens.drain(..=sign);
        if !right.tokens.iter().any(|&(token, _)| token == Token::of('θ')) {
            return None;
        }
        let reading = guesses.iter().find_map(|guess| self.read_spelled(&right, guess).ok())?;
        let found: Vec<((usize, usize), Name)> =
            reading.formula.first.terms.iter().filter_map(|term| component(term, &reading.scope)).collect();
        let named = |orders: &[(usize, usize)]| -> Option<Vec<Name>> {
            let names: Vec<Name> = orders
                .iter()
                .map(|order| found.iter().find(|(own, _)| own == order).map(|&(_, name)| name))
                .collect::<Option<_>>()?;
            Some(names).filter(|names| (1..names.len()).all(|at| !names[..at].contains(&names[at])))
        };

        let has_lowest =
            reading.formula.first.terms.iter().any(|term| !Expr::from(term.clone()).names().contains(&Name::of('θ')));
        let (kind, components) = if let Some(names) = named(&GENERAL) {
            ("general", names)
        } else if let Some(names) = named(&CHIRAL).filter(|_| found.len() == CHIRAL.len()) {
            ("chiral", names)
        } else if let Some(names) = named(&VECTOR).filter(|_| !has_lowest) {
            ("vector", names)
        } else {
            // Outside Wess-Zumino gauge, V is what this line says.
            let is_whole_vector = name == Name::of('V') && has_lowest && found.len() > 3;
            let steps = [
                reading.guess.steps.clone(),
                vec![Step::Define(name, (passage.clone(), reading.guess.labelling.clone()).into())],
            ]
            .concat();
            let is_readable = as_definition(&spelled).parse(&reading.scope, self.budget.limits()).is_ok();
            return (is_whole_vector && is_readable).then(|| Lore {
                name,
                components: Vec::new(),
                steps,
                is_preferred: false,
            });
        };

        let list: Vec<String> = components.iter().map(Name::to_string).collect();
        let steps = vec![Step::Declare(name, format!("{name} : {kind} superfield ({})", list.join(", ")))];
        let is_preferred = self.root.scope().meaning(name).is_none() || kind == "general";
        Some(Lore { name, components, steps, is_preferred })
    }
}

impl Reading {
    /// If it is 𝒟̄X = 0 for an X that was guessed to be general: that X is chiral.
    pub fn constraint(&self) -> Option<Lore> {
        let (left, _, right) = self.formula.comparisons().next()?;
        let [Product { items, .. }] = &left.terms[..] else { return None };
        let [derivative, field] = &items[..] else { return None };
        let (name, barred) = field
            .as_symbol()
            .filter(|_| derivative.as_atom() == Some(Atom::Covariant) && right.nonzero_terms().next().is_none())?;

        let is_guessed = matches!(self.scope.meaning(name), Some(Meaning::Superfield(own)) if own.names.len() > 3);
        let is_chiral = (derivative.indices[0].space() == Space::AntiChiral) != barred;
        let steps = vec![Step::Declare(name.bare(), format!("{} : chiral superfield", name.bare()))];
        (is_guessed && is_chiral).then(|| Lore {
            name,
            components: Vec::new(),
            steps,
            is_preferred: self.scope.declares(name),
        })
    }
}
