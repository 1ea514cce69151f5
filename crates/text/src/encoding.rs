//! Tells the encoding of a file from its bytes, and converts both ways.

use encoding_rs::WINDOWS_1252;

use crate::cp437;
use crate::error::{DecodeError, EncodeError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    Utf16 { big_endian: bool },
    Windows1252,
    CodePage437,
}

/// Decodes `bytes`, keeping a byte-order mark and the line ends as they are.
pub(crate) fn decode(bytes: &[u8]) -> Result<(String, Encoding), DecodeError> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(DecodeError::after("", "the file is in UTF-32; save it as UTF-8".into()));
    }
    if let Some(big_endian) = utf16_byte_order(bytes) {
        return Ok((decode_utf16(bytes, big_endian)?, Encoding::Utf16 { big_endian }));
    }
    match std::str::from_utf8(bytes) {
        Ok(text) => Ok((text.to_owned(), Encoding::Utf8)),
        Err(error) => Ok((decode_legacy(bytes, error.valid_up_to())?, Encoding::Windows1252)),
    }
}

/// Like `decode`, for a file that may come from DOS. There every byte is a character.
pub(crate) fn decode_dos(bytes: &[u8]) -> Result<(String, Encoding), DecodeError> {
    // What follows a closing Ctrl-Z is no text, and says nothing about the encoding.
    let text = bytes.split(|&byte| byte == 0x1A).next().unwrap_or_default();
    let is_marked = bytes.starts_with(b"\xEF\xBB\xBF") || utf16_byte_order(text).is_some();
    if is_marked || std::str::from_utf8(bytes).is_ok() {
        decode(bytes)
    } else if cp437::is_likelier_than_windows_1252(text) {
        Ok((bytes.iter().copied().map(cp437::decode).collect(), Encoding::CodePage437))
    } else {
        Ok((WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), Encoding::Windows1252))
    }
}

impl Encoding {
    pub(crate) fn encode(self, text: &str) -> Result<Vec<u8>, EncodeError> {
        match self {
            Self::Utf8 => Ok(text.into()),
            Self::Utf16 { big_endian } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Ok(text.encode_utf16().flat_map(bytes).collect())
            }
            Self::CodePage437 => text
                .chars()
                .map(|c| cp437::encode(c).ok_or(EncodeError(c, "code page 437")))
                .collect(),
            Self::Windows1252 => {
                let lacks = |c: &char| WINDOWS_1252.encode(c.encode_utf8(&mut [0; 4])).2;
                match text.chars().filter(|c| !c.is_ascii()).find(lacks) {
                    Some(character) => Err(EncodeError(character, "Windows-1252")),
                    None => Ok(WINDOWS_1252.encode(text).0.into_owned()),
                }
            }
        }
    }
}

/// Whether the file is UTF-16, and then whether it is big-endian. Without a mark, the zero halves
/// of its ASCII characters give it away.
fn utf16_byte_order(bytes: &[u8]) -> Option<bool> {
    match bytes {
        [0xFF, 0xFE, ..] => return Some(false),
        [0xFE, 0xFF, ..] => return Some(true),
        _ => {}
    }
    let sample = &bytes[..bytes.len().min(4096)];
    memchr::memchr(0, sample)?;
    let zeros = |offset| sample.chunks_exact(2).filter(|unit| unit[offset] == 0).count();
    let dominates = |most: usize, other: usize| most * 8 >= sample.len() && most > other * 4;
    let (first, second) = (zeros(0), zeros(1));
    (dominates(first, second) || dominates(second, first)).then_some(first > second)
}

fn decode_utf16(bytes: &[u8], big_endian: bool) -> Result<String, DecodeError> {
    let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let broken = |before: &str| {
        DecodeError::after(before, "the file is in UTF-16, but this character is cut short".into())
    };
    let mut text = String::with_capacity(bytes.len() / 2);
    for character in char::decode_utf16(bytes.chunks_exact(2).map(|b| unit([b[0], b[1]]))) {
        text.push(character.map_err(|_| broken(&text))?);
    }
    if bytes.len() % 2 == 1 { Err(broken(&text)) } else { Ok(text) }
}

/// Reads a file that is not UTF-8 as Windows-1252, unless something speaks against that.
fn decode_legacy(bytes: &[u8], first_invalid: usize) -> Result<String, DecodeError> {
    let refuse = |cause: &str| {
        let before = String::from_utf8_lossy(&bytes[..first_invalid]);
        let byte = bytes[first_invalid];
        let message = format!("byte 0x{byte:02X} is not UTF-8, {cause}; save the file as UTF-8");
        Err(DecodeError::after(&before, message))
    };
    if bytes.contains(&0) {
        return refuse("and the file looks like binary data, not text in any encoding");
    }
    if bytes.starts_with(b"\xEF\xBB\xBF") || is_mostly_utf8(bytes) {
        return refuse("though other characters are: the file mixes two encodings");
    }
    let unassigned = bytes.iter().any(|byte| matches!(byte, 0x81 | 0x8D | 0x8F | 0x90 | 0x9D));
    // Western text rarely has three non-ASCII letters in a row. Other scripts nearly always do.
    if unassigned || bytes.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii())) {
        let mut detector = chardetng::EncodingDetector::new();
        detector.feed(bytes, true);
        let guess = detector.guess(None, false);
        if unassigned || !is_western(bytes) && guess != WINDOWS_1252 {
            let name = guess.name();
            return refuse(&format!(
                "and the encoding is not Windows-1252 either (perhaps {name})"
            ));
        }
    }
    Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned())
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    valid >= invalid
}

/// Whether only the commonest letters and signs of Windows-1252 occur. A test string such as
/// `"äöüß"` is no word of any language, and would mislead the detector.
fn is_western(bytes: &[u8]) -> bool {
    const COMMON: &str = "äöüÄÖÜßéèêàçñáíóúåæøœ€°²³§«»“”„‘’–—…\u{a0}";
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    text.chars().all(|c| c.is_ascii() || COMMON.contains(c))
}
