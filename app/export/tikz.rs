//! TikZ whose labels are real TeX maths, so they take the fonts of the paper around them.

use super::figure::{Figure, decimal};
use crate::figure::{EM, Form, Path, Segment, tex_escaped};
use crate::message::Message;
use egui::Pos2;
use std::fmt::Write;

/// TeX's lengths end at 16,384 points.
const LONGEST: f32 = 16_000.0;

pub fn write(figure: &Figure) -> Result<String, Message> {
    let unit = figure.options.font_size / EM;
    if figure.size.max_elem() * unit > LONGEST {
        return Err(Message::input(
            "this figure is larger than TeX can measure",
            "export fewer rows, or export SVG or PDF",
        ));
    }
    let point = |point: &Pos2| format!("({},{})", decimal(point.x * unit), decimal(-point.y * unit));
    let trace = |path: &Path| {
        let segment = |segment: &Segment| match segment {
            Segment::Move(to) => point(to),
            Segment::Line(to) => format!(" -- {}", point(to)),
            Segment::Curve([a, b, to]) => format!(" .. controls {} and {} .. {}", point(a), point(b), point(to)),
            Segment::Close => " -- cycle".into(),
        };
        path.0.iter().map(segment).collect::<String>()
    };
    // Labels are set at 10 pt and scaled, which keeps the letter shapes that the layout was measured with.
    let mut picture = format!(
        "\\begin{{tikzpicture}}[x=1pt, y=1pt, line cap=round, line join=round,\n    \
         every node/.style={{anchor=base, inner sep=0pt, outer sep=0pt, font=\\fontsize{{10}}{{12}}\\selectfont, scale={}}}]\n\
         \\useasboundingbox (0,0) rectangle {};\n",
        decimal(figure.options.font_size / 10.0),
        point(&figure.size.to_pos2()),
    );
    for mark in &figure.scene.marks {
        let colour = match figure.options.rgb(mark.ink) {
            [0, 0, 0] => String::new(),
            [red, green, blue] => format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}, "),
        };
        let _ = match &mark.form {
            Form::Stroke { path, width } => {
                writeln!(picture, r"\draw[{colour}line width={}pt] {};", decimal(width * unit), trace(path))
            }
            Form::Dotted { path, width, spacing } => {
                writeln!(
                    picture,
                    r"\draw[{colour}line width={}pt, dash pattern=on 0pt off {:.4}pt] {};",
                    decimal(width * unit),
                    spacing * unit,
                    trace(path)
                )
            }
            Form::Fill(path) if colour.is_empty() => writeln!(picture, r"\fill {};", trace(path)),
            Form::Fill(path) => writeln!(picture, r"\fill[{}] {};", colour.trim_end_matches(", "), trace(path)),
            Form::Label(at, label) if label.is_text => {
                writeln!(picture, r"\node[anchor=base west] at {} {{{}}};", point(at), tex_escaped(&label.source))
            }
            Form::Label(at, label) => {
                writeln!(
                    picture,
                    r"\node at {} {{$\displaystyle {}$}};",
                    point(&Pos2::new(at.x + label.set.width / 2.0, at.y)),
                    label.source
                )
            }
        };
    }
    picture += r"\end{tikzpicture}%";
    let mut out = String::from("% Drawn by susygraph. Needs the packages tikz, amsmath and amssymb.\n");
    for line in figure.sheet.iter().flat_map(|sheet| sheet.as_bytes().chunks(100)) {
        let _ = writeln!(out, "% {}", String::from_utf8_lossy(line));
    }
    if !figure.options.standalone {
        return Ok(out + &picture + "\n");
    }
    let [width, height] = [figure.size.x, figure.size.y].map(|length| decimal(length * unit));
    let _ = writeln!(
        out,
        "\\documentclass{{article}}\n\\usepackage{{tikz,amsmath,amssymb}}\n\\usepackage[paperwidth={width}pt, paperheight={height}pt, margin=0pt]{{geometry}}\n\
         \\begin{{document}}\n\\hoffset=-1in \\voffset=-1in\n\\shipout\\hbox{{%\n{picture}\n}}\n\\end{{document}}"
    );
    Ok(out)
}
