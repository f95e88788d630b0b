//! The choices of an export, which the dialog and the command line share.

use crate::figure::{EM, Ink, Pen, Show};
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::str::FromStr;
use susygraph_engine::{self as engine, Arrangement, Scope, Space};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Svg,
    Pdf,
    Png,
    Tikz,
}

impl Format {
    pub const ALL: [Format; 4] = [Format::Svg, Format::Pdf, Format::Png, Format::Tikz];

    pub fn extension(self) -> &'static str {
        match self {
            Format::Svg => "svg",
            Format::Pdf => "pdf",
            Format::Png => "png",
            Format::Tikz => "tex",
        }
    }

    pub fn of(path: &Path) -> Option<Format> {
        let extension = path.extension()?.to_string_lossy().to_lowercase();
        Format::ALL
            .into_iter()
            .find(|&format| format.extension() == extension || (format, extension.as_str()) == (Format::Tikz, "tikz"))
    }
}

/// How long a line may grow before a sum breaks.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Width {
    /// 120 mm, which fits the text of a plain LaTeX article.
    Article,
    /// 86 mm, one column of a two-column journal.
    OneColumn,
    /// 178 mm, across both.
    TwoColumns,
    /// Never break.
    Free,
    Millimetres(f32),
}

impl Width {
    pub fn millimetres(self) -> f32 {
        match self {
            Width::Article => 120.0,
            Width::OneColumn => 86.0,
            Width::TwoColumns => 178.0,
            Width::Free => f32::INFINITY,
            Width::Millimetres(millimetres) => millimetres,
        }
    }
}

impl FromStr for Width {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "article" => Ok(Width::Article),
            "one-column" => Ok(Width::OneColumn),
            "two-columns" => Ok(Width::TwoColumns),
            "free" => Ok(Width::Free),
            _ => within(text.trim_end_matches("mm"), 20.0, 5000.0)
                .map(Width::Millimetres)
                .map_err(|range| format!("expected article, one-column, two-columns, free, or millimetres ({range})")),
        }
    }
}

fn within(text: &str, least: f32, most: f32) -> Result<f32, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|number| (least..=most).contains(number))
        .ok_or_else(|| format!("a number from {least} to {most}"))
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, clap::Args)]
#[serde(default)]
pub struct Options {
    /// What to draw
    #[arg(long, value_enum, default_value_t)]
    pub show: Show,
    /// Where sums break: article (120 mm), one-column (86 mm), two-columns (178 mm), free, or millimetres
    #[arg(long, default_value = "two-columns")]
    pub width: Width,
    /// Where a PDF or TikZ figure breaks into pages, in millimetres
    #[arg(long, default_value_t = PAGE_HEIGHT, value_parser = |text: &str| within(text.trim_end_matches("mm"), 30.0, 5000.0))]
    pub height: f32,
    /// In points
    #[arg(long, default_value_t = 10.0, value_parser = |text: &str| within(text, 4.0, 72.0))]
    pub font_size: f32,
    /// Colour lines by chirality, in colours that are safe for colour-blind readers
    #[arg(long, alias = "color")]
    pub colour: bool,
    /// Write flavour and colour indices as letters rather than as lines
    #[arg(long)]
    pub letters: bool,
    /// Leave out the flavour and colour lines that only join a field to the next, as in Q†Q
    #[arg(long)]
    pub omit_lines: bool,
    /// Add a legend of the lines of flavour and colour
    #[arg(long)]
    pub legend: bool,
    /// Set formulas rather than diagrams
    #[arg(long)]
    pub formulas: bool,
    /// Write results in superfields rather than in components
    #[arg(long)]
    #[serde(skip)]
    pub superfields: bool,
    #[command(flatten)]
    pub arranging: Arranging,
    /// Put each row's caption above it
    #[arg(long)]
    pub captions: bool,
    /// Resolution of a PNG
    #[arg(long, default_value_t = 300.0, value_parser = |text: &str| within(text, 30.0, 2400.0))]
    pub dpi: f32,
    /// Give a PNG no background
    #[arg(long)]
    pub transparent: bool,
    /// Write TikZ as a complete LaTeX document rather than a snippet
    #[arg(long)]
    pub standalone: bool,
    /// Leave out the sheet that lets susygraph open the figure again
    #[arg(long)]
    pub no_sheet: bool,
    /// Of the sheet, put only the rows that are shown into the figure, and those that they need
    #[arg(long)]
    pub excerpt: bool,
    /// In a derivation by hand, shade what each line has changed
    #[arg(long)]
    #[serde(skip)]
    pub mark_changes: bool,
    /// In a derivation by hand, put dots for the terms that a line has not changed
    #[arg(long)]
    pub fold_unchanged: bool,
}

