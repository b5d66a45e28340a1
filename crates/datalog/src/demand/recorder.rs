//! What the engine tells an observer. With [`Silent`] these calls compile to nothing.

use consfree_program::ValueId;

use super::calls::CallId;
use super::frames::FrameId;
use crate::lower::SiteId;

#[allow(unused_variables, reason = "the defaults ignore their arguments")]
pub(crate) trait Recorder: Default + Send + 'static {
    /// A call starts on its rules.
    fn entered(&mut self, call: CallId) {}

    fn matched(&mut self, call: CallId) {}

    fn called(&mut self, caller: CallId, callee: CallId) {}

    fn saved(&mut self, frame: FrameId) {}

    fn restored(&mut self, frame: FrameId) {}

    /// The running frame goes on from `site`, with `value` unless the site is a fork.
    fn passed(&mut self, site: SiteId, value: ValueId) {}

    /// The running frame gives its call a new result.
    fn confirmed(&mut self, call: CallId, value: ValueId) {}

    fn bytes(&self) -> usize {
        0
    }
}

#[derive(Default)]
pub(crate) struct Silent;

impl Recorder for Silent {}
