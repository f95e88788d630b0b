//! A LaTeX text with the local files that it reads, as one text that remembers where each line came from.

use super::bytes::{most_bytes, read_bytes};
use super::decode::decode;
use crate::message::{Location, Message};
use std::ops::Range;
use std::path::{Path, PathBuf};
use susygraph_engine::{Error, Limits, Place, Warning};

/// Each command that reads a file, with the extension that TeX adds, and whether the command itself has to stay.
const READING: [(&str, &str, bool); 7] = [
    (r"\input", "tex", false),
    (r"\include", "tex", false),
    (r"\subfile", "tex", false),
    (r"\usepackage", "sty", true),
    (r"\RequirePackage", "sty", true),
    (r"\documentclass", "cls", true),
    (r"\LoadClass", "cls", true),
];

pub struct Manuscript {
    pub text: String,
    /// In the order of `text`.
    stretches: Vec<Stretch>,
    /// The files of `\input` that are not there, each with the place of its command.
    pub missing: Vec<(String, Place)>,
    /// The parts of `text` that are style files, or the commands that read them.
    styles: Vec<Range<usize>>,
}

/// A run of `text` from one file.
struct Stretch {
    start: usize,
    file: String,
    first_line: usize,
}

struct Reader<'a> {
    manuscript: Manuscript,
    folder: &'a Path,
    limits: &'a Limits,
    /// The files being read, and every style file read so far.
    open: Vec<PathBuf>,
    /// A style file reads files of TeX's own, which are not missed.
    in_style: bool,
}

impl Manuscript {
    /// A text that reads no other.
    pub fn alone(name: &str, text: String) -> Self {
        Manuscript {
            text,
            stretches: vec![Stretch { start: 0, file: name.into(), first_line: 1 }],
            missing: Vec::new(),
            styles: Vec::new(),
        }
    }

    pub fn gather(path: &Path, name: &str, text: &str, limits: &Limits) -> Result<Self, Message> {
        let manuscript = Manuscript::alone(name, String::new());
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut reader =
            Reader { manuscript, folder, limits, open: path.canonicalize().into_iter().collect(), in_style: false };
        reader.read(name, text)?;
        Ok(reader.manuscript)
    }

    /// The text with blanks for its style files, so that every place stays what it is.
    pub fn without_styles(&self) -> String {
        let mut text = self.text.clone();
        for range in &self.styles {
            text.replace_range(range.clone(), &" ".repeat(range.len()));
        }
        text
    }

    /// The file of a place, and where in it that is.
    pub fn locate(&self, place: Place) -> (&str, Option<Location>) {
        let stretch = &self.stretches[self.stretches.partition_point(|own| own.start <= place.start) - 1];
        let within = Place { start: place.start - stretch.start, end: place.end.saturating_sub(stretch.start) };
        let mut location = Location::of(within, &self.text[stretch.start..]);
        if let Some(Location::Text { line, .. }) = &mut location {
            *line += stretch.first_line - 1;
        }
        (&stretch.file, location)
    }

    pub fn line(&self, place: Place) -> usize {
        match self.locate(place).1 {
            Some(Location::Text { line, .. }) => line,
            Some(Location::Row(_)) | None => unreachable!("a place of this text is on one of its lines"),
        }
    }

    pub fn message(&self, error: Error) -> Message {
        self.placed(error.place, error.into())
    }

    pub fn warning(&self, warning: Warning) -> Message {
        self.placed(Some(warning.place), warning.into())
    }

    fn placed(&self, place: Option<Place>, message: Message) -> Message {
        match place.filter(|place| place.start <= self.text.len()).map(|place| self.locate(place)) {
            Some((file, Some(location))) => message.at(location).in_file(file),
            Some((_, None)) | None => message.in_file(&self.stretches[0].file),
        }
    }
}

