//! Real hosts in `path`, and the outputs of measuring tools.

use flowlab::import::{self, MeasurementOptions, MeasurementReader};
use flowlab::report::Report;
use serde_json::{Value, json};

use crate::support::*;

fn read(texts: &[&str], options: &MeasurementOptions) -> Result<Value, String> {
    let files: Vec<&[u8]> = texts.iter().map(|text| text.as_bytes()).collect();
    import::measurement(&files, options).map(|it| it.scenario).map_err(|it| it.to_string())
}

#[track_caller]
fn measured(texts: &[&str]) -> Value {
    read(texts, &MeasurementOptions::default()).unwrap()
}

fn fact(report: &Report, metric: &str) -> String {
    let facts = report
        .facts
        .iter()
        .filter(|it| it.metric == metric && !["mathis", "padhye"].contains(&&*it.method));
    facts.map(|it| it.text.as_str()).collect::<Vec<_>>().join(" ")
}

fn output(case: &str, file: &str) -> String {
    std::fs::read_to_string(path(&format!("tests/reference/measurements/{case}/{file}"))).unwrap()
}

#[test]
fn real_outputs_are_read_diagnosed_fitted_and_forecast() {
    let mut cases = 0;
    for folder in std::fs::read_dir(path("tests/reference/measurements")).unwrap() {
        let folder = folder.unwrap().path();
        let (truth, case) =
            (read_json(&folder.join("truth.json")), folder.file_name().unwrap().to_str().unwrap());
        let rate = |file: &str| truth["goodput"][file].as_f64();
        for (files, is_enough) in [
            (&["iperf3.json"][..], true),
            (&["iperf3.txt", "ping-idle.txt"], true),
            (&["ss.txt"], true),
            (&["iperf3-reverse.txt", "ping-idle.txt"], false),
            (&["iperf2.txt", "ping-idle.txt"], false),
        ] {
            if files.iter().all(|file| folder.join(file).exists()) {
                let texts: Vec<String> = files.iter().map(|file| output(case, file)).collect();
                let scenario = measured(&texts.iter().map(String::as_str).collect::<Vec<_>>());
                assert!(!scenario.to_string().contains("192.0.2"));
                let report = solve(&scenario);
                let cause = fact(&report, "diagnosis");
                assert!(
                    truth["cause"] == cause || (!is_enough && cause == "unknown"),
                    "{case} {files:?}: {cause}"
                );
                if let Some(rate) = rate(files[0]) {
                    assert_close(value(&report, "measured/system/goodput"), rate, 0.01);
                }
            }
        }
        let mut options = MeasurementOptions::default();
        options.capacity = Some(format!("{} Mbit/s", truth["capacity"]));
        let fitted = read(&[&output(case, "iperf3.json")], &options).unwrap();
        for (file, change, within) in [
            ("iperf3.json", json!({}), 0.15),
            (
                "then-streams.json",
                json!({"connections": 4 * truth["streams"].as_u64().unwrap()}),
                0.3,
            ),
            ("then-bbr.json", json!({"variant": "bbr"}), 0.3),
        ] {
            let report = solve(&with(fitted.clone(), change));
            assert_eq!(truth["cause"], fact(&report, "diagnosis"), "{case}");
            if let Some(rate) = rate(file) {
                assert_close(value(&report, "refined/system/goodput"), rate, within);
            }
        }
        cases += 1;
    }
    assert_eq!(cases, 19);
}

const LAST_LINES: &str = "\
[ ID] Interval           Transfer     Bitrate         Retr
[  5]   0.00-10.00  sec   101 MBytes  85.0 Mbits/sec  188             sender
[  5]   0.00-10.08  sec  80.5 MBytes  67.0 Mbits/sec                  receiver
";

