//! What real hosts do to a connection: their socket buffers, and their bursts.

use crate::units::{BitRate, Bytes, Seconds};

pub(crate) const MEBIBYTE: Bytes = Bytes(1_048_576.0);
/// The last values of `tcp_wmem` and `tcp_rmem` as Linux comes. Before 6.16 the second was 6 MiB.
pub(crate) const LINUX_SEND_BUFFER: Bytes = Bytes(4.0 * MEBIBYTE.0);
pub(crate) const LINUX_RECEIVE_BUFFER: Bytes = Bytes(32.0 * MEBIBYTE.0);
/// The most that segmentation and receive offloads handle as one.
const OFFLOAD: Bytes = Bytes(65_536.0);
/// A receiver gathers packets for this long, which is also what Linux sizes a sender's bursts by.
pub(crate) const GATHERING: Seconds = Seconds(0.001);

/// A writer sleeps until a third of its buffer is free, so the buffer is five sixths full on average,
/// and a tenth of what it holds is the kernel's bookkeeping.
const SEND_SHARE: f64 = 5.0 / 6.0 * 0.9;
/// A received packet with 1448 B of data takes 2304 B of memory.
const RECEIVE_SHARE: f64 = 1448.0 / 2304.0;

/// The data that a send buffer keeps in flight. The last write passes the limit by half a lump on average.
pub(crate) fn send_window(buffer: Bytes) -> Bytes {
    (buffer + OFFLOAD.min(buffer) / 2.0) * SEND_SHARE
}

/// The window that a receive buffer advertises.
pub(crate) fn receive_window(buffer: Bytes) -> Bytes {
    buffer * RECEIVE_SHARE
}

/// The packets that a receiver acknowledges at once when they arrive at this rate, and that a fast
/// sender then sends at once.
pub(crate) fn burst(rate: BitRate, packet: Bytes) -> f64 {
    (OFFLOAD.min(rate * GATHERING) / packet).floor().max(1.0)
}
