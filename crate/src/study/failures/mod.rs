//! The failure study: each link fails in turn, both directions together. The routes that crossed it
//! take the shortest path that is left, and the scenario is solved again.

mod cure;
mod summary;

use std::cell::OnceCell;
use std::collections::HashMap;

use super::task::Finding;
use crate::fields::{Fault, Handle, Route};
use crate::framework::inputs::ROUND_TRIP;
use crate::framework::inputs::links::{FROM, TO};
use crate::framework::{Method, Routed};
use crate::network::Network;
use crate::network::routing::{Edge, Router};
use crate::report::{Change, Failure, LinkLoad, Overload, Solution};
use crate::scenario::studies::FailureFields;
use crate::scenario::{Effort, Problem};
use crate::units::{Unit, format};

/// The most failures times rows and links: some minutes of work.
const MAX_WORK: f64 = 2e7;
/// The load that a link may reach, where traffic is fixed and the study names none.
const USUAL_MAX_LOAD: f64 = 0.9;
/// A change by less than this share is the solver's tolerance.
const UNCHANGED: f64 = 1e-4;

pub(super) struct Failures {
    edges: Vec<Edge>,
    /// The links that fail together. The first has none, and stands for the network as it is.
    pub outages: Vec<Vec<usize>>,
    /// Whether the rows take whatever they can get, and have no fixed traffic.
    pub is_elastic: bool,
    max_load: f64,
    intact: OnceCell<Intact>,
}

/// The scenario with every link up.
struct Intact {
    /// The most trusted analytical method that solves it, and each row's headline metric by that.
    solved: Option<(&'static Method, Vec<f64>)>,
    /// Each row's traffic, or where that is elastic its throughput.
    rates: Vec<f64>,
}

/// What becomes of a row in a failure.
#[derive(PartialEq)]
enum Fate {
    Kept,
    Detour(Vec<usize>),
    CutOff,
}

impl Failures {
    pub(super) fn asked(problem: &Problem, fields: FailureFields) -> Result<Self, Fault> {
        let fault = |message: String| Fault::new(fields.at.path(), message);
        let routed = problem.model.routed().ok_or_else(|| {
            fault(format!("A failure study needs routes, which {} lacks", problem.info.name))
        })?;
        let edges = edges(&routed)?;
        let outages = outages(&edges);
        let size = routed.names.routes.len() + edges.len();
        if outages.len() as f64 * size as f64 > MAX_WORK {
            let limit = format(MAX_WORK, Unit::Count);
            let message = format!("Failures times rows and links are past the limit of {limit}");
            return Err(fault(message));
        }
        let usual = if routed.traffic.is_some() { USUAL_MAX_LOAD } else { 1.0 };
        let max_load = fields.max_load.unwrap_or(usual);
        Ok(Self {
            edges,
            outages,
            is_elastic: routed.traffic.is_none(),
            max_load,
            intact: OnceCell::new(),
        })
    }

    fn intact(&self, problem: &Problem, routed: &Routed) -> &Intact {
        self.intact.get_or_init(|| {
            let analytical = problem.methods.iter().copied().chain(problem.ranked());
            let mut solved = analytical.filter(|method| !method.simulated).filter_map(|method| {
                let values = headline(problem, method, &solve(problem, method)?);
                (values.len() == routed.names.routes.len()).then_some((method, values))
            });
            let solved = solved.next();
            let rates = routed.traffic.clone().or(solved.as_ref().map(|own| own.1.clone()));
            Intact { solved, rates: rates.unwrap_or(vec![0.0; routed.names.routes.len()]) }
        })
    }

    /// Each row's fate. Rows with one source share a search.
    fn fates(&self, network: &Network, down: &[usize]) -> Vec<Fate> {
        let mut fates: Vec<Fate> = network.routes.iter().map(|_| Fate::Kept).collect();
        let source = |row: usize| self.edges[network.routes[row][0]].from;
        let mut hit: Vec<usize> =
            down.iter().flat_map(|&at| network.crossing[at].clone()).collect();
        hit.sort_unstable_by_key(|&row| source(row));
        let mut router = Router::new(&self.edges, down, false);
        for row in hit {
            let end = network.routes[row].last().map_or(0, |&link| self.edges[link].to);
            let detour = router.route(source(row), end).filter(|route| !route.is_empty());
            fates[row] = detour.map_or(Fate::CutOff, Fate::Detour);
        }
        fates
    }

    /// The scenario with its detours, and without the rows that are cut off.
    fn rerouted(&self, problem: &Problem, routed: &Routed, fates: &[Fate]) -> Problem {
        let there_and_back = |route: &[usize]| {
            2.0 * route.iter().map(|&link| self.edges[link].cost.delay.0).sum::<f64>()
        };
        let record = problem.record.with_rows(routed.names.table, &mut |nth, row| {
            let mut row = row.clone();
            match &fates[nth] {
                Fate::Kept => {}
                Fate::CutOff => return None,
                Fate::Detour(route) => {
                    let old = row.number(&ROUND_TRIP)?;
                    let beyond = (old - there_and_back(&routed.network.routes[nth])).max(0.0);
                    let new = beyond + there_and_back(route);
                    row.set_number(&ROUND_TRIP, if new > 0.0 { new } else { old });
                    row.set_route(&Handle::<Route>::ROUTE, route);
                }
            }
            Some(row)
        });
        problem.with_record(record)
    }

