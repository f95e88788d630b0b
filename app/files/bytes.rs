//! Reads a file, up to the limit on its size.

use crate::message::Message;
use std::io::Read;
use std::path::Path;
use susygraph_engine::Limits;

/// Eight bytes for each token that the limits allow: 32 MB by default.
pub(super) fn most_bytes(limits: &Limits) -> usize {
    limits.tokens.saturating_mul(8)
}

/// `-` is standard input.
pub fn read_bytes(path: &Path, limits: &Limits) -> Result<Vec<u8>, Message> {
    let (mut bytes, most) = (Vec::new(), most_bytes(limits) as u64);
    let read = match path.to_str() {
        Some("-") => std::io::stdin().take(most.saturating_add(1)).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(most.saturating_add(1)).read_to_end(&mut bytes)),
    };
    match read {
        Err(error) => Err(Message::io("read", path, &error)),
        Ok(length) if length as u64 > most => {
            Err(Message::limit(format!("the file is larger than the limit of {} MB", most / 1_000_000))
                .in_file(path.display()))
        }
        Ok(_) => Ok(bytes),
    }
}
