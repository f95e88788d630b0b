//! The graph indices as columns: each in plain words, with a small diagram in which what it counts is lit.

use crate::figure::{Counted, Form, Pen, Scene};
use crate::sheet::Summand;
use crate::words::commas;
use std::sync::LazyLock;
use susygraph_engine::Space::{AntiChiral, Chiral, Vector};
use susygraph_engine::{GraphIndices, Limits, Scope, Statement, parse};

pub struct Column {
    pub words: &'static str,
    /// Ichinose's name, if it has one.
    pub title: Option<&'static str>,
    pub meaning: &'static str,
    pub counted: Option<Counted>,
    /// The formula of its picture.
    sample: &'static str,
    pub value: fn(&GraphIndices) -> String,
}

const fn column(
    (words, title): (&'static str, Option<&'static str>),
    meaning: &'static str,
    (counted, sample): (Counted, &'static str),
    value: fn(&GraphIndices) -> String,
) -> Column {
    Column { words, title, meaning, counted: Some(counted), sample, value }
}

#[rustfmt::skip]
pub const COLUMNS: &[Column] = &[
    column(("σ vertices", Some("nsi")), "σ vertices",
        (Counted::Sigma, r"\sigma^m_{\alpha\dot\alpha}"), |of| of.sigma.nsi.to_string()),
    column(("dotted links", Some("vpairno")), "Dotted lines between two σ's",
        (Counted::BetweenSigmas(Vector), r"\sigma^m_{\alpha\dot\alpha}\sigma_{m\beta\dot\beta}"), |of| of.sigma.vpairno.to_string()),
    column(("left links", Some("NcpairO")), "Left wedges between two σ's",
        (Counted::BetweenSigmas(Chiral), r"\bar\sigma^{m\dot\alpha\alpha}\sigma^n_{\alpha\dot\beta}"), |of| of.sigma.ncpair_o.to_string()),
    column(("right links", Some("NcpairE")), "Right wedges between two σ's",
        (Counted::BetweenSigmas(AntiChiral), r"\sigma^m_{\alpha\dot\alpha}\bar\sigma^{n\dot\alpha\beta}"), |of| of.sigma.ncpair_e.to_string()),
    column(("loops", None), "Closed chiral loops",
        (Counted::Loop, r"\mathrm{tr}(\sigma^m\bar\sigma^n)"), |of| of.sigma.closed_loops.to_string()),
    column(("chains", Some("GrNum")), "Groups of σ's that solid lines connect",
        (Counted::Group, r"\sigma^m_{\alpha\dot\alpha}\bar\sigma^{n\dot\alpha\beta}"), |of| of.sigma.division.len().to_string()),
    column(("chain lengths", Some("Division")), "How many σ's each chain has",
        (Counted::Sigma, r"\sigma^m_{\alpha\dot\alpha}\bar\sigma^{n\dot\alpha\beta}"), |of| commas(&of.sigma.division)),
    column(("thetas", None), "The power of θ",
        (Counted::Theta(Chiral), r"\theta\psi"), |of| of.theta.to_string()),
    column(("barred thetas", None), "The power of θ-bar",
        (Counted::Theta(AntiChiral), r"\bar\theta\bar\psi"), |of| of.theta_bar.to_string()),
    column(("derivatives", None), "Derivatives by x",
        (Counted::Derivative, r"\partial_m A"), |of| of.derivatives.to_string()),
    column(("spinor derivatives", None), "Spinor derivatives of superfields",
        (Counted::SpinorDerivative, r"\mathcal{D}_\alpha\Phi"), |of| of.spinor_derivatives.to_string()),
    column(("left wedges", None), "All undotted contractions",
        (Counted::Line(Chiral), r"\psi\chi"), |of| of.left_wedges.to_string()),
    column(("right wedges", None), "All dotted contractions",
        (Counted::Line(AntiChiral), r"\bar\psi\bar\chi"), |of| of.right_wedges.to_string()),
    column(("dotted lines", None), "All vector contractions",
        (Counted::Line(Vector), r"v^m v_m"), |of| of.dotted_lines.to_string()),
    column(("fields", None), "Fields and constants",
        (Counted::Field, "A F"), |of| of.fields.iter().map(|field| field.2).sum::<usize>().to_string()),
    Column { words: "dimension", title: None, meaning: "The mass dimension; θ counts −1/2",
        counted: None, sample: "m", value: |of| (of.twice_dimension as f64 / 2.0).to_string() },
];

/// In the order of the columns, without the letters of their indices.
pub static PICTURES: LazyLock<Vec<Scene>> = LazyLock::new(|| {
    let picture = |column: &Column| {
        let scope = Scope::default();
        let statements = parse(column.sample, &scope, &Limits::default());
        let Ok([Statement::Formula(formula)]) = statements.as_deref() else {
            unreachable!("{} is read", column.sample)
        };

        let drawn = Pen::new(&scope).parts(&Summand::of(&formula.first.terms[0]).parts);
        let mut scene = Scene::default();
        for mark in drawn.marks {
            let is_index = matches!(&mark.form, Form::Label(_, label) if label.source.starts_with(r"\scriptstyle"));
            if !is_index {
                scene.add(mark.form, mark.ink, mark.counted);
            }
        }
        scene
    };
    COLUMNS.iter().map(picture).collect()
});

impl Column {
    /// Its words stand in two lines.
    pub fn width(&self) -> f32 {
        let longest = self.words.split(' ').map(|word| word.chars().count()).fold(0, usize::max);
        (10.0 + 5.4 * longest as f32).max(46.0)
    }

    pub fn explanation(&self) -> String {
        match self.title {
            Some(title) => format!("{}. Ichinose calls this {title}.", self.meaning),
            None => format!("{}.", self.meaning),
        }
    }
}

/// For a tooltip.
pub fn class_in_words(class: &str) -> String {
    format!("Ichinose's class (SigGraN) is {class}.")
}
