//! `transfers`: how long a download takes. Transfers come and go as in processor sharing, at rates
//! that TCP's fixed point gives for each state. Lassila et al. for one class, Abendroth et al. for
//! several.

mod about;
mod chain;
mod charts;
mod one_class;
mod packets;
mod rates;
mod results;
mod simulation;
mod trust;

pub(super) use about::INFO;

use super::common::{size_law, variant};
use super::links::{self, Names, loads};
use super::{Model, Presentation, Run, Unsolved, View};
use crate::fields::{Fault, Record};
use crate::network::tcp::Tcp;
use crate::simulate::packet::Variant;
use crate::simulate::sizes::SizeLaw;
use crate::units::{BitRate, Bytes};

struct Class {
    /// `λ/μ`.
    traffic: BitRate,
    /// `1/μ`.
    file_size: Bytes,
    size_law: SizeLaw,
}

struct Transfers {
    tcp: Tcp,
    names: Names,
    classes: Vec<Class>,
    variant: Variant,
}

fn check(record: &Record, _: &mut Vec<Fault>) -> Box<dyn Model> {
    let (tcp, names) = links::tcp(record, "classes");
    let class = |row: &Record| Class {
        traffic: row.rate("traffic"),
        file_size: row.size("file_size"),
        size_law: size_law(row),
    };
    Box::new(Transfers {
        tcp,
        names,
        classes: record.rows("classes").iter().map(class).collect(),
        variant: variant(record),
    })
}

impl Transfers {
    fn loads(&self) -> Vec<f64> {
        loads(
            &self.tcp.network,
            &self.classes.iter().map(|class| class.traffic.0).collect::<Vec<_>>(),
        )
    }

    /// `r`: the most that one transfer gets, by its access rate and its window.
    fn peak(&self, class: usize) -> f64 {
        self.tcp.senders[class].peak(0.0, self.tcp.packet_bits)
    }

    /// The mean number of a class's transfers if none were ever held back.
    fn least_active(&self, class: usize) -> f64 {
        self.classes[class].traffic.0 / self.peak(class).min(self.tcp.network.narrowest(class))
    }
}

impl Model for Transfers {
    fn load(&self) -> Option<f64> {
        self.loads().into_iter().reduce(f64::max)
    }

    fn overloads(&self) -> Vec<Fault> {
        self.names.overloads(&self.tcp.network, &self.loads())
    }

    fn solve(&self, run: &mut Run) -> Result<(), Unsolved> {
        match run.method {
            "flow-simulation" => simulation::solve(self, run),
            "packet-simulation" => packets::solve(self, run),
            "tcp" if self.classes.len() == 1 => one_class::tcp(self, run),
            "tcp" => chain::tcp(self, run),
            _ if one_class::is_one_queue(self, run.method) => one_class::lossless(self, run),
            _ => chain::lossless(self, run),
        }
    }

    fn present(&self, view: &View) -> Presentation {
        charts::present(self, view)
    }
}
