//! Routes the demands, and writes the network as a scenario.

use serde_json::Value;

use super::demands::Demand;
use super::network::{Link, SHORTEST_ROUND_TRIP, round_trip};
use super::options::TopologyOptions;
use crate::fields::{Choice, Draft, Fault, Field, Handle, Kind, Route};
use crate::framework::inputs::links::{
    self, CAPACITY, DELAY, FROM, LinkRow, RANDOM_LOSS, TO, WEIGHT,
};
use crate::framework::inputs::senders::STACK;
use crate::framework::inputs::{self, ROUND_TRIP};
use crate::import::names::Names;
use crate::import::notes::joined;
use crate::import::notes::note;
use crate::import::typed::given;
use crate::models::{sharing, transfers};
use crate::scenario::{NOTES, draft};
use crate::tcp::Stack;

use crate::import::text::within;
use crate::network::routing::{Cost, Edge, Router};
use crate::units::{BitRate, Bytes, Seconds, Unit, format, round_to_digits};

/// The most links that all routes together may list.
const MAX_HOPS: usize = 500_000;
/// What transfers are given where neither the file nor the user says.
const FILE_SIZE: f64 = 1e7;
const ACCESS_RATE: f64 = 1e8;

pub(super) struct Writer<'a> {
    pub nodes: &'a [String],
    pub links: &'a [Link],
    pub names: Names,
    pub notes: &'a mut Vec<String>,
}

struct Routed {
    demand: Demand,
    route: Vec<usize>,
}

