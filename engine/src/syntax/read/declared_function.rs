//! Declarations of functions: `K : real function of \Phi_i, \bar\Phi_i`.

use super::cursor::Parser;
use super::superfield::Attributes;
use crate::error::{Error, Result};
use crate::formula::{
    Declared, DeclaredFunction, Function, FunctionArgument, Indexed, Meaning, Multiplet, MultipletKind,
};
use crate::syntax::tex::Token;
use crate::term::{Field, Spin, Symmetry};

impl Parser<'_> {
    pub(super) fn function_declaration(&mut self, mut name: Indexed, real: bool) -> Result<Declared> {
        let start = self.here();
        let mut arguments = vec![self.function_argument()?];
        let mut attributes = Attributes::default();
        while self.eat(Token::Comma) {
            match self.symmetry() {
                Some(symmetry) => attributes.symmetry = symmetry,
                None => arguments.push(self.function_argument()?),
            }
        }
        attributes.apply(&mut name, false).map_err(|error| error.at(self.since(start)))?;

        let is_conjugate = |a: &FunctionArgument, b: &FunctionArgument| {
            a.name == b.name && a.space == b.space && (a.barred != b.barred || a.field.real)
        };
        let is_like = |a: &FunctionArgument, b: &FunctionArgument| {
            a.barred == b.barred && a.space == b.space && (a.space.is_some() || a.lowest == b.lowest)
        };
        if real && !arguments.iter().all(|a| arguments.iter().any(|b| is_conjugate(a, b))) {
            return self.refuse(
                start,
                "a real function needs the conjugate of each argument",
                r"write K : real function of \Phi_i, \bar\Phi_i",
            );
        }
        if arguments.iter().any(|a| arguments.iter().filter(|b| is_like(a, b)).count() > 1) {
            return self.refuse(
                start,
                "the derivatives by two of these arguments would be written alike",
                "give them indices of different kinds",
            );
        }
        if arguments.len() > Function::MOST_ARGUMENTS
            || attributes.symmetry == Symmetry::Hermitian
            || attributes.symmetry == Symmetry::Antisymmetric
        {
            let cause = format!(
                "a function has at most {} arguments, and its indices can only be symmetric",
                Function::MOST_ARGUMENTS
            );
            return self.refuse(start, cause, "give the arguments a flavour index");
        }
        let function = DeclaredFunction { real, representation: name.representation.clone(), arguments };
        Ok(Declared::Function(name, Box::new(function)))
    }

    fn function_argument(&mut self) -> Result<FunctionArgument> {
        let written = self.new_name()?;
        let name = written.name;
        let lowest = match self.scope.meaning(name).ok_or_else(|| self.scope.unknown(name, written.place))? {
            Meaning::Superfield(multiplet) if multiplet.kind == MultipletKind::Chiral => {
                multiplet.names[Multiplet::LOWEST]
            }
            _ => name,
        };

        let is_scalar = |field: &Field| field.spin == Spin::Scalar && !field.constant && !field.anticommuting;
        let (declared, given) = (
            self.scope.representation(name).spaces(),
            Vec::from_iter(written.indices.iter().map(|index| index.space())),
        );
        let has_its_index = given.len() < 2 && (declared.is_empty() || declared == given);
        match self.scope.field(lowest).filter(is_scalar) {
            Some(field) if has_its_index => Ok(FunctionArgument {
                name,
                lowest,
                field,
                barred: written.barred && !field.real,
                space: given.first().copied(),
            }),
            Some(_) | None => {
                let cause = "an argument is a chiral superfield or a scalar field, with its one index if it has one";
                Err(Error::input(written.place, cause, r"write P : function of \Phi_i"))
            }
        }
    }
}
