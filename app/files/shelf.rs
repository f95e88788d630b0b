//! The files that a LaTeX text may read. A stranger's paper must not bring a private file into an output.

use super::bytes::{most_bytes, read_bytes};
use super::decode::decode;
use std::path::{Component, Path, PathBuf};
use susygraph_engine::{Files, Limits, Opened};

const TEX_SOURCES: [&str; 5] = ["tex", "sty", "cls", "def", "ltx"];

pub struct Shelf<'a> {
    /// That of the text. `None` for one that is in no file.
    folder: Option<&'a Path>,
    limits: &'a Limits,
    bytes: usize,
    /// All that were read.
    pub read: Vec<PathBuf>,
    /// Those of them that are outside the folder.
    pub outside: Vec<String>,
}

impl<'a> Shelf<'a> {
    pub fn new(folder: Option<&'a Path>, limits: &'a Limits) -> Self {
        Shelf { folder, limits, bytes: 0, read: Vec::new(), outside: Vec::new() }
    }
}

impl Files for Shelf<'_> {
    fn open(&mut self, path: &str) -> Opened {
        let Some(folder) = self.folder else { return Opened::Missing };
        let written = folder.join(path);
        // A link counts as what it leads to.
        let (Ok(real), Ok(home)) = (written.canonicalize(), Path::new(".").join(folder).canonicalize()) else {
            return Opened::Missing;
        };
        if !real.is_file() {
            return Opened::Missing;
        }

        let shared = real.components().zip(home.components()).take_while(|(own, far)| own == far).count();
        let is_hidden = |component: Component| component.as_os_str().as_encoded_bytes().starts_with(b".");
        let is_outside = !real.starts_with(&home);
        let is_tex = real.extension().is_some_and(|extension| TEX_SOURCES.iter().any(|known| extension == *known));
        if real.components().skip(shared).any(is_hidden) {
            return Opened::Refused("is hidden, and so is not read".into());
        }
        if is_outside && !is_tex {
            return Opened::Refused("is outside the document's folder, where only TeX sources are read".into());
        }

        let text = match read_bytes(&real, self.limits).and_then(|bytes| decode(&bytes)) {
            Ok(text) => text,
            Err(message) => return Opened::Refused(format!("cannot be read: {}", message.cause)),
        };
        self.bytes += text.len();
        if self.bytes > most_bytes(self.limits) {
            return Opened::Refused("makes the document longer than the limit".into());
        }

        if !self.read.contains(&real) {
            self.outside.extend(is_outside.then(|| real.display().to_string()));
            self.read.push(real);
        }
        Opened::Text { name: written.display().to_string(), text }
    }
}
