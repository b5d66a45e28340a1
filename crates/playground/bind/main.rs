//! `consfree-bind web|node MODULE FOLDER` writes `library.js`, its types and the module that it loads.
//!
//! The `wasm-bindgen` command does the same, but must have just the version that the module was built
//! with. This gets that from `Cargo.lock`, and needs no installing.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, host, module, folder] = &Vec::from_iter(std::env::args_os())[..] else {
        return Err("give `web` or `node`, a module and a folder".into());
    };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    match host.to_str() {
        Some("web") => bindgen.web(true)?.remove_name_section(true),
        Some("node") => bindgen.nodejs(true)?,
        _ => return Err("the host is `web` or `node`".into()),
    };
    Ok(bindgen.input_path(module).out_name("library").typescript(true).generate(folder)?)
}
