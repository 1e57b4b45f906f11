//! One class's download, followed round by round.
//!
//! Round `k` carries `initial_window·2ᵏ` packets. In each, a share of the downloads leaves slow start,
//! by a loss or because the path seems full, and all that have left go on at one mean window. Weighing
//! each round by the files that reach it gives the mean for any law of sizes in one pass. Once the
//! window is at its limit a step takes several rounds, so the steps grow as the logarithm of the size.

use super::super::parameters::fitted;
use super::super::sender::{
    BBR_GAIN, BBR_LEAST_WINDOW, BBR_PERIOD, BBR_PROBE, Connection, Control, MIN_TIMEOUT,
};
use super::super::{beyond, soft_max, soft_min};
use super::Parts;
use super::link::Usage;
use super::route::Route;
use crate::simulate::sizes::SizeLaw;

/// The walk ends when less than this share of all packets is left.
const NEGLIGIBLE: f64 = 2e-4;
/// A lost SYN is sent again after a second.
const SYN_TIMEOUT: f64 = 1.0;
/// HyStart needs this window, and a rise of an eighth of the round trip within these bounds (RFC 9406).
const HYSTART_WINDOW: f64 = 16.0;
const HYSTART_RISE: [f64; 2] = [0.004, 0.016];
/// BBR's gain in its startup, and about what it has sent by the end of that, in bandwidth-delay
/// products: two to fill the path, and three rounds of two that show no more growth.
const STARTUP_GAIN: f64 = 2.885;
const STARTUP_LENGTH: f64 = 8.0;
/// What CUBIC adds to its window in a round trip at least, and on average over `RTT·W^⅔` as it regains
/// a cut: `0.3/∛0.75` (RFC 9438, sections 4.3 and 4.2).
const FRIENDLY_INCREASE: f64 = 0.53;
const CUBIC_INCREASE: f64 = 0.33;
/// Until its first loss, Linux's CUBIC grows by at least this share in a round trip.
const FIRST_GROWTH: f64 = 0.05;

/// The mean download of a class.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Download {
    pub parts: Parts,
    pub usage: Usage,
    /// The mean time for files of two given sizes, and the part of it that chance decides.
    pub marks: [[f64; 2]; 2],
    /// The mean time that goes to timeouts.
    pub timed_out: f64,
}

/// Files, and the packets that they have in one step.
#[derive(Clone, Copy)]
struct Files {
    /// Those that go on beyond it, each of which has `span` packets in it.
    through: f64,
    span: f64,
    /// Those that end in it, and their packets there.
    ending: f64,
    last_packets: f64,
}

impl Files {
    fn count(&self) -> f64 {
        self.through + self.ending
    }

    fn packets(&self) -> f64 {
        self.through * self.span + self.last_packets
    }

    /// The time that they take with this window, at `steady` seconds a packet in the long run and
    /// `within` inside one window. The last window's flight is not in it, and in a step of several
    /// rounds that window is half full on average.
    #[inline]
    fn time(&self, window: f64, steady: f64, within: f64) -> f64 {
        let waited = self.last_packets * steady - self.ending * window * (steady - within) / 2.0;
        let last = self.last_packets * within;
        self.through * self.span * steady
            + if window >= self.span { last } else { waited.max(last) }
    }
}

/// Downloads that are alike in one step: still in slow start, or past it.
#[derive(Clone, Copy)]
struct Cohort {
    share: f64,
    window: f64,
    /// The least time between its packets.
    gap: f64,
    /// What repairs cost each file that reaches the step.
    repairs: f64,
}

struct Walk<'a> {
    own: &'a Connection,
    path: &'a Route,
    /// The round trip on a free path, on a contended one, and on average.
    free_trip: f64,
    contended_trip: f64,
    round_trip: f64,
    /// The bandwidth-delay product of the free path, and the rate of the connection's bursts.
    pipe: f64,
    peak: f64,
    /// The share still in slow start, and its window.
    starting: f64,
    window: f64,
    /// The mean window of the others, and the share of all that are among them with no loss so far.
    later_window: f64,
    unscathed: f64,
    download: Download,
}

