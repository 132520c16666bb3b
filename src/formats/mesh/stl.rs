//! STL: triangles that share no vertices, as text or binary. The normals are not trusted, and not read.

use std::hash::{BuildHasher, Hash};

use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::{Mesh, Triangles};
use crate::formats::error::{FileError, Result};
use crate::formats::number::Writer;
use crate::formats::pace::pace;
use crate::formats::text::{Row, Rows, decode};
use crate::formats::{limits, precision};
use crate::geometry::{DVec3, Progress};

const TITLE_BYTES: usize = 80;
const HEADER_BYTES: usize = TITLE_BYTES + 4;
const TRIANGLE_BYTES: usize = 50;

/// The number of triangles that a binary header claims, and the bytes after it.
fn split_header(bytes: &[u8]) -> Option<(usize, &[u8])> {
    let (count, body) = bytes.get(TITLE_BYTES..)?.split_first_chunk()?;
    Some((u32::from_le_bytes(*count) as usize, body))
}

/// Whether the length is just what a binary header claims. The title says nothing: it may well begin with "solid".
pub(in crate::formats) fn has_binary_length(bytes: &[u8]) -> bool {
    split_header(bytes).is_some_and(|(count, body)| count.checked_mul(TRIANGLE_BYTES) == Some(body.len()))
}

/// Whether the bytes are no text, and begin as a binary STL does, with normals of unit length or none.
pub(in crate::formats) fn resembles_binary(bytes: &[u8]) -> bool {
    let Some((_, body)) = split_header(bytes).filter(|(_, body)| body.len() >= TRIANGLE_BYTES) else { return false };
    let is_control = |character: char| character < '\t' || ('\u{e}'..'\u{1a}').contains(&character);
    let has_normal = |triangle: &[u8]| vector(triangle).length() < 1.01;
    decode(&bytes[..bytes.len().min(1024)]).contains(is_control)
        && body.chunks_exact(TRIANGLE_BYTES).take(16).all(has_normal)
}

#[inline]
fn vector(bytes: &[u8]) -> DVec3 {
    let (singles, _) = bytes.as_chunks();
    DVec3::from([0, 1, 2].map(|axis| f64::from(f32::from_le_bytes(singles[axis]))))
}

pub(in crate::formats) fn read(bytes: &[u8], warnings: &mut Vec<String>, progress: &Progress) -> Result<Mesh> {
    match split_header(bytes).filter(|_| has_binary_length(bytes) || resembles_binary(bytes)) {
        Some((count, body)) => read_binary(count, body, warnings, progress),
        None => read_text(&decode(bytes), progress),
    }
}

/// The numbers of vertices that were spelt out lately. Each is spelt about six times, mostly close together, so a table
/// that fits in the processor's cache spares most of the parsing and welding. What it forgets is welded later.
struct Recent<Spelling>(Vec<Option<(Spelling, u32)>>);

impl<Spelling: Copy + Eq + Hash> Recent<Spelling> {
    fn new(triangles: usize) -> Self {
        Self(vec![None; triangles.min(1 << 15).next_power_of_two()])
    }

    #[inline]
    fn slot(&self, spelling: Spelling) -> usize {
        FxBuildHasher.hash_one(spelling) as usize & (self.0.len() - 1)
    }

    #[inline]
    fn find(&self, spelling: Spelling) -> Option<u32> {
        self.0[self.slot(spelling)].filter(|&(known, _)| known == spelling).map(|(_, number)| number)
    }

    #[inline]
    fn insert(&mut self, spelling: Spelling, number: u32) {
        let slot = self.slot(spelling);
        self.0[slot] = Some((spelling, number));
    }
}

fn read_binary(stated: usize, body: &[u8], warnings: &mut Vec<String>, progress: &Progress) -> Result<Mesh> {
    let (whole, spare) = (body.len() / TRIANGLE_BYTES, body.len() % TRIANGLE_BYTES);
    if stated > whole {
        return Err(FileError::new(format!("the header claims {stated} triangles, but the file holds only {whole}"))
            .with_cure("it was cut short; copy or export it again"));
    }
    let count = limits::check_count(if spare == 0 { whole } else { stated }, "triangles")?;
    if stated != count {
        warnings.push(format!("the header claims {stated} triangles, but the file holds {count}; all were read"));
    }
    let mut mesh = Mesh::default();
    let mut recent = Recent::new(count);
    for (position, triangle) in body.chunks_exact(TRIANGLE_BYTES).take(count).enumerate() {
        pace(position, || position as f32 / count as f32, progress)?;
        let mut corners = [0; 3];
        for (corner, spelling) in corners.iter_mut().zip(triangle.as_chunks::<12>().0.iter().skip(1)) {
            *corner = recent.find(*spelling).unwrap_or_else(|| {
                recent.insert(*spelling, mesh.points.len() as u32);
                mesh.points.push(vector(spelling));
                mesh.points.len() as u32 - 1
            });
        }
        mesh.polygons.add_face(&corners);
    }
    mesh.points.iter().flat_map(DVec3::to_array).try_for_each(|value| limits::check_coordinate(value).map(drop))?;
    mesh.precision = precision::of_singles(&mesh.points);
    Ok(mesh)
}

