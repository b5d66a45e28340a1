//! `just wasm`. Built for WebAssembly, this does each job of the library and checks its answer.
//! Built natively, it runs that module under Node.js.

#[cfg(target_family = "wasm")]
mod jobs;

#[cfg(target_family = "wasm")]
fn main() {
    // There is no standard error to print a failure on.
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    jobs::all().expect("each program and query is valid");
}

#[cfg(not(target_family = "wasm"))]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let module = std::path::PathBuf::from(std::env::args_os().nth(1).ok_or("name the module")?);
    let folder = module.with_extension("node");
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(&module).out_name("jobs").nodejs(true)?.generate(&folder)?;
    if !std::process::Command::new("node").arg(folder.join("jobs.js")).status()?.success() {
        return Err("a job failed in WebAssembly".into());
    }
    println!("Each job gave its answer in WebAssembly.");
    Ok(())
}
