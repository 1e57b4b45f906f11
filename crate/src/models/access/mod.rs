//! `access`: how busy an access line is. Section II of Brun, Al Sheikh and Garcia.

mod about;
mod charts;
mod simulation;

pub(super) use about::INFO;

use crate::fields::{Fault, Field};
use crate::framework::inputs::overload;
use crate::framework::outputs::distributions::{
    ACTIVE_DISTRIBUTION, drawable, peak_sharing, shared_rates, write_counts, write_part,
    write_rates,
};
use crate::framework::{
    Code, Goal, Headline, MAX_TRACES, Model, Pictures, Run, Standing, Unsolved, View,
};
use crate::report::SYSTEM;
use crate::simulate::sizes::SizeLaw;
use crate::units::{BitRate, Bytes, Frequency, Seconds, Unit, format};
use about::*;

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
    path: String,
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

impl Access {
    fn busier(&self) -> &Direction {
        let [down, up] = &self.directions;
        if up.traffic / up.capacity > down.traffic / down.capacity { up } else { down }
    }

    fn product_form(&self, run: &mut Run) -> Result<(), Unsolved> {
        for (nth, direction) in self.directions.iter().enumerate() {
            let Direction { name, capacity, peak, traffic, .. } = *direction;
            let law = peak_sharing(traffic, peak, capacity)?;
            run.row(name, RATE, BitRate(law.rate()));
            run.row(name, TRAFFIC, traffic);
            run.row(name, ACTIVE, law.mean());
            run.row(name, CONGESTION, law.congestion());
            run.row(name, FULL_RATE, law.full_rate());
            let used = traffic.0 > 0.0;
            if used {
                run.row(name, TRAFFIC_SCV, law.traffic_scv());
            }
            let counts = drawable(run, &law).filter(|_| used);
            if let Some(counts) = &counts {
                write_counts(run, name, &ACTIVE_DISTRIBUTION, counts);
                write_rates(run, name, shared_rates(counts, peak, capacity));
            }
            let time_per_bit = law.time_per_bit();
            let own = self.applications.iter().filter(|app| app.direction == nth);
            for (place, app) in own.enumerate() {
                run.row(&app.name, TRANSFER_TIME, Seconds(app.file_size.bits() * time_per_bit));
                run.row(&app.name, ACTIVE, app.traffic().0 * time_per_bit);
                if let Some(counts) = counts.as_ref().filter(|_| place < 4 * MAX_TRACES) {
                    write_part(
                        run,
                        &app.name,
                        &APPLICATION_DISTRIBUTION,
                        counts,
                        app.traffic() / traffic,
                    );
                }
            }
        }
        let thinking =
            self.applications.iter().map(|app| app.session_rate.0 * app.files * app.think_time.0);
        run.row(SYSTEM, THINKING, thinking.sum());
        Ok(())
    }
}

impl Model for Access {
    type Fields = Fields;
    type Method = AccessMethod;

    fn check(fields: Fields, _: Bytes, faults: &mut Vec<Fault>) -> Self {
        let rows = fields.applications;
        let shares: f64 = rows.iter().map(|row| row.share).sum();
        if shares == 0.0 {
            faults.push(
                rows[0].at.fault(&SHARE, "At least one application needs a share above zero"),
            );
        }
        for row in rows.iter().filter(|row| matches!(row.name.as_str(), "down" | "up")) {
            let message = "“down” and “up” stand for the two directions; choose another name";
            faults.push(row.at.fault(&Field::NAME, message));
        }
        let application = |row: ApplicationRow| Application {
            name: row.name,
            direction: match row.kind {
                Kind::Download | Kind::Interactive => 0,
                Kind::Upload => 1,
            },
            session_rate: fields.session_rate * (row.share / shares),
            files: row.files,
            file_size: row.file_size,
            size_law: row.size_law,
            think_time: row.think_time,
        };
        let applications: Vec<Application> = rows.into_iter().map(application).collect();
        let direction = |nth, name, own: Option<BitRate>, peak| Direction {
            name,
            path: fields.at.path_of(if own.is_some() {
                &CAPACITY_UP.field
            } else {
                &CAPACITY.field
            }),
            capacity: own.unwrap_or(fields.capacity),
            peak,
            traffic: applications
                .iter()
                .filter(|app| app.direction == nth)
                .map(Application::traffic)
                .sum(),
        };
        let down = direction(0, "down", None, fields.peak_down);
        let up = direction(1, "up", fields.capacity_up, fields.peak_up);
        Self { directions: [down, up], applications, shares }
    }

    fn subjects(&self) -> Vec<&str> {
        self.applications.iter().map(|app| app.name.as_str()).collect()
    }

    fn standing(&self, method: AccessMethod) -> Standing {
        match method {
            AccessMethod::Gps => Standing::usual(0),
            AccessMethod::FlowSimulation => Standing::on_request(1),
        }
    }

    fn load(&self) -> Option<f64> {
        self.directions.iter().map(|way| way.traffic / way.capacity).reduce(f64::max)
    }

    fn overloads(&self) -> Vec<Fault> {
        let fault = |way: &Direction| {
            overload(&way.path, &format!("the {}link", way.name), way.traffic, way.capacity)
        };
        self.directions.iter().filter_map(fault).collect()
    }

    fn solve(&self, method: AccessMethod, run: &mut Run) -> Result<(), Unsolved> {
        match method {
            AccessMethod::Gps => self.product_form(run)?,
            AccessMethod::FlowSimulation => run.in_full(|run| simulation::solve(self, run))?,
        }
        if (self.shares - 1.0).abs() > 1e-6 {
            let sum = format(self.shares, Unit::Probability);
            run.warn(
                Code::SharesScaled,
                format!("The shares add up to {sum}, so they were scaled to make 100%."),
            );
        }
        Ok(())
    }

    fn goal(&self) -> Goal {
        let way = self.busier();
        Goal {
            input: way.path.clone(),
            harms: false,
            metric: RATE,
            subject: Some(way.name.into()),
            bound: 0.95 * way.peak.0,
        }
    }

    fn headline(&self, view: &View) -> Headline {
        charts::headline(self, view)
    }

    fn pictures(&self, view: &View) -> Pictures {
        charts::pictures(self, view)
    }
}
