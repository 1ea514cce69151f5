//! Dynamic geometry: elements that are defined from other elements, and follow when those move.
//!
//! Coordinates are complex and homogeneous, so a meet of parallels or of disjoint circles is a
//! point like any other. Scaling and the order of solutions are those of CindyJS.
//!
//! ```
//! use cindyscript_geometry::{Construction, Target, Vec3};
//!
//! let mut construction = Construction::from_json(&serde_json::json!([
//!     {"name": "A", "type": "Free", "pos": [0, 0]},
//!     {"name": "B", "type": "Free", "pos": [1, 0]},
//!     {"name": "M", "type": "Mid", "args": ["A", "B"]},
//! ]))?;
//! let [b, m] = ["B", "M"].map(|name| construction.find(name).unwrap());
//! construction.move_to(b, Target::Position(Vec3::real(0.0, 1.0, 1.0)));
//! assert_eq!(construction[m].shape().coordinates(), Some(Vec3::real(0.0, 0.5, 1.0)));
//! # Ok::<(), cindyscript_geometry::Error>(())
//! ```

mod algebra;
mod appearance;
mod construction;
mod defaults;
mod definition;
mod element;
mod error;
mod shape;
mod state;
mod step;
mod types;

pub use algebra::{Mat3, Vec3};
pub use appearance::{Appearance, Arrow, Clip, Dash, Dock, Label, Share};
pub use construction::{Construction, Grip, Snap, Snapshot};
pub use definition::Definition;
pub use element::{Element, Id};
pub use error::Error;
pub use shape::{Conic, Kind, Moebius, Projective, Segment, Shape};
pub use step::Target;
pub use types::type_names;
