//! A letter with its accents and scripts, and what it stands for.

use super::cursor::Parser;
use super::open::Open;
use super::scripts::{Script, Sign, is_transposition};
use crate::error::{Error, Place, Result};
use crate::formula::suggest::ADJOINT_INDICES;
use crate::formula::{Atom, Choice, Item, Meaning};
use crate::syntax::tex::Token;
use crate::term::{Accent, Chirality, Height, Index, Letter, Name, Space, Spin, Word};
use num_rational::Rational64;

/// A symbol as it is written.
pub(super) struct Written {
    pub name: Name,
    pub barred: bool,
    /// The last mark that conjugated it.
    pub sign: Sign,
    pub indices: Vec<Index>,
    /// Those of them that have a bar, which only a declaration heeds.
    pub barred_indices: Vec<Index>,
    /// The scripts that only a function can make sense of. For a function, its indices too.
    pub arguments: Vec<Script>,
    pub power: Rational64,
    pub place: Place,
}

impl Written {
    pub fn count(&self, wanted: fn(Index) -> bool) -> usize {
        self.indices.iter().filter(|&&index| wanted(index)).count()
    }

    /// No label, word or prime.
    pub fn is_unlabelled(&self) -> bool {
        !self.name.has_subscript() && self.name.primes == 0
    }
}

