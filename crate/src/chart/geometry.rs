//! Clipping and dashing, in CSS pixels.

use serde::Serialize;

pub(super) type Point = (f64, f64);

/// A rectangle, with `y` growing downwards.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

fn between(from: Point, to: Point, share: f64) -> Point {
    (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
}

impl Rect {
    pub(super) fn width(self) -> f64 {
        self.right - self.left
    }

    pub(super) fn height(self) -> f64 {
        self.bottom - self.top
    }

    /// Whether a point is inside, give or take rounding.
    pub(super) fn holds(self, (x, y): Point) -> bool {
        (self.left - 0.5..=self.right + 0.5).contains(&x)
            && (self.top - 0.5..=self.bottom + 0.5).contains(&y)
    }

    pub(super) fn overlaps(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub(super) fn nearest(self, (x, y): Point) -> Point {
        (x.max(self.left).min(self.right), y.max(self.top).min(self.bottom))
    }

    /// How far inside each of the four sides a point is.
    fn depths(self, (x, y): Point) -> [f64; 4] {
        const ROUNDING: f64 = 1e-6;
        [x - self.left, self.right - x, y - self.top, self.bottom - y].map(|depth| depth + ROUNDING)
    }

    /// The pieces of a line that lie inside, by Liang and Barsky's method.
    pub(super) fn clip_line(self, line: &[Point]) -> Vec<Vec<Point>> {
        let mut pieces: Vec<Vec<Point>> = Vec::new();
        let mut joined = false;
        for pair in line.windows(2) {
            let (mut enter, mut leave) = (0.0f64, 1.0f64);
            for (from, to) in self.depths(pair[0]).into_iter().zip(self.depths(pair[1])) {
                match (from < 0.0, to < 0.0) {
                    (true, true) => leave = -1.0,
                    (true, false) => enter = enter.max(from / (from - to)),
                    (false, true) => leave = leave.min(from / (from - to)),
                    (false, false) => {}
                }
            }
            if enter <= leave {
                let end = between(pair[0], pair[1], leave);
                match pieces.last_mut() {
                    Some(piece) if joined => piece.push(end),
                    _ => pieces.push(vec![between(pair[0], pair[1], enter), end]),
                }
            }
            joined = enter <= leave && leave == 1.0;
        }
        pieces
    }

    /// The part of a polygon that lies inside, by Sutherland and Hodgman's method.
    pub(super) fn clip_polygon(self, mut polygon: Vec<Point>) -> Vec<Point> {
        for side in 0..4 {
            let mut kept = Vec::with_capacity(polygon.len());
            for (index, &from) in polygon.iter().enumerate() {
                let to = polygon[(index + 1) % polygon.len()];
                let (here, there) = (self.depths(from)[side], self.depths(to)[side]);
                if here >= 0.0 {
                    kept.push(from);
                }
                if (here >= 0.0) != (there >= 0.0) {
                    kept.push(between(from, to, here / (here - there)));
                }
            }
            polygon = kept;
        }
        polygon
    }
}

/// Cuts a line into dashes. `pattern` holds the lengths of a dash, a gap, a dash and so on.
pub(super) fn dashes(line: &[Point], pattern: &[f64]) -> Vec<Vec<Point>> {
    let (Some(&start), Some(&first)) = (line.first(), pattern.first()) else {
        return vec![line.to_vec()];
    };
    let mut pieces = Vec::new();
    let mut piece = vec![start];
    let (mut step, mut left) = (0, first);
    for pair in line.windows(2) {
        let (across, down) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
        let length = (across * across + down * down).sqrt();
        let mut done = 0.0;
        while length - done > left {
            done += left;
            let cut = between(pair[0], pair[1], done / length);
            piece.push(cut);
            let finished = std::mem::replace(&mut piece, vec![cut]);
            if step % 2 == 0 {
                pieces.push(finished);
            }
            step += 1;
            left = pattern[step % pattern.len()];
        }
        left -= length - done;
        piece.push(pair[1]);
    }
    if step % 2 == 0 {
        pieces.push(piece);
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    const BOX: Rect = Rect { left: 0.0, top: 0.0, right: 10.0, bottom: 10.0 };

    fn rounded(line: &[Point]) -> Vec<(i32, i32)> {
        line.iter().map(|&(x, y)| (x.round() as i32, y.round() as i32)).collect()
    }

    #[test]
    fn clipping_keeps_the_slope() {
        let pieces = BOX.clip_line(&[(0.0, 0.0), (4.0, 20.0), (8.0, 0.0)]);
        let pieces: Vec<_> = pieces.iter().map(|piece| rounded(piece)).collect();
        assert_eq!(pieces, [[(0, 0), (2, 10)], [(6, 10), (8, 0)]]);
    }

    #[test]
    fn a_polygon_is_cut_at_the_edge() {
        let cut = BOX.clip_polygon(vec![(0.0, 0.0), (4.0, 20.0), (8.0, 0.0)]);
        assert_eq!(rounded(&cut), [(0, 0), (2, 10), (6, 10), (8, 0)]);
    }

    #[test]
    fn dashes_run_on_round_corners() {
        let pieces = dashes(&[(0.0, 0.0), (6.0, 0.0), (6.0, 3.0)], &[3.0, 2.0]);
        let pieces: Vec<_> = pieces.iter().map(|piece| rounded(piece)).collect();
        assert_eq!(pieces, [vec![(0, 0), (3, 0)], vec![(5, 0), (6, 0), (6, 2)]]);
    }
}
