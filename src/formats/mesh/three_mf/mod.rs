//! 3MF: a zip archive of XML models, whose objects are meshes or placed copies of other objects.

mod slicers;
mod write;

use std::io::{Cursor, Read};

use glam::DMat3;
use itertools::Itertools;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;
use zip::ZipArchive;

use self::slicers::{Notes, Role};
#[cfg(test)]
pub(super) use self::write::archive;
pub(in crate::formats) use self::write::write;
use super::Mesh;
use crate::formats::error::{FileError, Result, quoted};
use crate::formats::pace::pace;
use crate::formats::text::{decode, line_at};
use crate::formats::{limits, number, precision};
use crate::geometry::{Bounds, DAffine3, DVec3, Precision, Progress, Tolerance};
use crate::solid::{Body, Operation, Solid};

const RELATIONSHIPS: &str = "_rels/.rels";
const MODEL: &str = "3D/3dmodel.model";
/// How much is packed or unpacked between looks for a cancel.
const PIECE_BYTES: usize = 1 << 18;

/// An object, by the model that defines it and its number there.
type Key = (String, usize);

#[derive(Default)]
struct Object {
    points: Vec<DVec3>,
    triangles: Vec<[u32; 3]>,
    components: Vec<(Key, DAffine3)>,
    /// How far off its coordinates may be.
    rounding: f64,
    name: Option<String>,
    /// Whether it is a support, which is no part of what is made.
    is_support: bool,
}

/// What one item of the build places.
#[derive(Default)]
struct Item {
    material: Mesh,
    negative: Mesh,
    rounding: f64,
    /// How many parts were left out for being no material.
    settings: usize,
}

/// The objects of all the models of an archive, in millimetres.
#[derive(Default)]
struct Models {
    objects: FxHashMap<Key, Object>,
    /// What the build of each model places.
    items: FxHashMap<String, Vec<(Key, DAffine3)>>,
    notes: Notes,
    /// The millimetres in the unit, if the models are not to be believed.
    unit: Option<f64>,
    /// The extensions that a model requires, and that are not read.
    unread: Vec<String>,
}

fn broken(cause: impl std::fmt::Display) -> FileError {
    FileError::new(cause.to_string()).with_cure("export the file again")
}

/// Names in an archive may differ in case, and in a leading slash.
fn part_name(name: &str) -> String {
    name.trim_start_matches('/').to_lowercase()
}

pub(in crate::formats) fn read(
    bytes: &[u8],
    unit: Option<f64>,
    warnings: &mut Vec<String>,
    progress: &Progress,
) -> Result<Solid> {
    let mut archive =
        ZipArchive::new(Cursor::new(bytes)).map_err(|error| broken(format!("the archive is damaged ({error})")))?;
    let names = archive.file_names().map(|name| part_name(&name.unwrap_or_default())).collect_vec();
    let (mut models, mut root, mut room) =
        (Models { unit, ..Models::default() }, part_name(MODEL), limits::UNPACKED_BYTES);
    for (index, name) in names.iter().enumerate() {
        if name.ends_with(".model") {
            let xml = unpack(&mut archive, index, &mut room, progress)?;
            models.add(name, &decode(&xml), progress).map_err(|error| within(name, error))?;
        } else if Notes::is_in(name) {
            models.notes.add(&decode(&unpack(&mut archive, index, &mut room, progress)?));
        } else if name == RELATIONSHIPS {
            let xml = unpack(&mut archive, index, &mut room, progress)?;
            root = decode(&xml)
                .split(['"', '\''])
                .map(part_name)
                .find(|target| target.ends_with(".model"))
                .unwrap_or(root);
        }
    }
    let items = models.items.get(&root).filter(|items| !items.is_empty());
    let items = items.ok_or_else(|| {
        FileError::new("the archive holds no 3MF model to build").with_cure("unpack it, if it is an ordinary zip file")
    })?;
    let mut weights = FxHashMap::default();
    let weight = items.iter().map(|(key, _)| models.weight(key, 0, &mut weights)).fold_ok(0, usize::saturating_add)?;
    limits::check_count(weight, "placed vertices and triangles")?;
    let (mut bodies, mut settings) = (Vec::new(), 0);
    for (key, placement) in items {
        let mut item = Item::default();
        models.place(key, *placement, Role::Material, &mut item, progress)?;
        settings += item.settings;
        let name = models.notes.names.get(&key.1).or(models.objects[key].name.as_ref());
        let name = name.cloned().unwrap_or_else(|| format!("Object {}", key.1));
        bodies.extend(item.solid(warnings, progress)?.map(|solid| Body::new(name, solid)));
    }
    warnings.extend(
        (settings > 0)
            .then(|| format!("modifiers, supports and blockers are no material, and were left out ({settings} here)")),
    );
    let unread = models.unread.iter().unique();
    warnings.extend(unread.map(|name| {
        format!("the file requires the extension {}, which is not read, so some of it may be missing", quoted(name))
    }));
    Ok(Solid::of_bodies(bodies, progress)?)
}