impl Writer<'_> {
    /// A `transfers` scenario with its highest load if the demands have volumes, or else `sharing`.
    pub(super) fn scenario(
        mut self,
        title: &str,
        demands: Vec<Demand>,
        options: &TopologyOptions,
    ) -> Result<(Value, Option<f64>), Fault> {
        let has_volumes = demands.iter().any(|demand| demand.traffic.is_some());
        let (model, table) = match has_volumes {
            true => (&transfers::INFO, transfers::CLASSES.field),
            false => (&sharing::INFO, sharing::FLOWS.field),
        };
        let links = links::table::<LinkRow>().field;
        for (field, count, what) in
            [(links, self.links.len(), "links"), (table, demands.len(), "demands")]
        {
            if let Kind::Table { max_rows, .. } = field.kind {
                within(count, max_rows, what)?;
            }
        }
        let mut routed = self.route(demands)?;
        let (common, load) = if has_volumes {
            self.scale(&mut routed, options.scale)?;
            (self.transfer_fields(options)?, Some(self.highest_load(&routed)))
        } else {
            self.notes.push("Links have the default buffer, and flows one connection unless a demand gave more.".into());
            (Draft::default().number(&sharing::CONNECTIONS, 1.0), None)
        };
        let rows: Value =
            routed.into_iter().map(|routed| self.demand_row(routed, &common)).collect();
        let scenario = draft(model, title)
            .with(&NOTES, joined(self.notes))
            .with_some(&STACK, has_volumes.then(|| Stack::Linux.name()))
            .with(&links, self.links.iter().map(|link| self.link_row(link)).collect::<Value>())
            .with(&table, rows);
        Ok((scenario.into(), load))
    }

    fn describe(&self, demand: &Demand) -> String {
        format!("{} to {}", self.nodes[demand.from], self.nodes[demand.to])
    }

    fn route(&mut self, demands: Vec<Demand>) -> Result<Vec<Routed>, Fault> {
        let changes = |end: fn(&Demand) -> usize| demands.chunk_by(|a, b| end(a) == end(b)).count();
        let backwards = changes(|demand| demand.to) < changes(|demand| demand.from);
        let edge = |link: &Link| Edge {
            from: link.from,
            to: link.to,
            cost: Cost { weight: link.weight, delay: Seconds(link.written_delay()) },
            capacity: BitRate(link.capacity),
        };
        let edges: Vec<Edge> = self.links.iter().map(edge).collect();
        let mut router = Router::new(&edges, &[], backwards);
        // Demands that share an end share a search, wherever they are in the file.
        let mut order: Vec<usize> = (0..demands.len()).collect();
        order.sort_by_key(|&at| if backwards { demands[at].to } else { demands[at].from });
        let (mut routes, mut hops) = (vec![None; demands.len()], 0);
        for at in order {
            routes[at] = router.route(demands[at].from, demands[at].to);
            hops += routes[at].as_ref().map_or(0, Vec::len);
            within(hops, MAX_HOPS, "links in all routes together")?;
        }
        let (mut routed, mut cut_off) = (Vec::new(), Vec::new());
        for (demand, route) in demands.into_iter().zip(routes) {
            match route {
                Some(route) => routed.push(Routed { demand, route }),
                None => cut_off.push(self.describe(&demand)),
            }
        }
        note(self.notes, "Demands with no path were dropped", &cut_off);
        let least = if self.links[0].weight.is_some() {
            "weight, by the file's own weights"
        } else {
            "delay"
        };
        self.notes.push(format!("Routes are the paths of least {least}."));
        if self.links.iter().any(|link| !link.delay_is_stated) {
            self.notes.push(format!(
                "Where the file states no delay, light goes 200 km a millisecond by the great \
                 circle, and a round trip takes at least {}.",
                format(SHORTEST_ROUND_TRIP, Unit::Time)
            ));
        }
        if routed.is_empty() {
            return Err(Fault::new("/demands", "No demand has a path through the network"));
        }
        Ok(routed)
    }

    fn scale(&mut self, routed: &mut [Routed], scale: Option<f64>) -> Result<(), Fault> {
        let Some(scale) = scale.filter(|&scale| scale != 1.0) else { return Ok(()) };
        if !(1e-9..=1e9).contains(&scale) {
            return Err(Fault::new("/scale", "Scale: must be above zero, such as 0.5"));
        }
        for traffic in routed.iter_mut().filter_map(|routed| routed.demand.traffic.as_mut()) {
            *traffic = round_to_digits(*traffic * scale, 6);
        }
        self.notes.push(format!("Every demand was multiplied by {scale}."));
        Ok(())
    }

    fn transfer_fields(&mut self, options: &TopologyOptions) -> Result<Draft, Fault> {
        let size =
            given(&options.file_size, "/file_size", "File size", Unit::Size)?.unwrap_or(FILE_SIZE);
        let rate = given(&options.access_rate, "/access_rate", "Access rate", Unit::Rate)?
            .unwrap_or(ACCESS_RATE);
        self.notes.push(format!(
            "Unless a demand says otherwise, it is made of transfers of {}, each at up to {}. The senders are Linux's, and links have the default buffer.",
            format(size, Unit::Size),
            format(rate, Unit::Rate)
        ));
        Ok(Draft::default()
            .number(&inputs::FILE_SIZE, Bytes(size))
            .number(&inputs::ACCESS_RATE, BitRate(rate)))
    }

    /// The highest load of any link. Those that are overloaded go in the notes, worst first.
    fn highest_load(&mut self, routed: &[Routed]) -> f64 {
        let mut loads: Vec<(f64, &Link)> = self.links.iter().map(|link| (0.0, link)).collect();
        for Routed { demand, route } in routed {
            route.iter().for_each(|&at| {
                loads[at].0 += demand.traffic.unwrap_or_default() / self.links[at].capacity
            });
        }
        loads.sort_by(|a, b| b.0.total_cmp(&a.0));
        let overloaded = loads.iter().take_while(|(load, _)| *load >= 1.0);
        let overloaded: Vec<String> = overloaded
            .map(|(load, link)| format!("{} at {}", link.name, format(*load, Unit::Probability)))
            .collect();
        note(self.notes, "The demands overload", &overloaded);
        loads[0].0
    }

    fn link_row(&self, link: &Link) -> Draft {
        Draft::named(&link.name)
            .number(&CAPACITY, BitRate(link.capacity))
            .with(&FROM, self.nodes[link.from].as_str())
            .with(&TO, self.nodes[link.to].as_str())
            .optional(&DELAY, (link.delay > 0.0).then(|| Seconds(link.written_delay())))
            .optional(&WEIGHT, link.weight)
            .optional(&RANDOM_LOSS, link.loss)
    }

    fn demand_row(&mut self, Routed { mut demand, route }: Routed, common: &Draft) -> Draft {
        let name = demand.fields.shift_remove(Field::NAME.key);
        let name = name
            .as_ref()
            .and_then(Value::as_str)
            .map_or_else(|| self.describe(&demand), String::from);
        let hops: Value = route.iter().map(|&at| self.links[at].name.as_str()).collect();
        let mut row = Draft::named(self.names.unique(name))
            .with(&Handle::<Route>::ROUTE, hops)
            .optional(&transfers::TRAFFIC, demand.traffic.map(BitRate));
        row.0.extend(common.0.clone());
        let mut row = row.number(&ROUND_TRIP, Seconds(round_trip(self.links, &route)));
        row.0.extend(demand.fields);
        row
    }
}
