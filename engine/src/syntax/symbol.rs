//! A letter with its accents and scripts: a field, an invariant or an operator.

use super::chain::Open;
use super::cursor::Parser;
use super::scripts::Script;
use super::token::Token;
use crate::error::{Error, Place, Result};
use crate::formula::{Atom, Item, Meaning};
use crate::term::{Accent, Height, Index, IndexKind, Letter, Name, Spin};

/// A symbol as it is written.
pub(super) struct Written {
    pub name: Name,
    pub barred: bool,
    pub indices: Vec<Index>,
    pub power: i32,
    pub place: Place,
}

impl Parser<'_> {
    /// Accents and a letter.
    pub fn head(&mut self) -> Result<Written> {
        let (start, mut barred, mut accent) = (self.here(), false, Accent::None);
        loop {
            match self.peek() {
                Some(Token::Bar) => barred ^= true,
                Some(Token::Accent(next)) if accent == Accent::None => accent = next,
                Some(Token::Letter(letter)) => {
                    self.at += 1;
                    return Ok(Written {
                        name: Name::new(letter, accent, None),
                        barred,
                        indices: Vec::new(),
                        power: 1,
                        place: self.since(start),
                    });
                }
                _ => return Err(self.unexpected("a symbol")),
            }
            self.at += 1;
        }
    }

    pub fn with_scripts(&mut self, mut written: Written) -> Result<Written> {
        let complex = self.scope.signature(written.name).is_some_and(|signature| !signature.real);
        let scripts = self.scripts(false, complex)?;
        written.place = self.since(written.place);
        for script in scripts {
            match script {
                Script::Label(label)
                    if written.name.label.is_none()
                        && written.indices.iter().all(|index| index.height() == Height::Upper) =>
                {
                    written.name.label = Some(label);
                }
                Script::Index(index) => written.indices.push(index),
                Script::Power(power) if written.power == 1 => written.power = power,
                Script::Conjugate => {
                    // ψ_α^† is ψ̄ with a dotted index, and so is ψ^†_α̇.
                    written
                        .indices
                        .iter_mut()
                        .filter(|index| index.kind() == IndexKind::barred_if(written.barred))
                        .for_each(|index| *index = index.conjugate());
                    written.barred ^= true;
                }
                _ => {
                    return Err(Error::input(
                        written.place,
                        "a number in these scripts is neither the label nor the power",
                        r"a label comes first in the subscript, as in \psi_{1\alpha}; indices are letters",
                    ));
                }
            }
        }
        Ok(written)
    }

    /// A symbol that is TeX's single-token argument, and so has no scripts.
    pub fn bare_symbol(&mut self) -> Result<Open<Item>> {
        let written = self.head()?;
        self.field(written)
    }

    pub fn symbol(&mut self) -> Result<Open<Item>> {
        let start = self.here();
        if matches!(self.peek(), Some(Token::Partial | Token::Box)) {
            return self.derivative(start);
        }
        let head = self.head()?;
        let character = head.name.letter.character();
        if character == 'δ'
            && let Some(variation) = self.variation(start)?
        {
            return Ok(variation);
        }
        let has_bar = head.barred;
        let written = self.with_scripts(head)?;
        let plain = written.name.accent == Accent::None;
        match character {
            'D' if written.name.accent == Accent::Calligraphic => self.spinor_derivative(Atom::Covariant, written),
            'D' if plain
                && written.name.label.is_none()
                && (written.indices.iter().any(|index| index.is_spinor()) || has_bar) =>
            {
                self.spinor_derivative(Atom::Covariant, written)
            }
            'D' if written.name == Name::of('D') && written.power == 2 && self.superfield_follows() => {
                Err(Error::input(
                    written.place,
                    "D^2 is ambiguous here: the auxiliary field squared, or the covariant derivative",
                    r"write \mathcal{D}^2 for the derivative, or (D)^2 for the field",
                ))
            }
            'Q' if plain => self.spinor_derivative(Atom::Supercharge, written),
            'σ' | 'η' | 'δ' | 'ε' if plain => self.invariant(written),
            _ => self.field(written),
        }
    }

    fn superfield_follows(&mut self) -> bool {
        if matches!(self.peek(), Some(Token::Open(_))) {
            return true;
        }
        if self.scope.meaning(Name::of('e')).is_none() && self.peek() == Some(Token::Letter(Letter::of('e'))) {
            return true;
        }
        let start = self.at;
        let next = self.head().and_then(|head| self.with_scripts(head));
        self.at = start;
        next.is_ok_and(|next| {
            let is_operator =
                next.name.letter == Letter::of('D') && (next.barred || next.name.accent == Accent::Calligraphic);
            is_operator || self.scope.signature(next.name).is_some_and(|signature| signature.composite)
        })
    }

    fn derivative(&mut self, start: Place) -> Result<Open<Item>> {
        let is_box = self.peek() == Some(Token::Box);
        self.at += 1;
        let scripts = self.scripts(false, false)?;
        let place = self.since(start);
        let boxes = |count: i32| vec![Open::closed(Item::atom(Atom::Box, Vec::new()).at(place)); count as usize];
        let mut operators = match scripts[..] {
            [] if is_box => boxes(1),
            [Script::Power(power @ 1..=50)] if is_box => boxes(power),
            [Script::Power(power @ 2..=100)] if power % 2 == 0 && !is_box => boxes(power / 2),
            [Script::Index(index)] if !is_box && !index.is_spinor() => {
                vec![Open::closed(Item::atom(Atom::Partial, vec![index]).at(place))]
            }
            _ => {
                return Err(Error::input(
                    place,
                    "this derivative cannot be read",
                    r"write \partial_m with one vector index, \partial^2 or \Box",
                ));
            }
        };
        if operators.len() == 1 { Ok(operators.swap_remove(0)) } else { self.bracketed(operators, start) }
    }

    /// `\delta_\xi`, as opposed to a Kronecker δ.
    fn variation(&mut self, start: Place) -> Result<Option<Open<Item>>> {
        let before = self.at;
        if let [Script::Index(index)] = self.scripts(false, false)?[..]
            && !index.is_spinor()
            && index.height() == Height::Lower
        {
            let parameter = Name::new(index.letter(), Accent::None, index.number());
            return Ok(Some(Open::closed(Item::atom(Atom::Variation(parameter), Vec::new()).at(self.since(start)))));
        }
        self.at = before;
        Ok(None)
    }

    fn spinor_derivative(&mut self, atom: Atom, written: Written) -> Result<Open<Item>> {
        let kind = IndexKind::barred_if(written.barred);
        let item = |index| Item::atom(atom, vec![index]).at(written.place);
        match (&written.indices[..], written.power, written.name.label) {
            (&[index], 1, None) if index.kind() == kind => Ok(Open::closed(item(index))),
            ([], 1, None) => {
                let end = self.unwritten(kind);
                Ok(Open { value: item(end), ends: vec![end] })
            }
            ([], 2, None) => {
                let wedge = self.unwritten(kind);
                self.bracketed(vec![Open::closed(item(wedge)), Open::closed(item(wedge.opposite()))], written.place)
            }
            _ => Err(Error::input(
                written.place,
                "a spinor derivative takes one spinor index, dotted if it has a bar, or is squared",
                r"write \mathcal{D}_\alpha, \bar{\mathcal{D}}_{\dot\alpha} or \mathcal{D}^2",
            )),
        }
    }

    fn invariant(&mut self, written: Written) -> Result<Open<Item>> {
        let (mut legs, ports): (Vec<Index>, Vec<Index>) = written.indices.iter().partition(|index| index.is_spinor());
        let first = IndexKind::barred_if(written.barred);
        let character = written.name.letter.character();
        let mut ends = Vec::new();
        if character == 'σ' && legs.is_empty() {
            let last = if ports.len() == 1 { first.conjugate() } else { first };
            ends = vec![self.unwritten(first).opposite(), self.unwritten(last)];
            legs.clone_from(&ends);
        }
        let atom = match (character, ports.len(), &legs[..]) {
            _ if written.power != 1 || written.name.label.is_some() || written.barred && character != 'σ' => None,
            ('σ', 1, [a, b]) if a.kind() != b.kind() => Some(Atom::Sigma),
            ('σ', 2, [a, b]) if a.kind() == first && b.kind() == first => Some(Atom::Generator),
            ('η' | 'δ', 2, []) => Some(Atom::Eta),
            ('δ', 0, [a, b]) if a.kind() == b.kind() && a.height() != b.height() => Some(Atom::Epsilon),
            ('ε', 0, [a, b]) if a.kind() == b.kind() => Some(Atom::Epsilon),
            ('ε', 4, []) => Some(Atom::LeviCivita),
            _ => None,
        };
        let hint = match character {
            'σ' => {
                r"write \sigma^m, \sigma^m_{\alpha\dot\alpha}, \sigma^{mn} or \bar\sigma^{mn}; indices are letters, not numbers"
            }
            'η' => r"write \eta^{mn} with two vector indices",
            'δ' => {
                r"write \delta^\alpha_\beta with one index up and one down, \delta^m_n, or \delta_\xi for a variation"
            }
            _ => r"write \epsilon^{\alpha\beta} with two spinor indices of one kind, or \epsilon^{klmn}",
        };
        let atom =
            atom.ok_or_else(|| Error::input(written.place, format!("{character} does not take these scripts"), hint))?;
        if atom == Atom::Sigma {
            legs.sort_by_key(|leg| leg.kind());
        }
        Ok(Open { value: Item::atom(atom, [ports, legs].concat()).at(written.place), ends })
    }

    fn field(&mut self, Written { name, barred, mut indices, power, place }: Written) -> Result<Open<Item>> {
        let meaning = self.scope.meaning(name).ok_or_else(|| self.scope.unknown(name, place))?;
        let signature = meaning.signature();
        let barred = barred && !signature.real;
        let mut ends = Vec::new();
        let spinors: Vec<IndexKind> = signature.indices.into_iter().filter(|&kind| kind != IndexKind::Vector).collect();
        if !indices.iter().any(|index| index.is_spinor()) && spinors.len() <= 2 {
            ends = spinors.iter().map(|&kind| self.unwritten(if barred { kind.conjugate() } else { kind })).collect();
            if let [left, _] = &mut ends[..] {
                *left = left.opposite();
            }
            indices.extend(&ends);
        }
        // v^2 is v_m v^m.
        if indices.is_empty() && power == 2 && matches!(meaning, Meaning::Field(field, _) if field.spin == Spin::Vector)
        {
            indices.push(self.unwritten(IndexKind::Vector));
        }
        let factor = Open { value: Item::symbol(name, barred, indices).at(place), ends };
        if power == 1 { Ok(factor) } else { self.apply(factor, &[Script::Power(power)], place) }
    }
}
