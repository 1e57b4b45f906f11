//! The reader of measurements, which takes a file in pieces. It solves, so only the full module has it.

use wasm_bindgen::prelude::*;

use super::{from_js, or_errors};
use crate::import;

/// Reads the outputs of iperf, ping, mtr and ss.
#[wasm_bindgen]
pub struct MeasurementReader(import::MeasurementReader);

#[wasm_bindgen]
impl MeasurementReader {
    /// A reader for so many bytes in all. Throws if that is past the limit.
    #[wasm_bindgen(constructor)]
    pub fn new(size: f64) -> Result<Self, JsError> {
        import::MeasurementReader::admit(size as u64)?;
        Ok(Self(import::MeasurementReader::default()))
    }

    /// Takes the next bytes of a file.
    pub fn push(&mut self, bytes: &[u8]) {
        self.0.push(bytes);
    }

    /// Says that a file has ended.
    #[wasm_bindgen(js_name = endFile)]
    pub fn end_file(&mut self) {
        self.0.end_file();
    }

    /// The scenario for all that has been read, or `{errors}`.
    #[wasm_bindgen(unchecked_return_type = "Imported<T.ImportedMeasurement> | T.Refusal")]
    pub fn finish(
        &self,
        #[wasm_bindgen(unchecked_param_type = "T.MeasurementOptions")] options: JsValue,
    ) -> Result<JsValue, JsValue> {
        Ok(or_errors(self.0.finish(&from_js(options)?)))
    }
}