impl Item {
    fn solid(self, warnings: &mut Vec<String>, progress: &Progress) -> Result<Option<Solid>> {
        let precision = Precision::Within(self.rounding);
        let mut build = |mesh: Mesh| {
            (!mesh.points.is_empty()).then(|| Mesh { precision, ..mesh }.build(warnings, progress)).transpose()
        };
        match (build(self.material)?, build(self.negative)?) {
            (Some(material), Some(negative)) => Ok(material.combined(&negative, Operation::Subtract, progress)?),
            (material, _) => Ok(material),
        }
    }
}

/// The line is one of a model in the archive, and not of the file.
fn within(model: &str, mut error: FileError) -> FileError {
    if let Some(line) = error.line.take() {
        error.cause = format!("in line {line} of {}, {}", quoted(model), error.cause);
    }
    error
}

fn unpack(
    archive: &mut ZipArchive<Cursor<&[u8]>>,
    index: usize,
    room: &mut u64,
    progress: &Progress,
) -> Result<Vec<u8>> {
    let damaged = |error: &dyn std::fmt::Display| broken(format!("the archive is damaged ({error})"));
    let entry = archive.by_index(index).map_err(|error| damaged(&error))?;
    let size = entry.size();
    *room = room.checked_sub(size).ok_or_else(|| {
        FileError::new(format!("the archive unpacks to more than the limit of {} MiB", limits::UNPACKED_BYTES >> 20))
            .with_cure("simplify the model")
    })?;
    let (mut bytes, mut rest) = (Vec::new(), entry.take(size + 1));
    while rest.by_ref().take(PIECE_BYTES as u64).read_to_end(&mut bytes).map_err(|error| damaged(&error))? > 0 {
        progress.check()?;
    }
    if bytes.len() as u64 == size { Ok(bytes) } else { Err(damaged(&"an entry is not of its stated size")) }
}

impl Models {
    fn add(&mut self, name: &str, xml: &str, progress: &Progress) -> Result<()> {
        let mut reader = quick_xml::Reader::from_str(xml);
        let mut model = Model {
            name,
            unit: self.unit.unwrap_or(1.0),
            is_unit_chosen: self.unit.is_some(),
            objects: Vec::new(),
            items: Vec::new(),
            unread: Vec::new(),
        };
        for step in 0.. {
            let at = reader.buffer_position() as usize;
            pace(step, || at as f32 / xml.len() as f32, progress)?;
            match reader.read_event() {
                Ok(Event::Start(tag) | Event::Empty(tag)) => model.add(&tag),
                Ok(Event::Eof) => break,
                Ok(_) => Ok(()),
                Err(error) => Err(broken(format!("the XML is malformed ({error})"))),
            }
            .map_err(|error| error.at_line(line_at(xml, at)))?;
        }
        for (id, mut object) in model.objects {
            let (shown, bounds) = (precision::of_text(xml, &object.points), Bounds::of(object.points.iter().copied()));
            object.points.iter_mut().for_each(|point| *point *= model.unit);
            object.rounding = precision::rounding(Tolerance::new(bounds, shown)) * model.unit;
            self.objects.insert((name.to_owned(), id), object);
        }
        self.items.insert(name.to_owned(), model.items);
        self.unread.extend(model.unread);
        Ok(())
    }

