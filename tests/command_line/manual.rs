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

#[test]
fn every_subcommand_and_option_is_in_the_manual() {
    let manual: String = files("docs", ".md").into_iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    let help = output(&["--help"]);
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let subcommands: Vec<&str> = listed.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(subcommands.contains(&"reduce"));

    for subcommand in subcommands.into_iter().filter(|&name| name != "help") {
        assert!(manual.contains(&format!("| `{subcommand}")), "{subcommand}");
        let help = output(&[subcommand, "-h"]);
        let words = help.split(|character: char| !character.is_ascii_alphabetic() && character != '-');
        for option in words.filter(|word| word.starts_with("--") && !["--help", "--formula", "--output"].contains(word))
        {
            assert!([' ', '`'].iter().any(|next| manual.contains(&format!("{option}{next}"))), "{subcommand} {option}");
        }
    }
}

#[test]
fn every_link_leads_to_a_page_and_its_heading() {
    let anchor = |heading: &str| -> String {
        let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        words.chars().filter(|character| character.is_alphanumeric() || *character == '-').collect()
    };
    for page in files("docs", ".md").into_iter().chain(files("", "README.md")) {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2).flat_map(|part| part.split('`').step_by(2));
        let links = prose.flat_map(|part| part.split("](").skip(1)).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { Path::new(&page).into() } else { Path::new(&page).with_file_name(file) };
            let has_heading = |text: String| text.lines().any(|line| line.starts_with('#') && anchor(line) == heading);
            assert!(
                target.exists() && (heading.is_empty() || fs::read_to_string(&target).is_ok_and(has_heading)),
                "{page}: {link}"
            );
        }
    }
}
