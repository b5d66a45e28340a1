//! The symbols that a `.cf` file may use without defining them.

use std::sync::LazyLock;

use crate::source::PRELUDE;
use crate::tree::Module;
use crate::{FileId, parse_file};

/// It is parsed only if some program needs it.
pub fn prelude() -> &'static Module {
    static MODULE: LazyLock<Module> =
        LazyLock::new(|| parse_file(PRELUDE.text(), FileId::PRELUDE).0);
    &MODULE
}

#[test]
fn the_prelude_parses() {
    assert_eq!(parse_file(PRELUDE.text(), FileId::PRELUDE).1, []);
}
