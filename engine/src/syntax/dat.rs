//! The input format of the paper's C program (its appendix B), read literally.

use super::read::decimal;
use crate::error::{Error, Place, Result};
use crate::formula::{Atom, Expr, Formula, Item, Product, Statement, Wrap};
use crate::term::{Alphabet, Chirality, Coefficient, Height, Index, IndexNames, Name, Space};
use std::collections::HashMap;

/// The product of the superfields that the text lists, each a bracket of terms. `%` and `#` start comments.
pub fn parse_dat(text: &str) -> Result<Statement> {
    let mut reader = Reader {
        text,
        last: Place::default(),
        names: IndexNames::avoiding(&[], Alphabet::standard()),
        known: HashMap::new(),
    };

    let mut superfields = Vec::new();
    for _ in 0..reader.number("the number of superfields")? {
        let mut sum = Expr::default();
        let count = reader.number("the number of terms")?;
        let start = reader.last;
        for _ in 0..count {
            sum.terms.push(reader.term()?);
        }
        superfields.push(Item::bracket(Wrap::Plain, sum).at(start.to(reader.last)));
    }

    if reader.word("").is_ok() {
        return Err(Error::input(
            reader.last,
            "there is more here than the counts announce",
            "check the numbers of superfields, terms and components",
        ));
    }
    let place = Place { start: 0, end: text.len() };
    let first = Product { place, ..Product::new(Coefficient::ONE, superfields) }.into();
    Ok(Statement::Formula(Formula { first, place, ..Formula::default() }))
}

struct Reader<'a> {
    text: &'a str,
    last: Place,
    names: IndexNames<'static>,
    known: HashMap<(Space, u32), Index>,
}

impl<'a> Reader<'a> {
    fn word(&mut self, wanted: &str) -> Result<&'a str> {
        let is_space = |c: char| c.is_whitespace() || c == '\u{feff}';
        let mut rest = self.text[self.last.end..].trim_start_matches(is_space);
        while rest.starts_with(['%', '#']) {
            rest = rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start_matches(is_space);
        }
        let length = rest.find(|c| is_space(c) || c == '%' || c == '#').unwrap_or(rest.len());
        if length == 0 {
            return Err(Error::input(self.last, "the data ends too early", format!("expected {wanted} after this")));
        }
        let start = self.text.len() - rest.len();
        self.last = Place { start, end: start + length };
        Ok(&rest[..length])
    }

    fn read<T>(&mut self, wanted: &str, understand: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        let word = self.word(wanted)?;
        understand(word).ok_or_else(|| {
            Error::input(self.last, format!("\"{word}\" is not expected here"), format!("expected {wanted}"))
        })
    }

    fn number(&mut self, wanted: &str) -> Result<u32> {
        self.read(wanted, |word| word.parse().ok())
    }

    fn flag(&mut self, wanted: &str) -> Result<bool> {
        self.read(wanted, |word| ["0", "1"].iter().position(|known| *known == word).map(|flag| flag == 1))
    }

    fn weight(&mut self) -> Result<Coefficient> {
        self.read("a weight, such as -1, 0.5 or 1/2", |word| {
            let word = word.replace('−', "-");
            let (above, below) = word.split_once('/').unwrap_or((&word, "1"));
            Some(&Coefficient::rational(decimal(above)?) * &Coefficient::rational(decimal(below)?).inverse()?)
        })
    }

    fn index(&mut self, space: Space, number: u32, height: Height) -> Index {
        self.known.entry((space, number)).or_insert_with(|| self.names.next(space)).at(height)
    }

    fn vector(&mut self, height: Height) -> Result<Index> {
        let number =
            self.read("a vector index: 51, 52, …", |word| word.parse().ok().filter(|&number| number > 50))?;
        Ok(self.index(Space::Vector, number, height))
    }

    /// `lr` and the index.
    fn spinor(&mut self) -> Result<(bool, Index)> {
        let barred = self.flag("lr: 0 or 1")?;
        let height = if self.flag("ud: 0 for upper or 1 for lower")? { Height::Lower } else { Height::Upper };
        let number = self.number("a spinor index: odd for chiral, even for anti-chiral")?;
        Ok((barred, self.index(Chirality::dotted_if(number % 2 == 0).space(), number, height)))
    }

    fn exists(&mut self) -> Result<()> {
        self.read("1", |word| if word == "1" { Some(()) } else { None })
    }

    fn term(&mut self) -> Result<Product> {
        let real = self.weight()?;
        let start = self.last;
        let weight = &real + &(&self.weight()? * &Coefficient::I);
        let mut items = Vec::new();
        for _ in 0..self.number("the number of components")? {
            let kind = self.read("a type: one of t p l q m s A B C F D v w e P Q a b c f", |word| {
                word.parse().ok().filter(|&c| "tplqmsABCFDvwePQabcf".contains(c))
            })?;
            let start = self.last;
            let component = self.component(kind)?;
            items.extend(component.into_iter().map(|item| item.at(start.to(self.last))));
        }
        Ok(Product { place: start.to(self.last), ..Product::new(weight, items) })
    }

    fn component(&mut self, kind: char) -> Result<Vec<Item>> {
        let second = "PQabcf".find(kind);
        let kind = second.map_or(kind, |at| b"pqABCF"[at].into());
        let field = |letter, barred, indices| {
            Item::symbol(Name { label: second.map(|_| 2), ..Name::of(letter) }, barred, indices)
        };

        let partial = |index| Item::atom(Atom::Partial, vec![index]);
        Ok(match kind {
            't' | 'p' | 'l' | 'q' | 'm' => {
                let (barred, index) = self.spinor()?;
                let spinor = field(
                    if kind == 't' {
                        'θ'
                    } else if "pq".contains(kind) {
                        'ψ'
                    } else {
                        'λ'
                    },
                    barred,
                    vec![index],
                );
                if "qm".contains(kind) { vec![partial(self.vector(Height::Lower)?), spinor] } else { vec![spinor] }
            }
            's' => {
                let (a, b) = (self.spinor()?.1, self.spinor()?.1);
                vec![Item::atom(Atom::Sigma, vec![self.vector(Height::Upper)?, a.min(b), a.max(b)])]
            }
            'A' | 'B' | 'C' | 'F' => {
                let scalar =
                    field(if kind == 'F' { 'F' } else { 'A' }, self.flag("lr: 0, or 1 for the conjugate")?, Vec::new());
                if kind == 'B' {
                    return Ok(vec![partial(self.vector(Height::Lower)?), scalar]);
                }
                self.exists()?;
                if kind == 'C' { vec![Item::atom(Atom::Box, Vec::new()), scalar] } else { vec![scalar] }
            }
            'D' => self.exists().map(|()| vec![field('D', false, Vec::new())])?,
            'v' | 'w' => {
                let vector = field('v', false, vec![self.vector(Height::Lower)?]);
                if kind == 'w' { vec![partial(self.vector(Height::Lower)?), vector] } else { vec![vector] }
            }
            'e' => {
                vec![Item::atom(Atom::LeviCivita, (0..4).map(|_| self.vector(Height::Upper)).collect::<Result<_>>()?)]
            }
            other => unreachable!("the type {other} is refused as it is read"),
        })
    }
}