    /// How much placing an object adds, so that too much is refused before any of it is made.
    fn weight<'a>(
        &'a self,
        key: &'a Key,
        depth: usize,
        known: &mut FxHashMap<(&'a Key, usize), usize>,
    ) -> Result<usize> {
        if let Some(&weight) = known.get(&(key, depth)) {
            return Ok(weight);
        }
        let object =
            self.objects.get(key).ok_or_else(|| broken(format!("object {} is used, but not defined", key.1)))?;
        if depth > limits::NESTING {
            return Err(broken(format!("object {} contains itself, or lies over {} deep", key.1, limits::NESTING)));
        }
        let own = 1 + object.points.len().max(object.triangles.len());
        let weight = object
            .components
            .iter()
            .map(|(part, _)| self.weight(part, depth + 1, known))
            .fold_ok(own, usize::saturating_add)?;
        known.insert((key, depth), weight);
        Ok(weight)
    }

    fn place(&self, key: &Key, placement: DAffine3, role: Role, item: &mut Item, progress: &Progress) -> Result<()> {
        progress.check()?;
        let object = &self.objects[key];
        let role = if object.is_support { Role::Setting } else { role };
        let whole = [(0..=usize::MAX, role)];
        let runs = self.notes.runs.get(&key.1).filter(|_| role == Role::Material).map_or(&whole[..], Vec::as_slice);
        for (role, mesh) in [(Role::Material, &mut item.material), (Role::Negative, &mut item.negative)] {
            let role_of = |at: usize| runs.iter().find(|run| run.0.contains(&at)).map_or(Role::Material, |run| run.1);
            let (first, mut triangles) =
                (mesh.points.len() as u32, (0..object.triangles.len()).filter(|&at| role_of(at) == role).peekable());
            if triangles.peek().is_some() {
                mesh.points.extend(object.points.iter().map(|&point| placement.transform_point3(point)));
            }
            triangles.for_each(|at| mesh.polygons.add_face(&object.triangles[at].map(|corner| first + corner)));
        }
        item.settings += runs.iter().filter(|run| run.1 == Role::Setting && !object.triangles.is_empty()).count();
        let stretches = DVec3::AXES.map(|axis| placement.transform_vector3(axis).length());
        item.rounding = item.rounding.max(object.rounding * DVec3::from(stretches).max_element());
        object.components.iter().try_for_each(|(part, inner)| {
            let own = self.notes.parts.get(&[key.1, part.1]).copied().filter(|_| role == Role::Material);
            self.place(part, placement * *inner, own.unwrap_or(role), item, progress)
        })
    }
}

/// One model, as far as it has been read.
struct Model<'a> {
    name: &'a str,
    /// Millimetres in its unit.
    unit: f64,
    is_unit_chosen: bool,
    objects: Vec<(usize, Object)>,
    items: Vec<(Key, DAffine3)>,
    unread: Vec<String>,
}

