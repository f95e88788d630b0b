//! Sets terms in lines: sums break between terms, and lines align on the relation sign.

use super::SIGN_GAP;
use super::brackets::{bracket_span, closing, closing_gap, opening};
use super::path::Path;
use super::pen::Pen;
use super::pen::Rim;
use super::scene::{Form, Handle, Ink, Scene};
use super::typeset::Typeset;
use super::{EM, text, typeset};
use crate::sheet::{Drawing, Id, Shape, Summand, untangle_throughout};
use egui::{Rect, vec2};
use std::sync::Arc;
use susygraph_engine::{Defined, Expr, Printer, Product, Wrap};

const RELATION_GAP: f32 = 10.0;
/// Between the lines of an equation.
pub const LINE_GAP: f32 = 12.0;

/// Something that is not broken across lines.
struct Chunk {
    scene: Scene,
    /// The space before it.
    gap: f32,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Running,
    /// Starts with a relation sign.
    Relation,
    /// Always starts a line.
    Fresh,
}

impl Chunk {
    fn new(scene: Scene, gap: f32) -> Self {
        Chunk { scene, gap, role: Role::Running }
    }

    /// Puts something before it, on the same line.
    fn lead_with(&mut self, mut lead: Scene, between: f32, gap: f32) {
        if !lead.marks.is_empty() {
            lead.append(std::mem::take(&mut self.scene), between);
            self.scene = lead;
        }
        self.gap = gap;
    }
}

/// An equation, ready to be broken into lines.
pub struct Equation<'a> {
    pen: Pen<'a>,
    width: f32,
    chunks: Vec<Chunk>,
    /// The relation that the next chunk starts with.
    pending: Option<String>,
    rim: Option<Rim>,
}

