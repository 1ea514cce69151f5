//! Every way to save a text reads alike, and is written back alike.

use refcheck_text::{Edit, decode};

/// `text` in each supported encoding and with each kind of line end.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let mut forms = Vec::new();
    for line_end in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', line_end);
        forms.push(text.chars().map(|c| u8::try_from(c).unwrap()).collect());
        for text in [format!("\u{feff}{text}"), text] {
            forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            forms.push(text.into_bytes());
        }
    }
    forms
}

#[test]
fn every_form_reads_alike_and_encodes_to_its_own_bytes() {
    let text = "Größe\n\n\"äöüß\" 90°";
    for bytes in saved_forms(text) {
        let file = decode(&bytes).unwrap();
        assert_eq!(file.text(), text);
        assert_eq!(file.encode(&[]).unwrap(), bytes);
    }
}

#[test]
fn edits_take_the_form_of_the_file() {
    let edits =
        [Edit { range: 0..0, text: "0\n".into() }, Edit { range: 3..5, text: "é\nx\n".into() }];
    for (before, after) in saved_forms("ä\nb\nc").iter().zip(saved_forms("0\nä\né\nx\nc")) {
        assert_eq!(decode(before).unwrap().encode(&edits).unwrap(), after);
    }
}

#[test]
fn mixed_line_ends_stay() {
    let file = decode(b"a\nb\r\nc\rd").unwrap();
    let edit = Edit { range: 4..4, text: "x\n".into() };
    assert_eq!(file.encode(&[edit]).unwrap(), b"a\nb\r\nx\r\nc\rd");
}

#[test]
fn a_character_that_the_encoding_lacks_is_refused() {
    let edit = Edit { range: 0..0, text: "π".into() };
    let error = decode(b"caf\xE9").unwrap().encode(&[edit]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the file is in Windows-1252, which has no `π`; save it as UTF-8"
    );
}

#[test]
fn ambiguous_files_are_named_with_the_place() {
    let cases: [(&[u8], &str, &str); 5] = [
        (b"a\r\nb \xEF\xF0\xE8\xE2\xE5\xF2 \xEC\xE8\xF0", "2:3: byte 0xEF", "windows-1251"),
        (b"\xC3\xA4\xC3\xB6 \xE4", "1:4: byte 0xE4", "mixes two encodings"),
        (b"\x89PNG\r\n\x1A\n\0\0\0\r", "1:1: byte 0x89", "binary"),
        (b"\xFF\xFEa\0\n\0b", "2:1:", "cut short"),
        (b"\xFF\xFE\0\0a\0\0\0", "1:1:", "UTF-32"),
    ];
    for (bytes, place, cause) in cases {
        let message = decode(bytes).unwrap_err().to_string();
        assert!(message.starts_with(place) && message.contains(cause), "{message}");
    }
}

#[test]
fn only_a_legacy_file_carries_an_assumption() {
    let assumption = decode(b"x\ncaf\xE9").unwrap().assumption().unwrap();
    assert_eq!((assumption.line, assumption.column), (2, 4));
    assert_eq!(decode("café".as_bytes()).unwrap().assumption(), None);
}

#[test]
fn a_dos_file_is_in_code_page_437_unless_its_words_are_windows_1252() {
    let text = |bytes| refcheck_text::decode_dos(bytes).unwrap().into_text();
    assert_eq!(text(b"; \xC9\xCD\xCD\xBB\r\nT\x81r, gro\xE1"), "; ╔══╗\nTür, groß");
    assert_eq!(text(b"T\xFCr, don\x92t"), "Tür, don’t");
    assert_eq!(text("Tür".as_bytes()), "Tür");
    let all: Vec<u8> = (0x20..=0xFF).collect();
    assert_eq!(refcheck_text::decode_dos(&all).unwrap().encode(&[]).unwrap(), all);
}
