//! Names what held a test's speed down.
//!
//! The rules are tried from the plainest sign to the faintest: an application that asked for no more;
//! a link that is known to be full; a long queue; a window that something holds; and last the pattern
//! of the congestion window, which is regular where the sender's own queue drops, and ragged where a
//! link loses packets by chance.

use super::signs::Cwnd;
use super::{Control, Signs, Test};
use crate::units::{BitRate, Bytes, Seconds, Unit, format};

/// A link is full from this share of its rate on. Headers and framing take 6%.
const FULL: f64 = 0.8;
/// A queue is long if it adds this share of the round trip, and this many seconds more.
const LONG_QUEUE: [f64; 2] = [0.25, 0.003];
/// A queue of this many seconds spoils calls and games.
const BUFFERBLOAT: f64 = 0.03;
/// More packets than this are a queue, and not delayed acknowledgements.
const QUEUED_PACKETS: f64 = 3.0;
/// What Linux's 4 MiB send buffer keeps in flight.
const STOCK_FLIGHT: std::ops::Range<f64> = 2.8e6..3.9e6;
/// Under random loss, a rate with `k` losses in an interval swings by about `0.5/√k`. Half of that is flat.
const FLAT_RATE: f64 = 0.25;
/// A regular sawtooth swings by 0.10 under CUBIC and by 0.19 under Reno; a random one by twice that.
const REGULAR_WINDOW: [f64; 2] = [0.16, 0.25];
const ETHERNET_RATES: [f64; 6] = [1e7, 1e8, 1e9, 2.5e9, 1e10, 2.5e10];

const PING: &str = "ping -c 20 SERVER";
const SS: &str = "ss -tin dst RECEIVER   # on the sender, while the test runs";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Link,
    Loss,
    Climb,
    SendBuffer,
    ReceiveBuffer,
    /// The buffer at one end or the other.
    Window,
    Application,
    Unknown,
}

pub(crate) struct Diagnosis {
    pub cause: Cause,
    /// Whether the evidence allows no other cause.
    pub is_sure: bool,
    pub evidence: Vec<String>,
    /// The one command that would decide, or make sure.
    pub next: Option<&'static str>,
}

impl Cause {
    /// The word in the fact `diagnosis`.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Link => "capacity",
            Self::Loss => "loss",
            Self::Climb | Self::SendBuffer | Self::ReceiveBuffer | Self::Window => "window",
            Self::Application => "application",
            Self::Unknown => "unknown",
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Link => "a full link",
            Self::Loss => "packet loss on the way",
            Self::Climb => "a window that was still climbing",
            Self::SendBuffer => "the sender's buffer",
            Self::ReceiveBuffer => "the receiver's window",
            Self::Window => "a socket buffer at one end",
            Self::Application => "the application",
            Self::Unknown => "unknown",
        }
    }
}

impl Diagnosis {
    pub(crate) fn sentence(&self) -> String {
        let is = if self.is_sure || self.cause == Cause::Unknown { "is" } else { "is probably" };
        format!("The cause {is} {}.", self.cause.noun())
    }

    pub(crate) fn certainty(&self) -> &'static str {
        match self.cause {
            Cause::Unknown => "cannot tell",
            _ if self.is_sure => "sure",
            _ => "likely",
        }
    }
}

/// A cause, whether it is sure, and the sentence that shows it.
type Found = Option<(Cause, bool, String)>;

struct Case<'a> {
    test: &'a Test,
    signs: Signs,
}

fn share(value: f64) -> String {
    format(value, Unit::Probability)
}

pub(crate) fn diagnose(test: &Test) -> Diagnosis {
    let case = Case { test, signs: Signs::of(test) };
    let rules = [
        Case::application,
        Case::full_link,
        Case::long_queue,
        Case::held_window,
        Case::bbr,
        Case::sawtooth,
        Case::snapshot,
        Case::familiar_rate,
    ];
    let (cause, is_sure, why) =
        rules.iter().find_map(|rule| rule(&case)).unwrap_or_else(|| case.unknown());
    let more = [case.retransmissions(cause), case.queue(), case.shortfall(cause), case.ping()];
    let next = match () {
        _ if test.rtt.is_none() => Some(PING),
        _ if is_sure && cause != Cause::Window => None,
        _ if test.socket.is_none() => Some(SS),
        _ => Some("iperf3 -c RECEIVER -t 20 -J"),
    };
    let evidence = [why].into_iter().chain(more.into_iter().flatten()).collect();
    Diagnosis { cause, is_sure, evidence, next }
}

