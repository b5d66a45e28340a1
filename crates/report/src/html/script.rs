//! A page is one file, so its script has the text of the modules in place of their imports.

/// `modules` come after those that they import, and the last exports `show`.
pub(super) fn script(modules: &[&str], show: &str) -> String {
    let text = [include_str!("host.js")].iter().chain(modules);
    let lines = text.flat_map(|it| it.split_inclusive('\n'));
    format!(
        "{}{show}(ownFile);\n",
        String::from_iter(lines.filter(|it| !it.starts_with("import ")))
    )
}
