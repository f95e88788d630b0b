//! Graph indices beside their diagrams, like the paper's Tables 2 to 4.

use super::flow::Page;
use super::lines::THIN;
use super::scene::{Ink, Scene};
use super::{EM, text};
use crate::words::commas;
use egui::vec2;
use susygraph_engine::SigmaIndices;

pub fn class_table(mut classes: Vec<(SigmaIndices, Scene)>) -> Scene {
    const COLUMN_GAP: f32 = 0.8 * EM;
    const PADDING: f32 = 0.4 * EM;
    let word = |word: &str| text::lines(word, f32::INFINITY).pop().map(Scene::of).unwrap_or_default();
    classes.sort_by_key(|(class, _)| (class.nsi, class.vpairno, class.ncpair_o, class.ncpair_e));
    let mut rows = vec![["nsi", "vpairno", "NcpairO", "NcpairE", "loops", "GrNum", "Division", "diagram"].map(word)];

    for (class, diagram) in classes {
        let number = |number: usize| word(&number.to_string());
        let division = word(&commas(&class.division));
        rows.push([
            number(class.nsi),
            number(class.vpairno),
            number(class.ncpair_o),
            number(class.ncpair_e),
            number(class.closed_loops),
            number(class.division.len()),
            division,
            diagram,
        ]);
    }

    let widths: [f32; 8] = std::array::from_fn(|column| rows.iter().map(|row| row[column].width()).fold(0.0, f32::max));
    let total = widths.iter().sum::<f32>() + 7.0 * COLUMN_GAP;
    let rule = |width: f32| Scene::rule(total, width, Ink::Plain);
    let mut page = Page::new(total);
    let last = rows.len() - 1;
    page.add(rule(1.5 * THIN), 0.0);

    for (number, cells) in rows.into_iter().enumerate() {
        let (mut line, mut x) = (Scene::default(), 0.0);
        for (column, (cell, width)) in cells.into_iter().zip(widths).enumerate() {
            // Numbers are centred on the diagram beside them, whose legs hang below the baseline.
            let lift = if column == 7 && number > 0 { -cell.bounds.center().y - 0.3 * EM } else { 0.0 };
            let offset = vec2(x + width / 2.0 - cell.bounds.center().x, lift);
            line.place(
                if cell.marks.is_empty() { Scene::default() } else { cell },
                if offset.is_finite() { offset } else { vec2(0.0, 0.0) },
            );
            x += width + COLUMN_GAP;
        }

        page.add(line, PADDING);
        page.add(
            rule(
                THIN * if number == last {
                    1.5
                } else if number == 0 {
                    1.0
                } else {
                    0.4
                },
            ),
            PADDING,
        );
    }
    page.scene
}
