//! Files that arrive at random and share a network, with no Markov chain.
//!
//! Each class's download is followed through its rounds, in the mean conditions of its route. What
//! the downloads do to each link then sets those conditions anew. The passes go on until that changes
//! nothing, so the cost grows only with the classes. Contention cuts windows, and small windows end
//! contention, so each link takes only a part of a pass: less whenever it has overshot.

mod link;
mod rounds;
mod route;

use super::caveat::{Caveat, are_rivals};

use super::sender::{Connection, MIN_TIMEOUT};
use super::{Pipe, in_packets};
use crate::network::Network;
use crate::network::tcp::Tcp;
use crate::simulate::sizes::SizeLaw;
use crate::tcp::Discipline;
use crate::units::{BitRate, Bytes, Seconds};
use link::{Conditions, Usage};
use rounds::{Download, follow};
use route::Route;

const MAX_PASSES: usize = 200;
/// The share by which a pass may change a link's usage, and at most when the passes run out.
const TOLERANCE: f64 = 1e-4;
const UNSETTLED: f64 = 0.03;
/// The 95th percentile of the normal law.
const Z95: f64 = 1.645;

/// What a class downloads.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Files {
    /// `λ/μ`.
    pub traffic: BitRate,
    /// `1/μ`.
    pub file_size: Bytes,
    pub size_law: SizeLaw,
}

/// Where a download's time goes, in seconds.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Parts {
    pub handshake: f64,
    /// Waiting for acknowledgements while the window is small, and the last packet's flight.
    pub slow_start: f64,
    /// The file's packets at the most that it could have.
    pub sending: f64,
    pub queueing: f64,
    pub sharing: f64,
    /// Repairing losses, and regaining the window afterwards.
    pub recovery: f64,
}

impl Parts {
    pub(crate) fn total(&self) -> f64 {
        self.handshake + self.slow_start + self.sending + self.by_chance()
    }

    /// The parts that differ between two downloads of one size.
    fn by_chance(&self) -> f64 {
        self.queueing + self.sharing + self.recovery
    }

    fn add(&mut self, other: &Self) {
        self.handshake += other.handshake;
        self.slow_start += other.slow_start;
        self.sending += other.sending;
        self.queueing += other.queueing;
        self.sharing += other.sharing;
        self.recovery += other.recovery;
    }
}

pub(crate) struct Times {
    pub parts: Parts,
    pub median: Seconds,
    pub p95: Seconds,
    pub caveat: Option<Caveat>,
}

/// A network in its steady state.
pub(crate) struct Downloads<'a> {
    network: &'a Network,
    packet: Bytes,
    pipes: Vec<Pipe>,
    connections: Vec<Connection>,
    files: &'a [Files],
    links: Vec<Conditions>,
    /// The share by which each link's usage was still moving in the last pass.
    gaps: Vec<f64>,
}

impl<'a> Downloads<'a> {
    /// Every link's load must be below 1.
    pub(crate) fn solve(tcp: &'a Tcp, files: &'a [Files]) -> Self {
        let (pipes, connections) = in_packets(tcp);
        let links = pipes.iter().map(|pipe| Conditions::of(pipe, &Usage::default())).collect();
        let (network, packet, gaps) = (&tcp.network, tcp.packet, vec![0.0; pipes.len()]);
        let mut state = Self { network, packet, pipes, connections, files, links, gaps };
        let mut usages = state.pass();
        // Each link's share of a pass, and the direction in which the last pass moved it.
        let mut steps = vec![(0.7_f64, [0.0; 3]); usages.len()];
        for _ in 0..MAX_PASSES {
            state.links = state
                .pipes
                .iter()
                .zip(&usages)
                .map(|(pipe, usage)| Conditions::of(pipe, usage))
                .collect();
            for (link, mut new) in
                state.pass().into_iter().enumerate().filter(|it| it.1.packets > 0.0)
            {
                let (old, (share, last)) =
                    (usages[link].parts().map(|part| *part), &mut steps[link]);
                let parts = new.parts();
                let moves: [f64; 3] = std::array::from_fn(|nth| libm::log(*parts[nth] / old[nth]));
                // The share at which the last two passes would have met (Aitken).
                let dot =
                    |a: &[f64; 3], b: &[f64; 3]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
                let ratio = dot(&moves, last) / (dot(last, last) + f64::MIN_POSITIVE);
                (*share, *last) = ((*share / (1.0 - ratio).max(0.67)).clamp(1e-3, 1.0), moves);
                for ((part, old), change) in parts.into_iter().zip(old).zip(moves) {
                    *part = old * libm::exp(*share * change);
                }
                (usages[link], state.gaps[link]) = (new, dot(&moves, &moves).sqrt());
            }
            if state.gaps.iter().all(|&gap| gap <= TOLERANCE) {
                break;
            }
        }
        state.links = state
            .pipes
            .iter()
            .zip(&usages)
            .map(|(pipe, usage)| Conditions::of(pipe, usage))
            .collect();
        state
    }

