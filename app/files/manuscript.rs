//! A LaTeX text, and the same once it is read with its files: the one way from text to statements.

use super::shelf::Shelf;
use crate::message::{Location, Message};
use std::path::{Path, PathBuf};
use susygraph_engine::{Document, Error, Files, Limits, Place, Warning};

#[derive(Clone)]
pub struct Manuscript {
    pub name: String,
    pub text: String,
    /// `None` for a text that is in no file, and so reads none.
    folder: Option<PathBuf>,
}

/// Knows the file and the line of each place.
pub struct Sources {
    text: String,
    /// Where each file starts in the text, and its name.
    files: Vec<(usize, String)>,
}

pub struct Reading {
    pub document: Document,
    pub sources: Sources,
    /// The files that it read.
    pub read: Vec<PathBuf>,
    /// Those that are outside its folder. The user is told of each.
    pub outside: Vec<String>,
}

impl Manuscript {
    pub fn alone(name: &str, text: String) -> Self {
        Manuscript { name: name.into(), text, folder: None }
    }

    pub fn at(path: &Path, name: &str, text: String) -> Self {
        Manuscript { folder: Some(path.parent().unwrap_or(Path::new("")).into()), ..Self::alone(name, text) }
    }

    /// Those of its own text.
    pub fn sources(&self) -> Sources {
        Sources { text: self.text.clone(), files: vec![(0, self.name.clone())] }
    }

    /// With the macros of the `preambles`.
    pub fn read(&self, preambles: &[Manuscript], limits: &Limits) -> Result<Reading, Message> {
        let mut shelves: Vec<Shelf> = preambles.iter().map(|own| Shelf::new(own.folder.as_deref(), limits)).collect();
        let mut shelf = Shelf::new(self.folder.as_deref(), limits);
        let preambles =
            preambles.iter().zip(&mut shelves).map(|(own, shelf)| (own.text.as_str(), shelf as &mut dyn Files));
        let document = Document::with_files(preambles.collect(), (&self.text, &mut shelf), limits)
            .map_err(|error| self.sources().message(error))?;

        let parts = document.parts.iter().map(|part| (part.start, part.name.clone()));
        let sources = Sources {
            text: document.text().into(),
            files: [(0, self.name.clone())].into_iter().chain(parts).collect(),
        };
        let outside = shelves.into_iter().flat_map(|own| own.outside).chain(shelf.outside).collect();
        Ok(Reading { document, sources, read: shelf.read, outside })
    }
}

impl Sources {
    /// The file of a place, and where in it that is.
    pub fn locate(&self, place: Place) -> (&str, Option<Location>) {
        let (start, name) = &self.files[self.files.partition_point(|(start, _)| *start <= place.start) - 1];
        let within = Place { start: place.start - start, end: place.end.saturating_sub(*start) };
        (name, Location::of(within, &self.text[*start..]))
    }

    pub fn line(&self, place: Place) -> usize {
        match self.locate(place).1 {
            Some(Location::Text { line, .. }) => line,
            Some(Location::Row(_)) | None => unreachable!("a place of this text is on one of its lines"),
        }
    }

    /// `file:line`
    pub fn position(&self, place: Place) -> String {
        format!("{}:{}", self.locate(place).0, self.line(place))
    }

    pub fn message(&self, error: Error) -> Message {
        self.placed(error.place, error.into())
    }

    pub fn warning(&self, warning: Warning) -> Message {
        self.placed(Some(warning.place), warning.into())
    }

    pub fn placed(&self, place: Option<Place>, message: Message) -> Message {
        match place.filter(|place| place.start <= self.text.len()).map(|place| self.locate(place)) {
            Some((file, Some(location))) => message.at(location).in_file(file),
            Some((_, None)) | None => message.in_file(&self.files[0].1),
        }
    }
}