impl Equation<'_> {
    fn push(&mut self, mut chunks: Vec<Chunk>) {
        if let Some((relation, first)) = self.pending.take().zip(chunks.first_mut()) {
            first.lead_with(Scene::of(typeset(&relation)), RELATION_GAP, RELATION_GAP);
            first.role = Role::Relation;
        }
        self.chunks.append(&mut chunks);
    }

    /// Says which terms it is going to have, so that their free legs end in the same places. The first call counts.
    pub fn of<'t>(&mut self, terms: impl IntoIterator<Item = &'t Summand>) -> &mut Self {
        if self.rim.is_none() && !self.pen.formulas {
            self.rim = Rim::of(terms, self.pen);
        }
        self
    }

    pub fn relation(&mut self, latex: &str) -> &mut Self {
        self.pending = Some(latex.into());
        self
    }

    pub fn maths(&mut self, latex: &str) -> &mut Self {
        self.push(vec![Chunk::new(Scene::of(typeset(latex)), SIGN_GAP)]);
        self
    }

    /// A declaration, which may be broken before each stretch of text.
    pub fn words(&mut self, latex: &str) -> &mut Self {
        if typeset(latex).set.width <= self.width {
            return self.maths(latex);
        }

        // A comma stays at the end of its line.
        let latex = latex.replace(r"\text{, ", r",\text{");
        for (position, stretch) in latex.split(r"\text{").enumerate().filter(|(_, stretch)| !stretch.is_empty()) {
            let stretch = if position == 0 { stretch.into() } else { format!(r"\text{{{stretch}") };
            self.push(vec![Chunk::new(Scene::of(typeset(&stretch)), 6.5)]);
        }
        self
    }

    pub fn name(&mut self, defined: &Defined) -> &mut Self {
        self.maths(&Printer::new(self.pen.scope).explicit(true).defined(defined)).relation(":=")
    }

    pub fn drawing(&mut self, drawing: &Drawing) -> &mut Self {
        if let Some(defined) = &drawing.name {
            self.name(defined);
        }
        self.terms(&drawing.terms)
    }

    pub fn terms(&mut self, terms: &[Summand]) -> &mut Self {
        let shown = self.of(terms).pen.visible(terms);
        if shown.is_empty() {
            self.maths("0");
        }
        for (term, first) in shown {
            self.pending = term.relation.map(|relation| relation.latex().into()).or(self.pending.take());
            self.term(term, first, false);
        }
        self
    }

    /// The same, with dots in place of each run of terms that are `folded`.
    pub fn abridged(&mut self, terms: &[Summand], folded: &[Id]) -> &mut Self {
        let is_folded = |term: &Summand| folded.contains(&term.id) && term.relation.is_none();
        // A line that has only lost terms shows what is left.
        if terms.iter().filter(|term| is_folded(term)).count() < 2 || terms.iter().all(is_folded) {
            return self.terms(terms);
        }

        for run in self.of(terms).pen.visible(terms).chunk_by(|(one, _), (next, _)| is_folded(one) && is_folded(next)) {
            let (term, first) = run[0];
            if is_folded(term) {
                self.maths(if first { r"\cdots" } else { r"{}+\cdots" });
            } else {
                self.pending = term.relation.map(|relation| relation.latex().into()).or(self.pending.take());
                self.term(term, first, false);
            }
        }
        self
    }

    /// A `fresh` term starts a line.
    pub fn term(&mut self, term: &Summand, first: bool, fresh: bool) -> &mut Self {
        if self.pen.formulas {
            let start = self.chunks.len();
            self.formula(&term.product(), term, first);
            if let Some(chunk) = self.chunks.get_mut(start).filter(|_| fresh) {
                chunk.role = Role::Fresh;
            }
            return self;
        }
        // A relation, and a name before it, may stand in the same line.
        let margin = if self.pending.is_some() { 3.0 * EM } else { 2.0 * EM };
        let mut chunks = pieces(Pen { rim: self.rim.as_ref(), ..self.pen }, term, first, self.width - margin);
        if let Some(chunk) = chunks.first_mut().filter(|_| fresh) {
            chunk.role = Role::Fresh;
        }
        self.push(chunks);
        self
    }

    /// A term as a typeset formula rather than a diagram, with a handle under the id of `term`.
    pub fn formula(&mut self, product: &Product, term: &Summand, first: bool) -> &mut Self {
        let latex = Printer::new(self.pen.scope).with_moduli().with_fractions(true).term(product, first);
        // The empty group makes a leading sign binary, with a sign's spacing.
        let latex = if first { latex } else { format!("{{}}{latex}") };
        let fits = typeset(&latex).set.width <= self.width - 2.0 * EM;
        let is_marked =
            term.all_terms().iter().flat_map(|own| &own.parts).any(|part| self.pen.marked.contains(&part.id));
        let chunk = |(number, latex): (usize, &str)| {
            let mut scene = Scene::default();
            let label = Scene::of(typeset(latex));
            if is_marked && label.bounds.is_finite() {
                scene.add(Form::Fill(Path::rectangle(label.bounds.expand(2.0))), Ink::Wash, 0);
            }
            scene.place(label, egui::Vec2::ZERO);
            scene.handles.push(Handle::Summand {
                id: term.id,
                origin: scene.bounds.min,
                start: scene.bounds.left(),
                whole: scene.bounds,
            });
            Chunk::new(scene, if number == 0 { 6.5 } else { 3.5 })
        };
        self.push(
            if fits { vec![latex.as_str()] } else { factors(&latex) }.into_iter().enumerate().map(chunk).collect(),
        );
        self
    }

    pub fn expr(&mut self, expr: &Expr) -> &mut Self {
        self.terms(&self.pen.tidy(expr))
    }

    /// One sum, each of whose stretches starts a line.
    pub fn lines(&mut self, lines: &[Expr]) -> &mut Self {
        if lines.iter().all(|line| line.terms.is_empty()) {
            return self.maths("0");
        }
        let lines: Vec<Vec<Summand>> = lines.iter().map(|line| self.pen.tidy(line)).collect();
        self.of(lines.iter().flatten());
        for (number, line) in lines.iter().enumerate() {
            for (at, term) in line.iter().enumerate() {
                self.term(term, number == 0 && at == 0, number > 0 && at == 0);
            }
        }
        self
    }

    /// Its left edge is at x = 0 and its first baseline at y = 0.
    pub fn set(&mut self) -> Scene {
        let chunks = std::mem::take(&mut self.chunks);
        self.rim = None;
        let length = |chunks: &[Chunk]| {
            chunks
                .iter()
                .enumerate()
                .map(|(at, chunk)| chunk.scene.width() + if at > 0 { chunk.gap } else { 0.0 })
                .sum::<f32>()
        };

        let fits = length(&chunks) <= self.width;
        let relation = chunks.iter().position(|chunk| chunk.role == Role::Relation);
        // A short left side keeps the relation beside it, and later lines hang from there.
        let widest = chunks.iter().skip(relation.unwrap_or(0)).map(|chunk| chunk.scene.width()).fold(0.0, f32::max);
        let hang = relation
            .map(|at| if at == 0 { 0.0 } else { length(&chunks[..at]) + RELATION_GAP })
            .filter(|&hang| hang < 2.5 * EM || hang < 0.42 * self.width && hang + EM + widest <= self.width);

        let mut lines: Vec<(Scene, f32)> = Vec::new();
        for (at, chunk) in chunks.into_iter().enumerate() {
            let after_relation = relation.is_some_and(|relation| at > relation);
            let aligned = chunk.role == Role::Relation && !fits && (after_relation || hang.is_none());
            // On a line of its own it would hang just as far to the right.
            let stays_beside_left = relation == Some(at) && hang.is_some();
            let joins = |(line, indent): &&mut (Scene, f32)| {
                let has_room = indent + line.width() + chunk.gap + chunk.scene.width() <= self.width;
                !aligned && chunk.role != Role::Fresh && (has_room || stays_beside_left)
            };

            if let Some((line, _)) = lines.last_mut().filter(joins) {
                line.append(chunk.scene, chunk.gap);
                continue;
            }
            let indent = match chunk.role {
                _ if at == 0 => 0.0,
                Role::Relation => hang.unwrap_or(0.0),
                _ if after_relation => hang.unwrap_or(0.0) + 13.5 + RELATION_GAP,
                _ => 0.0,
            };

            let mut line = Scene::default();
            line.append(chunk.scene, 0.0);
            let indent = indent.min((self.width - line.width()).max(0.0));
            lines.push((line, indent));
        }

        let mut page = Page::new(self.width);
        for (mut line, indent) in lines {
            line.translate(vec2(indent, 0.0));
            page.add(line, LINE_GAP);
        }
        page.scene
    }
}

