//! CindyJS applets with no browser: read from HTML, and played with events on a simulated clock.
//!
//! ```
//! use cindyscript::{Host, Interpreter};
//! use cindyscript_applet::{Page, Player, Screen};
//!
//! struct Nowhere;
//! impl Host for Nowhere {}
//! impl Screen for Nowhere {}
//!
//! let html = "<script>CindyJS({geometry: [{name: 'A', type: 'Free', pos: [0, 0]}]})</script>";
//! let page = Page::read("a.html", html, &Default::default());
//! let mut interpreter = Interpreter::new(Nowhere);
//! let mut player = Player::start(page.into_applet(1)?, None, &mut interpreter)?;
//! player.apply(&"drag A to [2, 1]".parse()?, &mut interpreter)?;
//! assert_eq!(interpreter.eval("A.xy")?.to_string(), "[2, 1]");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod applet;
mod check;
mod config;
mod error;
mod event;
mod folder;
mod html;
mod page;
mod player;

pub use applet::Applet;
pub use check::{Findings, check};
pub use error::{Error, Notice};
pub use event::Event;
pub use folder::Folder;
pub use html::{Script, scripts};
pub use page::Page;
pub use player::{FRAME_TIME, Player, Screen};