    /// What all the classes do to each link in a second, in the links' present conditions. A class's
    /// own queue is at its narrowest link, and its losses are there too, or where the buffers are full.
    fn pass(&self) -> Vec<Usage> {
        /// The narrowest link takes the losses as if it were full this often.
        const OWN_FAULT: f64 = 0.05;
        let mut totals = vec![Usage::default(); self.pipes.len()];
        for (class, files) in self.files.iter().enumerate() {
            let path = self.route(class);
            let usage = self.follow(class, &path, files.file_size, files.size_law, [0.0; 2]).usage;
            for &link in &self.network.routes[class] {
                let own = f64::from(link == path.bottleneck);
                let blame = (self.links[link].full + own * OWN_FAULT) / (path.full + OWN_FAULT);
                let here =
                    Usage { own_queue: own * usage.own_queue, lost: blame * usage.lost, ..usage };
                totals[link].add((files.traffic / self.packet).0 / usage.packets, here);
            }
        }
        totals
    }

    fn route(&self, class: usize) -> Route {
        Route::of(&self.connections[class], &self.network.routes[class], &self.pipes, &self.links)
    }

    fn follow(
        &self,
        class: usize,
        path: &Route,
        size: Bytes,
        law: SizeLaw,
        marks: [f64; 2],
    ) -> Download {
        follow(&self.connections[class], path, (size / self.packet, law), marks)
    }

    /// A class's mean time, and its percentiles.
    ///
    /// Sizes spread the times, and so does luck. Both are taken as log-normal, and their spreads add.
    pub(crate) fn times(&self, class: usize) -> Times {
        let (Files { file_size, size_law, .. }, path) = (self.files[class], self.route(class));
        let marks = [0.5, 0.95]
            .map(|share| (size_law.quantile(share) * (file_size / self.packet)).max(1.0));
        let Download { parts, marks: [middle, high], timed_out, .. } =
            self.follow(class, &path, file_size, size_law, marks);

        let variance = |[time, by_chance]: [f64; 2]| {
            let share = (by_chance / time).clamp(0.0, 1.0);
            libm::log1p(share * (path.chance + path.full).min(1.0).sqrt().max(0.3))
        };
        let median =
            (middle[0] * libm::exp(-variance(middle) / 2.0)).max(middle[0] - middle[1].max(0.0));
        let by_size = libm::log(high[0] / middle[0]).max(0.0);
        let spread = (by_size * by_size + Z95 * Z95 * variance(high)).sqrt();
        let caveat = self.caveat(class, &path, &parts, timed_out);
        Times { parts, median: Seconds(median), p95: Seconds(median * libm::exp(spread)), caveat }
    }

    /// What makes a class's time unsure. `timed_out` is the part of it that goes to timeouts.
    fn caveat(&self, class: usize, path: &Route, parts: &Parts, timed_out: f64) -> Option<Caveat> {
        /// A link that is contended this often shapes a download's time.
        const OFTEN: f64 = 0.4;
        /// A load that is high, and one that is high once packets are lost.
        const HIGH_LOAD: [f64; 2] = [0.82, 0.65];
        /// From this loss on, some downloads meet a timeout, which dwarfs a time below `SHORT`.
        const LOSSY: f64 = 0.006;
        const SHORT: f64 = MIN_TIMEOUT / 4.0;
        /// The shares of the time from which others' queues, timeouts, and all of recovery make it unsure.
        const QUEUEING: f64 = 0.5;
        const TIMED_OUT: f64 = 0.15;
        const RECOVERING: f64 = 0.3;
        let (route, own) = (&self.network.routes[class], &self.connections[class]);
        let contended = || route.iter().filter(|&&link| self.links[link].chance > OFTEN);
        let has_rivals = |&link: &usize| {
            self.pipes[link].discipline != Discipline::FqCodel && are_rivals(self.links[link].bbr)
        };
        let loss: f64 = route.iter().map(|&link| self.links[link].loss).sum();
        let (is_cut, time) = (loss > path.random + 1e-4, parts.total());
        let high_load = HIGH_LOAD[usize::from(loss > path.random + LOSSY)];
        let of_route = Caveat::first(&[
            (route.iter().any(|&link| self.gaps[link] > UNSETTLED), Caveat::Unsettled),
            (contended().any(|&link| self.links[link].load > high_load), Caveat::NearOverload),
            (timed_out > TIMED_OUT * time || (loss > LOSSY && time < SHORT), Caveat::Timeouts),
            (is_cut && parts.recovery > RECOVERING * time, Caveat::Recovery),
            (contended().any(has_rivals), Caveat::Rivals),
            (parts.queueing > QUEUEING * time, Caveat::Queueing),
        ]);
        of_route.or(Caveat::of_path(own, loss, is_cut))
    }

    /// The mean time for a file of one size, among this class's.
    pub(crate) fn time_for(&self, class: usize, size: Bytes) -> Seconds {
        Seconds(
            self.follow(class, &self.route(class), size, SizeLaw::Fixed, [0.0; 2]).parts.total(),
        )
    }

    /// The mean over a link's packets, with service.
    pub(crate) fn delay(&self, link: usize) -> Seconds {
        Seconds(self.links[link].delay)
    }

    pub(crate) fn loss(&self, link: usize) -> f64 {
        -libm::expm1(-self.links[link].loss)
    }
}
