//! Balance, one letter at a time and in constant time.
//!
//! The places of a letter are balanced exactly when its running count is a digital straight segment.
//! That is tested by Debled-Rennesson and Reveillès's recognition.

/// A length, and the count of the letter up to there.
type Point = (i64, i64);

/// The points so far satisfy `low ≤ rise·x − run·y < low + run`. The first and last points at each of
/// the two extremes are kept.
#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    rise: i64,
    run: i64,
    low: i64,
    end: Point,
    upper: [Point; 2],
    lower: [Point; 2],
}

impl Segment {
    pub const EMPTY: Segment =
        Segment { rise: 0, run: 1, low: 0, end: (0, 0), upper: [(0, 0); 2], lower: [(0, 0); 2] };

    /// How far the next point lies above `low`, if the letter comes next or does not.
    fn offset(&self, present: bool) -> i64 {
        self.rise * (self.end.0 + 1) - self.run * (self.end.1 + i64::from(present)) - self.low
    }

    pub fn admits(&self, present: bool) -> bool {
        (-1..=self.run).contains(&self.offset(present))
    }

    /// The segment after a step that it [`admits`](Self::admits).
    pub fn extended(mut self, present: bool) -> Segment {
        let offset = self.offset(present);
        let (x, y) = (self.end.0 + 1, self.end.1 + i64::from(present));
        self.end = (x, y);
        if offset == -1 {
            self.lower[0] = self.lower[1];
            (self.run, self.rise) = (x - self.upper[0].0, y - self.upper[0].1);
            self.low = self.rise * x - self.run * y;
        } else if offset == self.run {
            self.upper[0] = self.upper[1];
            (self.run, self.rise) = (x - self.lower[0].0, y - self.lower[0].1);
            self.low = self.rise * x - self.run * y - self.run + 1;
        }
        let offset = self.rise * x - self.run * y - self.low;
        if offset == 0 {
            self.upper[1] = self.end;
        }
        if offset == self.run - 1 {
            self.lower[1] = self.end;
        }
        self
    }
}
