//! A one-page PDF of paths, with no font and no date in it.

use super::figure::{Figure, GLYPH_SIZE};
use crate::figure::{Form, Glyph, Path, Segment};
use egui::Pos2;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, TextStr};
use std::collections::BTreeSet;

fn rounded(point: Pos2) -> Pos2 {
    (point * 100.0).round() / 100.0
}

fn name(glyph: Glyph) -> String {
    format!("g{}", glyph.0)
}

fn deflated(content: Content) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(&content.finish(), 6)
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

pub fn write(figure: &Figure) -> Vec<u8> {
    let scale = figure.options.scale();
    let size = figure.size * scale;
    let (mut content, mut glyphs) = (Content::new(), BTreeSet::new());
    content
        .transform([scale, 0.0, 0.0, -scale, 0.0, size.y])
        .set_line_cap(LineCapStyle::RoundCap)
        .set_line_join(LineJoinStyle::RoundJoin);
    for mark in &figure.scene.marks {
        let [red, green, blue] = figure.options.rgb(mark.ink).map(|byte| f32::from(byte) / 255.0);
        match &mark.form {
            Form::Stroke { path, width } | Form::Dotted { path, width, .. } => {
                let dashes = if let Form::Dotted { spacing, .. } = mark.form { vec![0.0, spacing] } else { Vec::new() };
                content.set_stroke_rgb(red, green, blue).set_line_width(*width).set_dash_pattern(dashes, 0.0);
                trace(&mut content, path);
                content.stroke();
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
                label
                    .set
                    .rules
                    .iter()
                    .for_each(|rule| fill(&mut content, &Path::rectangle(rule.translate(origin.to_vec2()))));
            }
        }
    }
    let [catalog, pages, page, stream, info, sheet] = [1, 2, 3, 4, 5, 6].map(Ref::new);
    let mut pdf = Pdf::new();
    // pdflatex warns of a figure with a newer version than its own output.
    pdf.set_version(1, 4);
    pdf.catalog(catalog).pages(pages).pairs(figure.sheet.as_ref().map(|_| (Name(b"SusygraphSheet"), sheet)));
    pdf.pages(pages).kids([page]).count(1);
    let outlines: Vec<(Glyph, String, Ref)> =
        glyphs.into_iter().zip(7..).map(|(glyph, id)| (glyph, name(glyph), Ref::new(id))).collect();
    let named = outlines.iter().map(|(_, name, id)| (Name(name.as_bytes()), *id));
    pdf.page(page)
        .parent(pages)
        .media_box(Rect::new(0.0, 0.0, size.x, size.y))
        .contents(stream)
        .resources()
        .x_objects()
        .pairs(named);
    pdf.stream(stream, &deflated(content)).filter(Filter::FlateDecode);
    for &(glyph, _, id) in &outlines {
        // A glyph may have no ink at all.
        let (mut outline, ink) = (Content::new(), (glyph.ink().union(egui::Rect::ZERO) * GLYPH_SIZE).expand(10.0));
        fill(&mut outline, &glyph.outline().map(|point| point * GLYPH_SIZE));
        let bounds = Rect::new(ink.min.x, ink.min.y, ink.max.x, ink.max.y);
        pdf.form_xobject(id, &deflated(outline)).bbox(bounds).filter(Filter::FlateDecode);
    }
    pdf.document_info(info).producer(TextStr("susygraph"));
    if let Some(packed) = &figure.sheet {
        pdf.stream(sheet, packed.as_bytes());
    }
    pdf.finish()
}
