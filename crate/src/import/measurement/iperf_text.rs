//! The text that iperf3 and iperf 2 print, and the command above it.

use super::iperf::{Line, Run, Runs};
use super::{leading_number, number};
use crate::measurement::Control;

/// Takes a line, and says whether it was iperf's.
pub(super) fn read(line: &str, runs: &mut Runs) -> bool {
    let has = |words: &[&str]| words.iter().any(|word| line.contains(word));
    if table_line(line, runs).is_some() {
    } else if has(&["Connecting to host", "Client connecting to"]) {
        runs.end();
        runs.present.is_udp |= has(&["UDP port"]);
    } else if has(&["Server listening on", "Accepted connection from", "Server output:"]) {
        runs.end();
        runs.present.is_server = true;
    } else if has(&["iperf3: error", "iperf3: interrupt", "connect failed"]) {
        runs.present.error = Some(line.into());
    } else if has(&["Interval"]) && has(&["Transfer"]) {
        runs.present.is_udp |= has(&["Datagrams", "Jitter"]);
    } else if let Some((_, figures)) = line.split_once("icwnd/mss/irtt=") {
        let mut figures =
            figures.split('/').map(|it| leading_number(it).map(|it| it.0).filter(|&it| it > 0.0));
        runs.present.test.mss = figures.nth(1).flatten();
        runs.present.handshake = figures.next().flatten().map(|microseconds| microseconds / 1e6);
    } else if let Some((_, name)) = ["congestion control set to ", "snd_tcp_congestion "]
        .iter()
        .find_map(|it| line.split_once(it))
    {
        runs.present.test.control = Control::named(name.trim());
    } else {
        return command(line, runs).is_some();
    }
    true
}

/// The factor of a unit such as `MBytes` or `Kbits/sec`, in bytes or in bits as it says.
fn scale(unit: &str, kilo: f64) -> f64 {
    let power = unit.chars().next().and_then(|prefix| "KMGT".find(prefix.to_ascii_uppercase()));
    power.map_or(1.0, |power| kilo.powi(power as i32 + 1))
}

fn bytes(figure: &str, unit: &str) -> Option<f64> {
    unit.ends_with("Bytes").then_some(number(figure)? * scale(unit, 1024.0))
}

fn digits(figure: &str) -> usize {
    figure.trim_start_matches(['0', '.', ',']).bytes().filter(u8::is_ascii_digit).count()
}

/// A line such as `[  5]  0.00-1.00  sec  11.2 MBytes  94.1 Mbits/sec  0  216 KBytes`.
fn table_line(text: &str, runs: &mut Runs) -> Option<()> {
    let (head, tail) = text.split_once(" sec ")?;
    let (tags, range) = head.rsplit_once(']').unwrap_or(("", head));
    let (from, to) = range.rsplit_once('-')?;
    let (from, to) = (number(from.split_whitespace().next_back()?)?, number(to.trim())?);
    let words: Vec<&str> = tail.split_whitespace().collect();
    let [size, size_unit, rate, rate_unit, rest @ ..] = &words[..] else { return None };
    let (unit, size_bytes) = (rate_unit.strip_suffix("/sec")?, bytes(size, size_unit)?);
    let printed =
        bytes(rate, unit).map(|it| 8.0 * it).or(number(rate).map(|it| it * scale(unit, 1e3)))?;
    // `-f` can leave a rate with a single digit.
    let is_coarse = digits(rate) < digits(size).min(3) && to > from;
    let id = tags.split('[').find_map(|tag| tag.trim_matches([' ', ']']).parse().ok());
    let mut line = Line {
        stream: if tags.contains("SUM") { None } else { Some(id.unwrap_or(0)) },
        rate: if is_coarse { 8.0 * size_bytes / (to - from) } else { printed },
        from,
        to,
        ..Line::default()
    };
    if tags.contains("RX-C") || tags.contains("TX-S") {
        runs.present.is_two_way = true;
        return Some(());
    }
    let (is_sent, is_received) = (rest.contains(&"sender"), rest.contains(&"receiver"));
    let run = &runs.present;
    let is_repeated =
        (is_sent && run.sent.has(line.stream)) || (is_received && run.received.has(line.stream));
    if is_repeated || (run.has_ended() && !is_sent && !is_received) {
        runs.end();
    }
    let run = &mut runs.present;
    columns(rest, &mut line, run);
    if is_sent {
        run.sent.put(line);
    } else if is_received {
        run.received.put(line);
    } else if rest.contains(&"(omitted)") {
        run.test.omitted = Some(to);
    } else {
        // iperf 2's total is the last line from 0 on, and looks like its first interval.
        if from == 0.0 {
            run.unmarked.put(line);
        }
        if from > 0.0 || !run.has_seen(line.stream) {
            run.add_interval(line);
        }
    }
    Some(())
}

/// What follows the rate.
fn columns(words: &[&str], line: &mut Line, run: &mut Run) {
    match words {
        [_, "ms", rest @ ..] => {
            let lost = rest.iter().find_map(|it| number(it.strip_prefix('(')?.strip_suffix("%)")?));
            (run.is_udp, run.udp_loss) = (true, lost.map(|it| it / 100.0));
        }
        // iperf 2 with -e: `Write/Err`, `Rtry`, and later `Cwnd/RTT`, as in `123K/20345(12) us`.
        [writes, again, rest @ ..] if writes.contains('/') => {
            line.retransmits = number(again);
            if let Some((cwnd, rtt)) = rest.iter().find_map(|it| it.rsplit_once("K/")) {
                line.cwnd = cwnd.rsplit('/').next().and_then(number).map(|it| 1024.0 * it);
                line.rtt = leading_number(rtt).map(|it| it.0 / 1e6);
            }
        }
        [again, size, unit, ..] if unit.ends_with("Bytes") => {
            (line.retransmits, line.cwnd) = (number(again), bytes(size, unit));
        }
        [again] | [again, "sender"] => line.retransmits = number(again),
        _ => {}
    }
}

/// The command that started a test, which tells what its text does not.
fn command(line: &str, runs: &mut Runs) -> Option<()> {
    let is_iperf = |word: &&str| {
        let name = word.trim_end_matches(".exe").trim_end_matches(['2', '3']);
        name.ends_with("iperf")
    };
    let words: Vec<&str> = line.split_whitespace().skip_while(|word| !is_iperf(word)).collect();
    words.iter().find(|word| word.starts_with("-c") || **word == "--client")?;
    runs.end();
    runs.present = Run::default();
    let value = |short: &str, long: &str| {
        let nth =
            words.iter().position(|word| word.starts_with(short) || word.starts_with(long))?;
        let joined =
            words[nth].strip_prefix(long).unwrap_or(&words[nth][2..]).trim_start_matches('=');
        if joined.is_empty() { words.get(nth + 1).copied() } else { Some(joined) }
    };
    let quantity = |text: Option<&str>, kilo: f64| {
        leading_number(text?)
            .map(|(figure, unit)| figure * scale(unit, kilo))
            .filter(|&it| it > 0.0)
    };
    let test = &mut runs.present.test;
    test.target_rate = quantity(value("-b", "--bitrate").or(value("-b", "--bandwidth")), 1e3);
    test.socket_buffer = quantity(value("-w", "--window"), 1024.0);
    test.streams = quantity(value("-P", "--parallel"), 1.0).map(f64::ceil);
    test.control = value("-C", "--congestion").and_then(Control::named);
    runs.present.is_udp = words.contains(&"-u") || words.contains(&"--udp");
    Some(())
}
