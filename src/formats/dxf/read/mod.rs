//! Reading DXF from R12 on: the tables that give lines their roles, and the blocks that place them.

mod curves;
mod records;

use records::{BINARY_SENTINEL, Record};
use rustc_hash::FxHashMap;

use crate::drawing::sheet::{Role, Sheet, Skip};
use crate::formats::error::{FileError, Result, quoted};
use crate::formats::sheet::Canvas;
use crate::formats::text::decode;
use crate::formats::{limits, precision};
use crate::geometry::{DAffine3, DVec3, Progress};

use crate::formats::Unit;

/// The values of `$INSUNITS` from 1 on, with their sizes in millimetres.
const UNITS: [(&str, f64); 16] = [
    ("inches", 25.4),
    ("feet", 304.8),
    ("miles", 1_609_344.0),
    ("millimetres", 1.0),
    ("centimetres", 10.0),
    ("metres", 1e3),
    ("kilometres", 1e6),
    ("microinches", 25.4e-6),
    ("mils", 25.4e-3),
    ("yards", 914.4),
    ("ångströms", 1e-7),
    ("nanometres", 1e-6),
    ("microns", 1e-3),
    ("decimetres", 100.0),
    ("decametres", 1e4),
    ("hectometres", 1e5),
];

pub(crate) fn read(
    bytes: &[u8],
    chosen: Option<Unit>,
    warnings: &mut Vec<String>,
    progress: &Progress,
) -> Result<Sheet> {
    let binary = bytes.strip_prefix(BINARY_SENTINEL);
    let text = if binary.is_some() { "".into() } else { decode(bytes) };
    let pairs = match binary {
        Some(bytes) => records::binary_pairs(bytes, progress)?,
        None => records::text_pairs(&text, progress)?,
    };
    let records = Record::all(&pairs);
    let file = File::new(&records)?;
    let (unit, size) = file.unit.filter(|_| chosen.is_none()).unwrap_or(UNITS[3]);
    let size = chosen.map_or(size, Unit::millimetres);
    if size != 1.0 {
        warnings.push(format!("the drawing is in {unit}, and was converted to millimetres"));
    }

    // The model is in model space. Some programs put the whole sheet in paper space and leave that empty.
    let (mut model, mut paper) = (Vec::new(), Vec::new());
    for entity in entities(file.entities) {
        if entity[0].has_flag(67, 1)? { &mut paper } else { &mut model }.push(entity);
    }
    let mut reader = Reader { file: &file, canvas: Canvas::new(progress), open_blocks: Vec::new(), warnings };
    let transform = DAffine3::from_scale(DVec3::splat(size));
    let context = Context { transform, layer: file.layer("0"), line_type: Role::VISIBLE, role: None };
    model.into_iter().try_for_each(|entity| reader.entity(entity, context))?;
    if reader.canvas.has_edges() {
        paper.iter().for_each(|_| reader.canvas.pass_over("in paper space"));
    } else {
        paper.into_iter().try_for_each(|entity| reader.entity(entity, context))?;
    }
    Ok(reader.canvas.finish(precision::stated(&text)))
}

/// Each entity with the records that belong to it.
fn entities<'a>(records: &'a [Record<'a>]) -> impl Iterator<Item = &'a [Record<'a>]> {
    records.chunk_by(|_, next| matches!(next.kind(), "VERTEX" | "SEQEND"))
}

#[derive(Clone, Copy)]
struct Layer {
    /// What its name says, or that it is switched off.
    role: Option<Role>,
    line_type: Role,
}

#[derive(Default)]
struct File<'a> {
    unit: Option<(&'static str, f64)>,
    line_types: FxHashMap<String, Role>,
    layers: FxHashMap<String, Layer>,
    /// The head of each block, and its entities.
    blocks: FxHashMap<String, (Record<'a>, &'a [Record<'a>])>,
    entities: &'a [Record<'a>],
}

impl<'a> File<'a> {
    fn new(records: &'a [Record<'a>]) -> Result<Self> {
        let (mut file, mut has_entities) = (Self::default(), false);
        for section in records.split_inclusive(|record| record.kind() == "ENDSEC") {
            let [head, body @ .., end] = section else { continue };
            match &head.name(2)[..] {
                _ if end.kind() != "ENDSEC" && end.kind() != "EOF" => break,
                "HEADER" => file.read_header(*head)?,
                "TABLES" => file.read_tables(body)?,
                "BLOCKS" => {
                    for block in body.split(|record| record.kind() == "ENDBLK") {
                        file.blocks.extend(block.split_first().map(|(head, body)| (head.name(2), (*head, body))));
                    }
                }
                "ENTITIES" => (file.entities, has_entities) = (body, true),
                _ => {}
            }
        }
        if !has_entities {
            let error = FileError::new("the file ends before its entities do").with_cure("save or copy it again");
            return Err(records.last().map_or(error.clone(), |last| last.locate(error)));
        }
        Ok(file)
    }

    fn read_header(&mut self, header: Record) -> Result<()> {
        if let Some([_, value]) =
            header.0.array_windows().find(|[name, _]| name.text().eq_ignore_ascii_case("$INSUNITS"))
        {
            self.unit = (value.number()? as usize).checked_sub(1).and_then(|index| UNITS.get(index)).copied();
        }
        Ok(())
    }

    fn read_tables(&mut self, records: &[Record]) -> Result<()> {
        for record in records.iter().filter(|record| record.kind() == "LTYPE") {
            let (name, lengths) = (record.name(2), record.numbers(49)?);
            let has_gaps = lengths.iter().any(|&length| length < 0.0);
            let pattern = || Role::of_dashes(lengths.iter().copied().filter(|&length| has_gaps && length >= 0.0));
            let role = Role::of_line_type(&name).unwrap_or_else(pattern);
            self.line_types.insert(name, role);
        }
        for record in records.iter().filter(|record| record.kind() == "LAYER") {
            let is_off = record.number_or(62, 0.0)? < 0.0 || record.has_flag(70, 1)?;
            let role = if is_off { Some(Role::Skipped(Skip::Invisible)) } else { Role::of_layer(&record.name(2)) };
            self.layers.insert(record.name(2), Layer { role, line_type: self.line_type(&record.name(6)) });
        }
        Ok(())
    }

    fn line_type(&self, name: &str) -> Role {
        self.line_types.get(name).copied().or_else(|| Role::of_line_type(name)).unwrap_or(Role::VISIBLE)
    }

    fn layer(&self, name: &str) -> Layer {
        self.layers.get(name).copied().unwrap_or_else(|| Layer { role: Role::of_layer(name), line_type: Role::VISIBLE })
    }
}

/// What an entity inherits from the insertion of its block.
#[derive(Clone, Copy)]
struct Context {
    transform: DAffine3,
    /// Stands for layer 0.
    layer: Layer,
    /// Stands for BYBLOCK.
    line_type: Role,
    /// The role of everything inside, as in a dimension.
    role: Option<Role>,
}

struct Reader<'a> {
    file: &'a File<'a>,
    canvas: Canvas<'a>,
    open_blocks: Vec<String>,
    warnings: &'a mut Vec<String>,
}

