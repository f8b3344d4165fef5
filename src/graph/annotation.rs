//! What users know about nodes besides their edges. Nodes go by label, and need not be in the graph.

/// What the numbers in [`NodeTimes`] stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum TimeUnit {
    /// The user's own numbers: arrivals, years, or ordered classes.
    #[default]
    Number,
    /// Dates, as seconds since 1970-01-01 UTC.
    Date,
    /// The user's ages, of which larger is older. They are held negated, so that smaller is older here too.
    Age,
}

/// When some nodes arrived. Smaller is older, and ties are allowed.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct NodeTimes {
    /// Each node's label, once, with its time, which is finite.
    pub times: Vec<(String, f64)>,
    /// What the times stand for.
    pub unit: TimeUnit,
}

impl NodeTimes {
    /// Times in the user's own numbers.
    pub fn new(times: Vec<(String, f64)>) -> Self {
        Self { times, unit: TimeUnit::Number }
    }
}

/// The groups that nodes belong to: protein complexes, say. A node may be in several.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct NodeGroups {
    /// Pairs of a node's label and a group's name.
    pub memberships: Vec<(String, String)>,
}

impl NodeGroups {
    /// Groups from pairs of a node's label and a group's name.
    pub fn new(memberships: Vec<(String, String)>) -> Self {
        Self { memberships }
    }
}

impl TimeUnit {
    /// Turns a time as it is held into the number that the user wrote, and back. Only an age changes.
    pub(crate) fn as_written(self, time: f64) -> f64 {
        if self == Self::Age { 0.0 - time } else { time }
    }

    /// Like [`display`](Self::display), for a time that is [as written](Self::as_written).
    pub(crate) fn display_written(self, time: f64) -> String {
        self.display(self.as_written(time))
    }

    /// A time as a user would write it.
    ///
    /// ```
    /// assert_eq!(ungrow::graph::TimeUnit::Date.display(86_400.0), "1970-01-02");
    /// assert_eq!(ungrow::graph::TimeUnit::Number.display(2.5), "2.5");
    /// assert_eq!(ungrow::graph::TimeUnit::Age.display(-430.0), "430");
    /// ```
    pub fn display(self, time: f64) -> String {
        match jiff::Timestamp::from_second(time.round() as i64) {
            Ok(moment) if self == Self::Date => moment.to_string().trim_end_matches("T00:00:00Z").into(),
            _ if self == Self::Age => (0.0 - time).to_string(),
            _ => time.to_string(),
        }
    }
}
