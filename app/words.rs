//! Small pieces of text that the window, the figures and the command line all write alike.

use susygraph_engine::Reduced;

/// A pair of terms or a Division, as in `2,1`.
pub fn commas(numbers: &[usize]) -> String {
    numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(",")
}

/// One term a line.
pub fn latex(result: &Reduced, explicit: bool) -> String {
    let mut bytes = Vec::new();
    // Writing to memory cannot fail.
    let _ = result.write_latex(explicit, &mut bytes);
    String::from_utf8_lossy(&bytes).into_owned()
}

/// At most this many characters of a text.
pub fn abridged(text: &str, longest: usize) -> String {
    match text.char_indices().nth(longest) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
