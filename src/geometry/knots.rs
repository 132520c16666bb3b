//! The knots of a B-spline, and the weight that they give each control point.

/// No program writes a higher degree.
const GREATEST_DEGREE: usize = 25;

/// A degree, and a knot vector with its repeats.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Knots {
    degree: usize,
    values: Vec<f64>,
}

/// The basis functions that are not zero at one parameter.
pub(super) struct Basis {
    /// The control point that the first of them weighs.
    pub first: usize,
    count: usize,
    values: [f64; GREATEST_DEGREE + 1],
    slopes: [f64; GREATEST_DEGREE + 1],
}

impl Basis {
    /// Each function's value and slope.
    #[inline]
    pub(super) fn terms(&self) -> impl Iterator<Item = (f64, f64)> {
        self.values[..self.count].iter().copied().zip(self.slopes[..self.count].iter().copied())
    }
}

impl Knots {
    /// `None` unless the values rise, and are enough for one span of this degree.
    pub(crate) fn new(degree: usize, values: Vec<f64>) -> Option<Self> {
        let is_sound = (1..=GREATEST_DEGREE).contains(&degree)
            && values.len() >= 2 * degree + 2
            && values.is_sorted()
            && values.iter().all(|value| value.is_finite())
            && values[degree] < values[values.len() - degree - 1];
        is_sound.then_some(Self { degree, values })
    }

    /// Knots that join Bézier pieces at these parameters, each inner one repeated so often.
    pub(crate) fn joining(degree: usize, breaks: &[f64], repeats: usize) -> Option<Self> {
        let count = |at: usize| if at == 0 || at + 1 == breaks.len() { degree + 1 } else { repeats };
        let values = breaks.iter().enumerate().flat_map(|(at, &value)| std::iter::repeat_n(value, count(at)));
        Self::new(degree, values.collect())
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    /// How many control points go with these knots.
    pub(crate) fn count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    pub(crate) fn range(&self) -> [f64; 2] {
        [self.values[self.degree], self.values[self.count()]]
    }

    /// The distinct knots within the range, its ends included.
    pub(super) fn breaks(&self) -> Vec<f64> {
        let mut breaks = self.values[self.degree..=self.count()].to_vec();
        breaks.dedup();
        breaks
    }

    /// By the recurrence of Cox and de Boor. Beyond the range, the end spans go on.
    #[inline]
    pub(super) fn basis(&self, at: f64) -> Basis {
        let (degree, knots) = (self.degree, &self.values[..]);
        let [low, high] = self.range();
        let span = degree + knots[degree + 1..self.count()].partition_point(|&knot| knot <= at.max(low) && knot < high);
        let (mut values, mut slopes) = ([0.0; GREATEST_DEGREE + 1], [0.0; GREATEST_DEGREE + 1]);
        values[0] = 1.0;
        for order in 1..=degree {
            let (mut carried, mut previous) = (0.0, 0.0);
            for term in 0..order {
                let (start, end) = (knots[span + 1 + term - order], knots[span + 1 + term]);
                let share = values[term] / (end - start);
                (values[term], slopes[term]) = (carried + (end - at) * share, order as f64 * (previous - share));
                (carried, previous) = ((at - start) * share, share);
            }
            (values[order], slopes[order]) = (carried, order as f64 * previous);
        }
        Basis { first: span - degree, count: degree + 1, values, slopes }
    }
}
