//! What a user does to an applet, as a line of text.

use std::str::FromStr;

use crate::Error;

const FORMS: &str = "down PLACE, move PLACE, up, click PLACE, drag PLACE to PLACE, key TEXT, \
    press NAME, play, pause, stop, tick [N] and eval CODE";

/// The keys that have a name, with their codes.
const NAMED_KEYS: [(&str, u32); 9] = [
    ("Backspace", 8),
    ("Enter", 13),
    ("Escape", 27),
    ("Space", 32),
    ("ArrowLeft", 37),
    ("ArrowUp", 38),
    ("ArrowRight", 39),
    ("ArrowDown", 40),
    ("Delete", 46),
];

/// An event, such as `drag A to [2, 1]` or `tick 20`. It is made with [`str::parse`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event(pub(crate) Action);

/// A place is CindyScript that gives a point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Down(String),
    Move(String),
    Up,
    Click(String),
    Drag(String, String),
    Key(Key),
    Press(String),
    Play,
    Pause,
    Stop,
    Tick(u32),
    Eval(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    pub text: String,
    /// While it goes down and up.
    pub code: u32,
    /// The code of what it types, if it types anything.
    pub typed: Option<u32>,
}

impl Event {
    /// How many frames follow it.
    pub fn frames(&self) -> u64 {
        match self.0 {
            Action::Click(_) | Action::Drag(..) => 3,
            Action::Tick(count) => count.into(),
            _ => 1,
        }
    }
}

impl FromStr for Event {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self, Error> {
        let line = line.trim();
        let (verb, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let rest = rest.trim_start();
        let wrong = |advice: &str| Error::Event(format!("`{line}` is not an event: {advice}"));
        Ok(Self(match (verb, rest) {
            ("up", "") => Action::Up,
            ("play", "") => Action::Play,
            ("pause", "") => Action::Pause,
            ("stop", "") => Action::Stop,
            ("up" | "play" | "pause" | "stop", _) => {
                return Err(wrong(&format!("nothing may follow `{verb}`")));
            }
            ("down" | "move" | "click", "") => {
                return Err(wrong("it needs a place, such as [1, 2] or A"));
            }
            ("down", place) => Action::Down(place.into()),
            ("move", place) => Action::Move(place.into()),
            ("click", place) => Action::Click(place.into()),
            ("drag", places) => drag(places).ok_or_else(|| wrong("write `drag PLACE to PLACE`"))?,
            ("key", text) => Action::Key(key(text).ok_or_else(|| {
                let names = NAMED_KEYS.map(|(name, _)| name).join(", ");
                wrong(&format!("a key is one character, or one of {names}"))
            })?),
            ("press", "") => return Err(wrong("it needs the name of a button")),
            ("press", name) => Action::Press(name.into()),
            ("tick", "") => Action::Tick(1),
            ("tick", count) => {
                Action::Tick(count.parse().map_err(|_| wrong("it takes a whole number of frames"))?)
            }
            ("eval", code) => Action::Eval(code.into()),
            _ => return Err(wrong(&format!("there are {FORMS}"))),
        }))
    }
}

fn drag(places: &str) -> Option<Action> {
    let mut splits = places.match_indices("to").map(|(at, _)| (&places[..at], &places[at + 2..]));
    let (from, to) = splits.find(|(from, to)| {
        from.ends_with(char::is_whitespace) && to.starts_with(char::is_whitespace)
    })?;
    Some(Action::Drag(from.trim().into(), to.trim().into()))
}

fn key(text: &str) -> Option<Key> {
    if let Some(&(name, code)) = NAMED_KEYS.iter().find(|(name, _)| *name == text) {
        let typed = matches!(name, "Space" | "Enter").then_some(code);
        return Some(Key { text: if name == "Space" { " " } else { name }.into(), code, typed });
    }
    let character: char = text.parse().ok()?;
    let code = character.to_uppercase().next()?.into();
    Some(Key { text: text.into(), code, typed: Some(character.into()) })
}
