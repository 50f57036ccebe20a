//! fairline for JavaScript: one call that takes a request as JSON, and answers in JSON and bytes.
//!
//! `library/core.ts` makes the call, and `studio/workers/protocol.ts` has the studio's side of these types.

mod convert;
mod order;
mod path;
mod remark;
mod smooth;
mod studio;

use fairline::Fonts;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::wasm_bindgen;

use remark::Remark;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Request {
    Convert(convert::Convert),
    Studio(Box<studio::Request>),
    Flags,
}

/// One request with its files, and afterwards the file that it wrote.
#[wasm_bindgen]
pub struct Call {
    input: Vec<u8>,
    fonts: Vec<Vec<u8>>,
    output: Vec<u8>,
}

#[wasm_bindgen]
impl Call {
    #[wasm_bindgen(constructor)]
    pub fn new(input: Vec<u8>) -> Self {
        Self { input, fonts: Vec::new(), output: Vec::new() }
    }

    pub fn add_font(&mut self, file: Vec<u8>) {
        self.fonts.push(file);
    }

    /// Answers `{"Ok": …}` or `{"Err": …}`.
    pub fn run(&mut self, request: &str) -> String {
        // The linker drops whatever the other branch alone needs.
        let answer = if cfg!(feature = "smooth") {
            serde_json::from_str(request).map(|smooth: smooth::Smooth| reply(smooth.run()))
        } else {
            serde_json::from_str(request).map(|request| self.answer(request))
        };
        answer.unwrap_or_else(|error| reply::<(), _>(Err(Remark::usage(error.to_string()))))
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.output
    }
}

impl Call {
    fn answer(&mut self, request: Request) -> String {
        let fonts = Fonts::from_files(std::mem::take(&mut self.fonts));
        match request {
            Request::Convert(convert) => reply(convert.run(&self.input, fonts, &mut self.output)),
            Request::Studio(request) => reply::<_, ()>(Ok(request.run(&self.input, fonts, &mut self.output))),
            Request::Flags => reply::<_, ()>(Ok(order::flags())),
        }
    }
}

fn reply<T: Serialize, E: Serialize>(result: Result<T, E>) -> String {
    // Only a map whose keys are not text could fail, and there is none.
    serde_json::to_string(&result).unwrap_or_default()
}