/// A printed product, cut at the spaces between its factors.
fn factors(latex: &str) -> Vec<&str> {
    let (mut factors, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, character) in latex.char_indices() {
        depth += i32::from(character == '{') - i32::from(character == '}');
        let width = if latex[at..].starts_with(r"\,") { 2 } else { usize::from(character == ' ') };
        if depth == 0 && width > 0 && !latex[..at].ends_with(['+', '-']) && !latex[..at].ends_with(r"\bar") {
            factors.push(&latex[start..at]);
            start = at + width;
        }
    }
    factors.push(&latex[start..]);
    factors
}

/// A term whole if it fits. Else it is broken inside its brackets and where no line ties its parts together.
fn pieces(pen: Pen, term: &Summand, first: bool, width: f32) -> Vec<Chunk> {
    let whole = pen.term(term, first);
    let is_in_rim = pen.rim.is_some() && term.parts.iter().all(|part| part.atom().is_some());
    if whole.width() <= width || pen.editing || is_in_rim {
        return vec![Chunk::new(whole, SIGN_GAP)];
    }
    let (front, gap, parts) = pen.front(term, first);
    if parts.is_empty() {
        return vec![Chunk::new(whole, SIGN_GAP)];
    }
    let (mut chunks, mut start) = (Vec::new(), 0);
    for (at, part) in parts.iter().enumerate() {
        let later = || parts[at + 1..].iter().flat_map(|part| &part.indices);
        let is_tied = |index: &susygraph_engine::Index| later().any(|other| other.meets(*index));
        let may_break = !part.is_operator() && !parts[start..=at].iter().flat_map(|part| &part.indices).any(is_tied);

        if let Shape::Bracket(wrap, terms) = &part.shape {
            chunks.append(&mut bracket_pieces(pen, pen.parts(&parts[start..at]), (*wrap, part.power), terms, width));
            start = at + 1;
        } else if may_break || at + 1 == parts.len() {
            chunks.push(Chunk::new(pen.parts(&parts[start..=at]), if part.indices.is_empty() { 4.0 } else { 9.0 }));
            start = at + 1;
        }
    }

    chunks[0].lead_with(front, gap, SIGN_GAP);
    for Chunk { scene, .. } in &mut chunks {
        scene.belongs_to(term.id);
        scene.handles.push(Handle::Summand {
            id: term.id,
            origin: scene.bounds.min,
            start: scene.bounds.left(),
            whole: scene.bounds,
        });
    }
    chunks
}

