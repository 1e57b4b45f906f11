//! Solving in workers: the page keeps a session, and workers run its tasks.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::{Date, Function};
use wasm_bindgen::prelude::*;

use super::{from_js, scenario_of, to_js};
use crate::fields::Refusal;
use crate::lean::LEAN;
use crate::report::Report;
use crate::study::{self, Outcome, Plan, Stage, Task};

/// A task tells of its progress at most this often, in milliseconds.
const PROGRESS_INTERVAL: f64 = 100.0;

fn plan_of(scenario: &JsValue) -> Result<Plan, Refusal> {
    Ok(Plan::new(&scenario_of(scenario)?, true)?)
}

thread_local! {
    /// The scenario of the last task, with its plan.
    static CHECKED: RefCell<Option<(JsValue, Rc<Plan>)>> = const { RefCell::new(None) };
}

/// A worker runs many tasks of one scenario, and checks it once. It is known by its identity.
fn checked(scenario: &JsValue) -> Result<Rc<Plan>, Refusal> {
    let plan = match CHECKED.take().filter(|(last, _)| last == scenario) {
        Some((_, plan)) => plan,
        None => Rc::new(plan_of(scenario)?),
    };
    CHECKED.set(Some((scenario.clone(), plan.clone())));
    Ok(plan)
}

/// One scenario's tasks, and the report that their outcomes make.
#[wasm_bindgen]
pub struct Session(Result<study::Session, Refusal>);

#[wasm_bindgen]
impl Session {
    /// Checks a scenario, and solves nothing.
    #[wasm_bindgen(constructor)]
    pub fn new(#[wasm_bindgen(unchecked_param_type = "JsonObject")] scenario: &JsValue) -> Self {
        Self(plan_of(scenario).map(study::Session::new))
    }

    /// The scenario's faults. With any, there are no tasks.
    #[wasm_bindgen(unchecked_return_type = "T.Fault[]")]
    pub fn errors(&self) -> JsValue {
        to_js(self.0.as_ref().err().map_or(&Vec::new(), |refusal| &refusal.errors))
    }

    /// Whether the lean module is enough for it, as far as can be told without solving.
    #[wasm_bindgen(js_name = isLean)]
    pub fn is_lean(&self) -> bool {
        self.0.as_ref().map_or(true, |session| session.plan.is_lean())
    }

    /// The tasks of one stage, the most urgent first.
    #[wasm_bindgen(unchecked_return_type = "T.Task[]")]
    pub fn tasks(
        &self,
        #[wasm_bindgen(unchecked_param_type = "T.Stage")] stage: JsValue,
    ) -> Result<JsValue, JsValue> {
        let stage: Stage = from_js(stage)?;
        let mut tasks = self.0.as_ref().map(|session| session.plan.tasks()).unwrap_or_default();
        tasks.retain(|task| task.stage() == stage);
        Ok(to_js(&tasks))
    }

    /// Takes the outcome of one of this session's tasks, whole or partial.
    pub fn accept(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "T.Outcome")] outcome: JsValue,
    ) -> Result<(), JsValue> {
        if let Ok(session) = &mut self.0 {
            session.accept(from_js(outcome)?);
        }
        Ok(())
    }

    /// The report, as far as the outcomes have come.
    #[wasm_bindgen(unchecked_return_type = "T.Report")]
    pub fn report(&self) -> JsValue {
        let session = self.0.as_ref().ok().filter(|_| !LEAN || self.is_lean());
        to_js(&session.map_or_else(Report::default, study::Session::report))
    }
}

/// Runs one task of a scenario, which must not be changed in place afterwards. `on_progress` hears
/// the share done and the outcome so far.
#[wasm_bindgen(js_name = runTask, unchecked_return_type = "T.Outcome")]
pub fn run_task(
    #[wasm_bindgen(unchecked_param_type = "JsonObject")] scenario: &JsValue,
    #[wasm_bindgen(unchecked_param_type = "T.Task")] task: JsValue,
    #[wasm_bindgen(
        unchecked_param_type = "((done: number, partial?: T.Outcome) => void) | undefined"
    )]
    on_progress: Option<Function>,
) -> Result<JsValue, JsValue> {
    let (plan, task) = (checked(scenario).map_err(JsError::from)?, from_js::<Task>(task)?);
    let mut last = Date::now();
    let outcome = study::run(&plan, task, &mut |done, so_far| {
        if let Some(listener) =
            on_progress.as_ref().filter(|_| done < 1.0 && Date::now() - last >= PROGRESS_INTERVAL)
        {
            // A listener that throws must not unwind through the solver.
            let _ = listener.call2(
                &JsValue::NULL,
                &done.into(),
                &to_js(&Outcome { task, done, finding: so_far() }),
            );
            last = Date::now();
        }
    });
    Ok(to_js(&outcome))
}
