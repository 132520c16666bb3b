//! Stanford PLY: a header that describes elements, then their values as text or binary.

use std::borrow::Cow;

use super::{Mesh, Triangles};
use crate::formats::error::{FileError, Result, quoted};
use crate::formats::number::Writer;
use crate::formats::pace::pace;
use crate::formats::text::{Fields, Row, Rows, decode};
use crate::formats::{limits, precision};
use crate::geometry::{DVec3, Progress};

/// Stands among the corners of triangle strips where one ends.
const STRIP_END: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Single,
    Double,
}

impl Scalar {
    fn named(row: &Row<'_>, name: &str) -> Result<Self> {
        Ok(match name.to_ascii_lowercase().as_str() {
            "char" | "int8" => Self::Signed(1),
            "short" | "int16" => Self::Signed(2),
            "int" | "int32" => Self::Signed(4),
            "int64" => Self::Signed(8),
            "uchar" | "uint8" => Self::Unsigned(1),
            "ushort" | "uint16" => Self::Unsigned(2),
            "uint" | "uint32" => Self::Unsigned(4),
            "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Single,
            "double" | "float64" => Self::Double,
            _ => return Err(row.error(format!("{} is no PLY type", quoted(name))).with_cure("export the file again")),
        })
    }

    fn size(self) -> usize {
        match self {
            Self::Signed(size) | Self::Unsigned(size) => size,
            Self::Single => 4,
            Self::Double => 8,
        }
    }
}

/// What a property means to us.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Coordinate(usize),
    Corners,
    Other,
}

struct Property {
    role: Role,
    scalar: Scalar,
    /// The type of the length, if it is a list.
    length: Option<Scalar>,
}

struct Element {
    name: String,
    count: usize,
    properties: Vec<Property>,
}

/// The values that are still to be read.
enum Values<'a> {
    Text { rows: Rows<'a>, row: Row<'a>, fields: Fields<'a> },
    Binary { bytes: &'a [u8], is_big_endian: bool },
}

impl Values<'_> {
    #[inline]
    fn next(&mut self, scalar: Scalar, is_wanted: bool) -> Result<f64> {
        match self {
            Self::Text { rows, row, fields } => loop {
                if let Some(field) = fields.next() {
                    return if is_wanted { Ok(row.coordinates([field])?[0]) } else { Ok(0.0) };
                }
                *row = rows.expect("more values")?;
                *fields = row.fields();
            },
            Self::Binary { bytes, is_big_endian } => {
                let value = bytes.split_off(..scalar.size()).ok_or_else(|| {
                    FileError::new("the file holds less than its header claims")
                        .with_cure("it was cut short; copy or export it again")
                })?;
                let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
                let bits = if *is_big_endian { value.iter().fold(0, append) } else { value.iter().rfold(0, append) };
                Ok(match scalar {
                    Scalar::Signed(size) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
                    Scalar::Unsigned(_) => bits as f64,
                    Scalar::Single => f64::from(f32::from_bits(bits as u32)),
                    Scalar::Double => f64::from_bits(bits),
                })
            }
        }
    }

    fn locate(&self, error: FileError) -> FileError {
        match self {
            Self::Text { row, .. } => error.at_line(row.line),
            Self::Binary { .. } => error,
        }
    }
}

/// The text of a file, and the bytes after the header if they are binary.
fn split(bytes: &[u8]) -> (Cow<'_, str>, &[u8]) {
    let find = |bytes, word: &[u8]| memchr::memmem::find(bytes, word);
    let is_binary = |row: Row<'_>| row.keyword().eq_ignore_ascii_case("format") && row.text.contains("_endian");
    match find(bytes, b"end_header").filter(|&end| Rows::new(&decode(&bytes[..end])).any(is_binary)) {
        Some(end) => {
            let (header, rest) = bytes.split_at(end + "end_header".len());
            let has_returns = header.windows(2).any(|pair| pair == b"\r\n");
            let ending = if has_returns && rest.starts_with(b"\r\n") { 2 } else { 1 };
            (decode(header), rest.get(ending..).unwrap_or_default())
        }
        None => (decode(bytes), &[]),
    }
}

/// The elements, and for a binary file whether it is big-endian.
fn read_header(rows: &mut Rows<'_>) -> Result<(Vec<Element>, Option<bool>)> {
    let (mut elements, mut is_big_endian) = (Vec::<Element>::new(), None);
    loop {
        let row = rows.expect("\"end_header\"")?;
        let words: Vec<String> = row.fields().map(str::to_ascii_lowercase).collect();
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["end_header", ..] => return Ok((elements, is_big_endian)),
            ["format", kind, ..] => is_big_endian = kind.starts_with("binary").then(|| kind.contains("big")),
            ["element", name, count] => {
                let count = row.count(count, &format!("elements {}", quoted(name)))?;
                elements.push(Element { name: name.to_owned(), count, properties: Vec::new() });
            }
            ["property", ref types @ .., name] => {
                let element = elements.last_mut().ok_or_else(|| row.unexpected("an element"))?;
                let (length, scalar) = match *types {
                    ["list", length, scalar] => (Some(Scalar::named(&row, length)?), scalar),
                    [scalar] => (None, scalar),
                    _ => return Err(row.unexpected("\"property type name\"")),
                };
                let role = match (element.name.as_str(), name) {
                    ("vertex", "x") => Role::Coordinate(0),
                    ("vertex", "y") => Role::Coordinate(1),
                    ("vertex", "z") => Role::Coordinate(2),
                    ("face" | "tristrips", "vertex_indices" | "vertex_index") | ("edge", "vertex1" | "vertex2") => {
                        Role::Corners
                    }
                    _ => Role::Other,
                };
                element.properties.push(Property { role, scalar: Scalar::named(&row, scalar)?, length });
            }
            ["element" | "property", ..] => return Err(row.unexpected("a name, with its count or its type")),
            _ => {}
        }
    }
}