#[test]
fn each_form_of_iperf_gives_the_receivers_rate() {
    let both_ways = "[  5][TX-C]   0.00-10.00  sec   101 MBytes  85.0 Mbits/sec    3   sender
[  5][TX-C]   0.00-10.08  sec  80.5 MBytes  67.0 Mbits/sec        receiver
[  7][RX-C]   0.00-10.00  sec  11.9 MBytes  10.0 Mbits/sec    0   sender
[  7][RX-C]   0.00-10.08  sec  10.8 MBytes  9.00 Mbits/sec        receiver";
    let streamed = r#"{"event":"start","data":{"test_start":{"protocol":"TCP","num_streams":1}}}
{"event":"interval","data":{"streams":[{"socket":5,"start":0,"end":1,"bits_per_second":8.5e7,"rtt":0}]}}
{"event":"end","data":{"sum_sent":{"end":10,"bits_per_second":8.5e+07},"sum_received":{"end":10,"bits_per_second":6.7e7}}}"#;
    let chatter = format!(
        "Hi {{all}}, this is slow:\n{{ see below }}\nme@lab:~$ iperf3 -c far.example\n{LAST_LINES}\nWhy?"
    );
    let quoted = LAST_LINES.lines().map(|line| format!("> {line}\r\n")).collect::<String>();
    let in_bytes = "[  4]   0.00-10.00  sec  79.9 MBytes  7.99 MBytes/sec   receiver";
    let coarse = "[  4]   0.00-10.00  sec  79.9 MBytes  0.07 Gbits/sec   receiver";
    let iperf2 = "[  3]  0.0- 5.0 sec  50.0 MBytes  83.9 Mbits/sec\n[  3]  5.0-10.0 sec  29.9 MBytes  50.2 Mbits/sec\n[  3]  0.0-10.0 sec  79.9 MBytes  67.0 Mbits/sec";
    let cut_short = "[  5] 0.00-1.00 sec 99 MBytes 830 Mbits/sec 0 1 MBytes (omitted)\n[  5] 0.00-1.00 sec 7.15 MBytes 60.0 Mbits/sec 0 1 MBytes\n[  5] 1.00-2.00 sec 8.82 MBytes 74.0 Mbits/sec 0 1 MBytes";
    for text in
        [LAST_LINES, both_ways, streamed, &chatter, &quoted, in_bytes, coarse, iperf2, cut_short]
    {
        let scenario = measured(&[text]);
        assert_close(scenario["measured"]["goodput"].as_f64().unwrap(), 67e6, 0.002);
        assert!(!scenario.to_string().contains("example"));
    }
    let utf16: Vec<u8> =
        [0xfeff].into_iter().chain(LAST_LINES.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    assert_eq!(
        import::measurement(&[&utf16], &Default::default()).unwrap().scenario,
        measured(&[LAST_LINES])
    );
}

#[test]
fn each_form_of_ping_gives_the_least_round_trip() {
    for ping in [
        "3 packets transmitted, 3 received, 0% packet loss, time 2003ms\nrtt min/avg/max/mdev = 80.0/81.2/83.0/0.9 ms",
        "3 packets transmitted, 3 packets received, 0.0% packet loss\nround-trip min/avg/max/stddev = 80.0/81.2/83.0/0.9 ms",
        "64 bytes from 192.0.2.2: icmp_seq=1 ttl=64 time=82.1 ms\n64 bytes from 192.0.2.2: icmp_seq=2 ttl=64 time=80.0 ms",
        "Packets: Sent = 4, Received = 4, Lost = 0 (0% loss),\nMinimum = 80ms, Maximum = 190ms, Average = 81ms",
        "Antwort von 192.0.2.2: Bytes=32 Zeit=84ms TTL=57\nPakete: Gesendet = 4, Empfangen = 4, Verloren = 0\n(0% Verlust),\nMinimum = 80ms, Maximum = 190ms, Mittelwert = 81ms",
        "Пакетов: отправлено = 4, получено = 4, потеряно = 0\nМинимальное = 80мсек, Максимальное = 190 мсек, Среднее = 81 мсек",
        "HOST: lab  Loss%  Snt  Last  Avg  Best  Wrst StDev\n 1.|-- a.example 0.0% 10 1.0 1.1 0.9 2.0 0.1\n 2.|-- b.example 70.0% 10 300 300 290 320 9.0\n 3.|-- c.example 0.0% 10 81.0 81.2 80.0 83.0 0.9",
    ] {
        let scenario = measured(&[&format!("{ping}\n{LAST_LINES}")]);
        assert_eq!(scenario["rtt"], "80 ms", "{ping}");
        assert!(
            scenario["measured"]["loaded_rtt"].is_null()
                && scenario["measured"]["ping"][1].as_f64() <= Some(0.0),
            "{ping}"
        );
    }
}

#[test]
fn a_ping_under_load_tells_of_bufferbloat() {
    let texts = ["iperf3-reverse.txt", "ping-idle.txt", "ping-loaded.txt"]
        .map(|file| output("test00", file));
    let report = solve(&measured(&texts.each_ref().map(String::as_str)));
    assert_eq!(fact(&report, "diagnosis"), "capacity");
    assert!(fact(&report, "evidence").contains("That is bufferbloat"));
    assert!(report.remedies.iter().any(|it| it.label.contains("FQ-CoDel")));
}

#[test]
fn what_cannot_be_told_is_unknown_and_names_the_next_command() {
    let report = solve(&measured(&[LAST_LINES]));
    assert_eq!(fact(&report, "diagnosis"), "unknown");
    assert!(
        fact(&report, "evidence").contains("would fit")
            && fact(&report, "next_step").starts_with("ping")
    );
}

#[test]
fn a_second_test_is_set_beside_the_first() {
    let (first, second) = (output("test10", "iperf3.json"), output("test10", "then-bbr.json"));
    let mut options = MeasurementOptions::default();
    options.earlier = Some(measured(&[&first])["measured"].clone());
    for scenario in [measured(&[&first, &second]), read(&[&second], &options).unwrap()] {
        let report = solve(&scenario);
        assert_close(value(&report, "measured/before/goodput"), 9.7e6, 0.01);
        assert_close(value(&report, "measured/system/goodput"), 56.3e6, 0.01);
    }
}

#[test]
fn bad_input_is_explained() {
    for (text, says) in [
        (
            "[  5] 0.00-10.00 sec 1.25 MBytes 1.05 Mbits/sec 0.011 ms 9/906 (1%) receiver",
            "UDP test",
        ),
        (
            r#"{"start": {}, "error": "unable to connect to server: Connection refused"}"#,
            "nothing listens",
        ),
        ("iperf3: error - the server is busy running a test. try again later", "busy"),
        ("[  5] 0.00-10.00 sec 0.00 Bytes 0.00 bits/sec receiver", "carried no data"),
        ("rtt min/avg/max/mdev = 80.0/81.2/83.0/0.9 ms", "round trip of 80 ms, but no speed"),
        ("Dear all", "No output of iperf"),
    ] {
        let message = read(&[text], &Default::default()).unwrap_err();
        assert!(message.contains(says), "{message}");
    }
    assert!(MeasurementReader::admit(import::MAX_MEASUREMENT_BYTES + 1).is_err());
    let broken =
        json!({"model": "path", "capacity": 1e9, "rtt": 0.08, "measured": {"goodput": -1}});
    assert_eq!(faults(&broken)[0].path, "/measured");
}

#[test]
fn a_long_test_is_kept_short() {
    let line = |at: u32| {
        format!("[  5] {at}.00-{}.00 sec 11.2 MBytes 94.1 Mbits/sec 1 1.00 MBytes\n", at + 1)
    };
    let test = measured(&[&(0..86_400).map(line).collect::<String>()])["measured"].clone();
    assert!(test["samples"].as_array().unwrap().len() <= 128);
    assert_eq!(
        (test["duration"].as_f64(), test["retransmits"].as_f64()),
        (Some(86_400.0), Some(86_400.0))
    );
}

fn gigabit(changes: Value) -> Value {
    with(json!({"model": "path", "capacity": "1 Gbit/s", "rtt": "80 ms"}), changes)
}

#[test]
fn ethernet_carries_941_megabits() {
    for framing in ["ethernet", "38 B"] {
        let report = solve(&gigabit(json!({"framing": framing, "buffer": 20000})));
        assert_close(value(&report, "refined/system/goodput"), 941.5e6, 0.001);
    }
    assert_eq!(faults(&gigabit(json!({"framing": "token ring"})))[0].path, "/framing");
}

#[test]
fn the_limit_is_named_and_each_remedy_gives_what_it_promised() {
    let stock = json!({"send_buffer": "4 MiB", "receive_buffer": "32 MiB", "duration": 10});
    for (changes, limit) in [
        (stock.clone(), "send-buffer"),
        (with(stock.clone(), json!({"receive_buffer": "1 MiB"})), "receive-buffer"),
        (with(stock.clone(), json!({"random_loss": "0.025%"})), "loss"),
        (with(stock, json!({"application_rate": "10 Mbit/s"})), "application"),
        (json!({"buffer": "100 KiB", "sender_rate": "10 Gbit/s"}), "shallow-buffer"),
        (json!({"buffer": 300, "duration": 10}), "climb"),
        (json!({"max_window": "64 KiB", "stack": "classic"}), "window"),
        (json!({"buffer": "300 ms"}), "link"),
    ] {
        let (scenario, report) = (gigabit(changes.clone()), solve(&gigabit(changes)));
        assert_eq!(fact(&report, "limit"), limit);
        assert!(!report.remedies.is_empty(), "{limit}");
        for remedy in &report.remedies {
            let after = solve(&applied(&scenario, &remedy.changes));
            assert_close(value(&after, "refined/system/goodput"), remedy.value, 1e-9);
            for command in remedy.commands.iter().filter(|it| it.text.contains("mem=")) {
                let size: f64 =
                    command.text.trim_end_matches('"').rsplit(' ').next().unwrap().parse().unwrap();
                assert!(
                    size >= if command.text.contains("rmem") { 33_554_432.0 } else { 4_194_304.0 }
                );
            }
        }
    }
}

#[test]
fn an_old_scenario_warns_where_real_hosts_get_much_less() {
    assert!(warns(&solve(&gigabit(json!({}))), "ideal-hosts"));
    assert!(!warns(&solve(&gigabit(json!({"rtt": "5 ms"}))), "ideal-hosts"));
}

#[test]
fn a_faster_link_never_makes_a_file_slower() {
    let time = |capacity: f64| {
        let report =
            solve(&with(fault("path-file-slower-on-faster-link"), json!({"capacity": capacity})));
        let [time, goodput] =
            ["transfer_time", "goodput"].map(|it| value(&report, &format!("refined/system/{it}")));
        let mean = 8e11 / time;
        assert!(
            mean <= goodput
                && (mean > 0.7 * goodput
                    || report.answer.unwrap().sentence.contains("averages only"))
        );
        time
    };
    let times = [1e8, 1e9, 3e9, 1e10, 3e10, 1e11].map(time);
    assert!(times.is_sorted_by(|a, b| *b <= 1.001 * a), "{times:?}");
}

/// The names of a file's cases that a method misses by more than `slack` beyond their tolerance, and
/// how many it was tried on.
fn missed(
    file: &str,
    method: &str,
    slack: f64,
    chosen: &dyn Fn(&Value) -> bool,
) -> (Vec<String>, usize) {
    let cases = read_json(&path(&format!("tests/reference/{file}.json")));
    let cases: Vec<&Value> =
        cases.as_array().unwrap().iter().filter(|it| chosen(&it["scenario"])).collect();
    let misses = |case: &&&Value| {
        let check = json!({"method": "packet-simulation", "events": 2e6});
        let asked = json!({"methods": [method], "check": (method != "refined").then_some(check)});
        let report = solve(&with(case["scenario"].clone(), asked));
        let [wanted, within] = ["value", "rel"].map(|key| case["expect"][0][key].as_f64().unwrap());
        let is_off = (value(&report, &format!("{method}/system/goodput")) / wanted - 1.0).abs()
            > within + slack;
        is_off && !(slack > 0.0 && warns(&report, "rough"))
    };
    (cases.iter().filter(misses).map(|case| case["name"].to_string()).collect(), cases.len())
}

#[test]
fn refined_holds_nine_in_ten_tests_of_real_hosts() {
    for file in ["hosts", "fast"] {
        let (misses, count) = missed(file, "refined", 0.0, &|_| true);
        assert!(10 * misses.len() <= count, "{misses:?}");
        assert_eq!(missed(file, "refined", 0.15, &|_| true).0, [""; 0]);
    }
}

#[test]
fn packets_hold_the_slower_of_those_tests() {
    let is_slow = |it: &Value| {
        ["20 ", "80 ", "100 "].iter().any(|rate| it["capacity"].as_str().unwrap().starts_with(rate))
    };
    for file in ["hosts", "fast"] {
        let (misses, count) = missed(file, "packet-simulation", 0.0, &is_slow);
        assert!(count >= 5 && 10 * misses.len() <= count, "{misses:?}");
    }
}
