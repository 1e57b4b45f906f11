//! What a speed test showed, and what that says about its cause. It holds numbers alone, so no host
//! name or address can get into a scenario. Rates are in bit/s, times in seconds and sizes in bytes.

mod diagnosis;
mod signs;

pub(crate) use diagnosis::{Cause, diagnose};
pub(crate) use signs::Signs;

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// A longer test has its intervals merged down to this many.
pub(crate) const MOST_SAMPLES: usize = 128;

/// The value of a scenario's field `measured`. Whatever the tools did not tell is absent.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Test {
    /// What the receiver got, over all streams.
    pub goodput: f64,
    pub duration: Option<f64>,
    /// The time at the start that `goodput` leaves out.
    pub omitted: Option<f64>,
    pub streams: Option<f64>,
    /// The data in a full packet.
    pub mss: Option<f64>,
    pub control: Option<Control>,
    /// The link's rate, if the user gave it.
    pub capacity: Option<f64>,
    /// The least round trip that was seen, and the mean one under load.
    pub rtt: Option<f64>,
    pub loaded_rtt: Option<f64>,
    /// How many probes an idle ping sent, and the share that it lost.
    pub ping: Option<[f64; 2]>,
    pub retransmits: Option<f64>,
    /// What `-b` and `-w` asked for, for each stream.
    pub target_rate: Option<f64>,
    pub socket_buffer: Option<f64>,
    /// The window that the receiver advertised to each stream.
    pub receive_window: Option<f64>,
    /// The share of a core that the busier end used.
    pub cpu: Option<f64>,
    pub socket: Option<Socket>,
    pub samples: Vec<Sample>,
    /// The test before a change, to compare with.
    pub before: Option<Box<Test>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Control {
    Reno,
    Cubic,
    Bbr,
}

/// What `ss` showed of the sending sockets, on average.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Socket {
    /// The shares of the time for which the receiver's window, and the send buffer, held them back.
    pub rwnd_limited: f64,
    pub sndbuf_limited: f64,
    /// Whether they had run out of data to send.
    pub is_starved: bool,
}

/// One interval of a test. A scenario has it as a list of these five, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Listed", into = "Listed")]
pub(crate) struct Sample {
    /// Its middle.
    pub time: f64,
    /// Over all streams.
    pub rate: f64,
    pub retransmits: Option<f64>,
    /// The means over the streams.
    pub cwnd: Option<f64>,
    pub rtt: Option<f64>,
}

type Listed = (f64, f64, Option<f64>, Option<f64>, Option<f64>);

impl From<Listed> for Sample {
    fn from((time, rate, retransmits, cwnd, rtt): Listed) -> Self {
        Self { time, rate, retransmits, cwnd, rtt }
    }
}

impl From<Sample> for Listed {
    fn from(Sample { time, rate, retransmits, cwnd, rtt }: Sample) -> Self {
        (time, rate, retransmits, cwnd, rtt)
    }
}

impl Control {
    /// The one that Linux calls so. Later versions of BBR count as BBR.
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "reno" | "newreno" => Some(Self::Reno),
            "cubic" => Some(Self::Cubic),
            _ => name.starts_with("bbr").then_some(Self::Bbr),
        }
    }
}

impl Test {
    /// None if it has another form, or a number that no test could give.
    pub(crate) fn from_json(value: &Value) -> Option<Self> {
        Self::deserialize(value).ok().filter(Self::is_sound)
    }

    pub(crate) fn to_json(&self) -> Value {
        fn tidy(value: &mut Value) {
            if let Value::Object(fields) = value {
                fields
                    .retain(|_, it| !it.is_null() && it.as_array().is_none_or(|it| !it.is_empty()));
                fields.values_mut().for_each(tidy);
            }
        }
        let mut value = serde_json::to_value(self).unwrap_or_default();
        tidy(&mut value);
        value
    }

    pub(crate) fn is_sound(&self) -> bool {
        let within = |least: f64, value: &f64| (least..=1e15).contains(value);
        let Self { duration, streams, mss, capacity, rtt, loaded_rtt, target_rate, .. } = *self;
        let positive = [duration, streams, mss, capacity, rtt, loaded_rtt, target_rate];
        let sample = |it: &Sample| [Some(it.time), Some(it.rate), it.retransmits, it.cwnd, it.rtt];
        let others = [self.omitted, self.retransmits, self.socket_buffer, self.receive_window];
        within(1.0, &self.goodput)
            && positive.iter().flatten().all(|it| within(1e-9, it))
            && others
                .into_iter()
                .chain(self.samples.iter().flat_map(sample))
                .flatten()
                .all(|it| within(0.0, &it))
            && self.samples.len() <= MOST_SAMPLES
            && self.samples.is_sorted_by(|a, b| a.time <= b.time)
            && self.before.as_ref().is_none_or(|it| it.before.is_none() && it.is_sound())
    }

    pub(crate) fn streams(&self) -> f64 {
        self.streams.unwrap_or(1.0)
    }

    pub(crate) fn mss(&self) -> f64 {
        self.mss.unwrap_or(1448.0)
    }

    /// The share of its packets that were sent again.
    pub(crate) fn retransmitted(&self) -> Option<f64> {
        let (again, packets) =
            (self.retransmits?, self.goodput * self.duration? / 8.0 / self.mss());
        Some(again / (again + packets))
    }
}