fn read_text(text: &str, progress: &Progress) -> Result<Mesh> {
    let (mut mesh, mut corners) = (Mesh::default(), Vec::new());
    let (mut rows, mut recent) = (Rows::new(text), Recent::new(text.len() / TRIANGLE_BYTES));
    for step in 0.. {
        let Some(row) = rows.next() else { break };
        pace(step, || 1.0 - rows.bytes_left() as f32 / text.len() as f32, progress)?;
        // Most rows are just as the format has them, and need not be taken apart.
        let has_no_vertex = || memchr::memchr2(b'v', b'V', row.text.as_bytes()).is_none();
        if corners.is_empty() && row.text.starts_with(['f', 'o']) && has_no_vertex() {
            continue;
        }
        if let Some(number) = recent.find(row.text) {
            corners.push(number);
        } else if let Some(["vertex", three @ ..]) = row.fields().collect_array::<4>() {
            recent.insert(row.text, mesh.points.len() as u32);
            corners.push(mesh.points.len() as u32);
            mesh.points.push(DVec3::from(row.coordinates(three)?));
        } else {
            read_words(&row, &mut corners, &mut mesh)?;
        }
    }
    if !corners.is_empty() {
        rows.expect("the end of a facet")?;
    }
    Ok(mesh.printed_in(text))
}

/// Reads a row of any layout. `corners` are those of the facet so far.
fn read_words(row: &Row<'_>, corners: &mut Vec<u32>, mesh: &mut Mesh) -> Result<()> {
    let mut fields = row.fields();
    while let Some(word) = fields.next() {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        if is("vertex") {
            let three = fields.take_array().ok_or_else(|| row.unexpected("\"vertex x y z\""))?;
            corners.push(mesh.points.len() as u32);
            mesh.points.push(DVec3::from(row.coordinates(three)?));
        } else if is("endloop") || (!corners.is_empty() && (is("endfacet") || is("facet"))) {
            if corners.len() < 3 {
                return Err(row.error(format!("this facet has {} vertices", corners.len())).with_cure("give it three"));
            }
            mesh.polygons.add_face(corners);
            corners.clear();
        } else if (is("solid") || is("endsolid")) && !row.text.contains("endfacet") {
            // The rest is a name, which may be any word.
            break;
        }
    }
    Ok(())
}

fn facets<'a>(mesh: &'a Triangles<'_>) -> impl Iterator<Item = [DVec3; 4]> + 'a {
    mesh.each_triangle().map(|corners| {
        let [a, b, c] = corners.map(|corner| mesh.points[corner as usize]);
        [(b - a).cross(c - a).normalize_or_zero(), a, b, c]
    })
}

pub(in crate::formats) fn write_text(mesh: &Triangles<'_>) -> Vec<u8> {
    let mut out = Writer::default();
    out.word("solid part");
    mesh.precision.iter().for_each(|comment| _ = out.word(comment));
    out.end_row();
    for [normal, corners @ ..] in facets(mesh) {
        out.word("facet normal").numbers(normal.to_array()).end_row();
        out.word("  outer loop").end_row();
        corners.iter().for_each(|corner| out.word("    vertex").numbers(corner.to_array()).end_row());
        out.rows(["  endloop", "endfacet"]);
    }
    out.word("endsolid part").end_row();
    out.finish()
}

pub(in crate::formats) fn write_binary(mesh: &Triangles<'_>) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(HEADER_BYTES + TRIANGLE_BYTES * mesh.corners.len());
    bytes.extend(format!("{:TITLE_BYTES$}", "Binary STL from threeview").bytes());
    bytes.extend((mesh.corners.len() as u32).to_le_bytes());
    for vectors in facets(mesh) {
        bytes.extend(vectors.iter().flat_map(DVec3::to_array).flat_map(|value| (value as f32).to_le_bytes()));
        bytes.extend([0, 0]);
    }
    bytes
}
