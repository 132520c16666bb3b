//! The tables of a DXF file: line types, layers and styles.

use super::{Writer, handles};
use crate::drawing::sheet::page::{CHAIN, DASHED, Layer, Pen};

const LINE_TYPES: [(&str, &str, &[f64]); 5] = [
    ("ByBlock", "", &[]),
    ("ByLayer", "", &[]),
    ("Continuous", "Solid line", &[]),
    ("HIDDEN", "Hidden __ __ __ __", DASHED),
    ("CENTER", "Centre ____ _ ____ _ ____", CHAIN),
];
/// Black on white paper, and white on a black screen.
const INK: u8 = 7;
const RED: u8 = 1;
const GREY: u8 = 8;

impl Writer<'_> {
    pub(super) fn tables(&mut self, blocks: &[String]) {
        let size = self.page.size;
        self.table("VPORT", "Viewport", [("*Active", None)], |out, _| {
            out.pair(10, 0).pair(20, 0).pair(11, 1).pair(21, 1).flat_point(12, size / 2.0);
            out.length(40, size.y).pair(41, size.x / size.y);
        });
        self.table("LTYPE", "Linetype", LINE_TYPES.map(|(name, ..)| (name, None)), |out, index| {
            let (_, description, dashes) = LINE_TYPES[index];
            out.pair(3, description).pair(72, 65).pair(73, dashes.len()).pair(40, dashes.iter().sum::<f64>() + 0.0);
            for (length, sign) in dashes.iter().zip([1.0, -1.0].iter().cycle()) {
                out.pair(49, length * sign).pair(74, 0);
            }
        });
        self.layers();
        self.table("STYLE", "TextStyle", [("Standard", Some(handles::TEXT_STYLE))], |out, _| {
            out.pair(40, 0).pair(41, 1).pair(50, 0).pair(71, 0).length(42, 3.5);
            out.pair(3, "DejaVuSansCondensed.ttf").pair(4, "");
        });
        self.table("VIEW", "View", [], |_, _| {});
        self.table("UCS", "UCS", [], |_, _| {});
        self.table("APPID", "RegApp", [("ACAD", None)], |_, _| {});
        self.table("DIMSTYLE", "DimStyle", [("Standard", None)], |out, _| {
            // The overall scale; the arrow; the gap and overshoot of extension lines; the lettering and its gap.
            out.length(40, 1.0).pair(41, 3).pair(42, 1).pair(44, 2).pair(140, 3.5).pair(147, 1);
            // Figures stand along and above the line, with decimals after a point and no trailing zeros.
            out.pair(73, 0).pair(74, 0).pair(77, 1).pair(78, 8).pair(79, 2).pair(179, 2).pair(278, b'.');
            let units = out.page.units;
            out.pair(144, units.millimetres().recip()).pair(271, units.decimals() + 1);
            out.handle(340, handles::TEXT_STYLE);
        });
        let records = blocks.iter().enumerate().map(|(index, name)| (&name[..], Some(handles::MODEL_SPACE + index)));
        self.table("BLOCK_RECORD", "Block", records.collect::<Vec<_>>(), |_, _| {});
    }

    fn layers(&mut self) {
        let mut pens = vec![Pen { name: "0", ..Layer::Notes.pen() }];
        pens.extend(self.page.layers().map(|(layer, _)| layer.pen()));
        self.table("LAYER", "Layer", pens.iter().map(|pen| (pen.name, None)).collect::<Vec<_>>(), |out, index| {
            let pen = pens[index];
            let line_type = LINE_TYPES.iter().rfind(|(.., dashes)| *dashes == pen.dashes);
            out.pair(
                62,
                match pen.colour {
                    [0, 0, 0] => INK,
                    [red, green, _] if red == green => GREY,
                    _ => RED,
                },
            );
            out.pair(6, line_type.map_or("Continuous", |(name, ..)| name));
            out.pair(370, (pen.width * 100.0).round()).handle(390, handles::PLOT_STYLE);
        });
    }

    /// Each record has a name, and perhaps a handle that was fixed in advance.
    fn table<'n>(
        &mut self,
        kind: &str,
        class: &str,
        records: impl AsRef<[(&'n str, Option<usize>)]>,
        fields: impl Fn(&mut Self, usize),
    ) {
        let (table, records) = (self.new_handle(), records.as_ref());
        self.pair(0, "TABLE").pair(2, kind).handle(5, table).handle(330, handles::NONE);
        self.pair(100, "AcDbSymbolTable").pair(70, records.len());
        if kind == "DIMSTYLE" {
            self.pair(100, "AcDbDimStyleTable");
        }
        for (index, &(name, handle)) in records.iter().enumerate() {
            let handle = handle.unwrap_or_else(|| self.new_handle());
            self.object(kind, handle, table).pair(100, "AcDbSymbolTableRecord");
            fields(self.pair(100, format_args!("AcDb{class}TableRecord")).pair(2, name).pair(70, 0), index);
        }
        self.pair(0, "ENDTAB");
    }
}
