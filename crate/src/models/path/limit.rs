//! What holds a path's speed down. Each suspect is tried alone, and the one that costs most is named.

use super::Path;
use crate::tcp::Discipline;
use crate::units::BitRate;

/// A path is as good as full from this share of what it could give.
pub(super) const FULL: f64 = 0.9;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Limit {
    Link,
    Interface,
    Application,
    SendBuffer,
    ReceiveBuffer,
    Window,
    Loss,
    ShallowBuffer,
    Climb,
}

impl Limit {
    const ALL: [Self; 9] = [
        Self::Link,
        Self::Interface,
        Self::Application,
        Self::SendBuffer,
        Self::ReceiveBuffer,
        Self::Window,
        Self::Loss,
        Self::ShallowBuffer,
        Self::Climb,
    ];

    /// Its words in the facts `limit` and `limited_by`.
    pub(super) fn names(self) -> [&'static str; 2] {
        match self {
            Self::Link => ["link", "capacity"],
            Self::Interface => ["interface", "capacity"],
            Self::ShallowBuffer => ["shallow-buffer", "capacity"],
            Self::Application => ["application", "application"],
            Self::SendBuffer => ["send-buffer", "window"],
            Self::ReceiveBuffer => ["receive-buffer", "window"],
            Self::Window => ["window", "window"],
            Self::Climb => ["climb", "window"],
            Self::Loss => ["loss", "loss"],
        }
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|limit| limit.names()[0] == name)
    }

    /// The tightest of the limits on the window.
    pub(super) fn of_window(path: &Path) -> Self {
        let given =
            path.windows().into_iter().zip([Self::SendBuffer, Self::ReceiveBuffer, Self::Window]);
        let sizes = given.filter_map(|(size, limit)| Some((size?.0, limit)));
        sizes.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Self::Window, |it| it.1)
    }

    /// The narrower of the link and the sender's interface.
    pub(super) fn of_wire(path: &Path) -> Self {
        if path.narrowest() < path.link_rate() { Self::Interface } else { Self::Link }
    }

    pub(super) fn of(path: &Path, speed: BitRate) -> Self {
        if path.offered().is_some_and(|offered| speed >= path.together(offered) * FULL) {
            return Self::Application;
        }
        let long_run = Path { duration: None, application_rate: None, ..*path };
        let own_queue = Path { random_loss: 0.0, ..long_run.without_windows() };
        let ideal = Path { buffer: None, discipline: Discipline::DropTail, ..own_queue };
        let (most, queued) = (ideal.speed(), own_queue.speed());
        let shares = [
            (Path { random_loss: path.random_loss, ..own_queue }.speed() / queued, Self::Loss),
            (Path { random_loss: 0.0, ..long_run }.speed() / queued, Self::of_window(path)),
            (queued / most, Self::ShallowBuffer),
            (speed / long_run.speed(), Self::Climb),
        ];
        let least = shares.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        least.filter(|_| speed < most * FULL).map_or(Self::of_wire(path), |it| it.1)
    }

    pub(super) fn sentence(self, path: &Path) -> String {
        let window = path.window() * path.payload();
        match self {
            Self::Link => "The link is the limit.".into(),
            Self::Interface => "The sender's interface is the limit.".into(),
            Self::Application => "The application is the limit.".into(),
            Self::SendBuffer => {
                format!("The sender's buffer is the limit: it keeps {window} in flight.")
            }
            Self::ReceiveBuffer => {
                format!("The receiver's buffer is the limit: its window is {window}.")
            }
            Self::Window => format!("The window of {window} is the limit."),
            Self::Loss => "Loss is the limit.".into(),
            Self::ShallowBuffer => "The link's queue is too short to keep it busy.".into(),
            Self::Climb => "The window's climb takes much of the test.".into(),
        }
    }
}
