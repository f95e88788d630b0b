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
    assert!((0..300).any(|_| {
        std::thread::sleep(Duration::from_millis(200));
        is_true()
    }));
}

#[test]
#[ignore = "needs Xvfb, xdotool and xclip"]
fn typed_work_survives_a_kill_and_its_result_reaches_the_clipboard() {
    let scratch = Scratch::new();
    let mut server =
        Running(Command::new("Xvfb").args(["-displayfd", "1", "-noreset"]).stdout(Stdio::piped()).spawn().unwrap());
    let display = format!(":{}", BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap());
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
