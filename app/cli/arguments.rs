//! The arguments. Scripts depend on them: add, but never rename or remove.

use crate::export::{Arranging, Options};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// Draw a supersymmetry calculation and watch it reduce.
///
/// With no subcommand, opens the editor. The subcommands need no display.
#[derive(Parser)]
#[command(
    name = "susygraph",
    version,
    after_help = "Exit status: 0 done, 1 a relation is false, 2 bad input or usage, 3 a limit was reached, 4 a fault of the program."
)]
pub struct Arguments {
    /// A sheet, an exported figure, or a .tex, .txt or .dat file to open in the editor
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Multiply every limit on size and work by this factor
    #[arg(long, global = true, value_name = "FACTOR", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    pub limits: u16,
    /// Read the input in these conventions: Wess-Bagger, Martin, "Martin, mostly minus", or a file of your own
    #[arg(long, global = true, value_name = "NAME|FILE")]
    pub conventions: Option<String>,
    /// Declarations and definitions that are in force before the input begins
    #[arg(long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub preamble: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the reduced form of each expression
    Reduce(Reduce),
    /// Say of each relation whether it is true
    Check(Check),
    /// Find the unknowns that make all relations true
    Solve(Check),
    /// List all independent terms that can be made of some fields
    Basis(Basis),
    /// Go through every displayed formula of a LaTeX document, and list the errors
    Audit(Audit),
    /// Print the graph indices of each term as it is written
    Classify(Question),
    /// Draw a figure, or write a laid-out sheet
    Export(Export),
    /// Check each expression for invariance under supersymmetry, and give its current
    Invariance(Invariance),
    /// Check each expression for gauge invariance, and name the terms that spoil it
    Gauge(Question),
    /// Write each expression that is a total derivative as the divergence of a current
    Current(Question),
    /// Say what kind of superfield each expression is, and list its component fields
    Components(Question),
    /// Print each row as LaTeX, with the lines of a derivation aligned
    Latex(Source),
    /// Print the conventions as equations, to be copied and changed
    Conventions,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Write a manual page for the program, and one for each subcommand
    Man {
        /// Where to put them
        folder: PathBuf,
    },
}

