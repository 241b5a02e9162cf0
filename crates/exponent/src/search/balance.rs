//! Balance, one letter at a time and in constant time.
//!
//! The places of a letter are balanced exactly when its running count is a digital straight segment.
//! That is tested by Debled-Rennesson and Reveillès's recognition.

/// A length, and the count of the letter up to there.
type Point = (i64, i64);

/// The points so far satisfy `low ≤ rise·x − run·y < low + run`. The first and last points at each of
/// the two extremes are kept. The length is not, so that most steps leave a segment as it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    rise: i64,
    run: i64,
    low: i64,
    count: i64,
    upper: [Point; 2],
    lower: [Point; 2],
}

impl Segment {
    pub const EMPTY: Segment =
        Segment { rise: 0, run: 1, low: 0, count: 0, upper: [(0, 0); 2], lower: [(0, 0); 2] };

    /// How far the point at `length` lies above `low`, if the letter comes there or does not.
    fn offset(&self, length: i64, present: bool) -> i64 {
        self.rise * length - self.run * (self.count + i64::from(present)) - self.low
    }

    /// Whether the step to `length` keeps the letter balanced.
    pub fn admits(&self, length: i64, present: bool) -> bool {
        (-1..=self.run).contains(&self.offset(length, present))
    }

    /// Whether another letter at `length` changes nothing, because the point lies between the two extremes.
    pub fn ignores(&self, length: i64) -> bool {
        (1..self.run - 1).contains(&self.offset(length, false))
    }

    /// The segment after a step that it [`admits`](Self::admits).
    pub fn extended(mut self, length: i64, present: bool) -> Segment {
        let offset = self.offset(length, present);
        self.count += i64::from(present);
        let (x, y) = (length, self.count);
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
            self.upper[1] = (x, y);
        }
        if offset == self.run - 1 {
            self.lower[1] = (x, y);
        }
        self
    }
}
