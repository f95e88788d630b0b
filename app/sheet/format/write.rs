//! Writes a sheet, with a line for each row, term and part.

use super::schema::{self, Parameter, VERSION, options};
use super::words::{IndexText, NameText, NumberText, declaration_text};
use crate::message::Message;
use crate::sheet::{Content, Part, Row, Sheet, Summand};
use serde::Serialize;
use susygraph_engine::{Coefficient, Index, Scope};

pub fn to_ron(sheet: &Sheet) -> Result<String, Message> {
    let mut writer = Writer { out: String::from("// A susygraph sheet\n"), depth: 0 };
    let mut scope = Scope::default();
    let written = writer.record("Sheet", vec![format!("version: {VERSION}")], "rows", &sheet.rows, |writer, row| {
        writer.row(row, sheet, &scope)?;
        row.add_names_to(&mut scope);
        Ok(())
    });
    match written {
        Ok(()) => Ok(writer.out + "\n"),
        Err(error) => Err(Message::input(format!("the sheet cannot be written: {error}"), "please report this")),
    }
}

/// `ron` writes each value. It can break lines only by depth, and brackets nest to any depth, so records are laid out here.
struct Writer {
    out: String,
    depth: usize,
}

fn field(name: &str, value: impl Serialize) -> ron::Result<String> {
    let one_line = ron::ser::PrettyConfig::new().depth_limit(0);
    Ok(format!("{name}: {}", options().to_string_pretty(&value, one_line)?))
}

fn indices(indices: &[Index]) -> ron::Result<String> {
    field("indices", indices.iter().copied().map(IndexText).collect::<Vec<_>>())
}

impl Writer {
    /// The fields on one line, and then a list with a line for each member.
    fn record<T>(
        &mut self,
        name: &str,
        mut fields: Vec<String>,
        list: &str,
        members: &[T],
        mut write: impl FnMut(&mut Self, &T) -> ron::Result<()>,
    ) -> ron::Result<()> {
        const INDENT: &str = "    ";
        if members.is_empty() {
            self.out += &format!("{name}({})", fields.join(", "));
            return Ok(());
        }

        fields.push(format!("{list}: [\n"));
        self.out += &format!("{name}({}", fields.join(", "));
        self.depth += 1;
        for member in members {
            self.out += &INDENT.repeat(self.depth);
            write(self, member)?;
            self.out += ",\n";
        }
        self.depth -= 1;
        self.out += &format!("{}])", INDENT.repeat(self.depth));
        Ok(())
    }

    fn row(&mut self, row: &Row, sheet: &Sheet, scope: &Scope) -> ron::Result<()> {
        let mut fields = Vec::new();
        if !row.caption.is_empty() {
            fields.push(field("caption", &row.caption)?);
        }
        if let Some(link) = &row.link {
            fields.push(field("continues", schema::Relation::of(link.relation))?);
            if !link.reason.is_empty() {
                fields.push(field("reason", &link.reason)?);
            }
            if let Some(cited) = sheet.rows.iter().position(|other| Some(other.id) == link.cites) {
                fields.push(field("cites", cited + 1)?);
            }
            if link.is_grouped {
                fields.push(field("grouped", true)?);
            }
        }
        match &row.content {
            Content::Declaration(declaration) => fields.push(field("declare", declaration_text(declaration, scope))?),
            Content::Draft(draft) => fields.push(field("draft", &draft.text)?),
            Content::Drawing(_) => {}
        }

        let drawing = row.last_drawing();
        if let Some(defined) = drawing.and_then(|drawing| drawing.name.as_ref()) {
            fields.push(field("name", NameText(defined.name))?);
            if !defined.indices.is_empty() {
                fields.push(indices(&defined.indices)?);
            }
            if !defined.parameters.is_empty() {
                fields.push(field("parameters", defined.parameters.iter().map(Parameter::of).collect::<Vec<_>>())?);
            }
        }
        if row.by_parts {
            fields.push(field("by_parts", true)?);
        }
        self.record("Row", fields, "terms", drawing.map_or(&[], |drawing| &drawing.terms), Self::term)
    }

    fn term(&mut self, term: &Summand) -> ron::Result<()> {
        let mut fields = Vec::new();
        if let Some(relation) = term.relation {
            fields.push(field("relation", schema::Relation::of(relation))?);
        }
        if term.coefficient != Coefficient::ONE || term.is_number {
            fields.push(field("times", NumberText(term.coefficient.clone()))?);
        }
        if term.is_blank() {
            fields.push(field("blank", true)?);
        }
        self.record("Term", fields, "parts", &term.parts, Self::part)
    }

    fn part(&mut self, part: &Part) -> ron::Result<()> {
        let mut fields = vec![field("is", schema::Shape::of(&part.shape))?];
        if !part.indices.is_empty() {
            fields.push(indices(&part.indices)?);
        }
        if part.power != 1 {
            fields.push(field("power", part.power)?);
        }
        if let Some(at) = part.at {
            fields.push(field("at", (at.x, at.y))?);
        }
        self.record("Part", fields, "terms", part.inner(), Self::term)
    }
}
