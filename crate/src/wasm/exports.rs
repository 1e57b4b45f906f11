//! Whole reports, and results as files. The lean module leaves them out.

use wasm_bindgen::prelude::*;

use super::{from_js, or_errors, scenario_of};
use crate::chart;
use crate::report::{Chart, Fact, Row, Series, csv};
use crate::study::Options;

/// Solves a scenario and its studies: a report or `{errors}`. `options` may be `{charts: true}`.
#[wasm_bindgen(unchecked_return_type = "T.Report | T.Refusal")]
pub fn solve(
    #[wasm_bindgen(unchecked_param_type = "unknown")] scenario: &JsValue,
    #[wasm_bindgen(unchecked_param_type = "{ charts?: boolean }")] options: &JsValue,
) -> JsValue {
    let charts =
        js_sys::Reflect::get(options, &"charts".into()).is_ok_and(|value| value.is_truthy());
    or_errors(
        scenario_of(scenario)
            .and_then(|s| crate::solve_with(&s, Options::default().charts(charts))),
    )
}

/// Rows as CSV.
#[wasm_bindgen(js_name = rowsCsv)]
pub fn rows_csv(
    #[wasm_bindgen(unchecked_param_type = "T.Row[]")] rows: JsValue,
) -> Result<String, JsValue> {
    Ok(csv::rows(&from_js::<Vec<Row>>(rows)?))
}

/// A scenario's rows and facts as CSV for people.
#[wasm_bindgen(js_name = sheetCsv)]
pub fn sheet_csv(
    #[wasm_bindgen(unchecked_param_type = "JsonObject")] scenario: &JsValue,
    #[wasm_bindgen(unchecked_param_type = "T.Row[]")] rows: JsValue,
    #[wasm_bindgen(unchecked_param_type = "T.Fact[]")] facts: JsValue,
) -> Result<String, JsValue> {
    let scenario = scenario_of(scenario).map_err(JsError::from)?;
    Ok(scenario.sheet(&from_js::<Vec<Row>>(rows)?, &from_js::<Vec<Fact>>(facts)?))
}

/// A list of series as CSV.
#[wasm_bindgen(js_name = seriesCsv)]
pub fn series_csv(
    #[wasm_bindgen(unchecked_param_type = "T.Series[]")] series: JsValue,
) -> Result<String, JsValue> {
    Ok(csv::series(&from_js::<Vec<Series>>(series)?))
}

/// A scenario's sweep as tidy CSV, from its report's series.
#[wasm_bindgen(js_name = tidyCsv)]
pub fn tidy_csv(
    #[wasm_bindgen(unchecked_param_type = "unknown")] scenario: &JsValue,
    #[wasm_bindgen(unchecked_param_type = "T.Series[]")] series: JsValue,
) -> Result<String, JsValue> {
    let series: Vec<Series> = from_js(series)?;
    Ok(scenario_of(scenario).and_then(|it| crate::tidy_csv(&it, &series)).map_err(JsError::from)?)
}

/// An upgrade plan as CSV.
#[wasm_bindgen(js_name = upgradesCsv)]
pub fn upgrades_csv(
    #[wasm_bindgen(unchecked_param_type = "T.UpgradePlan")] plan: JsValue,
) -> Result<String, JsValue> {
    Ok(csv::upgrades(&from_js(plan)?))
}

/// A failure study's failures as CSV.
#[wasm_bindgen(js_name = failuresCsv)]
pub fn failures_csv(
    #[wasm_bindgen(unchecked_param_type = "T.FailureStudy")] study: JsValue,
) -> Result<String, JsValue> {
    Ok(csv::failures(&from_js(study)?))
}

/// A failure study's needs as CSV.
#[wasm_bindgen(js_name = needsCsv)]
pub fn needs_csv(
    #[wasm_bindgen(unchecked_param_type = "T.FailureStudy")] study: JsValue,
) -> Result<String, JsValue> {
    Ok(csv::needs(&from_js(study)?))
}

/// A chart's data as CSV.
#[wasm_bindgen(js_name = chartCsv)]
pub fn chart_csv(
    #[wasm_bindgen(unchecked_param_type = "T.Chart")] chart: JsValue,
) -> Result<String, JsValue> {
    Ok(csv::chart(&from_js::<Chart>(chart)?))
}

/// A chart as an SVG document, with its title and legend.
#[wasm_bindgen(js_name = chartSvg)]
pub fn chart_svg(
    #[wasm_bindgen(unchecked_param_type = "T.Chart")] chart: JsValue,
    #[wasm_bindgen(unchecked_param_type = "ChartOptions")] options: JsValue,
) -> Result<String, JsValue> {
    Ok(chart::svg(&from_js(chart)?, &from_js(options)?))
}
