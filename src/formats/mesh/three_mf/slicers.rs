//! What slicers note beside a model: which of its parts are no material.
//!
//! PrusaSlicer names runs of an object's triangles, and Bambu Studio the components of an object.

use std::ops::RangeInclusive;

use quick_xml::events::Event;
use rustc_hash::FxHashMap;

use super::attributes;
use crate::formats::number::parse_whole;

/// What a part of an object is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Role {
    #[default]
    Material,
    /// It is taken away from the object's material.
    Negative,
    /// A modifier, a support or a blocker of supports.
    Setting,
}

impl Role {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "ModelPart" | "normal_part" => Self::Material,
            "NegativeVolume" | "negative_part" => Self::Negative,
            _ => Self::Setting,
        })
    }
}

#[derive(Default)]
pub(super) struct Notes {
    /// By the numbers of an object and of one of its components.
    pub(super) parts: FxHashMap<[usize; 2], Role>,
    /// By the number of an object.
    pub(super) runs: FxHashMap<usize, Vec<(RangeInclusive<usize>, Role)>>,
    pub(super) names: FxHashMap<usize, String>,
}

impl Notes {
    pub(super) fn is_in(name: &str) -> bool {
        ["metadata/slic3r_pe_model.config", "metadata/model_settings.config"].contains(&name)
    }

    /// Takes what can be read. The model is whole without it.
    pub(super) fn add(&mut self, xml: &str) {
        let (mut reader, mut object, mut is_in_part) = (quick_xml::Reader::from_str(xml), 0, false);
        while let Some(event) = reader.read_event().ok().filter(|event| *event != Event::Eof) {
            let (Event::Start(tag) | Event::Empty(tag)) = event else { continue };
            let id = attributes(&tag, ["id"], parse_whole).map_or(0, |[id]| id);
            let entry = attributes(&tag, ["key", "value"], |text| Some(text.to_owned())).unwrap_or_default();
            match (tag.local_name().into_inner(), &*entry[0]) {
                ("object", _) => (object, is_in_part) = (id, false),
                ("part", _) => {
                    is_in_part = true;
                    self.parts.insert([object, id], attributes(&tag, ["subtype"], Role::named).unwrap_or_default()[0]);
                }
                ("volume", _) => {
                    is_in_part = true;
                    let run = attributes(&tag, ["firstid", "lastid"], parse_whole)
                        .map(|[first, last]| (first..=last, Role::Material));
                    self.runs.entry(object).or_default().extend(run);
                }
                ("metadata", "name") if !is_in_part => _ = self.names.insert(object, entry[1].clone()),
                ("metadata", key @ ("volume_type" | "modifier")) => {
                    let role = if key == "modifier" {
                        (entry[1] == "1").then_some(Role::Setting)
                    } else {
                        Role::named(&entry[1])
                    };
                    if let Some((run, role)) = self.runs.get_mut(&object).and_then(|runs| runs.last_mut()).zip(role) {
                        run.1 = role;
                    }
                }
                _ => {}
            }
        }
    }
}
