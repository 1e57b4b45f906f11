//! Checks what a scenario dictates of its run: losses, stops, sizes, thresholds and capacities.

use super::about::{AT, Action, Fields, NEW_CAPACITY, PACKET, SOURCE, STOP, Tcp, VARIANT};
use crate::fields::{Fault, Field, quoted};
use crate::simulate::packet::{Script, ScriptedLoss};
use crate::tcp::Stack;
use crate::units::Bytes;

pub(super) struct Dictated {
    /// For each source.
    pub scripts: Vec<Script>,
    pub stops: Vec<Option<f64>>,
    pub packets: Vec<Option<u64>>,
    /// Rising times, each with the packets a second from then on.
    pub changes: Vec<(f64, f64)>,
}

impl Dictated {
    pub(super) fn check(fields: &Fields, packet_size: Bytes, faults: &mut Vec<Fault>) -> Self {
        let Fields { sources, duration, .. } = fields;
        let (mut scripts, mut changes) = (Vec::new(), Vec::<(f64, f64)>::new());
        for row in sources {
            let is_tahoe = row.variant.or(fields.variant) == Some(Tcp::Tahoe);
            if is_tahoe && fields.stack != Stack::Classic {
                let at = if row.variant.is_some() { &row.at } else { &fields.at };
                let fault = at.fault(&VARIANT, "Tahoe needs the papers' TCP, the classic stack. Choose that, or another variant");
                faults.extend((!faults.contains(&fault)).then_some(fault));
            }
            if row.stop.is_some_and(|stop| stop <= row.start) {
                faults.push(row.at.fault(
                    &STOP,
                    format!("The stop must be after the start, which is {}", row.start),
                ));
            }
            scripts.push(Script {
                losses: Vec::new(),
                threshold: row.initial_threshold.map(|it| it.0),
                is_tahoe,
            });
        }
        for row in &fields.script {
            let mut refuse =
                |field: &Field, message: &str| faults.push(row.at.fault(field, message));
            let source =
                sources.iter().position(|it| row.source.is_empty() || it.name == row.source);
            match (row.action, row.time, row.capacity, row.packet, source) {
                (Action::Capacity, None, ..) => refuse(&AT, "Say when the capacity changes"),
                (Action::Capacity, _, None, ..) => refuse(&NEW_CAPACITY, "Give the new capacity"),
                (Action::Capacity, Some(time), ..) if time >= *duration => {
                    refuse(&AT, &format!("The run ends at {duration}, before this"))
                }
                (Action::Capacity, Some(time), Some(rate), ..) => {
                    changes.insert(
                        changes.partition_point(|it| it.0 <= time.0),
                        (time.0, (rate / packet_size).0),
                    );
                }
                (.., None, _) => refuse(&PACKET, "Give the packet's number"),
                (.., None) => {
                    refuse(&SOURCE, &format!("No source is named {}", quoted(&row.source)))
                }
                (action, _, _, Some(packet), Some(source)) => {
                    let loss = ScriptedLoss {
                        sequence: packet as u64 - 1,
                        until_timeout: action == Action::Timeout,
                    };
                    scripts[source].losses.push(loss);
                }
            }
        }
        let stops = sources.iter().map(|row| row.stop.map(|it| it.0)).collect();
        Self {
            scripts,
            stops,
            packets: sources.iter().map(|row| row.packets.map(|it| it as u64)).collect(),
            changes,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.changes.is_empty()
            && self.stops.iter().all(Option::is_none)
            && self.packets.iter().all(Option::is_none)
            && self
                .scripts
                .iter()
                .all(|it| it.losses.is_empty() && it.threshold.is_none() && !it.is_tahoe)
    }
}
