//! Plugins. We do the work of a few, and the functions of the others do nothing.

use cindyscript::player::Plugins;

use super::Applet;

/// Those whose work we do: formulas, `colorplot` and `convexhull3d`.
const OURS: [&str; 3] = ["katex", "CindyGL", "QuickHull3D"];

/// The functions of the plugins that come with CindyJS, as far as we lack them.
const FUNCTIONS: [(&str, &str); 7] = [
    (
        "Cindy3D",
        "ambientlight3d background3d begin3d color3d connect3d depthrange3d directionallight3d \
         disablelight3d draw3d drawpoly3d drawsphere3d end3d fieldofview3d fillcircle3d fillpoly3d \
         grestore3d gsave3d linecolor3d lineshininess3d linesize3d lookat3d mesh3d pointcolor3d \
         pointlight3d pointshininess3d pointsize3d renderhints3d shininess3d size3d spotlight3d \
         surfacecolor3d surfaceshininess3d triangle3d alpha3d surfacealpha3d",
    ),
    ("CindyGL", "compile forcerecompile setpixel use8bittextures"),
    (
        "CindyLeap",
        "getleapgesturedata getleaphandsdata getleapmotionmodelmatrix getleapmotionrotationmatrix \
         getleapmotiontransformhaschanged initleapmotion leapdebugprintgestures leapdebugprinthands \
         leapnormalizeposition",
    ),
    (
        "CindyPrint",
        "addcindy3dprintui addcindy3dprintuitubes addcindyglprintui drawprintpreview savecsgmesh \
         saveisomeshtofile savetubemesh updatepreviewcdy3d updatepreviewcdygl updatepreviewtubes",
    ),
    (
        "CindyXR",
        "getxrbounds getxrinputsources getxrnumviews getxrprojectionmatrix getxrviewmatrix \
         getxrviewportsize initxrcindy3d initxrcindygl xr",
    ),
    ("midi", "instrument loadinstruments midiposition playmelody playtone"),
    ("symbolic", "diff"),
];

impl Applet {
    pub(crate) fn plugins(&self) -> Plugins {
        // A page loads a plugin with a tag, by its name, or by calling `playtone` or `colorplot`.
        let html = &self.text.html;
        let is_loaded =
            |plugin: &str| html.contains(plugin) || matches!(plugin, "midi" | "CindyGL");
        let known = FUNCTIONS.iter().filter(|(plugin, _)| is_loaded(plugin));
        let known = known
            .flat_map(|(plugin, names)| names.split_whitespace().map(move |name| (name, *plugin)));
        let own = self.call.plugins.iter();
        let own =
            own.flat_map(|(plugin, names)| names.iter().map(move |name| (&**name, &**plugin)));
        let mut plugins = Plugins::default();
        plugins.present = &OURS;
        plugins.lacking = known
            .chain(own)
            .map(|(name, plugin)| (name.to_lowercase(), plugin.to_owned()))
            .collect();
        plugins
    }
}
