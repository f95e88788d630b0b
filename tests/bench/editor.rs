//! Frames of the editor at 1280×720, from input to triangles, with no screen.

use crate::processes::kahler;
use crate::{Outcome, median};
use eframe::App;
use egui::{Context, Event, Key, Modifiers, RawInput, Rect, Shape, pos2, vec2};
use std::time::{Duration, Instant};
use susygraph::Editor;
use susygraph_engine::{Budget, Calculator, Modulo, Scope, Statement, parse};

struct Window {
    context: Context,
    editor: Editor,
    /// Whether the last frame showed a finished result, and whether it asked for another frame.
    has_result: bool,
    wants_repaint: bool,
}

impl Window {
    fn new() -> Window {
        let context = Context::default();
        let editor = Editor::new(&eframe::CreationContext::_new_kittest(context.clone()), None);
        let mut window = Window { context, editor, has_result: false, wants_repaint: true };
        window.frame(Vec::new());
        window
    }

    fn frame(&mut self, events: Vec<Event>) -> Duration {
        let started = Instant::now();
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(1280.0, 720.0))),
            events,
            ..RawInput::default()
        };
        let mut output = self.context.run_ui(input, |ui| self.editor.ui(ui, &mut eframe::Frame::_new_kittest()));
        self.has_result = output
            .shapes
            .iter()
            .any(|clipped| matches!(&clipped.shape, Shape::Text(text) if text.galley.text().ends_with(" ms")));
        self.wants_repaint = output.viewport_output.values().any(|viewport| viewport.repaint_delay < Duration::MAX);
        output.textures_delta.clear();
        std::hint::black_box(self.context.tessellate(output.shapes, output.pixels_per_point));
        started.elapsed()
    }

    /// The time until a frame shows the result of this input.
    fn answer(&mut self, event: Event) -> Duration {
        let started = Instant::now();
        self.frame(vec![event]);
        while !self.has_result {
            self.frame(Vec::new());
        }
        started.elapsed()
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        for pressed in [true, false] {
            self.frame(vec![Event::Key { key, physical_key: None, pressed, repeat: false, modifiers }]);
        }
    }

    fn rest(&mut self) {
        for _ in 0..60 {
            std::thread::sleep(Duration::from_millis(20));
            self.frame(Vec::new());
        }
    }
}

/// What the editor's worker does for this row, in milliseconds.
fn in_superfields(input: &str, is_by_parts: bool) -> Outcome<f64> {
    let (mut calculator, budget) = (Calculator::default(), Budget::default());
    let statements = parse(input, &Scope::default(), budget.limits())?;
    statements.iter().try_for_each(|statement| calculator.admit(statement, &budget))?;
    let Some(Statement::Formula(formula)) = statements.last() else { return Err(input.into()) };

    let modulo = if is_by_parts { Modulo::TotalDerivatives } else { Modulo::Nothing };
    let run = |_| {
        let started = Instant::now();
        calculator.reduce_in_superfields(&formula.first, modulo, &budget)?;
        Ok(started.elapsed())
    };
    Ok(median((0..11).map(run).collect::<Outcome<_>>()?))
}

pub fn run() -> Outcome {
    // Each with the number of its declarations, which are not edited, and of the rows after them.
    for (example, declarations, rows) in [("Wess-Zumino model", 0, 3), ("Super QED", 0, 3), ("SQCD", 6, 3)] {
        let mut window = Window::new();
        window.press(Modifiers::COMMAND, Key::K);
        window.frame(vec![Event::Text(format!("Example: {example}"))]);
        window.press(Modifiers::NONE, Key::Enter);
        window.rest();
        // An example opens on its best row.
        for _ in 0..declarations + rows {
            window.press(Modifiers::NONE, Key::ArrowUp);
        }
        for _ in 0..declarations {
            window.press(Modifiers::NONE, Key::ArrowDown);
        }

        let mut times = Vec::new();
        for _ in 0..rows {
            window.press(Modifiers::NONE, Key::Home);
            let took = median((0..50).map(|_| window.answer(Event::Text("!".into()))).collect());
            times.push(format!("{took:.1} ms"));
            window.press(Modifiers::NONE, Key::ArrowDown);
        }
        println!("| edit to laid-out result, in each row of {example} | {} |", times.join(", "));
    }

    let mut slowest: f64 = 0.0;
    for row in include_str!("../cases/superfields.tsv").lines().skip(1) {
        let [input, options, _] = row.split('\t').collect::<Vec<_>>()[..] else { return Err(row.into()) };
        slowest = slowest.max(in_superfields(input, !options.is_empty())?);
    }
    println!("| the slowest row of superfields.tsv, from its formula to its result | {slowest:.1} ms |");

    let mut window = Window::new();
    window.press(Modifiers::COMMAND, Key::N);
    let chains = [r"\theta\sigma^m\bar\theta\,\partial_m A"; 91].join(" + ");
    window.answer(Event::Paste(format!("{chains}; {}", kahler(24))));
    window.press(Modifiers::COMMAND, Key::F);
    window.rest();
    let frames =
        (0..200u8).map(|step| window.frame(vec![Event::PointerMoved(pos2(200.0 + 5.0 * f32::from(step), 200.0))]));
    println!("| a frame with 504 parts on the canvas and 118,824 terms | {:.1} ms |", median(frames.collect()));
    window.press(Modifiers::NONE, Key::ArrowUp);
    let edits = (0..50).map(|_| window.answer(Event::Text("!".into())));
    println!("| edit to laid-out result, in a row of 455 parts | {:.1} ms |", median(edits.collect()));
    window.frame(vec![Event::PointerGone]);
    window.rest();
    if window.wants_repaint { Err("the editor repaints while idle".into()) } else { Ok(()) }
}
