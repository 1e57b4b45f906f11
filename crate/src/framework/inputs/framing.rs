//! The field `framing`.

use crate::fields::{Fault, Handle, Number, OrOther, Place, choice};
use crate::tcp::framing::Framing;
use crate::units::{Bytes, DEFAULT_PACKET_SIZE, Unit};

#[derive(Clone, Copy)]
pub(crate) enum Named {
    None,
    Ethernet,
    Vlan,
    Pppoe,
    Docsis,
    Ptm,
    Atm,
}

choice!(Named {
    None = ("none", "None: the rate counts IP packets"),
    Ethernet = ("ethernet", "Ethernet"),
    Vlan = ("vlan", "Ethernet with a VLAN"),
    Pppoe = ("pppoe", "PPPoE on Ethernet"),
    Docsis = ("docsis", "Cable (DOCSIS)"),
    Ptm = ("ptm", "VDSL (PTM)"),
    Atm = ("atm", "ADSL (ATM)"),
});

pub(crate) const FRAMING: Handle<OrOther<Named>> = Handle::<Named>::choice(
    "framing",
    "Framing",
    "What the link adds to each packet: Ethernet adds 38 B. In JSON it may also be a size.",
)
.or_other()
.advanced();

pub(crate) const OVERHEAD: Number =
    Number::new(Unit::Size, [0.0, 100.0], 0.0).at_least(0.0).at_most(1000.0);

pub(crate) fn framing(given: OrOther<Named>, at: &Place, faults: &mut Vec<Fault>) -> Framing {
    match given {
        OrOther::Option(Named::None) => Framing::NONE,
        OrOther::Option(Named::Ethernet) => Framing::ETHERNET,
        OrOther::Option(Named::Vlan) => Framing::VLAN,
        OrOther::Option(Named::Pppoe) => Framing::PPPOE,
        OrOther::Option(Named::Docsis) => Framing::DOCSIS,
        OrOther::Option(Named::Ptm) => Framing::PTM,
        OrOther::Option(Named::Atm) => Framing::ATM,
        OrOther::Other(value) => {
            let overhead = OVERHEAD.read(&value, DEFAULT_PACKET_SIZE).unwrap_or_else(|_| {
                let names = <Named as crate::fields::Choice>::OPTIONS.join(", ");
                let message = format!("Framing must be a size up to 1000 B, or one of: {names}");
                faults.push(at.fault(&FRAMING, message));
                0.0
            });
            Framing::adding(Bytes(overhead))
        }
    }
}
