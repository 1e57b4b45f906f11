//! Joins all that the readers found into one test, and makes its scenario.

use super::super::{notes, typed};
use super::iperf::Run;
use super::{ImportedMeasurement, MeasurementOptions, MeasurementReader};
use crate::fields::Fault;
use crate::measurement::Test;
use crate::models::path;
use crate::scenario::{NOTES, draft};
use crate::units::{BitRate, Seconds, Unit, format, round_to_digits};

/// A ping that takes this many times the least round trip ran under load.
const LOADED: f64 = 1.2;

fn refuse(message: impl Into<String>) -> Fault {
    Fault::new("", message)
}

/// Why a run of iperf tells nothing of TCP's speed.
fn failure(run: &Run, test: Option<&Test>) -> Option<String> {
    let rate = test.map(|it| it.goodput).filter(|&it| it >= 1.0);
    let error = run.error.as_deref().unwrap_or("").to_ascii_lowercase();
    let because = match () {
        _ if run.is_udp => {
            let sent = rate.map(|it| format!(" It ran at {}", BitRate(it))).unwrap_or_default();
            let lost = run
                .udp_loss
                .filter(|_| rate.is_some())
                .map(|it| format!(" and lost {}", format(it, Unit::Probability)));
            let end = if rate.is_some() { "." } else { "" };
            return Some(format!(
                "This is a UDP test, which sends at the rate that it is told to.{sent}{}{end} \
                 To learn what limits TCP, run it again without -u",
                lost.unwrap_or_default()
            ));
        }
        _ if rate.is_some() => return None,
        _ if error.contains("busy") => "the server was busy with another test. Try again",
        _ if error.contains("refused") => {
            "nothing listens on that port. Start iperf3 -s at the far end"
        }
        _ if error.contains("connect") || error.contains("timed out") => {
            "it could not reach the server. Check the address, and any firewall on port 5201"
        }
        _ if error.is_empty() => {
            "it connected, and carried no data. A firewall or too large an MTU can do that; try -M 1200"
        }
        _ => "it stopped with an error before it had measured anything",
    };
    Some(format!("This iperf test failed: {because}"))
}

/// The tests that iperf ran. The two ends' outputs of one test are joined.
fn iperf_tests(reader: &MeasurementReader, notes: &mut Vec<String>) -> Result<Vec<Test>, Fault> {
    let (mut tests, mut failed): (Vec<(Test, Option<bool>)>, _) = (Vec::new(), None);
    let mut of_last = Vec::new();
    for run in &reader.runs.finished {
        let mut own = Vec::new();
        let test = run.to_test(&mut own);
        failed = failure(run, test.as_ref()).or(failed);
        let Some(mut test) = test.filter(|test| failure(run, Some(test)).is_none()) else {
            continue;
        };
        own.extend(run.is_two_way.then(|| {
            "The test ran both ways at once. Only the way from the client is read, which the other slowed.".into()
        }));
        if test.rtt.is_none() && run.handshake.is_some() && reader.pings.finished.is_empty() {
            test.rtt = run.handshake;
            own.push(
                "The round trip is that of iperf's handshake, which behind a proxy is the proxy's."
                    .into(),
            );
        }
        match tests.last_mut() {
            Some((other, is_server))
                if *is_server == Some(!run.is_server)
                    && (0.7..1.4).contains(&(other.goodput / test.goodput)) =>
            {
                // The sender has the windows, and the receiver the lower and truer rate.
                let goodput = other.goodput.min(test.goodput);
                if test.samples.iter().any(|it| it.cwnd.is_some()) {
                    *other = test;
                }
                (other.goodput, *is_server, own) = (goodput, None, Vec::new());
            }
            _ => tests.push((test, Some(run.is_server))),
        }
        of_last = own;
    }
    notes.append(&mut of_last);
    match failed {
        Some(why) if tests.is_empty() => return Err(refuse(why)),
        Some(_) => notes.push("A test that failed or used UDP is left out.".into()),
        None => {}
    }
    if tests.len() > 2 {
        notes.push(format!(
            "Of {} runs of iperf, the first and the last are compared.",
            reader.runs.count
        ));
    }
    Ok(tests.into_iter().map(|it| it.0).collect())
}

fn add_sockets(test: &mut Test, seen: Test) {
    (test.socket, test.loaded_rtt) = (seen.socket, seen.loaded_rtt);
    test.rtt = test.rtt.into_iter().chain(seen.rtt).reduce(f64::min);
    (test.control, test.mss) = (test.control.or(seen.control), test.mss.or(seen.mss));
    test.receive_window = test.receive_window.or(seen.receive_window);
    test.retransmits = test.retransmits.or(seen.retransmits);
}

