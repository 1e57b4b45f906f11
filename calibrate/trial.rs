//! A scenario with its simulation, which is kept on disk since it takes long.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use flowlab::Scenario;
use flowlab::report::Report;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::design::{Draw, Style, design};

const CACHE: &str = "build/simulated";
/// A simulation whose main figure is less sure than this judges nothing.
const WIDEST: f64 = 0.2;
/// The metrics that are compared.
const KEPT: [&str; 6] =
    ["throughput", "transfer_time", "transfer_time_p50", "transfer_time_p95", "delay", "loss"];

/// A simulated mean.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Figure {
    pub subject: String,
    pub metric: String,
    pub value: f64,
    pub ci95: f64,
}

pub struct Trial {
    pub draw: Draw,
    /// The scenario, set to be solved by `refined`.
    pub scenario: Scenario,
    pub figures: Vec<Figure>,
}

impl Trial {
    pub fn is_sharing(&self) -> bool {
        self.draw.scenario["model"] == "sharing"
    }

    /// The metric that it is judged by.
    pub fn main(&self) -> &'static str {
        if self.is_sharing() { "throughput" } else { "transfer_time" }
    }

    fn is_firm(&self) -> bool {
        let mut main = self.figures.iter().filter(|it| it.metric == self.main()).peekable();
        main.peek().is_some() && main.all(|it| it.value > 0.0 && it.ci95 <= WIDEST * it.value)
    }
}

fn by(method: &str, scenario: &Value, events: Option<u64>) -> Scenario {
    let mut scenario = scenario.clone();
    scenario["methods"] = json!([method]);
    if let Some(events) = events {
        scenario["check"] = json!({"method": method, "events": events});
    }
    Scenario::from_json(scenario).expect("the design makes valid scenarios")
}

/// None, if the scenario is too large for the simulator or a row went unobserved.
fn simulate(scenario: &Value, events: u64) -> Vec<Figure> {
    let is_whole = |report: &Report| report.warnings.iter().all(|it| it.code != "unobserved");
    let report =
        flowlab::solve(&by("packet-simulation", scenario, Some(events))).ok().filter(is_whole);
    let rows = report.into_iter().flat_map(|report| report.rows);
    let is_derived = |metric: &str| metric == "throughput" && scenario["model"] == "transfers";
    rows.filter(|row| {
        row.method == "packet-simulation"
            && KEPT.contains(&&*row.metric)
            && !is_derived(&row.metric)
    })
    .map(|row| Figure {
        ci95: row.ci95.unwrap_or(0.0),
        value: row.value,
        subject: row.subject,
        metric: row.metric,
    })
    .collect()
}

/// Does `work` on every item, on all cores.
pub fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        places.map_while(|nth| Some((nth, work(items.get(nth)?)))).collect::<Vec<_>>()
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut results: Vec<_> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(worker)).collect();
        workers.into_iter().flat_map(|it| it.join().expect("a worker panicked")).collect()
    });
    results.sort_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}

fn digest(text: &str) -> String {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// The draws whose simulations are firm. Each comes from the cache if a simulator that
/// behaves as this one does has run it before.
pub fn trials(draws: Vec<Draw>) -> std::io::Result<Vec<Trial>> {
    let probes =
        in_parallel(&design(Style::Unusual, 0, 40), |draw| simulate(&draw.scenario, 100_000));
    let folder = Path::new(CACHE).join(digest(&format!("{probes:.9?}")));
    std::fs::create_dir_all(&folder)?;

    let simulated = in_parallel(&draws, |Draw { scenario, events, .. }| {
        let file = folder.join(digest(&format!("{scenario} {events}")));
        let kept = std::fs::read(&file).ok().and_then(|text| serde_json::from_slice(&text).ok());
        kept.map(Ok).unwrap_or_else(|| {
            let figures = simulate(scenario, *events);
            std::fs::write(&file, json!(figures).to_string()).map(|()| figures)
        })
    });
    let mut trials = Vec::new();
    for (draw, figures) in draws.into_iter().zip(simulated) {
        trials.push(Trial {
            scenario: by("refined", &draw.scenario, None),
            draw,
            figures: figures?,
        });
    }
    trials.retain(Trial::is_firm);
    Ok(trials)
}