pub(in crate::formats) fn read(bytes: &[u8], progress: &Progress) -> Result<Mesh> {
    let (text, body) = split(bytes);
    let mut rows = Rows::new(&text);
    let (elements, is_big_endian) = read_header(&mut rows)?;
    let vertices = elements.iter().find(|element| element.name == "vertex");
    let coordinate = |axis| vertices?.properties.iter().find(|property| property.role == Role::Coordinate(axis));
    let (Some(vertices), Some(x), Some(_), Some(_)) = (vertices, coordinate(0), coordinate(1), coordinate(2)) else {
        return Err(FileError::new("the header names no vertex with x, y and z").with_cure("export the file again"));
    };
    let has_no_corners = |faces: &Element| faces.properties.iter().all(|property| property.role != Role::Corners);
    if elements.iter().any(|element| element.name == "face" && element.count > 0 && has_no_corners(element)) {
        return Err(FileError::new("the header gives the faces no vertex_indices").with_cure("export the file again"));
    }
    let nothing = Row::new(1, "");
    let mut values = match is_big_endian {
        Some(is_big_endian) => Values::Binary { bytes: body, is_big_endian },
        None => Values::Text { rows, row: nothing, fields: nothing.fields() },
    };
    let mut mesh = Mesh::default();
    for element in elements.iter().filter(|element| !element.properties.is_empty()) {
        read_elements(element, vertices.count, &mut values, &mut mesh, progress)
            .map_err(|error| values.locate(error))?;
    }
    if is_big_endian.is_some() && x.scalar == Scalar::Single {
        mesh.precision = precision::of_singles(&mesh.points);
        return Ok(mesh);
    }
    Ok(mesh.printed_in(&text))
}

fn read_elements(
    element: &Element,
    vertices: usize,
    values: &mut Values<'_>,
    mesh: &mut Mesh,
    progress: &Progress,
) -> Result<()> {
    let mut corners = Vec::new();
    for position in 0..element.count {
        pace(position, || position as f32 / element.count as f32, progress)?;
        let mut point = DVec3::ZERO;
        corners.clear();
        for &Property { role, scalar, length } in &element.properties {
            for _ in 0..length.map_or(Ok(1.0), |length| values.next(length, true))? as usize {
                let value = values.next(scalar, role != Role::Other)?;
                match role {
                    Role::Coordinate(axis) => point[axis] = limits::check_coordinate(value)?,
                    Role::Corners if value < vertices as f64 && f64::from(value as u32) == value => {
                        corners.push(value as u32)
                    }
                    Role::Corners if value < 0.0 && element.name == "tristrips" => corners.push(STRIP_END),
                    Role::Corners => {
                        return Err(FileError::new(format!(
                            "there is no vertex {value}, as only {vertices} are listed"
                        ))
                        .with_cure("number the vertices from 0, and check the counts in the header"));
                    }
                    Role::Other => {}
                }
            }
        }
        match corners[..] {
            _ if element.name == "vertex" => mesh.points.push(point),
            _ if element.name == "tristrips" => {
                let triangles =
                    corners.split(|&corner| corner == STRIP_END).flat_map(|strip| strip.array_windows::<3>());
                triangles.for_each(|triangle| mesh.polygons.add_face(triangle));
            }
            [] | [_] => {}
            [from, to] => mesh.edges.push([from, to]),
            _ => mesh.polygons.add_face(&corners),
        }
    }
    Ok(())
}

pub(in crate::formats) fn write(mesh: &Triangles<'_>, is_binary: bool) -> Vec<u8> {
    let mut out = Writer::default();
    out.rows(["ply", if is_binary { "format binary_little_endian 1.0" } else { "format ascii 1.0" }]);
    mesh.precision.iter().for_each(|comment| out.word("comment").word(comment).end_row());
    out.word("element vertex").whole(mesh.points.len()).end_row();
    out.rows(["property double x", "property double y", "property double z"]);
    out.word("element face").whole(mesh.corners.len()).end_row();
    out.rows(["property list uchar int vertex_indices", "end_header"]);
    if !is_binary {
        mesh.each_point().for_each(|point| out.numbers(point.to_array()).end_row());
        mesh.each_triangle().for_each(|&corners| out.whole(3).wholes(corners).end_row());
        return out.finish();
    }
    let mut bytes = out.finish();
    bytes.extend(mesh.each_point().flat_map(DVec3::to_array).flat_map(f64::to_le_bytes));
    for corners in mesh.each_triangle() {
        bytes.push(3);
        bytes.extend(corners.iter().flat_map(|corner| corner.to_le_bytes()));
    }
    bytes
}