#[derive(Args)]
pub struct Source {
    #[command(flatten)]
    pub origin: Origin,
    /// Only this row of a sheet, or this statement of a file, counted from 1
    #[arg(long, value_name = "N")]
    pub row: Option<NonZeroUsize>,
    /// Take this component of each expression first
    #[arg(long, value_enum, ignore_case = true)]
    pub component: Option<Component>,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Origin {
    /// A .ron sheet, an exported figure, a .tex or .txt file of statements, a .dat file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub input: Option<PathBuf>,
    /// A formula; separate several statements with ;
    #[arg(short = 'e', long, allow_hyphen_values = true)]
    pub formula: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Component {
    #[value(name = "D")]
    D,
    #[value(name = "F")]
    F,
    #[value(name = "Fbar")]
    FBar,
    #[value(name = "0")]
    Lowest,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Notation {
    #[default]
    Latex,
    /// Unicode, which reads back too
    Text,
    Json,
}

#[derive(Args)]
pub struct Audit {
    /// A LaTeX document, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub input: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    pub format: AuditFormat,
    /// List every relation, not only the errors
    #[arg(long)]
    pub all: bool,
    /// Supply no conventions and no declarations, and call all that is no identity false
    #[arg(long)]
    pub strict: bool,
    /// Print the conventions that were found, as a file for --preamble, and no verdicts
    #[arg(long, conflicts_with_all = ["strict", "all", "format"])]
    pub print_preamble: bool,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum AuditFormat {
    #[default]
    Latex,
    /// Unicode
    Text,
    Json,
    /// One "file:line: error: …" for each, for editors and CI
    Lines,
}

#[derive(Args)]
pub struct Question {
    #[command(flatten)]
    pub source: Source,
    #[arg(long, value_enum, default_value_t)]
    pub format: Notation,
    /// Write every index
    #[arg(long)]
    pub explicit: bool,
}

#[derive(Args)]
pub struct Invariance {
    #[command(flatten)]
    pub question: Question,
    /// Print each expression with the terms that make it invariant
    #[arg(long)]
    pub complete: bool,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub question: Question,
    /// Use the free massless field equations
    #[arg(long)]
    pub on_shell: bool,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("extent").required(true))]
pub struct Basis {
    /// A file or a sheet with the declarations
    #[arg(value_hint = ValueHint::FilePath, conflicts_with = "formula")]
    pub input: Option<PathBuf>,
    /// The declarations, separated by ;
    #[arg(short = 'e', long, allow_hyphen_values = true)]
    pub formula: Option<String>,
    /// The fields without their indices, and a field strength with its two: '\psi, \bar\psi, v_{mn}'
    #[arg(long, value_name = "LIST", required_unless_present = "sigmas")]
    pub fields: Option<String>,
    /// Each field as often as it is listed, with this many derivatives
    #[arg(long, value_name = "K", group = "extent")]
    pub derivatives: Option<usize>,
    /// Any number of the fields and their conjugates, of this mass dimension, such as 6 or 7/2
    #[arg(long, value_name = "D", group = "extent", value_parser = twice)]
    pub dimension: Option<usize>,
    /// No fields, but one diagram for each class of this many σ's
    #[arg(long, value_name = "N", group = "extent", conflicts_with_all = ["fields", "by_parts", "on_shell", "free", "ansatz", "output"])]
    pub sigmas: Option<usize>,
    /// Up to total derivatives
    #[arg(long)]
    pub by_parts: bool,
    /// Up to the free massless field equations
    #[arg(long)]
    pub on_shell: bool,
    /// With these free indices, such as '^m'
    #[arg(long, value_name = "INDICES")]
    pub free: Option<String>,
    /// Print only their number
    #[arg(long, conflicts_with_all = ["ansatz", "output"])]
    pub count: bool,
    /// Print one expression, with an unknown before each term
    #[arg(long, conflicts_with = "output")]
    pub ansatz: bool,
    /// Draw them as a table: .svg, .pdf, .png or .tex (TikZ)
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    pub format: Notation,
    /// Write every index
    #[arg(long)]
    pub explicit: bool,
}

/// Twice a whole or a half number.
fn twice(text: &str) -> Result<usize, &'static str> {
    let whole = |digits: &str| {
        digits.parse::<u16>().map(usize::from).map_err(|_| "write a whole or a half number, such as 6 or 7/2")
    };
    match (text.strip_suffix("/2"), text.strip_suffix(".5")) {
        (Some(halves), _) => whole(halves),
        (None, Some(units)) => Ok(2 * whole(units)? + 1),
        (None, None) => Ok(2 * whole(text)?),
    }
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum ResultFormat {
    #[default]
    Latex,
    /// Unicode, which reads back too
    Text,
    Json,
    /// A FORM program
    Form,
    /// Cadabra2 input
    Cadabra,
    Mathematica,
}

#[derive(Args)]
pub struct Reduce {
    #[command(flatten)]
    pub source: Source,
    #[arg(long, value_enum, default_value_t)]
    pub format: ResultFormat,
    /// Write every index
    #[arg(long)]
    pub explicit: bool,
    /// Print the result in superfields and their derivatives, valid in every gauge
    #[arg(long, conflicts_with = "to")]
    pub superfields: bool,
    /// Print the derivation, as comments before each result
    #[arg(long)]
    pub steps: bool,
    /// Print the result in these conventions
    #[arg(long, value_name = "NAME|FILE")]
    pub to: Option<String>,
    #[command(flatten)]
    pub arranging: Arranging,
    /// Reduce up to total derivatives
    #[arg(long)]
    pub by_parts: bool,
    /// Use the free massless field equations
    #[arg(long)]
    pub on_shell: bool,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub source: Source,
    /// The file to write: .svg, .pdf, .png, .tex (TikZ) or .ron
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
    /// Reduce up to total derivatives
    #[arg(long)]
    pub by_parts: bool,
    #[command(flatten)]
    pub options: Options,
}
