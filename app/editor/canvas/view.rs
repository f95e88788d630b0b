//! The canvas as a widget: scrolling, zooming, and painting the rows that are in view.

use super::cell::OpenCell;
use super::context_menu;
use super::describe::describe;
use super::drag::Drag;
use super::hit::Hit;
use super::layout::Layout;
use super::overlay::Overlay;
use super::pointer::{Surface, interact};
use super::row_layout::{Form, GUTTER};
use super::rows::{Findings, paint_row};
use super::selection::{self, Site};
use crate::editor::command::{Command, Side};
use crate::editor::desk::{Desk, Notice};
use crate::editor::paint::Brush;
use crate::sheet::Piece;
use egui::emath::TSTransform;
use egui::{CursorIcon, Pos2, Rect, Response, RichText, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};

#[cfg(test)]
#[path = "../../../tests/inside/hand/mod.rs"]
mod hand;

const ZOOMS: std::ops::RangeInclusive<f32> = 0.25..=4.0;
const ACTUAL_SIZE: f32 = 1.1;

pub struct Canvas {
    /// A warning that a drag ended with, and where.
    refusal: Option<(Notice, Pos2)>,
    layout: Layout,
    zoom: f32,
    drag: Option<Drag>,
    /// The last size and scroll position, and a position to jump to.
    viewport: Rect,
    jump: Option<Vec2>,
    /// A row, and how far below the top of the view it is to stay while the zoom changes.
    anchor: Option<(usize, f32)>,
    cell: Option<OpenCell>,
    /// What the status bar says of the gesture in progress.
    pub hint: Option<Notice>,
    pub site: Site,
    /// Whether the selection has its tools beside it. A dialog takes their place.
    pub shows_tools: bool,
    /// From the current row to the screen.
    row_to_screen: TSTransform,
}

impl Default for Canvas {
    fn default() -> Self {
        Canvas {
            layout: Layout::default(),
            zoom: ACTUAL_SIZE,
            drag: None,
            viewport: Rect::ZERO,
            jump: Some(Vec2::ZERO),
            anchor: None,
            cell: None,
            refusal: None,
            hint: None,
            site: Site::default(),
            shows_tools: true,
            row_to_screen: TSTransform::IDENTITY,
        }
    }
}

impl Canvas {
    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    /// Rows wrap anew at each zoom, so it is the current row that stays in its place, and no point.
    pub fn zoom_by(&mut self, factor: f32, desk: &Desk) {
        self.zoom_about(factor, desk.state().row);
    }

    fn zoom_about(&mut self, factor: f32, row: usize) {
        let top = self.layout.rows.get(row).map_or(0.0, |(top, _)| top * self.zoom - self.viewport.top());
        self.anchor.get_or_insert((row, top));
        self.zoom = (self.zoom * factor).clamp(*ZOOMS.start(), *ZOOMS.end());
    }

    /// The scroll position that shows the anchored row where it was, or as near to that as shows all of it.
    fn anchored(&mut self) -> Option<Vec2> {
        let (row, offset) = self.anchor.take()?;
        let (top, laid) = self.layout.rows.get(row)?;
        let spare = self.viewport.height() - laid.size.y * self.zoom;
        Some(vec2(self.viewport.left(), (top * self.zoom - offset.clamp(spare.min(0.0), spare.max(0.0))).max(0.0)))
    }

    /// Goes to the row that is a view's height away, and scrolls as far.
    pub fn turn_page(&mut self, side: Side, desk: &mut Desk) {
        let (current, height) = (desk.state().row, self.viewport.height() * 0.9);
        let Some((top, _)) = self.layout.rows.get(current) else { return };
        let distance = if side == Side::Before { -height } else { height };

        let far = self.layout.row_at((top + distance / self.zoom).max(0.0)).unwrap_or(self.layout.rows.len() - 1);
        self.jump = Some((self.viewport.min.to_vec2() + vec2(0.0, distance)).max(Vec2::ZERO));
        desk.go_to(if far == current { side.of(current).unwrap_or(0) } else { far }, None);
    }

    pub fn edit_cell(&mut self, column: usize, desk: &mut Desk) {
        match self.layout.rows.get(desk.state().row).map(|(_, laid)| &laid.form) {
            Some(Form::Table(table)) => self.cell = Some(OpenCell::new(desk.row().id, column, &table.cells)),
            Some(Form::Plain | Form::Line { .. } | Form::Grouped(_) | Form::Hidden) | None => {
                desk.warn("This row is in no table of declarations. The formula bar edits any row.")
            }
        }
    }

    pub fn has_open_cell(&self) -> bool {
        self.cell.is_some()
    }

    pub fn actual_size(&mut self, desk: &Desk) {
        self.zoom_by(ACTUAL_SIZE / self.zoom, desk);
    }

