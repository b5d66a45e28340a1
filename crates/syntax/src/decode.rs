//! Bytes to text, in the encodings that editors save.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Why some bytes are not text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    /// The line of the first fault, counted from 1.
    pub line: usize,
    pub message: String,
}

/// How the files begin that are most often given in place of a text.
const SIGNATURES: [(&[u8], &str); 6] = [
    (b"%PDF-", "a PDF file"),
    (b"{\\rtf", "formatted text (RTF)"),
    (b"PK\x03\x04", "a ZIP archive or an office document"),
    (b"\xd0\xcf\x11\xe0", "an office document"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
];

fn other_kind(bytes: &[u8]) -> Option<&'static str> {
    SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)).map(|it| it.1)
}

/// Whether a file that begins so is no text, however it goes on.
pub fn is_binary(start: &[u8]) -> bool {
    other_kind(start).is_some() || (start.contains(&0) && evident_encoding(start).is_none())
}

/// Decodes UTF-8, UTF-16 (with or without a byte-order mark) or Windows-1252.
pub fn decode(bytes: Vec<u8>) -> Result<String, DecodeError> {
    if let Some(kind) = other_kind(&bytes) {
        return Err(DecodeError {
            line: 1,
            message: format!("this is not a text file: it is {kind}"),
        });
    }
    let text = match evident_encoding(&bytes) {
        Some((encoding, mark)) => decode_as(encoding, &bytes[mark..])?,
        None => String::from_utf8(bytes).or_else(|error| decode_legacy(error.as_bytes()))?,
    };
    match text.find('\0') {
        Some(at) => Err(error_at(&text, at, "this is not a text file: it holds a NUL byte".into())),
        None => Ok(text),
    }
}

/// With the length of its byte-order mark.
fn evident_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)))
}

/// Our formats are mostly ASCII, which UTF-16 writes with a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = || bytes.chunks_exact(2).take(512);
    let mostly_zero_at = |at: usize| {
        2 * units().filter(|unit| unit[at] == 0 && unit[1 - at] != 0).count() > units().count()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(at, _)| mostly_zero_at(at)).map(|it| it.1)
}

fn decode_legacy(bytes: &[u8]) -> Result<String, DecodeError> {
    // Reading damaged UTF-8 as Windows-1252 would garble its intact characters in silence.
    let mostly_utf8 = {
        let intact = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
        let damaged = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty());
        intact.filter(|c| !c.is_ascii()).count() >= damaged.count()
    };
    decode_as(if mostly_utf8 { UTF_8 } else { WINDOWS_1252 }, bytes)
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, DecodeError> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if malformed {
        let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        let message = format!("this line is not valid {}; save the file as UTF-8", encoding.name());
        return Err(error_at(&text, at, message));
    }
    Ok(text.into_owned())
}

fn error_at(text: &str, at: usize, message: String) -> DecodeError {
    DecodeError { line: text[..at].matches('\n').count() + 1, message }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "café : a × b\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        let little: Vec<u8> = TEXT.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = TEXT.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            TEXT.as_bytes().to_vec(),
            [b"\xef\xbb\xbf", TEXT.as_bytes()].concat(),
            [b"\xff\xfe", &little[..]].concat(),
            [b"\xfe\xff", &big[..]].concat(),
            little,
            big,
            b"caf\xe9 : a \xd7 b\n".to_vec(),
        ] {
            assert_eq!(decode(bytes).as_deref(), Ok(TEXT));
        }
    }

    #[test]
    fn damaged_and_binary_files_are_refused_with_their_line() {
        assert_eq!(decode([TEXT.as_bytes(), b"\xff"].concat()).unwrap_err().line, 2);
        assert_eq!(decode(b"one\ntwo\nth\0ree".to_vec()).unwrap_err().line, 3);
    }

    #[test]
    fn a_document_is_named_even_if_it_has_only_ascii() {
        assert!(
            decode(b"%PDF-1.4\nS -> a | b".to_vec()).unwrap_err().message.ends_with("a PDF file")
        );
        let starts = [&b"{\\rtf1"[..], b"\x7fELF\x02\0\0", b"a\0b\0", b"ab"];
        assert_eq!(starts.map(is_binary), [true, true, false, false]);
    }
}
