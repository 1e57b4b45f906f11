//! `backbone`: sites whose transfers meet in a congested core. Section IV of Brun, Al Sheikh and
//! Garcia.

mod about;
mod charts;
mod exact;
mod points;
mod simulation;
mod virtual_links;

pub(super) use about::INFO;

use super::common::size_law;
use super::distributions::write_counts;
use super::links::{self, Names, loads};
use super::{Model, Presentation, Run, Unsolved, View};
use crate::fields::{Fault, Record};
use crate::math::counts::Counts;
use crate::network::{Claim, Network};
use crate::simulate::sizes::SizeLaw;
use crate::units::{BitRate, Bytes, Frequency, Seconds};

struct Site {
    /// `λ_i`.
    session_rate: Frequency,
    files: f64,
    file_size: Bytes,
    size_law: SizeLaw,
    think_time: Seconds,
    /// `c_i`.
    peak: BitRate,
    /// The least capacity of the links that this site has to itself. It may be infinite.
    own_capacity: f64,
}

impl Site {
    /// `ρ_i`.
    fn traffic(&self) -> BitRate {
        self.session_rate * self.file_size * self.files
    }

    /// The mean number of sessions between two files.
    fn thinking(&self) -> f64 {
        self.session_rate.0 * self.files * self.think_time.0
    }

    /// Whether `rate` is less than `count` transfers would get if no link were shared.
    fn is_limited(&self, count: f64, rate: f64) -> bool {
        rate < (count * self.peak.0).min(self.own_capacity) * (1.0 - 1e-9)
    }
}

struct Backbone {
    network: Network,
    names: Names,
    sites: Vec<Site>,
    /// One transfer of each site: its weight `1/RTT`, and its peak rate.
    claims: Vec<Claim>,
}

fn check(record: &Record, _: &mut Vec<Fault>) -> Box<dyn Model> {
    let (network, names) = links::network(record, "sites");
    let site = |row: &Record| {
        let own = row.route().iter().filter(|&&link| network.crossing[link].len() == 1);
        Site {
            session_rate: row.frequency("session_rate"),
            files: row.number("files"),
            file_size: row.size("file_size"),
            size_law: size_law(row),
            think_time: row.time("think_time"),
            peak: row.rate("access_rate"),
            own_capacity: own
                .map(|&link| network.links[link].spare())
                .fold(f64::INFINITY, f64::min),
        }
    };
    let claim =
        |row: &Record| Claim { weight: 1.0 / row.time("rtt").0, cap: row.rate("access_rate").0 };
    let rows = record.rows("sites");
    let (sites, claims) = (rows.iter().map(site).collect(), rows.iter().map(claim).collect());
    Box::new(Backbone { network, names, sites, claims })
}

impl Backbone {
    fn traffic(&self) -> Vec<f64> {
        self.sites.iter().map(|site| site.traffic().0).collect()
    }

    fn loads(&self) -> Vec<f64> {
        loads(&self.network, &self.traffic())
    }

    /// The rows that follow from a site's mean number of transfers: each metric's factor and offset.
    fn by_count(&self, nth: usize) -> [(&'static str, [f64; 2]); 3] {
        let site = &self.sites[nth];
        let per_file = 1.0 / (site.session_rate.0 * site.files);
        [
            ("active", [1.0, 0.0]),
            ("sessions", [1.0, site.thinking()]),
            ("transfer_time", [per_file, 0.0]),
        ]
    }

    /// Writes the laws of a site's transfers and sessions. The sessions that think are Poisson.
    fn write_laws(&self, run: &mut Run, nth: usize, active: &Counts) {
        let (name, thinking) = (&self.names.routes[nth], self.sites[nth].thinking());
        write_counts(run, name, "active_distribution", active);
        if thinking.sqrt() * (active.masses.len() as f64) < 1e6 {
            write_counts(
                run,
                name,
                "session_distribution",
                &active.plus(&Counts::poisson(thinking, 1e-12)),
            );
        }
    }
}

impl Model for Backbone {
    fn load(&self) -> Option<f64> {
        self.loads().into_iter().reduce(f64::max)
    }

    fn overloads(&self) -> Vec<Fault> {
        self.names.overloads(&self.network, &self.loads())
    }

    fn solve(&self, run: &mut Run) -> Result<(), Unsolved> {
        match run.method {
            "exact" => exact::solve(self, run),
            "virtual-links" => virtual_links::solve(self, run),
            _ => simulation::solve(self, run),
        }
    }

    fn present(&self, view: &View) -> Presentation {
        charts::present(self, view)
    }
}
