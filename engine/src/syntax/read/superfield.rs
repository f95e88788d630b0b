//! Declarations of superfields, and the attributes that they share with fields: charges, symmetries, couplings.

use super::cursor::Parser;
use super::open::as_number;
use crate::error::{Error, Result};
use crate::formula::{Declared, Indexed, Multiplet, MultipletKind, Weight};
use crate::syntax::tex::{Bracket, Token};
use crate::term::{Coefficient, GaugeGroup, Height, Index, Letter, Name, Space, Spin, Symmetry};

/// What follows the kind of a declaration, after commas.
#[derive(Default)]
pub(super) struct Attributes {
    pub symmetry: Symmetry,
    /// Twice the mass dimension.
    pub dimension: Option<i16>,
    pub coupling: Option<Weight>,
    antifundamental: Vec<Which>,
    charges: Vec<(Name, Weight)>,
}

/// The fundamental indices that are antifundamental.
enum Which {
    All,
    Of(GaugeGroup),
    In(Letter),
}

impl Attributes {
    /// Gives a name its representation. `is_real` says that it cannot carry a charge.
    pub fn apply(&self, name: &mut Indexed, is_real: bool) -> Result<()> {
        let representation = &mut name.representation;
        let spaces = representation.spaces();
        let has_pair = spaces.windows(2).any(|pair| pair[0] == pair[1]);
        if self.symmetry != Symmetry::None && !has_pair || self.symmetry == Symmetry::Hermitian && spaces.len() != 2 {
            let hint = "write it with them, as in y_{ijk} : complex constant, symmetric. Hermitian needs exactly two";
            return Err(Error::unplaced(format!("{} has no two indices of one kind to exchange", name.name), hint));
        }

        for which in &self.antifundamental {
            let mut found = false;
            for (slot, index) in representation.slots.iter_mut().zip(&name.indices) {
                let is_meant = match (which, slot.space) {
                    (Which::All, Space::Fundamental(_)) => true,
                    (Which::Of(group), Space::Fundamental(own)) => *group == own,
                    (Which::In(letter), Space::Fundamental(_)) => *letter == index.letter(),
                    (Which::All | Which::Of(_) | Which::In(_), _) => false,
                };
                slot.antifundamental |= is_meant;
                found |= is_meant;
            }
            if !found {
                let hint = r"write it with that index, as in \Phi_{2i} : chiral superfield, antifundamental";
                return Err(Error::unplaced(format!("{} has no such fundamental index", name.name), hint));
            }
        }

        let mixes = representation.slots.windows(2).any(|pair| pair[0].space == pair[1].space && pair[0] != pair[1]);
        if mixes && matches!(self.symmetry, Symmetry::Symmetric | Symmetry::Antisymmetric) {
            return Err(Error::unplaced(
                "a fundamental and an antifundamental index cannot be exchanged",
                "leave the symmetry out",
            ));
        }
        if is_real && (!self.charges.is_empty() || spaces.iter().any(|space| matches!(space, Space::Fundamental(_)))) {
            return Err(Error::unplaced(
                "what is real can have no charge and no fundamental index",
                "declare it as complex",
            ));
        }
        representation.symmetry = self.symmetry;
        representation.charges.clone_from(&self.charges);
        Ok(())
    }

    fn is_empty(&self) -> bool {
        self.symmetry == Symmetry::None
            && self.coupling.is_none()
            && self.antifundamental.is_empty()
            && self.charges.is_empty()
    }
}

