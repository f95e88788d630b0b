//! A one-page PDF of paths, with no font and no date in it.

use super::figure::Figure;
use crate::figure::{Form, Path, Segment};
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, TextStr};

fn trace(content: &mut Content, path: &Path) {
    for segment in path.map(|point| (point * 100.0).round() / 100.0).0 {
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
    let mut content = Content::new();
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
            filled => {
                content.set_fill_rgb(red, green, blue);
                for path in filled.areas() {
                    trace(&mut content, &path);
                    content.fill_nonzero();
                }
            }
        }
    }
    let [catalog, pages, page, stream, info, sheet] = [1, 2, 3, 4, 5, 6].map(Ref::new);
    let mut pdf = Pdf::new();
    // pdflatex warns of a figure with a newer version than its own output.
    pdf.set_version(1, 4);
    pdf.catalog(catalog).pages(pages).pairs(figure.sheet.as_ref().map(|_| (Name(b"SusygraphSheet"), sheet)));
    pdf.pages(pages).kids([page]).count(1);
    pdf.page(page).parent(pages).media_box(Rect::new(0.0, 0.0, size.x, size.y)).contents(stream).resources();
    pdf.stream(stream, &miniz_oxide::deflate::compress_to_vec_zlib(&content.finish(), 6)).filter(Filter::FlateDecode);
    pdf.document_info(info).producer(TextStr("susygraph"));
    if let Some(packed) = &figure.sheet {
        pdf.stream(sheet, packed.as_bytes());
    }
    pdf.finish()
}