/// Follows the downloads of a class whose files have this mean size in packets. `marks` are two
/// sizes, the smaller first, whose own times are wanted.
pub(super) fn follow(
    own: &Connection,
    path: &Route,
    (size, law): (f64, SizeLaw),
    marks: [f64; 2],
) -> Download {
    // A window beyond this would only queue in the sender.
    let useful = own.access * (own.round_trip + path.buffered) + 2.0;
    let own = &Connection { max_window: own.max_window.min(useful), ..*own };
    let mut walk = Walk::new(own, path);
    let (mut start, mut round, mut tail) = (0.0, 0, (1.0, size.max(1.0)));
    while tail.1 > NEGLIGIBLE * size || start < marks[1] {
        let span = walk.window * (start / (2.0 * walk.window)).floor().max(1.0);
        let next = law.beyond(start + span, size);
        let last_packets = (tail.1 - next.1 - next.0 * span).max(0.0);
        let files = Files { through: next.0, span, ending: tail.0 - next.0, last_packets };
        let cohorts = walk.step(round, start, &files);
        let spent = walk.spent(&cohorts, &files);
        walk.download.parts.add(&spent);
        // The larger mark passes through every step so far, so its time is where each goes on from.
        let [elapsed, by_chance] = walk.download.marks[1];
        for (nth, mark) in marks.into_iter().enumerate().filter(|it| it.1 > start) {
            let ending = f64::from(mark <= start + span);
            let spent = walk.spent(
                &cohorts,
                &Files {
                    through: 1.0 - ending,
                    span,
                    ending,
                    last_packets: ending * (mark - start),
                },
            );
            walk.download.marks[nth] = [elapsed + spent.total(), by_chance + spent.by_chance()];
        }
        (start, round, tail) = (start + span, round + 1, next);
    }
    let Walk { mut download, peak, .. } = walk;
    download.parts.sending += tail.1 / peak;
    let usage = &mut download.usage;
    usage.classic = usage.packets * f64::from(!own.has_sack);
    (usage.peak, usage.bbr) = (usage.packets * peak, usage.packets * f64::from(own.is_bbr()));
    download
}

impl<'a> Walk<'a> {
    /// With the handshake and the last packet's flight, which every file has.
    fn new(own: &'a Connection, path: &'a Route) -> Self {
        let free_trip = own.round_trip + path.service + path.ripple;
        let lost_syn = if own.has_sack { path.random + path.lost_syn } else { 0.0 };
        let timed_out = SYN_TIMEOUT * lost_syn / (1.0 - lost_syn.min(0.45));
        let parts = Parts {
            handshake: own.round_trip + timed_out,
            slow_start: own.round_trip + (path.service - 1.0 / path.narrowest).max(0.0),
            queueing: (1.0 + f64::from(own.has_sack)) * (path.queue + path.ripple),
            ..Parts::default()
        };
        let (marks, window) = (
            [[parts.total(), parts.queueing + timed_out]; 2],
            own.initial_window.min(own.max_window),
        );
        Self {
            own,
            path,
            free_trip,
            contended_trip: free_trip + path.if_contended(path.queue),
            round_trip: free_trip + path.queue,
            pipe: path.free * free_trip,
            peak: own.access.min(path.narrowest),
            starting: 1.0,
            window,
            later_window: window,
            unscathed: 0.0,

            download: Download { parts, marks, timed_out, usage: Usage::default() },
        }
    }

    /// The time for each packet of a cohort on a free path: in the long run, and within a window.
    fn free_pace(&self, cohort: &Cohort) -> [f64; 2] {
        let within = (1.0 / self.path.free).max(cohort.gap);
        [within.max(self.free_trip / cohort.window.min(self.own.usable_window())), within]
    }

    /// Where the time of these files goes in one step.
    #[inline]
    fn spent(&self, cohorts: &[Cohort; 2], files: &Files) -> Parts {
        let (path, wait) = (self.path, self.path.if_contended(self.path.wait));
        let sending = files.packets() / self.peak.min(self.own.max_window / self.own.round_trip);
        let crowding = (files.packets() / path.free - sending).max(0.0);
        let mut parts = Parts { sending, sharing: crowding, ..Parts::default() };
        let [slow_start, regaining] = cohorts.map(|cohort| {
            let ([steady, within], window) = (self.free_pace(&cohort), cohort.window);
            let free = files.time(window, steady, within);
            let shared = files.time(window, steady + wait, within + wait);
            // The queue is how a link shares, so it adds only what the wait has not yet.
            let both = soft_max(self.contended_trip / window, steady + wait);
            let slowed = steady
                + wait
                + (both - steady - wait) * (1.0 - self.free_trip / self.contended_trip).sqrt();
            let queued =
                files.time(window, slowed.max(self.contended_trip / window), within + wait);
            parts.sharing += cohort.share * path.chance * (shared - free);
            parts.queueing += cohort.share * path.chance * (queued - shared);
            parts.recovery += cohort.share * files.count() * cohort.repairs;
            cohort.share * (free - sending - crowding)
        });
        Parts { slow_start, recovery: parts.recovery + regaining, ..parts }
    }

    /// Moves a share of those in slow start out of it, with this window.
    fn leave(&mut self, chance: f64, window: f64) {
        let (before, leaving) = (1.0 - self.starting, self.starting * chance);
        if leaving > 1e-12 {
            // Times add up, and a growing window's time goes as one over its root.
            let roots = before / self.later_window.sqrt() + leaving / window.max(2.0).sqrt();
            self.later_window = ((before + leaving) / roots).powi(2);

            self.starting -= leaving;
        }
    }

