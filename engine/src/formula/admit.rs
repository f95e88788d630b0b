//! How a statement changes the scope.

use super::built_in::multiplet_names;
use super::scope::Habits;
use super::{Conventions, Declared, Defined, Meaning, Multiplet, MultipletKind, Scope, Statement, Weight};
use crate::error::{Error, Result};
use crate::term::{Accent, Field, Letter, Name, Size, Space, Spin};
use std::sync::Arc;

impl Scope {
    /// Takes in what a statement declares or defines. After an error the scope is as it was.
    pub fn admit(&mut self, statement: &Statement) -> Result<()> {
        let mut next = self.clone();
        match statement {
            Statement::Formula(formula) => {
                for side in formula.sides() {
                    next = next.following(side);
                }
                if let Some(Defined { name, indices, parameters, place }) = &formula.defines {
                    let meaning = Meaning::Definition {
                        indices: indices.iter().map(|index| index.space()).collect(),
                        anticommutes: self.is_odd(&formula.first),
                        integrated: self.is_integrated(&formula.first),
                        has_theta: self.has_theta(&formula.first),
                        slots: self.slots_of_definition(indices, &formula.first),
                        parameters: parameters.clone(),
                    };
                    next.name(vec![(*name, meaning)]).map_err(|error| error.at(*place))?;
                }
            }
            Statement::Declaration(declaration) => {
                next.declare(&declaration.declared).map_err(|error| error.at(declaration.place))?;
            }
        }
        *self = next;
        Ok(())
    }

    fn declare(&mut self, declared: &Declared) -> Result<()> {
        match declared {
            Declared::Indices(letters, space) => self.declare_indices(letters, *space),
            Declared::Fields(fields, field) => {
                let mut names = Vec::new();
                for indexed in fields {
                    self.declare_constants(indexed.representation.charges.iter().map(|(_, charge)| charge))?;
                    names.push((indexed.name, Meaning::Field(*field, Arc::new(indexed.representation.clone()))));
                }
                self.name(names)
            }
            Declared::Superfield(_, multiplet) => self.declare_superfield(multiplet),
            Declared::Function(indexed, function) => {
                self.name(vec![(indexed.name, Meaning::Function(Arc::new((**function).clone())))])
            }
            Declared::Conventions(conventions) => self.change_conventions(*conventions),
            Declared::Letters(letters) => {
                self.change_conventions(Conventions { letters: *letters, ..*self.conventions() })
            }
            // Which choices make it true is for the calculator to find.
            Declared::Convention(..) => self.change_conventions(*self.conventions()),
            Declared::Option(choice, option) => self.change_conventions(self.conventions().with(*choice, *option)),
        }
    }

    fn change_conventions(&mut self, conventions: Conventions) -> Result<()> {
        if let Some((name, _)) = self.own.iter().find(|(_, meaning)| matches!(meaning, Meaning::Definition { .. })) {
            let cause = format!("the conventions change after {name} was defined in the old ones");
            return Err(Error::unplaced(cause, "move this line above the first definition"));
        }
        self.set_conventions(conventions);
        Ok(())
    }

    pub(crate) fn set_conventions(&mut self, conventions: Conventions) {
        if conventions.letters != self.conventions().letters {
            self.set_habits(Habits::of(conventions.letters));
        }
        Arc::make_mut(&mut self.theory).conventions = conventions;
    }

    fn declare_indices(&mut self, letters: &[Letter], space: Space) -> Result<()> {
        let alphabet = self.theory.declared_alphabet.with(letters, space).map_err(|emptied| {
            Error::unplaced(format!("this leaves no letter for a {emptied}"), "declare other letters for that first")
        })?;
        Arc::make_mut(&mut self.theory).declared_alphabet = alphabet;
        self.set_habits(self.theory.habits);

        match space.size().and_then(Name::of_size) {
            Some(name) => self.declare_constant(name),
            None => Ok(()),
        }
    }

