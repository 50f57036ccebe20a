//! All that the studio's page asks of the library, so that the page needs no geometry.
//!
//! This is no part of the public interface, and changes together with `plugins/web/studio/workers/protocol.ts`.
//! Places are millimetres of the finished piece, with Y up.

mod desk;
mod drawing;
mod job;
mod remark;
mod reshape;
mod setup;
mod show;

pub use desk::{Desk, NamedFile};
pub use remark::Remark;
pub use reshape::{Reshape, Reshaped};
pub use setup::Setup;
pub use show::Shown;

// The package's `convert` names its files as the command does.
pub use crate::drawing::parts::{files_of, split};
