//! TikZ whose labels are real TeX maths, so they take the fonts of the paper around them.

use super::figure::{Figure, decimal};
use super::options::Options;
use super::pages::Leaf;
use super::tex_text::tex_escaped;
use crate::figure::{EM, Form, Mark, Path, Segment};
use crate::files::FIGURE_START;
use egui::Pos2;

/// One picture for each page, with a paragraph break between them where TeX may start a new page.
pub fn write(figure: &Figure) -> String {
    let writer = Writer { options: &figure.options, unit: figure.options.font_size / EM };
    let leaves = figure.leaves();

    let mut out = format!("{FIGURE_START}. Needs the packages tikz, amsmath and amssymb.\n");
    for line in figure.sheet.iter().flat_map(|sheet| sheet.as_bytes().chunks(100)) {
        out += &format!("% {}\n", String::from_utf8_lossy(line));
    }
    let pictures: Vec<String> = leaves.iter().map(|leaf| writer.picture(leaf)).collect();
    if !figure.options.standalone {
        let lead = if pictures.len() > 1 { "\\par\\noindent\n" } else { "" };
        return out + lead + &pictures.join("\\par\\medskip\\noindent\n");
    }

    let width = decimal(figure.size.x * writer.unit);
    let height = decimal(leaves.iter().map(|leaf| leaf.size.y).fold(0.0, f32::max) * writer.unit);
    out += "\\documentclass{article}\n\\usepackage{tikz,amsmath,amssymb}\n";
    out += &format!("\\usepackage[paperwidth={width}pt, paperheight={height}pt, margin=0pt]{{geometry}}\n");
    out += "\\begin{document}\n\\hoffset=-1in \\voffset=-1in\n";
    for picture in pictures {
        out += &format!("\\shipout\\hbox{{%\n{picture}}}\n");
    }
    out + "\\end{document}\n"
}

struct Writer<'a> {
    options: &'a Options,
    /// TeX's points for one scene unit.
    unit: f32,
}

impl Writer<'_> {
    fn picture(&self, leaf: &Leaf) -> String {
        // Labels are set at 10 pt and scaled, which keeps the letter shapes that the layout was measured with.
        let mut picture = format!(
            "\\begin{{tikzpicture}}[x=1pt, y=1pt, line cap=round, line join=round,\n    every node/.style={{anchor=base, \
             inner sep=0pt, outer sep=0pt, font=\\fontsize{{10}}{{12}}\\selectfont, scale={}}}]\n\
             \\useasboundingbox (0,0) rectangle {};\n",
            decimal(self.options.font_size / 10.0),
            self.point(leaf.size.to_pos2()),
        );
        for mark in &leaf.scene.marks {
            picture += &self.mark(mark);
            picture.push('\n');
        }
        picture + "\\end{tikzpicture}%\n"
    }

    fn mark(&self, mark: &Mark) -> String {
        let colour = match self.options.rgb(mark.ink) {
            [0, 0, 0] => String::new(),
            [red, green, blue] => format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}, "),
        };
        let pen = |width: f32| format!("{colour}line width={}pt", decimal(width * self.unit));

        match &mark.form {
            Form::Stroke { path, width } => format!(r"\draw[{}] {};", pen(*width), self.trace(path)),
            Form::Dotted { path, width, spacing } => {
                let dots = format!("dash pattern=on 0pt off {:.4}pt", spacing * self.unit);
                format!(r"\draw[{}, {dots}] {};", pen(*width), self.trace(path))
            }
            Form::Fill(path) if colour.is_empty() => format!(r"\fill {};", self.trace(path)),
            Form::Fill(path) => format!(r"\fill[{}] {};", colour.trim_end_matches(", "), self.trace(path)),
            Form::Label(at, label) if label.is_text => match tex_escaped(&label.source) {
                Some(text) => format!(r"\node[anchor=base west] at {} {{{text}}};", self.point(*at)),
                // TeX's own fonts lack one of its characters, so the line is drawn as the other formats draw it.
                None => mark.form.areas().iter().map(|area| format!("\\fill {};\n", self.trace(area))).collect(),
            },
            Form::Label(at, label) => {
                let middle = Pos2::new(at.x + label.set.width / 2.0, at.y);
                format!(r"\node at {} {{$\displaystyle {}$}};", self.point(middle), label.source)
            }
        }
    }

    fn point(&self, point: Pos2) -> String {
        format!("({},{})", decimal(point.x * self.unit), decimal(-point.y * self.unit))
    }

    fn trace(&self, path: &Path) -> String {
        let segment = |segment: &Segment| match *segment {
            Segment::Move(to) => self.point(to),
            Segment::Line(to) => format!(" -- {}", self.point(to)),
            Segment::Curve([a, b, to]) => {
                format!(" .. controls {} and {} .. {}", self.point(a), self.point(b), self.point(to))
            }
            Segment::Close => " -- cycle".into(),
        };
        path.0.iter().map(segment).collect()
    }
}
