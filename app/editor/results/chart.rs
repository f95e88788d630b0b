//! The terms of a stage by order in θ and by class. Clicking a bar filters the list.

use super::details::Bar;
use crate::editor::paint::Brush;
use crate::figure::{Scene, typeset};
use egui::{Align2, FontId, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};
use egui_plot::{BarChart, Plot, PlotPoint};

pub const HEIGHT: f32 = 68.0;
const LABELS: f32 = 31.0;

fn order_latex([theta, theta_bar]: [usize; 2]) -> String {
    let power =
        |symbol: &str, power: usize| ["".into(), symbol.to_owned(), format!("{symbol}^2")][power.min(2)].clone();
    if theta + theta_bar == 0 { r"\theta^0".into() } else { power(r"\theta", theta) + &power(r"\bar\theta", theta_bar) }
}

/// Returns the bar that was clicked.
pub fn show(ui: &mut Ui, bars: &[Bar], chosen: Option<usize>, brush: &mut Brush) -> Option<usize> {
    let plot = plot_bars(ui, bars, chosen, brush);
    let (labels, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), LABELS - ui.spacing().item_spacing.y), Sense::hover());
    let place = |x: f64, y: f64| plot.transform.position_from_point(&PlotPoint::new(x, y));
    let (font, mut clicked) = (FontId::proportional(10.5), None);
    for (at, bar) in bars.iter().enumerate() {
        let column = Rect::from_min_max(
            pos2(place(at as f64 - 0.5, 0.0).x, plot.response.rect.top()),
            pos2(place(at as f64 + 0.5, 0.0).x, labels.bottom()),
        );
        let text = ui.visuals().text_color();
        ui.painter().text(
            place(at as f64, bar.terms.len() as f64),
            Align2::CENTER_BOTTOM,
            bar.terms.len().to_string(),
            font.clone(),
            text,
        );

        let order = Rect::from_x_y_ranges(column.x_range().shrink(1.0), labels.top() - 2.0..=labels.top() + 14.0);
        brush.centred(ui.painter(), &Scene::of(typeset(&order_latex(bar.theta))), order, 0.62);
        let sigmas = match bar.sigmas {
            0 => "no σ".into(),
            count => format!("{count} σ"),
        };
        if column.width() > 26.0 {
            let weak = ui.visuals().weak_text_color();
            ui.painter().text(column.center_bottom(), Align2::CENTER_BOTTOM, sigmas, font.clone(), weak);
        }
        let words = format!(
            "{} of class {} with θ to the {} and θ-bar to the {}",
            bar.terms.len(),
            bar.class,
            bar.theta[0],
            bar.theta[1]
        );

        let response = ui
            .interact(column, ui.unique_id().with(("bar", at)), Sense::click())
            .on_hover_cursor(egui::CursorIcon::PointingHand);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Bar: {words}")));
        if response.on_hover_text(format!("Terms: {words}. Click to show only these.")).clicked() {
            clicked = Some(at);
        }
    }
    clicked
}

fn plot_bars(ui: &mut Ui, bars: &[Bar], chosen: Option<usize>, brush: &Brush) -> egui_plot::PlotResponse<()> {
    let colours = brush.colours;
    let colour =
        |at: usize| colours.accent.gamma_multiply(if chosen.is_none_or(|chosen| chosen == at) { 0.85 } else { 0.25 });
    let shapes = bars.iter().enumerate().map(|(at, bar)| {
        egui_plot::Bar::new(at as f64, bar.terms.len() as f64).width(0.7).fill(colour(at)).stroke(egui::Stroke::NONE)
    });

    let tallest = bars.iter().map(|bar| bar.terms.len()).max().unwrap_or(1) as f64;
    Plot::new("terms by class")
        .height(HEIGHT - LABELS)
        .min_size(vec2(40.0, 20.0))
        .show_axes(false)
        .show_grid(false)
        .show_background(false)
        .show_x(false)
        .show_y(false)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .sense(Sense::hover())
        .show(ui, |plot| {
            plot.set_plot_bounds(egui_plot::PlotBounds::from_min_max(
                [-0.5, 0.0],
                [bars.len().max(6) as f64 - 0.5, tallest * 1.6],
            ));
            plot.bar_chart(BarChart::new("terms", shapes.collect()).allow_hover(false));
        })
}