    fn declare_superfield(&mut self, multiplet: &Multiplet) -> Result<()> {
        let charges = multiplet.representation.charges.iter().map(|(_, charge)| charge);
        self.declare_constants(charges.chain(&multiplet.coupling))?;

        let mut names = multiplet_names(multiplet.clone());
        let superfield = multiplet.superfield;
        // A real superfield that takes the letters of the built-in V leaves it others.
        let built_in = Name::of('V');
        if let Some(Meaning::Superfield(vector)) = self
            .meaning(built_in)
            .filter(|_| multiplet.kind == MultipletKind::Real && superfield != built_in && !self.declares(built_in))
            && vector.names.iter().all(|name| multiplet.names.contains(name))
        {
            let moved = vector.names.iter().map(|name| Name { letter: name.letter, ..built_in.labelled_by_itself() });
            names.extend(multiplet_names(Multiplet { names: moved.collect(), ..(*vector).clone() }));
        }
        if multiplet.kind != MultipletKind::Potential
            && multiplet.coupling.is_some()
            && superfield.letter != Letter::of('V')
        {
            let strength = Name { letter: Letter::of('W'), ..superfield.as_label_for(MultipletKind::Vector) };
            names.push((strength, Meaning::SuperStrength(superfield)));
        }
        self.name(names)?;

        if multiplet.coupling.is_some() {
            let rival = self.gaugings().iter().find(|own| own.group().is_some() && own.group() == multiplet.group());
            if let Some(rival) = rival {
                let cause = format!("{} gauges this group already", rival.superfield);
                return Err(Error::unplaced(cause, "tell two groups of one size apart by a label: SU(2)_L, SU(2)_R"));
            }
            Arc::make_mut(&mut self.theory).gaugings.push(Arc::new(multiplet.clone()));
        }
        Ok(())
    }

    /// The same names with every coupling to a gauge field taken out.
    pub(crate) fn ungauged(&self) -> Scope {
        let mut scope = self.clone();
        Arc::make_mut(&mut scope.theory).gaugings.clear();
        for meaning in Arc::make_mut(&mut scope.own).values_mut() {
            if let Meaning::Superfield(multiplet) | Meaning::Component(_, multiplet) = meaning {
                let multiplet = Arc::make_mut(multiplet);
                (multiplet.coupling, multiplet.representation.charges) = (None, Vec::new());
            }
        }
        scope
    }

    /// Makes a vector superfield a real one. Its new components have this label, and a name that no one would write.
    pub(crate) fn leave_wess_zumino_gauge(&mut self, vector: Name, label: u16) {
        let Some(Meaning::Superfield(old)) = self.meaning(vector) else { return };
        if self.intact(&old).is_err() {
            return;
        }
        let more = MultipletKind::Real.components()[old.names.len()..].iter().map(|&(name, _)| Name {
            label: Some(label),
            word: crate::term::Word::new("anygauge"),
            ..name
        });
        let real = Multiplet {
            kind: MultipletKind::Real,
            names: old.names.iter().copied().chain(more).collect(),
            ..(*old).clone()
        };

        for gauging in
            Arc::make_mut(&mut self.theory).gaugings.iter_mut().filter(|gauging| gauging.superfield == vector)
        {
            *gauging = Arc::new(real.clone());
        }
        Arc::make_mut(&mut self.own).extend(multiplet_names(real));
    }