    /// The largest zoom at which all of the sheet is in view. Rows wrap anew at each zoom, so it is searched for.
    pub fn fit(&mut self, desk: &Desk) {
        (self.zoom, self.jump) = (2.0, Some(Vec2::ZERO));
        while self.zoom > *ZOOMS.start() {
            self.layout.update(desk, self.line_width(self.viewport.width()));
            if (self.layout.size * self.zoom - self.viewport.size()).max_elem() <= 0.0 {
                break;
            }
            self.zoom = (self.zoom * 0.88).max(*ZOOMS.start());
        }
    }

    /// In steps, so that resizing and zooming do not lay the sheet out at every frame.
    fn line_width(&self, view_width: f32) -> f32 {
        ((view_width - 12.0) / self.zoom / 20.0).floor() * 20.0
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        desk: &mut Desk,
        brush: &mut Brush,
        findings: Findings,
        snap: bool,
        out: &mut Vec<Command>,
    ) {
        let frame = ui.available_rect_before_wrap();
        self.follow_pinch(ui, frame, desk);

        let width = self.line_width(frame.width());
        self.layout.update(desk, width);
        let mut area = egui::ScrollArea::both()
            .auto_shrink(false)
            .animated(false)
            .scroll_source(egui::scroll_area::ScrollSource::SCROLL_BAR | egui::scroll_area::ScrollSource::MOUSE_WHEEL);
        if let Some(offset) = self.anchored().or(self.jump.take()) {
            area = area.scroll_offset(offset);
        }
        area.show_viewport(ui, |ui, viewport| {
            self.viewport = viewport;
            let (rect, response) = ui.allocate_exact_size(
                (self.layout.size * self.zoom + vec2(0.0, 70.0)).max(viewport.size()),
                Sense::CLICK | Sense::DRAG,
            );
            response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Canvas"));
            if response.dragged_by(egui::PointerButton::Middle) {
                ui.scroll_with_delta(response.drag_delta());
            }
            if response.is_pointer_button_down_on() {
                ui.memory_mut(|memory| memory.stop_text_input());
            }
            let to_screen = TSTransform::new(rect.min.to_vec2(), self.zoom);
            let was_dragging = self.is_dragging();
            interact(&response, Surface { layout: &self.layout, to_screen, snap }, &mut self.drag, desk, out);
            self.layout.update(desk, width);

            let surface = Surface { layout: &self.layout, to_screen, snap };
            for row in surface.row_near(frame.min)..=surface.row_near(frame.max) {
                paint_row(ui, surface, row, rect.width(), desk, brush, findings);
            }
            self.hint = paint_pointer(ui, &response, surface, self.drag.as_ref(), desk, brush);
            describe(ui, surface, desk, findings.spotlight);
            if std::mem::take(&mut desk.reveal) {
                reveal_caret(ui, surface, desk, viewport.height());
            }

            self.cell.take_if(|cell| !cell.show(ui, surface, desk));
            self.row_to_screen = surface.transform(desk.state().row);
            self.beside_selection(ui, frame, response.context_menu_opened(), desk, brush, out);
            self.warn_at_pointer(ui, was_dragging, desk, brush);
            response.context_menu(|ui| context_menu::show(ui, desk, brush, out));
        });
    }

    fn follow_pinch(&mut self, ui: &Ui, frame: egui::Rect, desk: &Desk) {
        let (pinch, pointer) = ui.input(|input| (input.zoom_delta(), input.pointer.hover_pos()));
        if let Some(pointer) = pointer.filter(|_| pinch != 1.0 && ui.ui_contains_pointer()) {
            // The current row, unless the user has scrolled away from it.
            let row_at = |y: f32| self.layout.row_at(y / self.zoom).unwrap_or(desk.sheet().rows.len() - 1);
            let is_in_view = (row_at(self.viewport.top())..=row_at(self.viewport.bottom())).contains(&desk.state().row);
            let row = if is_in_view { desk.state().row } else { row_at(self.viewport.top() + pointer.y - frame.top()) };
            self.zoom_about(pinch, row);
        }
    }

    /// Notes where the user is working, and shows the tools for the selection there.
    fn beside_selection(
        &mut self,
        ui: &Ui,
        canvas: Rect,
        has_menu: bool,
        desk: &Desk,
        brush: &mut Brush,
        out: &mut Vec<Command>,
    ) {
        let laid = &self.layout.rows[desk.state().row].1;
        let selected = selection::outlines(&desk.state().chosen, laid).into_iter().reduce(Rect::union);

        // The whole line of terms is kept in view, with its feet and their letters.
        let focus = selected.unwrap_or(laid.scene.bounds | Rect::from_pos(pos2(GUTTER, laid.baseline)));
        let in_line = laid.terms().map(|(.., whole)| whole).filter(|whole| whole.y_range().intersects(focus.y_range()));
        let line = in_line.fold(focus, Rect::union);
        self.site = Site { focus: self.row_to_screen * Rect::from_x_y_ranges(focus.x_range(), line.y_range()), canvas };

        let corner = self.site.focus.left_bottom() + vec2(0.0, 10.0);
        let is_at_rest =
            self.shows_tools && !has_menu && !self.is_dragging() && !egui::DragAndDrop::has_any_payload(ui.ctx());
        if selected.is_some() && is_at_rest && canvas.y_range().contains(corner.y) {
            selection::tools(ui, corner, canvas, desk, brush, out);
        }
    }