impl Model<'_> {
    fn add(&mut self, tag: &BytesStart<'_>) -> Result<()> {
        match (tag.local_name().into_inner(), self.objects.last_mut()) {
            ("model", _) => {
                if let Some(unit) = text_of(tag, "unit").filter(|_| !self.is_unit_chosen) {
                    self.unit = millimetres(&unit)?;
                }
                self.unread = unread_extensions(tag);
            }
            ("object", _) => {
                let is_support = text_of(tag, "type").is_some_and(|kind| kind.ends_with("support"));
                let object = Object { name: text_of(tag, "name"), is_support, ..Object::default() };
                self.objects.push((attributes(tag, ["id"], number::parse_whole)?[0], object));
            }
            ("vertex", Some((_, object))) => {
                let coordinate = |text: &str| limits::check_coordinate(number::parse(text)?).ok();
                object.points.push(attributes(tag, ["x", "y", "z"], coordinate)?.into());
            }
            ("triangle", Some((_, object))) => {
                let corner =
                    |text: &str| text.parse().ok().filter(|&index: &u32| (index as usize) < object.points.len());
                object.triangles.push(attributes(tag, ["v1", "v2", "v3"], corner)?);
            }
            ("component", Some((_, object))) => object.components.push(placed(tag, self.name, self.unit)?),
            ("item", _) => self.items.push(placed(tag, self.name, self.unit)?),
            _ => {}
        }
        Ok(())
    }
}

fn text_of(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    attributes(tag, [name], |text| Some(text.to_owned())).ok().map(|[text]| text).filter(|text| !text.is_empty())
}

/// The names of the extensions that a model requires, but for those that change no shape.
fn unread_extensions(model: &BytesStart<'_>) -> Vec<String> {
    let prefixes = text_of(model, "requiredextensions").unwrap_or_default();
    let spaces = prefixes.split_whitespace().map(|prefix| text_of(model, prefix).unwrap_or_else(|| prefix.to_owned()));
    let name =
        |space: String| space.rsplit('/').find(|word| word.parse::<u32>().is_err()).unwrap_or_default().to_owned();
    spaces.map(name).filter(|name| !["production", "material"].contains(&name.as_str())).collect()
}

fn millimetres(unit: &str) -> Result<f64> {
    let units =
        [("micron", 1e-3), ("millimeter", 1.0), ("centimeter", 10.0), ("inch", 25.4), ("foot", 304.8), ("meter", 1e3)];
    let known = units.into_iter().find(|(name, _)| unit.eq_ignore_ascii_case(name));
    known.map(|(_, size)| size).ok_or_else(|| broken(format!("{} is no 3MF unit", quoted(unit))))
}

/// The values of these attributes, all of which must be there and parse.
fn attributes<T, const N: usize>(
    tag: &BytesStart<'_>,
    names: [&str; N],
    parse: impl Fn(&str) -> Option<T>,
) -> Result<[T; N]> {
    let mut values = [const { None }; N];
    for attribute in tag.attributes().with_checks(false).map_while(std::result::Result::ok) {
        if let Some(at) = names.iter().position(|&name| name == attribute.key.local_name().into_inner()) {
            values[at] =
                parse(quick_xml::escape::unescape(&attribute.value).as_deref().unwrap_or(&attribute.value).trim());
        }
    }
    let lacking = || broken(format!("the {} needs a valid {}", tag.local_name().into_inner(), names.join(", ")));
    values.into_iter().flatten().collect_array().ok_or_else(lacking)
}

/// The object that an item or a component names, and where it puts it.
fn placed(tag: &BytesStart<'_>, model: &str, unit: f64) -> Result<(Key, DAffine3)> {
    let [id] = attributes(tag, ["objectid"], number::parse_whole)?;
    let [model] = attributes(tag, ["path"], |path| Some(part_name(path))).unwrap_or_else(|_| [model.to_owned()]);
    let Ok([text]) = attributes(tag, ["transform"], |text| Some(text.to_owned())) else {
        return Ok(((model, id), DAffine3::IDENTITY));
    };
    let numbers = text.split_whitespace().map(number::parse).collect::<Option<Vec<_>>>();
    let [matrix @ .., x, y, z]: [f64; 12] = numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or_else(|| broken("a transform needs twelve numbers"))?;
    Ok(((model, id), DAffine3::from_mat3_translation(DMat3::from_cols_array(&matrix), DVec3::new(x, y, z) * unit)))
}
