//! Paints a scene on the screen. Glyphs are rasterised from the same outlines that the exports use.

use super::theme::Colours;
use crate::export::skia_path;
use crate::figure::{Form, Glyph, Ink, Mark, Path, Scene};
use egui::emath::TSTransform;
use egui::{
    Color32, ColorImage, Mesh, Painter, Pos2, Rect, Shape, Stroke, TextureHandle, TextureOptions, Vec2, pos2, vec2,
};
use std::collections::HashMap;

const ATLAS: usize = 1024;
/// Glyphs are kept for this many positions within a pixel, so that their spacing stays even.
const SUBPIXELS: f32 = 4.0;

pub struct Brush {
    pub colours: Colours,
    pub by_chirality: bool,
    texture: TextureHandle,
    /// By glyph, size in quarter pixels and subpixel: its pixels relative to its origin, and its place in the texture.
    known: HashMap<(Glyph, u32, u8), (Rect, Rect)>,
    /// The next free corner of the texture, and the height of the shelf that it is on.
    next: [usize; 2],
    shelf: usize,
}

impl Brush {
    pub fn new(context: &egui::Context) -> Self {
        let texture = context.load_texture(
            "glyphs",
            ColorImage::filled([ATLAS; 2], Color32::TRANSPARENT),
            TextureOptions::NEAREST,
        );
        let colours = Colours::of(&context.global_style().visuals);
        Brush { colours, by_chirality: true, texture, known: HashMap::new(), next: [0; 2], shelf: 0 }
    }

    pub fn scene(&mut self, painter: &Painter, scene: &Scene, to_screen: TSTransform) {
        let (colours, by_chirality) = (self.colours, self.by_chirality);
        self.tinted(painter, scene, to_screen, |ink| colours.ink(ink, by_chirality));
    }

    /// As large as fits the rectangle, up to `scale`.
    pub fn centred(&mut self, painter: &Painter, scene: &Scene, rect: Rect, scale: f32) {
        let scale = (rect.size() / scene.bounds.size()).min_elem().min(scale);
        self.scene(painter, scene, TSTransform::new(rect.center() - scene.bounds.center() * scale, scale));
    }

    /// On the baseline of a line of text, at its left end; as large as fits, up to `scale`.
    pub fn left_aligned(&mut self, painter: &Painter, scene: &Scene, rect: Rect, scale: f32) {
        let scale = scale.min(rect.width() / scene.width());
        let origin = vec2(rect.left() - scene.bounds.left() * scale, rect.center().y + 5.0 * scale);
        self.scene(painter, scene, TSTransform::new(origin, scale));
    }

    /// The same at its right end.
    pub fn right_aligned(&mut self, painter: &Painter, scene: &Scene, rect: Rect, scale: f32) {
        if rect.width() > 0.0 {
            self.left_aligned(
                painter,
                scene,
                rect.with_min_x(rect.left().max(rect.right() - scene.width() * scale)),
                scale,
            );
        }
    }

