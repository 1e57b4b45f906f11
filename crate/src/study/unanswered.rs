//! What stands where the answer would be, when the present point has none.

use super::Plan;
use crate::framework::{Code, MAX_TRACES, Method, Routed};
use crate::report::{Answer, Axis, Chart, Marker, MarkerKind, Report, Solution, Style, Trace};
use crate::scenario::Problem;
use crate::units::{Unit, format};

/// For an overloaded scenario: where, and by how much. A network is drawn with its loads.
pub(super) fn add_overloaded(report: &mut Report, plan: &Plan) {
    let problem = &plan.base.problem;
    let mut sentence = plan.overloads.first().map(|it| it.message.clone()).unwrap_or_default();
    let fixed = problem.model.routed().and_then(|own| Some((own.traffic.clone()?, own)));
    if let Some((traffic, Routed { network, names, .. })) = fixed {
        let loads = network.loads(&traffic);
        let (worst, load) = names.busiest(&loads);
        if plan.overloads.len() > 1 {
            sentence = format!(
                "{} links are overloaded, so transfers pile up without end. The worst is “{worst}”, \
                 at {} of its capacity.",
                plan.overloads.len(),
                format(load, Unit::Probability)
            );
        }
        if let Some(&method) = problem.methods.first().filter(|_| plan.charts) {
            let nothing = Solution::default();
            let view = problem.view_by(method, &nothing);
            report.diagram = Some(names.diagram(network, &loads, &view, problem.info.headline));
            report.charts.push(load_chart(&names.links, &loads));
        }
    }
    report.answer = Some(Answer { sentence, ..Answer::default() });
}

/// The loads of the busiest few links.
fn load_chart(links: &[String], loads: &[f64]) -> Chart {
    let mut order: Vec<usize> = (0..loads.len()).collect();
    order.sort_by(|&a, &b| loads[b].total_cmp(&loads[a]));
    order.truncate(MAX_TRACES);
    let x = Axis::of_names("Link", order.iter().map(|&link| links[link].clone()).collect());
    let y = Axis::from_zero("Load", Unit::Probability);
    let (places, heights) =
        (0..).map(f64::from).zip(order.iter().map(|&at| Some(loads[at]))).unzip();
    Chart {
        traces: vec![Trace::new("load", Style::Bars, places, heights)],
        markers: vec![Marker::at_y(MarkerKind::Reference, "capacity", 1.0)],
        ..Chart::new("load", "Load of the busiest links", x, y)
    }
}

/// Why each method that ran was left out is in the warnings. This names the others.
pub(super) fn unsolved(problem: &Problem, present: &Solution) -> Answer {
    let failures = [Code::TooLarge, Code::NotConverged, Code::OutOfRange];
    let failed = |method: &Method| {
        let mut own = present.warnings.iter().filter(|warning| warning.method == method.name);
        own.any(|warning| failures.iter().any(|code| code.is(warning)))
    };
    let instead: Vec<String> = problem
        .ranked()
        .filter(|method| !failed(method))
        .map(|method| method.name.into())
        .collect();
    let sentence = match instead.first() {
        Some(first) => format!(
            "None of the methods that ran can answer this scenario. Run {} instead, with \"methods\": [\"{first}\"].",
            instead.join(" or ")
        ),
        None => "No method can answer this scenario. Make it smaller, or lighten its load.".into(),
    };
    Answer { sentence, instead, ..Answer::default() }
}
