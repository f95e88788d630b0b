//! Files as editors on any system save them.

use crate::{Scratch, output, project};

#[test]
fn encodings_line_ends_and_file_names_make_no_difference() {
    let scratch = Scratch::new();
    for (sample, comment) in
        [("saves/fierz.ron", "//"), ("tests/cases/1-sigma.tex", "%"), ("tests/cases/super-qed.dat", "%")]
    {
        let (expected, clean) = (output(&["reduce", sample]), std::fs::read_to_string(project(sample)).unwrap());
        let text = format!("\n{comment} Kähler, café\n\n{clean}\n\n").replace('\n', "\r\n");
        let wide = |bytes: fn(u16) -> [u8; 2], mark: &str| -> Vec<u8> {
            mark.encode_utf16().chain(text.encode_utf16()).flat_map(bytes).collect()
        };
        for bytes in [
            format!("\u{feff}{text}").into_bytes(),
            text.replace("\r\n", "\r").into_bytes(),
            wide(u16::to_le_bytes, "\u{feff}"),
            wide(u16::to_be_bytes, "\u{feff}"),
            wide(u16::to_le_bytes, ""),
            text.chars().map(|character| u8::try_from(character).unwrap_or(b'?')).collect(),
        ] {
            let name = format!("mon résumé.{}", sample.rsplit('.').next().unwrap().to_uppercase());
            assert_eq!(output(&["reduce", &scratch.file(&name, bytes)]), expected, "{sample}");
        }
    }
}
