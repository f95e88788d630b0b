//! SVG with every letter as an outline, so that it needs no font.

use super::figure::{Figure, GLYPH_SIZE, decimal};
use crate::figure::{Form, Glyph, Path, Segment};
use egui::Pos2;
use std::collections::BTreeSet;
use std::fmt::Write;

fn data(path: &Path) -> String {
    let point = |point: &Pos2| format!("{} {}", decimal(point.x), decimal(point.y));
    let segment = |segment: &Segment| match segment {
        Segment::Move(to) => format!("M{}", point(to)),
        Segment::Line(to) => format!("L{}", point(to)),
        Segment::Curve([a, b, to]) => format!("C{} {} {}", point(a), point(b), point(to)),
        Segment::Close => "Z".into(),
    };
    path.0.iter().map(segment).collect()
}

fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '<' | '>' | '&' | '"' | '\'' | ':' => format!("&#{};", u32::from(character)),
        '\u{fffe}' | '\u{ffff}' => " ".into(),
        _ if character.is_control() => " ".into(),
        _ => character.into(),
    };
    text.chars().map(escape).collect()
}

pub fn write(figure: &Figure) -> String {
    let (mut body, mut glyphs) = (String::new(), BTreeSet::<Glyph>::new());
    for mark in &figure.scene.marks {
        let [red, green, blue] = figure.options.rgb(mark.ink);
        let colour = format!("#{red:02x}{green:02x}{blue:02x}");
        let stroke = |path: &Path, width: f32| {
            format!(r#"<path d="{}" fill="none" stroke="{colour}" stroke-width="{}""#, data(path), decimal(width))
        };

        let _ = match &mark.form {
            Form::Stroke { path, width } => writeln!(body, "{}/>", stroke(path, *width)),
            Form::Dotted { path, width, spacing } => {
                writeln!(body, r#"{} stroke-dasharray="0 {spacing:.4}"/>"#, stroke(path, *width))
            }
            Form::Fill(path) => writeln!(body, r#"<path d="{}" fill="{colour}"/>"#, data(path)),
            Form::Label(origin, label) => {
                let _ = write!(body, r#"<g fill="{colour}" aria-label="{}">"#, escaped(&label.source));
                for &(glyph, at, size) in &label.set.glyphs {
                    glyphs.insert(glyph);
                    let (x, y) = (decimal(origin.x + at.x), decimal(origin.y + at.y));
                    let _ = write!(
                        body,
                        r##"<use xlink:href="#g{}" transform="translate({x} {y}) scale({})"/>"##,
                        glyph.0,
                        decimal(size / GLYPH_SIZE)
                    );
                }
                for rule in &label.set.rules {
                    let _ = write!(body, r#"<path d="{}"/>"#, data(&Path::rectangle(rule.translate(origin.to_vec2()))));
                }
                writeln!(body, "</g>")
            }
        };
    }

    let outline = |glyph: &Glyph| {
        format!("<path id=\"g{}\" d=\"{}\"/>\n", glyph.0, data(&glyph.outline().map(|point| point * GLYPH_SIZE)))
    };
    let (size, scale) = (figure.size, figure.options.scale());
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{}pt\" height=\"{}pt\" \
         viewBox=\"0 0 {} {}\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n{}<defs>\n{}</defs>\n{body}</svg>\n",
        decimal(size.x * scale),
        decimal(size.y * scale),
        decimal(size.x),
        decimal(size.y),
        figure.sheet.as_ref().map(|sheet| format!("<metadata>{sheet}</metadata>\n")).unwrap_or_default(),
        glyphs.iter().map(outline).collect::<String>(),
    )
}
