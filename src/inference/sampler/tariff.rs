//! A history's likelihood in terms of two counts.
//!
//! Over a whole history, each of today's `E` edges was made by a common neighbour or by a link, so
//! `common = E - links`. Each common or unshared neighbour ended one contact (see `past`), and the
//! other contacts are today's edges, so `unshared = contacts - E - common`. The log-likelihood is
//! therefore linear in the numbers of contacts and of links.

/// What a contact and a link take off the log-likelihood.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::inference) struct Tariff {
    /// At least ln 2, before any tempering.
    pub(super) contact: f64,
    link: f64,
}

impl Tariff {
    /// An unshared neighbour has probability `qmod / 2`, as either duplicate may have lost it.
    pub(in crate::inference) fn new(qmod: f64, qcon: f64) -> Self {
        let unshared = std::f64::consts::LN_2 - libm::log(qmod);
        let [common, linked, apart] = [1.0 - qmod, qcon, 1.0 - qcon].map(|probability| -libm::log(probability));
        Self { contact: unshared, link: unshared - common + linked - apart }
    }

    pub(super) fn at(self, temperature: f64) -> Self {
        Self { contact: self.contact / temperature, link: self.link / temperature }
    }

    pub(super) fn cost(self, contacts: f64, links: f64) -> f64 {
        self.contact * contacts + self.link * links
    }
}
