//! Writing one mesh as 3MF.

use std::io::{Cursor, Write};

use itertools::Itertools;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{MODEL, PIECE_BYTES, RELATIONSHIPS};
use crate::formats::error::{FileError, Result};
use crate::formats::mesh::Triangles;
use crate::geometry::{DVec3, Progress, UntilCancelled};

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

pub(in crate::formats::mesh) fn archive(entries: &[(&str, &str)], progress: &Progress) -> std::io::Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in entries {
        archive.start_file(*name, SimpleFileOptions::default().last_modified_time(zip::DateTime::default()))?;
        archive.write_all(DECLARATION.as_bytes())?;
        xml.as_bytes().chunks(PIECE_BYTES).until_cancelled(progress).try_for_each(|piece| archive.write_all(piece))?;
    }
    Ok(archive.finish()?.into_inner())
}
