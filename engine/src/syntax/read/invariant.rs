//! The invariant tensors: σ, η, δ, ε, T, f and d. A letter is one of these wherever it has that tensor's indices.

use super::cursor::Parser;
use super::open::Open;
use super::scripts::{Script, Sign};
use super::symbol::Written;
use crate::error::{Error, Place, Result};
use crate::formula::suggest::{ADJOINT_INDICES, FLAVOUR_INDICES};
use crate::formula::{Atom, Item};
use crate::term::{Accent, Chirality, End, Index, Name, Space, Spin, Tensor};

impl Parser<'_> {
    /// `None` for a field.
    pub(super) fn invariant(&mut self, written: &Written) -> Result<Option<Open<Item>>> {
        if let Some(atom) = self.colour_atom(written.name, &written.indices) {
            return self.colour(atom, written).map(Some);
        }
        let name = written.name;
        let is_scalar = self.scope.field(name).is_none_or(|field| field.spin == Spin::Scalar);
        let is_metric_as_g =
            name == Name::of('g') && is_scalar && written.count(Index::is_vector) == 2 && !self.is_definition(name);
        let character = if is_metric_as_g { 'η' } else { name.letter.character() };
        if name.accent != Accent::None || !"σηδε".contains(character) {
            return Ok(None);
        }

        // One of these letters may be declared as a scalar or a spinor too.
        let takes_these = |own: crate::Signature| {
            written.count(Index::is_vector) == 0
                && written.count(Index::is_spinor) <= own.spaces.iter().filter(|space| space.is_spinor()).count()
                && (written.count(Index::is_internal) < 2 || own.spaces.iter().any(|space| space.is_internal()))
        };
        let could_be_spinor = "εη".contains(character)
            && written.indices.len() == written.count(Index::is_spinor)
            && written.indices.len() < 2;
        if !is_metric_as_g && self.scope.signature(name).map_or(could_be_spinor, takes_these) {
            return Ok(None);
        }
        self.lorentz(character, written).map(Some)
    }

    fn is_definition(&self, name: Name) -> bool {
        self.scope.signature(name).is_some_and(|signature| signature.composite)
    }

    /// T, f or d, unless the user's own symbol is declared with these indices.
    pub(super) fn colour_atom(&self, name: Name, indices: &[Index]) -> Option<Atom> {
        let adjoints = indices.iter().filter(|index| matches!(index.space(), Space::Adjoint(_))).count();
        let fundamentals = indices.iter().filter(|index| matches!(index.space(), Space::Fundamental(_))).count();
        let is_own = || {
            self.scope.signature(name).is_some_and(|own| {
                own.spaces.iter().filter(|space| matches!(space, Space::Adjoint(_))).count() == adjoints
            })
        };
        if name != name.bare() || adjoints == 0 || adjoints + fundamentals != indices.len() || is_own() {
            return None;
        }
        // The row and the column may be left out.
        let fits = |tensor: &Tensor| {
            let has_lines = [0, tensor.count(|end| end == End::Fundamental)].contains(&fundamentals);
            tensor.letter == name.letter.character() && tensor.count(|end| end == End::Adjoint) == adjoints && has_lines
        };
        Atom::tensors().find(|(_, tensor)| fits(tensor)).map(|(atom, _)| atom)
    }

    /// The error for a T, f or d that is unknown only because one of its indices is not declared.
    pub(super) fn undeclared_colour(&self, name: Name, indices: &[Index], place: Place) -> Option<Error> {
        let is_undeclared = |index: &&Index| index.is_vector() && !self.scope.alphabet().declares(index.letter());
        let (position, index) = indices.iter().enumerate().find(|(_, index)| is_undeclared(index))?;
        let is_adjoint = match (name.letter.character(), indices.len()) {
            _ if name != name.bare() || indices.iter().any(|index| index.is_spinor() || index.letter().is_greek()) => {
                return None;
            }
            ('f' | 'd', 3) | ('T', 1) => true,
            ('T', 3) => {
                indices.iter().filter(|other| other.height() == index.height()).count() != 2
                    && (position == 0 || indices[0].height() != index.height())
            }
            _ => return None,
        };

        let groups =
            indices.iter().map(|index| index.space()).chain(self.scope.internal_spaces()).filter_map(Space::group);
        let group = groups.into_iter().next().map_or("SU(N)".into(), |group| group.to_string());
        let is_alike = |other: &&Index| {
            is_undeclared(other) && (name.letter.character() != 'T' || other.height() == index.height())
        };
        let mut letters: Vec<String> =
            indices.iter().filter(is_alike).map(|index| index.letter().to_string()).collect();
        letters.dedup();

        let kind = if is_adjoint { "adjoint" } else { "fundamental" };
        let declaration = format!("{} : {kind} index of {group}", letters.join(", "));
        let cause = format!("the index {} of {name} is not declared", index.letter());
        Some(Error::input(place, cause, format!("declare it on an earlier line: {declaration}")).mended_by(declaration))
    }

    fn colour(&mut self, atom: Atom, written: &Written) -> Result<Open<Item>> {
        let mut indices = written.indices.clone();
        indices.sort_by_key(|index| !matches!(index.space(), Space::Adjoint(_)));

        let mut lines = Vec::new();
        if let (Atom::Colour, [adjoint]) = (atom, &indices[..])
            && let Some(group) = adjoint.space().group()
        {
            lines.push(self.new_matrix(group));
            indices.extend(lines[0].ends());
        } else if atom == Atom::Colour && written.barred {
            // (Tᵃ_{ij})* = Tᵃ_{ji}
            indices.swap(1, 2);
        }

        let mut factor = Open { value: Item::atom(atom, indices).at(written.place), ends: Vec::new(), lines };
        match written.sign {
            _ if !written.barred || factor.lines.is_empty() => {}
            // T is Hermitian.
            Sign::Dagger => {}
            Sign::Star => factor = factor.transposed(),
            Sign::Bar => {
                let cause = "this could be the complex or the Hermitian conjugate of T";
                return Err(Error::input(written.place, cause, "write a star or a dagger"));
            }
        }
        if written.power == 1.into() {
            Ok(factor)
        } else {
            self.apply(factor, &[Script::Power(written.power)], written.place)
        }
    }

    fn lorentz(&mut self, character: char, written: &Written) -> Result<Open<Item>> {
        let (mut legs, ports): (Vec<Index>, Vec<Index>) = written.indices.iter().partition(|index| index.is_spinor());
        let first = Chirality::dotted_if(written.barred).space();
        let mut ends = Vec::new();
        if character == 'σ' && legs.is_empty() {
            let last = if ports.len() == 1 { first.conjugate() } else { first };
            ends = vec![self.unwritten(first).opposite(), self.unwritten(last)];
            legs.clone_from(&ends);
        }

        let is_plain = written.power == 1.into() && written.is_unlabelled() && (!written.barred || character == 'σ');
        let is_internal = !ports.is_empty() && ports.iter().all(|index| index.is_internal());
        let atom = match (character, ports.len(), &legs[..]) {
            _ if !is_plain => None,
            ('δ', _, []) if is_internal => Some(Atom::Delta),
            ('ε', _, []) if is_internal => Some(Atom::InternalEpsilon),
            _ if ports.iter().any(|index| index.is_internal()) => None,
            ('σ', 1, [a, b]) if a.space() != b.space() => Some(Atom::Sigma),
            ('σ', 2, [a, b]) if a.space() == first && b.space() == first => Some(Atom::Generator),
            ('δ', 2, [])
                if ports.iter().all(|&index| self.looks_internal(index)) && ports[0].height() == ports[1].height() =>
            {
                return Err(undeclared_internal(&ports, written));
            }
            ('η' | 'δ', 2, []) => Some(Atom::Eta),
            ('δ', 0, [a, b]) if a.space() == b.space() && a.height() != b.height() => Some(Atom::Epsilon),
            ('ε', 0, [a, b]) if a.space() == b.space() => Some(Atom::Epsilon),
            ('ε', 4, []) => Some(Atom::LeviCivita),
            _ => None,
        };

        let Some(atom) = atom else {
            let internal = ports.iter().find(|index| index.is_internal()).filter(|_| "δε".contains(character));
            let undeclared =
                ports.iter().find(|index| index.is_vector() && !self.scope.alphabet().declares(index.letter()));
            let Some((internal, undeclared)) = internal.zip(undeclared) else {
                return Err(wrong_scripts(character, written));
            };

            let declaration = format!("{} : {}", undeclared.letter(), internal.space());
            let cause = format!("the index {} of {character} is not declared", undeclared.letter());
            return Err(Error::input(written.place, cause, format!("declare it on an earlier line: {declaration}"))
                .mended_by(declaration));
        };
        if atom == Atom::Sigma {
            legs.sort_by_key(|leg| leg.space());
        }
        Ok(Open::with_ends(Item::atom(atom, [ports, legs].concat()).at(written.place), ends))
    }
}

fn undeclared_internal(ports: &[Index], written: &Written) -> Error {
    let is_flavour = ports[0].letter().character() >= 'i';
    let declaration = if is_flavour { FLAVOUR_INDICES } else { ADJOINT_INDICES };
    let hint = format!(r"declare {declaration}, or write \eta for the metric");
    Error::input(written.place, "these could be Lorentz, colour or flavour indices", hint).mended_by(declaration.into())
}

fn wrong_scripts(character: char, written: &Written) -> Error {
    let hint = match character {
        'σ' => {
            r"write \sigma^m, \sigma^m_{\alpha\dot\alpha}, \sigma^{mn} or \bar\sigma^{mn}; indices are letters, not numbers"
        }
        'η' => r"write \eta^{mn} with two vector indices",
        'δ' => r"write \delta^\alpha_\beta with one index up and one down, \delta^m_n, or \delta_\xi for a variation",
        _ => {
            r"write \epsilon^{\alpha\beta} with two spinor indices of one kind, or \epsilon^{klmn}; declare other indices"
        }
    };
    Error::input(written.place, format!("{character} does not take these scripts"), hint)
}
