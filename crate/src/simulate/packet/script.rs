//! What a lecturer may dictate of one class: its losses, its first threshold, and Tahoe's recovery.

use super::wire::{Kind, Packet};

#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    pub(crate) losses: Vec<ScriptedLoss>,
    /// The slow-start threshold to begin with.
    pub(crate) threshold: Option<f64>,
    /// Whether a fast retransmit is followed by slow start, and not by fast recovery.
    pub(crate) is_tahoe: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ScriptedLoss {
    /// The packet whose first copy is lost.
    pub(crate) sequence: u64,
    /// Whether all after it are lost too until it is sent again. No duplicate acknowledgement then
    /// tells of the loss, so only the timer can.
    pub(crate) until_timeout: bool,
}

/// The scripted losses of one class, as they unfold.
pub(super) struct Dropper<'a> {
    losses: &'a [ScriptedLoss],
    /// The packet whose second copy ends the present silence.
    awaited: Option<u64>,
}

impl<'a> Dropper<'a> {
    pub(super) fn new(script: &'a Script) -> Self {
        Self { losses: &script.losses, awaited: None }
    }

    #[cold]
    pub(super) fn drops(&mut self, packet: &Packet) -> bool {
        let own = self.losses.iter().find(|loss| loss.sequence == packet.sequence);
        match packet.kind {
            Kind::Fresh if self.awaited.is_none() => {
                self.awaited = own.filter(|loss| loss.until_timeout).map(|loss| loss.sequence);
                own.is_some()
            }
            Kind::Resent if self.awaited.is_some_and(|awaited| packet.sequence <= awaited) => {
                self.awaited.take_if(|awaited| *awaited == packet.sequence);
                false
            }
            _ => packet.is_data() && self.awaited.is_some(),
        }
    }
}
