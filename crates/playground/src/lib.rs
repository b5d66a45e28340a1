//! The playground's worker. The page in `../page/` posts it a [`Question`], and it posts back the
//! [`Part`]s of the answer, each as soon as it is known. It only calls `analysis` and `report`.
//!
//! Start at `question.rs` and `answer.rs`, from which the page's TypeScript types are generated. `jobs/`
//! has a file for each view.

mod answer;
mod jobs;
mod problem;
mod question;

use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::answer::Part;
use crate::question::Question;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(part: Ts<Part>);
}

fn post(part: Part) {
    post_message(part.into_ts().expect("a part is plain data"));
}

/// A panic and a full memory end in the same trap. Only a panic says something first.
#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| post(Part::Panic { message: panic.to_string() })));
}

#[wasm_bindgen]
pub fn answer(question: Ts<Question>) -> Result<(), JsError> {
    jobs::answer(&question.to_rust()?, post);
    Ok(())
}

/// Reads a file in any encoding that the command line reads.
#[wasm_bindgen]
pub fn decode(bytes: Vec<u8>) {
    post(match consfree_analysis::internal::decode(bytes) {
        Ok(text) => Part::Text { text },
        Err(error) => Part::NotText { line: error.line, cause: error.message },
    });
}