    /// HyStart, and BBR's startup, end when the path seems full. `sent` is the packets so far.
    fn sense_path(&mut self, sent: f64) {
        let (k, path, window) = (fitted(), self.path, self.window);
        if self.own.is_bbr() {
            self.leave(beyond::<4>(sent / (STARTUP_LENGTH * self.pipe)), BBR_GAIN * self.pipe);
        } else if self.own.control == Control::Cubic
            && self.own.has_sack
            && window >= HYSTART_WINDOW
        {
            // A round's acknowledgements show a full path only as the next, twice as large, goes out.
            let filled = 2.0 * self.pipe;
            self.leave(beyond::<4>(window / filled), soft_min(window, filled).max(window / 2.0));
            // Others' queues lengthen the round trip just as its own would.
            let threshold = (self.own.round_trip / 8.0).clamp(HYSTART_RISE[0], HYSTART_RISE[1]);
            let risen = |round_trip: f64| {
                beyond::<2>((round_trip - self.own.round_trip - path.service) / threshold)
            };
            let chance = path.chance * risen(self.contended_trip)
                + (1.0 - path.chance) * risen(self.free_trip);
            self.leave(k.hystart_misled.min(1.0) * chance, window);
        }
    }

    /// What a window keeps queued beyond the pipe, unless the access link holds that.
    fn standing(&self, window: f64) -> f64 {
        let passes = (4.0 * (1.0 - self.path.narrowest / self.own.access)).clamp(0.0, 1.0);
        passes * (window - self.path.narrowest * self.free_trip).max(0.0)
    }

    /// What a loss of so many packets costs beyond a smaller window: a round trip or so, and
    /// sometimes a timeout.
    fn repair_time(&self, window: f64, lost: f64) -> f64 {
        let (k, round_trip) = (fitted(), self.contended_trip.min(2.0 * self.free_trip));
        let (rounds, stuck) = match (self.own.has_sack, self.own.is_plain_reno) {
            (true, _) if self.own.is_bbr() => (k.bbr_repair, 0.0),
            (true, _) => (1.0, 0.0),
            (false, false) => (k.classic_repair, beyond::<1>(lost / k.newreno_losses)),
            (false, true) => (k.classic_repair, beyond::<1>(lost / k.reno_losses)),
        };
        let stuck = k.classic_stall * stuck + k.small_stall / (1.0 + window);
        rounds * round_trip + stuck * (MIN_TIMEOUT + round_trip)
    }

    /// The later window after so many more packets, with so many `cuts` by queues in a round. It
    /// follows `dw/dn = (increase/w)·(1 − w²/steady²)` by an implicit step, and stays under the mean of
    /// the sawtooth that its own buffer would give it.
    fn grown(&self, packets: f64, cuts: f64) -> f64 {
        let (own, path, window) = (self.own, self.path, self.later_window);
        let increase = match own.control {
            Control::Reno => 1.0,
            Control::Cubic => soft_max(
                FRIENDLY_INCREASE,
                CUBIC_INCREASE * self.free_trip * libm::cbrt(window * window),
            )
            .max(
                FIRST_GROWTH * (window + FIRST_GROWTH * packets / 2.0) * self.unscathed
                    / (1.0 - self.starting + 1e-12),
            ),
            Control::Bbr => BBR_PROBE * window,
        };
        let cut = own.dip() * cuts / increase;
        let thinned = if path.random > 0.0 && !own.is_bbr() {
            1.0 / (self.round_trip
                * own.repaired(
                    own.window(path.random, self.round_trip),
                    path.random,
                    self.round_trip,
                ))
        } else {
            0.0
        };
        let (growth, inverse_steady) =
            (2.0 * increase * packets, cut + (cut * cut + thinned * thinned).sqrt());
        let square = (window * window + growth) / (1.0 + growth * inverse_steady * inverse_steady);
        let ceiling = match own.access <= path.narrowest || own.is_bbr() {
            true => BBR_GAIN * self.pipe + path.room,
            false => (1.0 - own.dip()) * (path.narrowest * self.free_trip + path.standing_room),
        };
        square.sqrt().min(ceiling.max(1.0)).min(own.max_window)
    }

