//! Code page 437, the character set of the IBM PC.

/// The characters of the bytes from 0x80 on.
const HIGH: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

pub(crate) fn decode(byte: u8) -> char {
    let high = byte.checked_sub(0x80).and_then(|index| HIGH.chars().nth(index.into()));
    high.unwrap_or(byte.into())
}

pub(crate) fn encode(character: char) -> Option<u8> {
    if character.is_ascii() {
        return Some(character as u8);
    }
    HIGH.chars().position(|known| known == character).map(|index| 0x80 + index as u8)
}

/// The two keep their accented letters in different places, so the bytes inside words decide.
pub(crate) fn is_likelier_than_windows_1252(bytes: &[u8]) -> bool {
    let has_curly_quotes = bytes.contains(&0x93) && bytes.contains(&0x94);
    let vote = |byte: u8| match byte {
        0x92 => -1,
        0x93 | 0x94 if has_curly_quotes => 0,
        0x80..=0xA5 | 0xA8 | 0xAD => 1,
        // `ß` here and `á` there.
        0xE1 => 0,
        0xC0.. => -1,
        _ => 0,
    };
    let in_words = bytes.windows(2).filter(|pair| pair.iter().any(u8::is_ascii_lowercase));
    in_words.flatten().map(|&byte| vote(byte)).sum::<i64>() >= 0
}
