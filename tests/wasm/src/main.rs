//! `just wasm`. Built for WebAssembly, this does each job of the library and checks its answer.

#[cfg(target_family = "wasm")]
mod jobs;

#[cfg(target_family = "wasm")]
fn main() {
    // There is no standard error to print a failure on.
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    jobs::all().expect("each program and query is valid");
}

#[cfg(not(target_family = "wasm"))]
fn main() {
    panic!("run `just wasm`");
}
