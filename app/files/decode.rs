//! Bytes to text, in whichever encoding an editor saved them.

use crate::message::Message;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub fn decode(bytes: &[u8]) -> Result<String, Message> {
    // Without a byte-order mark, UTF-16 shows in the zero half of every ASCII character.
    let zeros =
        |offset: usize| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 4 > bytes.len();
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match () {
        () if zeros(1) => (UTF_16LE, 0),
        () if zeros(0) => (UTF_16BE, 0),
        () if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        // Code pages agree on ASCII, which is all that LaTeX needs; they differ in comments and captions.
        () => (WINDOWS_1252, 0),
    });

    let text = encoding.decode_without_bom_handling(&bytes[mark..]).0.replace("\r\n", "\n").replace('\r', "\n");
    if text.contains('\0') {
        return Err(Message::input(
            "this is not a text file, and it carries no sheet",
            "give a .ron, .tex, .txt or .dat file, or a figure that susygraph exported",
        ));
    }
    // DOS ends a file with Ctrl-Z.
    Ok(text.trim_end_matches('\u{1a}').into())
}
