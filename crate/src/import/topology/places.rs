//! Where nodes are on the Earth, and how long light takes between them.

use super::graph::{Element, Graph, Key};
use crate::import::notes::note;

/// The Earth's mean radius in metres, and the speed of light in fibre in metres a second.
const EARTH_RADIUS: f64 = 6.371e6;
pub(super) const FIBRE_SPEED: f64 = 2e8;
/// If more than this share of the positions are off the globe, they are all those of a drawing.
const MOST_MISTYPED: f64 = 0.1;

/// Latitude and longitude, in degrees.
pub(super) type Place = [f64; 2];

/// Each node's place, if it has one that can be believed.
pub(super) fn places(
    graph: &Graph,
    names: &[String],
    notes: &mut Vec<String>,
) -> Vec<Option<Place>> {
    let position = |node: &Element| {
        let number = |key| node.get(&[key])?.replace(',', ".").parse::<f64>().ok();
        Some([number(Key::Latitude)?, number(Key::Longitude)?])
    };
    let mut places: Vec<Option<Place>> = graph.nodes.iter().map(position).collect();
    let on_globe = |place: &Place| place[0].abs() <= 90.0 && place[1].abs() <= 180.0;
    let all =
        |test: &dyn Fn(f64) -> bool| places.iter().flatten().flatten().all(|&number| test(number));
    let count = places.iter().flatten().count();
    let strays: Vec<String> = names
        .iter()
        .zip(&places)
        .filter(|(_, place)| place.is_some_and(|p| !on_globe(&p)))
        .map(|(name, _)| name.clone())
        .collect();
    // Layout programs fill a unit square, which on the globe is open sea.
    let looks_drawn = all(&|number| number.abs() <= 1.0);
    if count > 0
        && (strays.len() as f64 > MOST_MISTYPED * count as f64
            || (graph.may_be_drawn && looks_drawn))
    {
        notes.push(
            "The nodes' positions look like those of a drawing, not degrees, and were left out."
                .into(),
        );
        return vec![None; places.len()];
    }
    note(notes, "Positions that are off the globe were left out", &strays);
    places.iter_mut().for_each(|place| *place = place.filter(on_globe));
    places
}

/// The great-circle distance `2R·asin √(hav Δφ + cos φ₁·cos φ₂·hav Δλ)`, in metres.
pub(super) fn distance(a: Place, b: Place) -> f64 {
    let (a, b) = (a.map(f64::to_radians), b.map(f64::to_radians));
    let haversine = |angle: f64| (1.0 - libm::cos(angle)) / 2.0;
    let h = haversine(a[0] - b[0]) + libm::cos(a[0]) * libm::cos(b[0]) * haversine(a[1] - b[1]);
    2.0 * EARTH_RADIUS * libm::asin(h.clamp(0.0, 1.0).sqrt())
}
