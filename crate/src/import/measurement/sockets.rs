//! `ss -ti`, which prints a line of figures for each socket.

use super::leading_number;
use crate::measurement::{Control, Socket, Test};
use crate::units::round_to_digits;

/// Sockets past this many are passed over.
const MOST_SOCKETS: usize = 100_000;
/// A socket is one of the test's if it has sent this share of what the busiest has, and this many bytes.
const BULK_SHARE: f64 = 0.1;
const BULK_BYTES: f64 = 1e5;

/// Times are in seconds.
#[derive(Clone, Copy, Default)]
struct Seen {
    acked: f64,
    /// For how long it has been sending.
    age: f64,
    rtt: f64,
    least_rtt: Option<f64>,
    mss: Option<f64>,
    retransmits: f64,
    receive_window: Option<f64>,
    control: Option<Control>,
    limits: Socket,
}

#[derive(Default)]
pub(super) struct Sockets(Vec<Seen>);

impl Sockets {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes a line, and says whether it was ss's. Of several listings the last counts.
    pub(super) fn read(&mut self, line: &str) -> bool {
        if line.contains("Recv-Q") && line.contains("Send-Q") {
            self.0.retain(|_| false);
            return true;
        }
        if !line.contains("cwnd:") || !line.contains("rtt:") {
            return false;
        }
        let text = |key: &str| {
            line.split_whitespace().find_map(|it| it.strip_prefix(key)?.strip_prefix(':'))
        };
        let figure = |key: &str| Some(leading_number(text(key)?)?.0);
        let after = |key: &str, mark: char| Some(leading_number(text(key)?.split_once(mark)?.1)?.0);
        let time = |key: &str| figure(key).map(|it| it / 1e3).filter(|&it| it > 0.0);
        let (busy, silent) = (time("busy").unwrap_or(0.0), time("lastrcv").unwrap_or(0.0));
        let is_starved = line.contains("app_limited") && figure("notsent").is_none();
        let is_sending = time("lastsnd").is_none_or(|idle| idle < 2.0);
        let seen = Seen {
            acked: figure("bytes_acked").filter(|_| is_sending).unwrap_or(0.0),
            // A starved socket is busy only part of the time, but has heard nothing since it began.
            age: if is_starved {
                busy.max(silent)
            } else if busy > 0.0 {
                busy
            } else {
                silent
            },
            rtt: time("rtt").unwrap_or(0.0),
            least_rtt: time("minrtt"),
            mss: figure("mss").filter(|&it| it > 0.0),
            retransmits: after("retrans", '/').unwrap_or(0.0),
            receive_window: figure("snd_wnd"),
            control: line
                .split_whitespace()
                .filter(|it| !it.contains(':'))
                .find_map(Control::named),
            limits: Socket {
                rwnd_limited: after("rwnd_limited", '(').unwrap_or(0.0) / 100.0,
                sndbuf_limited: after("sndbuf_limited", '(').unwrap_or(0.0) / 100.0,
                is_starved,
            },
        };
        if self.0.len() < MOST_SOCKETS {
            self.0.push(seen);
        }
        true
    }

    /// The test that the busiest sockets are running, if any is sending in bulk.
    pub(super) fn to_test(&self) -> Option<Test> {
        let sending =
            || self.0.iter().filter(|it| it.acked >= BULK_BYTES && it.age > 0.0 && it.rtt > 0.0);
        let top = sending().max_by(|a, b| a.acked.total_cmp(&b.acked))?;
        // The streams of one test began together, and take one path.
        let is_alike = |it: &&Seen| {
            it.acked >= BULK_SHARE * top.acked
                && [it.age / top.age, it.rtt / top.rtt].iter().all(|it| (0.5..2.0).contains(it))
        };
        let bulk: Vec<&Seen> = sending().filter(is_alike).collect();
        let sum = |of: fn(&Seen) -> f64| bulk.iter().map(|it| of(it)).sum::<f64>();
        let mean = |of| round_to_digits(sum(of) / bulk.len() as f64, 4);
        Some(Test {
            goodput: round_to_digits(sum(|it| 8.0 * it.acked / it.age), 4),
            duration: Some(round_to_digits(top.age, 3)),
            streams: Some(bulk.len() as f64),
            rtt: bulk.iter().filter_map(|it| it.least_rtt).reduce(f64::min),
            loaded_rtt: Some(mean(|it| it.rtt)),
            retransmits: Some(sum(|it| it.retransmits)),
            socket: Some(Socket {
                rwnd_limited: mean(|it| it.limits.rwnd_limited),
                sndbuf_limited: mean(|it| it.limits.sndbuf_limited),
                is_starved: bulk.iter().all(|it| it.limits.is_starved),
            }),
            mss: top.mss,
            control: top.control,
            receive_window: top.receive_window,
            ..Test::default()
        })
    }
}
