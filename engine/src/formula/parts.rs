//! What a drawing has to know of its parts.

use super::{Atom, Function, FunctionForm, Item, Letters, Meaning, Multiplet, MultipletKind, Scope};
use super::{Expr, Node, Slot, Wrap};
use crate::term::Index;
use crate::term::{Accent, Letter, Name, Space};

impl Scope {
    /// The name that the conventions in force give to Wess and Bagger's A, v, W or ξ. Any other name stays.
    pub fn local_name(&self, name: Name) -> Name {
        let letters = self.conventions().letters;
        if name == Name::of('A') {
            letters.components(MultipletKind::Chiral)[Multiplet::LOWEST]
        } else if name == Name::of('v') {
            letters.components(MultipletKind::Vector)[Multiplet::LOWEST]
        } else if name == Name::of('ξ') {
            letters.parameter()
        } else if name == Name::of('W') && letters == Letters::Martin {
            Name::new(Letter::of('W'), Accent::Calligraphic, None)
        } else {
            name
        }
    }

    /// The names that belong to this one: a superfield's components, and a vector superfield's W.
    pub fn family(&self, name: Name) -> Vec<Name> {
        let Some(Meaning::Superfield(multiplet)) = self.meaning(name) else { return Vec::new() };
        let mut family = multiplet.names.clone();
        let strength = Name { letter: Letter::of('W'), ..name };
        let mut strengths = [strength, Name { accent: Accent::Calligraphic, ..strength }].into_iter();
        if let Some(strength) = strengths.find(|&own| self.meaning(own) == Some(Meaning::SuperStrength(name))) {
            family.push(strength);
        }
        family
    }

    /// Whether the arrow of a fundamental index leaves the item, as it leaves a column and the row of a matrix.
    /// `None` where the item does not say, as δ and ε do not.
    pub fn arrow_leaves(&self, item: &Item, slot: usize) -> Option<bool> {
        let space = item.indices.get(slot)?.space();
        if !matches!(space, Space::Fundamental(_)) {
            return None;
        }
        let is_column = |name: Name, barred: bool| {
            let earlier = item.indices[..slot].iter().filter(|index| index.space() == space).count();
            let declared = self.slots(name).into_iter().filter(|own| own.space == space).nth(earlier);
            declared.is_some_and(|own| own.antifundamental) == barred
        };
        match item.as_atom()? {
            Atom::Colour => Some(slot == 1),
            Atom::Symbol { name, barred } if self.field(name).is_none_or(|field| !field.constant) => {
                Some(is_column(name, barred))
            }
            Atom::By { name, barred, .. } => Some(!is_column(name, barred)),
            _ => None,
        }
    }

    /// Two indices of one space are a row and a column. One is a row's if the field that carries it is a row.
    pub(super) fn slots_of_definition(&self, indices: &[Index], value: &Expr) -> Vec<Slot> {
        let mut slots = Vec::new();
        for (at, &index) in indices.iter().enumerate().filter(|(_, index)| index.is_internal()) {
            let count = |among: &[Index]| among.iter().filter(|other| other.space() == index.space()).count();
            let is_second = count(&indices[..at]) == 1;
            let antifundamental = if count(indices) == 1 { self.is_row(value, index) } else { is_second };
            slots.push(Slot { space: index.space(), antifundamental });
        }
        slots
    }

    fn is_row(&self, expr: &Expr, free: Index) -> bool {
        let mut items = expr.nonzero_terms().take(1).flat_map(|term| &term.items);
        let Some(item) = items.find(|item| item.open_indices().iter().any(|index| index.meets(free))) else {
            return false;
        };
        match &item.node {
            Node::Bracket(wrap, body) => self.is_row(body, free) != (*wrap == Wrap::Conjugate),
            Node::Atom(atom) => {
                let slot = item.indices.iter().take_while(|index| !index.meets(free)).count();
                let Atom::Symbol { name, barred } = *atom else { return self.arrow_leaves(item, slot) == Some(false) };
                let earlier = item.indices[..slot].iter().filter(|index| index.space() == free.space()).count();
                let declared = self.slots(name).into_iter().filter(|own| own.space == free.space()).nth(earlier);
                // Conjugating a matrix entry by entry keeps its rows and columns.
                let is_matrix = self.slots(name).iter().filter(|own| own.space == free.space()).count() == 2;
                let is_flipped = barred && !(is_matrix && matches!(free.space(), Space::Flavour(_)));
                declared.is_some_and(|own| own.antifundamental) != is_flipped
            }
        }
    }

    /// The usual forms of a declared function: of superfields, of their lowest components, its first and second
    /// derivatives, and its inverse metric, Γ and R.
    pub fn function_forms(&self, name: Name) -> Vec<Function> {
        let Some(Meaning::Function(declared)) = self.meaning(name) else { return Vec::new() };
        let lowest = Function::new(name, FunctionForm::Lowest);
        let derived = |mut function: Function, argument: usize| {
            function.orders[argument] += 1;
            function
        };

        let mut forms = Vec::new();
        if declared.arguments.iter().all(|argument| argument.name != argument.lowest) {
            forms.push(Function::new(name, FunctionForm::Superfield));
        }
        let second = derived(derived(lowest, 0), declared.arguments.len() - 1);
        forms.extend([lowest, derived(lowest, 0), second]);
        if declared.has_metric() {
            forms.push(Function { form: FunctionForm::InverseMetric, ..second });
        }
        let kahler = declared.arguments[0].space.and_then(|space| self.kahler_with_letters(space));
        if let Some(kahler) = kahler.filter(|kahler| kahler.name == name) {
            forms.push(kahler.function(FunctionForm::Connection, [3, 0]));
            forms.push(kahler.function(FunctionForm::Curvature, [2, 2]));
        }
        forms
    }

    /// The fields that a function can be differentiated by, each with whether it is conjugated.
    #[doc(hidden)]
    pub fn arguments(&self, function: Name) -> Vec<(Name, bool)> {
        let Some(Meaning::Function(declared)) = self.meaning(function) else { return Vec::new() };
        declared.arguments.iter().map(|argument| (argument.lowest, argument.barred)).collect()
    }

    /// Where a name stands among those that were declared. A superfield goes by its first component.
    #[doc(hidden)]
    pub fn rank_of(&self, name: Name) -> Option<usize> {
        self.position_of(self.family(name).first().copied().unwrap_or(name))
    }

    /// The indices that this derivative of a function takes; `None` if no such function is declared.
    pub fn function_spaces(&self, function: Function) -> Option<Vec<Space>> {
        let Meaning::Function(declared) = self.meaning(function.name)? else { return None };
        Some(declared.spaces(&function.orders))
    }
}
