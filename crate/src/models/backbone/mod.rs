//! `backbone`: sites whose transfers meet in a congested core. Section IV of Brun, Al Sheikh and
//! Garcia.

mod about;
mod charts;
mod exact;
mod points;
mod simulation;
mod virtual_links;

pub(super) use about::INFO;

use crate::fields::Fault;
use crate::framework::inputs::ignored::{given, has_buffers, warn_ignored};
use crate::framework::inputs::{SIZE_LAW, links};
use crate::framework::outputs::distributions::{ACTIVE_DISTRIBUTION, write_counts};
use crate::framework::{
    Goal, Headline, Metric, Model, Names, Pictures, Routed, Run, Standing, Unsolved, View,
};
use crate::math::counts::Counts;
use crate::network::{Claim, Network, busiest};
use crate::simulate::sizes::SizeLaw;
use crate::units::{BitRate, Bytes, Frequency, Seconds};
use about::*;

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
    own_capacity: BitRate,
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
        rate < (count * self.peak.0).min(self.own_capacity.0) * (1.0 - 1e-9)
    }
}

struct Backbone {
    network: Network,
    names: Names,
    sites: Vec<Site>,
    /// One transfer of each site: its weight `1/RTT`, and its peak rate.
    claims: Vec<Claim>,
}

impl Backbone {
    fn traffic(&self) -> Vec<f64> {
        self.sites.iter().map(|site| site.traffic().0).collect()
    }

    fn loads(&self) -> Vec<f64> {
        self.network.loads(&self.traffic())
    }

    /// The rows that follow from a site's mean number of transfers: each metric's factor and offset.
    fn by_count(&self, nth: usize) -> [(&'static Metric, [f64; 2]); 3] {
        let site = &self.sites[nth];
        let per_file = 1.0 / (site.session_rate.0 * site.files);
        [(ACTIVE, [1.0, 0.0]), (SESSIONS, [1.0, site.thinking()]), (TRANSFER_TIME, [per_file, 0.0])]
    }

    /// Writes the laws of a site's transfers and sessions. The sessions that think are Poisson.
    fn write_laws(&self, run: &mut Run, nth: usize, active: &Counts) {
        let (name, thinking) = (&self.names.routes[nth], self.sites[nth].thinking());
        write_counts(run, name, &ACTIVE_DISTRIBUTION, active);
        if thinking.sqrt() * (active.masses.len() as f64) < 1e6 {
            write_counts(
                run,
                name,
                &SESSION_DISTRIBUTION,
                &active.plus(&Counts::poisson(thinking, 1e-12)),
            );
        }
    }
}

impl Model for Backbone {
    type Fields = Fields;
    type Method = BackboneMethod;

    fn check(Fields { links, sites, .. }: Fields, _: Bytes, _: &mut Vec<Fault>) -> Self {
        let routes = sites.iter().map(|row| (row.name.clone(), row.route.0.clone())).unzip();
        let (network, names) = links::network(links, &SITES, routes);
        let site = |row: &SiteRow| {
            let own = row.route.0.iter().filter(|&&link| network.crossing[link].len() == 1);
            Site {
                session_rate: row.session_rate,
                files: row.files,
                file_size: row.file_size,
                size_law: row.size_law,
                think_time: row.think_time,
                peak: row.access_rate,
                own_capacity: own
                    .map(|&link| network.links[link].spare())
                    .fold(BitRate::UNLIMITED, BitRate::min),
            }
        };
        let claim = |row: &SiteRow| Claim { weight: 1.0 / row.round_trip.0, cap: row.access_rate };
        let (sites, claims) = (sites.iter().map(site).collect(), sites.iter().map(claim).collect());
        Self { network, names, sites, claims }
    }

    fn subjects(&self) -> Vec<&str> {
        self.names.subjects()
    }

    fn standing(&self, method: BackboneMethod) -> Standing {
        match method {
            BackboneMethod::Exact => Standing::usual(0),
            BackboneMethod::VirtualLinks => Standing::usual(1),
            BackboneMethod::FlowSimulation => Standing::on_request(2),
        }
    }

    fn load(&self) -> Option<f64> {
        self.loads().into_iter().reduce(f64::max)
    }

    fn overloads(&self) -> Vec<Fault> {
        self.names.overloads(&self.network, &self.loads())
    }

    fn routed(&self) -> Option<Routed<'_>> {
        Some(Routed { network: &self.network, names: &self.names, traffic: Some(self.traffic()) })
    }

    fn solve(&self, method: BackboneMethod, run: &mut Run) -> Result<(), Unsolved> {
        match method {
            BackboneMethod::Exact => exact::solve(self, run)?,
            BackboneMethod::VirtualLinks => virtual_links::solve(self, run)?,
            BackboneMethod::FlowSimulation => run.in_full(|run| simulation::solve(self, run))?,
        }
        let varied = self.sites.iter().any(|site| site.size_law != SizeLaw::Exponential);
        let sensitive = varied && self.sites.len() > 1 && method != BackboneMethod::FlowSimulation;
        warn_ignored(run, &given(&[(&SIZE_LAW, sensitive)]), "it takes sizes as exponential");
        let buffers = run.leads && has_buffers(&self.network);
        warn_ignored(run, &given(&[(&links::BUFFER, buffers)]), "nothing queues in this model");
        Ok(())
    }

    fn goal(&self) -> Goal {
        let loads = self.loads();
        let link = busiest(&loads);
        let site = self.network.crossing[link].first().copied().unwrap_or(0);
        let most = self.sites[site].peak.min(self.network.free_elsewhere(site, &loads, link));
        let subject = Some(self.names.routes[site].clone());
        Goal {
            input: links::capacity_path(link),
            harms: false,
            metric: RATE,
            subject,
            bound: 0.9 * most.0,
        }
    }

    fn headline(&self, view: &View) -> Headline {
        charts::headline(self, view)
    }

    fn pictures(&self, view: &View) -> Pictures {
        charts::pictures(self, view)
    }
}
