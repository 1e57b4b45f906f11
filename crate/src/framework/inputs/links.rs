//! The `links` table of the network models.

use crate::fields::{Field, Handle, Holds, Number, layout};
use crate::framework::Names;
use crate::network::routing::Cost;
use crate::network::{Link, Network};
use crate::tcp::Discipline;
use crate::units::{BitRate, Packets, Seconds, Unit};

const MAX_LINKS: usize = 100_000;

pub(crate) const CAPACITY: Handle<BitRate> = Handle::number(
    "capacity",
    "Capacity",
    "The link's rate, one way.",
    Number::new(Unit::Rate, [1e6, 1e11], 1e8),
);

pub(crate) const BUFFERS: Number =
    Number::new(Unit::Packets, [1.0, 10_000.0], 100.0).at_most(1e7).holding(Holds::Buffer);

pub(crate) const BUFFER: Handle<Packets> = Handle::number(
    "buffer",
    "Buffer",
    "The most that it holds, the packet in service included: packets, a size or a time. With 0 \
     or 1 it has no waiting room.",
    BUFFERS.by_default(),
);

/// The way up of a line, whose way down has the fields above.
pub(crate) const CAPACITY_UP: Handle<BitRate> = CAPACITY
    .keyed("capacity_up")
    .label("Upload speed")
    .help("The line's rate from the home to the Internet.")
    .within(Number::new(Unit::Rate, [1e5, 1e9], 5e6));

pub(crate) const BUFFER_UP: Handle<Option<Packets>> = BUFFER
    .keyed("buffer_up")
    .label("Buffer, up")
    .help("What the modem holds on the way up: a size, a time or packets. Without it, one round trip.")
    .within(BUFFERS.fractional())
    .optional()
    .advanced();

pub(crate) const DISCIPLINE: Handle<Discipline> = Handle::choice(
    "discipline",
    "Queue discipline",
    "Drop-tail drops when the buffer is full. CoDel drops once packets have waited 5 ms, and \
     FQ-CoDel also gives each connection a queue of its own.",
);

pub(crate) const RANDOM_LOSS: Handle<f64> = Handle::number(
    "random_loss",
    "Random loss",
    "The share of packets that is lost whatever the load.",
    Number::new(Unit::Probability, [0.0, 0.05], 0.0).at_most(0.5).by_default(),
);

const BACKGROUND: Handle<BitRate> = Handle::number(
    "background",
    "Background",
    "Traffic that ignores loss, such as UDP or very short transfers.",
    Number::new(Unit::Rate, [0.0, 1e8], 0.0).at_least(0.0).by_default().demand(),
)
.advanced();

pub(crate) const FROM: Handle<String> =
    Handle::line("from", "From", "The node where it starts.").or_empty().advanced();
pub(crate) const TO: Handle<String> =
    Handle::line("to", "To", "The node where it ends.").or_empty().advanced();

pub(crate) const WEIGHT: Handle<Option<f64>> = Handle::number(
    "weight",
    "Routing weight",
    "When a link fails, detours take the path of least weight.",
    Number::new(Unit::Ratio, [1.0, 1000.0], 1.0).at_most(1e12),
)
.optional()
.advanced();

pub(crate) const DELAY: Handle<Seconds> = Handle::number(
    "delay",
    "One-way delay",
    "For detours when a link fails. Each route's round trip already includes it.",
    Number::new(Unit::Time, [0.0, 0.1], 0.0).at_least(0.0).at_most(1e4).by_default(),
)
.advanced();

layout! {
    /// A link that queues packets.
    pub(crate) struct LinkRow {
        name: String = Handle::NAME,
        capacity: BitRate = CAPACITY,
        buffer: Packets = BUFFER,
        discipline: Discipline = DISCIPLINE.advanced(),
        random_loss: f64 = RANDOM_LOSS.advanced(),
        background: BitRate = BACKGROUND,
        from: String = FROM,
        to: String = TO,
        weight: Option<f64> = WEIGHT,
        delay: Seconds = DELAY,
    }
}

layout! {
    /// A link of a model without packets. It takes a buffer so that tables can move between models.
    pub(crate) struct FluidLinkRow {
        name: String = Handle::NAME,
        capacity: BitRate = CAPACITY,
        buffer: Packets = BUFFER.help("This model does not use it.").advanced(),
        background: BitRate = BACKGROUND,
        from: String = FROM,
        to: String = TO,
        weight: Option<f64> = WEIGHT,
        delay: Seconds = DELAY,
    }
}

impl From<FluidLinkRow> for LinkRow {
    fn from(row: FluidLinkRow) -> Self {
        let FluidLinkRow { at, name, capacity, buffer, background, from, to, weight, delay } = row;
        let (discipline, random_loss) = (Discipline::DropTail, 0.0);
        Self {
            at,
            name,
            capacity,
            buffer,
            discipline,
            random_loss,
            background,
            from,
            to,
            weight,
            delay,
        }
    }
}

pub(crate) const fn table<Row: crate::fields::Layout>() -> Handle<Vec<Row>> {
    Handle::table(crate::fields::LINKS, "Links", "Each carries traffic one way.", "link", MAX_LINKS)
}

/// The JSON pointer to a link's capacity.
pub(crate) fn capacity_path(link: usize) -> String {
    format!("/links/{link}/{}", CAPACITY.key)
}

/// The network of these links, and of the named routes in the rows of `table`.
pub(crate) fn network(
    rows: Vec<impl Into<LinkRow>>,
    table: &Field,
    (routes, paths): (Vec<String>, Vec<Vec<usize>>),
) -> (Network, Names) {
    let mut names = Names { routes, table: table.key, ..Names::default() };
    let link = |row: LinkRow| {
        let LinkRow { name, capacity, buffer, discipline, random_loss, background, .. } = row;
        names.links.push(name);
        names.ends.push([row.from, row.to]);
        names.costs.push(Cost { weight: row.weight, delay: row.delay });
        Link { capacity, buffer, discipline, random_loss, background }
    };
    (Network::new(rows.into_iter().map(Into::into).map(link).collect(), paths), names)
}
