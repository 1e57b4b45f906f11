//! `access`: how busy an access line is. Section II of Brun, Al Sheikh and Garcia.

mod about;
mod charts;
mod simulation;

pub(super) use about::INFO;

use super::common::{overload, size_law};
use super::distributions::{
    drawable, peak_sharing, shared_rates, write_counts, write_part, write_rates,
};
use super::{MAX_TRACES, Model, Presentation, Run, Unsolved, View};
use crate::fields::{Fault, Record};
use crate::report::SYSTEM;
use crate::simulate::sizes::SizeLaw;
use crate::units::{BitRate, Bytes, Frequency, Seconds, Unit, format};

struct Application {
    name: String,
    /// Its place in [`Access::directions`].
    direction: usize,
    /// `λ·γ_r`.
    session_rate: Frequency,
    /// `1/p_r`.
    files: f64,
    /// `1/α_r`.
    file_size: Bytes,
    size_law: SizeLaw,
    /// `1/β_r`.
    think_time: Seconds,
}

impl Application {
    /// `ρ_s^r`.
    fn traffic(&self) -> BitRate {
        self.session_rate * self.file_size * self.files
    }
}

struct Direction {
    name: &'static str,
    /// The field that holds its capacity.
    path: &'static str,
    capacity: BitRate,
    /// `c_s`.
    peak: BitRate,
    /// `ρ_s`.
    traffic: BitRate,
}

struct Access {
    /// Down, then up.
    directions: [Direction; 2],
    applications: Vec<Application>,
    /// What the shares summed to as given.
    shares: f64,
}

fn check(record: &Record, faults: &mut Vec<Fault>) -> Box<dyn Model> {
    let rows = record.rows("applications");
    let shares: f64 = rows.iter().map(|row| row.number("share")).sum();
    if shares == 0.0 {
        faults.push(rows[0].fault("share", "At least one application needs a share above zero"));
    }
    for row in rows.iter().filter(|row| matches!(row.text("name"), "down" | "up")) {
        faults.push(
            row.fault("name", "“down” and “up” stand for the two directions; choose another name"),
        );
    }
    let application = |row: &Record| Application {
        name: row.name(),
        direction: usize::from(row.text("kind") == "upload"),
        session_rate: record.frequency("session_rate") * (row.number("share") / shares),
        files: row.number("files"),
        file_size: row.size("file_size"),
        size_law: size_law(row),
        think_time: row.time("think_time"),
    };
    let applications: Vec<Application> = rows.iter().map(application).collect();
    let direction = |nth, name, path: &'static str, peak| Direction {
        name,
        path,
        capacity: record.rate(&path[1..]),
        peak: record.rate(peak),
        traffic: applications
            .iter()
            .filter(|app| app.direction == nth)
            .map(Application::traffic)
            .sum(),
    };
    let up = if record.optional("capacity_up").is_some() { "/capacity_up" } else { "/capacity" };
    let directions =
        [direction(0, "down", "/capacity", "peak_down"), direction(1, "up", up, "peak_up")];
    Box::new(Access { directions, applications, shares })
}

impl Access {
    fn product_form(&self, run: &mut Run) -> Result<(), Unsolved> {
        for (nth, direction) in self.directions.iter().enumerate() {
            let Direction { name, capacity, peak, traffic, .. } = *direction;
            let law = peak_sharing(traffic.0, peak.0, capacity.0)?;
            run.row(name, "rate", law.rate());
            run.row(name, "traffic", traffic.0);
            run.row(name, "active", law.mean());
            run.row(name, "congestion", law.congestion());
            run.row(name, "full_rate", law.full_rate());
            let used = traffic.0 > 0.0;
            if used {
                run.row(name, "traffic_scv", law.traffic_scv());
            }
            let counts = drawable(run, &law).filter(|_| used);
            if let Some(counts) = &counts {
                write_counts(run, name, "active_distribution", counts);
                write_rates(run, name, shared_rates(counts, peak.0, capacity.0));
            }
            let time_per_bit = law.time_per_bit();
            let own = self.applications.iter().filter(|app| app.direction == nth);
            for (place, app) in own.enumerate() {
                run.row(&app.name, "transfer_time", app.file_size.bits() * time_per_bit);
                run.row(&app.name, "active", app.traffic().0 * time_per_bit);
                if let Some(counts) = counts.as_ref().filter(|_| place < 4 * MAX_TRACES) {
                    write_part(
                        run,
                        &app.name,
                        "application_distribution",
                        counts,
                        app.traffic() / traffic,
                    );
                }
            }
        }
        let thinking =
            self.applications.iter().map(|app| app.session_rate.0 * app.files * app.think_time.0);
        run.row(SYSTEM, "thinking", thinking.sum());
        Ok(())
    }
}

impl Model for Access {
    fn load(&self) -> Option<f64> {
        self.directions.iter().map(|way| way.traffic / way.capacity).reduce(f64::max)
    }

    fn overloads(&self) -> Vec<Fault> {
        let fault = |way: &Direction| {
            overload(way.path, &format!("the {}link", way.name), way.traffic, way.capacity)
        };
        self.directions.iter().filter_map(fault).collect()
    }

    fn solve(&self, run: &mut Run) -> Result<(), Unsolved> {
        if run.method == "gps" {
            self.product_form(run)?
        } else {
            simulation::solve(self, run)?
        }
        if (self.shares - 1.0).abs() > 1e-6 {
            let sum = format(self.shares, Unit::Probability);
            run.warn(
                "shares-scaled",
                format!("The shares add up to {sum}, so they were scaled to make 100%."),
            );
        }
        Ok(())
    }

    fn present(&self, view: &View) -> Presentation {
        charts::present(self, view)
    }
}
