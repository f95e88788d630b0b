//! What only a real window shows: that it opens, reaches the system's clipboard, and survives being killed.

use crate::{Scratch, finish, program};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

#[track_caller]
fn eventually(mut is_true: impl FnMut() -> bool) {
    let started = std::time::Instant::now();
    while !is_true() {
        assert!(started.elapsed() < Duration::from_secs(60));
        std::thread::sleep(Duration::from_millis(200));
    }
}

/// With the name of its display.
fn x_server() -> (Running, String) {
    let arguments = ["-displayfd", "1", "-noreset", "-screen", "0", "1400x900x24"];
    let mut server = Running(Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).spawn().unwrap());
    let display = format!(":{}", BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap());
    (server, display)
}

#[test]
#[ignore = "needs Xvfb, xdotool and xclip"]
fn typed_work_survives_a_kill_and_its_result_reaches_the_clipboard() {
    let scratch = Scratch::new();
    let (_server, display) = x_server();
    let tool = |line: &[&str]| finish(Command::new(line[0]).args(&line[1..]).env("DISPLAY", &display), b"");
    let focus = |title| {
        tool(&["xdotool", "search", "--onlyvisible", "--name", title, "windowfocus", "--sync"]).status == Some(0)
    };
    let launch = || {
        let mut command = program(&[scratch.path("new.ron")]);
        Running(command.env("DISPLAY", &display).env("XDG_DATA_HOME", scratch.path("data")).spawn().unwrap())
    };

    let first = launch();
    eventually(|| focus("^new.ron"));
    tool(&["xdotool", "type", "{hh"]);
    let copy = scratch.path("data/susygraph/recovery/unsaved-0.ron");
    eventually(|| std::fs::read_to_string(&copy).is_ok_and(|text| text.matches("Phi").count() == 2));
    drop(first);

    let _second = launch();
    eventually(|| focus(r"^\*new.ron"));
    eventually(|| {
        tool(&["xdotool", "key", "ctrl+r"]);
        tool(&["xclip", "-o", "-selection", "clipboard"]).out == "2 A F\n  - \\psi\\psi"
    });
}

struct WestonCrashed;

/// On a busy machine Weston 10 sometimes crashes as its first window opens. Only that is tried again.
#[test]
#[ignore = "needs Xvfb, xdotool, weston, wl-clipboard, dbus and the GTK portal"]
fn under_wayland_the_title_bar_the_keys_the_clipboard_and_the_file_dialog_work() {
    assert!((0..6).any(|_| work_under_weston().is_ok()), "Weston crashed each time");
}

/// Weston runs in a window of Xvfb, through which it gets the keys and clicks.
fn work_under_weston() -> Result<(), WestonCrashed> {
    let (scratch, (_server, display)) = (Scratch::new(), x_server());
    let on_desktop = |line: &[&str]| {
        let mut command = Command::new(line[0]);
        command
            .args(&line[1..])
            .env_remove("DISPLAY")
            .env("WAYLAND_DISPLAY", "desktop")
            .env("XDG_CURRENT_DESKTOP", "GNOME");
        command.env("XDG_RUNTIME_DIR", scratch.path("")).env("XDG_DATA_HOME", scratch.path("data"));
        command
    };
    let input =
        |line: &[&str]| finish(Command::new("xdotool").args(line).env("DISPLAY", &display), b"").status == Some(0);

    let weston = [
        "weston",
        "--backend=x11-backend.so",
        "--use-pixman",
        "--width=1400",
        "--height=900",
        "--socket=desktop",
        "--no-config",
    ];
    let mut weston = on_desktop(&weston);
    let mut weston =
        Running(weston.env_remove("WAYLAND_DISPLAY").env("DISPLAY", &display).stderr(Stdio::null()).spawn().unwrap());
    let mut wait_for = |is_true: &mut dyn FnMut() -> bool| {
        let mut has_crashed = false;
        eventually(|| {
            has_crashed = weston.0.try_wait().unwrap().is_some();
            has_crashed || is_true()
        });
        if has_crashed { Err(WestonCrashed) } else { Ok(()) }
    };
    // With no window manager, the keys go to the window under the pointer.
    wait_for(&mut || input(&["mousemove", "700", "500"]) && std::fs::exists(scratch.path("desktop")).unwrap())?;

    // The protocol is logged, for the editor and for the portal that its bus starts.
    let mut editor = on_desktop(&["dbus-run-session", env!("CARGO_BIN_EXE_susygraph"), &scratch.path("new.ron")]);
    editor
        .env("WAYLAND_DEBUG", "client")
        .stdout(Stdio::null())
        .stderr(std::fs::File::create(scratch.path("log")).unwrap());
    let mut editor = Running(editor.spawn().unwrap());
    let log = || String::from_utf8_lossy(&std::fs::read(scratch.path("log")).unwrap()).into_owned();
    let has_keyboard_after = |words: &str| {
        log().rsplit_once(words).is_some_and(|(_, later)| {
            later.lines().any(|line| line.contains("wl_keyboard") && line.contains(".enter("))
        })
    };

    wait_for(&mut || log().contains("set_title(\"new.ron") && has_keyboard_after("set_app_id(\"susygraph"))?;
    input(&["type", "{hh"]);
    wait_for(&mut || log().contains("set_title(\"*new.ron"))?;
    wait_for(&mut || {
        input(&["key", "ctrl+r", "sleep", "0.5"]);
        finish(&mut on_desktop(&["timeout", "10", "wl-paste", "--no-newline"]), b"").out == "2 A F\n  - \\psi\\psi"
    })?;

    let (dialog, chosen) = ("set_app_id(\"xdg-desktop-portal-gtk", scratch.path("chosen.ron"));
    wait_for(&mut || log().contains(dialog) || !input(&["key", "ctrl+shift+s", "sleep", "1"]))?;
    wait_for(&mut || has_keyboard_after(dialog))?;
    wait_for(&mut || {
        let is_saved = std::fs::read_to_string(&chosen).is_ok_and(|text| text.matches("Phi").count() == 2);
        if !is_saved {
            input(&["sleep", "1", "key", "ctrl+a", "type", &chosen]);
            input(&["sleep", "1", "key", "Return", "sleep", "3"]);
        }
        is_saved
    })?;

    // Weston puts a window anywhere. Once it is maximised, its close button is in the corner, below the panel.
    wait_for(&mut || {
        input(&[
            "key",
            "super+shift+m",
            "sleep",
            "1",
            "mousemove",
            "1380",
            "46",
            "mousemove",
            "1383",
            "48",
            "click",
            "1",
            "sleep",
            "1",
        ]);
        editor.0.try_wait().unwrap().is_some_and(|status| status.success())
    })
}
