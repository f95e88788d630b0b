//! Pixels, and PNG files that know their resolution.

use super::figure::Figure;
use crate::figure::{Form, Path, Segment};
use crate::message::Message;
use tiny_skia::{Color, FillRule, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform};

const MOST_PIXELS: f32 = 200e6;

pub fn skia_path(path: &Path) -> Option<tiny_skia::Path> {
    let mut builder = PathBuilder::new();
    for segment in &path.0 {
        match *segment {
            Segment::Move(to) => builder.move_to(to.x, to.y),
            Segment::Line(to) => builder.line_to(to.x, to.y),
            Segment::Curve([a, b, to]) => builder.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
            Segment::Close => builder.close(),
        }
    }
    builder.finish()
}

pub fn pixels(figure: &Figure) -> Result<([usize; 2], Vec<u8>), Message> {
    let scale = figure.options.scale() * figure.options.dpi / 72.0;
    let size = (figure.size * scale).ceil();
    let too_large = || {
        Message::input(
            format!("a picture of {} × {} pixels is too large", size.x, size.y),
            "lower the resolution, or export SVG or PDF",
        )
    };
    if size.x * size.y > MOST_PIXELS {
        return Err(too_large());
    }

    let mut pixmap = Pixmap::new(size.x as u32, size.y as u32).ok_or_else(too_large)?;
    if !figure.options.transparent {
        pixmap.fill(Color::WHITE);
    }

    let transform = Transform::from_scale(scale, scale);
    for mark in &figure.scene.marks {
        let [red, green, blue] = figure.options.rgb(mark.ink);
        let mut paint = Paint::default();
        paint.set_color_rgba8(red, green, blue, 255);
        let areas = match &mark.form {
            Form::Stroke { path, width } => {
                let stroke =
                    Stroke { width: *width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
                if let Some(path) = skia_path(path) {
                    pixmap.stroke_path(&path, &paint, &stroke, transform, None);
                }
                continue;
            }
            Form::Dotted { path, width, spacing } => {
                path.spaced(*spacing).into_iter().map(|dot| Path::circle(dot, width / 2.0)).collect()
            }
            filled => filled.areas(),
        };
        for path in areas.iter().filter_map(skia_path) {
            pixmap.fill_path(&path, &paint, FillRule::Winding, transform, None);
        }
    }
    Ok(([size.x as usize, size.y as usize], pixmap.take_demultiplied()))
}

pub fn png(figure: &Figure) -> Result<Vec<u8>, Message> {
    let ([width, height], rgba) = pixels(figure)?;
    let mut bytes = Vec::new();
    let mut encode = || {
        let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgba);
        let per_metre = (figure.options.dpi / 0.0254).round() as u32;
        encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }));
        if let Some(sheet) = &figure.sheet {
            encoder.add_text_chunk("susygraph".into(), sheet.clone())?;
        }
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&rgba)?;
        writer.finish()
    };
    encode()
        .map_err(|error| Message::input(format!("the PNG cannot be made: {error}"), "export SVG or PDF instead"))?;
    Ok(bytes)
}
