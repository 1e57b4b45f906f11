//! Solves a scenario from each line of a file, on every core.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::sync::{Mutex, mpsc};

use flowlab::{MAX_SCENARIO_BYTES, Scenario};

use super::{Failure, input};

/// A line's report, or its refusal.
fn answer(line: &[u8]) -> Result<String, String> {
    let scenario = flowlab::import::decode(line).and_then(|text| text.parse::<Scenario>());
    let plain = "reports and refusals are plain data";
    match scenario.and_then(|scenario| flowlab::solve(&scenario)) {
        Ok(report) => Ok(serde_json::to_string(&report).expect(plain)),
        Err(refusal) => Err(serde_json::to_string(&refusal).expect(plain)),
    }
}

/// The next line that is not blank. Of one past the limit, only enough is kept to refuse it.
fn next_line(reader: &mut impl BufRead) -> std::io::Result<Option<Vec<u8>>> {
    loop {
        let mut line = Vec::new();
        if reader.by_ref().take(MAX_SCENARIO_BYTES as u64 + 1).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        if line.len() > MAX_SCENARIO_BYTES && !line.ends_with(b"\n") {
            reader.skip_until(b'\n')?;
        }
        if !line.trim_ascii().is_empty() {
            return Ok(Some(line));
        }
    }
}

/// Prints a line for each, in their order, as soon as it is known.
pub(super) fn run(source: &str) -> Result<String, Failure> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let (reader, (sender, answers)) =
        (Mutex::new((0usize, BufReader::new(input::open(source)?))), mpsc::channel());
    let work = |sender: mpsc::Sender<_>| loop {
        let (nth, line) = {
            let (count, reader) = &mut *reader.lock().expect("reading does not panic");
            *count += 1;
            (*count - 1, next_line(reader))
        };
        let Some(line) = line.transpose() else { return };
        if sender.send((nth, line.map(|line| answer(&line)))).is_err() {
            return;
        }
    };
    std::thread::scope(|scope| {
        vec![sender; cores].into_iter().for_each(|sender| drop(scope.spawn(|| work(sender))));
        let (mut waiting, mut printed, mut refused) = (BTreeMap::new(), 0, 0);
        for (nth, answer) in answers {
            waiting.insert(
                nth,
                answer.map_err(|error| Failure::Io(format!("cannot read {source}: {error}")))?,
            );
            while let Some(answer) = waiting.remove(&printed) {
                (printed, refused) = (printed + 1, refused + usize::from(answer.is_err()));
                match writeln!(std::io::stdout(), "{}", answer.unwrap_or_else(|refusal| refusal)) {
                    Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => {
                        return Ok(String::new());
                    }
                    result => {
                        result.map_err(|error| Failure::Io(format!("cannot write: {error}")))?
                    }
                }
            }
        }
        if refused == 0 {
            Ok(String::new())
        } else {
            Err(Failure::Usage(format!("{refused} of {printed} scenarios were refused")))
        }
    })
}