    /// Solves one of the outages.
    pub(super) fn solve(&self, problem: &Problem, nth: usize) -> Option<Finding> {
        let (routed, down) = (problem.model.routed()?, &self.outages[nth]);
        let (names, intact) = (routed.names, self.intact(problem, &routed));
        let fates = self.fates(routed.network, down);
        let is_left = |row: &usize| !matches!(fates[*row], Fate::CutOff);
        let (left, cut_off): (Vec<usize>, Vec<usize>) = (0..fates.len()).partition(is_left);
        let rerouted = fates.iter().filter(|fate| matches!(fate, Fate::Detour(_))).count();

        let changed = self.rerouted(problem, &routed, &fates);
        let network = changed.model.routed()?.network;
        let rates: Vec<f64> = left.iter().map(|&row| intact.rates[row]).collect();
        let mut asked = network.loads(&rates);
        down.iter().for_each(|&link| asked[link] = 0.0);
        let is_solvable = !left.is_empty() && rerouted + cut_off.len() > 0;
        let solved = intact.solved.as_ref().filter(|_| is_solvable).and_then(|(method, before)| {
            let solution = solve(&changed, method)?;
            Some((before, headline(&changed, method, &solution), solution))
        });
        let worst = solved.as_ref().and_then(|(before, after, _)| {
            let change = |(&row, &after): (&usize, &f64)| Change {
                subject: names.routes[row].clone(),
                before: before[row],
                after,
            };
            let harm = |change: &Change| summary::harm(change, problem.info.headline);
            let changes = left.iter().zip(after).map(change);
            changes.max_by(|a, b| harm(a).total_cmp(&harm(b))).filter(|it| harm(it) > UNCHANGED)
        });

        let elastic = solved.as_ref().filter(|_| routed.traffic.is_none());
        let used = elastic.map_or_else(|| asked.clone(), |own| network.loads(&own.1));
        let usual = routed.network.loads(&intact.rates);
        let differs = |&link: &usize| {
            let moved = |loads: &[f64]| (loads[link] - usual[link]).abs() > UNCHANGED * usual[link];
            down.is_empty() || moved(&asked) || moved(&used)
        };
        let load = |link: usize| LinkLoad {
            link,
            load: used[link],
            traffic: asked[link] * network.links[link].capacity.0,
        };
        let overload = |(name, &load): (&String, &f64)| {
            let is_over = routed.traffic.is_some() && load >= 1.0 - 1e-12;
            is_over.then(|| Overload { link: name.clone(), load })
        };
        let mut overloaded: Vec<_> = names.links.iter().zip(&asked).filter_map(overload).collect();
        overloaded.sort_by(|a, b| b.load.total_cmp(&a.load));
        let failure = Failure {
            name: down.first().map(|&link| names.ends[link].join(" – ")).unwrap_or_default(),
            links: down.iter().map(|&link| names.links[link].clone()).collect(),
            rerouted,
            cut_off: cut_off.iter().map(|&row| names.routes[row].clone()).collect(),
            loads: (0..asked.len()).filter(differs).map(load).collect(),
            overloaded,
            worst,
        };
        let is_stable = failure.overloaded.is_empty();
        let unsolved = is_stable && solved.is_none() && (is_solvable || intact.solved.is_none());
        let warnings = match solved {
            Some((.., solution)) => solution.warnings,
            None => summary::unsolved(problem).filter(|_| unsolved).into_iter().collect(),
        };
        Some(Finding::Failure(failure, warnings))
    }
}

fn solve(problem: &Problem, method: &'static Method) -> Option<Solution> {
    let is_stable = problem.model.overloads().is_empty();
    is_stable.then(|| problem.solve_by(method, Effort::default(), &mut |_, _| ()).ok())?
}

/// Each row's value of the headline metric.
fn headline(problem: &Problem, method: &Method, solution: &Solution) -> Vec<f64> {
    solution.column(method.name, problem.info.headline.name).map(|row| row.value).collect()
}

/// The links between numbered nodes. Each must name both of its own.
fn edges(routed: &Routed) -> Result<Vec<Edge>, Fault> {
    let mut nodes: HashMap<&str, usize> = HashMap::new();
    let mut edges = Vec::new();
    for (nth, ends) in routed.names.ends.iter().enumerate() {
        if let Some((_, field)) = ends.iter().zip([FROM, TO]).find(|end| end.0.is_empty()) {
            let message = "A failure study needs every link to name the nodes that it joins";
            return Err(Fault::new(format!("/links/{nth}/{}", field.key), message));
        }
        let [from, to] = [&ends[0], &ends[1]].map(|name| {
            let next = nodes.len();
            *nodes.entry(name).or_insert(next)
        });
        let (cost, capacity) = (routed.names.costs[nth], routed.network.links[nth].capacity);
        edges.push(Edge { from, to, cost, capacity });
    }
    Ok(edges)
}

/// Pairs each link with one the other way. Parallel links pair off in their order.
fn outages(edges: &[Edge]) -> Vec<Vec<usize>> {
    let mut outages = vec![Vec::new()];
    let mut unpaired: HashMap<(usize, usize), Vec<usize>> = HashMap::new();
    for (link, edge) in edges.iter().enumerate() {
        match unpaired.get_mut(&(edge.to, edge.from)).filter(|waiting| !waiting.is_empty()) {
            Some(waiting) => outages[waiting.remove(0)].push(link),
            None => {
                unpaired.entry((edge.from, edge.to)).or_default().push(outages.len());
                outages.push(vec![link]);
            }
        }
    }
    outages
}