/// A bracket with its power, broken between its terms. `before` stays with its left end.
fn bracket_pieces(pen: Pen, before: Scene, (wrap, power): (Wrap, i32), terms: &[Summand], width: f32) -> Vec<Chunk> {
    let mut chunks: Vec<Chunk> = Vec::new();
    if matches!(wrap, Wrap::Substitute | Wrap::Commutator) {
        chunks.extend(pen.bracketed(wrap, terms).into_iter().map(|piece| Chunk::new(piece, SIGN_GAP)));
    } else {
        chunks.extend(
            pen.visible(terms).into_iter().flat_map(|(term, first)| pieces(pen, term, first, width - 3.0 * EM)),
        );
    }
    if chunks.is_empty() {
        chunks.push(Chunk::new(Scene::of(typeset("0")), 0.0));
    }

    let span = bracket_span(chunks.iter().fold(Rect::NOTHING, |all, chunk| all | chunk.scene.bounds));
    chunks[0].lead_with(opening(wrap, span), 2.5, 4.0);
    chunks[0].lead_with(before, 3.0, 4.0);
    let last = chunks.len() - 1;
    chunks[last].scene.append(closing(wrap, power, span), closing_gap(wrap));
    chunks
}

impl Pen<'_> {
    /// A calculated sum as a drawing, with its dotted lines untangled.
    pub fn tidy(&self, expr: &Expr) -> Vec<Summand> {
        let mut terms = Summand::sum(expr);
        if !self.formulas {
            for term in &mut terms {
                untangle_throughout(term, self.scope);
            }
        }
        terms
    }
}

/// Scenes one below the other.
pub struct Page {
    pub scene: Scene,
    pub width: f32,
}

impl Page {
    pub fn new(width: f32) -> Self {
        Page { scene: Scene::default(), width }
    }

    pub fn equation<'a>(&self, pen: Pen<'a>) -> Equation<'a> {
        Equation { pen, width: self.width, chunks: Vec::new(), pending: None, rim: None }
    }

    /// The first scene stays where it is; each later one goes this far below all the rest.
    pub fn add(&mut self, scene: Scene, gap: f32) {
        let drop = if self.scene.marks.is_empty() || scene.marks.is_empty() {
            0.0
        } else {
            self.scene.bounds.bottom() + gap - scene.bounds.top()
        };
        self.scene.place(scene, vec2(0.0, drop));
    }

    pub fn text(&mut self, text: &str, gap: f32) {
        self.paragraph(text::lines(text, self.width), gap);
    }

    /// Text in which a formula is LaTeX between two `$`.
    pub fn prose(&mut self, text: &str, gap: f32) {
        self.paragraph(text::prose(text, self.width), gap);
    }

    fn paragraph(&mut self, lines: Vec<Arc<Typeset>>, gap: f32) {
        let mut paragraph = Scene::default();
        for (number, line) in lines.into_iter().enumerate() {
            paragraph.place(Scene::of(line), vec2(0.0, number as f32 * 1.2 * EM));
        }
        self.add(paragraph, gap);
    }
}
