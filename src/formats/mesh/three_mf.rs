//! 3MF: a zip archive of XML models, whose objects are meshes or placed copies of other objects.

use std::io::{Cursor, Read, Write};

use glam::DMat3;
use itertools::Itertools;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::{Mesh, Triangles};
use crate::formats::error::{FileError, Result, quoted};
use crate::formats::pace::pace;
use crate::formats::text::{decode, line_at};
use crate::formats::{limits, number, precision};
use crate::geometry::{Bounds, DAffine3, DVec3, Precision, Progress, Tolerance, UntilCancelled};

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
}

/// The objects of all the models of an archive, in millimetres.
#[derive(Default)]
struct Models {
    objects: FxHashMap<Key, Object>,
    /// What the build of each model places.
    items: FxHashMap<String, Vec<(Key, DAffine3)>>,
}

fn broken(cause: impl std::fmt::Display) -> FileError {
    FileError::new(cause.to_string()).with_cure("export the file again")
}

/// Names in an archive may differ in case, and in a leading slash.
fn part_name(name: &str) -> String {
    name.trim_start_matches('/').to_lowercase()
}

pub(in crate::formats) fn read(bytes: &[u8], progress: &Progress) -> Result<Mesh> {
    let mut archive =
        ZipArchive::new(Cursor::new(bytes)).map_err(|error| broken(format!("the archive is damaged ({error})")))?;
    let names = archive.file_names().map(|name| part_name(&name.unwrap_or_default())).collect_vec();
    let (mut models, mut root, mut room) = (Models::default(), part_name(MODEL), limits::UNPACKED_BYTES);
    for (index, name) in names.iter().enumerate() {
        if name.ends_with(".model") {
            let xml = unpack(&mut archive, index, &mut room, progress)?;
            models.add(name, &decode(&xml), progress).map_err(|error| within(name, error))?;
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
    let (mut mesh, mut rounding) = (Mesh::default(), 0.0);
    for (key, placement) in items {
        models.place(key, *placement, &mut mesh, &mut rounding, progress)?;
    }
    Ok(Mesh { precision: Precision::Within(rounding), ..mesh })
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
        let mut model = Model { name, unit: 1.0, objects: Vec::new(), items: Vec::new() };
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

    fn place(
        &self,
        key: &Key,
        placement: DAffine3,
        mesh: &mut Mesh,
        rounding: &mut f64,
        progress: &Progress,
    ) -> Result<()> {
        progress.check()?;
        let (object, first) = (&self.objects[key], mesh.points.len() as u32);
        mesh.points.extend(object.points.iter().map(|&point| placement.transform_point3(point)));
        object.triangles.iter().for_each(|corners| mesh.polygons.add_face(&corners.map(|corner| first + corner)));
        let stretches = DVec3::AXES.map(|axis| placement.transform_vector3(axis).length());
        *rounding = rounding.max(object.rounding * DVec3::from(stretches).max_element());
        object
            .components
            .iter()
            .try_for_each(|(part, inner)| self.place(part, placement * *inner, mesh, rounding, progress))
    }
}

/// One model, as far as it has been read.
struct Model<'a> {
    name: &'a str,
    /// Millimetres in its unit.
    unit: f64,
    objects: Vec<(usize, Object)>,
    items: Vec<(Key, DAffine3)>,
}

impl Model<'_> {
    fn add(&mut self, tag: &BytesStart<'_>) -> Result<()> {
        match (tag.local_name().into_inner(), self.objects.last_mut()) {
            ("model", _) => {
                self.unit = attributes(tag, ["unit"], |unit| Some(unit.to_owned()))
                    .map_or(Ok(1.0), |[unit]| millimetres(&unit))?
            }
            ("object", _) => self.objects.push((attributes(tag, ["id"], number::parse_whole)?[0], Object::default())),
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
            values[at] = parse(attribute.value.trim());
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

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
const CONTENT_TYPES_XML: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
"#;
const RELATIONSHIPS_XML: &str = r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Target="/3D/3dmodel.model" Id="model"
 Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
"#;

fn model_xml(mesh: &Triangles<'_>) -> String {
    let comment = mesh.precision.iter().map(|comment| format!("<!-- {comment} -->\n")).join("");
    let vertices = mesh
        .each_point()
        .format_with("\n", |DVec3 { x, y, z }, show| show(&format_args!(r#"<vertex x="{x:?}" y="{y:?}" z="{z:?}"/>"#)));
    let triangles = mesh
        .each_triangle()
        .format_with("\n", |[a, b, c], show| show(&format_args!(r#"<triangle v1="{a}" v2="{b}" v3="{c}"/>"#)));
    format!(
        r#"{comment}<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<resources><object id="1" type="model"><mesh>
<vertices>
{vertices}
</vertices>
<triangles>
{triangles}
</triangles>
</mesh></object></resources>
<build><item objectid="1"/></build>
</model>
"#
    )
}

pub(in crate::formats) fn write(mesh: &Triangles<'_>) -> Result<Vec<u8>> {
    archive(
        &[("[Content_Types].xml", CONTENT_TYPES_XML), (RELATIONSHIPS, RELATIONSHIPS_XML), (MODEL, &model_xml(mesh))],
        mesh.progress,
    )
    .map_err(|error| FileError::new(format!("the archive cannot be made: {error}")))
}

pub(super) fn archive(entries: &[(&str, &str)], progress: &Progress) -> std::io::Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in entries {
        archive.start_file(*name, SimpleFileOptions::default().last_modified_time(zip::DateTime::default()))?;
        archive.write_all(DECLARATION.as_bytes())?;
        xml.as_bytes().chunks(PIECE_BYTES).until_cancelled(progress).try_for_each(|piece| archive.write_all(piece))?;
    }
    Ok(archive.finish()?.into_inner())
}
