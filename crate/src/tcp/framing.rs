//! What a link adds to each IP packet.

use crate::units::Bytes;

/// So many bytes are added to a packet, and then it is cut into cells that have headers of their own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Framing {
    overhead: f64,
    cells: Cells,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Cells {
    None,
    /// A byte for every 64, in a stream.
    Ptm,
    /// 53 bytes for every 48 or part of that.
    Atm,
}

impl Framing {
    pub(crate) const NONE: Self = Self::adding(Bytes(0.0));
    /// A header of 14 bytes, a check sequence of 4, a preamble of 8 and a gap of 12.
    pub(crate) const ETHERNET: Self = Self::adding(Bytes(38.0));
    pub(crate) const VLAN: Self = Self::adding(Bytes(42.0));
    pub(crate) const PPPOE: Self = Self::adding(Bytes(46.0));
    /// A cable operator's rate counts Ethernet's header and check sequence.
    pub(crate) const DOCSIS: Self = Self::adding(Bytes(18.0));
    /// PPPoE over VDSL2, and over ADSL with LLC/SNAP.
    pub(crate) const PTM: Self = Self { overhead: 30.0, cells: Cells::Ptm };
    pub(crate) const ATM: Self = Self { overhead: 40.0, cells: Cells::Atm };

    pub(crate) const fn adding(overhead: Bytes) -> Self {
        Self { overhead: overhead.0, cells: Cells::None }
    }

    /// What a packet takes of the link.
    #[inline]
    pub(crate) fn on_wire(self, packet: Bytes) -> Bytes {
        let frame = packet.0 + self.overhead;
        Bytes(match self.cells {
            Cells::None => frame,
            Cells::Ptm => frame * 65.0 / 64.0,
            Cells::Atm => (frame / 48.0).ceil() * 53.0,
        })
    }

    /// The same in the words of `tc`'s CAKE, and as OpenWrt's link layer with its overhead.
    pub(crate) fn settings(self) -> (String, &'static str, f64) {
        let (cells, layer) = match self.cells {
            Cells::None => ("", "ethernet"),
            Cells::Ptm => (" ptm", "ethernet"),
            Cells::Atm => (" atm", "atm"),
        };
        (format!("overhead {}{cells}", self.overhead.round()), layer, self.overhead.round())
    }

    /// The share of the link's rate that packets of this size get.
    pub(crate) fn efficiency(self, packet: Bytes) -> f64 {
        packet / self.on_wire(packet)
    }
}
