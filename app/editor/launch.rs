//! Opens the window, or says what stands in the way.

use super::Editor;
use super::storage::Opened;
use crate::files::Prelude;
use crate::files::read_bytes;
use crate::message::Message;
use crate::task::stack_size;
use std::path::PathBuf;
use susygraph_engine::Limits;

const WITHOUT_WINDOW: &str = "the subcommands (susygraph --help) need no window";

pub fn launch(file: Option<PathBuf>, prelude: &Prelude, limits: Limits) -> Result<(), Message> {
    // The window must live on the main thread, whose own stack is too small for the deepest brackets.
    stacker::maybe_grow(stack_size(&limits), stack_size(&limits), || open_window(file, prelude, limits))
}

/// The menu that winit gives a Mac would take Cmd+Q, which quits without a question, and Cmd+H.
#[cfg(target_os = "macos")]
fn event_loop_hook() -> Option<eframe::EventLoopBuilderHook> {
    use winit::platform::macos::EventLoopBuilderExtMacOS;
    Some(Box::new(|builder| {
        builder.with_default_menu(false);
    }))
}

#[cfg(not(target_os = "macos"))]
fn event_loop_hook() -> Option<eframe::EventLoopBuilderHook> {
    None
}

fn open_window(file: Option<PathBuf>, prelude: &Prelude, limits: Limits) -> Result<(), Message> {
    // A mistyped subcommand is taken for a file, and should not open a window.
    let opened = match &file {
        Some(path)
            if path.exists() || path.extension().is_none_or(|extension| !extension.eq_ignore_ascii_case("ron")) =>
        {
            Some(Opened::new(path, read_bytes(path, &limits)?, prelude, &limits)?)
        }
        None if prelude.statements.is_empty() => None,
        path => Some(Opened::empty(path.as_deref(), prelude)),
    };

    let has_display = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
        .iter()
        .any(|name| std::env::var_os(name).is_some_and(|value| !value.is_empty()));
    if cfg!(all(unix, not(target_os = "macos"))) && !has_display {
        return Err(Message::input(
            "there is no display to open the editor on",
            format!("run it on a desktop, or connect with ssh -X; {WITHOUT_WINDOW}"),
        ));
    }

    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/susygraph.png")).unwrap_or_default();
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("susygraph")
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([800.0, 500.0])
        .with_icon(icon);

    let folder = directories::ProjectDirs::from("", "", "susygraph").map(|folders| folders.data_local_dir().to_owned());
    let create = |context: &eframe::CreationContext| {
        let mut editor = Editor::with_limits(context, folder.as_deref(), limits);
        if let Some(opened) = opened {
            editor.start_with(opened);
        }
        editor.restore(file.as_deref());
        Ok(Box::new(editor) as Box<dyn eframe::App>)
    };

    let options = eframe::NativeOptions { viewport, event_loop_builder: event_loop_hook(), ..Default::default() };
    let run = || eframe::run_native("susygraph", options, Box::new(create));
    // The window libraries panic when a system library that they load is missing.
    let cause = match std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)) {
        Ok(Ok(())) => return Ok(()),
        // The libraries' messages end in the reason, after a source file or a dump of settings.
        Ok(Err(error)) => {
            format!("the window cannot be opened: {}", error.to_string().rsplit(": ").next().unwrap_or_default())
        }
        Err(_) => "the window failed, for the reason above; unsaved work is restored at the next start".into(),
    };

    let libraries = "libgl1 libgl1-mesa-dri libegl1 libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1";
    let hint = format!(
        "check that the display is running and has OpenGL 2. On Debian install {libraries}, and try LIBGL_ALWAYS_SOFTWARE=1; {WITHOUT_WINDOW}"
    );
    Err(Message::input(cause, hint))
}