/// The least of any ping is the path's. The slowest ran under load, if it is well above that or if
/// there is another to stand for the idle path.
fn add_pings(test: &mut Test, reader: &MeasurementReader) {
    let pings = &reader.pings.finished;
    let Some(slowest) = pings.iter().max_by(|a, b| a.mean.total_cmp(&b.mean)) else { return };
    let least = pings.iter().map(|it| it.least).chain(test.rtt).fold(f64::INFINITY, f64::min);
    let is_loaded = slowest.mean > LOADED * least + 0.005 || pings.len() > 1;
    let idle = pings.iter().filter(|it| !is_loaded || it.mean < slowest.mean);
    test.ping = idle.filter_map(|it| it.loss).next().or(test.ping);
    test.rtt = Some(round_to_digits(least, 4));
    if is_loaded {
        test.loaded_rtt = Some(round_to_digits(slowest.mean, 4));
    }
}

/// What was recognised, when that includes no speed.
fn no_speed(reader: &MeasurementReader) -> Fault {
    let mut seen = Test::default();
    add_pings(&mut seen, reader);
    let found = match (seen.rtt.map(Seconds), seen.loaded_rtt.map(Seconds)) {
        (Some(idle), Some(loaded)) => format!("This has a round trip of {idle} that rises to {loaded}, but no speed"),
        (Some(idle), None) => format!("This has a round trip of {idle}, but no speed"),
        _ if reader.pings.is_unanswered => "This ping got no answer, and there is no speed".into(),
        _ if !reader.sockets.is_empty() => {
            "This is ss's output, but no socket in it is sending in bulk. Run it on the sender, during the test".into()
        }
        _ => "No output of iperf, ping, mtr or ss was recognised".into(),
    };
    refuse(format!("{found}. Add iperf's output, or give the speed that you saw"))
}

pub(super) fn scenario(
    reader: &MeasurementReader,
    options: &MeasurementOptions,
) -> Result<ImportedMeasurement, Fault> {
    let capacity = typed::given(&options.capacity, "/capacity", "Link rate", Unit::Rate)?;
    let rtt = typed::given(&options.rtt, "/rtt", "Round trip", Unit::Time)?;
    let speed = typed::given(&options.speed, "/speed", "Speed", Unit::Rate)?;
    let mut notes = Vec::new();
    let mut tests = iperf_tests(reader, &mut notes)?;
    let (earlier, sockets) =
        (options.earlier.as_ref().and_then(Test::from_json), reader.sockets.to_test());
    if tests.is_empty() {
        let alone = sockets.clone().filter(|_| earlier.is_none());
        tests.extend(speed.map(|goodput| Test { goodput, ..Test::default() }).or(alone));
    } else if speed.is_some() {
        notes.push("The speed that you gave is left out, as iperf's is there.".into());
    }
    let adds = sockets.is_some() || !reader.pings.finished.is_empty() || capacity.or(rtt).is_some();
    let mut test = match (tests.pop(), earlier) {
        (Some(test), earlier) => {
            let before = tests.into_iter().next().or(earlier);
            Test { before: before.map(|it| Test { before: None, ..it }.into()), ..test }
        }
        (None, Some(earlier)) if adds => earlier,
        (None, _) => return Err(no_speed(reader)),
    };
    if let Some(seen) = sockets {
        add_sockets(&mut test, seen);
    }
    if let Some(before) = &test.before {
        test.capacity = test.capacity.or(before.capacity.filter(|&it| it >= test.goodput));
        test.rtt = test.rtt.into_iter().chain(before.rtt).reduce(f64::min);
    }
    add_pings(&mut test, reader);
    (test.capacity, test.rtt) = (capacity.or(test.capacity), rtt.or(test.rtt));
    if let Some(capacity) = test.capacity.filter(|&it| it < test.goodput) {
        let message = format!(
            "The test got {}, which is more than a link of {} carries",
            BitRate(test.goodput),
            BitRate(capacity)
        );
        return Err(Fault::new("/capacity", message));
    }
    let unlikely =
        || refuse("This looks like a measurement, but its figures are beyond any network's");
    let fields = draft(&path::INFO, "A measured transfer");
    let fields =
        test.is_sound().then(|| path::explain(&test, fields, &mut notes)).ok_or_else(unlikely)?;
    let scenario =
        fields.with_some(&NOTES, (!notes.is_empty()).then(|| notes::joined(&notes))).into();
    crate::scenario::Problem::check(&scenario).map_err(|_| unlikely())?;
    Ok(ImportedMeasurement { scenario, notes })
}