impl Reader<'_> {
    fn begin_stretch(&mut self, file: &str, first_line: usize) {
        self.manuscript.stretches.push(Stretch { start: self.manuscript.text.len(), file: file.into(), first_line });
    }

    fn read(&mut self, name: &str, text: &str) -> Result<(), Message> {
        self.begin_stretch(name, 1);
        for (number, mut line) in (1..).zip(text.split_inclusive('\n')) {
            while let Some(command) = reading_command(line) {
                let paths: Vec<PathBuf> = match (command.names, command.option) {
                    ("subfiles", Some(main)) => self.find(main.trim(), "tex").into_iter().collect(),
                    (names, _) => names.split(',').filter_map(|own| self.find(own.trim(), command.extension)).collect(),
                };
                let stays = command.stays || paths.is_empty();
                let start = self.manuscript.text.len() + command.start;
                self.manuscript.text += &line[..if stays { command.end } else { command.start }];
                if paths.is_empty() && !command.stays && !self.in_style && !command.names.contains(['#', '\\']) {
                    self.manuscript
                        .missing
                        .push((command.names.into(), Place { start, end: self.manuscript.text.len() }));
                }

                for path in paths {
                    self.include(path, command.stays)?;
                    self.begin_stretch(name, number);
                }
                if command.stays && !self.in_style {
                    self.manuscript.styles.push(start..self.manuscript.text.len());
                }
                line = &line[command.end..];
            }
            self.manuscript.text += line;
        }
        Ok(())
    }

    fn find(&self, name: &str, extension: &str) -> Option<PathBuf> {
        let with_extension = self.folder.join(format!("{name}.{extension}"));
        let as_written = Some(self.folder.join(name)).filter(|_| extension == "tex");
        std::iter::once(with_extension).chain(as_written).find(|path| path.is_file())
    }

    /// A style file is read once, and a file that reads itself is not read again.
    fn include(&mut self, path: PathBuf, is_style: bool) -> Result<(), Message> {
        let real = path.canonicalize().map_err(|error| Message::io("read", &path, &error))?;
        if self.open.contains(&real) {
            return Ok(());
        }
        let name = path.display().to_string();
        let text = decode(&read_bytes(&path, self.limits)?).map_err(|message| message.in_file(&name))?;
        if self.manuscript.text.len() + text.len() > most_bytes(self.limits) {
            return Err(Message::limit("with the files that it reads, this is longer than the limit").in_file(name));
        }

        // The class of a subfile is the preamble of its main file.
        let text = match text.split_once(r"\begin{document}") {
            Some((preamble, _)) if is_style && path.extension().is_some_and(|own| own == "tex") => preamble,
            Some(_) | None => &text,
        };

        self.open.push(real.clone());
        let was_in_style = self.in_style;
        self.in_style |= is_style;
        self.read(&name, text)?;
        self.in_style = was_in_style;
        self.manuscript.text.push('\n');
        if !is_style {
            self.open.retain(|other| *other != real);
        }
        Ok(())
    }
}

struct ReadingCommand<'a> {
    start: usize,
    end: usize,
    option: Option<&'a str>,
    names: &'a str,
    extension: &'static str,
    stays: bool,
}

/// The first on this line that is not in a comment.
fn reading_command(line: &str) -> Option<ReadingCommand<'_>> {
    let starts_comment = |&(at, _): &(usize, &str)| !line[..at].ends_with('\\');
    let code = &line[..line.match_indices('%').find(starts_comment).map_or(line.len(), |(at, _)| at)];

    let read = |start: usize, &(command, extension, stays): &(&str, &'static str, bool)| {
        let mut rest = code[start..].strip_prefix(command)?;
        // TeX's own \input takes its name without braces.
        if command == r"\input" && rest.starts_with(' ') && !rest.trim_start().starts_with('{') {
            let names = rest.split_whitespace().next()?;
            let end = code.len() - rest.trim_start().len() + names.len();
            return Some(ReadingCommand { start, end, option: None, names, extension, stays });
        }
        let mut option = None;
        if let Some(inside) = rest.strip_prefix('[') {
            let (text, after) = inside.split_once(']')?;
            (option, rest) = (Some(text), after);
        }
        let (names, after) = rest.trim_start().strip_prefix('{')?.split_once('}')?;
        Some(ReadingCommand { start, end: code.len() - after.len(), option, names, extension, stays })
    };
    code.match_indices('\\').find_map(|(start, _)| READING.iter().find_map(|command| read(start, command)))
}
