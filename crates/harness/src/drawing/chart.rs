//! A kind of panel that needs no legend, such as one that a problem brings.

use super::canvas::{Area, Drawn, Size};
use super::facet::Facet;
use crate::result_table::ResultTable;

pub trait Chart: Send + Sync {
    /// `width` is the room that the panel asks for. It may take more.
    fn size(&self, facet: &Facet, width: u32) -> Size;

    /// `results` has all the experiment's rows, and `facet` names those of this panel.
    fn draw(&self, area: Area, facet: &Facet, results: &ResultTable) -> Drawn;
}
