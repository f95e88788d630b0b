//! What each name means: the built-in fields, then declarations and definitions.

use super::{Atom, Declared, Defined, Expr, Item, Multiplet, MultipletKind, Node, Statement};
use crate::error::{Error, Result};
use crate::term::{Accent, Field, IndexKind, Letter, Name, Spin};
use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Field(Field, Option<Multiplet>),
    Superfield(Multiplet),
    /// W_α of a vector multiplet.
    SuperStrength(Multiplet),
    Definition {
        indices: Vec<IndexKind>,
        anticommutes: bool,
    },
}

/// How a name is used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// The indices that it takes without a bar.
    pub indices: Vec<IndexKind>,
    /// A superfield or a definition, rather than a single field.
    pub composite: bool,
    pub real: bool,
    pub anticommutes: bool,
}

/// The names in force at one line. Cloning is cheap.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scope {
    own: Arc<BTreeMap<Name, Meaning>>,
}

static BUILT_IN: LazyLock<BTreeMap<Name, Meaning>> = LazyLock::new(|| {
    let constant_spinor = Field::complex(Spin::Spinor, -1).constant();
    let coupling = Field::real(Spin::Scalar, 0).constant();
    let fields = [
        ('θ', constant_spinor),
        ('ξ', constant_spinor),
        ('ζ', constant_spinor),
        ('m', Field { dimension: 2, ..coupling }),
        ('g', coupling),
        ('y', coupling),
        ('χ', Field::complex(Spin::Spinor, 3)),
        ('ϕ', Field::complex(Spin::Scalar, 2)),
        ('φ', Field::complex(Spin::Scalar, 2)),
    ];
    let mut names: BTreeMap<_, _> =
        fields.map(|(letter, field)| (Name::of(letter), Meaning::Field(field, None))).into();
    names.extend(multiplet_names(Name::of('Φ'), Multiplet::standard(MultipletKind::Chiral)));
    names.extend(multiplet_names(Name::of('V'), Multiplet::standard(MultipletKind::Vector)));
    names.insert(Name::of('W'), Meaning::SuperStrength(Multiplet::standard(MultipletKind::Vector)));
    names
});

fn multiplet_names(superfield: Name, multiplet: Multiplet) -> Vec<(Name, Meaning)> {
    let components = multiplet.names.iter().zip(multiplet.kind.components());
    let mut names: Vec<_> =
        components.map(|(&name, &(_, field))| (name, Meaning::Field(field, Some(multiplet.clone())))).collect();
    names.push((superfield, Meaning::Superfield(multiplet)));
    names
}

fn bare(name: Name) -> Name {
    Name::new(name.letter, Accent::None, None)
}

impl Meaning {
    pub fn signature(&self) -> Signature {
        let composite = |indices, real, anticommutes| Signature { indices, composite: true, real, anticommutes };
        match self {
            Meaning::Field(field, _) => {
                let indices = match field.spin {
                    Spin::Scalar => vec![],
                    Spin::Spinor => vec![IndexKind::Chiral],
                    Spin::Vector => vec![IndexKind::Vector],
                };
                Signature { indices, composite: false, real: field.real, anticommutes: field.anticommuting }
            }
            Meaning::Superfield(multiplet) => composite(vec![], multiplet.kind == MultipletKind::Vector, false),
            Meaning::SuperStrength(_) => composite(vec![IndexKind::Chiral], false, true),
            Meaning::Definition { indices, anticommutes } => composite(indices.clone(), false, *anticommutes),
        }
    }

    /// The meaning of `name`, which is this one's letter with a label or an accent: another of the same kind.
    fn inherited_by(&self, name: Name) -> Option<Meaning> {
        let mut meaning = self.clone();
        match &mut meaning {
            Meaning::Definition { .. } => return None,
            Meaning::Field(_, None) => {}
            Meaning::Field(_, Some(multiplet)) | Meaning::Superfield(multiplet) | Meaning::SuperStrength(multiplet) => {
                for component in &mut multiplet.names {
                    (*component == bare(*component)).then_some(())?;
                    *component = Name::new(component.letter, name.accent, name.label);
                }
            }
        }
        Some(meaning)
    }
}

