//! The printer's LaTeX as Unicode text, which reads back too.

use crate::term::Letter;

/// `-\frac{1}{2} \theta\theta\,\eta^{mn}` as `-1/2 θθ η^{mn}`. Text that is not LaTeX passes unchanged.
pub fn plain_text(latex: &str) -> String {
    let mut out = String::with_capacity(latex.len());
    write_text(&mut out, latex);
    out
}

fn write_text(out: &mut String, mut rest: &str) {
    while let Some(start) = rest.find('\\') {
        out.push_str(&rest[..start]);
        rest = &rest[start + 1..];
        write_command(out, &mut rest);
    }
    out.push_str(rest);
}

/// Writes the command whose backslash has just been read, with its arguments.
fn write_command(out: &mut String, rest: &mut &str) {
    let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    let (name, after) = rest.split_at(letters.max(rest.chars().next().map_or(0, char::len_utf8)));
    *rest = after;

    let mut accent = |mark: char| {
        write_argument(out, rest);
        out.push(mark);
    };
    let text: &str = match name {
        "," | " " => " ",
        "bar" => return accent('\u{304}'),
        "dot" => return accent('\u{307}'),
        "tilde" => return accent('\u{303}'),
        "hat" => return accent('\u{302}'),
        "text" => return write_argument(out, rest),
        // A label stays upright, or it would read back as indices.
        "mathrm" => &match argument(rest) {
            word if ["tr", "h.c.", "onshell"].contains(&word.as_str()) => word,
            label => format!(r"\mathrm{{{label}}}"),
        },
        "mathcal" => match argument(rest).as_str() {
            "D" => "𝒟",
            "L" => "ℒ",
            "W" => "𝒲",
            other => &format!(r"\mathcal{{{other}}}"),
        },
        // A derivative by a field and a higher root have no shorter form that reads back.
        "frac" if rest.starts_with(r"{\partial}") || rest.starts_with(r"{\delta}") => {
            &format!(r"\frac{{{}}}{{{}}}", argument(rest), argument(rest))
        }
        "sqrt" if rest.starts_with('[') => r"\sqrt",
        "frac" => &format!("{}/{}", argument(rest), bracketed(argument(rest))),
        "sqrt" => &format!("√{}", bracketed(argument(rest))),
        "not" => &argument(rest).replace('≃', "≄"),
        "det" => "det",
        "nabla" => "∇",
        "int" => "∫",
        "to" => "→",
        "partial" => "∂",
        "Box" => "□",
        "dagger" => "†",
        "neq" => "≠",
        "simeq" => "≃",
        // φ is read as \phi, so \varphi keeps its name.
        _ => match Letter::spelled(name).filter(|letter| letter.is_greek() && name != "varphi") {
            Some(letter) => return out.push(letter.character()),
            None => &format!(r"\{name}"),
        },
    };
    out.push_str(text);
}

fn argument(rest: &mut &str) -> String {
    let mut text = String::new();
    write_argument(&mut text, rest);
    text
}

/// One character, one command, or what stands in braces.
fn write_argument(out: &mut String, rest: &mut &str) {
    let mut characters = rest.trim_start().chars();
    let first = characters.next();
    *rest = characters.as_str();

    match first {
        None => {}
        Some('\\') => write_command(out, rest),
        Some('{') => {
            let mut depth = 1;
            let close = rest.find(|character| {
                depth += i32::from(character == '{') - i32::from(character == '}');
                depth == 0
            });
            write_text(out, &rest[..close.unwrap_or(rest.len())]);
            *rest = close.map_or("", |close| &rest[close + 1..]);
        }
        Some(character) => out.push(character),
    }
}

fn bracketed(text: String) -> String {
    if text.trim_start_matches('√').chars().all(|c| c.is_ascii_digit()) { text } else { format!("({text})") }
}
