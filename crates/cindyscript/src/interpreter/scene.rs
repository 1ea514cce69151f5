//! The screen and the construction, as a program that embeds the interpreter sets them up.

use cindyscript_geometry::Construction;
use refcheck_canvas::Image;

use super::Interpreter;
use crate::diagnostic::{Error, ErrorKind};
use crate::elements::Elements;
use crate::host::Host;

impl<H: Host> Interpreter<H> {
    /// Sets the size of the screen in pixels, and the rectangle `[left, top, right, bottom]` of
    /// script coordinates that must fit in it. Without one, a unit is 25 pixels, and the origin
    /// lies 250.5 pixels from the left and the lower edge.
    pub fn set_view(&mut self, size: (u32, u32), visible: Option<[f64; 4]>) {
        self.vm.graphics_mut().set_view([size.0, size.1].map(f64::from), visible);
    }

    /// Sets the colour that points have at first and after `greset()`. Channels run from 0 to 1.
    pub fn set_point_color(&mut self, color: [f64; 3]) {
        self.vm.graphics_mut().initial.point_color = color;
        self.vm.graphics_mut().state.point_color = color;
    }

    /// Makes an image known to scripts under `name`.
    pub fn add_image(&mut self, name: &str, image: Image) {
        self.vm.graphics_mut().images.insert(name.to_owned(), image);
    }

    /// Replaces the construction by a list of `{name, type, args, …}` objects, which is the form
    /// of CindyJS's `geometry` option. An error names the element at fault, and changes nothing.
    pub fn load_construction(&mut self, elements: &serde_json::Value) -> Result<(), Error> {
        let construction = Construction::from_json(elements)
            .map_err(|error| Error::new(ErrorKind::Construction, error.to_string()))?;
        self.vm.elements = Elements::new(construction);
        Ok(())
    }

    /// Like [`Self::load_construction`], but keeps all that can be kept, and returns the faults.
    ///
    /// A faulty element stays if CindyJS keeps it. Otherwise it is left out with its dependants.
    pub fn salvage_construction(&mut self, elements: &serde_json::Value) -> Vec<Error> {
        let (construction, faults) = Construction::salvage(elements);
        self.vm.elements = Elements::new(construction);
        faults.iter().map(|fault| Error::new(ErrorKind::Construction, fault.to_string())).collect()
    }

    /// Draws the elements of the construction with their labels, above what scripts have drawn.
    /// It starts with a `greset()`.
    pub fn draw_construction(&mut self) -> Result<(), Error> {
        self.guarded(|vm| {
            vm.reset_graphics();
            vm.draw_construction();
        })
    }
}
