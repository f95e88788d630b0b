//! The printer's LaTeX as Unicode text, which reads back too.

use crate::term::Letter;

/// `-\frac{1}{2} \theta\theta\,\eta^{mn}` as `-1/2 θθ η^{mn}`. Text that is not LaTeX passes unchanged.
pub fn plain_text(latex: &str) -> String {
    let (mut out, mut rest) = (String::new(), latex);
    while !rest.is_empty() {
        out += &next(&mut rest);
    }
    out
}

/// The text of one character or command, with its arguments.
fn next(rest: &mut &str) -> String {
    let mut characters = rest.chars();
    let Some(first) = characters.next() else { return String::new() };
    *rest = characters.as_str();
    if first != '\\' {
        return first.into();
    }

    let letters = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len());
    let (name, after) = rest.split_at(letters.max(rest.chars().next().map_or(0, char::len_utf8)));
    *rest = after;
    let accent = |rest: &mut &str, mark: char| argument(rest) + &mark.to_string();
    match name {
        "," | " " => " ".into(),
        "bar" => accent(rest, '\u{304}'),
        "dot" => accent(rest, '\u{307}'),
        "tilde" => accent(rest, '\u{303}'),
        "hat" => accent(rest, '\u{302}'),
        "text" => argument(rest),
        // A label stays upright, or it would read back as indices.
        "mathrm" => match argument(rest).as_str() {
            word @ ("tr" | "h.c." | "onshell") => word.into(),
            label => format!(r"\mathrm{{{label}}}"),
        },
        "mathcal" => match argument(rest).as_str() {
            "D" => "𝒟".into(),
            "L" => "ℒ".into(),
            "W" => "𝒲".into(),
            other => format!(r"\mathcal{{{other}}}"),
        },
        // A derivative by a field and a higher root have no shorter form that reads back.
        "frac" if rest.starts_with(r"{\partial}") || rest.starts_with(r"{\delta}") => {
            format!(r"\frac{{{}}}{{{}}}", argument(rest), argument(rest))
        }
        "sqrt" if rest.starts_with('[') => r"\sqrt".into(),
        "frac" => format!("{}/{}", argument(rest), bracketed(argument(rest))),
        "det" => "det".into(),
        "nabla" => "∇".into(),
        "int" => "∫".into(),
        "to" => "→".into(),
        "sqrt" => format!("√{}", bracketed(argument(rest))),
        "partial" => "∂".into(),
        "Box" => "□".into(),
        "dagger" => "†".into(),
        "neq" => "≠".into(),
        "simeq" => "≃".into(),
        "not" => argument(rest).replace('≃', "≄"),
        // φ is read as \phi, so \varphi keeps its name.
        _ => match Letter::spelled(name).filter(|letter| letter.is_greek() && name != "varphi") {
            Some(letter) => letter.character().into(),
            None => format!(r"\{name}"),
        },
    }
}

fn argument(rest: &mut &str) -> String {
    *rest = rest.trim_start();
    let Some(inside) = rest.strip_prefix('{') else { return next(rest) };
    let mut depth = 1;
    let close = inside.find(|character| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        depth == 0
    });
    *rest = close.map_or("", |close| &inside[close + 1..]);
    plain_text(&inside[..close.unwrap_or(inside.len())])
}

fn bracketed(text: String) -> String {
    if text.trim_start_matches('√').chars().all(|c| c.is_ascii_digit()) { text } else { format!("({text})") }
}
