//! Diagrams in ruled tables: by their graph indices, like the paper's Tables 2 to 4, and as the terms of a basis.

use super::flow::Page;
use super::lines::THIN;
use super::scene::{Ink, Scene};
use super::{EM, Pen, text, typeset};
use crate::words::commas;
use egui::vec2;
use susygraph_engine::{Basis, Member, Printer, SigmaIndices};

fn word(word: &str) -> Scene {
    text::lines(word, f32::INFINITY).pop().map(Scene::of).unwrap_or_default()
}

/// Words with formulas between `$`. Each stretch is a label of its own, so that TikZ sets it as text or as maths.
fn sentence(sentence: &str) -> Scene {
    let mut line = Scene::default();
    for (number, stretch) in sentence.split('$').enumerate().filter(|(_, stretch)| !stretch.trim().is_empty()) {
        let is_formula = number % 2 == 1;
        let is_punctuation = !is_formula && !stretch.starts_with(' ');
        let label = if is_formula { Scene::of(typeset(stretch)) } else { word(stretch) };
        line.append(label, if is_punctuation { EM / 12.0 } else { EM / 3.0 });
    }
    line
}

/// Text is centred on the diagram beside it, whose legs hang below the baseline.
fn centred(mut diagram: Scene) -> Scene {
    if !diagram.marks.is_empty() {
        diagram.translate(vec2(0.0, -diagram.bounds.center().y - 0.3 * EM));
    }
    diagram
}

pub fn class_table(mut classes: Vec<(SigmaIndices, Scene)>) -> Scene {
    classes.sort_by_key(|(class, _)| (class.nsi, class.vpairno, class.ncpair_o, class.ncpair_e));
    let heading = ["nsi", "vpairno", "NcpairO", "NcpairE", "loops", "GrNum", "Division", "diagram"];
    let row = |(class, diagram): (SigmaIndices, Scene)| {
        let numbers =
            [class.nsi, class.vpairno, class.ncpair_o, class.ncpair_e, class.closed_loops, class.division.len()];
        let words = numbers.map(|number| number.to_string()).into_iter().chain([commas(&class.division)]);
        (words.map(|own| word(&own)).chain([centred(diagram)]).collect(), true)
    };
    ruled(&heading, classes.into_iter().map(row).collect())
}

pub fn diagram_of(member: &Member, pen: Pen) -> Scene {
    pen.parts(&pen.tidy(&member.product.clone().into())[0].parts)
}

pub fn basis_table(basis: &Basis, pen: Pen) -> Scene {
    let has_symmetries = basis.members().any(|member| !member.symmetries.is_empty());
    let heading = ["fields", "number", "class", "diagram", "term", "flavour"];

    let mut rows = Vec::new();
    for content in &basis.contents {
        for (number, member) in content.members.iter().enumerate() {
            let count = content.count().unwrap_or(content.members.len() as u64);
            let mut cells = if number == 0 {
                vec![Scene::of(typeset(&content.name)), word(&count.to_string())]
            } else {
                vec![Scene::default(); 2]
            };
            let formula = Scene::of(typeset(&Printer::new(pen.scope).term(&member.product, true)));
            cells.extend([word(&member.indices.sigma.sig_gra_n()), centred(diagram_of(member, pen)), formula]);
            cells.extend(has_symmetries.then(|| sentence(&member.symmetries.join("; or "))));
            rows.push((cells, number + 1 == content.members.len()));
        }
    }
    if rows.is_empty() { Scene::default() } else { ruled(&heading[..rows[0].0.len()], rows) }
}

/// Each row says whether a rule follows it.
fn ruled(heading: &[&str], mut rows: Vec<(Vec<Scene>, bool)>) -> Scene {
    const COLUMN_GAP: f32 = 0.8 * EM;
    const PADDING: f32 = 0.4 * EM;
    rows.insert(0, (heading.iter().map(|title| word(title)).collect(), true));
    let widest = |column: usize| rows.iter().map(|(cells, _)| cells[column].width()).fold(0.0, f32::max);
    let widths: Vec<f32> = (0..heading.len()).map(widest).collect();

    let total = widths.iter().sum::<f32>() + (heading.len() - 1) as f32 * COLUMN_GAP;
    let rule = |weight: f32| Scene::rule(total, weight * THIN, Ink::Plain);
    let (mut page, last) = (Page::new(total), rows.len() - 1);
    page.add(rule(1.5), 0.0);

    for (number, (cells, is_ruled)) in rows.into_iter().enumerate() {
        let (mut line, mut x) = (Scene::default(), 0.0);
        for (cell, width) in cells.into_iter().zip(&widths) {
            if !cell.marks.is_empty() {
                let offset = vec2(x + width / 2.0 - cell.bounds.center().x, 0.0);
                line.place(cell, offset);
            }
            x += width + COLUMN_GAP;
        }
        page.add(line, PADDING);

        match number {
            _ if number == last => page.add(rule(1.5), PADDING),
            0 => page.add(rule(1.0), PADDING),
            _ if is_ruled => page.add(rule(0.4), PADDING),
            _ => {}
        }
    }
    page.scene
}