    /// A refusal is explained where the user is looking: during the drag, and after it until the next change.
    fn warn_at_pointer(&mut self, ui: &Ui, was_dragging: bool, desk: &Desk, brush: &Brush) {
        let current = if self.is_dragging() { &self.hint } else { &desk.notice };
        if was_dragging {
            self.refusal =
                current.clone().filter(|notice| notice.is_warning).zip(ui.input(|input| input.pointer.latest_pos()));
        }
        self.refusal.take_if(|(notice, _)| Some(&*notice) != current.as_ref());

        if let Some((notice, at)) = &self.refusal {
            let area = egui::Area::new(egui::Id::unique("refusal")).order(egui::Order::Tooltip).interactable(false);
            area.fixed_pos(*at + vec2(14.0, 22.0)).show(ui.ctx(), |ui| {
                egui::Frame::popup(ui.style()).show(ui, |ui| {
                    ui.set_max_width(260.0);
                    ui.label(RichText::new(&notice.text).color(brush.colours.bad));
                });
            });
        }
    }
}

/// Scrolls to the whole row if that fits, and else to the caret.
fn reveal_caret(ui: &Ui, surface: Surface, desk: &Desk, view_height: f32) {
    let (row, laid) = (desk.state().row, &surface.layout.rows[desk.state().row].1);
    let caret = desk.drawing().zip(desk.state().caret).and_then(|(drawing, caret)| laid.caret_place(drawing, caret));
    let x = caret.map_or(0.0, |caret| caret.x);
    let heights = if laid.size.y * surface.to_screen.scaling < view_height {
        0.0..=laid.size.y
    } else {
        caret.map_or(0.0..=60.0, |caret| caret.y - 50.0..=caret.y + 60.0)
    };
    ui.scroll_to_rect(surface.transform(row) * Rect::from_x_y_ranges((x - 80.0).max(0.0)..=x + 8.0, heights), None);
}

fn paint_pointer(
    ui: &Ui,
    response: &Response,
    surface: Surface,
    drag: Option<&Drag>,
    desk: &Desk,
    brush: &mut Brush,
) -> Option<Notice> {
    let (current, pointer) = (desk.state().row, ui.input(|input| input.pointer.latest_pos()));
    let overlay = |row: usize, brush| Overlay {
        painter: ui.painter(),
        brush,
        row: &surface.layout.rows[row].1,
        to_screen: surface.transform(row),
    };

    let hovered = response.hover_pos().filter(|_| drag.is_none()).and_then(|at| Some((surface.row_under(at)?, at)));
    let hit = hovered.and_then(|(row, at)| surface.layout.rows[row].1.hit(surface.local(row, at)));
    if let Some((piece, at)) = response.dnd_hover_payload::<Piece>().zip(pointer) {
        let row = surface.row_near(at);
        return overlay(row, brush).piece(*piece, surface.local(row, at), desk.scope());
    }

    let accent = brush.colours.accent;
    let mut overlay = overlay(current, brush);
    overlay.cursor(desk, hit.filter(|_| hovered.is_some_and(|(row, _)| row == current)));
    let words = match (drag.zip(pointer), hit) {
        (Some((Drag::Row, at)), _) => {
            let row = surface.row_near(at);
            let y = if row > current { surface.layout.rows[row].1.size.y } else { 0.0 };
            ui.painter().hline(
                response.rect.x_range(),
                (surface.transform(row) * pos2(0.0, y)).y,
                Stroke::new(3.0, accent),
            );
            "Release to move the row here."
        }
        (Some((drag, at)), _) => return overlay.drag(drag, surface.local(current, at), surface, desk),
        (None, Some(Hit::End(_) | Hit::Letter(_))) => {
            "Drag to another foot or port to join them, or away to cut the line."
        }
        (None, Some(Hit::Part(_) | Hit::Leg(_))) => "Click to select it and see its moves, or drag to move it.",
        (None, Some(Hit::Coefficient(_))) => "Double-click to set the coefficient.",
        (None, None) => return None,
    };

    ui.ctx().set_cursor_icon(if matches!(hit, Some(Hit::End(_) | Hit::Letter(_))) {
        CursorIcon::Crosshair
    } else {
        CursorIcon::Grab
    });
    if desk.notice.is_none() { Some(Notice { text: words.into(), is_warning: false }) } else { None }
}
