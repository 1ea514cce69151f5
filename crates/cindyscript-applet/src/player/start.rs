//! Sets up an interpreter for an applet, and runs it up to its first frame.

use cindyscript::Interpreter;

use super::{Player, Screen, compile};
use crate::applet::Slot;
use crate::config::is_truthy;
use crate::page::Command;
use crate::{Applet, Error, Folder, Notice};

impl Player {
    /// Loads an applet into a fresh interpreter, runs its `init` script and draws its first frame.
    /// Its images and libraries come from `folder`.
    pub fn start(
        mut applet: Applet,
        folder: Option<&Folder>,
        cindy: &mut Interpreter<impl Screen>,
    ) -> Result<Self, Error> {
        let mut notices = std::mem::take(&mut applet.notices);
        notices.extend(applet.unsupported());
        configure(&applet, cindy);
        let faults = cindy.stage().load(applet.construction());
        notices.extend(faults.into_iter().map(|fault| applet.fault(fault)));
        for (name, image) in applet.images(folder, &mut notices) {
            cindy.add_image(name, image);
        }
        let codes = Slot::ALL.iter().map(|(_, slot)| applet.script(slot, folder, &mut notices));
        let codes: Vec<_> = codes.collect();
        notices.dedup();
        notices.iter().for_each(|notice| cindy.host_mut().notice(notice));
        lend_plugins(&applet, cindy);

        let mut player = Self::bare(cindy);
        for (&(slot, name), codes) in Slot::ALL.iter().zip(codes) {
            for code in codes {
                match compile(&code, cindy)? {
                    Some(program) => player.scripts[slot as usize].push(program),
                    None => {
                        let message =
                            format!("the {name} script has a syntax error, and is left out");
                        cindy.host_mut().notice(&Notice::fault(message, None));
                    }
                }
            }
        }
        player.assign_scripts(&applet, cindy);
        (player.port, player.page) = (applet.port, Some(applet.text));
        player.browser = applet.browser.map(|browser| (browser, applet.index));

        let config = &applet.call.config;
        let animation =
            Some(&config["animation"]).filter(|given| is_truthy(given)).unwrap_or(config);
        let autoplay = is_truthy(&animation["autoplay"]).then_some(&Command::Play);
        applet.call.early.iter().try_for_each(|command| player.obey(command, cindy))?;
        player.run(Slot::Init, cindy)?;
        autoplay
            .into_iter()
            .chain(&applet.call.late)
            .try_for_each(|command| player.obey(command, cindy))?;
        player.frame(cindy)?;
        Ok(player)
    }

    fn assign_scripts(&mut self, applet: &Applet, cindy: &mut Interpreter<impl Screen>) {
        let [down, typed, old, up] =
            [Slot::KeyDown, Slot::KeyTyped, Slot::KeyType, Slot::KeyUp].map(|slot| slot as usize);
        if applet.predates([2.0, 9.0, 1888.0]) && self.scripts[down].is_empty() {
            self.scripts.swap(down, typed);
            self.scripts.swap(typed, old);
        }
        self.hears_keys = applet.call.config["keylistener"] == true
            || [down, typed, up].iter().any(|&slot| !self.scripts[slot].is_empty());
        let mut stage = cindy.stage();
        let animation = stage.animation();
        [animation.on_start, animation.on_step, animation.on_stop] =
            [Slot::SimulationStart, Slot::SimulationStep, Slot::SimulationStop]
                .map(|slot| std::mem::take(&mut self.scripts[slot as usize]));
    }
}

fn configure(applet: &Applet, cindy: &mut Interpreter<impl Screen>) {
    let (config, mut stage) = (&applet.call.config, cindy.stage());
    stage.set_view(applet.port.view);
    stage.seed(applet.call.seed);
    let language = config["language"].as_str().filter(|language| !language.is_empty());
    stage.locale().translations = config["translations"][language.unwrap_or("en")].clone();
    stage.locale().language = language.map(str::to_owned);

    let [speed, accuracy] = ["speed", "accuracy"].map(|key| config["animation"][key].as_f64());
    // Older exports have Cinderella's own speed, which is twice as large.
    let factor = if accuracy.is_none() && applet.predates([2.0, 9.0, 1875.0]) { 0.5 } else { 1.0 };
    let animation = stage.animation();
    animation.speed = speed.map_or(animation.speed, |speed| speed * factor);
    animation.accuracy = accuracy.unwrap_or(animation.accuracy);
}

fn lend_plugins(applet: &Applet, cindy: &mut Interpreter<impl Screen>) {
    let mut plugins = applet.plugins();
    for plugin in
        applet.call.config["use"].as_array().into_iter().flatten().filter_map(|name| name.as_str())
    {
        if let Some(message) = plugins.ask(plugin) {
            cindy.host_mut().notice(&Notice::limit(message, applet.text.literal(plugin)));
        }
    }
    *cindy.stage().plugins() = plugins;
}
