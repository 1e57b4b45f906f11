//! Typical lines, and typical things to do on them.

use crate::framework::{Preset, Presets};

macro_rules! line {
    ($label:literal, $down:literal, $up:literal, $rtt:literal, $buffer:literal, $buffer_up:literal, $framing:literal, $variation:literal) => {
        Preset {
            label: $label,
            json: concat!(
                r#"{"capacity":""#,
                $down,
                r#" Mbit/s","capacity_up":""#,
                $up,
                r#" Mbit/s","rtt":""#,
                $rtt,
                r#" ms","buffer":""#,
                $buffer,
                r#" ms","buffer_up":""#,
                $buffer_up,
                r#" ms","framing":""#,
                $framing,
                r#"","variation":""#,
                $variation,
                r#"","changes":null,"shaper":null,"shaper_up":null}"#
            ),
        }
    };
}

pub(super) const LINES: Presets = Presets {
    label: "Typical line",
    help: "Typical figures, and no provider's own. Each can be changed, the buffers under More options.",
    table: None,
    options: &[
        line!("DSL", 16, 1, 30, 150, 600, "atm", "none"),
        line!("Cable", 40, 5, 20, 60, 250, "docsis", "none"),
        line!("Fibre", 100, 20, 10, 30, 60, "ethernet", "none"),
        line!("Mobile", 24, 6, 50, 500, 500, "none", "mobile"),
        line!("Low satellite", 80, 10, 40, 150, 200, "none", "satellite"),
        line!("High satellite", 20, 3, 600, 400, 400, "none", "none"),
    ],
};

pub(super) const ACTIVITIES_GOING_ON: Presets = Presets {
    label: "Going on",
    help: "Each adds a row to the activities, where it can be changed, started late or stopped.",
    table: Some("activities"),
    options: &[
        Preset { label: "Call", json: r#"{"name":"the call","kind":"call","rate":"80 kbit/s"}"# },
        Preset { label: "Backup", json: r#"{"name":"the backup","kind":"upload"}"# },
        Preset { label: "Download", json: r#"{"name":"the download","kind":"download"}"# },
        Preset { label: "Film", json: r#"{"name":"the film","kind":"video","rate":"8 Mbit/s"}"# },
        Preset {
            label: "Browsing",
            json: r#"{"name":"browsing","kind":"browsing","file_size":"150 kB","traffic":"1 Mbit/s"}"#,
        },
    ],
};
