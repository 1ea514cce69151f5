//! Characters that word processors and web pages put in place of plain ones.

/// Says what `character` is and what to type instead, if it is easily taken for an ASCII character
/// or cannot be seen at all.
///
/// ```
/// let help = refcheck_text::explain_confusable('\u{a0}').unwrap();
/// assert_eq!(help, "this is a no-break space (U+00A0); type a plain space instead");
/// assert_eq!(refcheck_text::explain_confusable('é'), None);
/// ```
pub fn explain_confusable(character: char) -> Option<String> {
    const SPACE: &str = "type a plain space instead";
    const DELETE: &str = "delete it";
    let (name, mend) = match character {
        '\u{a0}' | '\u{202f}' | '\u{2007}' => ("a no-break space", SPACE),
        '\u{2000}'..='\u{200a}' | '\u{205f}' | '\u{3000}' => ("a typographic space", SPACE),
        '\u{200b}'..='\u{200d}' | '\u{2060}' => ("a zero-width character", DELETE),
        '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            ("an invisible direction mark", DELETE)
        }
        '\u{feff}' => ("a byte-order mark", DELETE),
        '\u{ad}' => ("a soft hyphen", DELETE),
        '\u{85}' | '\u{2028}' | '\u{2029}' => ("a line separator", "type a line break instead"),
        '“' | '”' | '„' | '‟' | '″' => ("a curly quote", "type `\"` instead"),
        '«' | '»' => ("an angle quote", "type `\"` instead"),
        '‘' | '’' | '‚' | '‛' | '′' | '´' => ("a curly apostrophe", "type `'` instead"),
        '\u{2010}'..='\u{2015}' => ("a typographic dash", "type `-` instead"),
        '−' => ("a typographic minus sign", "type `-` instead"),
        '…' => ("an ellipsis", "type separate dots instead"),
        '\u{37e}' => ("a Greek question mark", "type `;` instead"),
        '\u{ff01}'..='\u{ff5e}' => ("a full-width character", "type its ASCII form instead"),
        '\u{fffd}' => ("the trace of a character lost in a conversion", "type the character again"),
        _ => return None,
    };
    Some(format!("this is {name} (U+{:04X}); {mend}", u32::from(character)))
}