impl Parser<'_> {
    /// Accents and a letter.
    pub(super) fn head(&mut self) -> Result<Written> {
        let (start, mut barred, mut accent) = (self.here(), false, Accent::None);
        loop {
            match self.peek() {
                Some(Token::Bar) => barred ^= true,
                Some(Token::Accent(next)) if accent == Accent::None => accent = next,
                Some(Token::Letter(letter)) => {
                    self.at += 1;
                    let (name, place) = (Name::new(letter, accent, None), self.since(start));
                    return Ok(Written {
                        name,
                        barred,
                        sign: Sign::Bar,
                        indices: Vec::new(),
                        barred_indices: Vec::new(),
                        arguments: Vec::new(),
                        power: 1.into(),
                        place,
                    });
                }
                _ => return Err(self.unexpected("a symbol")),
            }
            self.at += 1;
        }
    }

    pub(super) fn with_scripts(&mut self, mut written: Written) -> Result<Written> {
        let complex = self.scope.signature(written.name).is_some_and(|signature| !signature.real);
        let mut scripts = self.scripts(false, complex)?;
        written.place = self.since(written.place);
        self.take_labels(&mut written, &mut scripts)?;

        let is_function = self.is_function(written.name);
        for script in scripts {
            match script {
                Script::Index(_) | Script::Barred(_) | Script::Argument(..) if is_function => {
                    written.arguments.push(script)
                }
                Script::Index(index) => written.indices.push(index),
                Script::Barred(index) if index.is_internal() => {
                    written.indices.push(index);
                    written.barred_indices.push(index);
                }
                Script::Barred(_) | Script::Argument(..) => written.arguments.push(script),
                Script::Power(power) if written.power == 1.into() && power != 1.into() && power != 0.into() => {
                    written.power = power
                }
                Script::Conjugate(sign) => {
                    written.sign = sign;
                    // ψ_α^† is ψ̄ with a dotted index, and so is ψ^†_α̇.
                    let own = Chirality::dotted_if(written.barred).space();
                    for index in written.indices.iter_mut().filter(|index| index.space() == own) {
                        *index = index.conjugate();
                    }
                    written.barred ^= true;
                }
                Script::Power(_) | Script::Label(_) | Script::Word(_) | Script::Prime | Script::Component(_) => {
                    let hint = r"a label comes first in the subscript, as in \psi_{1\alpha}; indices are letters";
                    return Err(Error::input(
                        written.place,
                        "a number in these scripts is neither the label nor the power",
                        hint,
                    ));
                }
            }
        }
        Ok(written)
    }

    /// Moves the primes, and the digits and letters that begin the subscript, from the scripts to the name.
    fn take_labels(&self, written: &mut Written, scripts: &mut Vec<Script>) -> Result<()> {
        let primes = scripts.extract_if(.., |script| *script == Script::Prime).count();
        written.name.primes =
            u8::try_from(primes).ok().filter(|&primes| primes < 100).ok_or_else(|| Error::huge().at(written.place))?;

        let is_lower = |script: &Script| match script {
            Script::Label(_) | Script::Word(_) => true,
            other => other.index().is_some_and(|index| index.height() == Height::Lower),
        };
        let Some(at) = scripts.iter().position(is_lower) else { return Ok(()) };
        if let Script::Label(label) = scripts[at] {
            written.name.label = Some(label);
            scripts.remove(at);
        }

        let mut letters = String::new();
        while let Some(&Script::Word(word)) = scripts.get(at) {
            letters += &word.to_string();
            scripts.remove(at);
        }
        if !letters.is_empty() {
            let too_long = || {
                Error::input(written.place, "this label is too long", format!("use at most {} letters", Word::LONGEST))
            };
            written.name.word = Some(Word::new(&letters).ok_or_else(too_long)?);
            return Ok(());
        }

        // Italic letters are a label only where a name is declared with them.
        let as_letter = |script: &Script| match script {
            Script::Index(index)
                if index.height() == Height::Lower
                    && index.number().is_none()
                    && index.space() != Space::AntiChiral =>
            {
                Some(index.letter().character())
            }
            _ => None,
        };
        let letters: String = scripts[at..].iter().map_while(as_letter).take_while(char::is_ascii).collect();
        let labelled = |length: usize| Some(Name { word: Some(Word::new(&letters[..length])?), ..written.name });
        let is_declared = |name: Name| {
            let vector = Name { letter: Letter::of('V'), accent: Accent::None, ..name };
            self.scope.declares(name)
                || "WFA".contains(name.letter.character())
                    && matches!(self.scope.meaning(vector), Some(Meaning::Superfield(_)))
                    && self.scope.declares(vector)
        };
        if let Some((length, name)) = (1..=letters.len())
            .rev()
            .filter_map(|length| Some((length, labelled(length)?)))
            .find(|&(_, name)| is_declared(name))
        {
            written.name = name;
            scripts.drain(at..at + length);
        }
        Ok(())
    }

    /// A symbol that is TeX's single-token argument, and so has no scripts.
    pub(super) fn bare_symbol(&mut self) -> Result<Open<Item>> {
        let written = self.head()?;
        if self.is_function(written.name) { self.function(written) } else { self.field(written) }
    }

    pub(super) fn symbol(&mut self) -> Result<Open<Item>> {
        if let Some(operator) = self.derivative()? {
            return Ok(operator);
        }
        let head = self.head()?;
        if let Some(delta) = self.delta(&head)? {
            return Ok(delta);
        }

        let has_bar = head.barred;
        let written = self.with_scripts(head)?;
        if self.is_function(written.name) {
            return self.function(written);
        }
        if !written.arguments.is_empty() {
            let cause = format!("{} is no function, so a bar or an accent in its scripts has no meaning", written.name);
            return Err(Error::input(
                written.place,
                cause,
                r"declare K : real function of \Phi_i, \bar\Phi_i, or declare the index",
            ));
        }
        if let Some(tensor) = self.kahler_tensor(&written)? {
            return Ok(Open::closed(tensor.at(written.place)));
        }
        if let Some(operator) = self.lettered_operator(&written, has_bar)? {
            return Ok(operator);
        }
        if written.barred && written.sign == Sign::Dagger {
            self.warn_of_dagger(&Item::symbol(written.name, true, written.indices.clone()), written.place);
        }
        match self.invariant(&written)? {
            Some(invariant) => Ok(invariant),
            None => self.field(written),
        }
    }

    pub(super) fn field(&mut self, written: Written) -> Result<Open<Item>> {
        self.warn_of_label_as_entry(&written);
        let Written { name, mut indices, power, place, .. } = written;
        self.refuse_component(name, place)?;

        // On a vector, an upper T stays its index.
        let may_transpose =
            !self.scope.slots(name).is_empty() && self.scope.field(name).is_none_or(|own| own.spin != Spin::Vector);
        let is_transposed = may_transpose && indices.extract_if(.., |index| is_transposition(*index)).count() % 2 == 1;

        let meant = self.scope.resolve(name, &indices);
        let Some(signature) = self.scope.signature(meant) else {
            let cause = self.undeclared_colour(name, &indices, place).or_else(|| self.undeclared_function(name, place));
            return Err(cause.unwrap_or_else(|| self.scope.unknown(name, place)));
        };
        let barred = written.barred && !signature.real;
        let is_vector = match self.scope.carrying(meant) {
            Some(_) => signature.spaces.iter().filter(|space| !space.is_internal()).eq([&Space::Vector]),
            None => self.scope.field(meant).is_some_and(|field| field.spin == Spin::Vector),
        };
        if is_vector {
            self.refuse_colour_as_vector(&indices, place)?;
        }

        if name == Name::of('θ') && power == 4.into() && indices.is_empty() && !barred {
            return self.theta_squares(&Chirality::BOTH, place);
        }

        let mut ends = Vec::new();
        let spinors: Vec<Space> = signature.spaces.into_iter().filter(|space| space.is_spinor()).collect();
        if !indices.iter().any(|index| index.is_spinor()) && spinors.len() <= 2 {
            ends =
                spinors.iter().map(|&space| self.unwritten(if barred { space.conjugate() } else { space })).collect();
            if let [left, _] = &mut ends[..] {
                *left = left.opposite();
            }
            indices.extend(&ends);
        }
        // v^2 is v_m v^m, and v_{αα̇} is σ^m_{αα̇} v_m.
        let has_port = indices.iter().any(|index| index.is_vector());
        let sigma =
            if is_vector && !has_port && power == 1.into() { self.sigma_for(&mut indices, place) } else { None };
        if is_vector && indices.is_empty() && power == 2.into() {
            indices.push(self.unwritten(Space::Vector));
        } else if is_vector && self.in_rule && indices.iter().all(|index| index.is_internal()) {
            indices.push(self.shared(Space::Vector, 0));
        }

        let factor = Open::with_ends(Item::symbol(name, barred, indices).at(place), ends);
        // A real matrix is transposed by a dagger too.
        let is_conjugated = barred || written.barred && written.sign == Sign::Dagger;
        let mut factor =
            self.supply_indices(factor, &self.scope.slots(meant), Some(written.sign).filter(|_| is_conjugated))?;
        if is_transposed && factor.lines.is_empty() {
            return self.refuse(
                place,
                "only a row, a column or a matrix without its indices is transposed",
                "exchange the indices instead",
            );
        }
        if is_transposed {
            factor = factor.transposed();
        }
        if written.barred && written.sign == Sign::Star && factor.value.as_atom().is_none() {
            self.warn_of_starred_adjoint(name, place);
        }
        if let Some(sigma) = sigma {
            factor = self.bracketed(vec![sigma, factor], place)?;
        }
        if power == 1.into() { Ok(factor) } else { self.apply(factor, &[Script::Power(power)], place) }
    }

    /// ε_{12} is one entry of the spinor metric, even where ε_1 and ε_2 are spinors.
    fn refuse_component(&self, name: Name, place: Place) -> Result<()> {
        let is_entry = name.letter.character() == 'ε' && matches!(name.label, Some(11 | 12 | 21 | 22 | 123));
        if is_entry && !self.scope.declares(name) {
            let hint = r"write the indices as letters: \epsilon_{\alpha\beta}";
            return Err(Error::input(place, "a single entry of a tensor cannot be read", hint));
        }
        Ok(())
    }

    /// θ², θ̄² or both.
    pub(super) fn theta_squares(&mut self, chiralities: &[Chirality], place: Place) -> Result<Open<Item>> {
        let mut thetas = Vec::new();
        for &chirality in chiralities {
            let wedge = self.unwritten(chirality.space());
            for index in [wedge, wedge.opposite()] {
                thetas.push(Open::closed(
                    Item::symbol(Name::of('θ'), chirality == Chirality::Dotted, vec![index]).at(place),
                ));
            }
        }
        let mut squares = self.bracketed(thetas, place)?;
        for _ in chiralities {
            squares = self.normalised(Choice::SpinorSquare, squares, place)?;
        }
        Ok(squares)
    }

    /// If these are an undotted and a dotted index, beside any internal ones, puts a vector index in their place and
    /// returns the σ that joins them.
    pub(super) fn sigma_for(&mut self, indices: &mut Vec<Index>, place: Place) -> Option<Open<Item>> {
        let mut legs: Vec<Index> = indices.iter().copied().filter(|index| !index.is_internal()).collect();
        legs.sort_by_key(|leg| leg.space());
        if !legs.iter().map(|leg| leg.space()).eq([Space::Chiral, Space::AntiChiral]) {
            return None;
        }

        let port = self.unwritten(Space::Vector);
        indices.retain(|index| index.is_internal());
        indices.push(port.opposite());
        Some(Open::closed(Item::atom(Atom::Sigma, vec![port, legs[0], legs[1]]).at(place)))
    }

    /// Whether this is an undeclared a, b, c, …, i or j, which most authors use for colour or flavour.
    pub(super) fn looks_internal(&self, index: Index) -> bool {
        index.is_vector()
            && ('a'..='j').contains(&index.letter().character())
            && !self.scope.alphabet().declares(index.letter())
    }

    /// v^a_m is a potential with a colour, and would be read as a field strength.
    fn refuse_colour_as_vector(&self, indices: &[Index], place: Place) -> Result<()> {
        let Some(&odd_one) = indices.iter().find(|&&index| self.looks_internal(index)) else { return Ok(()) };
        let is_unlike = |index: &Index| {
            index.is_vector()
                && !self.looks_internal(*index)
                && (index.height() != odd_one.height() || index.letter().is_greek())
        };
        if !indices.iter().any(is_unlike) {
            return Ok(());
        }
        let declaration = ADJOINT_INDICES;
        let hint = format!("declare {declaration}, or {odd_one} : vector index");
        Err(Error::input(place, format!("{odd_one} could be a colour, or the second index of a field strength"), hint)
            .mended_by(declaration.into()))
    }
}
