//! iperf3's `-J` and `--json-stream`.

use super::iperf::{Line, Runs};
use super::number;
use crate::measurement::Control;

/// Reads one JSON object: a whole test, or one event of a stream.
#[derive(Default)]
pub(super) struct IperfJson {
    /// The part of a whole test that a streamed event stands for.
    event: &'static str,
    /// The object that is being read, with its `omitted`, its `sender` and its `snd_wnd`.
    line: Line,
    is_omitted: bool,
    is_sender: Option<bool>,
    receive_window: Option<f64>,
    /// `sender` of the first stream. With `--bidir`, the streams that differ go the other way.
    direction: Option<bool>,
}

impl IperfJson {
    /// Takes a value, or with none the end of an object.
    pub(super) fn take(&mut self, path: &[&str], value: Option<&str>, runs: &mut Runs) {
        let (part, rest) = match (path, value) {
            (["event"], Some(event)) => {
                let parts = ["start", "intervals", "end", "error"];
                self.event = parts.into_iter().find(|part| part.starts_with(event)).unwrap_or("");
                return;
            }
            (["data", rest @ ..], _) => (self.event, rest),
            ([part, rest @ ..], _) => (*part, rest),
            ([], _) => return,
        };
        match (part, rest, value) {
            ("start", _, Some(value)) => setting(rest, value, runs),
            ("error", [], Some(value)) => runs.present.error = Some(value.into()),
            ("intervals", ["streams", key], Some(value))
            | ("end", ["sum_sent" | "sum_received" | "sum", key], Some(value)) => {
                self.member(key, value, runs)
            }
            ("intervals", ["streams"], None)
            | ("end", ["sum_sent" | "sum_received" | "sum"], None) => {
                self.close(rest[0], runs);
            }
            ("end", _, Some(value)) => ending(rest, value, runs),
            _ => {}
        }
    }

    fn member(&mut self, key: &str, value: &str, runs: &mut Runs) {
        let (line, figure) = (&mut self.line, || number(value));
        match key {
            "socket" => line.stream = figure().map(|id| id as u32),
            "start" => line.from = figure().unwrap_or(0.0),
            "end" => line.to = figure().unwrap_or(0.0),
            "bits_per_second" => line.rate = figure().unwrap_or(0.0),
            "retransmits" => line.retransmits = figure(),
            "snd_cwnd" => line.cwnd = figure(),
            "snd_wnd" => self.receive_window = figure().filter(|&it| it > 0.0),
            "rtt" => line.rtt = figure().map(|microseconds| microseconds / 1e6),
            "omitted" => self.is_omitted = value == "true",
            "sender" => self.is_sender = Some(value == "true"),
            "lost_percent" => runs.present.udp_loss = figure().map(|it| it / 100.0),
            _ => {}
        }
    }

    fn close(&mut self, object: &str, runs: &mut Runs) {
        let (line, run) = (std::mem::take(&mut self.line), &mut runs.present);
        let window = self.receive_window.take();
        match object {
            "streams" => {
                self.direction = self.direction.or(self.is_sender);
                run.is_two_way |= self.is_sender != self.direction;
                if self.is_sender == self.direction && !self.is_omitted {
                    run.add_interval(line);
                    run.test.receive_window = window.or(run.test.receive_window);
                }
            }
            // Older versions repeat these keys for the other direction.
            "sum_sent" if !run.sent.has(None) => run.sent.put(line),
            "sum_received" if !run.received.has(None) => run.received.put(line),
            _ => {}
        }
    }
}

fn setting(path: &[&str], value: &str, runs: &mut Runs) {
    runs.end();
    let (run, figure) = (&mut runs.present, number(value).filter(|&it| it > 0.0));
    match path {
        ["accepted_connection", _] => run.is_server = true,
        ["tcp_mss_default" | "tcp_mss"] => run.test.mss = figure,
        ["sock_bufsize"] => run.test.socket_buffer = figure,
        ["target_bitrate"] | ["test_start", "target_bitrate"] => run.test.target_rate = figure,
        ["test_start", "protocol"] => run.is_udp = value == "UDP",
        ["test_start", "num_streams"] => run.test.streams = figure,
        ["test_start", "omit"] => run.test.omitted = figure,
        _ => {}
    }
}

fn ending(path: &[&str], value: &str, runs: &mut Runs) {
    let (test, figure) = (&mut runs.present.test, number(value).filter(|&it| it > 0.0));
    match path {
        ["sender_tcp_congestion"] => test.control = Control::named(value),
        ["streams", "sender", "min_rtt"] => {
            test.rtt = figure.map(|it| it / 1e6).into_iter().chain(test.rtt).reduce(f64::min);
        }
        ["cpu_utilization_percent", "host_total" | "remote_total"] => {
            test.cpu =
                figure.map(|it| it.round() / 100.0).into_iter().chain(test.cpu).reduce(f64::max);
        }
        _ => {}
    }
}
