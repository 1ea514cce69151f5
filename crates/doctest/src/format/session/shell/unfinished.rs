//! Tells whether a shell would wait for another line. It follows the POSIX rules for quoting,
//! here-documents and reserved words, and checks nothing else.

use std::collections::VecDeque;

#[derive(Default)]
pub(super) struct Lexer {
    open: Vec<Open>,
    /// The words that end the here-documents to come.
    documents: VecDeque<String>,
    in_document: bool,
    /// Whether the last line ended with a backslash or an operator.
    dangles: bool,
    /// Whether the command has its name, after which no word is reserved.
    has_name: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    /// With no escapes.
    Single,
    /// Up to this character, with escapes but nothing nested.
    Escaping(char),
    Double,
    Parenthesis,
    Arithmetic,
    /// Up to this reserved word.
    Until(&'static str),
}

impl Lexer {
    pub(super) fn is_unfinished(&self) -> bool {
        self.dangles || !self.open.is_empty() || !self.documents.is_empty()
    }

    /// Whether the next line is part of a string or a here-document.
    pub(super) fn is_in_text(&self) -> bool {
        self.in_document || self.is_in_quotes()
    }

    fn is_in_quotes(&self) -> bool {
        matches!(self.open.last(), Some(Open::Single | Open::Escaping(_) | Open::Double))
    }

    pub(super) fn feed(&mut self, line: &str) {
        if self.in_document {
            self.documents.pop_front_if(|end| end == line.trim_start_matches('\t'));
            self.in_document = !self.documents.is_empty();
            return;
        }
        let mut rest = line;
        while !rest.is_empty() && rest != "\\" {
            rest = if self.is_in_quotes() { self.quoted(rest) } else { self.token(rest) };
        }
        if rest == "\\" && !self.is_in_quotes() {
            self.dangles = true;
        } else if !self.is_in_quotes() {
            self.has_name = false;
            self.in_document = !self.documents.is_empty();
        }
    }