    /// A paragraph in which a formula is LaTeX between two `$`. The interface's own font cannot set those.
    pub fn prose(&mut self, ui: &mut egui::Ui, text: &str, colour: Color32) {
        const SCALE: f32 = 0.76;
        let mut page = crate::figure::Page::new(ui.available_width() / SCALE);
        page.prose(text, 0.0);

        let bounds = page.scene.bounds | Rect::from_pos(egui::Pos2::ZERO);
        let (rect, response) = ui.allocate_exact_size(bounds.size() * SCALE + vec2(0.0, 4.0), egui::Sense::hover());
        let spoken = susygraph_engine::plain_text(&text.replace('$', ""));
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, &spoken));
        let origin = rect.min - bounds.min * SCALE + vec2(0.0, 2.0);
        self.tinted(ui.painter(), &page.scene, TSTransform::new(origin, SCALE), |_| colour);
    }

    pub fn tinted(
        &mut self,
        painter: &Painter,
        scene: &Scene,
        to_screen: TSTransform,
        colour: impl Fn(Ink) -> Color32,
    ) {
        let (visible, scale) = (to_screen.inverse() * painter.clip_rect(), to_screen.scaling);
        let mut shapes = Vec::new();
        for mark in scene.marks.iter().filter(|mark| mark.bounds.intersects(visible)) {
            let colour = colour(mark.ink);
            match &mark.form {
                Form::Stroke { path, width } => shapes.push(line(path, to_screen, Stroke::new(width * scale, colour))),
                Form::Dotted { path, width, spacing } => {
                    shapes.extend(
                        path.spaced(*spacing)
                            .into_iter()
                            .map(|dot| Shape::circle_filled(to_screen * dot, width * scale * 0.55, colour)),
                    );
                }
                Form::Fill(path) => shapes.push(Shape::convex_polygon(
                    path.points().into_iter().map(|point| to_screen * point).collect(),
                    colour,
                    Stroke::NONE,
                )),
                Form::Label(origin, label) => {
                    let pixel = 1.0 / painter.pixels_per_point();
                    for &(glyph, at, size) in &label.set.glyphs {
                        let at = to_screen * (*origin + at.to_vec2());
                        if let Some(shape) = self.glyph(painter, glyph, at, size * scale, colour) {
                            shapes.push(shape);
                        }
                    }
                    for rule in label.set.rules.iter().map(|rule| to_screen * rule.translate(origin.to_vec2())) {
                        shapes.push(Shape::rect_filled(
                            Rect::from_min_size(rule.min, rule.size().max(Vec2::splat(pixel))),
                            0.0,
                            colour,
                        ));
                    }
                }
            }
        }
        painter.extend(shapes);
    }

    /// A soft band under the marks that are `lit`. Paint it before the scene.
    pub fn glow(&self, painter: &Painter, scene: &Scene, to_screen: TSTransform, lit: impl Fn(&Mark) -> bool) {
        for mark in scene.marks.iter().filter(|mark| lit(mark)) {
            painter.add(match &mark.form {
                Form::Stroke { path, .. } | Form::Dotted { path, .. } => {
                    line(path, to_screen, Stroke::new(8.0 * to_screen.scaling, self.colours.glow))
                }
                Form::Fill(_) | Form::Label(..) => {
                    Shape::rect_filled(to_screen * mark.bounds.expand(3.0), 5.0, self.colours.glow)
                }
            });
        }
    }

    fn glyph(&mut self, painter: &Painter, glyph: Glyph, at: Pos2, size: f32, colour: Color32) -> Option<Shape> {
        let density = painter.pixels_per_point();
        let x = (at.x * density * SUBPIXELS).round() / SUBPIXELS;
        let key = (glyph, (size * density * 4.0).round() as u32, ((x - x.floor()) * SUBPIXELS) as u8);
        let (pixels, uv) = match self.known.get(&key) {
            Some(&known) => known,
            None => self.rasterise(painter.ctx(), key)?,
        };
        let mut mesh = Mesh::with_texture(self.texture.id());
        mesh.add_rect_with_uv(pixels.translate(vec2(x.floor(), (at.y * density).round())) / density, uv, colour);
        Some(Shape::mesh(mesh))
    }

    fn rasterise(&mut self, context: &egui::Context, key: (Glyph, u32, u8)) -> Option<(Rect, Rect)> {
        let (size, shift) = (key.1 as f32 / 4.0, vec2(f32::from(key.2) / SUBPIXELS, 0.0));
        let ink = (key.0.ink() * size).translate(shift);
        let pixels = Rect::from_min_max(ink.min.floor(), ink.max.ceil());
        let [width, height] = [pixels.width(), pixels.height()].map(|length| length as usize);
        let mut mask = tiny_skia::Mask::new(width as u32, height as u32).filter(|_| width.max(height) < ATLAS)?;
        let outline = skia_path(&key.0.outline().map(|point| point * size + shift - pixels.min.to_vec2()))?;
        mask.fill_path(&outline, tiny_skia::FillRule::Winding, true, tiny_skia::Transform::identity());
        if self.next[0] + width > ATLAS {
            (self.next, self.shelf) = ([0, self.next[1] + self.shelf + 1], 0);
        }

        if self.next[1] + height > ATLAS {
            *self = Brush { colours: self.colours, by_chirality: self.by_chirality, ..Brush::new(context) };
        }
        // Computer Modern's hairlines would fade at screen sizes, so partial coverage is strengthened.
        let coverage = mask
            .data()
            .iter()
            .map(|&alpha| Color32::from_white_alpha(((f32::from(alpha) / 255.0).powf(0.75) * 255.0) as u8));

        self.texture.set_partial(
            self.next,
            ColorImage::new([width, height], coverage.collect()),
            TextureOptions::NEAREST,
        );

        let uv = Rect::from_min_size(pos2(self.next[0] as f32, self.next[1] as f32), pixels.size()) / ATLAS as f32;
        (self.next[0], self.shelf) = (self.next[0] + width + 1, self.shelf.max(height));
        self.known.insert(key, (pixels, uv));
        Some((pixels, uv))
    }
}

fn line(path: &Path, to_screen: TSTransform, stroke: Stroke) -> Shape {
    let points = path.points().into_iter().map(|point| to_screen * point).collect();
    if path.is_closed() { Shape::closed_line(points, stroke) } else { Shape::line(points, stroke) }
}
