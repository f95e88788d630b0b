//! The graph indices, a row for each term.

use crate::figure::Counted;
use crate::words::commas;
use egui::{Align2, FontId, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use susygraph_engine::IndexKind::{AntiChiral, Chiral, Vector};
use susygraph_engine::{GraphIndices, Name};

const ROW: f32 = 17.0;

struct Column {
    title: &'static str,
    width: f32,
    meaning: &'static str,
    counted: Option<Counted>,
    value: fn(&GraphIndices) -> String,
}

const fn column(
    title: &'static str,
    width: f32,
    meaning: &'static str,
    counted: Counted,
    value: fn(&GraphIndices) -> String,
) -> Column {
    Column { title, width, meaning, counted: Some(counted), value }
}

#[rustfmt::skip]
const COLUMNS: &[Column] = &[
    column("SigGraN", 54.0, "The class: nsi, vpairno, NcpairO, NcpairE and 99", Counted::Group, |of| of.sigma.sig_gra_n()),
    column("nsi", 26.0, "σ vertices", Counted::Sigma, |of| of.sigma.nsi.to_string()),
    column("vpairno", 48.0, "Dotted lines between two σ's", Counted::BetweenSigmas(Vector), |of| of.sigma.vpairno.to_string()),
    column("NcpairO", 52.0, "Left wedges between two σ's", Counted::BetweenSigmas(Chiral), |of| of.sigma.ncpair_o.to_string()),
    column("NcpairE", 50.0, "Right wedges between two σ's", Counted::BetweenSigmas(AntiChiral), |of| of.sigma.ncpair_e.to_string()),
    column("loops", 36.0, "Closed chiral loops", Counted::Loop, |of| of.sigma.closed_loops.to_string()),
    column("GrNum", 44.0, "Groups of σ's that solid lines connect", Counted::Group, |of| of.sigma.division.len().to_string()),
    column("Division", 66.0, "The sizes of the groups", Counted::Group, |of| commas(&of.sigma.division)),
    column("θ", 22.0, "The power of θ", Counted::Theta(Chiral), |of| of.theta.to_string()),
    column("θ-bar", 38.0, "The power of θ-bar", Counted::Theta(AntiChiral), |of| of.theta_bar.to_string()),
    column("∂", 22.0, "Derivatives", Counted::Derivative, |of| of.derivatives.to_string()),
    column("left", 30.0, "All left wedges", Counted::Line(Chiral), |of| of.left_wedges.to_string()),
    column("right", 34.0, "All right wedges", Counted::Line(AntiChiral), |of| of.right_wedges.to_string()),
    column("dotted", 44.0, "All dotted lines", Counted::Line(Vector), |of| of.dotted_lines.to_string()),
    Column { title: "dim", width: 34.0, meaning: "The mass dimension; θ counts −1/2", counted: None, value: |of| (of.twice_dimension as f64 / 2.0).to_string() },
    column("fields", 170.0, "The fields; a star marks a conjugate", Counted::Field, fields),
];

fn fields(indices: &GraphIndices) -> String {
    let one = |&(name, conjugate, count): &(Name, bool, usize)| {
        let label = name.label.map(|label| label.to_string()).unwrap_or_default();
        format!(
            "{}{label}{}{}",
            name.letter.character(),
            if conjugate { "*" } else { "" },
            if count > 1 { format!("×{count}") } else { String::new() }
        )
    };
    let shown: Vec<String> = indices.fields.iter().take(5).map(one).collect();
    shown.join(" ") + if indices.fields.len() > 5 { " …" } else { "" }
}

/// `row` gives a row's name and its indices, which a term that vanishes has not. Returns the hovered row and what its cell counts.
pub fn show(
    ui: &mut Ui,
    count: usize,
    row: impl Fn(usize) -> (String, Option<GraphIndices>),
) -> Option<(usize, Option<Counted>)> {
    const NAME: f32 = 50.0;
    let width = NAME + COLUMNS.iter().map(|column| column.width).sum::<f32>();
    let cells = |line: Rect| {
        COLUMNS.iter().scan(line.left() + NAME, move |left, column| {
            *left += column.width;
            Some((column, Rect::from_x_y_ranges(*left - column.width..=*left, line.y_range())))
        })
    };
    let (font, mut hovered) = (FontId::proportional(11.5), None);
    egui::ScrollArea::horizontal().id_salt("index columns").auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let (header, _) = ui.allocate_exact_size(vec2(width, ROW), Sense::hover());
        ui.painter().text(
            header.left_center(),
            Align2::LEFT_CENTER,
            "term",
            font.clone(),
            ui.visuals().weak_text_color(),
        );
        for (column, cell) in cells(header) {
            ui.painter().text(
                cell.center(),
                Align2::CENTER_CENTER,
                column.title,
                font.clone(),
                ui.visuals().weak_text_color(),
            );
            ui.interact(cell, ui.unique_id().with(column.title), Sense::hover()).on_hover_text(column.meaning);
        }
        egui::ScrollArea::vertical().id_salt("index rows").auto_shrink(false).min_scrolled_height(ROW).show_rows(
            ui,
            ROW,
            count,
            |ui, rows| {
                for number in rows {
                    let ((name, indices), (line, _)) =
                        (row(number), ui.allocate_exact_size(vec2(width, ROW), Sense::hover()));
                    if ui.rect_contains_pointer(line) {
                        hovered = Some((number, None));
                        ui.painter().rect_filled(
                            line,
                            0.0,
                            ui.visuals().widgets.hovered.weak_bg_fill.gamma_multiply(0.5),
                        );
                    } else if number % 2 == 0 {
                        ui.painter().rect_filled(line, 0.0, ui.visuals().faint_bg_color);
                    }
                    ui.painter().text(
                        line.left_center(),
                        Align2::LEFT_CENTER,
                        &name,
                        font.clone(),
                        ui.visuals().weak_text_color(),
                    );
                    for (column, cell) in cells(line)
                        .take(if indices.is_some() { COLUMNS.len() } else { 1 })
                        .filter(|(_, cell)| ui.is_rect_visible(*cell))
                    {
                        let value = indices.as_ref().map_or("vanishes".into(), column.value);
                        ui.painter().text(
                            cell.center(),
                            Align2::CENTER_CENTER,
                            &value,
                            font.clone(),
                            ui.visuals().text_color(),
                        );
                        let response = ui.interact(cell, ui.unique_id().with((number, column.title)), Sense::hover());
                        response.widget_info(|| {
                            WidgetInfo::labeled(Role::Label, true, format!("{} of term {name}: {value}", column.title))
                        });
                        if response.on_hover_text(column.meaning).hovered() {
                            hovered = Some((number, column.counted));
                        }
                    }
                }
            },
        );
    });
    hovered
}