impl Reader<'_> {
    fn entity(&mut self, records: &[Record], context: Context) -> Result<()> {
        self.place(records, context).map_err(|error| records[0].locate(error))
    }

    fn place(&mut self, records: &[Record], context: Context) -> Result<()> {
        let entity = records[0];
        self.canvas.visit()?;
        if context.role.is_none() {
            self.canvas.next_entity();
        }
        let layer = match &entity.name(8)[..] {
            "" | "0" => context.layer,
            name => self.file.layer(name),
        };
        let (line_type, type_is_own) = match &entity.name(6)[..] {
            "" | "BYLAYER" => (layer.line_type, false),
            "BYBLOCK" => (context.line_type, true),
            name => (self.file.line_type(name), true),
        };
        let forced = context.role.or(entity.has_flag(60, 1)?.then_some(Role::Skipped(Skip::Invisible)));
        let role = forced.unwrap_or(Role::of(layer.role, line_type, type_is_own));
        match entity.kind() {
            "INSERT" => self.insert(entity, Context { layer, line_type, role: forced, ..context }),
            "DIMENSION" | "ARC_DIMENSION" if self.file.blocks.contains_key(&entity.name(2)) => {
                self.block(entity, Context { role: Some(Role::Skipped(Skip::Dimension)), ..context })
            }
            "POINT" | "ATTDEF" | "VIEWPORT" if !self.open_blocks.is_empty() => Ok(()),
            _ => curves::draw(records, &mut self.canvas, context.transform, role),
        }
    }

    /// Places a block once, or in rows and columns.
    fn insert(&mut self, insert: Record, context: Context) -> Result<()> {
        let [x, y, z] = [41, 42, 43].map(|code| insert.number_or(code, 1.0));
        let scale = DAffine3::from_scale(DVec3::new(x?, y?, z?));
        let base = self.file.blocks.get(&insert.name(2)).map_or(Ok(DVec3::ZERO), |(head, _)| head.point(10))?;
        let place = context.transform
            * curves::object_axes(insert)?
            * DAffine3::from_translation(insert.point(10)?)
            * DAffine3::from_rotation_z(insert.number_or(50, 0.0)?.to_radians());
        let spacing = DVec3::new(insert.number_or(44, 0.0)?, insert.number_or(45, 0.0)?, 0.0);
        let [columns, rows] =
            [insert.number_or(70, 1.0)?, insert.number_or(71, 1.0)?].map(|count| count.max(1.0) as u32);
        for (column, row) in itertools::iproduct!(0..columns, 0..rows) {
            let cell = DAffine3::from_translation(spacing * DVec3::new(column.into(), row.into(), 0.0));
            self.block(
                insert,
                Context { transform: place * cell * scale * DAffine3::from_translation(-base), ..context },
            )?;
        }
        Ok(())
    }

    fn block(&mut self, user: Record, context: Context) -> Result<()> {
        const EXTERNAL: i64 = 4;
        self.canvas.visit()?;
        let (name, shown) = (user.name(2), || quoted(user.text(2).unwrap_or_default()));
        let Some(&(head, body)) = self.file.blocks.get(&name) else {
            return Err(
                FileError::new(format!("the block {} is not defined", shown())).with_cure("save the whole drawing")
            );
        };
        if self.open_blocks.contains(&name) {
            return Err(
                FileError::new(format!("the block {} inserts itself", shown())).with_cure("delete that insertion")
            );
        }
        if self.open_blocks.len() >= limits::NESTING {
            return Err(FileError::new(format!("blocks lie more than the limit of {} deep", limits::NESTING))
                .with_cure("explode some of them"));
        }
        if head.has_flag(70, EXTERNAL)? {
            let warning = format!("the block {} is in another file, which is not read; bind it", shown());
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        self.open_blocks.push(name);
        entities(body).try_for_each(|entity| self.entity(entity, context))?;
        self.open_blocks.pop();
        Ok(())
    }
}
