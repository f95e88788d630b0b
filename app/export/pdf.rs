//! A PDF of paths, with no font and no date in it.

use super::figure::{Figure, GLYPH_SIZE};
use super::options::Options;
use super::pages::Leaf;
use crate::figure::{Form, Glyph, Path, Segment};
use egui::Pos2;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, TextStr};
use std::collections::{BTreeMap, BTreeSet};

pub fn write(figure: &Figure) -> Vec<u8> {
    let mut next = Ref::new(1);
    let [catalog, tree, info, sheet] = [(); 4].map(|()| next.bump());
    let mut pdf = Pdf::new();
    // pdflatex warns of a figure with a newer version than its own output.
    pdf.set_version(1, 4);

    // Each glyph is drawn once, and the pages refer to it.
    let mut outlines: BTreeMap<Glyph, Ref> = BTreeMap::new();
    let mut pages = Vec::new();
    for leaf in figure.leaves() {
        let (content, glyphs) = paint(&leaf, &figure.options);
        let used: Vec<(String, Ref)> = glyphs
            .into_iter()
            .map(|glyph| (name(glyph), *outlines.entry(glyph).or_insert_with(|| next.bump())))
            .collect();

        let (page, stream) = (next.bump(), next.bump());
        let size = leaf.size * figure.options.scale();
        pdf.page(page)
            .parent(tree)
            .media_box(Rect::new(0.0, 0.0, size.x, size.y))
            .contents(stream)
            .resources()
            .x_objects()
            .pairs(used.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
        pdf.stream(stream, &deflated(content)).filter(Filter::FlateDecode);
        pages.push(page);
    }
    for (glyph, id) in outlines {
        write_glyph(&mut pdf, glyph, id);
    }

    pdf.pages(tree).count(pages.len() as i32).kids(pages);
    pdf.document_info(info).producer(TextStr("susygraph"));
    if let Some(packed) = &figure.sheet {
        pdf.catalog(catalog).pages(tree).pair(Name(b"SusygraphSheet"), sheet);
        pdf.stream(sheet, packed.as_bytes());
    } else {
        pdf.catalog(catalog).pages(tree);
    }
    pdf.finish()
}

/// One page, and the glyphs that it uses.
fn paint(leaf: &Leaf, options: &Options) -> (Content, BTreeSet<Glyph>) {
    let scale = options.scale();
    let (mut content, mut glyphs) = (Content::new(), BTreeSet::new());
    content
        .transform([scale, 0.0, 0.0, -scale, 0.0, leaf.size.y * scale])
        .set_line_cap(LineCapStyle::RoundCap)
        .set_line_join(LineJoinStyle::RoundJoin);

    for mark in &leaf.scene.marks {
        let [red, green, blue] = options.rgb(mark.ink).map(|byte| f32::from(byte) / 255.0);
        match &mark.form {
            Form::Stroke { path, width } => stroke(content.set_stroke_rgb(red, green, blue), path, *width, &[]),
            Form::Dotted { path, width, spacing } => {
                stroke(content.set_stroke_rgb(red, green, blue), path, *width, &[0.0, *spacing]);
            }
            Form::Fill(path) => fill(content.set_fill_rgb(red, green, blue), path),
            Form::Label(origin, label) => {
                content.set_fill_rgb(red, green, blue);
                for &(glyph, at, size) in &label.set.glyphs {
                    let (at, size) = (rounded(*origin + at.to_vec2()), size / GLYPH_SIZE);
                    content.save_state().transform([size, 0.0, 0.0, size, at.x, at.y]);
                    content.x_object(Name(name(glyph).as_bytes())).restore_state();
                    glyphs.insert(glyph);
                }
                for rule in &label.set.rules {
                    fill(&mut content, &Path::rectangle(rule.translate(origin.to_vec2())));
                }
            }
        }
    }
    (content, glyphs)
}

fn write_glyph(pdf: &mut Pdf, glyph: Glyph, id: Ref) {
    let mut outline = Content::new();
    fill(&mut outline, &glyph.outline().map(|point| point * GLYPH_SIZE));

    // A glyph may have no ink at all.
    let ink = (glyph.ink().union(egui::Rect::ZERO) * GLYPH_SIZE).expand(10.0);
    let bounds = Rect::new(ink.min.x, ink.min.y, ink.max.x, ink.max.y);
    pdf.form_xobject(id, &deflated(outline)).bbox(bounds).filter(Filter::FlateDecode);
}

fn rounded(point: Pos2) -> Pos2 {
    (point * 100.0).round() / 100.0
}

fn name(glyph: Glyph) -> String {
    format!("g{}", glyph.0)
}

fn deflated(content: Content) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(&content.finish(), 6)
}

fn stroke(content: &mut Content, path: &Path, width: f32, dashes: &[f32]) {
    content.set_line_width(width).set_dash_pattern(dashes.iter().copied(), 0.0);
    trace(content, path);
    content.stroke();
}

fn fill(content: &mut Content, path: &Path) {
    trace(content, path);
    content.fill_nonzero();
}

fn trace(content: &mut Content, path: &Path) {
    for segment in path.map(rounded).0 {
        match segment {
            Segment::Move(to) => content.move_to(to.x, to.y),
            Segment::Line(to) => content.line_to(to.x, to.y),
            Segment::Curve([a, b, to]) => content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
            Segment::Close => content.close_path(),
        };
    }
}
