//! Lists of fields and of indices, as `basis` takes them.

use super::cursor::Parser;
use super::scripts::Script;
use crate::error::{Error, Result};
use crate::formula::Listed;
use crate::syntax::tex::Token;
use crate::term::Index;

impl Parser<'_> {
    pub(crate) fn listed_fields(&mut self) -> Result<Vec<Listed>> {
        let mut fields = Vec::new();
        while self.peek().is_some() {
            let written = self.head().and_then(|head| self.with_scripts(head))?;
            let name = self.scope.resolve(written.name, &written.indices);
            if self.scope.meaning(name).is_none() {
                return Err(self.scope.unknown(name, written.place));
            }
            let copies = Some(written.power)
                .filter(|power| power.is_integer())
                .and_then(|power| u8::try_from(power.to_integer()).ok());
            let copies = copies
                .ok_or_else(|| Error::input(written.place, "this power is no number of copies", "write 1 to 255"))?;

            let is_strength = written.count(Index::is_vector) == 2;
            fields.extend(std::iter::repeat_n(Listed { name, barred: written.barred, is_strength }, copies.into()));
            self.eat(Token::Comma);
        }
        Ok(fields)
    }

    pub(crate) fn listed_indices(&mut self) -> Result<Vec<Index>> {
        let (start, mut indices) = (self.here(), Vec::<Index>::new());
        for script in self.scripts(false, false)? {
            match script {
                Script::Index(index) if indices.iter().all(|other| !other.meets(index)) => indices.push(index),
                _ => return self.refuse(start, "these are not different indices", r"write ^m or _{\alpha\dot\alpha}"),
            }
        }
        if self.peek().is_some() { Err(self.unexpected("a superscript or a subscript")) } else { Ok(indices) }
    }
}
