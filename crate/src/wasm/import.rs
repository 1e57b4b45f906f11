//! Spreadsheets and topologies for the page.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::or_errors;
#[cfg(any(feature = "wasm-import", not(feature = "wasm-lean")))]
use super::scenario_of;
use crate::import;

#[derive(Serialize)]
struct Decoded {
    text: String,
}

/// A file's bytes as text, whatever their encoding: `{text}` or `{errors}`.
#[wasm_bindgen(js_name = decodeFile, unchecked_return_type = "{ text: string } | T.Refusal")]
pub fn decode_file(bytes: &[u8]) -> JsValue {
    or_errors(import::decode(bytes).map(|text| Decoded { text }))
}

/// A spreadsheet as the rows of a scenario's table `key`: an `ImportedTable` or `{errors}`.
///
/// `options` are `TableOptions`, and may be left out.
#[cfg(feature = "wasm-import")]
#[wasm_bindgen(js_name = importTable, unchecked_return_type = "{ rows: JsonObject[]; notes: string[] } | T.Refusal")]
pub fn import_table(
    #[wasm_bindgen(unchecked_param_type = "JsonObject")] scenario: &JsValue,
    key: &str,
    bytes: &[u8],
    #[wasm_bindgen(unchecked_param_type = "T.TableOptions | undefined")] options: JsValue,
) -> Result<JsValue, JsValue> {
    let options = super::from_js::<Option<_>>(options)?.unwrap_or_default();
    Ok(or_errors(
        scenario_of(scenario)
            .and_then(|scenario| import::table_with(&scenario, key, bytes, &options)),
    ))
}

/// The top of a spreadsheet, as it is read for a scenario's table `key`: a `Preview` or `{errors}`.
#[cfg(feature = "wasm-import")]
#[wasm_bindgen(js_name = previewTable, unchecked_return_type = "T.Preview | T.Refusal")]
pub fn preview_table(
    #[wasm_bindgen(unchecked_param_type = "JsonObject")] scenario: &JsValue,
    key: &str,
    bytes: &[u8],
    #[wasm_bindgen(unchecked_param_type = "T.TableOptions")] options: JsValue,
) -> Result<JsValue, JsValue> {
    let options = super::from_js(options)?;
    Ok(or_errors(
        scenario_of(scenario).and_then(|scenario| import::preview(&scenario, key, bytes, &options)),
    ))
}

/// The same for a list of demands.
#[cfg(feature = "wasm-import")]
#[wasm_bindgen(js_name = previewDemands, unchecked_return_type = "T.Preview | T.Refusal")]
pub fn preview_demands(
    bytes: &[u8],
    #[wasm_bindgen(unchecked_param_type = "T.TableOptions")] options: JsValue,
) -> Result<JsValue, JsValue> {
    Ok(or_errors(import::demands_preview(bytes, &super::from_js(options)?)))
}

/// The same for a sheet of sites, or else for a billing export.
#[cfg(feature = "wasm-import")]
#[wasm_bindgen(js_name = previewProvider, unchecked_return_type = "T.Preview | T.Refusal")]
pub fn preview_provider(
    bytes: &[u8],
    of_sites: bool,
    #[wasm_bindgen(unchecked_param_type = "T.TableOptions")] options: JsValue,
) -> Result<JsValue, JsValue> {
    Ok(or_errors(import::provider_preview(bytes, of_sites, &super::from_js(options)?)))
}

/// A provider's sites and subscribers as a `backhaul` scenario: an `ImportedProvider` or `{errors}`.
#[cfg(feature = "wasm-import")]
#[wasm_bindgen(js_name = importProvider, unchecked_return_type = "Imported<T.ImportedProvider> | T.Refusal")]
pub fn import_provider(
    sites: Option<Box<[u8]>>,
    subscribers: &[u8],
    #[wasm_bindgen(unchecked_param_type = "T.ProviderOptions")] options: JsValue,
) -> Result<JsValue, JsValue> {
    Ok(or_errors(import::provider(sites.as_deref(), subscribers, &super::from_js(options)?)))
}

/// What a file holds: a list of `FileKind`, or `{errors}`.
#[cfg(feature = "wasm-import")]
#[wasm_bindgen(js_name = recogniseFile, unchecked_return_type = "T.FileKind[] | T.Refusal")]
pub fn recognise_file(bytes: &[u8]) -> JsValue {
    or_errors(import::recognise(bytes))
}

/// Whether the start of a file has the output of iperf, ping, mtr or ss.
#[cfg(feature = "wasm-import")]
#[wasm_bindgen(js_name = isMeasurement)]
pub fn is_measurement(start: &[u8]) -> bool {
    import::is_measurement(start)
}

/// A scenario's table `key` as CSV. Throws if its model has no such table.
#[cfg(any(feature = "wasm-import", not(feature = "wasm-lean")))]
#[wasm_bindgen(js_name = exportTable)]
pub fn export_table(
    #[wasm_bindgen(unchecked_param_type = "JsonObject")] scenario: &JsValue,
    key: &str,
) -> Result<String, JsError> {
    Ok(import::export_table(&scenario_of(scenario)?, key)?)
}

/// A topology file as a scenario: an `ImportedTopology` or a `TopologyRefusal`.
///
/// `options` are `TopologyOptions`, and may be left out.
#[cfg(feature = "wasm-import")]
#[wasm_bindgen(js_name = importTopology, unchecked_return_type = "Imported<T.ImportedTopology> | T.TopologyRefusal")]
pub fn import_topology(
    bytes: &[u8],
    #[wasm_bindgen(unchecked_param_type = "T.TopologyOptions")] options: JsValue,
) -> Result<JsValue, JsValue> {
    let options: Option<import::TopologyOptions> = super::from_js(options)?;
    Ok(match import::topology(bytes, &options.unwrap_or_default()) {
        Ok(imported) => super::to_js(&imported),
        Err(refusal) => super::to_js(&refusal),
    })
}

/// Whether the start of a file is that of a traffic graph's export.
#[cfg(feature = "wasm-import")]
#[wasm_bindgen(js_name = isUsage)]
pub fn is_usage(start: &[u8]) -> bool {
    import::is_usage(start)
}

/// A traffic graph's export, summed up and drawn: a `Usage` or `{errors}`.
#[cfg(feature = "wasm-import")]
#[wasm_bindgen(js_name = readUsage, unchecked_return_type = "T.Usage | T.Refusal")]
pub fn read_usage(
    bytes: &[u8],
    #[wasm_bindgen(unchecked_param_type = "T.UsageOptions")] options: JsValue,
) -> Result<JsValue, JsValue> {
    Ok(or_errors(import::usage(bytes, &super::from_js(options)?, true)))
}

/// What sets the subscribers below a link to a busy hour: a `FittedUsage` or `{errors}`.
#[cfg(not(feature = "wasm-lean"))]
#[wasm_bindgen(js_name = fitUsage, unchecked_return_type = "T.FittedUsage | T.Refusal")]
pub fn fit_usage(
    #[wasm_bindgen(unchecked_param_type = "JsonObject")] scenario: &JsValue,
    link: &str,
    busy_hour: f64,
    growth: Option<f64>,
) -> JsValue {
    super::or_errors(
        scenario_of(scenario).and_then(|it| import::fit_usage(&it, link, busy_hour, growth)),
    )
}
