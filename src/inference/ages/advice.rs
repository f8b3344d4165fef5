//! Plain words on what estimated ages rest on, how far to trust them, and what would improve them.

use super::result::{Ages, Basis, Direction, DirectionUse, Founders, Validation};
use crate::base::message::{Hint, Message, message};
use crate::base::phrases::counted;
use crate::graph::TimeUnit;

/// A Kendall's tau under this is of no use to anyone.
const NEAR_CHANCE: f64 = 0.1;

impl Ages {
    /// A few sentences for the user: what the estimates rest on, and how far to trust them.
    pub fn advice(&self) -> String {
        self.advice_message().to_string()
    }

    /// The same, for a front end to spell the options that it points to.
    pub fn advice_message(&self) -> Message {
        let mut advice = self.direction.map(|direction| direction.advice()).unwrap_or_default();
        advice = advice.and(match (self.basis, &self.validation) {
            (_, Some(validation)) => self.on_known_ages(validation),
            (Basis::Direction, None) => message![
                "On citation networks that gives a Kendall's tau of 0.5 to 0.8 (0 is chance, 1 is perfect), which the \
                 intervals assume. The ages of five or more nodes, given with ",
                Hint::KNOWN,
                ", would check it and turn the order into times."
            ],
            (_, None) => message![self.fit.verdict(), " ", self.on_the_model()],
        });
        advice.and(self.founders.as_ref().map(Founders::advice).unwrap_or_default())
    }

    /// Whether the estimate made without known ages is one that usually holds.
    pub(crate) fn has_sound_start(&self) -> bool {
        let has_direction = self.direction.is_some_and(|direction| direction.is_used());
        has_direction || (self.fit.fits && self.validation.is_none_or(|validation| !validation.runs_backwards))
    }

    fn on_the_model(&self) -> Message {
        match self.expected_kendall {
            Some(kendall) if self.fit.fits && kendall < NEAR_CHANCE => {
                "On such graphs these estimates are hardly better than chance: do not rely on them.".into()
            }
            Some(kendall) if self.fit.fits => message![format!(
                "On such graphs these estimates reach a Kendall's tau of about {kendall:.2} (0 is chance, 1 is perfect), \
                 and the 90% intervals span {:.0}% of all arrivals on average.",
                100.0 * self.mean_width()
            )],
            Some(_) => "It was used as asked, but the estimates may be poor and the intervals too narrow.".into(),
            None => message![
                "So nodes are ranked by degree, and the intervals claim nothing. Topology alone says little about age \
                 in many real networks. If you can date five or more nodes, give them with ",
                Hint::KNOWN,
                "."
            ],
        }
    }

    fn on_known_ages(&self, validation: &Validation) -> Message {
        let Validation { known, unmatched, kendall, chance, degree_kendall, .. } = *validation;
        let mut advice = Message::default();
        if validation.runs_backwards && !self.direction.is_some_and(|direction| direction.is_used()) {
            advice = message![
                "Warning: the known ages run against those of a model that fits this graph, and were followed. ",
                check_which_way(),
            ];
        }
        let trust = match (kendall >= 2.0 * chance, validation.is_too_few_to_check()) {
            (true, _) => "Expect the same of the other nodes if the known ones are a fair sample.",
            (false, true) if self.has_sound_start() => {
                "So few cannot confirm the order, which rests mostly on the graph; they set its times."
            }
            (false, true) => {
                "That cannot be told from chance: do not rely on these estimates until you can date more nodes."
            }
            (false, false) => "That cannot be told from chance: do not rely on these estimates.",
        };
        advice = advice.and(format!(
            "Cross-validated on the {known} known nodes, Kendall's tau is {kendall:.3} (chance: 0 ± {chance:.3}; \
             degree: {degree_kendall:.3}) and the median error is {}. {trust}",
            self.with_unit(validation.median_error, validation.unit)
        ));
        match unmatched {
            0 => advice,
            _ => advice.and(format!(" Ignored, as not in the graph: {unmatched} of the known ages.")),
        }
    }

    /// A length of time. Numbers have no unit that we know of, unless they can only be years.
    fn with_unit(&self, length: f64, unit: TimeUnit) -> String {
        const DAY: f64 = 86_400.0;
        const YEAR: f64 = 365.25 * DAY;
        // Six significant digits, whatever the scale of the user's numbers.
        let number: f64 = format!("{length:.5e}").parse().unwrap_or(length);
        let is_year = |time: f64| time.fract() == 0.0 && (1500.0..=2100.0).contains(&time);
        match unit {
            TimeUnit::Date if length >= 2.0 * YEAR => format!("{:.1} years", length / YEAR),
            TimeUnit::Date if length >= DAY || length == 0.0 => format!("{:.1} days", length / DAY),
            TimeUnit::Date if length >= 3600.0 => format!("{:.1} hours", length / 3600.0),
            TimeUnit::Date => counted(number, "second"),
            TimeUnit::Number if self.nodes.iter().filter_map(|node| node.time).all(|time| is_year(time.value)) => {
                counted(number, "year")
            }
            TimeUnit::Number | TimeUnit::Age => format!("{number}, in the units of the known ages"),
        }
    }
}

impl Validation {
    /// Whether failing to beat chance on the known nodes would say little.
    pub(crate) fn is_too_few_to_check(&self) -> bool {
        self.known < 50
    }
}

fn check_which_way() -> Message {
    message!["If their table runs the other way, say which values are older with ", Hint::OLDER, ". "]
}

impl Direction {
    fn advice(&self) -> Message {
        let [agreement, by_chance] = [self.agreement, self.by_chance].map(percent);
        match self.used {
            DirectionUse::Followed => message![format!(
                "{agreement} of the arcs agree with one order, so each is taken to point from a newer node to an older. "
            )],
            DirectionUse::Reversed => message![
                format!(
                    "Warning: {agreement} of the arcs agree with one order, but by the known ages they point the other \
                     way, from older nodes to newer. They were taken so. "
                ),
                check_which_way(),
            ],
            DirectionUse::SortedList => {
                "The arcs follow the order of their labels, as in a sorted list of undirected edges, so their direction \
                 is not taken for that of time. "
                    .into()
            }
            DirectionUse::Unordered => message![format!(
                "The arcs do not show which end is older: {agreement} of them agree with one order, and so would \
                 {by_chance} if their targets were shuffled. "
            )],
        }
    }

    /// What to tell a user who did not ask for directions, if this share of the arcs
    /// [agree with one order](crate::Graph::arcs_in_order).
    pub fn suggestion(agreement: f64) -> Message {
        message![
            format!(
                "{} of the edges point the same way along one order of the nodes, as citations do. ",
                percent(agreement)
            ),
            "If each runs from a newer node to an older, pass ",
            Hint::DIRECTED,
            ": direction dates a network far better than its shape does."
        ]
    }
}

/// Never rounded up to all of them.
fn percent(share: f64) -> String {
    format!("{}%", (1000.0 * share + 1e-6).floor() / 10.0)
}

impl Founders {
    fn advice(&self) -> String {
        let set = match self.nodes.len() {
            1 => "the one founder listed".into(),
            count => format!("one of the {count} founders listed"),
        };
        match self.is_calibrated {
            true => format!(" With 90% confidence, the first node is {set}."),
            false => format!(" The first node may be {set}, but as no model fits, the 90% confidence does not hold."),
        }
    }
}