    fn quoted<'a>(&mut self, text: &'a str) -> &'a str {
        let (first, rest) = split_first(text);
        match (self.open[self.open.len() - 1], first) {
            (Open::Single, '\'') | (Open::Double, '"') => _ = self.open.pop(),
            (Open::Single, _) => {}
            (_, '\\') => return split_first(rest).1,
            (Open::Escaping(end), _) if end == first => _ = self.open.pop(),
            (Open::Double, '$') if rest.starts_with('(') => return self.parenthesis(&rest[1..]),
            _ => {}
        }
        rest
    }

    /// `rest` follows an opening parenthesis.
    fn parenthesis<'a>(&mut self, rest: &'a str) -> &'a str {
        let is_arithmetic = rest.starts_with('(') || self.open.last() == Some(&Open::Arithmetic);
        self.open.push(if is_arithmetic { Open::Arithmetic } else { Open::Parenthesis });
        self.has_name = false;
        rest
    }

    fn token<'a>(&mut self, text: &'a str) -> &'a str {
        let (first, rest) = split_first(text);
        let innermost = self.open.last().copied();
        if first == ' ' || first == '\t' {
            return rest;
        } else if first == '#' && innermost != Some(Open::Arithmetic) {
            return "";
        }
        self.dangles = false;
        match first {
            '|' | '&' | ';' => {
                self.has_name = false;
                self.dangles = first == '|' || text.starts_with("&&");
                rest.trim_start_matches(first)
            }
            // The head of a function, unless it is an empty array.
            '(' if rest.starts_with(')') => {
                (self.has_name, self.dangles) = (false, true);
                &rest[1..]
            }
            '(' => self.parenthesis(rest),
            ')' => {
                // What else it can end is the pattern of a `case`.
                let closed = self.open.pop_if(|open| !matches!(open, Open::Until(_)));
                self.has_name = closed.is_some();
                rest
            }
            '<' if innermost != Some(Open::Arithmetic) && rest.starts_with('<') => {
                rest[1..].strip_prefix('<').unwrap_or_else(|| self.here_document(&rest[1..]))
            }
            '<' | '>' => rest.trim_start_matches(['&', '|']),
            _ => self.word(text),
        }
    }

    fn here_document<'a>(&mut self, text: &'a str) -> &'a str {
        let text = text.strip_prefix('-').unwrap_or(text).trim_start();
        let mut quote = None;
        let end = text.find(|character: char| {
            match quote {
                None if "'\"".contains(character) => quote = Some(character),
                Some(open) if open == character => quote = None,
                _ => {}
            }
            quote.is_none() && ends_word(character)
        });
        let (word, rest) = text.split_at(end.unwrap_or(text.len()));
        self.documents.push_back(word.replace(['\'', '"', '\\'], ""));
        rest
    }

    /// Reads a word to its end, or into a quote that stays open or nests.
    fn word<'a>(&mut self, text: &'a str) -> &'a str {
        let depth = self.open.len();
        let mut rest = text;
        while !rest.is_empty() && rest != "\\" && (self.open.len() == depth || self.is_in_quotes())
        {
            if self.open.len() > depth {
                rest = self.quoted(rest);
                continue;
            }
            let (first, after) = split_first(rest);
            rest = match (first, split_first(after)) {
                _ if ends_word(first) => break,
                ('\\', (_, after)) => after,
                ('=', ('(', inside)) if inside.starts_with(')') => &inside[1..],
                ('$', (next @ ('\'' | '{'), inside)) => {
                    self.open.push(Open::Escaping(if next == '{' { '}' } else { next }));
                    inside
                }
                _ => {
                    self.open.extend(match first {
                        '\'' => Some(Open::Single),
                        '"' => Some(Open::Double),
                        '`' => Some(Open::Escaping('`')),
                        _ => None,
                    });
                    after
                }
            };
        }
        if self.open.len() == depth {
            self.reserved(&text[..text.len() - rest.len()]);
        }
        rest
    }

    fn reserved(&mut self, word: &str) {
        let is_command = !std::mem::replace(&mut self.has_name, true);
        let end = match word {
            "{" if self.open.last() == Some(&Open::Until("{")) => {
                self.open.pop();
                "}"
            }
            _ if !is_command => return,
            "if" => "fi",
            "case" => "esac",
            "for" | "select" | "while" | "until" => "done",
            "function" => "{",
            "{" => "}",
            _ => {
                self.has_name = !["then", "else", "elif", "do", "!", "time"].contains(&word);
                self.open.pop_if(|open| matches!(open, Open::Until(end) if *end == word));
                return;
            }
        };
        self.open.push(Open::Until(end));
        self.has_name = matches!(word, "case" | "for" | "select" | "function");
    }
}

fn ends_word(character: char) -> bool {
    " \t|&;()<>".contains(character)
}

fn split_first(text: &str) -> (char, &str) {
    let mut characters = text.chars();
    (characters.next().unwrap_or('\n'), characters.as_str())
}

#[cfg(test)]
mod tests {
    use super::Lexer;

    #[test]
    fn a_command_is_unfinished_up_to_its_last_line() {
        let commands = [
            "echo done if \"it's\" a#b $# ${#x} 2>&1 # it's",
            "echo $((1 << 2)) <<< 'a' \\\\; a=()",
            "sleep 1 &",
            "echo a \\\n b |\n\n cat &&\n true",
            "echo 'a\\\nb' \"$(echo \")\"\n)\" `a\n` $'\\'\n'",
            "for x in do done; do\n if a; then b\n fi\ndone",
            "while a\ndo (b\n); done",
            "case $x in\n a|b) echo ;;\n (c) d ;;\nesac",
            "f()\n{\n echo }\n}",
            "function f {\n a; }",
            "cat <<'A B' <<-C | sort\nit's\n\nA B\nA\n\tC",
        ];
        for command in commands {
            let mut lexer = Lexer::default();
            let open: Vec<_> = (command.lines())
                .map(|line| {
                    lexer.feed(line);
                    lexer.is_unfinished()
                })
                .collect();
            assert_eq!(open.iter().position(|open| !open), Some(open.len() - 1), "{command}");
        }
    }
}