impl Case<'_> {
    fn application(&self) -> Found {
        let Self { test, signs } = self;
        let each = test.goodput / test.streams();
        if let Some(target) = test.target_rate {
            let why =
                format!("The test asked for {} a stream with -b, and got it.", BitRate(target));
            return (each >= 0.9 * target).then_some((Cause::Application, true, why));
        }
        if test.socket.is_some_and(|it| it.is_starved && it.rwnd_limited + it.sndbuf_limited < 0.02)
        {
            let why = "The socket had no data waiting, and no buffer had held it back.";
            return Some((Cause::Application, true, why.into()));
        }
        // People ask for rates such as 8, 25 or 300 Mbit/s.
        let step = libm::exp10(libm::log10(each).floor()) / 2.0;
        let is_round = (each / step / (each / step).round() - 1.0).abs() < 0.003;
        let cwnd = signs.cwnd.as_ref().filter(|it| it.is_frozen && is_round)?;
        let is_text = signs.rtt.is_none() && test.socket.is_none();
        let why = format!(
            "The rate is a round {} a stream, while the congestion window rests at {}.",
            BitRate(each),
            Bytes(cwnd.mean)
        );
        is_text.then_some((Cause::Application, false, why))
    }

    fn full_link(&self) -> Found {
        let capacity = self.test.capacity.filter(|it| self.signs.rate >= FULL * it)?;
        let (rate, capacity) = (BitRate(self.signs.rate.min(capacity)), BitRate(capacity));
        Some((Cause::Link, true, format!("The test ran at {rate}, on a link of {capacity}.")))
    }

    fn long_queue(&self) -> Found {
        let (idle, loaded) = self.test.rtt.zip(self.signs.rtt)?;
        let why = format!(
            "The round trip rises from {} to {}, so packets wait for a link.",
            Seconds(idle),
            Seconds(loaded)
        );
        (loaded - idle > LONG_QUEUE[0] * idle + LONG_QUEUE[1]).then_some((Cause::Link, true, why))
    }

    fn held_window(&self) -> Found {
        let Self { test, signs } = self;
        if let Some(socket) = test.socket {
            let (cause, held, limit) = match socket.rwnd_limited > socket.sndbuf_limited {
                true => (Cause::ReceiveBuffer, socket.rwnd_limited, "the receiver's window"),
                false => (Cause::SendBuffer, socket.sndbuf_limited, "its own buffer"),
            };
            let why = format!("The sender waited for {limit} {} of the time.", share(held));
            return (held >= 0.05).then_some((cause, true, why));
        }
        let (cwnd, flight) = (signs.cwnd.as_ref()?, signs.flight?);
        let (is_timed, is_stock) = (signs.rtt.is_some(), STOCK_FLIGHT.contains(&flight));
        // A congestion window that is not all used goes on to twice the flight, as BBR's always does.
        let is_unused = cwnd.mean > 1.5 * flight && cwnd.mean > 20.0 * test.mss();
        let is_held = match test.control {
            Some(Control::Bbr) => is_stock,
            _ => cwnd.is_frozen || (is_unused && (is_timed || is_stock)),
        };
        let fills_receiver = test.receive_window.map(|window| flight >= 0.85 * window);
        let rise = if is_timed { ", and the round trip hardly rises" } else { "" };
        let steady = format!("{} is in flight on each stream throughout{rise}", Bytes(flight));
        Some(match fills_receiver {
            Some(true) => (
                Cause::ReceiveBuffer,
                true,
                format!("{steady}. That is all that the receiver allows."),
            ),
            _ if !is_held => return None,
            _ if is_stock => {
                let why = format!("{steady}. That is what Linux's send buffer holds as it comes.");
                (Cause::SendBuffer, fills_receiver.is_some(), why)
            }
            _ if test.cpu.is_some_and(|cpu| cpu > 0.85) => {
                (Cause::Application, false, format!("{steady}. One end used all of a core."))
            }
            // Such a window is also what a slow application leaves, or a long queue that was not timed.
            _ if cwnd.mean > 4.0 * flight => return None,
            Some(false) => {
                (Cause::SendBuffer, false, format!("{steady}. The receiver would allow more."))
            }
            None => {
                (Cause::Window, false, format!("{steady}. The congestion window would allow more."))
            }
        })
    }

    fn bbr(&self) -> Found {
        let lost = self.test.retransmitted().filter(|_| self.test.control == Some(Control::Bbr))?;
        Some(match lost > 0.15 && self.test.streams() == 1.0 {
            true => {
                (Cause::Loss, false, "BBR gives way when a fifth of its packets are lost.".into())
            }
            false => {
                let why =
                    "BBR sends what the link delivers, and nothing shows a buffer holding it.";
                (Cause::Link, false, why.into())
            }
        })
    }

    /// Whether packets queue, if the round trip was timed.
    fn is_queueing(&self) -> Option<bool> {
        let (queue, idle) = self.signs.queue(self.test).zip(self.test.rtt)?;
        let packets = queue * self.signs.rate / 8.0 / self.test.mss();
        Some(packets > QUEUED_PACKETS && queue > 0.03 * idle)
    }

    fn sawtooth(&self) -> Found {
        let Self { test, signs } = self;
        let &Cwnd { mean, swing, .. } = signs.cwnd.as_ref().filter(|it| !it.is_frozen)?;
        let (losses, window) = (signs.retransmits?, Bytes(mean));
        let is_flat = signs.swing? * losses.max(2.0 * test.streams()).sqrt() < FLAT_RATE;
        // Without a timed round trip, a window beyond what the path holds shows the queue.
        let excess = signs.flight.filter(|_| signs.rtt.is_none()).map(|flight| mean / flight);
        let is_queueing = self.is_queueing().or(excess.map(|it| it > 1.05));
        let is_regular = swing < REGULAR_WINDOW[usize::from(test.control == Some(Control::Reno))];
        // A tiny window also looks too large, as it spends time on timeouts.
        let is_overfull = excess.is_some_and(|it| it > 1.35) && mean > 10.0 * test.mss();
        Some(match () {
            _ if is_overfull => {
                let why = format!(
                    "The congestion window of {window} is more than the path holds, so the rest queues."
                );
                (Cause::Link, false, why)
            }
            _ if losses == 0.0 && signs.growth > 1.2 => (
                Cause::Climb,
                true,
                "The rate was still rising at the end, with no more losses.".into(),
            ),
            _ if is_flat || losses == 0.0 || (is_regular && is_queueing != Some(false)) => {
                let why = "The rate stays level while the congestion window rises and falls.";
                (Cause::Link, is_flat && is_queueing == Some(true), why.into())
            }
            _ => {
                let queue =
                    if is_queueing == Some(false) { ", and no queue builds up" } else { "" };
                let why = format!(
                    "Losses at irregular times keep the congestion window near {window}. The rate follows it{queue}."
                );
                (Cause::Loss, is_queueing == Some(false) && !is_regular, why)
            }
        })
    }

    /// One look at the sockets, with no intervals.
    fn snapshot(&self) -> Found {
        self.test.socket?;
        if self.is_queueing()? {
            return Some((Cause::Link, false, "A short queue stands on the way.".into()));
        }
        let why = "Packets are lost though no queue stands, and no buffer holds the sender back.";
        (self.test.retransmits? > 0.0).then(|| (Cause::Loss, false, why.into()))
    }

    fn familiar_rate(&self) -> Found {
        let Self { test, signs } = self;
        let carries = |rate: &f64| (0.925..0.95).contains(&(signs.rate / rate));
        if let Some(rate) =
            ETHERNET_RATES.into_iter().find(carries).filter(|_| test.capacity.is_none())
        {
            let why = format!("This is just what Ethernet carries at {}.", BitRate(rate));
            return Some((Cause::Link, false, why));
        }
        let flight = signs.flight.filter(|it| STOCK_FLIGHT.contains(it))?;
        let why = format!(
            "This rate keeps {} in flight, which is what Linux's send buffer holds as it comes.",
            Bytes(flight)
        );
        Some((Cause::SendBuffer, false, why))
    }

    fn unknown(&self) -> (Cause, bool, String) {
        let Self { test, signs } = self;
        let window = signs
            .flight
            .map_or("a socket buffer".into(), |it| format!("a window of {}", Bytes(it)));
        let mut fits = vec![window];
        fits.extend((test.retransmits != Some(0.0)).then(|| "packet loss".into()));
        fits.push(format!("a link of about {}", BitRate(signs.rate / 0.94)));
        let why = format!("Any of these would fit: {}, or a slow application.", fits.join(", "));
        (Cause::Unknown, false, why)
    }

    fn retransmissions(&self, cause: Cause) -> Option<String> {
        let count = self.test.retransmits?;
        let many = match count {
            0.0 => return Some("Nothing was sent again.".into()),
            _ => format!("The retransmissions, {},", format(count, Unit::Count)),
        };
        let is_bbr = self.test.control == Some(Control::Bbr);
        Some(match cause {
            Cause::Link if is_bbr => format!("{many} do not slow BBR."),
            Cause::Link => {
                format!("{many} are the queue's own drops, by which TCP finds the link's rate.")
            }
            Cause::Loss => {
                format!("{many} point to a faulty or noisy link, and not to a full queue.")
            }
            Cause::Climb => format!("{many} ended slow start early."),
            Cause::Unknown => {
                format!("{many} count packets and not losses, and a full queue causes them too.")
            }
            _ => format!("{many} do not slow it."),
        })
    }

    fn queue(&self) -> Option<String> {
        let queue = self.signs.queue(self.test)?;
        match queue >= BUFFERBLOAT && queue > LONG_QUEUE[0] * self.test.rtt? {
            true => Some(format!(
                "The queue adds {} under load. That is bufferbloat, and calls or games will lag meanwhile.",
                Seconds(queue)
            )),
            false => (self.test.loaded_rtt.is_some() && self.test.socket.is_none()).then(|| {
                format!("The queue adds {} under load, which is no bufferbloat.", Seconds(queue))
            }),
        }
    }

    fn shortfall(&self, cause: Cause) -> Option<String> {
        let capacity =
            self.test.capacity.filter(|it| cause == Cause::Link && self.signs.rate < FULL * it)?;
        Some(format!(
            "That is well under {}, so there is a narrower link, other traffic or a shallow buffer on the way.",
            BitRate(capacity)
        ))
    }

    fn ping(&self) -> Option<String> {
        let [probes, lost] = self.test.ping.filter(|it| it[1] > 0.0)?;
        Some(format!("The ping lost {} of {} probes.", share(lost), format(probes, Unit::Count)))
    }
}
