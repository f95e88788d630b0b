//! The sheet inside an exported figure: a marker, its text deflated and in base 64, and a full stop.
//! Each format has a place for such plain ASCII, so one reader serves them all.

use crate::message::Message;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;

const MARKER: &str = "susygraph-sheet:";

pub fn pack(ron: &str) -> String {
    format!("{MARKER}{}.", BASE64_STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(ron.as_bytes(), 9)))
}

/// `None` if the bytes carry no sheet.
pub fn unpack(bytes: &[u8], most_bytes: usize) -> Option<Result<Vec<u8>, Message>> {
    let start = bytes.windows(MARKER.len()).position(|window| window == MARKER.as_bytes())? + MARKER.len();
    // In TeX the text is broken into comment lines.
    let text: Vec<u8> = bytes[start..]
        .iter()
        .copied()
        .take_while(|&byte| byte != b'.')
        .filter(|&byte| byte != b'%' && !byte.is_ascii_whitespace())
        .collect();
    let inflated = BASE64_STANDARD
        .decode(text)
        .ok()
        .and_then(|packed| miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&packed, most_bytes).ok());
    Some(inflated.ok_or_else(|| {
        Message::input(
            "the sheet inside this figure is damaged or too large",
            "open the .ron file that it was exported from",
        )
    }))
}