impl Scope {
    pub(crate) fn meaning(&self, name: Name) -> Option<Meaning> {
        if let Some(meaning) = self.own.get(&name).or_else(|| BUILT_IN.get(&name)) {
            return Some(meaning.clone());
        }
        let inherit = |names: &BTreeMap<Name, Meaning>| names.get(&bare(name))?.inherited_by(name);
        let inherits = name.accent != Accent::Calligraphic && name.letter != Letter::of('θ');
        inherits.then(|| inherit(&self.own).or_else(|| inherit(&BUILT_IN))).flatten()
    }

    /// `None` for a name that means nothing here.
    pub fn signature(&self, name: Name) -> Option<Signature> {
        self.meaning(name).map(|meaning| meaning.signature())
    }

    /// The names that were declared or defined.
    pub fn own_names(&self) -> impl Iterator<Item = Name> + '_ {
        self.own.keys().copied()
    }

    pub(crate) fn known_names(&self) -> impl Iterator<Item = Name> + '_ {
        self.own_names().chain(BUILT_IN.keys().copied())
    }

    /// Whether the item changes sign when it passes a fermion.
    pub fn anticommutes(&self, item: &Item) -> bool {
        let odd = match &item.node {
            Node::Atom(Atom::Symbol { name, .. }) => {
                self.signature(*name).is_some_and(|signature| signature.anticommutes)
            }
            Node::Atom(atom) => matches!(atom, Atom::Covariant | Atom::Supercharge),
            Node::Bracket(_, body) => self.is_odd(body),
        };
        odd && item.power % 2 != 0
    }

    pub(crate) fn is_odd(&self, expr: &Expr) -> bool {
        let first = expr.terms.iter().find(|term| !term.coefficient.is_zero());
        first.is_some_and(|term| term.items.iter().filter(|item| self.anticommutes(item)).count() % 2 == 1)
    }

    /// Takes in the names that a statement declares or defines. After an error the scope is as it was.
    pub fn admit(&mut self, statement: &Statement) -> Result<()> {
        let names = self.new_names(statement)?;
        if !names.is_empty() {
            Arc::make_mut(&mut self.own).extend(names);
        }
        Ok(())
    }

    pub(crate) fn new_names(&self, statement: &Statement) -> Result<Vec<(Name, Meaning)>> {
        let (names, place) = match statement {
            Statement::Formula(formula) => {
                let Some(Defined { name, indices, place }) = &formula.defines else { return Ok(Vec::new()) };
                let indices = indices.iter().map(|index| index.kind()).collect();
                (vec![(*name, Meaning::Definition { indices, anticommutes: self.is_odd(&formula.first) })], *place)
            }
            Statement::Declaration(declaration) => {
                let names = match &declaration.declared {
                    Declared::Fields(names, field) => {
                        names.iter().map(|&name| (name, Meaning::Field(*field, None))).collect()
                    }
                    Declared::Superfield(name, kind, names) => {
                        multiplet_names(*name, Multiplet { kind: *kind, names: names.clone() })
                    }
                };
                (names, declaration.place)
            }
        };
        for (position, (name, meaning)) in names.iter().enumerate() {
            let twice = names[..position].iter().any(|(earlier, _)| earlier == name);
            if let Some(reason) = twice.then_some("is named twice here").or_else(|| self.objection(*name, meaning)) {
                return Err(Error::input(place, format!("{name} {reason}"), "choose another letter"));
            }
        }
        Ok(names)
    }

    /// Why a name cannot take a new meaning: two different things would then be written alike.
    fn objection(&self, name: Name, new: &Meaning) -> Option<&'static str> {
        let reserved = if name.accent == Accent::Calligraphic { "D" } else { "iθσηδεQ" };
        let in_multiplet = |meaning: &Meaning| matches!(meaning, Meaning::Field(_, Some(_)));
        if reserved.contains(name.letter.character()) {
            Some("has a fixed meaning")
        } else if self.meaning(name).as_ref().is_some_and(in_multiplet) {
            Some("is already a component of a superfield")
        } else if in_multiplet(new)
            && name == bare(name)
            && self.own_names().any(|own| own != name && own.letter == name.letter)
        {
            Some("is already in use with a label")
        } else {
            None
        }
    }
}
