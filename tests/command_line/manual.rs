//! The commands, formulas, sheets and pictures that the README and docs/ show.

use crate::{Scratch, files, finish, output, program, project};
use std::fs;
use std::path::Path;

/// The fenced blocks of one language in all pages.
fn blocks(language: &str) -> Vec<String> {
    let pages =
        files("docs", ".md").into_iter().chain(files("", "README.md")).map(|path| fs::read_to_string(path).unwrap());
    let of_page = |page: String| -> Vec<String> {
        page.split("```")
            .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
            .map(String::from)
            .collect()
    };
    let blocks: Vec<String> = pages.flat_map(of_page).collect();
    assert!(!blocks.is_empty(), "{language}");
    blocks
}

#[test]
fn the_commands_print_what_is_shown() {
    let scratch = Scratch::new();
    for block in blocks("console") {
        for example in format!("\n{block}").split("\n$ ").skip(1) {
            let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
            let words = shlex::split(line).unwrap();
            let located =
                |word: &String| if word.contains('/') && project(word).exists() { project(word) } else { word.into() };
            let ran =
                finish(program(&words[1..].iter().map(located).collect::<Vec<_>>()).current_dir(scratch.path("")), b"");
            let printed = (ran.out + &ran.errors).replace(project("").to_str().unwrap(), "");
            assert_eq!((words[0].as_str(), printed.trim_end()), ("susygraph", shown.trim_end()), "{line}");
        }
    }

    for picture in files("docs/gallery", ".png") {
        let redrawn = scratch.path(Path::new(&picture).file_name().unwrap().to_str().unwrap());
        assert_current(&picture, &redrawn);
    }
}

#[test]
fn the_formulas_hold_and_the_sheets_open() {
    let scratch = Scratch::new();
    for block in blocks("latex") {
        assert!(output(&["check", "-e", &block]).contains("true"));
    }
    for block in blocks("ron") {
        assert!(!output(&["reduce", &scratch.file("a.ron", block)]).is_empty());
    }
}

/// Each carries its sheet, so it can be made again from itself. Its name starts with what it shows.
#[test]
fn the_pictures_are_what_the_program_draws_today() {
    let scratch = Scratch::new();
    for picture in files("docs/pictures", ".png") {
        let show = Path::new(&picture).file_name().unwrap().to_str().unwrap().split('-').next().unwrap();
        let redrawn = scratch.path("a.png");
        output(&["export", &picture, "--show", show, "--colour", "--dpi", "170", "-o", &redrawn]);
        assert_current(&picture, &redrawn);
    }
}

fn assert_current(picture: &str, redrawn: &str) {
    // Processors may round an edge differently.
    let [(_, old), (_, new)] = [picture, redrawn].map(crate::pixels);
    let is_current = old.len() == new.len() && old.iter().zip(new).all(|(a, b)| a.abs_diff(b) < 32);
    if !is_current {
        assert!(std::env::var_os("UPDATE_PICTURES").is_some(), "{picture} is out of date");
        fs::copy(redrawn, picture).unwrap();
    }
}