/// How the terms of a result are grouped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::Args)]
#[serde(default)]
pub struct Arranging {
    /// Collect the terms of a result
    #[arg(long, value_enum, value_name = "BY")]
    pub collect: Option<Collect>,
    /// Fold conjugate terms into "+ h.c."
    #[arg(long)]
    pub fold: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Collect {
    Couplings,
    Fields,
    Kinds,
}

impl Arranging {
    pub fn arrangement(self) -> Arrangement {
        let mut arrangement = Arrangement::default();
        arrangement.fold_conjugates = self.fold;
        arrangement.collect = match self.collect {
            None => engine::Collect::Nothing,
            Some(Collect::Couplings) => engine::Collect::Couplings,
            Some(Collect::Fields) => engine::Collect::Fields,
            Some(Collect::Kinds) => engine::Collect::Kinds,
        };
        arrangement
    }
}

/// In millimetres: the text of a plain LaTeX article, less room for a caption.
const PAGE_HEIGHT: f32 = 180.0;

/// What the export dialog starts with. The command line has its own defaults, in the attributes above.
impl Default for Options {
    fn default() -> Self {
        Options {
            show: Show::default(),
            width: Width::Article,
            letters: false,
            omit_lines: false,
            formulas: false,
            superfields: false,
            arranging: Arranging { collect: Some(Collect::Kinds), fold: false },
            legend: false,
            height: PAGE_HEIGHT,
            font_size: 10.0,
            colour: false,
            captions: false,
            dpi: 300.0,
            transparent: false,
            standalone: false,
            no_sheet: false,
            excerpt: true,
            mark_changes: false,
            fold_unchanged: false,
        }
    }
}

/// The white around a figure, in scene units: 2 pt at the usual font size.
pub const MARGIN: f32 = 4.0;

impl Options {
    /// For diagrams.
    pub fn pen<'a>(&self, scope: &'a Scope) -> Pen<'a> {
        Pen { letters: self.letters, omits_lines: self.omit_lines, ..Pen::new(scope) }
    }
    /// PostScript points for one scene unit. The font size is in TeX's points, which are a little smaller.
    pub fn scale(&self) -> f32 {
        self.font_size / EM * 72.0 / 72.27
    }

    /// In scene units.
    pub fn line_width(&self) -> f32 {
        self.in_scene_units(self.width.millimetres()) - 2.0 * MARGIN
    }

    /// In scene units.
    pub fn page_height(&self) -> f32 {
        self.in_scene_units(self.height)
    }

    fn in_scene_units(&self, millimetres: f32) -> f32 {
        millimetres / 25.4 * 72.0 / self.scale()
    }

    /// The colours are Okabe and Ito's.
    pub fn rgb(&self, ink: Ink) -> [u8; 3] {
        match (ink, self.colour) {
            (Ink::Index(Space::Chiral), true) => [0x00, 0x72, 0xb2],
            (Ink::Index(Space::AntiChiral), true) => [0xd5, 0x5e, 0x00],
            (Ink::Wash, true) => [0xfa, 0xf3, 0xb8],
            (Ink::Wash, false) => [0xe4; 3],
            (Ink::Plain | Ink::Faint | Ink::Index(_), _) => [0; 3],
        }
    }
}
