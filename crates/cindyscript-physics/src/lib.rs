//! Physics for a construction: points become masses and suns, and segments springs and walls.
//!
//! The laws, their defaults and the way a step is taken are those of CindyJS's CindyLab, since a
//! path is the same only if all of them are.
//!
//! ```
//! use cindyscript_geometry::Construction;
//! use cindyscript_physics::Lab;
//! use serde_json::json;
//!
//! let mut scene = Construction::from_json(&json!([{"name": "A", "type": "Free", "pos": [0, 0]}]))?;
//! let behaviors = json!([{"type": "Environment", "gravity": 2}, {"type": "Mass", "geo": ["A"]}]);
//! let (mut lab, faults) = Lab::from_json(&behaviors, &scene);
//! assert!(faults.is_empty());
//! lab.start(&scene);
//! lab.advance(&mut scene, 3.0, None, &|| ());
//! assert!((lab.masses()[0].velocity.im + 6.0).abs() < 1e-9);
//! # Ok::<(), cindyscript_geometry::Error>(())
//! ```

mod behavior;
mod bounce;
mod forces;
mod integrate;
mod lab;
mod load;

pub use behavior::{Environment, Mass, Push, Role, Vector};
pub use integrate::Tolerance;
pub use lab::Lab;
