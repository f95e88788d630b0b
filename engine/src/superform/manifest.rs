//! Which expressions are superfields by the look of them.

use crate::calculate::Calculator;
use crate::formula::{Atom, Expr, FunctionForm, Item, Meaning, Node, Wrap};
use crate::term::Name;

impl Calculator {
    /// Its items, and those of the definitions that it uses.
    fn items_within<'a>(&'a self, expr: &'a Expr) -> Vec<&'a Item> {
        let names = self.names_within(expr);
        let used = self.definitions().filter(|(defined, _)| names.contains(&defined.name));
        used.map(|(_, value)| value).chain([expr]).flat_map(Expr::all_items).collect()
    }

    /// Whether it is made of superfields, constants and covariant derivatives, so that its lowest component fixes it.
    pub(super) fn is_manifest(&self, expr: &Expr) -> bool {
        let is_covariant = |item: &&Item| match item.node {
            Node::Atom(Atom::Symbol { name, .. }) => match self.scope.meaning(name) {
                Some(Meaning::Superfield(_) | Meaning::SuperStrength(_) | Meaning::Definition { .. }) => true,
                Some(Meaning::Field(..) | Meaning::Component(..) | Meaning::Function(_)) | None => {
                    name != Name::of('θ') && self.scope.is_constant(item)
                }
            },
            Node::Atom(Atom::Function(function)) => function.form == FunctionForm::Superfield,
            Node::Atom(Atom::Covariant | Atom::SuperNabla | Atom::Partial | Atom::Box) => true,
            Node::Atom(_) => !item.is_operator(),
            Node::Bracket(wrap, _) => matches!(wrap, Wrap::Plain | Wrap::Conjugate | Wrap::Series(_) | Wrap::Root(_)),
        };
        self.items_within(expr).iter().all(is_covariant)
    }

    /// Whether a row has derivatives of superfields and no component, so that its result is best shown in superfields.
    /// Without a derivative, that would only repeat the row.
    #[doc(hidden)]
    pub fn is_in_superfields(&self, expr: &Expr) -> bool {
        let is_component =
            |&name: &_| name == Name::of('θ') || self.scope.field(name).is_some_and(|field| !field.constant);
        let is_derivative = |item: &&Item| {
            matches!(item.as_atom(), Some(Atom::Covariant | Atom::SuperNabla | Atom::By { variational: true, .. }))
        };
        self.scope.has_theta(expr)
            && self.items_within(expr).iter().any(is_derivative)
            && !self.names_within(expr).iter().any(is_component)
    }
}