    fn declare_constants<'a>(&mut self, weights: impl Iterator<Item = &'a Weight>) -> Result<()> {
        for name in weights.filter_map(|weight| weight.constant) {
            self.declare_constant(name)?;
        }
        Ok(())
    }

    /// A coupling, a charge or the N of SU(N) is a real constant, and is declared as one if it is new.
    fn declare_constant(&mut self, name: Name) -> Result<()> {
        let is_real_constant = self.field(name).is_some_and(|field| Field { dimension: 0, ..field } == Field::COUPLING);
        if is_real_constant && self.representation(name).slots.is_empty() {
            return Ok(());
        }
        if self.meaning(name).is_some() {
            let cause = format!("{name} is not a real constant here");
            return Err(Error::unplaced(cause, format!("choose another letter, or declare {name} : real constant")));
        }
        self.name(vec![(name, Meaning::Field(Field::COUPLING, Arc::default()))])
    }

    /// Gives names their meanings.
    fn name(&mut self, names: Vec<(Name, Meaning)>) -> Result<()> {
        let is_named = |name: Name| names.iter().any(|(own, _)| *own == name);
        for (position, (name, meaning)) in names.iter().enumerate() {
            let is_named_twice = names[..position].iter().any(|(earlier, _)| earlier == name);
            let leaves_its_superfield =
                matches!(self.own.get(name), Some(Meaning::Component(_, multiplet)) if !is_named(multiplet.superfield));

            let reason = if is_named_twice {
                "is named twice here"
            } else if is_fixed(*name, meaning) {
                "has a fixed meaning"
            } else if leaves_its_superfield {
                "is already a component of a superfield"
            } else if self.is_parameter_of_theory(*name) && meaning.field() != self.field(*name) {
                "is already a coupling, a charge or the size of a group"
            } else {
                continue;
            };
            return Err(Error::unplaced(format!("{name} {reason}"), "choose another letter"));
        }

        let replaces = |gauging: &Arc<Multiplet>| is_named(gauging.superfield);
        if self.gaugings().iter().any(replaces) {
            Arc::make_mut(&mut self.theory).gaugings.retain(|gauging| !replaces(gauging));
        }
        for (name, _) in names.iter().filter(|(_, meaning)| meaning.field().is_some()) {
            Arc::make_mut(&mut self.theory).order.push(*name);
        }
        Arc::make_mut(&mut self.own).extend(names);
        Ok(())
    }

    fn is_parameter_of_theory(&self, name: Name) -> bool {
        let is_this = |weight: &Weight| weight.constant == Some(name);
        let is_size = |size: Size| Name::of_size(size) == Some(name);
        let sizes = |space: Space| {
            matches!(space, Space::Flavour(Some(size)) if is_size(size))
                || space.group().is_some_and(|group| is_size(group.size))
        };
        let charges = |own: Name| self.representation(own).charges.iter().any(|(_, charge)| is_this(charge));

        self.field(name).is_some()
            && (self.alphabet().internal_spaces().any(sizes)
                || self.gaugings().iter().any(|gauging| gauging.coupling.as_ref().is_some_and(is_this))
                || self.is_gauged() && self.own_names().any(charges))
    }

    /// This scope in other conventions, with each declared name and component as `rename` gives it.
    pub(crate) fn translated(&self, target: &Scope, rename: impl Fn(Name) -> Name) -> Scope {
        let renamed = |multiplet: &Arc<Multiplet>| {
            Arc::new(Multiplet {
                names: multiplet.names.iter().map(|&name| rename(name)).collect(),
                ..(**multiplet).clone()
            })
        };

        let mut own = (*target.own).clone();
        for (&name, meaning) in self.own.iter() {
            let (name, meaning) = match meaning {
                Meaning::Component(field, multiplet) => (rename(name), Meaning::Component(*field, renamed(multiplet))),
                Meaning::Superfield(multiplet) => (name, Meaning::Superfield(renamed(multiplet))),
                Meaning::Function(function) => {
                    let mut function = (**function).clone();
                    for argument in &mut function.arguments {
                        argument.name = rename(argument.name);
                        argument.lowest = rename(argument.lowest);
                    }
                    (name, Meaning::Function(Arc::new(function)))
                }
                Meaning::Field(..) | Meaning::SuperStrength(_) | Meaning::Definition { .. } => (name, meaning.clone()),
            };
            own.insert(name, meaning);
        }

        let mut scope = Scope { own: Arc::new(own), theory: self.theory.clone() };
        let theory = Arc::make_mut(&mut scope.theory);
        theory.gaugings = self.gaugings().iter().map(renamed).collect();
        theory.conventions = *target.conventions();
        scope.set_habits(target.theory.habits);
        scope
    }
}

/// Whether a name cannot take this meaning, because two different things would then be written alike.
fn is_fixed(name: Name, meaning: &Meaning) -> bool {
    let has_vector_index = match meaning {
        Meaning::Field(field, _) | Meaning::Component(field, _) => field.spin == Spin::Vector,
        Meaning::Definition { indices, .. } => indices.len() > 1 || indices.contains(&Space::Vector),
        Meaning::Superfield(_) | Meaning::SuperStrength(_) | Meaning::Function(_) => false,
    };
    match (name.letter.character(), name.accent) {
        ('D', Accent::Calligraphic) => true,
        (_, Accent::Calligraphic) => false,
        ('i' | 'θ', _) => true,
        // These stay invariants wherever they have an invariant's indices.
        ('σ' | 'η' | 'δ' | 'ε', Accent::None) => has_vector_index,
        _ => false,
    }
}

impl Name {
    /// The label of the components of a superfield of this name, on some letter: Φ_2 has A_2, and H_u has A_{Hu}.
    pub(crate) fn as_label_for(self, kind: MultipletKind) -> Name {
        let usual = if kind == MultipletKind::Vector { 'V' } else { 'Φ' };
        if self.letter == Letter::of(usual) && self.accent != Accent::Calligraphic {
            return self;
        }
        self.labelled_by_itself()
    }

    /// H_u as H_{Hu}.
    pub(crate) fn labelled_by_itself(self) -> Name {
        let own_word = self.word.map_or(String::new(), |word| word.to_string());
        let word: String =
            format!("{}{own_word}", self.letter.spelling()).chars().take(crate::term::Word::LONGEST).collect();
        Name { word: crate::term::Word::new(&word), ..self }
    }
}