    /// Gives the two cohorts of the step that begins after `start` packets, adds what they do to the
    /// links, and moves on.
    fn step(&mut self, round: usize, start: f64, files: &Files) -> [Cohort; 2] {
        let starting = self.starting;
        self.sense_path(start);
        self.unscathed += starting - self.starting;
        let (k, own, path, is_bbr) = (fitted(), self.own, self.path, self.own.is_bbr());
        let each = if files.count() > 0.0 {
            (files.packets() / files.count()).max(1.0)
        } else {
            files.span
        };
        let flight = if is_bbr {
            self.window.min(STARTUP_GAIN * self.pipe + BBR_LEAST_WINDOW)
        } else {
            self.window
        };
        let sent = flight.min(each);

        // The first window comes at the access rate, and later ones at twice that of their
        // acknowledgements, unless they are paced.
        let excess = (1.0 - path.narrowest / own.access).max(0.0);
        let burst = if is_bbr && round > 0 { k.bbr_burst * sent } else { sent };
        let own_peak =
            (burst * if round > 0 { excess.min(0.5) } else { excess }).max(self.standing(sent));
        let by_itself = beyond::<6>(own_peak / path.room);
        let on_others = path.chance * beyond::<3>(k.crowded_out * own_peak / path.room);
        let met = (k.start_cuts * path.full).min(1.0);
        let (once, rounds) =
            (1.0 - (1.0 - by_itself) * (1.0 - on_others) * (1.0 - met), (each / flight).max(1.0));
        let overflow = once * rounds / (1.0 + once * (rounds - 1.0));
        // A window that has reached its limit doubles no more, so a loss in it is an ordinary one.
        let doubling = libm::log2(own.max_window / self.window).min(1.0);
        let spilled =
            (own_peak - path.room).max(0.0) + k.spilled * sent * doubling + (1.0 - doubling);
        let unlucky = beyond::<1>(path.random * each * (1.0 + path.random * each / 2.0));

        let cuts = if is_bbr { 0.0 } else { k.later_cuts * path.full };
        let window = self.grown(each / 2.0, cuts);
        let cut = cuts * each / window;
        // BBR spreads each window over about a round trip, and begins to pause after its first period.
        let spread = if round == 1 { 2.0 / STARTUP_GAIN } else { 1.0 };
        let sending = 1.0 - own.pause() * beyond::<2>(start / (path.free * BBR_PERIOD));
        let cohorts = [
            Cohort {
                share: self.starting,
                window: flight,
                gap: if is_bbr && round > 0 { spread * self.free_trip / self.window } else { 0.0 },
                repairs: overflow * self.repair_time(sent, spilled)
                    + unlucky * self.repair_time(sent, 1.0),
            },
            Cohort {
                share: 1.0 - self.starting,
                window,
                gap: if is_bbr {
                    1.0 / (path.free * Connection::endurance(path.random) * sending)
                        .min(own.burst_limit(path.narrowest, path.room))
                } else {
                    0.0
                },
                repairs: cut * self.repair_time(window, 1.0),
            },
        ];

        let [first, second] = cohorts.map(|cohort| cohort.share * files.packets());
        let later_queue = if is_bbr { 0.0 } else { self.standing(window).min(path.standing_room) };
        // BBR's pace spreads a window, so little but what the path cannot hold stays queued.
        let peak = if is_bbr && round > 0 { self.standing(sent) } else { own_peak };
        let usage = Usage {
            packets: first + second,
            rate: first / self.free_pace(&cohorts[0])[0] + second / self.free_pace(&cohorts[1])[0],
            window: first * sent + second * window,
            burst: first * burst.min(self.pipe) + second * window.min(k.later_burst),
            own_queue: first * soft_min((peak + self.standing(sent)) / 2.0, path.room)
                + second * later_queue,
            lost: files.count()
                * (self.starting * overflow * (1.0 + spilled)
                    + cohorts[1].share * cut * k.later_lost)
                + if is_bbr { second * BBR_PROBE * path.full } else { 0.0 },
            ..Usage::default()
        };
        self.download.usage.add(1.0, usage);
        let repairs: f64 = cohorts.iter().map(|cohort| cohort.share * cohort.repairs).sum();
        self.download.timed_out +=
            files.count() * repairs * MIN_TIMEOUT / (MIN_TIMEOUT + 4.0 * self.round_trip);

        self.later_window = self.grown(files.span, cuts);
        self.unscathed /= 1.0 + files.span * (path.random + cuts / window);
        if !is_bbr {
            // The window doubles once more before a loss shows, but no further than the path holds.
            // Without selective acknowledgements, each loss in it can halve it again.
            let kept = if own.has_sack { 1.0 } else { k.classic_kept };
            let kept = doubling * kept + (1.0 - doubling) * (1.0 - 2.0 * own.dip());
            self.leave(overflow, kept * soft_min(flight, 2.0 * (self.pipe + path.room)));
            self.leave(unlucky, 2.0 * (1.0 - 2.0 * own.dip()) * flight);
        }
        self.window = (2.0 * self.window).min(own.max_window);
        cohorts
    }
}