impl Parser<'_> {
    pub(super) fn symmetry(&mut self) -> Option<Symmetry> {
        let words = [
            ("symmetric", Symmetry::Symmetric),
            ("antisymmetric", Symmetry::Antisymmetric),
            ("hermitian", Symmetry::Hermitian),
            ("Hermitian", Symmetry::Hermitian),
        ];
        words.into_iter().find(|(word, _)| self.word(word)).map(|(_, symmetry)| symmetry)
    }

    pub(super) fn attributes(&mut self, attributes: &mut Attributes) -> Result<()> {
        loop {
            let has_comma = self.eat(Token::Comma);
            let start = self.here();
            if let Some(symmetry) = self.symmetry() {
                if std::mem::replace(&mut attributes.symmetry, symmetry) != Symmetry::None {
                    return self.refuse(start, "a second symmetry is given here", "keep one");
                }
            } else if self.word("dimension") {
                attributes.dimension = Some(self.twice_dimension()?);
            } else if self.word("antifundamental") {
                attributes.antifundamental.push(self.which()?);
            } else if self.word("coupling") {
                attributes.coupling = Some(self.weight()?);
            } else if self.word("charge") {
                let (charge, under) = (self.weight()?, self.abelian_superfield()?);
                if attributes.charges.iter().any(|(known, _)| *known == under) {
                    return self.refuse(start, format!("a second charge under {under} is given here"), "keep one");
                }
                attributes.charges.push((under, charge));
            } else if has_comma {
                return Err(self.unexpected(
                    "symmetric, antisymmetric, hermitian, antifundamental, charge, coupling or dimension",
                ));
            } else {
                return Ok(());
            }
        }
    }

    fn which(&mut self) -> Result<Which> {
        if self.word("of") {
            return Ok(Which::Of(self.group()?));
        }
        if !self.word("in") {
            return Ok(Which::All);
        }
        Ok(Which::In(self.head()?.name.letter))
    }

    fn twice_dimension(&mut self) -> Result<i16> {
        let start = self.here();
        let weight = self.weight()?;
        let twice = match weight.number.as_small().filter(|_| weight.constant.is_none()) {
            Some((numerator, denominator @ (1 | 2), 0)) => {
                i16::try_from(i64::from(numerator) * i64::from(2 / denominator)).ok()
            }
            Some(_) | None => None,
        };
        twice.ok_or_else(|| {
            Error::input(self.since(start), "a dimension is a whole or half number", "write dimension 3/2")
        })
    }

    /// `1`, `-1/2`, `\frac16`, `g'` or `2q`.
    fn weight(&mut self) -> Result<Weight> {
        let start = self.here();
        let is_negative = self.eat(Token::Minus);
        self.eat(Token::Plus);

        let mut number = None;
        if matches!(self.peek(), Some(Token::Digit(_) | Token::Point | Token::Frac)) {
            let mut factors = vec![self.argument_or_decimal()?];
            if self.eat(Token::Slash) {
                factors.push(self.argument_or_decimal()?.power(-1).map_err(|error| error.at(start))?);
            }
            number = Some(factors.iter().fold(Coefficient::ONE, |product, factor| &product * factor));
        }

        let has_constant = matches!(self.peek(), Some(Token::Letter(_) | Token::Accent(_)))
            && !self.look(|parser| parser.word("under"));
        let constant = if has_constant { Some(self.new_name()?) } else { None };
        let is_plain = constant.as_ref().is_none_or(|own| own.indices.is_empty() && !own.barred);
        if number.is_none() && constant.is_none()
            || !is_plain
            || number.as_ref().is_some_and(|number| number.as_rational().is_none())
        {
            return self.refuse(start, "this is neither a fraction nor a constant", "write 1, -1/2 or g");
        }
        let mut number = number.unwrap_or(Coefficient::ONE);
        number.negate_if(is_negative);
        Ok(Weight { number, constant: constant.map(|own| own.name) })
    }

    fn argument_or_decimal(&mut self) -> Result<Coefficient> {
        let start = self.here();
        if self.peek() != Some(Token::Frac) {
            return self.decimal();
        }
        let fraction = self.argument()?;
        as_number(&fraction.value).ok_or_else(|| Error::input(self.since(start), "this is no number", "write 1/2"))
    }

    /// The U(1) that a charge is under: the one that is named, or the only one.
    fn abelian_superfield(&mut self) -> Result<Name> {
        let start = self.here();
        let abelian: Vec<Name> =
            self.scope.gaugings().iter().filter(|own| own.group().is_none()).map(|own| own.superfield).collect();
        let named = if self.word("under") { Some(self.new_name()?.name) } else { None };
        match (named, &abelian[..]) {
            (Some(name), _) if abelian.contains(&name) => Ok(name),
            (None, [only]) => Ok(*only),
            (None, [first, _, ..]) => {
                self.refuse(start, "there are several U(1)'s", format!("say which: charge 1 under {first}"))
            }
            (_, _) => {
                let declaration = format!("{} : gauge superfield, coupling g", named.unwrap_or(Name::of('V')));
                let hint = format!("declare one on an earlier line: {declaration}");
                Err(Error::input(self.since(start), "this charge is under no gauge superfield of U(1)", hint)
                    .mended_by(declaration))
            }
        }
    }

    pub(super) fn superfield(&mut self, mut name: Indexed, kind: MultipletKind, mut gauges: bool) -> Result<Declared> {
        let start = self.here();
        let lorentz = self.lorentz_index(&mut name, kind)?;
        let mut attributes = Attributes::default();
        let mut components = self.components()?;
        self.attributes(&mut attributes)?;
        if components.is_none() {
            components = self.components()?;
        }
        attributes.apply(&mut name, kind.is_real()).map_err(|error| error.at(self.since(start)))?;

        gauges |= kind == MultipletKind::Real && attributes.coupling.is_some() && lorentz.is_none();
        let is_gauge_index = matches!(name.representation.spaces()[..], [] | [Space::Adjoint(_)]);
        if gauges != attributes.coupling.is_some() || gauges && !is_gauge_index {
            let cause = "a gauge superfield, and no other, has a coupling; it has one adjoint index, or none for U(1)";
            return self.refuse(start, cause, "write V^a : gauge superfield, coupling g");
        }
        if attributes.dimension.is_some() || attributes.symmetry == Symmetry::Hermitian {
            return self.refuse(start, "a superfield takes no dimension and is not Hermitian", "leave that out");
        }

        let names = match components {
            Some(_) if kind == MultipletKind::Potential => {
                return self.refuse(start, "a gauge field has no components", "leave them out");
            }
            Some(mut names) => {
                let offset = kind.listing_offset().min(names.len());
                names.rotate_right(offset);
                names
            }
            None => self.unlisted_components(&name, kind, lorentz.is_some(), attributes.is_empty()),
        };
        if names.len() != kind.components().len() {
            let mut example: Vec<String> = kind.components().iter().map(|(name, _)| name.to_string()).collect();
            example.rotate_left(kind.listing_offset());
            let cause = format!("a {} superfield needs names for {} components", kind.spelling(), example.len());
            return self.refuse(
                start,
                cause,
                format!("list them in brackets, in the order of ({})", example.join(", ")),
            );
        }

        let multiplet = Multiplet {
            kind,
            superfield: name.name,
            names,
            representation: name.representation.clone(),
            coupling: attributes.coupling,
            lorentz,
        };
        Ok(Declared::Superfield(name, Box::new(multiplet)))
    }

    /// The names of the components, where the declaration lists none.
    fn unlisted_components(
        &self,
        name: &Indexed,
        kind: MultipletKind,
        has_lorentz: bool,
        is_neutral: bool,
    ) -> Vec<Name> {
        match kind {
            MultipletKind::Potential => vec![name.name],
            _ if matches!(kind, MultipletKind::Real | MultipletKind::Linear) || has_lorentz => {
                self.own_letters(name.name, kind, !has_lorentz)
            }
            // Φ and V have their usual components however they are declared. Another bare letter gets unused ones.
            _ if is_neutral
                && name.name.as_label_for(kind) != name.name
                && name.indices.is_empty()
                && name.name.word.is_none()
                && name.name.primes == 0
                || kind == MultipletKind::General =>
            {
                self.unused_names(name.name, kind)
            }
            _ => {
                let label = name.name.as_label_for(kind);
                self.scope
                    .usual_components(kind)
                    .into_iter()
                    .map(|usual| Name { letter: usual.letter, ..label })
                    .collect()
            }
        }
    }

    /// Takes it out of the name's indices. A real J_{αα̇} is J_m.
    fn lorentz_index(&self, name: &mut Indexed, kind: MultipletKind) -> Result<Option<Index>> {
        let lorentz: Vec<Index> = name.indices.extract_if(.., |index| !index.is_internal()).collect();
        name.representation.slots.retain(|slot| slot.space.is_internal());
        let index = match lorentz[..] {
            [] => return Ok(None),
            [index] => Some(index).filter(|index| index.is_vector() || !kind.is_real()),
            [undotted, dotted] if undotted.space() == Space::Chiral && dotted.space() == Space::AntiChiral => {
                Some(self.scope.unused_index(Space::Vector, Height::Lower, &[]))
            }
            _ => None,
        };
        let cause = "a superfield carries one spinor or vector index at most; a real one only a vector index, and a vector superfield none";
        let index = index.filter(|_| !matches!(kind, MultipletKind::Vector | MultipletKind::Potential));
        index.map(Some).ok_or_else(|| {
            Error::input(self.here(), cause, r"write X_\alpha : chiral superfield, or J_m : real superfield")
        })
    }

    /// The usual letters of its components, with its label unless it is real and they are free.
    fn own_letters(&self, superfield: Name, kind: MultipletKind, may_be_bare: bool) -> Vec<Name> {
        let mut usual: Vec<Name> = kind.components().iter().map(|&(name, _)| name).collect();
        if kind == MultipletKind::Real {
            usual[Multiplet::LOWEST] = self.scope.local_name(usual[Multiplet::LOWEST]);
        }
        let is_free = |&name: &Name| {
            name != superfield && !self.scope.declares(name) || self.scope.family(superfield).contains(&name)
        };
        if kind == MultipletKind::Real && may_be_bare && superfield == superfield.bare() && usual.iter().all(is_free) {
            return usual;
        }
        let label = superfield.labelled_by_itself();
        usual.into_iter().map(|own| Name { letter: own.letter, ..label }).collect()
    }

    /// `(\phi, \psi, F)`, if that comes next. The components have the indices of their superfield, written or not.
    fn components(&mut self) -> Result<Option<Vec<Name>>> {
        let start = self.here();
        if !self.eat(Token::Open(Bracket::Round)) {
            return Ok(None);
        }
        let names = self.names()?.into_iter().map(|component| component.name).collect();
        self.close(Bracket::Round, start)?;
        Ok(Some(names))
    }

    /// Letters that mean nothing yet, for the components of `superfield`.
    fn unused_names(&self, superfield: Name, kind: MultipletKind) -> Vec<Name> {
        let mut names = Vec::new();
        for &(usual, field) in kind.components() {
            let pool = match field.spin {
                Spin::Scalar => "BGCHMNEPRfdbchz",
                Spin::Spinor => "ρωκτυπιΛΞΩΥΓ",
                Spin::Vector => "wuab",
            };
            let is_free = |name: &Name| {
                let is_known = self.scope.known_names().any(|known| known.letter == name.letter);
                name.letter != superfield.letter && !names.contains(name) && !is_known
            };
            if let Some(name) = std::iter::once(usual).chain(pool.chars().map(Name::of)).find(is_free) {
                names.push(name);
            }
        }
        names
    }
}
